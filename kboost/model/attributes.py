"""Node attributes as users name them, and the groups that one of them forms."""

import math
from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np

from kboost.model.arrays import Floats, Ints
from kboost.model.errors import InputError
from kboost.model.ingest.money import amounts_if_money, is_blank, parsed_amount
from kboost.model.ingest.vocabulary import folded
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
    """The groups' names, the largest first, and each node's place among them.

    Spellings that differ only in case or in how an accent is encoded are one group, under the
    commonest of them.
    """
    cells = [cell.strip() or NO_GROUP for cell in attribute_cells(network, attribute)]
    usual: dict[str, str] = {}
    spellings = {
        cell: usual.setdefault(folded(cell), cell) for cell, _ in Counter(cells).most_common()
    }
    cells = [spellings[cell] for cell in cells]
    sizes = Counter(cells)
    names = sorted(sizes, key=lambda name: (name == NO_GROUP, -sizes[name], name))
    places = {name: place for place, name in enumerate(names)}
    return names, np.array([places[cell] for cell in cells], np.int32)


def attribute_values(network: Network, attribute: str) -> dict[str, float]:
    """A numeric attribute, or one of money, as what each node is worth. A blank is worth 0."""
    cells, labels = attribute_cells(network, attribute), network.labels
    try:
        numbers = np.array([float(cell or 0) for cell in cells])
    except ValueError:
        numbers = _written_numbers(cells, lambda node: f"The {attribute!r} of {labels[node]!r}")
    if len(bad := np.flatnonzero(~((numbers >= 0) & (numbers < math.inf)))):
        raise InputError(
            f"{attribute!r} is {cells[bad[0]]!r} for {labels[bad[0]]!r}: a value must be a "
            "number, 0 or more."
        )
    return dict(zip(labels, numbers.tolist(), strict=True))


def _written_numbers(cells: Sequence[str], name: Callable[[int], str]) -> Floats:
    """NaN for what is no number, and for 1,250 unless another cell shows what its comma means."""
    if (amounts := amounts_if_money(cells, name)) is not None:
        return np.where(amounts == math.inf, 0, amounts)
    written = {cell: parsed_amount(cell) for cell in set(cells)}
    readings = {cell: each.readings for cell, each in written.items() if each}
    marks = {mark for each in readings.values() if len(each) == 1 for mark in each}
    numbers = {cell: 0.0 for cell in written if is_blank(cell)}
    for cell, each in readings.items():
        if len(marks) == 1 and marks <= each.keys():
            numbers[cell] = each[min(marks)]
        elif "," not in cell or len(set(each.values())) == 1:
            numbers[cell] = each.get(".", max(each.values()))
    return np.array([numbers.get(cell, math.nan) for cell in cells])
