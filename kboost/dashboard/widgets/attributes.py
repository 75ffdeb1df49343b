"""Choosing nodes by a column of the node table."""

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
