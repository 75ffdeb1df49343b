"""One result as a single HTML page, which opens offline and prints."""

from collections.abc import Iterable, Sequence
from html import escape

from kboost import __version__
from kboost.figures import sentences
from kboost.figures.charts.boost_charts import curve_points, gain_title, ranking, reserves
from kboost.figures.network.excerpt import Excerpt
from kboost.figures.network.network_drawings import draw_roles, with_chances
from kboost.figures.report import svg
from kboost.methods.choose.registry import title_of
from kboost.model.network import Network
from kboost.model.results import BoostResult, Estimate
from kboost.model.settings import Settings
from kboost.text.names import listed

TABLE_ROWS = 5000
LABELS_LISTED = 500
STYLE = """
body { max-width: 860px; margin: 2rem auto; padding: 0 1rem; color: #18212b; background: white;
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
.answer { padding: 0.1rem 1rem; border: 1px solid #d5dbe3; border-radius: 6px; }
.answer p:first-child { font-size: 1.2rem; }
.aside { color: #55616f; font-size: 0.9rem; }
.legend { display: flex; flex-wrap: wrap; gap: 0.2rem 1.2rem; }
.legend svg { vertical-align: middle; }
text { font-size: 12px; fill: #18212b; stroke: white; stroke-width: 3; paint-order: stroke; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: 0.25rem 0.6rem; border-bottom: 1px solid #d5dbe3; text-align: left;
  vertical-align: top; }
td:first-child { white-space: nowrap; }
"""


def report_html(excerpt: Excerpt, settings: Settings, result: BoostResult) -> str:
    network, unit = excerpt.network, settings.unit
    start, gain, end = map(escape, sentences.answer_sentence(result, unit))
    title = escape(f"Whom to boost in {network.name}")
    body = [
        f"<h1>{title}</h1>",
        f'<div class="answer"><p>{start}<b>{gain}</b>{end}</p>',
        _paragraphs(["; ".join(sentences.model_phrases(settings))], "aside"),
        _paragraphs(
            [sentences.proof_sentence(result), sentences.finding_sentence(result, settings)]
        ),
        _paragraphs(result.notes, "aside"),
        "</div>",
        _paragraphs(
            [
                "A campaign starts with its seeds and passes from friend to friend. A boost "
                "raises the chance that it passes through one person. "
                + sentences.basis_sentence(result)
            ],
            "aside",
        ),
        *_picture(excerpt, settings, result),
    ]
    if result.boosted:
        table = ranking(result, network, TABLE_ROWS)
        more = len(result.boosted) - len(table)
        body += [
            "<h2>What each further boost brings</h2>",
            svg.curve_svg(*curve_points(result), "Number of boosts", gain_title(unit)),
            _paragraphs([None if result.exact else "The band is the 95% interval."], "aside"),
            "<h2>Whom to boost</h2>",
            _table(list(table.columns), table.itertuples(index=False)),
            _paragraphs([f"And {more:,} more." if more else None], "aside"),
        ]
    if result.next_in_line:
        table = reserves(result)
        body += [
            "<h2>Next in line</h2>",
            _paragraphs([sentences.close_call_sentence(result)]),
            _table(list(table.columns), table.itertuples(index=False)),
        ]
    body += [
        "<h2>Settings and figures</h2>",
        _table([], summary_rows(network, settings, result)),
        "<h2>About the network</h2>",
        _paragraphs(network.notes),
    ]
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{title}</title><style>{STYLE}</style></head><body>{''.join(body)}</body></html>"
    )


def summary_rows(
    network: Network, settings: Settings, result: BoostResult
) -> list[tuple[str, str]]:
    """What was asked and what came of it."""

    def figure(estimate: Estimate) -> str:
        return f"{sentences.amount(estimate)} ({sentences.interval(estimate, exact=result.exact)})"

    beta, seeds = settings.beta or network.beta, result.seeds
    wanted = settings.wanted_gain
    rows = {
        "Network": f"{network.name}: {network.n:,} people, {network.m:,} edges",
        "Seeds": listed(seeds, LABELS_LISTED, last=", "),
        "Question": f"The best {sentences.count(settings.k, 'boost')}"
        if wanted is None
        else f"The fewest boosts for a gain of {wanted:,g}",
        "Strength of a boost": f"β = {beta:g}" if beta else "The network’s own boosted chances",
        "Model": "; ".join(sentences.model_phrases(settings))
        or "Independent cascade, with no deadline",
        "Constraints": "; ".join(sentences.constraint_phrases(settings)) or "None",
        "Method": f"{title_of(result.method)}, ε = "
        f"{settings.epsilon:g}, random seed {settings.random_seed}, kboost {__version__}",
        "Without boosts": figure(result.spread_before),
        "With boosts": figure(result.spread_after),
        "Gain": figure(result.boost),
        "Certificate": sentences.certificate_sentence(result) or "None",
    }
    return list(rows.items())


def _picture(excerpt: Excerpt, settings: Settings, result: BoostResult) -> list[str]:
    drawing = draw_roles(
        excerpt,
        seeds=set(result.seeds),
        boosted=set(result.boosted),
        already=set(settings.already_boosted),
    )
    drawing = with_chances(drawing, excerpt, result, by="gain")
    legend = (
        f"<span>{svg.legend_mark(item)} {escape(item.text)}</span>" for item in drawing.legend
    )
    part = sentences.part_sentence(len(excerpt.nodes), excerpt.network.n)
    return [
        svg.drawing_svg(drawing, "The network, with its seeds and the people to boost"),
        f'<div class="legend aside">{"".join(legend)}</div>',
        _paragraphs([None if excerpt.whole else part], "aside"),
    ]


def _paragraphs(texts: Iterable[str | None], style: str = "") -> str:
    return "".join(f'<p class="{style}">{escape(text)}</p>' for text in texts if text)


def _table(headings: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    def line(cells: Iterable[object], tag: str) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(str(cell))}</{tag}>' for cell in cells)}</tr>"

    return f"<table>{line(headings, 'th')}{''.join(line(row, 'td') for row in rows)}</table>"
