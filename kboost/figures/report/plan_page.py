"""A plan's report, for whoever approves the money. It opens offline and prints on two sheets."""

from collections.abc import Sequence
from dataclasses import replace

from kboost.figures import cases, gains
from kboost.figures import plan_sentences as say
from kboost.figures.assumptions import assumption_facts
from kboost.figures.basis import Basis, forecast_range, with_basis
from kboost.figures.outline.as_html import report_html
from kboost.figures.outline.blocks import Facts, Note, Section, section, without
from kboost.figures.outline.plans import plan_outline
from kboost.figures.report.two_pages import on_two_pages
from kboost.model.network import Network
from kboost.model.plan import ComparedPlan, Plan
from kboost.model.settings import Settings
from kboost.text.amounts import money
from kboost.text.names import listed, shortened

SEEDS_SHOWN, LONGEST_NAME = 3, 30


def plan_report_html(
    network: Network, settings: Settings, plan: Plan, compared: Sequence[ComparedPlan] = ()
) -> str:
    """The simulation's noise, its settings and the other diffusion model are in the workbook."""
    plan = with_basis(plan, network, settings)
    answer, *others = without(plan_outline(plan, compared, network), "details")
    warnings = [Note(warning, "warning") for warning in network.warnings]
    sections = [
        replace(answer, blocks=[*answer.blocks, *warnings]),
        _key_figures(plan),
        *others,
        section("sources", "Where the figures come from", Facts(plan_sources(network, plan))),
    ]
    return report_html(f"Campaign plan for {network.name}", on_two_pages(sections))


def plan_sources(network: Network, plan: Plan) -> dict[str, str]:
    """The network, the prices and the assumptions, each under a heading."""
    settings = plan._settings
    first_seeds = [shortened(seed, LONGEST_NAME) for seed in plan.free_seeds[:SEEDS_SHOWN]]
    prices = f"Boosts: {say.price_phrase(settings.boost_cost)}"
    if settings.redeem_cost:
        prices += f", and on redemption {say.price_phrase(settings.redeem_cost)}"
    return {
        "Network": f"{shortened(network.name)}: {network.n:,} people, {network.m:,} edges",
        **assumption_facts(Basis.of(plan)),
        "Seeds in place": listed(first_seeds, total=len(plan.free_seeds)) or "None",
        "Prices": f"{prices}. Seeds: {say.price_phrase(settings.seed_cost)}.",
    }


def _key_figures(plan: Plan) -> Section:
    basis = Basis.of(plan)
    figures = {
        "Budget": money(plan.budget),
        "Mean spend" if say.spend_varies(plan) else "Spend": say.spend_figure(plan, plan.cost),
        "Extra buyers": gains.buyers_figure(plan).removeprefix("about "),
    }
    if basis.unit != "people":
        figures["Extra value"] = basis.figure(gains.expected_gain(plan))
    if net_gain := gains.expected_net_gain(plan):
        title = "Net gain, as a what-if" if basis.is_what_if else "Net gain"
        figures[title] = basis.figure(net_gain)
    if plan.forecast:
        figures["Its 95% interval"] = forecast_range(net_gain or plan.forecast.gain)
    elif basis.is_what_if:
        gain_span, net_span = cases.spans(plan, plan.sensitivity)
        if gain_span:
            figures["From half to double the chances"] = net_span or gain_span
    return section("figures", "", Facts(figures, tiles=True))
