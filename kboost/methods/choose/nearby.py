"""Gains estimated from walks that start near the campaign.

A walk starts at a random person and runs backward, so it finds a boost's gain only if that person
is close to someone who was reached. Where a campaign stays in one corner of a large network, nearly
all walks would be wasted, and the few others would make the gains very noisy.
"""

import numpy as np

from kboost.engine.diffusion.cascades import WORK, launched, run_cascades
from kboost.engine.diffusion.simulation import PROBE_RUNS
from kboost.engine.sampling.gain_sampler import GainSampler
from kboost.engine.sampling.gains import GainEstimator, Gains
from kboost.engine.sampling.roots import roots_of
from kboost.engine.sampling.worlds import Chances
from kboost.methods.context import Context
from kboost.model.arrays import Flags, Ints
from kboost.model.progress import Progress

SURVEY_SHARE = 0.1  # of an estimate's work, for finding out where the campaign goes
HOPS = 2  # beyond those who were reached, before further cascades go on from there
FURTHER_RUNS = 8
NOTABLE_VALUE = 10  # whoever is worth so many times the mean counts as near, however far away
WORTHWHILE_SHARE = 0.5  # of all value; if more is near, the survey saves too little


class NearbyEstimator(GainEstimator):
    """It serves the choice, and never a reported figure, as it leaves out rare, distant gains."""

    def __init__(self, context: Context, sampler: GainSampler) -> None:
        super().__init__(sampler, context.workers)
        self._graph = context.graph
        self._all_roots = sampler.roots
        self._far_reaching_seeds: Ints | None = None  # the last with which a survey did not pay

    def gains(
        self, seeds: Ints, boosts: Ints, stream: int, work: float, progress: Progress
    ) -> Gains:
        """Estimate every watched node's gain as a boost. `seeds` come on top of the graph's own."""
        roots = self._all_roots
        if self._far_reaching_seeds is None or not np.array_equal(seeds, self._far_reaching_seeds):
            near = self._near_roots(seeds, boosts, stream + 1, SURVEY_SHARE * work)
            if near is None:
                self._far_reaching_seeds = seeds
            else:
                roots = roots_of(near, self._graph.values[near])
        self.sampler = self.sampler._replace(roots=roots)
        return self.estimate(stream, work, progress, self.nearly_sure(boosts), Chances.of(seeds))

    def _near_roots(self, seeds: Ints, boosts: Ints, stream: int, work: float) -> Ints | None:
        graph, roots = self._graph, self._all_roots
        values = graph.values[roots.nodes]

        def is_too_much(is_near: Flags) -> bool:
            return bool(values[is_near[roots.nodes]].sum() >= WORTHWHILE_SHARE * roots.total)

        is_near = graph.start_chances + graph.start_lifts > 0
        is_near[seeds] = True
        if is_too_much(is_near):
            return None
        campaign = launched(graph, seeds, boosts, stream)
        probe = run_cascades(campaign, 0, PROBE_RUNS)
        is_near |= probe.reached > 0
        runs = int(work * PROBE_RUNS / probe.totals[WORK])
        if runs > PROBE_RUNS and not is_too_much(is_near):
            is_near |= run_cascades(campaign, PROBE_RUNS, runs).reached > 0

        hops = HOPS + (graph.helper_offset > 0)
        around = graph.reach(np.flatnonzero(is_near), graph.edges.open, 1, hops)
        is_near[around] = True
        if is_too_much(is_near):
            return None
        is_near |= run_cascades(campaign._replace(seeds=around), 0, FURTHER_RUNS).reached > 0
        is_near[roots.nodes[values > NOTABLE_VALUE * values.mean()]] = True
        return None if is_too_much(is_near) else roots.nodes[is_near[roots.nodes]]
