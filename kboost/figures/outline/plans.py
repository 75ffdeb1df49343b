"""The outline of a plan: the answer, the case for it, and the details."""

from collections.abc import Sequence

import numpy as np

from kboost.figures import cases, gains
from kboost.figures import plan_sentences as say
from kboost.figures.basis import Basis
from kboost.figures.charts import plan_tables, rival_tables, svg
from kboost.figures.outline.blocks import (
    Chart,
    Facts,
    Note,
    Outline,
    Section,
    Sentence,
    Table,
    outline,
    remarks,
    section,
)
from kboost.figures.outline.campaign import basis_blocks, groups_section
from kboost.figures.sentences import simulation_sentence
from kboost.model.network import Network
from kboost.model.plan import ComparedPlan, Plan
from kboost.text.amounts import percent
from kboost.text.names import shortened

PEOPLE_SHOWN = 10


def plan_outline(
    plan: Plan, compared: Sequence[ComparedPlan] = (), network: Network | None = None
) -> Outline:
    """A section appears where the plan has its figures. The network adds people's ids."""
    return outline(
        plan_answer(plan),
        rivals_section(plan),
        rules_section(plan),
        groups_section(plan, _spend_columns(plan)),
        _cases(plan),
        _people(plan, network),
        profile_section(plan),
        _curve(plan),
        _compared(plan, compared),
        plan_details(plan),
    )


def plan_answer(plan: Plan) -> Section:
    """What the plan adds to doing nothing, and all that changes the meaning of those figures."""
    basis = Basis.of(plan)
    span = None
    if basis.is_what_if:
        span = cases.span_sentence(plan, plan.sensitivity)
    elif not basis.is_rough:
        span = say.range_sentence(plan.outcomes, basis.unit)
    return section(
        "answer",
        "",
        Sentence(*say.answer_sentence(plan)),
        Sentence(*say.return_sentence(plan)),
        span,
        say.spend_sentence(plan),
        *basis_blocks(basis, with_boosts=bool(plan.boosted)),
        *remarks(say.hedge_sentence(plan), *plan.notes),
    )


def plan_details(plan: Plan) -> Section:
    """The simulation's own figures. Only a rough answer has left out their noise."""
    basis = Basis.of(plan)
    figures, single = {}, None
    if basis.is_rough:
        figures = {"Gain": plan.gain, "Reach in all": plan.spread}
        single = say.range_sentence(plan.outcomes, basis.unit)
    words = (simulation_sentence(plan), single, cases.other_model_sentence(plan, plan.other_model))
    return section(
        "details",
        "How sure is this?",
        Facts({name: basis.in_full(each, exact=plan.exact) for name, each in figures.items()}),
        Note(" ".join(filter(None, words))),
    )


def rivals_section(plan: Plan) -> Section | None:
    lead = rival_tables.lead_sentence(plan, Basis.of(plan).unit)
    if lead is None:
        return None
    remark = "Each rival has the plan’s spend and rules, and meets the same simulated campaigns."
    table = Table.of(rival_tables.rival_rows(plan, Basis.of(plan).unit))
    return section("rivals", "What a simple rule would get", lead, table, Note(remark))


def rules_section(plan: Plan) -> Section | None:
    if not plan.rules:
        return None
    basis, prices = Basis.of(plan), []
    for cost in plan.rule_costs:
        if cost.binds:
            size = basis.about(cost.net or cost.spread)
            measure = "in net gain" if cost.net else gains.column_title(basis.unit).lower()
            prices.append(f"Keeping “{cost.rule}” costs {size} {measure}.")
    if plan.rule_costs and len(prices) < len(plan.rule_costs):
        prices.append(f"No {'other ' if prices else ''}rule costs anything that can be measured.")
    return section("rules", "Rules", f"The plan keeps these: {'; '.join(plan.rules)}.", *prices)


def _spend_columns(plan: Plan) -> dict[str, list[str]]:
    if not plan.spend_by_group or not plan.budget:
        return {}
    spends = [plan.spend_by_group.get(group.name, 0) for group in plan.groups]
    return {
        "Spend": [say.spend_figure(plan, spend) for spend in spends],
        "Of the budget": [percent(spend / plan.budget) for spend in spends],
    }


def _cases(plan: Plan) -> Section:
    heading = "If the assumptions are wrong"
    if Basis.of(plan).origin.findings:
        heading = "If the launch is weak or strong"
    sentence = cases.worst_case_sentence(plan, plan.sensitivity)
    return section("cases", heading, sentence, Table(cases.case_columns(plan, plan.sensitivity)))


def _people(plan: Plan, network: Network | None) -> Section | None:
    if not len(plan.prices):
        return None
    # The seeds come first, and would leave no row for a boost.
    seeds = len(plan.bought_seeds)
    seeds_shown = min(seeds, max(PEOPLE_SHOWN // 2, PEOPLE_SHOWN - len(plan.boosted)))
    rows = plan_tables.purchase_rows(plan, seeds + PEOPLE_SHOWN - seeds_shown)
    rows = rows.drop(index=range(seeds_shown, seeds))
    if network is not None:
        rows = plan_tables.with_attribute(rows, network, "id", place=1).rename(columns={"id": "Id"})
    unit = "number of buyers" if Basis.of(plan).unit == "people" else "value"
    remark = f"“Adds” is the {unit} that each adds to those before it."
    if rival_tables.LOST_WITHOUT in rows:
        remark = (
            f"“{rival_tables.LOST_WITHOUT}” is the {unit} that the plan would lose without this "
            f"purchase alone. “{rival_tables.CHANCE}” is without and with it. "
            f"“{rival_tables.PASSES_ON}” is what follows among others, each time that it makes a "
            "difference."
        )
    table = Table.of(rows, total=len(plan.prices))
    return section("people", "Whom to seed and boost", table, Note(remark))


def profile_section(plan: Plan) -> Section | None:
    if not plan.profile:
        return None
    return section("profile", "Who is chosen", Table.of(rival_tables.profile_rows(plan)))


def _curve(plan: Plan) -> Section | None:
    if not plan.curve:
        return None
    title = gains.column_title(Basis.of(plan).unit)
    # The curve has a point at what a purchase costs, and again at the budget that bought it.
    points = list({(point.cost, point.spread): point for point in plan.curve}.values())
    table = Table(plan_tables.curve_columns(plan, points))
    chart = Chart(f"{title} against budget", svg=lambda: _curve_svg(plan, title), table=table)
    return section("curve", "What other budgets would win", say.paying_sentence(plan), chart)


def _curve_svg(plan: Plan, title: str) -> str:
    """The line has no band, since the simulation's noise is the least of the doubt."""
    means = [max(gains.gain_at(plan, point.spread).mean, 0) for point in plan.curve]
    return svg.curve_svg(
        np.array([point.budget for point in plan.curve], float),
        np.repeat(np.array(means)[:, None], 3, axis=1),
        "Budget",
        title,
        height=210,
        point=(plan.cost, gains.expected_gain(plan).mean, "This plan"),
        upright=(stop, "Spending stops paying") if (stop := plan.stops_paying) else None,
    )


def _compared(plan: Plan, compared: Sequence[ComparedPlan]) -> Section | None:
    if len(compared) < 2:
        return None
    return section(
        "compared",
        "Plans side by side",
        Table.of(plan_tables.compared_rows(plan, compared)),
        Note("All meet the same simulated campaigns. Differences are from the first."),
        *remarks(*compared_notes(compared)),
    )


def compared_notes(compared: Sequence[ComparedPlan]) -> list[str]:
    """What changes the meaning of a pinned plan's figures, such as people without a price."""
    return [f"{shortened(each.name)}: {note}" for each in compared for note in each.notes]
