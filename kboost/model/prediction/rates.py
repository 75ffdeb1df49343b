"""The rates that a fitted model gives a network: on average, or in one draw."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kboost.model.arrays import Floats
from kboost.model.fitted.parameters import (
    ACCEPTANCE,
    ALONE,
    BETA,
    FRIENDS,
    HABIT,
    ORGANIC,
    ORGANIC_BETA,
    RECEIVER,
    SENDER,
    TIE,
    FittedModel,
)
from kboost.model.intent.people import id_of
from kboost.model.network import Network
from kboost.model.prediction.covariates import Features
from kboost.model.prediction.factors import AppliedFactor, Multipliers
from kboost.model.probabilities import DEFAULT_BETA

MEAN_WORK, FEWEST_DRAWS = 10_000_000, 20  # edges × draws: a large network averages fewer draws
FIELD_ROUNDS = 12  # of the mean-field estimate of who buys
ASSUMED_BETA_DOUBT = 0.5  # the standard deviation of log(β − 1) where the history has no coupons


class Rates(NamedTuple):
    """A rate for each tie, and the rest for each person. None is what the model does not know."""

    friends: Multipliers
    beta: Floats
    organic: Multipliers | None
    organic_beta: Floats
    acceptance: Floats | None


class Predictor:
    """A model's rates on one network, which may have other people than it was fitted on."""

    def __init__(self, model: FittedModel, network: Network) -> None:
        known = {person: place for place, person in enumerate(model.people)}
        ids = (id_of(network, node) for node in range(network.n))
        self.places = np.array([known.get(person, -1) for person in ids], np.int64)
        self.model = model
        self.network = network
        features = Features(network, model.traits)
        self.factors = {
            name: AppliedFactor(model, name, features, self.places) for name in model.factors
        }

    def some_draws(self) -> range:
        wanted = max(MEAN_WORK // max(self.network.m, 1), FEWEST_DRAWS)
        return range(0, self.model.draws, max(self.model.draws // wanted, 1))

    def mean(self, draws: Sequence[int] | None = None) -> Rates:
        """The mean rates over these draws, in a launch of typical appeal."""
        draws = draws or self.some_draws()
        own = {name: factor.own for name, factor in self.factors.items()}
        sums: dict[str, Floats] = {}
        for draw in draws:
            values = {name: factor.by_traits(draw) for name, factor in self.factors.items()}
            levels = {cause: appeal.typical[draw] for cause, appeal in self.model.appeals.items()}
            for name, array in self._products(values, levels).items():
                sums[name] = sums.get(name, 0) + array
        return self._rates({name: total / len(draws) for name, total in sums.items()}, own)

    def typical(self) -> Rates:
        """The rates to plan on: the mean ones, less what doubt about people takes off them.

        A person's own effect is the same on all their ties, so someone whom one friend has failed
        to win is probably hard to win. Independent ties know nothing of that, and would overstate
        the spread, and a coupon's gain even more. So each person's rates are lowered until, among
        the buyers of a launch without offers, their chance is right with and without a coupon.
        """
        rates, network = self.mean(), self.network
        owns = [self.factors[name].own for name in (RECEIVER, HABIT) if name in self.factors]
        if rates.organic is None or not owns:
            return rates
        variation = np.maximum(np.prod([own.dispersion for own in owns], axis=0) - 1, 1e-9)
        p, alone = chance(rates.friends), chance(rates.organic)
        bought = alone
        for _ in range(FIELD_ROUNDS):
            exposure = np.bincount(network.targets, p * bought[network.sources], network.n)
            bought = 1 - (1 - alone) * np.exp(-np.log1p(variation * exposure) / variation)

        def kept(exposure: Floats) -> Floats:
            crowding = np.maximum(variation * exposure, 1e-12)
            return np.log1p(crowding) / crowding

        friends = rates.friends.mean * kept(exposure)[network.targets]
        return rates._replace(
            friends=rates.friends._replace(mean=friends),
            beta=rates.beta * kept(rates.beta * exposure) / kept(exposure),
        )

    def one_of(self, number: int, how_many: int, stream: int) -> Rates:
        """The rates of one of some draws that are evenly spread from weak launches to strong."""
        appeal = self.model.appeals[FRIENDS]
        weakest_first = np.argsort(appeal.next_launch / appeal.typical)
        draw = int(weakest_first[int((number + 0.5) / how_many * self.model.draws)])
        return self.drawn(draw, np.random.default_rng([abs(stream), number]))

    def drawn(self, draw: int, random: np.random.Generator) -> Rates:
        """The rates of one draw, in a launch that is yet to come."""
        values = {name: factor.by_traits(draw, random) for name, factor in self.factors.items()}
        levels = {cause: appeal.next_launch[draw] for cause, appeal in self.model.appeals.items()}
        if BETA not in values:
            beta = 1 + (DEFAULT_BETA - 1) * random.lognormal(0, ASSUMED_BETA_DOUBT)
            values[BETA] = np.full(self.network.n, beta)
        # A tie is tried once in a campaign, so its own effect can stay in doubt.
        own = {
            name: factor.own if name == TIE else Multipliers(factor.drawn_own(random), np.ones(1))
            for name, factor in self.factors.items()
        }
        return self._rates(self._products(values, levels), own)

    def _products(self, values: dict[str, Floats], levels: dict[str, float]) -> dict[str, Floats]:
        """Multiply the factors of each cause. Only these products mean anything by themselves."""
        products = {x: values[x] for x in (BETA, ORGANIC_BETA, ACCEPTANCE) if x in values}
        products[FRIENDS] = levels[FRIENDS] * self._along_ties(values)
        if ORGANIC in levels:
            products[ORGANIC] = levels[ORGANIC] * self._by_person(values, ALONE, HABIT)
        return products

    def _rates(self, products: dict[str, Floats], own: dict[str, Multipliers]) -> Rates:
        means = {name: effect.mean for name, effect in own.items()}
        dispersions = {name: effect.dispersion for name, effect in own.items()}
        organic = None
        if ORGANIC in products:
            organic = Multipliers(
                products[ORGANIC] * self._by_person(means, ALONE, HABIT),
                self._by_person(dispersions, ALONE, HABIT),
            )
        return Rates(
            Multipliers(products[FRIENDS] * self._along_ties(means), self._along_ties(dispersions)),
            products.get(BETA, np.full(self.network.n, DEFAULT_BETA)),
            organic,
            products.get(ORGANIC_BETA, np.ones(self.network.n)),
            products.get(ACCEPTANCE),
        )

    def _along_ties(self, values: dict[str, Floats]) -> Floats:
        senders = self._by_person(values, SENDER)[self.network.sources]
        receivers = self._by_person(values, RECEIVER, HABIT)[self.network.targets]
        return senders * receivers * values.get(TIE, 1.0)

    def _by_person(self, values: dict[str, Floats], *names: str) -> Floats:
        product = np.ones(self.network.n)
        for name in names:
            product *= values.get(name, 1.0)
        return product


def chance(rate: Multipliers, factor: Floats | float = 1.0) -> Floats:
    """The mean of 1 − exp(−factor · λ), where λ has a gamma distribution with these moments."""
    variation = np.maximum(rate.dispersion - 1, 1e-9)
    return -np.expm1(-np.log1p(factor * rate.mean * variation) / variation)
