"""Several plans on the same cascades, under today's settings and prices."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from kboost.methods.measure.paired import sure_sign
from kboost.methods.plan.planning import Planning
from kboost.methods.plan.purchase import Purchase
from kboost.methods.plan.search import spreads_of
from kboost.model.plan import ComparedPlan, PinnedPlan, net_return
from kboost.model.progress import Progress
from kboost.text.amounts import count, money
from kboost.text.names import listed

NAMES_SHOWN = 3


def side_by_side(
    planning: Planning, plans: Sequence[PinnedPlan], progress: Progress
) -> list[ComparedPlan]:
    """Each plan against the first. Every plan starts from its own seeds."""
    network, problem = planning.network, planning.context.problem
    bare = replace(planning, context=planning.context.on(problem.with_seeds(problem.seeds[:0])))
    present = [_without_strangers(plan, planning) for plan in plans]
    spreads = spreads_of(bare, [bare.purchase_in(plan) for plan in present], progress)
    paid = [Purchase(*map(network.nodes_of, (p.bought_seeds, p.boosted))) for p in present]
    costs, revenue, rows = [planning.cost(each) for each in paid], planning.terms.revenue, []
    for given, plan, purchase, cost, spread in zip(
        plans, present, paid, costs, spreads, strict=True
    ):
        ours, theirs = _actions(plan), _actions(present[0])
        lead = spread.over(spreads[0] if ours.keys() != theirs.keys() else spread)
        rows.append(
            ComparedPlan(
                name=plan.name,
                seeds=len(plan.seeds),
                boosts=len(plan.boosted),
                cost=cost,
                spread=spread.estimate(),
                lead=lead,
                sign=sure_sign(lead, spread.mean),
                net=net_return(spread.estimate(), cost, revenue),
                net_lead=net_return(lead, cost - costs[0], revenue),
                added=[action for action in ours if action not in theirs],
                dropped=[action for action in theirs if action not in ours],
                notes=_notes(planning, given, purchase),
            )
        )
    return rows


def _actions(plan: PinnedPlan) -> dict[tuple[str, str], None]:
    seeds, boosts = ((label, "seed") for label in plan.seeds), ((b, "boost") for b in plan.boosted)
    return dict.fromkeys([*seeds, *boosts])


def _without_strangers(plan: PinnedPlan, planning: Planning) -> PinnedPlan:
    lists = (plan.free_seeds, plan.bought_seeds, plan.boosted)
    known = planning.network.index
    return PinnedPlan(plan.name, *(tuple(x for x in labels if x in known) for labels in lists))


def _notes(planning: Planning, plan: PinnedPlan, paid: Purchase) -> list[str]:
    network, problem = planning.network, planning.context.problem
    nodes, notes = np.append(*paid), []
    strangers = [x for x in (*plan.seeds, *plan.boosted) if x not in network.index]
    unpriced = network.labels_of(nodes[np.isinf(planning.prices.each(paid))])
    barred = network.labels_of(nodes[~problem.eligible[nodes]])
    for labels, words in (
        (strangers, "not in this network, and left out"),
        (unpriced, "without a price, and left out of the cost"),
        (barred, "not eligible"),
    ):
        if labels:
            who = count(len(labels), "person is", "people are")
            notes.append(f"{who} {words}: {listed(labels, NAMES_SHOWN)}.")
    if not any(seed in network.index for seed in plan.seeds) and not problem.buys_alone:
        notes.append(
            "It has no seeds and nobody buys alone, so nobody starts the campaign and it reaches "
            "0. A loaded list starts from the seeds that you keep, and those that it marks “seed”."
        )
    if (cost := planning.cost(paid)) > (budget := planning.terms.budget):
        notes.append(f"It costs {money(cost - budget)} more than the budget.")
    if not unpriced and len(planning.rules.limits) > 1:
        budget_words = planning.rules.limits[0].words
        broken = [rule for rule in planning.priced(paid).broken_by(paid) if rule != budget_words]
        if broken:
            notes.append(f"It breaks today’s rules: {listed(broken, NAMES_SHOWN)}.")
    return notes
