"""The tables of a plan. `…_rows` are for readers, rounded to what is known; `…_data` are whole."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from kboost.figures.charts.columns import adds_columns
from kboost.figures.sentences import DIFFUSION_TITLES, change
from kboost.model.network import Network
from kboost.model.plan import ComparedPlan, Plan, Sensitivity
from kboost.model.results import Estimate, Group
from kboost.text.amounts import amount, decimals, money, percent, with_margin

SCALE_TITLES = {0.5: "Half the chances", 1.0: "As assumed", 2.0: "Double the chances"}


def purchase_rows(plan: Plan, most: int) -> pd.DataFrame:
    """The first seeds and boosts that the plan buys."""
    table = plan.to_frame().head(most)
    adds = adds_columns(list(table.node), list(map(Estimate.from_row, plan.adds[:most])), "Adds")
    return pd.DataFrame(
        {
            "#": np.arange(1, len(table) + 1),
            "Person": adds.pop("Person"),
            "Action": [action.capitalize() for action in table.action],
            "Price": [money(price) for price in table.price],
            **adds,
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
    return table.assign(net=plan.revenue * table.spread - table.cost)


def doubt_rows(
    rows: Sequence[Sensitivity], other_model: Sensitivity | None, *, gains: bool = False
) -> pd.DataFrame:
    """The plan against the best in each case. With `gains`, only what boosts add is counted."""
    cases = [(SCALE_TITLES.get(row.scale, f"Chances × {row.scale:g}"), row) for row in rows]
    if other_model is not None:
        cases.append((f"{DIFFUSION_TITLES[other_model.diffusion]} model", other_model))
    return pd.DataFrame([{"If": title} | _against_best(row, gains) for title, row in cases])


def _against_best(row: Sensitivity, gains: bool) -> dict[str, str]:
    if gains:
        digits, share = decimals(row.spread), row.share_of_gain
        ours, best = (max(each.mean - row.spread_before.mean, 0) for each in (row.spread, row.best))
        cells = {"These boosts gain": f"{ours:,.{digits}f}", "The best gain": f"{best:,.{digits}f}"}
    elif row.net and row.best_net:
        share = row.share
        cells = {
            "This plan reaches": with_margin(row.spread),
            "Its net return": _minus(with_margin(row.net)),
            "The best plan’s": _minus(amount(row.best_net)),
        }
    else:
        share = row.share
        cells = {"This plan reaches": with_margin(row.spread), "The best plan": amount(row.best)}
    words = "" if share is None else "a loss" if share < 0 else percent(min(share, 1))
    return cells | {"Share of the best": words}


def group_rows(groups: Sequence[Group]) -> pd.DataFrame:
    before = any(group.share_before.mean for group in groups)
    return pd.DataFrame(
        {
            "Group": pd.array([group.name for group in groups], dtype="string"),
            "People": [f"{group.people:,}" for group in groups],
            "Chosen": [f"{group.chosen:,}" for group in groups],
            "Reached": [
                change(g.share_before.mean, g.share.mean) if before else percent(g.share.mean)
                for g in groups
            ],
        }
    )


def group_data(groups: Sequence[Group]) -> pd.DataFrame:
    return pd.DataFrame(
        {"group": group.name, "people": group.people, "chosen": group.chosen}
        | _flat(share=group.share, share_before=group.share_before)
        for group in groups
    )


def compared_rows(plans: Sequence[ComparedPlan]) -> pd.DataFrame:
    """Each difference is from the first plan."""
    rows = []
    for place, plan in enumerate(plans):
        row = {"Plan": plan.name, "Seeds": f"{plan.seeds:,}", "Boosts": f"{plan.boosts:,}"}
        row |= {"Cost": money(plan.cost), "Reach": with_margin(plan.spread)}
        row["Difference"] = _signed(plan.lead) if place else ""
        if plan.net and plan.net_lead:
            row["Net return"] = _minus(amount(plan.net))
            row["Net difference"] = _signed(plan.net_lead) if place else ""
        rows.append(row)
    return pd.DataFrame(rows)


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


def _signed(difference: Estimate) -> str:
    return "+" * (difference.mean > 0) + _minus(with_margin(difference))


def _minus(figure: str) -> str:
    return figure.replace("-", "−")


def _flat(**estimates: Estimate | None) -> dict[str, float]:
    return {
        name + suffix: figure
        for name, each in estimates.items()
        if each is not None
        for suffix, figure in (("", each.mean), ("_low", each.low), ("_high", each.high))
    }
