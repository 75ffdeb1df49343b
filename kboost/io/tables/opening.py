"""From any source to a grid or a table, whatever it is a table of."""

from typing import Any

from kboost.io.source import Content, Picker, load, named_like_a_network
from kboost.io.tables.binary import Rater, frame_table, is_frame, parquet_table, workbook_grid
from kboost.io.tables.delimited import DelimitedText
from kboost.io.tables.layout import Recogniser, to_table
from kboost.io.tables.table import Grid, Table
from kboost.io.text import utf8_text
from kboost.model.errors import InputError

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


def open_binary(
    content: Content, recognise: Recogniser, rate: Rater | None = None
) -> Grid | Table | None:
    """None where the content should be text."""
    if content.data.startswith(b"PAR1") and b"\0" in content.data[:4096]:
        return parquet_table(content.data)
    members = content.zip_members()
    if "[Content_Types].xml" in members:
        return workbook_grid(content.data, recognise, rate)
    if "scenario.json" in members:
        raise InputError("It is a kboost scenario, not a table.")
    if members or content.data.startswith(_OLD_OFFICE):
        raise InputError(
            "It is an .xls or .ods spreadsheet, or has a password. Save it as .xlsx or CSV."
        )
    return None


def open_rows(
    source: Any,
    recognise: Recogniser,
    rate: Rater | None = None,
    pick: Picker = named_like_a_network,
) -> Grid | Table:
    """`rate` chooses among a workbook's sheets, and `pick` among an archive's files."""
    if is_frame(source):
        return frame_table(source)
    content = load(source, pick)
    opened = open_binary(content, recognise, rate)
    if opened is None:
        opened = DelimitedText(utf8_text(content))
    opened.notes[:0] = content.notes
    return opened


def as_table(opened: Grid | Table, recognise: Recogniser, header: bool | None = None) -> Table:
    return opened if isinstance(opened, Table) else to_table(opened, recognise, header)
