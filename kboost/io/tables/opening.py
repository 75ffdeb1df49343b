"""From any source to a grid or a table, whatever it is a table of."""

import re
from typing import Any

from kboost.io.source import Content, Picker, load, named_like_a_network
from kboost.io.tables.binary import Rater, frame_table, is_frame, parquet_table, workbook_grid
from kboost.io.tables.delimited import DelimitedText
from kboost.io.tables.layout import Recogniser, to_table
from kboost.io.tables.table import Grid, Table
from kboost.io.text import utf8_text
from kboost.model.errors import InputError

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_OF_STATISTICS = {
    rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01[\0\x01]": ("Stata", "run export delimited data.csv"),
    rb"\$FL[23]@\(#\)|.{40}ASCII SPSS PORT": ("SPSS", "choose File, Export, CSV Data"),
    rb"RD[XAB][23]\n[XAB]\n|X\n\0\0\0[\x02\x03]": ("R", 'run write.csv(table, "data.csv")'),
    rb"MATLAB \d\.\d MAT-file": ("MATLAB", 'run writematrix(full(A), "data.csv") or writetable'),
    rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}LIB": ("SAS", "run proc export with dbms=csv"),
}


def open_binary(
    content: Content, recognise: Recogniser, rate: Rater | None = None
) -> Grid | Table | None:
    """None where the content should be text."""
    if content.data.startswith(b"PAR1") and b"\0" in content.data[:4096]:
        return parquet_table(content.data)
    for start, (program, way_out) in _OF_STATISTICS.items():
        if re.match(start, content.data, re.DOTALL):
            raise InputError(
                f"It is a file of {program}, which kboost does not read. Export it as CSV: in "
                f"{program}, {way_out}."
            )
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
