"""One result as a single HTML page, which opens offline and prints."""

from html import escape

from kboost.figures import sentences
from kboost.figures.charts import svg
from kboost.figures.charts.boost_charts import curve_points, gain_title, ranking, reserves
from kboost.figures.network.excerpt import Excerpt
from kboost.figures.network.network_drawings import draw_roles, with_chances
from kboost.figures.report.parts import (
    answer_box,
    assumptions,
    document,
    effort_phrase,
    facts,
    groups_section,
    paragraphs,
    section,
    table,
)
from kboost.methods.choose.registry import title_of
from kboost.model.network import Network
from kboost.model.results import BoostResult
from kboost.model.settings import Settings
from kboost.text.amounts import with_interval
from kboost.text.names import listed

TABLE_ROWS, PRINTED_ROWS, RESERVES_SHOWN = 5000, 20, 5
LABELS_LISTED = 500


def report_html(excerpt: Excerpt, settings: Settings, result: BoostResult) -> str:
    network, unit = excerpt.network, settings.unit
    body = [
        answer_box(
            sentences.answer_sentence(result, unit),
            paragraphs(
                [sentences.assumed_sentence(network), "; ".join(sentences.model_phrases(settings))],
                "aside",
            ),
            paragraphs(
                [sentences.proof_sentence(result), sentences.finding_sentence(result, settings)]
            ),
            paragraphs(result.notes, "aside"),
        ),
        paragraphs(
            [
                "A campaign starts with its seeds and passes from friend to friend. A boost "
                "raises the chance that it passes through one person. "
                + sentences.basis_sentence(result)
            ],
            "aside",
        ),
        section("", *_picture(excerpt, settings, result)),
    ]
    if result.boosted:
        body += [
            section(
                "What each further boost brings",
                svg.curve_svg(*curve_points(result), "Number of boosts", gain_title(unit)),
                paragraphs([None if result.exact else "The band is the 95% interval."], "aside"),
            ),
            section("Whom to boost", *_ranking(network, result)),
        ]
    if result.next_in_line:
        close_call = paragraphs([sentences.close_call_sentence(result)])
        body.append(section("Next in line", close_call, table(reserves(result)[:RESERVES_SHOWN])))
    body += [
        groups_section(result.groups, settings.groups),
        section(
            "Settings and figures", facts(summary_rows(network, settings, result, PRINTED_ROWS))
        ),
        section("About the network", paragraphs([" ".join(network.notes)], "aside")),
    ]
    return document(f"Whom to boost in {network.name}", body)


def summary_rows(
    network: Network, settings: Settings, result: BoostResult, most_seeds: int = LABELS_LISTED
) -> list[tuple[str, str]]:
    """What was asked and what came of it."""
    if result.method == "given":
        question = f"The gain of {sentences.count(len(result.boosted), 'given boost')}"
    elif settings.wanted_gain is None:
        question = f"The best {sentences.count(settings.k, 'boost')}"
    else:
        question = f"The fewest boosts for a gain of {settings.wanted_gain:,g}"
    rows = {
        "Network": f"{network.name}: {network.n:,} people, {network.m:,} edges",
        "Seeds": listed(result.seeds, most_seeds, last=", "),
        "Question": question,
        **assumptions(network, settings),
        "Method": f"{title_of(result.method)}, {effort_phrase(settings)}",
        "Without boosts": with_interval(result.spread_before, exact=result.exact),
        "With boosts": with_interval(result.spread_after, exact=result.exact),
        "Gain": with_interval(result.boost, exact=result.exact),
        "Certificate": sentences.certificate_sentence(result) or "None",
    }
    return list(rows.items())


def _ranking(network: Network, result: BoostResult) -> list[str]:
    """The first rows, and the others folded away, so that they do not print."""
    rows = ranking(result, network, TABLE_ROWS)
    parts = [table(rows[:PRINTED_ROWS])]
    if (more := len(result.boosted) - PRINTED_ROWS) > 0:
        parts += [
            paragraphs([f"And {more:,} more. The action list has them all."], "aside"),
            f"<details><summary>Show the next {len(rows) - PRINTED_ROWS:,}</summary>"
            f"{table(rows[PRINTED_ROWS:])}</details>",
        ]
    return parts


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
        paragraphs([None if excerpt.whole else part], "aside"),
    ]
