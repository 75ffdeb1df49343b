"""An outline as lines for a terminal."""

from collections.abc import Sequence

from kboost.figures.outline.blocks import Block, Chart, Facts, Outline, Table
from kboost.text.names import shortened

LONGEST_CELL = 60


def text_lines(outline: Outline) -> list[str]:
    """Each section under its heading, with an empty line between them."""
    lines = []
    for section in outline:
        body = [line for block in section.blocks for line in _block_lines(block)]
        if body:
            heading = [section.heading] if section.heading else []
            lines += ["", *heading, *body]
    return lines[1:]


def table_lines(rows: Sequence[Sequence[str]]) -> list[str]:
    """Rows with their columns lined up."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _block_lines(block: Block) -> list[str]:
    match block:
        case Chart():
            return _block_lines(block.table) if block.table else []
        case Facts():
            width = max(map(len, block.values)) + 1
            return [f"{name + ':':<{width}} {text}" for name, text in block.values.items()]
        case Table():
            rows = [tuple(block.columns), *block.rows[: block.shown]]
            lines = table_lines([[shortened(cell, LONGEST_CELL) for cell in row] for row in rows])
            cut = block.cut_sentence("--json or --output")
            return [*lines, cut] if cut else lines
    return [str(block)]
