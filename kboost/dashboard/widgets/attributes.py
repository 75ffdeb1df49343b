"""Choosing nodes by a column of the node table."""

from collections import Counter

from kboost.model.network import Network

MAX_GROUPS = 300


def groups_of(network: Network, attribute: str) -> dict[str, int]:
    """The attribute's commonest entries, with the number of nodes that have each."""
    return dict(Counter(network.attributes[attribute]).most_common(MAX_GROUPS))
