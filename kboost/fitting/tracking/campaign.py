"""The campaign that is tracked, and its process under each draw of a model."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from kboost.engine.diffusion.coins import stream_of
from kboost.fitting.timed import Process
from kboost.fitting.tracking.tries import Tries
from kboost.model.arrays import Flags
from kboost.model.campaign.under_way import Situation
from kboost.model.fitted.parameters import SEEDING, FittedModel
from kboost.model.fitted.running import NEVER
from kboost.model.network import Network
from kboost.model.options import Options
from kboost.model.prediction.networks import drawn_network
from kboost.model.prediction.rates import Rates
from kboost.model.problem import Problem


@dataclass(frozen=True, eq=False)
class Campaign:
    network: Network  # with the model as it was before the launch
    options: Options  # they overrule the model as they did in the plan
    situation: Situation  # with all offers
    baseline: Situation  # the same with only the offers that were in place before any plan
    is_customer: Flags

    @property
    def model(self) -> FittedModel:
        assert self.network.fitted is not None
        return self.network.fitted

    @cached_property
    def tries(self) -> Tries:
        is_given = self.is_customer
        if SEEDING not in self.model.delays:  # the model has no word on seeds who answer late
            is_given = is_given | (self.situation.seeded < NEVER)
        return Tries.of(self.network, self.situation, is_given)

    @cached_property
    def at_launch(self) -> Situation:
        nobody = np.full(self.network.n, NEVER, np.int64)
        return self.situation._replace(bought=nobody, now=0)

    def process(self, rates: Rates, draw: int | None = None) -> Process:
        """With the delays of that draw, or their mean."""
        options = replace(self.options, deadline=None)
        problem = Problem.of(drawn_network(self.network, rates), None, options)
        return Process.of(problem.unboosted, self.model.delays, draw)

    def random(self, *purpose: object) -> np.random.Generator:
        return np.random.default_rng(abs(stream_of(self.options.random_seed, "track", *purpose)))
