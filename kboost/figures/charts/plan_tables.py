"""The tables of a plan. `…_rows` are for readers, rounded to what is known; `…_data` are whole."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from kboost.figures import gains
from kboost.figures.basis import Basis
from kboost.figures.charts.columns import adds_columns, group_columns
from kboost.figures.charts.rival_tables import reason_columns
from kboost.figures.plan_sentences import spend_figure
from kboost.model.network import Network
from kboost.model.plan import ComparedPlan, CurvePoint, Plan, net_return
from kboost.model.results import Estimate, Group
from kboost.text.amounts import money


def purchase_rows(plan: Plan, most: int) -> pd.DataFrame:
    """The first seeds and boosts that the plan buys, with their reasons if it has those yet."""
    table = plan.to_frame().head(most)
    adds = adds_columns(
        list(table.node), list(map(Estimate.from_row, plan.adds[:most])), "Adds", Basis.of(plan)
    )
    return pd.DataFrame(
        {
            "#": np.arange(1, len(table) + 1),
            "Person": adds.pop("Person"),
            "Action": [action.capitalize() for action in table.action],
            "Price": [money(price) for price in table.price],
            **(reason_columns(plan, most) if plan.reasons else adds),
        }
    )


def with_attribute(
    rows: pd.DataFrame, network: Network, name: str | None, *, place: int = 2
) -> pd.DataFrame:
    """`purchase_rows`, with an attribute beside each person if the network has it."""
    if name is None or name not in network.attributes or name in rows:
        return rows
    cells, rows = network.attributes[name], rows.copy()
    rows.insert(place, name, [cells[network.index[label]] for label in rows["Person"]])
    return rows


def curve_data(plan: Plan) -> pd.DataFrame:
    table = pd.DataFrame([point.to_dict() for point in plan.curve])
    if plan.revenue is None or not plan.curve:
        return table
    net = plan.revenue * table.spread - table.cost
    return table.assign(net=net, net_gain=net - plan.revenue * plan.spread_before.mean)


def curve_columns(plan: Plan, points: Sequence[CurvePoint]) -> dict[str, list[str]]:
    """What each of these points of the plan's curve buys and wins."""
    columns = {
        "Budget": [money(point.budget) for point in points],
        "Seeds": [f"{point.seeds:,}" for point in points],
        "Boosts": [f"{point.boosts:,}" for point in points],
    }
    choices = [(gains.gain_at(plan, point.spread), point.cost) for point in points]
    return columns | gains.gain_columns(plan, choices)


def group_rows(groups: Sequence[Group]) -> pd.DataFrame:
    return pd.DataFrame(group_columns(groups), dtype="string")


def group_data(groups: Sequence[Group]) -> pd.DataFrame:
    return pd.DataFrame(
        {"group": group.name, "people": group.people, "chosen": group.chosen}
        | _flat(share=group.share, share_before=group.share_before)
        for group in groups
    )


def compared_rows(plan: Plan, plans: Sequence[ComparedPlan]) -> pd.DataFrame:
    """The first of `plans` is the plan itself. Each other is its figures plus their difference."""
    basis = Basis.of(plan)
    own_gain = gains.expected_gain(plan)
    leads = [each.lead for each in plans]
    extra_costs = [each.cost - plans[0].cost for each in plans]
    choices = [
        (gains.shifted(own_gain, lead.mean), plan.cost + extra_cost)
        for lead, extra_cost in zip(leads, extra_costs, strict=True)
    ]
    columns = {
        "Plan": [each.name for each in plans],
        "Seeds": [f"{each.seeds:,}" for each in plans],
        "Boosts": [f"{each.boosts:,}" for each in plans],
        "Cost": [spend_figure(plan, cost) for _, cost in choices],
        **gains.gain_columns(plan, choices),
    }
    differences = [
        net_return(lead, extra_cost, plan.revenue) or lead
        for lead, extra_cost in zip(leads, extra_costs, strict=True)
    ]
    title = "Difference" if plan.revenue is None else "Net difference"
    columns[title] = ["", *(_signed(basis, difference) for difference in differences[1:])]
    return pd.DataFrame(columns)


def compared_data(plans: Sequence[ComparedPlan]) -> pd.DataFrame:
    return pd.DataFrame(
        {"plan": plan.name, "seeds": plan.seeds, "boosts": plan.boosts, "cost": plan.cost}
        | _flat(spread=plan.spread, difference=plan.lead)
        | _flat(net=plan.net, net_difference=plan.net_lead)
        | {"added": len(plan.added), "dropped": len(plan.dropped)}
        for plan in plans
    )


def changes_data(plans: Sequence[ComparedPlan]) -> pd.DataFrame:
    """Whom each plan adds to the first, and whom it drops."""
    rows = [
        (plan.name, word, label, action)
        for plan in plans
        for word, actions in (("added", plan.added), ("dropped", plan.dropped))
        for label, action in actions
    ]
    return pd.DataFrame(rows, columns=["plan", "change", "node", "action"])


def _signed(basis: Basis, difference: Estimate) -> str:
    return ("+" if difference.mean > 0 else "") + basis.cell(difference)


def _flat(**estimates: Estimate | None) -> dict[str, float]:
    return {
        name + suffix: figure
        for name, each in estimates.items()
        if each is not None
        for suffix, figure in (("", each.mean), ("_low", each.low), ("_high", each.high))
    }
