"""A campaign in money: whom to seed and whom to boost for a budget."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from kboost.io.nodes.prices import read_cost
from kboost.io.read import read_network
from kboost.methods.compiling import clock
from kboost.methods.justify.justified import justified
from kboost.methods.measure.forecast import Money, with_forecast
from kboost.methods.measure.outcomes import reach_by_group
from kboost.methods.plan.conflicts import conflict_in, require_a_plan
from kboost.methods.plan.curve import budget_curve
from kboost.methods.plan.planning import Planning, open_planning
from kboost.methods.plan.rule_costs import costs_of_rules
from kboost.methods.plan.scoring import scored_plan
from kboost.methods.plan.search import best_purchase
from kboost.methods.plan.sensitivity import sensitivity_table
from kboost.methods.plan.spend_figures import with_spending
from kboost.methods.plan.what_if import with_what_ifs
from kboost.model.attributes import attribute_cells
from kboost.model.network import Network
from kboost.model.options import Options, Terms
from kboost.model.plan import Plan
from kboost.model.problem import Labels, Numbers, Values
from kboost.model.progress import Progress, in_parts, part_of, silent


def plan(
    network: Network,
    budget: float,
    *,
    boost_cost: Any,
    seed_cost: Any = None,
    seeds: Labels | None = None,
    revenue: float | None = None,
    hedge: bool = False,
    curve: bool = False,
    sensitivity: bool = False,
    groups: str | None = None,
    redeem_cost: Any = None,
    overspend: float | None = None,
    spend_at_least: Any = None,
    spend_at_most: Any = None,
    max_seeds: int | None = None,
    max_boosts: int | None = None,
    must_seed: Labels | None = None,
    must_boost: Labels | None = None,
    rule_costs: bool = False,
    epsilon: float = 0.5,
    runs: int | None = None,
    beta: Numbers | None = None,
    variant: str = "receptive",
    eligible: Labels | None = None,
    values: Values | None = None,
    already_boosted: Labels | None = None,
    customers: Labels | None = None,
    organic: Numbers | None = None,
    organic_boosted: Numbers | None = None,
    acceptance: Numbers | None = None,
    scale: float = 1.0,
    deadline: int | str | None = None,
    diffusion: str = "cascade",
    random_seed: int = 0,
    threads: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Plan:
    """Choose seeds and boosts together, for the furthest spread that a budget can buy.

    Args:
        network: as from `read_network`.
        budget: the most to spend.
        boost_cost: the price of a boost: a number, the name of a node attribute, or a table of
            labels and prices (a mapping, a data frame or a file). Whoever has no price cannot be
            bought.
        seed_cost: the price of a seed, likewise. By default no seed is bought.
        seeds: those who are in place, and free.
        revenue: the money earned for each person reached, or for each unit of value. The plan then
            maximises revenue · spread − cost, and so may leave money unspent.
        hedge: do as well as possible in the worst of the cases: half, once and twice the
            probabilities, or a fit's weak, typical and strong launch. This maximises the least
            share of the best spread, or with a revenue, minimises the largest regret in money.
        curve: also find the furthest spread for budgets up to twice this one.
        sensitivity: also hold the plan against the best in each of those cases, and under the
            other diffusion model.
        groups: a node attribute. The plan then has the reach and the spend of each of its values.
        redeem_cost: paid for each boosted person who buys, even one who would have bought anyway.
            It is given like `boost_cost`, which is paid in any case. The budget, the plan's `cost`
            and the limits for groups are then of the mean spend.
        overspend: instead, the budget may be exceeded in at most this share of campaigns.
        spend_at_least: for each of the `groups`: an amount, a share of the budget ("15%"), or one
            of these for some groups by name (a mapping, or "North=15%,West=2000").
        spend_at_most: likewise.
        max_seeds: the most seeds to buy.
        max_boosts: the most boosts to buy.
        must_seed: those who are bought as seeds in any case, and paid for.
        must_boost: the same for boosts.
        rule_costs: also plan without each rule in turn, to find what it costs.

    The other options are those of `boost`. `eligible` holds for seeds too.

    Returns:
        The seeds and boosts with their cost, and the spread with its 95% interval.

    >>> import kboost
    >>> plan = kboost.plan(kboost.read_network("figure-1"), 14, seed_cost=10, boost_cost=2)
    >>> plan.seeds, plan.boosted, plan.cost, round(plan.spread.mean, 2)
    (['s'], ['v0', 'v1'], 14.0, 1.48)
    """
    options, progress = Options.among(locals()), progress or silent
    network = network if isinstance(network, Network) else read_network(network)
    boost_cost, notes = read_cost(boost_cost, network, "boost")
    if seed_cost is not None:
        seed_cost, seed_notes = read_cost(seed_cost, network, "seed")
        notes += seed_notes
    if redeem_cost is not None:
        redeem_cost, redeem_notes = read_cost(redeem_cost, network, "redeemed coupon")
        notes += redeem_notes
    terms = Terms(
        budget=budget,
        boost_cost=boost_cost,
        seed_cost=seed_cost,
        revenue=revenue,
        hedge=hedge,
        redeem_cost=redeem_cost,
        overspend=overspend,
        groups=groups,
        spend_at_least=spend_at_least,
        spend_at_most=spend_at_most,
        max_seeds=max_seeds,
        max_boosts=max_boosts,
        must_seed=must_seed,  # type: ignore[arg-type]
        must_boost=must_boost,  # type: ignore[arg-type]
    )
    with open_planning(network, seeds, terms, options) as planning:
        if groups is not None:
            attribute_cells(network, groups)
        # Each step returns the fields that it fills in.
        steps: list[Callable[[Plan, Progress], dict[str, Any]]] = []
        if curve:
            steps.append(lambda plan, part: {"curve": budget_curve(planning, plan, part)})
        if sensitivity:
            steps.append(partial(_doubt_fields, planning))
        if rule_costs:
            steps.append(lambda plan, part: {"rule_costs": costs_of_rules(planning, plan, part)})

        share = 1 / (1 + len(steps))
        result = best_plan(planning, part_of(progress, 0, 0.85 * share))
        result = justified(planning, result, part_of(progress, 0.85 * share, share))
        result = replace(result, notes=list(dict.fromkeys(notes + result.notes)))
        if groups is not None:
            part = part_of(progress, share, share)
            result = replace(result, groups=reach_by_group(planning.context, result, groups, part))
        for step, part in in_parts(part_of(progress, share, 1), steps):
            result = replace(result, **step(result, part))
    return result


def best_plan(planning: Planning, progress: Progress) -> Plan:
    """Find and score a plan, without the curve and the other details that a page can add later."""
    require_a_plan(planning)
    started = clock()
    purchase = best_purchase(planning, part_of(progress, 0, 0.85))
    seconds = clock() - started
    if purchase is None:
        raise conflict_in(planning)
    result = scored_plan(planning, purchase, part_of(progress, 0.85, 1))
    result = with_spending(planning, result, part_of(progress, 1, 1))
    money = None
    if result.revenue is not None:
        coupons = planning.prices.redeem[planning.purchase_in(result).boosts]
        money = Money(result.revenue, result.cost, coupons if coupons.any() else None)
    at_end = part_of(progress, 1, 1)
    result = with_forecast(planning.context, result, at_end, money)
    result = with_what_ifs(planning.network, planning.context, result, at_end, money)
    return replace(result, seconds=seconds)


def _doubt_fields(planning: Planning, plan: Plan, progress: Progress) -> dict[str, Any]:
    rows, other_model = sensitivity_table(planning, plan, progress)
    return {"sensitivity": rows, "other_model": other_model}
