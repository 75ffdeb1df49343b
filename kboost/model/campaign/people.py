"""Who buys alone and who takes part as a seed: the network's own behaviour under the options."""

import numpy as np

from kboost.model import probabilities
from kboost.model.arrays import Floats, Ints
from kboost.model.campaign.per_person import QUANTITIES, numbers_of
from kboost.model.campaign.under_way import running_on
from kboost.model.errors import InputError
from kboost.model.network import Behaviour, Network
from kboost.model.options import SharedOptions
from kboost.text.amounts import count

CHANCES = ("organic", "organic_boosted", "acceptance")


def behaviour_for(
    network: Network, options: SharedOptions, customers: Ints
) -> tuple[Behaviour | None, list[str]]:
    """The behaviour of a campaign's people, and notes on what the options left open.

    `organic` and `organic_boosted` are both None or both given. An array is None where it would
    change nothing.
    """
    if network.behaviour is None and all(getattr(options, name) is None for name in CHANCES):
        return None, []
    own = network.behaviour or Behaviour()
    given, notes = {}, []
    for name in CHANCES:
        given[name], strangers = numbers_of(network, name, getattr(options, name))
        notes += strangers

    organic = _filled(given["organic"], 0.0 if own.organic is None else own.organic)
    organic_boosted = _filled(given["organic_boosted"], _boosted_like(own, organic))
    acceptance = _filled(given["acceptance"], 1.0 if own.acceptance is None else own.acceptance)
    organic[customers] = 0
    organic_boosted[customers] = 0

    notes += _check_boosts_help(network, given["organic"], organic, organic_boosted)
    organic_boosted = np.maximum(organic, organic_boosted)
    for name, default in (("organic", "0"), ("acceptance", "1")):
        if getattr(options, name) is not None:
            default = default if getattr(own, name) is None else "the fitted one"
            notes += missing_notes(name, given[name], default)

    buys_alone = organic_boosted.any()
    behaviour = Behaviour(
        organic=organic if buys_alone else None,
        organic_boosted=organic_boosted if buys_alone else None,
        acceptance=acceptance if (acceptance < 1).any() else None,
        beta=own.beta,
    )
    return behaviour if behaviour.arrays() else None, notes


def needs_seeds(network: Network, options: SharedOptions) -> bool:
    """Whether nobody is said to buy alone. It reads no table, so pages can ask at every run."""
    if running_on(network):
        return False
    own = network.behaviour or Behaviour()
    for name in ("organic", "organic_boosted"):
        if getattr(options, name) not in (None, 0, ()):
            return False
    if options.organic == 0:
        return True
    return not any(
        array is not None and array.any() for array in (own.organic, own.organic_boosted)
    )


def has_sure_starts(network: Network, options: SharedOptions) -> bool:
    """Whether nobody is said to buy alone or to decline. It too reads no table."""
    own = network.behaviour or Behaviour()
    all_accept = options.acceptance == 1 or (options.acceptance is None and own.acceptance is None)
    return all_accept and needs_seeds(network, options)


def missing_notes(option: str, given: Floats, default: str) -> list[str]:
    """Say how many people an attribute or a table leaves out, and what holds for them."""
    missing = int(np.isnan(given).sum())
    if not missing:
        return []
    who = count(missing, "person", "people")
    return [f"No {QUANTITIES[option].name} is given for {who}, so theirs is {default}."]


def _filled(given: Floats, default: Floats | float) -> Floats:
    return np.where(np.isnan(given), default, given)


def _boosted_like(own: Behaviour, organic: Floats) -> Floats:
    """Boosted chances for `organic`, such that a boost multiplies each rate as it did before."""
    if own.organic_boosted is None:
        return organic
    before = np.zeros(len(organic)) if own.organic is None else own.organic
    with np.errstate(divide="ignore", invalid="ignore"):
        factors = np.log1p(-own.organic_boosted) / np.log1p(-before)
    factors = np.where(np.isfinite(factors), factors, 1.0)
    rescaled = probabilities.boosted_each(organic, factors)
    return np.where(organic == before, np.maximum(own.organic_boosted, organic), rescaled)


def _check_boosts_help(
    network: Network, given: Floats, organic: Floats, organic_boosted: Floats
) -> list[str]:
    """Refuse a boosted chance below a given one. Below a fitted one, it only gets a note."""
    is_lower = organic_boosted < organic
    if len(refused := np.flatnonzero(is_lower & ~np.isnan(given))):
        node = refused[0]
        raise InputError(
            f"The boosted organic chance of {network.labels[node]!r}, {organic_boosted[node]:g}, "
            f"is below the organic chance, {organic[node]:g}. A boost cannot lower a chance."
        )
    if not is_lower.any():
        return []
    who = count(int(is_lower.sum()), "person", "people")
    return [
        f"For {who}, the fitted organic chance is above the boosted one that was given. "
        "A boost leaves it as it is."
    ]
