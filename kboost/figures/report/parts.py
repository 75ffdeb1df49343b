"""What the reports are made of. They escape every text, and pass on what is called markup."""

from collections.abc import Iterable, Sequence
from html import escape

import pandas as pd

from kboost import __version__
from kboost.figures import sentences
from kboost.figures.charts import svg
from kboost.figures.charts.plan_tables import group_rows
from kboost.model.network import Network
from kboost.model.results import Group
from kboost.model.settings import Settings
from kboost.text.amounts import count, percent
from kboost.text.names import shortened

GROUPS_SHOWN = 8
PRINTED_LETTERS = {"name": 30, "name id": 12}
COLUMN_STYLES = {  # all others hold numbers
    **dict.fromkeys(("Person", "Group", "Plan"), "name"),
    **dict.fromkeys(("Action", "If"), "words"),
    "Id": "name id",
}
# In print a name keeps to one line, so that the height of a table follows from its rows.
STYLE = """
body { max-width: 860px; margin: 2rem auto; padding: 0 1rem; color: #18212b; background: white;
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { font-size: 1.7em; margin: 0 0 0.5em; }
h2 { font-size: 1.2em; margin: 1.3em 0 0.3em; }
p { margin: 0.45em 0; }
.answer { padding: 0.3em 1em; border: 1px solid #d5dbe3; border-radius: 6px; }
.answer p:first-child { font-size: 1.2em; }
.aside { color: #55616f; font-size: 0.9em; }
.figures { display: flex; gap: 0.5em 2.5em; flex-wrap: wrap; margin: 0.9em 1em; color: #55616f; }
.figures b { display: block; font-size: 1.5em; color: #18212b; }
.legend { display: flex; flex-wrap: wrap; gap: 0.2rem 1.2rem; }
.legend svg { vertical-align: middle; }
text { font-size: 12px; fill: #18212b; stroke: white; stroke-width: 3; paint-order: stroke; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.25em 0.6em; border-bottom: 1px solid #d5dbe3; text-align: left;
  vertical-align: top; overflow-wrap: normal; }
.number { text-align: right; }
td.number, .words, .facts th { white-space: nowrap; }
.name, .facts td { overflow-wrap: anywhere; }
.facts th { font-weight: normal; color: #55616f; width: 1%; }
@media screen { section { overflow-x: auto; } .name { min-width: 6em; } }
@page { margin: 12mm 15mm; }
@media print {
  body { max-width: none; margin: 0; padding: 0; font-size: 11px; line-height: 1.35; }
  h1, .name { overflow: hidden; white-space: nowrap; text-overflow: ellipsis; }
  .name { width: 32%; max-width: 0; min-width: 7em; }
  .id { width: 14%; }
  td.number { white-space: normal; }
  .printed { display: inline; }
  h2 { margin-top: 1em; }
  th, td { padding: 0.15em 0.45em; }
  section, tr { break-inside: avoid; }
  section:has(.share) { break-inside: auto; }
  h2, h2 + p { break-after: avoid; }
  details, .whole { display: none; }
}
"""


def document(title: str, body: Iterable[str]) -> str:
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{STYLE}</style></head>"
        f"<body><h1>{escape(title)}</h1>{''.join(body)}</body></html>"
    )


def answer_box(sentence: tuple[str, str, str], *markup: str) -> str:
    start, figure, end = map(escape, sentence)
    return f'<div class="answer"><p>{start}<b>{figure}</b>{end}</p>{"".join(markup)}</div>'


def section(heading: str, *markup: str) -> str:
    """It prints on one page, unless it is the groups, which fill what room there is."""
    return f"<section>{f'<h2>{escape(heading)}</h2>' * bool(heading)}{''.join(markup)}</section>"


def paragraphs(texts: Iterable[str | None], style: str = "") -> str:
    return "".join(f'<p class="{style}">{escape(text)}</p>' for text in texts if text)


def table(rows: pd.DataFrame, pictures: Sequence[str] = ()) -> str:
    """`pictures` is markup for a last column."""
    styles = [COLUMN_STYLES.get(column, "number") for column in rows]

    def line(cells: Iterable[object], tag: str, last: str = "") -> str:
        texts = (
            f'<{tag} class="{style}">{_cell(str(cell), style)}</{tag}>'
            for style, cell in zip(styles, cells, strict=True)
        )
        return f"<tr>{''.join(texts)}{f'<td>{last}</td>' * bool(pictures)}</tr>"

    body = zip(rows.itertuples(index=False), pictures or [""] * len(rows), strict=True)
    return f"<table>{line(rows, 'th')}{''.join(line(row, 'td', end) for row, end in body)}</table>"


def _cell(text: str, style: str) -> str:
    if len(text) <= (most := PRINTED_LETTERS.get(style, len(text))):
        return escape(text)
    short = escape(shortened(text, most))
    return f'<span class="whole">{escape(text)}</span><span class="printed" hidden>{short}</span>'


def facts(rows: Iterable[tuple[str, str]]) -> str:
    lines = (f"<tr><th>{escape(name)}</th><td>{escape(text)}</td></tr>" for name, text in rows)
    return f'<table class="facts">{"".join(lines)}</table>'


def groups_section(groups: Sequence[Group], attribute: str | None) -> str:
    if not groups:
        return ""
    shown = groups[:GROUPS_SHOWN]
    bars = [svg.share_bar(group.share_before.mean, group.share.mean) for group in shown]
    remarks = []
    if any(group.share_before.mean for group in shown):
        remarks.append("Grey, and the figure before the arrow, is what would be reached anyway.")
    if rest := groups[GROUPS_SHOWN:]:
        people = sum(group.people for group in rest)
        share = percent(sum(group.people * group.share.mean for group in rest) / people)
        remarks.append(
            f"Not shown: {count(len(rest), 'more group')} with "
            f"{count(people, 'person', 'people')}, of whom {share} are reached."
        )
    return section(
        f"Reach by {shortened(attribute or 'group')}",
        paragraphs([sentences.groups_sentence(groups)]),
        table(group_rows(shown), bars),
        paragraphs([" ".join(remarks)], "aside"),
    )


def assumptions(network: Network, settings: Settings) -> dict[str, str]:
    """What every figure rests on, each under a heading."""
    beta, how = settings.common_beta or network.beta, sentences.assumed_phrase(network)
    chances = f"Assumed, not measured: {how}" if how else "The network’s own"
    end = "no deadline"
    if settings.deadline is not None:
        end = f"a deadline of {count(settings.deadline, 'round')}"
    return {
        "Probabilities": chances + f", all × {settings.scale:g}" * (settings.scale != 1),
        "Strength of a boost": f"β = {beta:g}" if beta else "The network’s own boosted chances",
        "Model": f"{sentences.DIFFUSION_TITLES[settings.diffusion]}, with {end}",
        "Constraints": "; ".join(sentences.constraint_phrases(settings)) or "None",
    }


def effort_phrase(settings: Settings) -> str:
    return f"ε = {settings.epsilon:g}, random seed {settings.random_seed}, kboost {__version__}"
