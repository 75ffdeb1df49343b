"""From a purchase to a plan with its figures."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kboost.engine.diffusion.simulation import USUAL_RUNS, simulate
from kboost.methods.context import Context
from kboost.methods.measure.buyers import count_buyers, moved
from kboost.methods.measure.days import spread_by_day
from kboost.methods.measure.outcomes import single_outcomes
from kboost.methods.measure.rounds import spread_by_round
from kboost.methods.measure.scoring import exact_activation, score
from kboost.methods.plan.planning import Planning
from kboost.methods.plan.prices import divisors
from kboost.methods.plan.purchase import Purchase
from kboost.model.arrays import Floats, Ints
from kboost.model.plan import BoostPart, Plan
from kboost.model.progress import Progress, part_of
from kboost.model.results import BoostResult, Estimate

PRECISION = 0.02  # of the boosts' gain, which is only a part of the spread
MAX_EXACT_SEEDS = 20


class _SeedFigures(NamedTuple):
    """A purchase against doing nothing."""

    before: Estimate
    reached_before: Floats
    adds: Floats  # a row for each bought seed: what it adds to those before it
    gain: Estimate  # of the seeds and the boosts together


def scored_plan(planning: Planning, purchase: Purchase, progress: Progress) -> Plan:
    context, terms, network = planning.context, planning.terms, planning.network
    problem = context.problem
    seeded = context.on(problem.with_seeds(np.append(problem.seeds, purchase.seeds)))
    if exact := exact_activation(seeded):
        purchase = _in_order(planning, purchase, exact)
    part, runs = part_of(progress, 0, 0.6), context.options.runs
    scored = score(seeded, purchase.boosts, part, runs=runs, precision=PRECISION)
    result, part = scored.result, part_of(progress, 0.6, 0.8)
    figures = _seed_figures(context, purchase, result, part)
    reached_before = np.minimum(figures.reached_before, result.reached_after)
    chances, part = (reached_before, result.reached_after), part_of(progress, 0.8, 0.8)
    buyers = count_buyers(context, purchase.seeds, purchase.boosts, chances, result.runs, part)
    ends = (figures.before.mean, result.spread_after.mean)
    return Plan(
        budget=terms.budget,
        cost=planning.cost(purchase),
        free_seeds=network.labels_of(problem.seeds),
        bought_seeds=network.labels_of(purchase.seeds),
        boosted=result.boosted,
        spread=result.spread_after,
        spread_before=figures.before,
        gain=figures.gain,
        buyers=buyers,
        revenue=terms.revenue,
        hedge=terms.hedge,
        runs=result.runs,
        notes=planning.prices.notes + problem.notes,
        outcomes=single_outcomes(planning.launched(purchase), part_of(progress, 0.8, 0.9)),
        rounds=spread_by_round(seeded, purchase.boosts, scored, part_of(progress, 0.9, 1)),
        days=spread_by_day(context, *purchase, ends, part_of(progress, 1, 1)),
        prices=planning.prices.each(purchase),
        adds=np.concatenate([figures.adds, result.adds]),
        labels=network.labels,
        reached_before=reached_before,
        reached_after=result.reached_after,
        boost_part=BoostPart.of(result),
        _settings=replace(result._settings, **vars(terms)),
        _origin=result._origin,
    )


def _exact_reach(context: Context, seeds: Ints) -> Floats | None:
    problem = context.problem
    exact = exact_activation(context.on(problem.with_seeds(np.append(problem.seeds, seeds))))
    return exact(seeds[:0]) if exact else None


def _seed_figures(
    context: Context, purchase: Purchase, result: BoostResult, progress: Progress
) -> _SeedFigures:
    """`result` is that of the boosts with all seeds in place. The same cascades are used here."""
    problem, seeds, after = context.problem, purchase.seeds, result.spread_after
    if not len(seeds):
        return _SeedFigures(
            result.spread_before, result.reached_before, result.adds[:0], result.boost
        )
    if result.exact and len(seeds) <= MAX_EXACT_SEEDS:
        reach = [_exact_reach(context, seeds[:size]) for size in range(len(seeds) + 1)]
        if len(known := [each for each in reach if each is not None]) == len(reach):
            spreads = np.array(known) @ problem.values
            adds = np.repeat(np.maximum(np.diff(spreads), 0)[:, None], 3, axis=1)
            gain = Estimate.exactly(max(after.mean - spreads[0], 0))
            return _SeedFigures(Estimate.exactly(spreads[0]), known[0], adds, gain)

    # The baseline's noise cancels only if the boosts are played on the same cascades too.
    boosts = purchase.boosts if problem.can_start else seeds[:0]
    graph, stream = context.graph, context.stream("score")
    turns = np.append(seeds, boosts + graph.helper_offset)
    runs = result.runs or USUAL_RUNS
    paired = simulate(graph, turns, stream, context.workers, progress, runs, added_seeds=len(seeds))
    before, reached = paired.spread_before, paired.activation()[0][: problem.network.n]
    if result.exact and (exact := _exact_reach(context, seeds[:0])) is not None:
        before, reached = Estimate.exactly(float(exact @ problem.values)), exact
    noise = after if before.low == before.high else paired.boost()
    gain = moved(noise, max(after.mean - before.mean, 0))
    return _SeedFigures(before, reached, paired.adds()[: len(seeds)], gain)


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
