"""Who in a network is who in a newer version of it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kboost.model.arrays import Flags, Ints
from kboost.model.intent.people import id_of, node_with_id
from kboost.model.network import Network

GONE = -1
# Of the smaller network's edges. Unrelated networks that both count 1, 2, 3 share far fewer.
LEAST_SHARED_TIES = 0.5


@dataclass(frozen=True, eq=False)
class Matching:
    old: Network
    new: Network
    nodes: Ints  # for each old node, the new one or `GONE`
    by_name: bool = False  # the ids were given out anew

    @classmethod
    def between(cls, old: Network, new: Network) -> Matching:
        """People are matched by id, unless the ties show that only their names have stayed.

        That is so where a program numbers its nodes at each export, as is usual in GML and Pajek.
        """
        found = [node_with_id(new, id_of(old, node)) for node in range(old.n)]
        by_id = cls(old, new, _node_array(found))
        by_name = cls(old, new, _node_array(list(map(new.index.get, old.labels))), by_name=True)
        disputed = (by_name.nodes != GONE) & (by_name.nodes != by_id.nodes)
        # A few names under unheard-of ids are namesakes of people who left.
        ids_reused = (by_id.nodes[disputed] != GONE).any()
        if not ids_reused and 2 * disputed.sum() <= (by_name.nodes != GONE).sum():
            return by_id
        return by_name if by_name.kept_ties.sum() > by_id.kept_ties.sum() else by_id

    @cached_property
    def joined(self) -> Flags:
        """For each new node, whether the old network lacked it."""
        joined = np.ones(self.new.n, np.bool_)
        joined[self.nodes[self.nodes != GONE]] = False
        return joined

    @cached_property
    def edges(self) -> Ints:
        """For each old edge, the new one or `GONE`."""
        return self._edges_between(self.nodes[self.old.sources], self.nodes[self.old.targets])

    @cached_property
    def kept_ties(self) -> Flags:
        """For each old edge, whether its ends are still tied, in either direction."""
        turned = self._edges_between(self.nodes[self.old.targets], self.nodes[self.old.sources])
        return (self.edges != GONE) | (turned != GONE)

    @property
    def shares_people(self) -> bool:
        """Whether most people of the smaller network are in the other, of those who have an edge.

        The others may be there only because both networks were given the same node table.
        """
        before, after = _connected(self.old), _connected(self.new)
        stayed = self.nodes[before & (self.nodes != GONE)]
        return 2 * int(after[stayed].sum()) >= min(before.sum(), after.sum())

    @property
    def shares_ties(self) -> bool:
        fewest = max(min(self.old.m, self.new.m), 1)
        return int(self.kept_ties.sum()) >= LEAST_SHARED_TIES * fewest

    def new_node(self, label: str) -> int | None:
        """Where someone is now. Text that is no old label is the id of someone who was away."""
        if (node := self.old._find(label)) is None:
            return node_with_id(self.new, label)
        return None if self.nodes[node] == GONE else int(self.nodes[node])

    def new_id(self, id_: str) -> str:
        """What to know someone by from now on, also if they have left."""
        if (node := node_with_id(self.old, id_)) is None:
            return id_
        if self.nodes[node] != GONE:
            return id_of(self.new, int(self.nodes[node]))
        return self.old.labels[node] if self.by_name else id_

    def new_label(self, label: str) -> str:
        """Someone's label in the new network, or else their id, which finds them on return."""
        if (node := self.new_node(label)) is not None:
            return self.new.labels[node]
        before = self.old._find(label)
        return label if before is None else self.new_id(id_of(self.old, before))

    def _edges_between(self, sources: Ints, targets: Ints) -> Ints:
        new = self.new
        if not new.m:
            return np.full(len(sources), GONE)
        present = new.sources.astype(np.int64) * new.n + new.targets  # in ascending order
        wanted = sources * new.n + targets
        places = np.searchsorted(present, wanted).clip(max=new.m - 1)
        found = (present[places] == wanted) & (sources != GONE) & (targets != GONE)
        return np.where(found, places, GONE)


def _connected(network: Network) -> Flags:
    return (np.diff(network.indptr) > 0) | (np.bincount(network.targets, minlength=network.n) > 0)


def _node_array(nodes: list[int | None]) -> Ints:
    return np.array([GONE if node is None else node for node in nodes], np.int64)
