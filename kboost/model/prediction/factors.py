"""A model's factors, worked out for the people and ties of one network."""

from typing import NamedTuple

import numpy as np

from kboost.model.arrays import Floats, Ints
from kboost.model.fitted.parameters import TIE, FittedModel, OwnEffects
from kboost.model.network import Network
from kboost.model.prediction.covariates import Features


class Multipliers(NamedTuple):
    """Multipliers that are known only so far: their means, and 1 + variance / mean²."""

    mean: Floats
    dispersion: Floats


class AppliedFactor:
    """One factor, for each person of a network, or for each tie."""

    def __init__(self, model: FittedModel, name: str, features: Features, places: Ints) -> None:
        """`places` has each person's place among the model's people, or −1."""
        factor, network = model.factors[name], features.network
        self.factor = factor
        self.design = features.matrix(name, factor.covariates)
        self.groups = [features.groups[each.trait] for each in factor.groups]
        keys = _tie_keys(network, places, len(model.people)) if name == TIE else places
        self.own = _own_effects(factor.own, keys)

    def by_traits(self, draw: int, random: np.random.Generator | None = None) -> Floats:
        """The part that follows from traits. An unseen group is drawn, or else is average."""
        # einsum, unlike a matrix product, rounds the same way on any number of threads.
        values = np.exp(np.einsum("uk,k->u", self.design, self.factor.coefficients[draw]))
        for fitted, groups in zip(self.factor.groups, self.groups, strict=True):
            unseen = np.ones(-min(groups.min(), 0))
            if random is not None:
                variance = fitted.variance[draw]
                unseen = random.gamma(1 / variance, variance, len(unseen))
            values *= np.append(fitted.effects[draw], unseen)[groups]
        return values

    def drawn_own(self, random: np.random.Generator) -> Floats:
        """A draw of each one's own effect."""
        if self.factor.own is None:
            return self.own.mean
        shape = 1 / np.maximum(self.own.dispersion - 1, 1e-9)
        return self.own.mean * random.gamma(shape) / shape


def _tie_keys(network: Network, places: Ints, people: int) -> Ints:
    senders, receivers = places[network.sources], places[network.targets]
    return np.where((senders >= 0) & (receivers >= 0), senders * people + receivers, -1)


def _own_effects(own: OwnEffects | None, keys: Ints) -> Multipliers:
    mean, variance = np.ones(len(keys)), np.zeros(len(keys))
    if own is not None:
        variance[:] = own.variance_of_others
    if own is not None and len(own.keys):
        at = np.searchsorted(own.keys, keys).clip(max=len(own.keys) - 1)
        known = own.keys[at] == keys
        mean[known] = own.mean[at[known]]
        variance[known] = own.variance[at[known]]
    return Multipliers(mean, 1 + variance / mean**2)
