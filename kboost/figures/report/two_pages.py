"""Fitting a plan's report on two sheets, by giving up rows and pictures but never a note."""

import math
from dataclasses import replace

from kboost.figures.outline.blocks import Block, Chart, Facts, Note, Outline, Section, Table

# Heights in CSS pixels, as report.css prints them in a wide font. The browser test
# test_printed_reports.py holds them against Chromium.
SHEET, TITLE = 930, 40  # a sheet of Letter, less what a break between two rows can waste
HEADING, TILES, CHART, ROW, LINE, PARAGRAPH = 36, 58, 175, 19.3, 15, 5
LETTERS_IN_A_LINE, LETTERS_IN_A_NOTE, LETTERS_IN_A_FACT = 105, 118, 88
SPARE = 40  # for cells that wrap
LEAD_SENTENCE = 45  # the answer's frame, and its first sentence's larger type

# A section, and the rows that it keeps, in the order in which room is made. None drops the
# section, and 0 leaves only its sentences and notes.
ECONOMIES: tuple[tuple[str, int | None], ...] = (
    ("compared", 5),
    ("groups", 8),
    ("curve", 0),
    ("profile", None),
    ("people", 5),
    ("compared", 3),
    ("cases", 0),
    ("groups", 5),
    ("people", 3),
    ("compared", 2),
    ("groups", 3),
    ("people", None),
)


def on_two_pages(sections: Outline) -> Outline:
    """Only notes that fill the two sheets by themselves can run on to a third."""
    for key, rows in ECONOMIES:
        if _end_of(sections) <= 2 * SHEET - SPARE:
            break
        sections = [_cut(each, rows) if each.key == key else each for each in sections]
        sections = [each for each in sections if each.blocks]
    return sections


def _cut(section: Section, rows: int | None) -> Section:
    if rows is None:
        return replace(section, blocks=[])
    blocks: list[Block] = []
    for block in section.blocks:
        if not isinstance(block, Table | Chart):
            blocks.append(block)
        elif rows and isinstance(block, Table):
            blocks.append(replace(block, shown=rows))
    return replace(section, blocks=blocks)


def _end_of(sections: Outline) -> float:
    """How far down the sheets the report ends. A section with a chart is never split."""
    end: float = TITLE
    for section in sections:
        height = _height(section)
        has_chart = any(isinstance(block, Chart) for block in section.blocks)
        if has_chart and end < SHEET < end + height + SPARE:
            end = SHEET
        end += height
    return end


def _height(section: Section) -> float:
    top = LEAD_SENTENCE if section.key == "answer" else HEADING if section.heading else 0
    return top + sum(map(_block_height, section.blocks))


def _block_height(block: Block) -> float:
    match block:
        case Chart():
            return CHART
        case Facts(tiles=True):
            return TILES
        case Facts():
            lines = sum(_lines(text, LETTERS_IN_A_FACT) for text in block.values.values())
            return len(block.values) * (ROW - LINE) + lines * LINE
        case Table():
            cut_sentence = LINE + PARAGRAPH if block.cut_sentence("") else 0
            header = ROW + LINE  # its titles may wrap
            return header + len(block.rows[: block.shown]) * ROW + cut_sentence
        case Note():
            return PARAGRAPH + _lines(str(block), LETTERS_IN_A_NOTE) * 0.9 * LINE
    return PARAGRAPH + _lines(str(block), LETTERS_IN_A_LINE) * LINE


def _lines(text: str, letters_in_a_line: int) -> int:
    return math.ceil(len(text) / letters_in_a_line)
