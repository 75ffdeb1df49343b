"""People whom a list names, but the network does not have."""

from collections.abc import Sequence

import numpy as np

from kboost.model.arrays import Floats, Ints
from kboost.model.errors import InputError
from kboost.model.network import Network
from kboost.text.amounts import count
from kboost.text.names import listed, shortened

NAMES_SHOWN = 3


def stranger_notes(strangers: Sequence[str], total: int, title: str, network: Network) -> list[str]:
    """A note that counts the strangers among a list's `total` people, if there are any.

    A list of mostly strangers is refused. `title` names it, as in "the boost prices".
    """
    if not strangers:
        return []
    names = listed(
        [repr(shortened(name)) for name in strangers[:NAMES_SHOWN]], total=len(strangers)
    )
    if 2 * len(strangers) > total:
        if total == 1:
            raise InputError(network._describe_unknown(list(strangers), f"node in {title}"))
        examples = ", ".join(repr(label) for label in network.labels[:NAMES_SHOWN])
        raise InputError(
            f"{len(strangers):,} of the {total:,} people in {title} are not in {network.name}: "
            f"{names}. Is it the wrong file? The network's names look like {examples}."
        )
    who = count(len(strangers), "person", "people")
    verb = "is" if len(strangers) == 1 else "are"
    return [f"{who} in {title} {verb} not in this network, and {verb} left out: {names}."]


def table_nodes(
    network: Network, pairs: Sequence[tuple[str, float]], title: str
) -> tuple[Ints, Floats, list[str]]:
    """The nodes and the numbers of a table of labels or ids, and a note on any strangers."""
    numbers: dict[int, float] = {}
    strangers = []
    for text, number in pairs:
        node = network._find(text)
        if node is None:
            strangers.append(text)
        elif node in numbers:
            raise InputError(f"{text!r} is in {title} twice, by name and by id.")
        else:
            numbers[node] = number
    notes = stranger_notes(strangers, len(pairs), title, network)
    return np.array(list(numbers), np.int32), np.array(list(numbers.values()), float), notes
