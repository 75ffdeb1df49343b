"""The paper's experiment: reach against the split of a budget between seeds and boosts."""

from dataclasses import dataclass

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.jobs import Job
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.shell.frame import open_plan_in_boost
from kboost.dashboard.views.budget.paper_prices import PaperPrices, ask_prices
from kboost.dashboard.widgets.charts import chart, csv_button
from kboost.dashboard.widgets.controls import mirror
from kboost.dashboard.widgets.running import Outcome, run_job
from kboost.dashboard.widgets.study_controls import study_options
from kboost.dashboard.widgets.table import show_table
from kboost.dashboard.widgets.text import plain, show_notes
from kboost.figures.charts.budget_charts import PLAN, curve_chart, map_chart, number
from kboost.model.plan import PinnedPlan
from kboost.studies.budget.allocate import allocate_budgets
from kboost.studies.budget.results import BudgetResult, Split

ROWS_SHOWN = 6
MAX_ROWS = 500


@dataclass(frozen=True, eq=False)
class Plans:
    """Every split that was tried, for the user's prices and for those around them."""

    prices: PaperPrices
    results: dict[tuple[float, float], BudgetResult]  # by budget and cost ratio
    table: pd.DataFrame

    @property
    def own(self) -> BudgetResult:
        return self.results[float(self.prices.budget), float(self.prices.cost_ratio)]

    def chosen(self) -> tuple[BudgetResult, Split]:
        """The plan that the user last chose among these, or else the best at their prices."""
        kept = state.for_network(ChosenSplit)
        if kept.plans is self and (result := self.results.get(kept.prices)):
            for split in result.splits:
                if (split.seeds, split.boosts) == kept.split:
                    return result, split
        return self.own, self.own.best

    def choose(self, budget: float, cost_ratio: float, seeds: float, boosts: float) -> None:
        kept = state.for_network(ChosenSplit)
        kept.plans, kept.prices, kept.split = self, (budget, cost_ratio), (seeds, boosts)


@dataclass
class ChosenSplit:
    """The plan that the user last chose, and the plans among which they chose it."""

    plans: Plans | None = None
    prices: tuple[float, float] = (0, 0)  # the budget and the cost ratio
    split: tuple[float, float] = (0, 0)  # seeds and boosts


def show_experiment(scenario: OpenScenario) -> None:
    """Draw the experiment's own prices and, once they are asked for, its results."""
    st.caption(
        "As in the paper, everyone has the same price here, no seed is in place, your rules do not "
        "apply, and the seeds are picked before the boosts."
    )
    prices = ask_prices(scenario.settings)
    outcome = _run(scenario, prices)
    if (plans := outcome.value) is not None:
        with st.container(key="best-split"):
            st.markdown(plain(plans.own.summary()))
            show_notes(plans.own.notes)
        _show_curves(plans, scenario.unit)
        _show_plan(plans)
        _show_map(plans)
    elif outcome.partial is not None:
        _show_curves_so_far(outcome.partial, prices, scenario.unit)


def _run(scenario: OpenScenario, prices: PaperPrices) -> Outcome[Plans]:
    def work(job: Job) -> Plans:
        options = study_options(scenario, job.progress)
        results = allocate_budgets(
            scenario.network, prices.budgets, prices.ratios, publish=job.publish, **options
        )
        table = pd.concat([result.to_frame() for result in results], ignore_index=True)
        return Plans(prices, {(each.budget, each.cost_ratio): each for each in results}, table)

    key = (scenario.key("epsilon", without=("seeds", "k")), prices)
    return run_job(
        "plan-splits", key, work, label="Trying splits", keep_stale=False, button="Try the splits"
    )


def _show_curves_so_far(table: pd.DataFrame, prices: PaperPrices, unit: str) -> None:
    rows = table[table.budget == float(prices.budget)]
    _curves_heading("Points appear as they finish.")
    figure = curve_chart(rows, unit, float(prices.cost_ratio))
    chart(figure, rows, name="budget-so-far", alt="The reach of the splits tried so far")


def _show_curves(plans: Plans, unit: str) -> None:
    rows = plans.table[plans.table.budget == plans.own.budget]
    if rows.seeds.nunique() == 1:  # there is no curve to draw
        return
    _curves_heading("Click a point to see its plan.")
    figure = curve_chart(rows, unit, plans.own.cost_ratio, _chosen_row(plans, rows))
    _choosable(plans, figure, rows, "budget-splits", "Reach against the share spent on seeds")


def _show_map(plans: Plans) -> None:
    rows = plans.table[plans.table.best]
    st.subheader("With less money, or other prices", anchor=False)
    st.markdown(
        "The best split found for each budget and cost ratio. Click one to see its plan above."
    )
    figure = map_chart(rows, _chosen_row(plans, rows))
    _choosable(plans, figure, rows, "budget-map", "The best split by budget and cost ratio")


def _show_plan(plans: Plans) -> None:
    result, split = plans.chosen()
    seeds, boosted = result.plan(split)
    splits = {str(each): each for each in result.splits}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        mirror(
            st.selectbox,
            f"Split of {number(result.budget)} seeds’ worth at cost ratio "
            f"{number(result.cost_ratio)}",
            str(split),
            lambda name: plans.choose(
                result.budget, result.cost_ratio, splits[name].seeds, splits[name].boosts
            ),
            key="budget-split",
            options=list(splits),
            format_func=lambda name: name + " (best)" * (splits[name] == result.best),
        )
        if st.button("Open this split in Boost", icon=":material/arrow_forward:"):
            open_plan_in_boost(PinnedPlan(f"The split {split}", (), (*seeds,), (*boosted,)))
    with st.container(key="plan"):
        st.markdown(f"It costs {number(split.cost)} seeds’ worth and {result.outlook(split)}.")
    lists = {"seeds": ("Seeds", seeds), "boosts": ("People to boost", boosted)}
    for column, (name, (title, labels)) in zip(st.columns(2), lists.items(), strict=True):
        with column:
            _show_list(name, title, labels)


def _show_list(name: str, title: str, labels: list[str]) -> None:
    if not labels:
        st.caption("This plan boosts no one.")
        return
    table = pd.DataFrame({f"{title} ({len(labels):,})": labels})
    show_table(table.head(MAX_ROWS), key=f"list-{name}", alt=title, rows_in_view=ROWS_SHOWN)
    if len(table) > MAX_ROWS:
        st.caption(f"The first {MAX_ROWS}. The file has them all.")
    csv_button(table.set_axis(["node"], axis=1), name=f"plan-{name}")


def _chosen_row(plans: Plans, rows: pd.DataFrame) -> pd.DataFrame:
    result, split = plans.chosen()
    plan = [result.budget, result.cost_ratio, split.seeds, split.boosts]
    return rows[(rows[PLAN] == plan).all(axis=1)]


def _curves_heading(hint: str) -> None:
    st.markdown(
        "The **cost ratio** is how many boosts cost as much as one seed. The thick line is for "
        f"your prices, and thin bands are 95% intervals. {hint}"
    )


def _choosable(plans: Plans, figure: go.Figure, rows: pd.DataFrame, name: str, alt: str) -> None:
    def chosen() -> None:
        for point in st.session_state[f"chart-{name}"].selection.points[:1]:
            plans.choose(*point["customdata"][: len(PLAN)])

    chart(figure, rows, name=name, alt=alt, on_select=chosen, selection_mode="points")
