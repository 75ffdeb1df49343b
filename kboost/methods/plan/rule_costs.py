"""What each rule costs a plan: how much better the best plan without it does."""

from kboost.methods.measure.paired import sure_sign
from kboost.methods.plan.buying.limits import rules_in_words
from kboost.methods.plan.planning import Planning
from kboost.methods.plan.purchase import Purchase
from kboost.methods.plan.search import best_purchase, spreads_of
from kboost.model.options import Terms
from kboost.model.plan import Plan, RuleCost, net_return
from kboost.model.progress import Progress, in_parts, part_of
from kboost.model.results import Estimate


def costs_of_rules(planning: Planning, plan: Plan, progress: Progress) -> list[RuleCost]:
    """Drop one rule at a time. A hedge is left aside, as it has no one figure to lose."""
    planning = planning.on_terms(hedge=False)
    rules = list(rules_in_words(planning.rules.limits, planning.terms).items())
    own = planning.purchase_in(plan)
    if plan.hedge and rules:
        own = best_purchase(planning, part_of(progress, 0, 0), starts=[own]) or own
    return [_cost_of(planning, own, *rule, part) for rule, part in in_parts(progress, rules)]


def _cost_of(
    planning: Planning, own: Purchase, term: str, words: str, progress: Progress
) -> RuleCost:
    revenue = planning.terms.revenue
    without_rule = planning.on_terms(**{term: getattr(Terms, term)})
    other = best_purchase(without_rule, part_of(progress, 0, 0.9), starts=[own]) or own
    ours, theirs = spreads_of(planning, [own, other], part_of(progress, 0.9, 1))
    lead = theirs.over(ours)
    net_lead = net_return(lead, without_rule.cost(other) - planning.cost(own), revenue)

    # A better plan that keeps the rule anyway only shows the luck of a second search.
    is_better = sure_sign(net_lead or lead, ours.mean * (revenue or 1)) > 0
    if is_better and not planning.allows(other):
        return RuleCost(words, binds=True, spread=lead, net=net_lead)
    nothing = Estimate.exactly(0)
    return RuleCost(words, binds=False, spread=nothing, net=net_return(nothing, 0, revenue))
