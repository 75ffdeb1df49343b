"""Which of the dashboard's charts each kind of result has."""

import math
from collections.abc import Callable
from functools import partial
from typing import TypeAlias

import plotly.graph_objects as go

from kboost.figures.charts import network_charts
from kboost.figures.charts.boost_charts import (
    days_chart,
    gain_curve,
    rounds_chart,
    seed_rounds_chart,
)
from kboost.figures.charts.budget_charts import curve_chart
from kboost.figures.charts.compare_charts import ranking_chart
from kboost.figures.charts.plan_charts import groups_chart, plan_curve
from kboost.figures.charts.sandwich_charts import ratio_chart
from kboost.figures.charts.track_charts import course_chart
from kboost.fitting.tracking.result import Track
from kboost.model.errors import InputError
from kboost.model.network import Network
from kboost.model.plan import Plan
from kboost.model.results import BoostResult, CampaignResult, SeedResult
from kboost.studies.budget.results import BudgetResult
from kboost.studies.compare import CompareResult
from kboost.studies.sandwich.study import SandwichResult

Charts: TypeAlias = dict[str, Callable[[], go.Figure] | str]
"""By name, the main one first. A sentence in place of a chart says why it is missing."""


def charts_of(result: object) -> Charts:
    match result:
        case BoostResult(_settings=asked):
            gains = partial(gain_curve, result, asked.unit, wanted=asked.wanted_gain)
            return {"boosts": gains} | _of_campaign(result)
        case Plan(_settings=asked):
            return {"budget": partial(plan_curve, result)} | _of_campaign(result)
        case SeedResult(_settings=asked):
            return {"rounds": partial(seed_rounds_chart, result, asked.unit)}
        case CompareResult():
            return {"methods": partial(ranking_chart, result.to_frame(), result.unit)}
        case BudgetResult():
            table = result.to_frame()
            return {"splits": partial(curve_chart, table, result.unit, result.cost_ratio)}
        case SandwichResult(ratio=None):
            return {"ratios": result.summary()}
        case SandwichResult():
            table = result.to_frame().assign(k=result.solution.k, beta=math.nan)
            return {"ratios": partial(ratio_chart, table, result.unit)}
        case Track():
            courses = (result._everyone, *result.groups)
            return {each.name: partial(course_chart, result, each) for each in courses}
        case Network():
            return {
                "degrees": lambda: network_charts.degree_chart(network_charts.degree_table(result)),
                "probabilities": lambda: network_charts.probability_chart(
                    network_charts.probability_table(result)
                ),
            }
    raise InputError(
        f"plot has no chart of a {type(result).__name__}. It takes a network, or a result such as "
        "those of boost, plan and compare. Of a scenario, pass its `plan` or one of its `results`."
    )


def _of_campaign(result: CampaignResult) -> Charts:
    asked = result._settings
    return {
        "rounds": partial(rounds_chart, result, asked.unit, asked.deadline)
        if len(result.rounds)
        else "It was saved without its rounds, or has a deadline in days.",
        "days": partial(days_chart, result, asked.unit)
        if len(result.days)
        else "It needs a network that is fitted to a log, and no deadline in rounds.",
        "groups": partial(groups_chart, result.groups)
        if result.groups
        else "Compute it with `groups`, the name of a node attribute.",
    }
