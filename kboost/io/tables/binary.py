"""Tables that are not text: Excel workbooks, Parquet files, and the tables of other libraries."""

from __future__ import annotations

import io
import re
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from typing import TYPE_CHECKING, Any, TypeAlias

import pyarrow as pa

from kboost.io.tables.arrow import Column, chunks_of, text_column
from kboost.io.tables.delimited import DelimitedText
from kboost.io.tables.layout import Recogniser
from kboost.io.tables.table import Grid, Row, Table
from kboost.model import limits
from kboost.model.errors import InputError
from kboost.model.ingest.vocabulary import text_of

if TYPE_CHECKING:
    import pandas as pd

Rater: TypeAlias = Callable[[Grid], float]

# openpyxl leaves these escapes in a cell's text.
_ESCAPED = {"005F": "_", "000D": "", "000A": "\n", "0009": "\t"}
_ESCAPE = re.compile(f"_x({'|'.join(_ESCAPED)})_")


class Sheet(Grid):
    unit = "row"

    def __init__(self, sheet: Any) -> None:
        super().__init__(f"Read from the sheet {sheet.title!r} of an Excel workbook.")
        sheet.reset_dimensions()  # some programs state them wrongly
        self.sheet = sheet

    def rows(self) -> Iterator[Row]:
        with _workbook_errors():
            for number, row in enumerate(self.sheet.iter_rows(), 1):
                cells = [_cell_text(cell) for cell in row]
                while cells and not cells[-1]:
                    cells.pop()
                if cells:
                    yield Row(number, cells)


@contextmanager
def _workbook_errors() -> Iterator[None]:
    try:
        yield
    except Exception as error:  # openpyxl passes on whatever its parts raise
        reason = str(error).partition("\n")[0][:120]
        raise InputError(f"It is not a workbook that can be read ({reason}).") from None


def _cell_text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    text = _ESCAPE.sub(lambda found: _ESCAPED[found[1]], text_of(value)).strip()
    if not isinstance(value, str) and text.isdigit() and re.fullmatch("0+", cell.number_format):
        return text.zfill(len(cell.number_format))  # 7 that the sheet shows as 007
    return text


def workbook_grid(data: bytes, recognise: Recogniser, rate: Rater | None = None) -> Grid:
    """The sheet that `rate` likes best, or else the first with a header that `recognise` knows."""
    import openpyxl

    with _workbook_errors(), warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        sheets = [Sheet(sheet) for sheet in book.worksheets]
    if not (sheets := [sheet for sheet in sheets if sheet.head]):
        raise InputError("The workbook is empty.")

    def unfitness(sheet: Sheet) -> tuple[float, ...]:
        head = sheet.head
        known = any(recognise(r, head[i + 1 :]) for i, r in enumerate(head[:20]))
        rating = rate(sheet) if rate and sheets[1:] else 0
        return sheet.sheet.sheet_state != "visible", -rating, not known, len(head[-1].filled) < 2

    sheet = min(sheets, key=unfitness)
    if others := [other.sheet.title for other in sheets if other is not sheet]:
        sheet.notes.append(f"Other sheets were not read: {', '.join(map(repr, others))}.")
    return sheet


def split_single_column(sheet: Sheet) -> Grid:
    """Excel leaves a CSV file in column A when it expects another delimiter."""
    if any(len(row.cells) > 1 for row in sheet.head):
        return sheet
    lines = {row.line: row.cells[0] for row in sheet.rows()}
    text = "\n".join(lines.get(line, "") for line in range(1, max(lines) + 1))
    grid = DelimitedText(text.encode())
    return sheet if grid.delimiter == " " else grid


def parquet_table(data: bytes) -> Table:
    import pyarrow.parquet

    try:
        file = pyarrow.parquet.ParquetFile(pa.BufferReader(data))
        meta = file.metadata
        size = sum(meta.row_group(i).total_byte_size for i in range(meta.num_row_groups))
        limits.check_limit(meta.num_rows, limits.EDGES, "rows")
        size = max(size, meta.num_rows * meta.num_columns * 4)
        limits.check_limit(size, limits.UNPACKED_BYTES, "bytes once unpacked")
        table = file.read()
        table.validate(full=True)
        return _arrow_table(table, "Read from Parquet.")
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, KeyError) as error:
        reason = str(error).partition("\n")[0][:120]
        raise InputError(f"The Parquet file is damaged or cut short ({reason}).") from None


def is_frame(source: object) -> bool:
    """Whether it is a table of pandas, Arrow, polars, or another library that speaks Arrow."""
    if type(source).__name__ == "LazyFrame":
        return hasattr(source, "collect")
    return _is_pandas(source) or (
        hasattr(source, "__arrow_c_stream__") and hasattr(source, "schema")
    )


def _is_pandas(source: object) -> bool:
    return "pandas" in sys.modules and isinstance(source, sys.modules["pandas"].DataFrame)


def frame_table(frame: Any) -> Table:
    if _is_pandas(frame):
        return _pandas_table(frame)
    try:
        table = pa.table(frame.collect() if hasattr(frame, "collect") else frame)
        return _arrow_table(table, "Read from a data frame.")
    except pa.ArrowException as error:
        raise InputError(f"The table cannot be read ({str(error)[:120]}).") from None


def _arrow_table(table: pa.Table, note: str) -> Table:
    kept = [
        at for at, name in enumerate(table.column_names) if not name.startswith("__index_level_")
    ]
    names = [table.column_names[at] for at in kept]
    if names == [f"column_{at}" for at in kept]:  # what polars calls columns without a name
        names = [""] * len(names)
    return _typed_table(names, [_plain(table.column(at)) for at in kept], note)


def _pandas_table(frame: pd.DataFrame) -> Table:
    import pandas as pd

    index = list(map(text_of, frame.index[: len(frame.columns) + 1]))
    square = len(index) > 1 and sorted(index) == sorted(map(text_of, frame.columns))
    counting = isinstance(frame.index, pd.RangeIndex) and len(index) < 5
    if (square and not counting) or any(frame.index.names) or frame.index.nlevels > 1:
        frame = frame.reset_index(allow_duplicates=True)
    unnamed = list(frame.columns) == list(range(len(frame.columns)))
    names = ["" if unnamed else text_of(name).strip() for name in frame.columns]
    columns = [_series_column(series) for _, series in frame.items()]
    return _typed_table(names, columns, "Read from a data frame.")


def _series_column(series: pd.Series) -> Column:
    with suppress(pa.ArrowException, OverflowError):  # such as numbers and text in one column
        column = pa.array(series, from_pandas=True)
        if not pa.types.is_nested(column.type):
            return _plain(column)
    cells = zip(series, series.isna(), strict=True)
    return text_column(["" if missing else text_of(cell) for cell, missing in cells])


def _plain(column: Column) -> Column:
    if pa.types.is_dictionary(column.type):
        parts = [(_plain(chunk.dictionary), chunk.indices) for chunk in chunks_of(column)]
        column = pa.chunked_array([values.take(indices) for values, indices in parts] or [[]])
    if column.type in (pa.binary(), pa.float32(), pa.string_view()):
        try:
            column = column.cast(pa.string())  # through text, a 32-bit 0.1 stays 0.1
        except pa.ArrowNotImplementedError:  # pyarrow 16 cannot cast the text that polars makes
            column = pa.array(column.to_pylist(), pa.string())
    return column


def _typed_table(names: list[str], columns: list[Column], note: str) -> Table:
    if not columns or not len(columns[0]):
        raise InputError("The table is empty.")
    return Table(names, columns, lambda row: f"row {row + 1}", [note])
