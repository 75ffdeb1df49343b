"""A list of people as a plan to compare with."""

from collections.abc import Sequence
from typing import Any

from kboost.io.nodes.action_rows import Actions
from kboost.io.nodes.lists import notes_on, read_list
from kboost.io.source import errors_of
from kboost.model.errors import InputError
from kboost.model.network import Network
from kboost.model.plan import PinnedPlan


def read_plan(
    source: Any, network: Network, name: str, free_seeds: Sequence[str] = ()
) -> PinnedPlan:
    """From an action list, or from a plain list of people to boost.

    `source` is as for `read_people`. The plan starts from `free_seeds`, and buys its other seeds.
    Strangers stay in it, and are left out with a count wherever it is compared.

    >>> import kboost
    >>> actions = b"name,action\\nv0,seed\\nv1,boost"
    >>> read_plan(actions, kboost.read_network("figure-1"), "Old", ["s"])
    PinnedPlan(name='Old', free_seeds=('s',), bought_seeds=('v0',), boosted=('v1',))
    """
    found = read_list(source, network, "boosted node", ["action", "role"])
    with errors_of(source):
        if not isinstance(found, Actions):
            if not found:
                raise InputError("The list names no one.")
            found = Actions([], found)
        notes_on(found.seeds + found.boosts, network, "the plan")
    free = dict.fromkeys(free_seeds)
    bought = (seed for seed in dict.fromkeys(found.seeds) if seed not in free)
    return PinnedPlan(name, tuple(free), tuple(bought), tuple(dict.fromkeys(found.boosts)))
