"""Which root each sample has.

The roots, laid end to end with lengths in proportion to their values, are cut into `BLOCK` equal
strata, and sample i draws its root from stratum i mod `BLOCK`. Samples stay independent, a whole
number of blocks is unbiased, and a kernel that takes one stratum at a time finds its data cached.
"""

from typing import NamedTuple

import numpy as np

from kboost.engine.diffusion.coins import sample_key
from kboost.engine.runtime.jit import inlined
from kboost.model.arrays import Floats, Ints

BLOCK = 256
_FRACTION_BITS = 44


class Roots(NamedTuple):
    nodes: Ints
    upper_ends: Floats  # cumulative share of value; empty where all values are equal
    total: float


def roots_of(nodes: Ints, values: Floats) -> Roots:
    running = np.cumsum(values)
    total = float(running[-1]) if len(nodes) else 0.0
    uneven = len(nodes) > 0 and values.min() < values.max()
    return Roots(nodes.astype(np.int32), running / total if uneven else np.empty(0), total)


@inlined
def root_of(roots: Roots, stream: int, sample: int) -> int:
    bits = sample_key(~stream, sample) & ((1 << _FRACTION_BITS) - 1)
    return _in_stratum(roots, sample, bits)


@inlined
def stratum_bounds(roots: Roots, sample: int) -> tuple[int, int]:
    """The first and the last root of a sample's stratum."""
    return _in_stratum(roots, sample, 0), _in_stratum(roots, sample, (1 << _FRACTION_BITS) - 1)


@inlined
def _in_stratum(roots: Roots, sample: int, bits: int) -> int:
    point = (((sample & (BLOCK - 1)) << _FRACTION_BITS) + bits) / (BLOCK << _FRACTION_BITS)
    return root_at(roots, point)


@inlined
def root_at(roots: Roots, point: float) -> int:
    """The root at a point from 0 up to 1."""
    if len(roots.upper_ends) == 0:
        return roots.nodes[np.uint32(point * len(roots.nodes))]
    low, high = 0, len(roots.nodes) - 1
    while low < high:
        middle = (low + high) >> 1
        if roots.upper_ends[middle] > point:
            high = middle
        else:
            low = middle + 1
    return roots.nodes[low]


@inlined
def following(sample: int, start: int, stop: int) -> int:
    """The next of the samples start to stop, stratum by stratum; `stop` after the last."""
    sample += BLOCK
    if sample < stop:
        return sample
    stratum = ((sample - start) & (BLOCK - 1)) + 1
    return stop if stratum == BLOCK else min(start + stratum, stop)
