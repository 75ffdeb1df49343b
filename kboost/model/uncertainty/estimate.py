"""A figure with its 95% interval."""

from __future__ import annotations

from dataclasses import asdict, dataclass

import numpy as np

from kboost.model.arrays import Floats

Z_95 = 1.959963984540054


@dataclass(frozen=True)
class Estimate:
    """A mean with its 95% interval. All three are equal for an exact value.

    >>> print(Estimate(11.6, 11.2, 12.0))
    11.60 (95% interval 11.20 to 12.00)
    """

    mean: float
    low: float
    high: float

    @classmethod
    def exactly(cls, value: float) -> Estimate:
        return cls(float(value), float(value), float(value))

    @classmethod
    def from_row(cls, row: Floats) -> Estimate:
        return cls(float(row[0]), float(row[1]), float(row[2]))

    def to_dict(self) -> dict[str, float]:
        return asdict(self)

    def __str__(self) -> str:
        if self.low == self.high:
            return f"{self.mean:,.4f}".rstrip("0").rstrip(".") + " (exact)"
        # Show the digits that the interval can support, and one more.
        digits = int(np.clip(1 - np.floor(np.log10(self.high - self.low)), 0, 6))
        mean, low, high = (f"{x:,.{digits}f}" for x in (self.mean, self.low, self.high))
        return f"{mean} (95% interval {low} to {high})"
