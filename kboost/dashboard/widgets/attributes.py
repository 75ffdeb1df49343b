"""Choosing and valuing nodes by a column of the node table."""

import math
from collections import Counter
from collections.abc import Collection

from kboost.model.errors import InputError
from kboost.model.network import Network

MAX_GROUPS = 300


def groups_of(network: Network, attribute: str) -> dict[str, int]:
    """The attribute's commonest entries, with the number of nodes that have each."""
    return dict(Counter(network.attributes[attribute]).most_common(MAX_GROUPS))


def labels_in(network: Network, attribute: str, groups: Collection[str]) -> tuple[str, ...]:
    wanted = set(groups)
    pairs = zip(network.labels, network.attributes[attribute], strict=True)
    labels = tuple(label for label, entry in pairs if entry in wanted)
    if not labels:
        raise InputError(f"Choose at least one entry of {attribute!r} that some node has.")
    return labels


def values_in(network: Network, attribute: str) -> dict[str, float]:
    """A numeric attribute as what each node is worth. A blank is worth 0."""
    values = {}
    for label, entry in zip(network.labels, network.attributes[attribute], strict=True):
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
