"""Tables and networks as files for other programs."""

from __future__ import annotations

import csv
import io
import os
import re
import secrets
import shutil
from collections.abc import Mapping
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

SHEET_ROWS = 1_048_576
_FORMULA = re.compile(r"(?!-\d+(\.\d+)?\Z)\s*'*[=+\-@]")


def write_atomically(path: str | os.PathLike[str], data: bytes) -> None:
    """Replace the file in one step, so that a crash or a full disk leaves the old one whole."""
    try:
        given = Path(os.path.expanduser(path))
        if given.exists() and not given.is_file():  # a pipe or a device cannot be replaced
            given.write_bytes(data)
            return
        target = given.resolve()
        draft = target.with_name(f".{secrets.token_hex(8)}.part")
        try:
            with draft.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {os.fspath(path)!r}: {error.strerror or error}.") from None


def _guarded(cell: Any) -> Any:
    """An apostrophe keeps a spreadsheet from running text. kboost's readers take it off again."""
    return "'" + cell if isinstance(cell, str) and _FORMULA.match(cell) else cell


def csv_bytes(frame: pd.DataFrame) -> bytes:
    """UTF-8, with the byte-order mark that Excel needs where the text is not plain ASCII."""
    safe = frame.rename(columns=_guarded)
    for position, (_, column) in enumerate(frame.items()):
        if column.dtype.kind not in "biufmM":
            safe.isetitem(position, column.astype(object).map(_guarded))
    return _encoded(safe.to_csv(index=False, lineterminator="\r\n"))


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


def xlsx_bytes(sheets: Mapping[str, pd.DataFrame]) -> bytes:
    """A workbook in which text stays text. A table too long for a sheet goes on in the next."""
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    def cell(sheet: Any, value: Any) -> Any:
        if value is None or (isinstance(value, int | float) and np.isfinite(float(value))):
            return value
        written = WriteOnlyCell(sheet, xml_safe(str(value)))
        written.data_type = "s"
        written.quotePrefix = bool(_FORMULA.match(str(value)))  # and stays so when edited
        return written

    book = openpyxl.Workbook(write_only=True)
    for title, frame in sheets.items():
        plain = frame.astype(object).where(frame.notna(), None)
        for start in range(0, max(1, len(frame)), SHEET_ROWS - 1):
            sheet = book.create_sheet(re.sub(r"[\\/*?:\[\]]", " ", xml_safe(title))[:29])
            sheet.freeze_panes = "A2"
            rows = plain.iloc[start : start + SHEET_ROWS - 1].itertuples(index=False, name=None)
            sheet.append([cell(sheet, name) for name in frame.columns])
            for row in rows:
                sheet.append([cell(sheet, value) for value in row])
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
