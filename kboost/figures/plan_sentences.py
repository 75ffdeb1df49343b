"""A plan in plain words, for the pages, the report and the command line. Nothing here is markup."""

from kboost.figures import gains
from kboost.figures.basis import Basis
from kboost.model.options import Cost
from kboost.model.plan import Outcomes, Plan
from kboost.model.results import Estimate
from kboost.text.amounts import count, money, percent, significant
from kboost.text.names import listed, shortened


def purchase_phrase(plan: Plan) -> str:
    """As in "3 seeds and 120 boosts"."""
    sizes = ((len(plan.bought_seeds), "seed"), (len(plan.boosted), "boost"))
    return listed([count(size, word) for size, word in sizes if size]) or "nothing"


def price_phrase(cost: Cost | None) -> str:
    if isinstance(cost, str):
        return f"each person’s “{shortened(cost)}”"
    if isinstance(cost, tuple):
        return f"from a table of {count(len(cost), 'price')}"
    return "none is bought" if cost is None else f"{money(cost)} each"


def spend_varies(plan: Plan) -> bool:
    """Whether coupons are paid on redemption, so that the plan's cost is only a mean."""
    if plan._settings.redeem_cost:
        return bool(plan.boosted)
    return plan.spend is not None and plan.spend.low < plan.spend.high


def spend_figure(plan: Plan, cost: float) -> str:
    """An amount that the plan or a rival spends. A mean has no cents to show."""
    return money(round(cost) if spend_varies(plan) and cost >= 100 else cost)


def answer_sentence(plan: Plan) -> tuple[str, str, str]:
    """The answer in one sentence, in three parts of which the middle one is the gain."""
    basis, kind = Basis.of(plan), gains.kind_phrase(plan)
    baseline = plan.spread_before
    if not len(plan.prices):
        return f"{kind}Buy nothing. That leaves ", buyers_phrase(basis, baseline), "."
    spend = spend_figure(plan, plan.cost)
    if spend != money(plan.budget):
        spend += f" of {money(plan.budget)}"
    about = "about " if spend_varies(plan) else ""
    start = f"{kind}Spend {about}{spend} on {purchase_phrase(plan)} to win "
    end = "" if basis.is_rough else " on average"
    end += gains.interval_phrase(plan, gains.expected_gain(plan))
    if baseline.mean <= 0:
        end += ", against none if nothing is done."
    elif basis.unit == "people":
        end += f", on top of {basis.about(baseline)} who would buy anyway."
    else:
        end += f", on top of {buyers_phrase(basis, baseline)} who would buy anyway."
    return start, gains.gain_phrase(plan, "extra buyer", "extra buyers"), end


def return_sentence(plan: Plan) -> tuple[str, str, str]:
    """The net gain where there is a revenue, as the middle of three parts, and a buyer's cost."""
    basis, gain = Basis.of(plan), gains.expected_gain(plan)
    if not len(plan.prices):
        return "", "", ""
    each = ""
    if plan.cost and (buyers := gains.extra_buyers(plan).mean) > 0:
        price = plan.cost / buyers
        about = f"about {significant(price, 2)}" if basis.is_rough else money(price)
        each = f"Each extra buyer costs {about}."
    net_gain = gains.expected_net_gain(plan)
    if net_gain is None or plan.revenue is None:
        return each, "", ""
    one = "buyer" if basis.unit == "people" else "unit of value"
    start = f"At {money(plan.revenue)} for each {one}, the net gain over doing nothing is "
    end = f"{gains.interval_phrase(plan, net_gain)}."
    if plan.cost:
        times = significant(plan.revenue * gain.mean / plan.cost, 2 if basis.is_rough else 3)
        end += f" The plan earns {'about ' if basis.is_rough else ''}{times} times its cost."
    return start, basis.about(net_gain), f"{end} {each}".rstrip()


def spend_sentence(plan: Plan) -> str | None:
    """What single campaigns spend, and how often that is more than the budget."""
    if plan.spend is None or not spend_varies(plan):
        return None
    low, high = (spend_figure(plan, end) for end in (plan.spend.low, plan.spend.high))
    between = low if low == high else f"{low} to {high}"
    over = f"The chance of exceeding the budget is {percent(plan.overspend)}."
    if not plan.overspend:
        over = "No simulated campaign exceeded the budget."
    text = f"Coupons are paid on redemption, so 8 of 10 campaigns spend {between}. {over}"
    if Basis.of(plan).origin.findings:
        return f"{text} That is for a typical launch: a strong one spends more."
    return text


def paying_sentence(plan: Plan) -> str | None:
    """Where more spending stops paying. It needs a revenue and the curve."""
    if plan.revenue is None or not plan.curve:
        return None
    if (peak := plan.stops_paying) is None:
        end = spend_figure(plan, plan.curve[-1].cost)
        return f"More spending still pays at {end}, where the curve ends."
    if peak <= 0:
        return "No spending pays at this revenue."
    about = peak_figure(plan, peak)
    if peak > plan.budget:
        return f"A larger budget would pay: spending stops paying at about {about}."
    return f"Spending stops paying at about {about}, so a larger budget would not earn more."


def peak_figure(plan: Plan, spend: float) -> str:
    """The spend that earns the most. The peak is flat, so it is never known to many digits."""
    return significant(spend, 2 if Basis.of(plan).is_rough else 3)


def range_sentence(outcomes: Outcomes | None, unit: str) -> str | None:
    """How a single campaign can end, which the interval of the mean does not say."""
    if outcomes is None:
        return None
    digits = 0 if unit == "people" or outcomes.high >= 100 else 2
    low, high = (f"{x:,.{digits}f}" for x in (outcomes.low, outcomes.high))
    between = f"exactly {low}" if low == high else f"{low} to {high}"
    reach = f"people worth {between}"
    if unit == "people":
        reach = f"{between} {'person' if high == '1' and low == high else 'people'}"
    if low == high:
        return f"At least 8 of 10 single campaigns reach {reach} in all."
    return f"A single campaign varies more: 8 of 10 reach {reach} in all."


def hedge_sentence(plan: Plan) -> str | None:
    if not plan.hedge:
        return None
    cases = "from half to double the chances"
    if Basis.of(plan).origin.findings:
        cases = "from a weak launch to a strong one"
    return f"The plan is hedged: it is chosen to give up the least in its worst case, {cases}."


def buyers_phrase(basis: Basis, spread: Estimate) -> str:
    """As in "about 90 buyers", or "buyers worth 1,200"."""
    figure = basis.about(spread)
    if basis.unit != "people":
        return f"buyers worth {figure}"
    return f"{figure} {'buyer' if figure in ('1', 'about 1') else 'buyers'}"
