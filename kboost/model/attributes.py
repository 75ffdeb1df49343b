"""Node attributes as users name them, and the groups that one of them forms."""

import math
from collections import Counter

import numpy as np

from kboost.model.arrays import Ints
from kboost.model.errors import InputError
from kboost.model.network import Network
from kboost.text.names import listed

NO_GROUP = "(none)"  # those whose cell is empty
NAMES_SHOWN = 12


def find_attribute(network: Network, name: str) -> str | None:
    """The attribute of that name, or else the only one that differs in case or outer spaces."""
    if name in network.attributes:
        return name
    alike = [a for a in network.attributes if a.strip().casefold() == name.strip().casefold()]
    return alike[0] if len(alike) == 1 else None


def attributes_sentence(network: Network) -> str:
    if not network.attributes:
        return f"{network.name} has no attributes: they come from a node table."
    return f"Its attributes are {listed([repr(a) for a in network.attributes], NAMES_SHOWN)}."


def attribute_cells(network: Network, name: object) -> tuple[str, ...]:
    if (found := find_attribute(network, str(name))) is None:
        raise InputError(
            f"The network has no node attribute {name!r}. {attributes_sentence(network)}"
        )
    return network.attributes[found]


def groups_of(network: Network, attribute: str) -> tuple[list[str], Ints]:
    """The groups' names, the largest first, and each node's place among them."""
    cells = [cell.strip() or NO_GROUP for cell in attribute_cells(network, attribute)]
    sizes = Counter(cells)
    names = sorted(sizes, key=lambda name: (name == NO_GROUP, -sizes[name], name))
    places = {name: place for place, name in enumerate(names)}
    return names, np.array([places[cell] for cell in cells], np.int32)


def attribute_values(network: Network, attribute: str) -> dict[str, float]:
    """A numeric attribute as what each node is worth. A blank is worth 0."""
    values = {}
    for label, entry in zip(network.labels, attribute_cells(network, attribute), strict=True):
        try:
            value = float(entry.replace(",", ".") if _has_decimal_comma(entry) else entry or 0)
        except ValueError:
            value = math.nan
        if not 0 <= value < math.inf:
            raise InputError(
                f"{attribute!r} is {entry!r} for {label!r}: a value must be a number, 0 or more."
            )
        values[label] = value
    return values


def _has_decimal_comma(entry: str) -> bool:
    """1,250 could be either 1250 or 1.25, and so is refused."""
    return entry.count(",") == 1 and len(entry.strip().partition(",")[2]) != 3
