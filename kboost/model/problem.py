"""A network together with the campaign's seeds and constraints."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from kboost.model.arrays import Flags, Floats, Ints
from kboost.model.campaign.edges import network_for
from kboost.model.campaign.under_way import Situation, nodes_with_ids, running_on, what_is_left
from kboost.model.errors import InputError
from kboost.model.fitted.deadline import periods_left
from kboost.model.fitted.running import NEVER
from kboost.model.network import Behaviour, Network
from kboost.model.options import Options

Labels: TypeAlias = Iterable[object]
Values: TypeAlias = Mapping[Any, float]
Numbers: TypeAlias = Any
"""A number, the name of a node attribute, or a table of people and numbers in any form."""


@dataclass(frozen=True, eq=False)
class Problem:
    """What every method is given. Build it with `Problem.of`, which checks it.

    Boosts that are already in place are folded into `network.p` and `organic`, so that no method
    needs to know of them. Customers are folded in too: no edge into them is ever live, and they
    have no value. So is a campaign under way, whose buyers are customers who start for sure.
    Under any model, p and p′ are an edge's chances of being live.
    """

    network: Network
    seeds: Ints  # everyone who is seeded, whether or not they will accept
    eligible: Flags  # who may be picked, seeds not yet ruled out: see `candidates`
    values: Floats  # what reaching each node is worth
    unboosted: Network  # without the boosts in place
    variant: str = "receptive"
    deadline: int | None = None  # in rounds
    periods: int | None = None  # left before a deadline in days. The one in rounds is then idle.
    diffusion: str = "cascade"
    notes: list[str] = field(default_factory=list)  # on how the network was fitted to the model
    customers: Ints = field(default_factory=lambda: np.empty(0, np.int32))
    already_boosted: Ints = field(default_factory=lambda: np.empty(0, np.int32))

    @classmethod
    def of(
        cls, network: Network, seeds: Labels | None, options: Options | None = None, **keywords: Any
    ) -> Problem:
        """`seeds` is None where they are still to be chosen. Keywords can stand for `options`."""
        options = options or Options.of(**keywords)
        customers = network.nodes_of(options.customers, "customer")
        in_place = network.nodes_of(options.already_boosted, "already boosted node")
        if running := running_on(network):
            situation = Situation.of(network, running)
            won = nodes_with_ids(network, running.buyers + running.earlier_buyers)
            customers = np.union1d(customers, won)
            in_place = np.union1d(in_place, np.flatnonzero(situation.boosted < NEVER))
        network, notes = network_for(network, options, customers)
        if running:
            network = what_is_left(network, situation)
        rounds, periods = options.deadline, None
        if isinstance(rounds, str):
            periods, more = periods_left(rounds, network.fitted, options.diffusion)
            rounds, notes = network.n, notes + more
        eligible = options.eligible
        seed_nodes = network.nodes_of(() if seeds is None else seeds, "seed")
        allowed = np.full(network.n, eligible is None)
        if eligible is not None:
            allowed[network.nodes_of(eligible, "eligible node")] = True
        problem = cls(
            network=network,
            seeds=np.sort(seed_nodes),
            eligible=allowed,
            values=_value_array(network, options, customers),
            unboosted=network,
            variant=options.variant,
            deadline=rounds,
            periods=periods,
            diffusion=options.diffusion,
            notes=notes,
            customers=customers,
            already_boosted=in_place,
        )
        if seeds is not None and not problem.can_start:
            raise InputError(
                "No seeds were given. A campaign needs at least one, unless people buy alone."
            )
        if options.variant == "influential":
            require_plain(
                problem, "Boosts that make people more convincing", "the receptive variant"
            )
        return problem.after_boosting(in_place)

    @property
    def is_plain(self) -> bool:
        """Whether it spreads as in the paper: by the independent cascade, run to its end."""
        return self.deadline is None and self.diffusion == "cascade"

    @property
    def is_seed(self) -> Flags:
        return self.mask(self.seeds)

    @cached_property
    def was_seeded(self) -> Flags:
        """In a campaign under way, these were seeded or have bought, and so cannot be seeded."""
        if (running := running_on(self.network)) is None:
            return np.zeros(self.network.n, np.bool_)
        situation = Situation.of(self.network, running)
        return np.minimum(situation.seeded, situation.bought) < NEVER

    @property
    def is_customer(self) -> Flags:
        return self.mask(self.customers)

    @cached_property
    def organic(self) -> Floats:
        """Each person's chance of buying alone, with the boosts that are in place."""
        return self._or(0, _behaviour_of(self.network).organic)

    @cached_property
    def organic_unboosted(self) -> Floats:
        """The same without those boosts."""
        return self._or(0, _behaviour_of(self.unboosted).organic)

    @cached_property
    def organic_boosted(self) -> Floats:
        """The same if the person is boosted."""
        return self._or(0, _behaviour_of(self.network).organic_boosted)

    @cached_property
    def acceptance(self) -> Floats:
        """Each person's chance of taking part, if seeded."""
        return self._or(1, _behaviour_of(self.network).acceptance)

    @property
    def buys_alone(self) -> bool:
        """Whether anyone may buy with no friend's doing, at least when boosted."""
        return _behaviour_of(self.network).organic is not None

    @property
    def can_start(self) -> bool:
        """Whether a campaign can begin without a further seed."""
        return len(self.seeds) > 0 or self.buys_alone

    @cached_property
    def starts_by_chance(self) -> bool:
        """Whether round 0 can differ from the seeds, as it cannot in the paper."""
        return self.buys_alone or bool((self.acceptance[self.seeds] < 1).any())

    @property
    def starts_for_sure(self) -> Flags:
        return self.chances_of_starting() == 1

    def chances_of_starting(self, boosted: Ints | None = None) -> Floats:
        """Each person's chance of being active at round 0, once `boosted` are boosted."""
        chances = self.organic.copy()
        if boosted is not None:
            chances[boosted] = self.organic_boosted[boosted]
        accepts = self.acceptance[self.seeds]
        chances[self.seeds] = accepts + (1 - accepts) * chances[self.seeds]
        return chances

    @property
    def boost_owner(self) -> Ints:
        """For each edge, the node whose boost raises it from p to p′."""
        return self.network.targets if self.variant == "receptive" else self.network.sources

    @property
    def candidates(self) -> Flags:
        """The eligible nodes whose boost would raise a chance of someone who may not start."""
        network = self.network
        is_open = ~self.starts_for_sure
        raised = (network.p_boosted > network.p) & is_open[network.targets]
        buys_more = (self.organic_boosted > self.organic) & is_open
        return self.eligible & (self.mask(self.boost_owner[raised]) | buys_more)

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
        behaviour = self.network.behaviour
        if behaviour is not None and self.buys_alone:
            organic = np.where(self.mask(boosted), self.organic_boosted, self.organic)
            behaviour = replace(behaviour, organic=organic)
        p = self.probabilities_with(boosted)
        network = self.network._with(p=p, beta=None, behaviour=behaviour)
        return replace(self, network=network)

    def as_it_stands(self) -> Problem:
        """With nobody left to boost, and so the same in both variants."""
        return replace(self, eligible=np.zeros_like(self.eligible), variant="receptive")

    def with_seeds(self, seeds: Ints) -> Problem:
        return replace(self, seeds=np.sort(seeds).astype(np.int32))

    def _or(self, default: float, array: Floats | None) -> Floats:
        return np.full(self.network.n, float(default)) if array is None else array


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


def require_sure_starts(problem: Problem, claim: str) -> None:
    """Refuse a campaign in which round 0 is left to chance. `claim` says what cannot serve it."""
    if problem.starts_by_chance:
        raise InputError(
            f"{claim} only for the paper's campaign, in which every seed takes part and nobody "
            "buys alone. Set the acceptance to 1, and the organic chances to 0."
        )


def _behaviour_of(network: Network) -> Behaviour:
    return network.behaviour or Behaviour()


def _value_array(network: Network, options: Options, customers: Ints) -> Floats:
    array = np.ones(network.n) if options.values is None else _given_values(network, options)
    array[customers] = 0
    if not array.any():
        who = "Everyone" if options.values is None else "Everyone who has a value"
        raise InputError(f"{who} is a customer already, so there is nobody left to win.")
    return array


def _given_values(network: Network, options: Options) -> Floats:
    by_label = dict(options.values or ())
    array = np.zeros(network.n)
    if len(nodes := network.nodes_of(by_label, "node in the values")) < len(by_label):
        raise InputError("The values name a node twice, as by its label and by its id.")
    array[nodes] = list(by_label.values())
    if not array.any():
        raise InputError("Every value is 0, so there is nothing to gain. Give someone a value.")
    return array
