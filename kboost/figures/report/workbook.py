"""Plans and boosted sets as Excel workbooks."""

from collections.abc import Iterable, Mapping, Sequence

import pandas as pd

from kboost.figures import gains
from kboost.figures import plan_sentences as say
from kboost.figures.assumptions import effort_phrase
from kboost.figures.basis import with_basis
from kboost.figures.charts import rival_tables
from kboost.figures.charts.plan_tables import compared_data, curve_data, group_data
from kboost.figures.outline.blocks import Facts, Note, Outline, Sentence, Tags
from kboost.figures.outline.boosts import boost_outline
from kboost.figures.outline.plans import plan_outline
from kboost.figures.report.page import boost_sources
from kboost.figures.report.plan_page import plan_sources
from kboost.io.write.actions import action_list, with_attributes
from kboost.io.write.export import xlsx_bytes
from kboost.model.network import Network
from kboost.model.plan import ComparedPlan, Plan
from kboost.model.results import BoostResult, CampaignResult, Estimate
from kboost.model.settings import Settings
from kboost.text.amounts import money

SEEDS_LISTED = 500
NOISE, FORECAST = "the simulation’s noise alone", "what the history leaves in doubt"


def boost_sheets(
    network: Network, settings: Settings, result: BoostResult, everyone: str = "everyone"
) -> dict[str, pd.DataFrame]:
    """`everyone` is the title of the sheet with a row for each node."""
    result = with_basis(result, network, settings)
    sheets = {
        "boosted": with_attributes(result.to_frame(), network),
        everyone: with_attributes(result.node_frame(), network),
        "actions": action_list(network, result, settings.boost_cost),
    }
    if result.groups:
        sheets["groups"] = group_data(result.groups)
    sources = boost_sources(network, result, SEEDS_LISTED)
    sheets["summary"] = _summary(boost_outline(result), network.warnings, sources)
    sheets["figures"] = _figures(result, {})
    return sheets


def plan_workbook(
    network: Network, settings: Settings, plan: Plan, compared: Sequence[ComparedPlan] = ()
) -> bytes:
    """The action list comes first."""
    plan = with_basis(plan, network, settings)
    facts = {
        "Budget": money(plan.budget),
        "Spend": f"{money(plan.cost)}, on {say.purchase_phrase(plan)}",
        **plan_sources(network, plan),
        "Search": effort_phrase(settings),
    }
    money_figures = {
        "net gain": plan.net_gain,
        "net return, with what doing nothing earns": plan.net,
        "return on spend": plan.return_on_spend,
    }
    groups = group_data(plan.groups)
    if plan.groups and plan.spend_by_group:
        groups["spend"] = [plan.spend_by_group.get(group.name, 0) for group in plan.groups]
    cases = filter(None, (*plan.sensitivity, plan.other_model))
    details = {
        "rivals": rival_tables.rival_data(plan) if plan.rivals else pd.DataFrame(),
        "profile": pd.DataFrame(map(vars, plan.profile)),
        "groups": groups,
        "doubt": pd.DataFrame([case.to_dict() for case in cases]),
        "curve": curve_data(plan),
        "plans": compared_data(compared),
    }
    return xlsx_bytes(
        {
            "actions": action_list(network, plan),
            "summary": _summary(plan_outline(plan, compared), network.warnings, facts),
            "figures": _figures(plan, money_figures),
            **{title: table for title, table in details.items() if len(table)},
            "everyone": with_attributes(plan.node_frame(), network),
        }
    )


def _summary(outline: Outline, warnings: Iterable[str], facts: Mapping[str, str]) -> pd.DataFrame:
    """Every sentence and note of the outline, under its heading. Tables have their own sheets."""
    rows: list[tuple[str, str]] = []
    for section in outline:
        for block in section.blocks:
            if isinstance(block, Facts):
                rows += block.values.items()
            elif isinstance(block, Sentence | Note | Tags):
                rows.append((section.heading or "Answer", str(block)))
    rows += [("Warning", warning) for warning in warnings]
    return pd.DataFrame([*rows, *facts.items()], columns=["item", "value"])


def _figures(result: CampaignResult, others: Mapping[str, Estimate | None]) -> pd.DataFrame:
    """The main figures as numbers, unrounded, each with what its 95% interval covers."""
    forecast = vars(result.forecast) if result.forecast else {}
    simulated = {
        "gain": result.gain,
        "spread": result.spread,
        "spread if nothing is done": result.spread_before,
        **others,
    }
    if result._settings.unit != "people":
        simulated["extra buyers"] = gains.extra_buyers(result)
    named = [(f"forecast {n.replace('_', ' ')}", each, FORECAST) for n, each in forecast.items()]
    named += [(name, each, NOISE) for name, each in simulated.items()]
    rows = [(name, each.mean, each.low, each.high, covers) for name, each, covers in named if each]
    return pd.DataFrame(rows, columns=["figure", "mean", "low", "high", "the interval covers"])
