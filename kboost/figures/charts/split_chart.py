"""What a budget achieves for each split between seeds and boosts."""

from collections.abc import Sequence

import plotly.graph_objects as go

from kboost.figures import gains
from kboost.figures.basis import Basis
from kboost.figures.charts.plan_charts import HEIGHT, band, mark_plan, purchase_text
from kboost.figures.style.theme import add_estimates, new_figure
from kboost.model.plan import Plan, Rival
from kboost.model.results import Estimate
from kboost.text.amounts import money


def split_chart(plan: Plan, splits: Sequence[Rival]) -> go.Figure:
    """Draw the result against the spend on seeds. The plan stands alone until the splits come."""
    figure = new_figure("Spend on seeds (the rest is for boosts)", _title(plan), height=HEIGHT)
    if splits:
        results = band(plan, [_result(split) for split in splits])
        spends = [split.seed_spend for split in splits]
        add_estimates(figure, spends, *results, name="The best found for each split")
        figure.data[-1].update(
            text=[
                purchase_text(plan, split.seeds, split.boosts, split.cost, split.gain)
                for split in splits
            ],
            hovertemplate="%{x:,} on seeds<br>%{text}<extra></extra>",
            cliponaxis=False,
        )
    mark_plan(figure, plan, plan.seed_spend, _result(plan).mean)
    end = min(plan.budget, 2 * plan.cost)
    figure.update_xaxes(range=[-0.02 * end, 1.02 * end], tickformat=",~r", fixedrange=True)
    figure.update_yaxes(rangemode="tozero", tickformat=",~r", fixedrange=True)
    return figure.update_layout(showlegend=True, hovermode="closest")


def split_sentence(plan: Plan, splits: Sequence[Rival]) -> str:
    """Set the plan's split against the two ends of the chart."""
    basis = Basis.of(plan)
    size = basis.about(_result(plan))
    if plan.revenue is not None:
        outcome = f"nets {size}"
    else:
        outcome = f"wins {size} {'extra buyers' if basis.unit == 'people' else 'in extra value'}"
    text = f"With {money(plan.seed_spend)} on seeds, the plan {outcome}."
    others = [
        f"{basis.about(_result(end))} with {_split_phrase(end)}"
        for end in dict.fromkeys((splits[-1], splits[0]))
        if end.seed_spend != plan.seed_spend
    ]
    if not others:
        return f"{text} Your prices and rules leave no other split."
    return f"{text} That would be {', and '.join(others)}."


def _split_phrase(split: Rival) -> str:
    if not split.seeds:
        return "no seeds bought"
    return f"{money(split.seed_spend)} on seeds" if split.boosts else "seeds alone"


def _result(choice: Plan | Rival) -> Estimate:
    return choice.net_gain or choice.gain


def _title(plan: Plan) -> str:
    return gains.column_title(Basis.of(plan).unit) if plan.revenue is None else "Net gain"
