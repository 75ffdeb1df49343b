"""What cascades add up, whether they run in rounds or in time."""

from typing import NamedTuple

import numpy as np

from kboost.model.arrays import Flags, Floats, Ints

# Columns of `Tally.moments`.
GAIN, GAIN_SQUARED, ADDED_SQUARED = range(3)
# Entries of `Tally.totals`. Spreads leave out `Graph.sure_value`, and work is counted in tosses.
BEFORE, BEFORE_SQUARED, AFTER_SQUARED, WORK = range(4)
LAST_ROUND = 1000  # that is tallied; it stands for all later ones too


class Tally(NamedTuple):
    """Sums over cascades. Tallies of separate ranges add up."""

    totals: Floats
    moments: Floats  # a row for each prefix of the boosted nodes
    reached: Ints  # how often each node was reached without boosts
    gained: Ints  # how often only with them
    rounds: Floats  # the value that each round added, without boosts

    def add(self, other: "Tally") -> None:
        for total, more in zip(self, other, strict=True):
            total += more


class SingleRuns(NamedTuple):
    """What single runs reached, with a row for each. It has no rows if nobody asks."""

    nodes: Ints
    reached: Flags  # a column for each of the nodes
    values: Floats

    @classmethod
    def of(cls, nodes: Ints, runs: int) -> "SingleRuns":
        return cls(nodes.astype(np.int32), np.zeros((runs, len(nodes)), np.bool_), np.zeros(runs))
