"""Other purchases than the plan's, on the same cascades as the plan and as doing nothing."""

import math
from collections.abc import Sequence

from kboost.methods.measure.paired import Spread, spreads_along, usual_runs
from kboost.methods.plan.planning import Planning
from kboost.methods.plan.prices import total
from kboost.methods.plan.purchase import Purchase
from kboost.model.plan import Plan, Rival, net_return
from kboost.model.progress import Progress, part_of
from kboost.model.results import Estimate

# Of the cascades that would measure one spread closely. Differences on shared cascades need fewer.
RUNS_SHARE = 1 / 3
NOTHING = Purchase()


def alternatives_to(
    planning: Planning, plan: Plan, named: Sequence[tuple[str, Purchase]], progress: Progress
) -> list[Rival]:
    """Measure each purchase's gain, and the plan's lead over it.

    The plan's own gain is known more closely than these cascades tell it. So all gains are
    multiplied by the one factor, close to 1, that gives the plan the gain that it already has.
    """
    own = planning.purchase_in(plan)
    spreads = _spreads(planning, [own, NOTHING, *(purchase for _, purchase in named)], progress)
    ours, baseline = spreads[own.key], spreads[NOTHING.key]
    gain_here = ours.over(baseline)
    factor = plan.gain.mean / gain_here.mean if gain_here.low > 0 else 1.0

    alternatives = []
    for name, purchase in named:
        theirs = spreads[purchase.key]
        is_own = theirs is ours
        gain = plan.gain if is_own else _scaled(theirs.over(baseline), factor)
        prices = plan.prices if is_own else planning.prices_of(purchase)
        cost = plan.cost if is_own else total(prices)
        lead = _scaled(ours.over(theirs), factor)
        alternatives.append(
            Rival(
                name=name,
                seeds=len(purchase.seeds),
                boosts=len(purchase.boosts),
                cost=cost,
                seed_spend=total(prices[: len(purchase.seeds)]),
                spread=plan.spread if is_own else _sum(plan.spread_before, gain),
                gain=gain,
                net_gain=net_return(gain, cost, plan.revenue),
                lead=net_return(lead, plan.cost - cost, plan.revenue) or lead,
            )
        )
    return alternatives


def _spreads(
    planning: Planning, purchases: Sequence[Purchase], progress: Progress
) -> dict[object, Spread]:
    distinct = {purchase.key: purchase for purchase in purchases}
    runs = planning.context.options.runs
    spreads: dict[object, Spread] = {}
    for done, (key, purchase) in enumerate(distinct.items()):
        context = planning.launched(purchase)
        runs = runs or int(RUNS_SHARE * usual_runs(context))
        part = part_of(progress, done / len(distinct), (done + 1) / len(distinct))
        spreads[key] = spreads_along(context, NOTHING.boosts, {0}, "alternatives", runs, part)[0]
    return spreads


def _scaled(estimate: Estimate, factor: float) -> Estimate:
    return Estimate(factor * estimate.mean, factor * estimate.low, factor * estimate.high)


def _sum(first: Estimate, second: Estimate) -> Estimate:
    """Add two estimates that come from different cascades."""
    mean = first.mean + second.mean
    down = math.hypot(first.mean - first.low, second.mean - second.low)
    up = math.hypot(first.high - first.mean, second.high - second.mean)
    return Estimate(mean, max(mean - down, 0), mean + up)
