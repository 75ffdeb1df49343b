"""The arrays on which worlds estimate gains, prepared once for all of them."""

from typing import NamedTuple

import numpy as np

from kboost.engine.diffusion.cascades import UNBOOSTED, CascadeInputs, campaign_in_rounds
from kboost.engine.diffusion.edges import Edges, Rule
from kboost.engine.diffusion.graph import Graph, reversed_edges
from kboost.engine.sampling.roots import Roots, roots_of
from kboost.model.arrays import Floats, Ints

BOOSTED, WATCHED = 0, 1  # a node's rank in a world


class Watched(NamedTuple):
    """The nodes that may be boosted and get a gain as a boost, and the out-edges into them."""

    nodes: Ints
    starts: Ints
    heads: Ints
    lifts: Floats  # see `Rule.lifts`
    starters: Ints  # those of the nodes whom a boost may start
    start_lifts: Floats  # see `Graph.start_lifts`


class GainSampler(NamedTuple):
    """What all worlds on one graph share. It is sent whole to the workers."""

    campaign: CascadeInputs
    watched: Watched
    into: Edges
    in_rule: Rule
    roots: Roots  # gains count their value, so they must hold everyone who could gain

    @classmethod
    def of(cls, graph: Graph) -> "GainSampler":
        """One that watches every node, and counts whomever boosts could help."""
        edges, everyone = graph.edges, np.arange(graph.n, dtype=np.int32)
        into, origin = reversed_edges(edges, everyone, everyone + 1, graph.n + 1)
        into = into._replace(starts=into.starts[1:], ends=into.ends - 1)
        campaign = campaign_in_rounds(graph, everyone[:0], 0)
        campaign = campaign._replace(edges=edges, rank=np.full(graph.n, WATCHED, np.int32))
        lifts = graph.rule.lifts(edges)[: len(edges.ends)].astype(np.float32)
        starters = np.flatnonzero(graph.start_lifts).astype(np.int32)
        watched = Watched(everyone, edges.starts, edges.ends, lifts, starters, graph.start_lifts)
        roots = _roots(graph.gainers, graph.values)
        return cls(campaign, watched, into, graph.rule.reversed(into, origin), roots)

    def counting_everyone(self) -> "GainSampler":
        """For gains as a seed, which can reach people whom no boost could help."""
        values = self.campaign.values
        return self._replace(roots=_roots(np.flatnonzero(values), values))

    def watching(self, nodes: Ints) -> "GainSampler":
        """A faster one, for only these of the nodes watched so far."""
        watched, edges = self.watched, self.campaign.edges
        wanted = np.zeros(len(self.campaign.values), np.bool_)
        wanted[nodes] = True
        kept = np.flatnonzero(wanted[watched.heads])
        watched = Watched(
            np.flatnonzero(wanted).astype(np.int32),
            np.searchsorted(kept, watched.starts),
            watched.heads[kept],
            watched.lifts[kept],
            watched.starters[wanted[watched.starters]],
            watched.start_lifts,
        )
        raised, limits = np.flatnonzero(wanted[edges.ends]), edges.live.copy()
        limits[raised] = edges.open[raised]
        rank = np.where(wanted, WATCHED, UNBOOSTED).astype(np.int32)
        campaign = self.campaign._replace(edges=edges._replace(open=limits), rank=rank)
        return self._replace(campaign=campaign, watched=watched)


def _roots(nodes: Ints, values: Floats) -> Roots:
    nodes = np.sort(nodes)
    return roots_of(nodes, values[nodes])
