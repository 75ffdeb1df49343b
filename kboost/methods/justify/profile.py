"""How those whom a plan chose differ from everyone."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from kboost.model.arrays import Floats, Ints
from kboost.model.attributes import NO_GROUP, groups_of
from kboost.model.limits import LARGEST_NUMBER
from kboost.model.network import Network
from kboost.model.plan import Plan, ProfileRow

ATTRIBUTES_SHOWN = 4
MOST_GROUPS = 30  # an attribute with more values than this describes individuals, not kinds


class _Trait(NamedTuple):
    name: str
    of_each: Floats  # for each person; NaN where it is not known
    is_share: bool = False


def profile_of(network: Network, values: Floats, plan: Plan) -> list[ProfileRow]:
    """Describe the chosen by their place in the network, and the attributes that set them apart."""
    seeds = network.nodes_of(plan.bought_seeds)
    boosts = network.nodes_of(plan.boosted)
    chosen = np.union1d(seeds, boosts)
    if not len(chosen):
        return []
    traits = [_Trait("Friends whom they can convince", np.diff(network.indptr).astype(float))]
    if plan.reached_before.any():
        traits.append(_Trait("Chance to buy with no campaign", plan.reached_before, is_share=True))
    if np.ptp(values) > 0:
        traits.append(_Trait("Value", values))
    others = [
        trait
        for trait in _attribute_traits(network, chosen)
        if not np.array_equal(trait.of_each, values)
    ]
    others.sort(key=lambda trait: -abs(_contrast(trait.of_each, chosen)))
    return [
        ProfileRow(
            trait=trait.name,
            seeds=_mean(trait.of_each[seeds]),
            boosts=_mean(trait.of_each[boosts]),
            everyone=float(np.nanmean(trait.of_each)),
            is_share=trait.is_share,
        )
        for trait in traits + others[:ATTRIBUTES_SHOWN]
    ]


def _attribute_traits(network: Network, chosen: Ints) -> Iterator[_Trait]:
    """Yield each numeric attribute, and of each other one the value most favoured by the plan."""
    for name, cells in network.attributes.items():
        distinct = set(cells)
        if len(distinct) < 2 or _names_people(name, distinct, network.n):
            continue
        if (numbers := _numbers(distinct)) is not None:
            yield _Trait(name, np.array([numbers[cell] for cell in cells]))
        elif len(distinct) <= MOST_GROUPS:
            groups, member = groups_of(network, name)
            shares = [
                _Trait(f"{name} is {group}", (member == place).astype(float), is_share=True)
                for place, group in enumerate(groups)
                if group != NO_GROUP
            ]
            if shares:
                yield max(shares, key=lambda trait: _contrast(trait.of_each, chosen))


def _names_people(name: str, distinct: set[str], people: int) -> bool:
    """Tell whether an attribute holds ids or phone numbers, whose mean would say nothing."""
    is_unique = len(distinct) == people
    return name == "id" or (is_unique and not any("." in cell for cell in distinct))


def _numbers(cells: set[str]) -> dict[str, float] | None:
    """Read each cell as a number and a blank as NaN. Return None if any is something else."""
    numbers = {}
    for cell in cells:
        try:
            numbers[cell] = float(cell) if cell.strip() else np.nan
        except ValueError:
            return None
    known = [number for number in numbers.values() if not np.isnan(number)]
    return numbers if known and max(map(abs, known)) <= LARGEST_NUMBER else None


def _contrast(of_each: Floats, chosen: Ints) -> float:
    """Return how far the mean of the chosen lies above everyone's, in standard deviations."""
    mean, deviation = _mean(of_each[chosen]), np.nanstd(of_each)
    if mean is None or deviation == 0:
        return 0.0
    return float((mean - np.nanmean(of_each)) / deviation)


def _mean(numbers: Floats) -> float | None:
    known = numbers[~np.isnan(numbers)]
    return float(known.mean()) if len(known) else None
