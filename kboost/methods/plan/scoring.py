"""From a purchase to a plan with its figures."""

from collections.abc import Callable

import numpy as np

from kboost.engine.diffusion.cascades import ADDED_SQUARED, GAIN, campaign_of, run_cascades
from kboost.engine.diffusion.simulation import PROBE_RUNS, Simulation, extend, score_interval
from kboost.methods.context import Context
from kboost.methods.measure.outcomes import single_outcomes
from kboost.methods.measure.rounds import spread_by_round
from kboost.methods.measure.scoring import exact_activation, score
from kboost.methods.plan.planning import Planning
from kboost.methods.plan.prices import Purchase, divisors
from kboost.model.arrays import Floats, Ints
from kboost.model.plan import BoostPart, Plan
from kboost.model.progress import Progress, part_of
from kboost.model.results import Estimate

PRECISION = 0.02  # of the boosts' gain, which is only a part of the spread
MAX_EXACT_SEEDS = 20


def scored_plan(planning: Planning, purchase: Purchase, progress: Progress) -> Plan:
    context, terms, network = planning.context, planning.terms, planning.network
    problem = context.problem
    seeded = context.on(problem.with_seeds(np.append(problem.seeds, purchase.seeds)))
    if exact := exact_activation(seeded):
        purchase = _in_order(planning, purchase, exact)
    part, runs = part_of(progress, 0, 0.6), context.options.runs
    scored = score(seeded, purchase.boosts, part, runs=runs, precision=PRECISION)
    result, part = scored.result, part_of(progress, 0.6, 0.8)
    before, reached, adds = result.spread_before, result.reached_before, result.adds[:0]
    if len(purchase.seeds):
        before, reached, adds = _seed_figures(context, purchase.seeds, result.runs, part)
    return Plan(
        budget=terms.budget,
        cost=planning.cost(purchase),
        free_seeds=network.labels_of(problem.seeds),
        bought_seeds=network.labels_of(purchase.seeds),
        boosted=result.boosted,
        spread=result.spread_after,
        spread_before=before,
        gain=_lead(result.spread_after, before) if len(purchase.seeds) else result.boost,
        revenue=terms.revenue,
        hedge=terms.hedge,
        runs=result.runs,
        notes=planning.prices.notes + problem.notes,
        outcomes=single_outcomes(planning.launched(purchase), part_of(progress, 0.8, 0.9)),
        rounds=spread_by_round(seeded, purchase.boosts, scored, part_of(progress, 0.9, 1)),
        prices=planning.prices.each(purchase),
        adds=np.concatenate([adds, result.adds]),
        labels=network.labels,
        reached_before=np.minimum(reached, result.reached_after),
        reached_after=result.reached_after,
        boost_part=BoostPart.of(result),
        _settings=result._settings,
        _origin=result._origin,
    )


def _lead(ours: Estimate, before: Estimate) -> Estimate:
    """The two rise and fall together, so an interval for unrelated figures is wide enough."""
    lead = max(ours.mean - before.mean, 0)
    down = np.hypot(ours.mean - ours.low, before.high - before.mean)
    up = np.hypot(ours.high - ours.mean, before.mean - before.low)
    return Estimate(lead, max(lead - float(down), 0), lead + float(up))


def _exact_reach(context: Context, seeds: Ints) -> Floats | None:
    problem = context.problem
    exact = exact_activation(context.on(problem.with_seeds(np.append(problem.seeds, seeds))))
    return exact(seeds[:0]) if exact else None


def _seed_figures(
    context: Context, seeds: Ints, runs: int, progress: Progress
) -> tuple[Estimate, Floats, Floats]:
    """The free seeds' spread and reach, and what each further seed adds to those before it."""
    problem = context.problem
    if not runs and len(seeds) <= MAX_EXACT_SEEDS:
        reach = [_exact_reach(context, seeds[:size]) for size in range(len(seeds) + 1)]
        if len(known := [each for each in reach if each is not None]) == len(reach):
            spreads = np.array(known) @ problem.values
            adds = np.repeat(np.maximum(np.diff(spreads), 0)[:, None], 3, axis=1)
            return Estimate.exactly(spreads[0]), known[0], adds
    graph, runs = context.on(problem.as_it_stands()).graph, runs or 20_000
    campaign = campaign_of(graph, seeds, context.stream("score"), len(seeds))
    tally = run_cascades(campaign, 0, done := min(PROBE_RUNS, runs))
    extend(campaign, tally, done, runs, context.workers, progress)
    sums, most = np.diff(tally.moments[:, GAIN], prepend=0), np.full(len(seeds), graph.values.sum())
    simulation = Simulation(graph, seeds, tally, runs)
    adds = score_interval(np.maximum(sums, 0), tally.moments[:, ADDED_SQUARED], runs, most)
    return simulation.spread_before, simulation.activation()[0], adds


def _in_order(planning: Planning, purchase: Purchase, exact: Callable[[Ints], Floats]) -> Purchase:
    """Where values are exact and the lists short: each next one adds the most for its price."""
    if max(map(len, purchase)) > MAX_EXACT_SEEDS // 2:
        return purchase
    values, prices = planning.context.problem.values, planning.prices

    def order(nodes: Ints, reach: Callable[[Ints], Floats | None], each: Floats) -> Ints:
        done = nodes[:0]
        while len(nodes) > 1:
            reached = [reach(done), *(reach(np.append(done, node)) for node in nodes)]
            spreads = np.array([np.nan if r is None else r @ values for r in reached])
            best = int(np.argmax((spreads[1:] - spreads[0]) / each[nodes]))
            done, nodes = np.append(done, nodes[best]), np.delete(nodes, best)
        return np.append(done, nodes)

    return Purchase(
        order(purchase.seeds, lambda s: _exact_reach(planning.context, s), divisors(prices.seed)),
        order(purchase.boosts, exact, divisors(prices.boost)),
    )
