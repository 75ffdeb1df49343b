"""What a finished plan spends: in single campaigns, in each group, and why not more."""

from dataclasses import replace

import numpy as np

from kboost.methods.plan.buying.limits import Measure, rules_in_words
from kboost.methods.plan.planning import Planning
from kboost.methods.plan.prices import total
from kboost.methods.plan.purchase import Purchase
from kboost.model.attributes import groups_of
from kboost.model.network import Network
from kboost.model.plan import Outcomes, Plan
from kboost.model.progress import Progress
from kboost.text.amounts import money, percent

SAFETY_MARGIN = 0.03  # of the budget; so much may be left because a mean spend is not known exactly


def with_spending(planning: Planning, plan: Plan, progress: Progress) -> Plan:
    """Add the figures on spending, and the rules in words."""
    terms = planning.terms
    purchase = planning.purchase_in(plan)
    coupons = planning.prices.redeem[purchase.boosts]
    spends = np.array([plan.cost])
    if coupons.any():
        paid_anyway = total(planning.prices.each(purchase))
        spends = paid_anyway + planning.redemptions(purchase, progress).paid(coupons)
    plan = replace(
        plan,
        prices=planning.prices_of(purchase),
        spend=Outcomes(*np.quantile(spends, (0.1, 0.5, 0.9), method="inverted_cdf").tolist()),
        overspend=float(np.mean(spends > planning.rules.most[0])),
        rules=list(rules_in_words(planning.rules.limits, terms).values()),
    )
    if terms.groups is not None:
        plan = replace(plan, spend_by_group=spend_by_group(planning.network, plan, terms.groups))
    notes = _why_unspent(planning, plan, purchase)
    if (extra := planning.earlier_coupons_cost(purchase).sum()) >= 0.5:
        notes.append(
            f"The plan also makes more of the earlier coupons be redeemed, for about {extra:,.0f}. "
            "The budget leaves room for that, and the plan's own cost does not include it."
        )
    return replace(plan, notes=notes + plan.notes)


def spend_by_group(network: Network, plan: Plan, attribute: str) -> dict[str, float]:
    """Return the mean spend on each value of an attribute, the largest group first."""
    names, member = groups_of(network, attribute)
    people = np.append(network.nodes_of(plan.bought_seeds), network.nodes_of(plan.boosted))
    return {name: total(plan.prices[member[people] == place]) for place, name in enumerate(names)}


def _why_unspent(planning: Planning, plan: Plan, purchase: Purchase) -> list[str]:
    reason = _reason_to_stop(planning, plan, purchase)
    if reason is None:
        return []
    if not purchase.size:
        return [f"Nothing is bought, as {reason}."]
    on_average = " on average" if planning.pays_on_redemption else ""
    return [f"{money(plan.budget - plan.cost)} of the budget is left{on_average}, as {reason}."]


def _reason_to_stop(planning: Planning, plan: Plan, purchase: Purchase) -> str | None:
    """Return None if the budget is as good as spent."""
    rules = planning.priced(purchase, planning.estimated_rules(purchase))
    others = np.setdiff1d(rules.offered.offers(rules.people), purchase.offers(rules.people))
    left = plan.budget - plan.cost
    others = others[rules.mean_prices[others] <= left]
    least_notable = SAFETY_MARGIN * plan.budget * planning.pays_on_redemption
    if purchase.size and (left <= least_notable or not len(others)):
        return None

    # A limit holds the plan back if it leaves no room for any offer that the money would buy.
    room = rules.most - rules.sums(purchase)
    is_barred = rules.usage(others) > room[:, None]
    if rules.limits[0].measure == Measure.HIGH_SPEND and room[0] <= max(least_notable, left / 2):
        if not planning.terms.overspend:
            return "the budget must also do if every coupon is redeemed"
        return f"at most {percent(planning.terms.overspend)} of campaigns may exceed it"
    if len(others) and is_barred[1:].any(axis=0).all():
        return "the rules allow no further purchase"

    subject = "nothing more that it buys" if purchase.size else "nothing within the budget"
    if plan.rules:
        subject += " under the rules"
    if plan.revenue is None:
        return f"{subject} would add anything"
    if plan.hedge:
        return f"{subject} would lower the largest regret among the cases hedged against"
    return f"{subject} would earn more than it costs"
