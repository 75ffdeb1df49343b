"""A network together with the campaign's seeds and constraints."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np

from kboost.model.arrays import Flags, Floats, Ints
from kboost.model.errors import InputError
from kboost.model.network import Network
from kboost.model.options import Options

Labels: TypeAlias = Iterable[object]
Values: TypeAlias = Mapping[Any, float]


@dataclass(frozen=True, eq=False)
class Problem:
    """What every method is given. Build it with `Problem.of`, which checks it.

    Boosts that are already in place are folded into `network.p`, so that no method needs to
    know of them.
    """

    network: Network
    seeds: Ints
    eligible: Flags  # who may be picked, seeds not yet ruled out: see `candidates`
    values: Floats  # what reaching each node is worth
    variant: str = "receptive"

    @classmethod
    def of(
        cls, network: Network, seeds: Labels | None, options: Options | None = None, **keywords: Any
    ) -> Problem:
        """`seeds` is None where they are still to be chosen. Keywords can stand for `options`."""
        options = options or Options.of(**keywords)
        network, eligible = network.with_beta(options.beta), options.eligible
        seed_nodes = network.nodes_of(() if seeds is None else seeds, "seed")
        if seeds is not None and not len(seed_nodes):
            raise InputError("No seeds were given. A campaign needs at least one.")
        allowed = np.full(network.n, eligible is None)
        if eligible is not None:
            allowed[network.nodes_of(eligible, "eligible node")] = True
        values = _value_array(network, options)
        problem = cls(network, np.sort(seed_nodes), allowed, values, options.variant)
        in_place = network.nodes_of(options.already_boosted, "already boosted node")
        return problem.after_boosting(in_place)

    @property
    def is_seed(self) -> Flags:
        return self.mask(self.seeds)

    @property
    def boost_owner(self) -> Ints:
        """For each edge, the node whose boost raises it from p to p′."""
        return self.network.targets if self.variant == "receptive" else self.network.sources

    @property
    def candidates(self) -> Flags:
        """The eligible nodes whose boost would raise an edge into a non-seed."""
        network = self.network
        raised = (network.p_boosted > network.p) & ~self.is_seed[network.targets]
        return self.eligible & self.mask(self.boost_owner[raised])

    def mask(self, nodes: Ints) -> Flags:
        mask = np.zeros(self.network.n, np.bool_)
        mask[nodes] = True
        return mask

    def probabilities_with(self, boosted: Ints) -> Floats:
        """Each edge's probability once `boosted` are boosted."""
        network = self.network
        return np.where(self.mask(boosted)[self.boost_owner], network.p_boosted, network.p)

    def after_boosting(self, boosted: Ints) -> Problem:
        if not len(boosted):
            return self
        network = self.network._with(p=self.probabilities_with(boosted), beta=None)
        return replace(self, network=network)

    def with_seeds(self, seeds: Ints) -> Problem:
        return replace(self, seeds=np.sort(seeds).astype(np.int32))


def _value_array(network: Network, options: Options) -> Floats:
    if options.values is None:
        return np.ones(network.n)
    by_label = dict(options.values)
    array = np.zeros(network.n)
    array[network.nodes_of(by_label, "node in the values")] = list(by_label.values())
    if not array.any():
        raise InputError("Every value is 0, so there is nothing to gain. Give someone a value.")
    return array
