"""A plan in plain words, for the pages, the report and the command line. Nothing here is markup."""

from collections.abc import Sequence

from kboost.figures.sentences import DIFFUSION_TITLES
from kboost.model.options import Cost
from kboost.model.plan import Outcomes, Plan, Sensitivity
from kboost.model.results import Estimate
from kboost.text.amounts import amount, count, interval, money, percent, with_interval
from kboost.text.names import listed, shortened

SAFE_SHARE = 0.9  # of the best, above which a wrong assumption costs little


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


def answer_sentence(plan: Plan, unit: str) -> tuple[str, str, str]:
    """The answer in one sentence, in three parts of which the middle one is the reach."""
    reach, sure = reach_phrase(plan.spread, unit), interval(plan.spread, exact=plan.exact)
    if not len(plan.prices):
        return "Buy nothing: the campaign reaches ", reach, f" on average ({sure})."
    spend = money(plan.cost)
    if spend != money(plan.budget):
        spend += f" of {money(plan.budget)}"
    end = f" on average ({sure})"
    if plan.free_seeds:
        end += f", against {amount(plan.spread_before)} with nothing bought"
    return f"Spend {spend} on {purchase_phrase(plan)} to reach ", reach, f"{end}."


def return_sentence(plan: Plan, unit: str) -> str | None:
    """The net return and the return on spend where there is a revenue, and the cost of reach."""
    one, parts = "person" if unit == "people" else "unit of value", []
    if plan.net and plan.revenue:
        net = with_interval(plan.net, exact=plan.exact)
        parts.append(f"At {money(plan.revenue)} for each {one}, the net return is {net}.")
    if plan.return_on_spend:
        parts.append(f"What is bought earns {plan.return_on_spend.mean:,.2f} times its cost.")
    if plan.cost_per_extra:
        extra = "extra " * bool(plan.free_seeds)
        parts.append(f"Each {extra}{one} reached costs {money(plan.cost_per_extra)}.")
    return " ".join(parts) or None


def paying_sentence(plan: Plan) -> str | None:
    """Where more spending stops paying. It needs a revenue and the curve."""
    if plan.revenue is None or not plan.curve:
        return None
    if (peak := plan.stops_paying) is None:
        return f"More spending still pays at {money(plan.curve[-1].cost)}, where the curve ends."
    if peak <= 0:
        return "No spending pays at this revenue."
    about = money(float(f"{peak:.3g}"))
    if peak > plan.budget:
        return f"A larger budget would pay: spending stops paying at about {about}."
    return f"Spending stops paying at about {about}, so a larger budget would not earn more."


def range_sentence(outcomes: Outcomes | None, unit: str) -> str | None:
    """How a single campaign can end, which the interval of the mean does not say."""
    if outcomes is None:
        return None
    digits = 0 if unit == "people" or outcomes.high >= 100 else 2
    low, high = (f"{x:,.{digits}f}" for x in (outcomes.low, outcomes.high))
    if low == high:
        reach = reach_phrase(Estimate.exactly(round(outcomes.low, digits)), unit)
        return f"At least 8 of 10 single campaigns reach exactly {reach}."
    between = f"{low} to {high} people" if unit == "people" else f"people worth {low} to {high}"
    return f"A single campaign varies more: 8 of 10 reach {between}."


def doubt_sentence(
    rows: Sequence[Sensitivity], other_model: Sensitivity | None = None, *, gains: bool = False
) -> str | None:
    """The worst case in the table of doubt. With `gains`, only what boosts add is counted."""

    def share_in(row: Sensitivity) -> float:
        if not gains and row.net and row.net.mean < 0:
            return -1
        share = row.share_of_gain if gains else row.share
        return 1 if share is None else share

    if not rows:
        return None
    worst = min(rows, key=share_in)
    measure = "gain" if gains else "net return" if worst.net else "reach"

    def outcome(row: Sensitivity) -> str:
        if row.net and share_in(row) < 0:
            return f"loses {amount(row.net).lstrip('-')}"
        return f"gets {percent(min(share_in(row), 1))} of the best {measure}"

    subject = "this set" if gains else "this plan"
    if (least := share_in(worst)) >= SAFE_SHARE:
        text = (
            f"From half to double the chances, {subject} gets at least "
            f"{percent(min(least, 1))} of the best {measure}."
        )
    else:
        cases = {0.5: "half as large", 1.0: "as assumed", 2.0: "twice as large"}
        case = cases.get(worst.scale, f"{worst.scale:g} times as large")
        text = f"If the chances are {case}, {subject} {outcome(worst)}."
    if other_model is not None:
        model = DIFFUSION_TITLES[other_model.diffusion].lower()
        text += f" Under the {model} model it {outcome(other_model)}."
    return text


def hedge_sentence(plan: Plan) -> str | None:
    if not plan.hedge:
        return None
    return "The plan is hedged: it is chosen for its worst case, from half to double the chances."


def basis_sentence(plan: Plan) -> str:
    """Where the figures come from."""
    if plan.exact:
        return "The figures are exact, not simulated."
    return f"The figures come from {plan.runs:,} fresh simulated campaigns."


def reach_phrase(spread: Estimate, unit: str) -> str:
    if unit != "people":
        return f"people worth {amount(spread)}"
    return f"{amount(spread)} {'person' if amount(spread) == '1' else 'people'}"
