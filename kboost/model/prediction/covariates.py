"""The numbers and groups that a model reads off a network."""

import numpy as np

from kboost.model.arrays import Floats, Ints
from kboost.model.attributes import find_attribute
from kboost.model.fitted.parameters import TIE, Covariate, Trait
from kboost.model.ingest.vocabulary import number
from kboost.model.network import Network

# The kinds of covariate. Degrees and strengths enter by their logarithms.
IN_DEGREE, OUT_DEGREE, IN_STRENGTH, VALUE = "in-degree", "out-degree", "in-strength", "value"
STRENGTH, MUTUAL, SAME_GROUP = "strength", "mutual", "same group"
UNSEEN = -1  # a group that the model has not met


class Features:
    """A network's groups and covariates. Each is read once, for all the factors that use it."""

    def __init__(self, network: Network, traits: tuple[Trait, ...]) -> None:
        self.network = network
        self.traits = {trait.name: trait for trait in traits}
        self.groups = {trait.name: groups_in(network, trait) for trait in traits}
        self._values: dict[tuple[str, str], Floats] = {}

    def values(self, kind: str, trait: str = "") -> Floats:
        if (kind, trait) not in self._values:
            self._values[kind, trait] = raw_values(self.network, kind, self.traits.get(trait))
        return self._values[kind, trait]

    def matrix(self, factor: str, covariates: tuple[Covariate, ...]) -> Floats:
        """A column of ones, and one for each covariate. What is missing counts as average."""
        size = self.network.m if factor == TIE else self.network.n
        matrix = np.ones((size, 1 + len(covariates)))
        for column, covariate in enumerate(covariates, 1):
            values = self.values(covariate.kind, covariate.trait)
            matrix[:, column] = np.nan_to_num((values - covariate.centre) / covariate.spread)
        return matrix


def tie_strengths(network: Network) -> Floats | None:
    """The ties' weights, or else the probabilities that came with the file."""
    if network.weights is not None:
        return network.weights
    is_learned = any("are learned from" in note for note in network.notes)  # from a log: no trait
    return network.p if network.probability == "file" and not is_learned else None


def cells_of(network: Network, attribute: str) -> list[str] | None:
    """An attribute's cells, spelled alike. None if the network lacks it."""
    if (name := find_attribute(network, attribute)) is None:
        return None
    spellings = {cell: _spelling(cell) for cell in set(network.attributes[name])}
    return [spellings[cell] for cell in network.attributes[name]]


def _spelling(cell: str) -> str:
    return cell.strip().removesuffix(".0")  # pandas writes whole numbers so beside an empty cell


def numbers_in(cells: list[str]) -> Floats:
    """Each cell's number, or NaN."""
    by_cell = {cell: number(cell) for cell in set(cells)}
    numbers = np.array([by_cell[cell] for cell in cells])
    return np.where(np.isfinite(numbers), numbers, np.nan)


def groups_in(network: Network, trait: Trait) -> Ints:
    """Each person's group. Unseen values are numbered downwards from `UNSEEN`."""
    cells = cells_of(network, trait.name)
    if cells is None:
        return np.full(network.n, UNSEEN, np.int32)
    if not trait.values:
        numbers = numbers_in(cells)
        bands = np.searchsorted(trait.limits, numbers)
        return np.where(np.isnan(numbers), trait.group_count - 1, bands).astype(np.int32)
    places = {value.casefold(): place for place, value in enumerate(trait.values)}
    folded = [cell.casefold() for cell in cells]
    for order, value in enumerate(sorted(set(folded) - places.keys())):
        places[value] = UNSEEN - order
    return np.array([places[cell] for cell in folded], np.int32)


def raw_values(network: Network, kind: str, trait: Trait | None = None) -> Floats:
    """A covariate for each person or each tie, with NaN where it is missing."""
    if trait is not None:
        return _trait_numbers(network, trait) if kind == VALUE else _same_group(network, trait)
    if kind == MUTUAL:
        forward = network.sources.astype(np.int64) * network.n + network.targets  # it is sorted
        backward = network.targets.astype(np.int64) * network.n + network.sources
        backward = np.append(np.sort(backward), -1)
        return (backward[np.searchsorted(backward[:-1], forward)] == forward).astype(float)
    if kind in (STRENGTH, IN_STRENGTH):
        return _log_strengths(network, kind)
    ends = network.targets if kind == IN_DEGREE else network.sources
    return np.log(np.maximum(np.bincount(ends, minlength=network.n), 1))


def _log_strengths(network: Network, kind: str) -> Floats:
    """Each tie's strength, or the mean strength of the ties into each person."""
    strengths = tie_strengths(network)
    if strengths is None or not strengths.any():
        return np.full(network.m if kind == STRENGTH else network.n, np.nan)
    strengths = np.maximum(strengths, strengths[strengths > 0].min() / 2)
    if kind == STRENGTH:
        return np.log(strengths)
    totals = np.bincount(network.targets, strengths, network.n)
    with np.errstate(invalid="ignore"):
        return np.log(totals / np.bincount(network.targets, minlength=network.n))


def _trait_numbers(network: Network, trait: Trait) -> Floats:
    cells = cells_of(network, trait.name)
    if cells is None:
        return np.full(network.n, np.nan)
    numbers = numbers_in(cells)
    if trait.is_skewed:
        numbers = np.log1p(np.maximum(numbers, 0))
    if np.isnan(numbers).all():
        return numbers
    return np.clip(numbers, *np.nanquantile(numbers, (0.005, 0.995)))  # a typo must not rule


def _same_group(network: Network, trait: Trait) -> Floats:
    if find_attribute(network, trait.name) is None:
        return np.full(network.m, np.nan)
    groups = groups_in(network, trait)
    return (groups[network.sources] == groups[network.targets]).astype(float)
