"""Plans and boosted sets as Excel workbooks."""

from collections.abc import Sequence

import pandas as pd

from kboost.figures.charts.plan_tables import compared_data, curve_data, group_data
from kboost.figures.report.plan_page import plan_assumptions, plan_figures
from kboost.io.write.actions import action_list, with_attributes
from kboost.io.write.export import xlsx_bytes
from kboost.model.network import Network
from kboost.model.plan import ComparedPlan, Plan
from kboost.model.results import BoostResult
from kboost.model.settings import Settings


def boost_sheets(
    network: Network, settings: Settings, result: BoostResult, everyone: str = "everyone"
) -> dict[str, pd.DataFrame]:
    """`everyone` is the title of the sheet with a row for each node."""
    sheets = {
        "boosted": with_attributes(result.to_frame(), network),
        everyone: with_attributes(result.node_frame(), network),
        "actions": action_list(network, result, settings.boost_cost),
    }
    return sheets | ({"groups": group_data(result.groups)} if result.groups else {})


def plan_workbook(
    network: Network, settings: Settings, plan: Plan, compared: Sequence[ComparedPlan] = ()
) -> bytes:
    """The action list comes first."""
    summary = plan_figures(plan, settings.unit) | plan_assumptions(network, settings, plan)
    notes = [("Note", note) for note in (*network.warnings, *plan.notes)]
    cases = filter(None, (*plan.sensitivity, plan.other_model))
    details = {
        "groups": group_data(plan.groups),
        "doubt": pd.DataFrame([case.to_dict() for case in cases]),
        "curve": curve_data(plan),
        "plans": compared_data(compared),
    }
    return xlsx_bytes(
        {
            "actions": action_list(network, plan),
            "summary": pd.DataFrame([*summary.items(), *notes], columns=["item", "value"]),
            **{title: table for title, table in details.items() if len(table)},
            "everyone": with_attributes(plan.node_frame(), network),
        }
    )
