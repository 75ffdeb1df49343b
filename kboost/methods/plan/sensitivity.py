"""How a plan fares against the best if the probabilities, or the model, are not as assumed."""

from contextlib import suppress

from kboost.methods import tuning
from kboost.methods.plan.cases import Case, cases_for, other_models
from kboost.methods.plan.planning import Planning
from kboost.methods.plan.purchase import Purchase
from kboost.methods.plan.search import best_purchase, spreads_of
from kboost.model.errors import InputError
from kboost.model.plan import Plan, Sensitivity, net_return
from kboost.model.progress import Progress, in_parts, part_of
from kboost.model.results import CampaignResult, Estimate

ALL_SPENT = 0.995  # of the budget. The rest cannot buy 0.5% more, or it would have been spent.


def sensitivity_table(
    planning: Planning, plan: CampaignResult, progress: Progress
) -> tuple[list[Sensitivity], Sensitivity | None]:
    """Return a row for each case, and one for the first other diffusion model that is defined.

    For a `BoostResult`, plan on `Terms(budget=result.k, boost_cost=1)`.
    """
    planning = planning.on_terms(hedge=False)
    network, options = planning.network, planning.context.options
    cases = [(case, planning.in_case(case)) for case in cases_for(network, options)]
    others = []
    for case in other_models(network, options):
        with suppress(InputError):  # it needs a β, and the receptive variant
            others.append((case, planning.in_case(case)))

    own = planning.purchase_in(plan)
    was_chosen_as_best = isinstance(plan, Plan) and not plan.hedge
    rows = []
    for (case, in_case), part in in_parts(progress, cases + others[:1]):
        if in_case is planning:
            rows.append(_row(case, in_case, own, part, plan.spread, was_chosen_as_best))
        else:
            rows.append(_row(case, in_case, own, part))
    return rows[: len(cases)], rows[-1] if others else None


def _row(
    case: Case,
    planning: Planning,
    own: Purchase,
    progress: Progress,
    known_spread: Estimate | None = None,
    is_best: bool = False,
) -> Sensitivity:
    revenue = planning.terms.revenue
    best_net_return = own
    if not is_best:
        part = part_of(progress, 0, 0.6)
        best_net_return = best_purchase(planning, part, tuning.SIDE_EFFORT, [own]) or own
    best_spread = best_net_return
    best_cost = planning.cost(best_net_return)
    if revenue is not None and best_cost < ALL_SPENT * planning.terms.budget:
        spending = planning.on_terms(revenue=None)
        part = part_of(progress, 0.6, 0.9)
        best_spread = (
            best_purchase(spending, part, tuning.SIDE_EFFORT / 2, [best_net_return]) or own
        )

    purchases = [own, best_spread, best_net_return, Purchase()]
    spreads = spreads_of(planning, purchases, part_of(progress, 0.9, 1))
    ours, furthest, most_earning, nothing = (spread.estimate() for spread in spreads)
    # Differences on the same cascades are better known than the figures themselves. So where the
    # plan's spread was measured before, the others are moved along with it.
    spread = known_spread or ours
    shift = spread.mean - ours.mean
    net = net_return(spread, planning.cost(own), revenue)
    best_net = net_return(_shifted(most_earning, shift), best_cost, revenue)
    return Sensitivity(
        name=case.name,
        scale=case.scale,
        diffusion=case.options.diffusion,
        spread=spread,
        best=_shifted(furthest, shift) if furthest.mean > ours.mean else spread,
        spread_before=nothing if len(own.seeds) else _shifted(nothing, shift),
        net=net,
        best_net=best_net if best_net and net and best_net.mean > net.mean + 1e-9 else net,
    )


def _shifted(estimate: Estimate, shift: float) -> Estimate:
    return Estimate(estimate.mean + shift, estimate.low + shift, estimate.high + shift)
