"""Moving data in and out of Arrow.

Arrow's own conversions import pandas, which takes as long as reading a million edges.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

Column: TypeAlias = Any  # an Arrow array, chunked or not


def chunks_of(column: Column) -> list[Column]:
    return getattr(column, "chunks", [column])


def as_numpy(column: Column) -> np.ndarray:
    """A column of numbers, with NaN for a missing one."""
    if column.null_count or not len(column):
        return column.to_numpy(zero_copy_only=False)
    return np.concatenate([np.from_dlpack(chunk) for chunk in chunks_of(column) if len(chunk)])


def text_column(cells: Sequence[str]) -> Column:
    data = [cell.encode() for cell in cells]
    offsets = np.cumsum([0, *map(len, data)], dtype=np.int32)
    buffers = pa.py_buffer(offsets), pa.py_buffer(b"".join(data))
    return pa.StringArray.from_buffers(len(data), *buffers)


def encoded(*columns: Column) -> tuple[Column, np.ndarray]:
    """The distinct texts in order of appearance, and each cell's position among them."""
    chunks = [chunk for column in columns for chunk in chunks_of(column)]
    coded = pc.dictionary_encode(pa.chunked_array(chunks, pa.string())).chunks
    return coded[-1].dictionary, np.concatenate([as_numpy(chunk.indices) for chunk in coded])


def first_empty(column: Column) -> int | None:
    lengths = as_numpy(pc.binary_length(column))
    return None if lengths.all() else int(lengths.argmin())


def holds(column: Column, text: str) -> bool:
    return bool(pc.any(pc.starts_with(column, text)).as_py()) and column.index(text).as_py() >= 0
