"""A network together with the campaign's seeds and constraints."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

import numpy as np

from kboost.model.arrays import Flags, Floats, Ints
from kboost.model.diffusion import network_for
from kboost.model.errors import InputError
from kboost.model.network import Network
from kboost.model.options import Options

Labels: TypeAlias = Iterable[object]
Values: TypeAlias = Mapping[Any, float]
Numbers: TypeAlias = Any
"""A number, the name of a node attribute, or a table of people and numbers in any form."""


@dataclass(frozen=True, eq=False)
class Problem:
    """What every method is given. Build it with `Problem.of`, which checks it.

    Boosts that are already in place are folded into `network.p`, so that no method needs to
    know of them. Under any model, p and p′ are an edge's chances of being live.
    """

    network: Network
    seeds: Ints
    eligible: Flags  # who may be picked, seeds not yet ruled out: see `candidates`
    values: Floats  # what reaching each node is worth
    unboosted: Network  # without the boosts in place
    variant: str = "receptive"
    deadline: int | None = None
    diffusion: str = "cascade"
    notes: list[str] = field(default_factory=list)  # on how the network was fitted to the model

    @classmethod
    def of(
        cls, network: Network, seeds: Labels | None, options: Options | None = None, **keywords: Any
    ) -> Problem:
        """`seeds` is None where they are still to be chosen. Keywords can stand for `options`."""
        options = options or Options.of(**keywords)
        network, notes = network_for(network, options)
        eligible = options.eligible
        seed_nodes = network.nodes_of(() if seeds is None else seeds, "seed")
        if seeds is not None and not len(seed_nodes):
            raise InputError("No seeds were given. A campaign needs at least one.")
        allowed = np.full(network.n, eligible is None)
        if eligible is not None:
            allowed[network.nodes_of(eligible, "eligible node")] = True
        values = _value_array(network, options)
        model = (options.variant, options.deadline, options.diffusion)
        problem = cls(network, np.sort(seed_nodes), allowed, values, network, *model, notes)
        if options.variant == "influential":
            require_plain(
                problem, "Boosts that make people more convincing", "the receptive variant"
            )
        in_place = network.nodes_of(options.already_boosted, "already boosted node")
        return problem.after_boosting(in_place)

    @property
    def is_plain(self) -> bool:
        """Whether this is the paper's model: the independent cascade, run to its end."""
        return self.deadline is None and self.diffusion == "cascade"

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

    def as_it_stands(self) -> Problem:
        """With nobody left to boost, and so the same in both variants."""
        return replace(self, eligible=np.zeros_like(self.eligible), variant="receptive")

    def with_seeds(self, seeds: Ints) -> Problem:
        return replace(self, seeds=np.sort(seeds).astype(np.int32))


def require_plain(problem: Problem, things: str, instead: str = "") -> None:
    """Refuse `things`, a plural, under any model but the paper's."""
    if not problem.is_plain:
        steps = ["drop the deadline"] * (problem.deadline is not None)
        steps += ["choose the independent cascade"] * (problem.diffusion != "cascade")
        advice = " and ".join(steps) + (f", or use {instead}" if instead else "")
        raise InputError(
            f"{things} are defined only for the independent cascade without a deadline. "
            f"{advice[0].upper()}{advice[1:]}."
        )


def _value_array(network: Network, options: Options) -> Floats:
    if options.values is None:
        return np.ones(network.n)
    by_label = dict(options.values)
    array = np.zeros(network.n)
    if len(nodes := network.nodes_of(by_label, "node in the values")) < len(by_label):
        raise InputError("The values name a node twice, as by its label and by its id.")
    array[nodes] = list(by_label.values())
    if not array.any():
        raise InputError("Every value is 0, so there is nothing to gain. Give someone a value.")
    return array
