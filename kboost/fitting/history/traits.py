"""Which node attributes a fit takes as traits, and how it groups their values."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from kboost.fitting.history.launches import History
from kboost.model.arrays import Ints
from kboost.model.attributes import attribute_cells, find_attribute
from kboost.model.errors import InputError
from kboost.model.fitted.parameters import Trait
from kboost.model.ingest.vocabulary import word_set, words_of
from kboost.model.network import Network
from kboost.model.prediction.covariates import cells_of, groups_in, numbers_in
from kboost.model.uncertainty.draws import skewness
from kboost.text.names import listed

MOST_TRAITS = 12  # by default: each adds about a tenth to the time of a fit
BANDS = 8  # of a number with many values, so that its effect need not be a straight line
FEW_VALUES = 12  # a number with no more has a group for each
_NOT_TRAITS = word_set("name label email phone price cost color colour")
_NOT_TRAITS_ALONE = word_set("id x y z")
_BLANKS = word_set("na n/a nan null none unknown . - ?")


def choose_traits(
    network: Network, history: History, names: Iterable[str] | str | None
) -> tuple[tuple[Trait, ...], list[str]]:
    """The traits that were named, or else those that make sense, with notes on the choice."""
    if names is not None:
        traits = tuple(_named_trait(network, name) for name in _listed_names(network, names))
        return traits, [_taken_note(traits)]
    taken: list[Trait] = []
    reasons = {}
    for name in network.attributes:
        trait = _trait_of(network, name)
        if reason := _why_not(network, history, trait):
            reasons[name] = reason
        elif len(taken) == MOST_TRAITS:
            reasons[name] = f"only {MOST_TRAITS} are taken unless they are named"
        else:
            taken.append(trait)
    notes = [_taken_note(tuple(taken))]
    if left := [f"{name!r} ({reason})" for name, reason in reasons.items() if name != "id"]:
        notes.append(f"Not taken as traits: {listed(left, 8)}.")
    return tuple(taken), notes


def _listed_names(network: Network, names: Iterable[str] | str) -> list[str]:
    if isinstance(names, str):
        is_one = find_attribute(network, names) is not None
        names = [names] if is_one else [] if names.strip() == "none" else names.split(",")
    cleaned = [str(name) for name in names if str(name).strip()]
    return list(dict.fromkeys(find_attribute(network, name) or name for name in cleaned))


def _named_trait(network: Network, name: str) -> Trait:
    attribute_cells(network, name)  # refuses an unknown name
    trait = _trait_of(network, name)
    if len(np.unique(groups_in(network, trait))) == 1:
        raise InputError(f"{name!r} is the same for everyone, so it cannot be a trait.")
    return trait


def _taken_note(traits: tuple[Trait, ...]) -> str:
    if not traits:
        return "No attribute of the people is taken as a trait."
    return f"The traits taken are {listed([repr(trait.name) for trait in traits])}."


def _trait_of(network: Network, name: str) -> Trait:
    cells = cells_of(network, name) or []
    spellings = {cell.casefold(): cell for cell in reversed(cells)}
    values = tuple(sorted(spellings.values()))
    numbers = numbers_in(cells)
    filled = sum(1 for cell in cells if cell and cell.casefold() not in _BLANKS)
    numbers = numbers[~np.isnan(numbers)]
    distinct = len(np.unique(numbers))
    if len(numbers) < 0.98 * filled or distinct <= 2 or _names_places(network, name, values):
        return Trait(name, values)
    is_skewed = bool(numbers.min() >= 0 and skewness(numbers) > 1.5)
    if distinct <= FEW_VALUES:
        return Trait(name, values, is_number=True, is_skewed=is_skewed)
    limits = np.unique(np.quantile(numbers, np.arange(1, BANDS) / BANDS))
    return Trait(name, limits=tuple(limits.tolist()), is_number=True, is_skewed=is_skewed)


def _names_places(network: Network, name: str, values: tuple[str, ...]) -> bool:
    """Whether numbers are really names, as of villages: most ties then stay within one value."""
    groups = groups_in(network, Trait(name, values))
    by_chance = np.square(np.bincount(groups) / network.n).sum()
    within = np.mean(groups[network.sources] == groups[network.targets]) if network.m else 0
    return bool(within > max(0.4, 2 * by_chance))


def _why_not(network: Network, history: History, trait: Trait) -> str | None:
    words = words_of(trait.name)
    if _NOT_TRAITS.intersection(words) or "".join(words) in _NOT_TRAITS_ALONE:
        return "a name, a price or a drawing's detail"
    groups = groups_in(network, trait)
    sizes = Counter(groups.tolist())
    if len(sizes) == 1:
        return "the same for everyone"
    if _gives_away_buyers(history, groups, network.n):
        return "it tells who bought, and so is not known before a launch"
    if len(sizes) > network.n / 3:
        return "different for nearly everyone"
    return None


def _gives_away_buyers(history: History, groups: Ints, people: int) -> bool:
    """Whether the groups tell almost without fail who bought, in a recent launch or in any."""
    sizes = np.bincount(groups)
    groups = np.where(sizes[groups] < 5, len(sizes), groups)  # single people tell nothing
    sizes = np.bincount(groups)
    purchases = history.purchases
    recent = range(max(history.launches - 10, 0), history.launches)
    buyer_sets = [purchases.person[purchases.launch == launch] for launch in recent]
    for buyers in (np.unique(purchases.person), *buyer_sets):
        bought = np.bincount(groups[buyers], minlength=len(sizes))
        mistakes = np.minimum(bought, sizes - bought).sum()
        blind_mistakes = min(len(buyers), people - len(buyers))
        if blind_mistakes >= 10 and mistakes < 0.1 * blind_mistakes:
            return True
    return False
