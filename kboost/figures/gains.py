"""What a campaign adds to doing nothing: the figures that every answer leads with.

On a fitted network they are the forecast's, which has the same means and wider intervals. A table
takes its figures from here too, so that one plan has one net gain wherever it appears.
"""

from collections.abc import Sequence

from kboost.figures.basis import Basis, forecast_range
from kboost.model.plan import Plan, net_return
from kboost.model.results import CampaignResult, Estimate
from kboost.text.amounts import significant


def expected_gain(result: CampaignResult) -> Estimate:
    return result.forecast.gain if result.forecast else result.gain


def expected_net_gain(plan: Plan) -> Estimate | None:
    return plan.forecast.net_gain if plan.forecast else plan.net_gain


def gain_at(result: CampaignResult, spread: Estimate) -> Estimate:
    """The gain of another choice with this spread."""
    if spread == result.spread:
        return expected_gain(result)
    nothing = result.spread_before
    if spread.low <= nothing.high:  # the two differ only by the noise of their cascades
        return Estimate.exactly(0)
    return shifted(spread, -nothing.mean)


def net_gain_at(plan: Plan, gain: Estimate, cost: float) -> Estimate | None:
    """The net gain of another choice with this gain and cost. It needs a revenue."""
    if gain == expected_gain(plan) and cost == plan.cost:
        return expected_net_gain(plan)
    return net_return(gain, cost, plan.revenue)


def gain_columns(plan: Plan, choices: Sequence[tuple[Estimate, float]]) -> dict[str, list[str]]:
    """The gain of each choice, and its net gain where there is a revenue, from (gain, cost)."""
    basis = Basis.of(plan)
    columns = {column_title(basis.unit): [basis.cell(gain) for gain, _ in choices]}
    net_gains = [net_gain_at(plan, gain, cost) for gain, cost in choices]
    if plan.revenue is not None:
        columns["Net gain"] = [basis.cell(net_gain) for net_gain in net_gains if net_gain]
    return columns


def extra_buyers(result: CampaignResult) -> Estimate:
    """The gain in people, also where they count by their worth."""
    if result._settings.unit == "people":
        return expected_gain(result)
    if result.buyers is not None:
        return result.buyers.gain
    # A scenario of format 2 did not count them.
    return Estimate.exactly(max(float((result.reached_after - result.reached_before).sum()), 0))


def buyers_figure(result: CampaignResult) -> str:
    """The number of extra buyers, as in "about 410"."""
    basis, buyers = Basis.of(result), extra_buyers(result)
    if basis.unit == "people" or basis.is_rough or result.exact or result.buyers:
        return basis.about(buyers)
    return f"about {significant(buyers.mean, 2)}"  # it has no interval to go by


def gain_phrase(result: CampaignResult, one: str, many: str) -> str:
    """As in "about 410 extra buyers", or with values "about 40 extra buyers, worth about 820"."""
    basis, buyers = Basis.of(result), buyers_figure(result)
    phrase = f"{buyers} {one if buyers in ('1', 'about 1') else many}"
    if basis.unit == "people":
        return phrase
    return f"{phrase}, worth {basis.about(expected_gain(result))}"


def interval_phrase(result: CampaignResult, estimate: Estimate) -> str:
    """What follows one of the leading figures in a sentence."""
    if result.forecast is None:
        return Basis.of(result).interval_phrase(estimate, exact=result.exact)
    return f" (95% interval {forecast_range(estimate)})" if estimate.low < estimate.high else ""


def kind_phrase(result: CampaignResult) -> str:
    """The word that an answer starts with, where it is a forecast or only a what-if."""
    if result.forecast is not None:
        return "Forecast: "
    return "What-if: " if Basis.of(result).is_what_if else ""


def column_title(unit: str) -> str:
    """The title of a column of gains."""
    return "Extra buyers" if unit == "people" else "Extra value"


def shifted(estimate: Estimate, shift: float) -> Estimate:
    return Estimate(estimate.mean + shift, estimate.low + shift, estimate.high + shift)
