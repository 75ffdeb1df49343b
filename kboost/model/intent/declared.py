"""The settings that name people or attributes. Each one listed here follows the people.

That is all it takes for a setting to be read from its flag, to be kept by id through newer files,
to be reported when a revision touches it, and to be saved with what was meant by it.
"""

from dataclasses import dataclass, replace
from typing import Any, TypeVar

from kboost.model.intent.rules import rule_in
from kboost.model.network import Network

Choices = TypeVar("Choices", bound=Any)


@dataclass(frozen=True)
class ListSetting:
    """A field of `Settings` that holds labels."""

    title: str  # as in "3 of the seeds have left"
    role: str  # one member, as in "Unknown seed 'Bo'"
    strict: bool = False  # an unknown name in a file is taken for a slip, and not for a leaver
    actions: tuple[str, ...] = ("seed", "boost")  # the rows that it takes of an action list


LISTS = {
    "seeds": ListSetting("the seeds", "seed", strict=True, actions=("seed",)),
    "eligible": ListSetting("those who may be chosen", "eligible node"),
    "already_boosted": ListSetting(
        "those boosted already", "already boosted node", actions=("boost",)
    ),
    "own_set": ListSetting("your own set", "boosted node", actions=("boost",)),
    "customers": ListSetting("the customers", "customer"),
    "must_seed": ListSetting("those who must be seeded", "seed", strict=True, actions=("seed",)),
    "must_boost": ListSetting(
        "those who must be boosted", "boosted node", strict=True, actions=("boost",)
    ),
}

# The fields that hold a number, an attribute's name, or pairs of a label and a number.
PER_PERSON = {
    "values": "the values",
    "boost_cost": "the boost prices",
    "seed_cost": "the seed prices",
    "redeem_cost": "the costs of redeeming",
    "beta": "the strengths of a boost",
    "organic": "the chances of buying alone",
    "organic_boosted": "the chances of buying alone when boosted",
    "acceptance": "the chances of taking part as a seed",
}

# The fields that hold only an attribute's name.
ATTRIBUTES = {"groups": "the groups"}


def with_rules_applied(choices: Choices, network: Network) -> Choices:
    """`Options` or `Terms` with labels in place of each rule, so that results can count them."""
    lists = {}
    for name in LISTS:
        given: tuple[str, ...] = getattr(choices, name, None) or ()
        if len(given) == 1 and (rule := rule_in(given[0], network)):
            lists[name] = tuple(network.labels_of(rule.nodes(network)))
    return replace(choices, **lists) if lists else choices
