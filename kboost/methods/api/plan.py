"""A campaign in money: whom to seed and whom to boost for a budget."""

from dataclasses import replace
from typing import Any

from kboost.io.nodes.prices import read_cost
from kboost.io.read import read_network
from kboost.methods.compiling import clock
from kboost.methods.measure.outcomes import reach_by_group
from kboost.methods.plan.curve import budget_curve
from kboost.methods.plan.doubt import doubt_table
from kboost.methods.plan.planning import Planning, open_planning
from kboost.methods.plan.scoring import scored_plan
from kboost.methods.plan.search import best_purchase
from kboost.model.attributes import attribute_cells
from kboost.model.errors import InputError
from kboost.model.network import Network
from kboost.model.options import Options, Terms
from kboost.model.plan import Plan
from kboost.model.problem import Labels, Numbers, Values
from kboost.model.progress import Progress, part_of, silent
from kboost.text.amounts import money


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
    deadline: int | None = None,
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
        hedge: maximise the least share of the best spread (with a revenue: of the best net
            return) over half, once and twice the probabilities.
        curve: also find the furthest spread for budgets up to twice this one.
        sensitivity: also hold the plan against the best at half and twice the probabilities, and
            under the other diffusion model.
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
    seed_cost, more = (None, []) if seed_cost is None else read_cost(seed_cost, network, "seed")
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
        share = 1 / (1 + curve + sensitivity)
        result = best_plan(planning, part_of(progress, 0, share))
        result = replace(result, notes=list(dict.fromkeys(notes + more + result.notes)))
        if groups is not None:
            part = part_of(progress, share, share)
            result = replace(result, groups=reach_by_group(planning.context, result, groups, part))
        if curve:
            points = budget_curve(planning, result, part_of(progress, share, 2 * share))
            result = replace(result, curve=points)
        if sensitivity:
            rows, other = doubt_table(planning, result, part_of(progress, 1 - share, 1))
            result = replace(result, sensitivity=rows, other_model=other)
    return result


def best_plan(planning: Planning, progress: Progress) -> Plan:
    """Without the curve, the table of doubt and the groups, which a page can add later."""
    problem = planning.context.problem
    for name, value in list(vars(planning.terms).items())[5:]:
        if name != "groups" and value not in (None, ()):
            raise InputError(f"The search for a plan cannot honour {name} yet.")
    planning.prices.require_a_purchase(problem, planning.terms)
    started = clock()
    purchase = best_purchase(planning, part_of(progress, 0, 0.85))
    seconds = clock() - started
    result = scored_plan(planning, purchase, part_of(progress, 0.85, 1))
    return replace(result, seconds=seconds, notes=_why_unspent(planning, result) + result.notes)


def _why_unspent(planning: Planning, plan: Plan) -> list[str]:
    left, purchase = plan.budget - plan.cost, planning.purchase_in(plan)
    offers = planning.prices.on_offer(planning.context.problem, left)
    offers.seed[purchase.seeds] = offers.boost[purchase.boosts] = float("inf")
    bought = len(plan.prices) > 0
    if bought and (left <= 0 or min(offers.seed.min(), offers.boost.min()) > left):
        return []
    reason = "add anything" if plan.revenue is None else "earn more than it costs"
    if not bought:
        return [f"Nothing is bought, as nothing within the budget would {reason}."]
    return [f"{money(left)} of the budget is left, as nothing more that it buys would {reason}."]
