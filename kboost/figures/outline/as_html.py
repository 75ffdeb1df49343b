"""An outline as HTML, for a report or a notebook. The templates escape every text."""

import re
from collections.abc import Sequence

from jinja2 import Environment, PackageLoader, StrictUndefined

from kboost.figures.charts.svg import share_bar
from kboost.figures.outline.blocks import Outline
from kboost.text.names import shortened

# These columns hold users' text, which in print is cut to so many letters.
NAME_COLUMNS = {"Person": 30, "Group": 30, "Plan": 30, "Id": 12}
_FIGURE = re.compile(r"[-−+]?\d|(about|under|over) [−\d]|a loss$")


def report_html(title: str, outline: Outline) -> str:
    """A whole page, which opens offline and prints."""
    return _TEMPLATES.get_template("report.html").render(title=title, outline=outline)


def notebook_html(outline: Outline) -> str:
    """A summary in the colours of the notebook's theme."""
    return _TEMPLATES.get_template("notebook.html").render(outline=outline)


def _column_style(title: str, cells: Sequence[str]) -> str:
    if title in NAME_COLUMNS:
        return "name id" if title == "Id" else "name"
    return "number" if all(_FIGURE.match(cell) for cell in cells if cell) else "words"


def _in_print(cell: str, title: str) -> str:
    most = NAME_COLUMNS.get(title, len(cell))
    return shortened(cell, most) if len(cell) > most else cell


_TEMPLATES = Environment(
    loader=PackageLoader("kboost.figures.outline"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.globals.update(column_style=_column_style, in_print=_in_print, share_bar=share_bar)
_TEMPLATES.filters["kind"] = lambda block: type(block).__name__
