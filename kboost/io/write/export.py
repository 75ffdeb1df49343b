"""Tables and networks as files for other programs."""

from __future__ import annotations

import csv
import io
import os
import re
import secrets
import shutil
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from kboost.io.write.graph_xml import gexf_bytes, graphml_bytes, xml_safe
from kboost.model.errors import InputError
from kboost.model.network import Network

if TYPE_CHECKING:
    import pandas as pd

__all__ = [
    "csv_bytes",
    "edge_list_bytes",
    "gexf_bytes",
    "graphml_bytes",
    "write_atomically",
    "xlsx_bytes",
]

SHEET_ROWS, CELL_LENGTH = 1_048_576, 32_767
_FORMULA = re.compile(r"(?!-\d+(\.\d+)?\Z)\s*'*[=+\-@]")
# A spreadsheet that expects semicolons or tabs starts a new cell here, even within quotes.
_INNER_FORMULA = re.compile(r"""[;\t\r\n](?=[ '"]*[=+\-@])""")
_CHARACTER_CODE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")  # in a workbook, _x0041_ stands for A


def write_atomically(path: str | os.PathLike[str], data: bytes) -> None:
    """Replace the file in one step, so that a crash or a full disk leaves the old one whole."""
    try:
        given = Path(os.path.expanduser(path))
        if given.exists() and not given.is_file():  # a pipe or a device cannot be replaced
            given.write_bytes(data)
            return
        target = given.resolve()
        partial = target.with_name(f".{secrets.token_hex(8)}.part")
        try:
            with partial.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, partial)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {os.fspath(path)!r}: {error.strerror or error}.") from None


def _guarded(cell: Any) -> Any:
    """An apostrophe keeps a spreadsheet from running text. kboost's readers take it off again."""
    if not isinstance(cell, str):
        return cell
    return "'" * bool(_FORMULA.match(cell)) + _INNER_FORMULA.sub(r"\g<0>'", cell)


def csv_bytes(frame: pd.DataFrame) -> bytes:
    """UTF-8, with the byte-order mark that Excel needs where the text is not plain ASCII."""
    safe = frame.rename(columns=_guarded)
    for position, (_, column) in enumerate(frame.items()):
        if column.dtype.kind not in "biufmM":
            safe.isetitem(position, np.fromiter(map(_guarded, column), object, len(column)))
    text = safe.to_csv(index=False, lineterminator="\r\n")
    if ";" in text or "\t" in text:  # other programs' separators are safer within quotes
        text = safe.to_csv(index=False, lineterminator="\r\n", quoting=csv.QUOTE_NONNUMERIC)
    return _encoded(text)


def _encoded(text: str) -> bytes:
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "replace")


def edge_list_bytes(network: Network, *, boosted: bool | None = None) -> bytes:
    """A CSV that `read_network` reads back as the same nodes, edges and probabilities.

    It has a p_boosted column if `boosted` is true, or by default if β = 2 would not restore p′.
    A node without edges is written as a self-loop.
    """
    numbers = {"p": network.p}
    if boosted or (boosted is None and network.beta != 2):
        numbers["p_boosted"] = network.p_boosted
    labels = np.array([_guarded(label) for label in network.labels], object)
    degrees = np.diff(network.indptr) + np.bincount(network.targets, minlength=network.n)
    text = io.StringIO()
    text.write(",".join(["source", "target", *numbers]) + "\n")
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    columns = (labels[network.sources], labels[network.targets], *numbers.values())
    writer.writerows(zip(*(column.tolist() for column in columns), strict=True))
    writer.writerows([label, label, *[0] * len(numbers)] for label in labels[degrees == 0])
    return _encoded(text.getvalue())


def _cell_text(text: str) -> str:
    """Text as a workbook stores it. What is too long for a cell is cut, and says so at its end."""
    stored = _CHARACTER_CODE.sub("_x005F_", xml_safe(text))
    units = stored.encode("utf-16-le")  # Excel counts an emoji as two
    if len(units) <= 2 * CELL_LENGTH:
        return stored
    note = f"… [cut: a cell holds {CELL_LENGTH:,} characters, and this has {len(text):,}]"
    return units[: 2 * (CELL_LENGTH - len(note))].decode("utf-16-le", "ignore") + note


def xlsx_bytes(sheets: Mapping[str, pd.DataFrame]) -> bytes:
    """A workbook in which text stays text. A table too long for a sheet goes on in the next."""
    import openpyxl

    book, buffer = openpyxl.Workbook(write_only=True), io.BytesIO()
    try:
        _fill(book, sheets)
        book.save(buffer)
    except OSError as error:
        raise InputError(
            f"A workbook is made in the folder for temporary files, and that failed: "
            f"{error.strerror or error}."
        ) from None
    finally:
        for sheet in book.worksheets:
            _abandon(sheet)
    return buffer.getvalue()


def _abandon(sheet: Any) -> None:
    """Left half written, a sheet would keep its file, and print tracebacks on being collected."""
    for step in (
        lambda: sheet._rows.close(),
        lambda: sheet._writer.close(),
        lambda: sheet._writer.cleanup(),
    ):
        with suppress(Exception):
            step()


def _fill(book: Any, sheets: Mapping[str, pd.DataFrame]) -> None:
    from openpyxl.cell import WriteOnlyCell

    def cell(sheet: Any, value: Any) -> Any:
        if value is None or (isinstance(value, int | float) and np.isfinite(float(value))):
            return value
        written = WriteOnlyCell(sheet, _cell_text(str(value)))
        written.data_type = "s"
        written.quotePrefix = bool(_FORMULA.match(str(value)))  # and stays so when edited
        return written

    for title, frame in sheets.items():
        plain = frame.astype(object).where(frame.notna(), None)
        for start in range(0, max(1, len(frame)), SHEET_ROWS - 1):
            sheet = book.create_sheet(re.sub(r"[\\/*?:\[\]]", " ", xml_safe(title))[:29])
            sheet.freeze_panes = "A2"
            rows = plain.iloc[start : start + SHEET_ROWS - 1].itertuples(index=False, name=None)
            sheet.append([cell(sheet, name) for name in frame.columns])
            for row in rows:
                sheet.append([cell(sheet, value) for value in row])
            sheet.close()
