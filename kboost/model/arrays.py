"""Names for array types."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

# For readers. The dtypes that numpy's hints infer are too often wrong to be held to.
Floats: TypeAlias = NDArray[Any]
Ints: TypeAlias = NDArray[Any]
Flags: TypeAlias = NDArray[np.bool_]


def row_starts(rows: Ints, count: int) -> Ints:
    """The CSR index of entries that are, or will be, sorted by `rows`."""
    starts = np.zeros(count + 1, np.int64)
    np.cumsum(np.bincount(rows, minlength=count), out=starts[1:])
    return starts


def row_codes(columns: list[Ints]) -> Ints:
    """Number the different rows of these columns from 0, in sorted order."""
    order = np.lexsort(columns[::-1])
    differs = np.any([np.diff(column[order]) != 0 for column in columns], axis=0)
    codes = np.zeros(len(order), np.int64)
    codes[order[1:]] = np.cumsum(differs)
    return codes
