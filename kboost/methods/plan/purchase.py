"""What a plan buys.

An *offer* is one person as a seed, or one person as a boost. Among n people, offer v seeds person
v and offer n + v boosts them, so one array can hold a price or a gain for every offer.
"""

from typing import NamedTuple

import numpy as np

from kboost.model.arrays import Ints


class Purchase(NamedTuple):
    """The people who are bought as seeds, besides the seeds in place, and those who are boosted."""

    seeds: Ints = np.empty(0, np.int32)
    boosts: Ints = np.empty(0, np.int32)

    @classmethod
    def of_offers(cls, offers: Ints, people: int) -> "Purchase":
        offers = offers.astype(np.int32)
        return cls(offers[offers < people], offers[offers >= people] - people)

    def offers(self, people: int) -> Ints:
        return np.append(self.seeds, self.boosts + people).astype(np.int32)

    @property
    def size(self) -> int:
        return len(self.seeds) + len(self.boosts)

    @property
    def key(self) -> tuple[frozenset[int], frozenset[int]]:
        """This is equal for two purchases that differ only in their order."""
        return frozenset(self.seeds.tolist()), frozenset(self.boosts.tolist())
