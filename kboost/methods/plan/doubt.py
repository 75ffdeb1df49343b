"""How a plan fares against the best if the probabilities, or the model, are not as assumed."""

from collections.abc import Iterator
from contextlib import suppress

from kboost.methods.plan.planning import Planning
from kboost.methods.plan.prices import Purchase
from kboost.methods.plan.search import SCALES, best_purchase, spreads_of
from kboost.model.errors import InputError
from kboost.model.options import DIFFUSIONS
from kboost.model.plan import Plan, Sensitivity, net_return
from kboost.model.progress import Progress, part_of
from kboost.model.results import CampaignResult, Estimate

EFFORT, SIDE_EFFORT = 0.5, 0.25  # with a revenue, the furthest spread is a side figure
ALL_SPENT = 0.995  # of the budget. The rest cannot buy 0.5% more, or it would have been spent.


def doubt_table(
    planning: Planning, plan: CampaignResult, progress: Progress
) -> tuple[list[Sensitivity], Sensitivity | None]:
    """A row for each scale, and one for the other diffusion model where that is defined.

    For a `BoostResult`, plan on `Terms(budget=result.k, boost_cost=1)`.
    """
    cases = [(scale, planning.scaled(scale)) for scale in SCALES]
    cases += [(1.0, other) for other in _other_models(planning)]
    own, rows = planning.purchase_in(plan), []
    for done, (scale, case) in enumerate(cases):
        part = part_of(progress, done / len(cases), (done + 1) / len(cases))
        known = plan.spread if case is planning else None
        is_best = case is planning and isinstance(plan, Plan) and not plan.hedge
        rows.append(_row(case.on_terms(hedge=False), scale, own, known, is_best, part))
    return rows[: len(SCALES)], next(iter(rows[len(SCALES) :]), None)


def _other_models(planning: Planning) -> Iterator[Planning]:
    for diffusion in DIFFUSIONS:
        if diffusion != planning.context.options.diffusion:
            with suppress(InputError):  # it needs a β, and the receptive variant
                yield planning.under(diffusion=diffusion)


def _row(
    planning: Planning,
    scale: float,
    own: Purchase,
    known: Estimate | None,
    is_best: bool,
    progress: Progress,
) -> Sensitivity:
    """`known` is the plan's spread where it has been measured, and `is_best` if it was chosen."""
    revenue, part = planning.terms.revenue, part_of(progress, 0, 0.8)
    starts = [own] * planning.could_buy(own)
    richest = furthest = own if is_best else best_purchase(planning, part, EFFORT, starts)
    if revenue is not None and planning.cost(richest) < ALL_SPENT * planning.terms.budget:
        part = part_of(progress, 0.8, 0.9)
        furthest = best_purchase(planning.on_terms(revenue=None), part, SIDE_EFFORT, [richest])
    purchases = [own, furthest, richest, Purchase()]
    spreads = spreads_of(planning, purchases, part_of(progress, 0.9, 1))
    ours = known or spreads[0].estimate()
    # Differences on the same cascades are better known than the figures themselves.
    shift = ours.mean - spreads[0].mean
    best, rich = (_shifted(spread.estimate(), shift) for spread in spreads[1:3])
    net = net_return(ours, planning.cost(own), revenue)
    best_net = net_return(rich, planning.cost(richest), revenue)
    return Sensitivity(
        scale=scale,
        diffusion=planning.context.options.diffusion,
        spread=ours,
        best=best if spreads[1].mean > spreads[0].mean else ours,
        spread_before=_shifted(spreads[3].estimate(), shift * (not len(own.seeds))),
        net=net,
        best_net=best_net if best_net and net and best_net.mean > net.mean + 1e-9 else net,
    )


def _shifted(estimate: Estimate, shift: float) -> Estimate:
    return Estimate(estimate.mean + shift, estimate.low + shift, estimate.high + shift)
