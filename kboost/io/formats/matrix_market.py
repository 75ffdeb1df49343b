"""Matrix Market files. Nodes are numbered from 1, as in the file."""

import io
import re

import numpy as np

from kboost.io.formats.adjacency import entry_records
from kboost.io.text import line_at
from kboost.model.errors import InputError
from kboost.model.ingest.records import EdgeRecords
from kboost.model.limits import check_size

_HEAD = re.compile(
    rb"\s*%+\s?MatrixMarket[ \t]+matrix[ \t]+(?P<kind>[^\n]*)\n(?:\s+|%[^\n]*)*+"
    rb"(?P<rows>\d{1,18})[ \t]+(?P<columns>\d{1,18})(?:[ \t]+(?P<entries>\d{1,18}))?[ \t]*(\n|\Z)",
    re.IGNORECASE,
)


def read(text: bytes) -> EdgeRecords:
    from scipy.io import mmread
    from scipy.sparse import coo_array

    head = _HEAD.match(text)
    if head is None:
        raise InputError("Its Matrix Market header is not followed by the size of the matrix.")
    kind = head["kind"].lower().split()
    rows, columns = int(head["rows"]), int(head["columns"])
    entries = int(head["entries"] or rows * columns)
    check_size(max(rows, columns), entries)
    if rows != columns or b"complex" in kind:
        raise InputError(
            f"An adjacency matrix is square and real, but this one is {rows:,} by {columns:,} "
            f"({head['kind'].decode().strip()})."
        )
    body = text[head.end() :]
    if entries > len(body) + 1:  # before SciPy allocates for them
        raise InputError(f"It is cut short: it announces {entries:,} entries.")
    if stray := re.search(rb"[^-+.\deE\s]", body):
        line = line_at(text, head.end() + stray.start())
        raise InputError(f"Line {line} holds something other than numbers.")
    if b"integer" in kind:  # SciPy would cut 0.5 to 0
        kind[kind.index(b"integer")] = b"real"
    banner = b"%%MatrixMarket matrix " + b" ".join(kind) + b"\n"
    comments = b"%\n" * (line_at(text, head.start("rows")) - 2)  # keeps the lines' numbers
    try:
        matrix = mmread(io.BytesIO(banner + comments + text[head.start("rows") :] + b"\n"))
    except (ValueError, OverflowError, RuntimeError) as error:
        raise InputError(f"The Matrix Market file is damaged or cut short: {error}") from None
    matrix = coo_array(matrix)
    labels = [str(node + 1) for node in range(rows)]
    notes = ["Read as Matrix Market: each entry is an edge from its row to its column."]
    symmetric = b"symmetric" in kind
    kept = matrix.row >= matrix.col if symmetric else np.ones(matrix.nnz, np.bool_)
    values = matrix.data[kept].astype(np.float64)
    records = entry_records(labels, matrix.row[kept], matrix.col[kept], values, notes)
    records.two_way = symmetric or None
    return records
