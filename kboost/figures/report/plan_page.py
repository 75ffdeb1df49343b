"""A plan as a single HTML page, which opens offline and prints on at most two sheets.

Whatever can grow with the user's data is cut to a fixed number of rows or letters.
"""

from collections.abc import Sequence
from html import escape

import numpy as np

from kboost.figures import plan_sentences as say
from kboost.figures import sentences
from kboost.figures.charts import svg
from kboost.figures.charts.plan_tables import (
    compared_rows,
    doubt_rows,
    purchase_rows,
    with_attribute,
)
from kboost.figures.report.parts import (
    answer_box,
    assumptions,
    document,
    effort_phrase,
    facts,
    groups_section,
    paragraphs,
    section,
    table,
)
from kboost.model.network import Network
from kboost.model.plan import ComparedPlan, Plan
from kboost.model.settings import Settings
from kboost.text.amounts import amount, count, money, with_interval
from kboost.text.names import listed, shortened

PEOPLE_SHOWN, PLANS_SHOWN, SEEDS_SHOWN, NOTES_SHOWN = 10, 5, 3, 4
LONGEST_NAME, LONGEST_NOTE = 30, 200


def plan_report_html(
    network: Network, settings: Settings, plan: Plan, compared: Sequence[ComparedPlan] = ()
) -> str:
    """The curve, the table of doubt and the groups appear where the plan has them."""
    unit = settings.unit
    caveats = [sentences.assumed_sentence(network), say.range_sentence(plan.outcomes, unit)]
    body = [
        answer_box(
            say.answer_sentence(plan, unit),
            paragraphs([say.return_sentence(plan, unit)]),
            paragraphs([" ".join(filter(None, caveats))], "aside"),
        ),
        _figures(plan, unit),
        _curve(plan, unit),
        _doubt(plan),
        groups_section(plan.groups, settings.groups),
        _people(network, plan),
        _compared(compared),
        section("Assumptions", facts(plan_assumptions(network, settings, plan).items())),
        _notes([*network.warnings, *plan.notes]),
    ]
    return document(f"Campaign plan for {network.name}", body)


def plan_assumptions(network: Network, settings: Settings, plan: Plan) -> dict[str, str]:
    first = [shortened(seed, LONGEST_NAME) for seed in plan.free_seeds[:SEEDS_SHOWN]]
    prices = (say.price_phrase(cost) for cost in (settings.boost_cost, settings.seed_cost))
    return {
        "Network": f"{shortened(network.name)}: {network.n:,} people, {network.m:,} edges",
        "Seeds in place": listed(first, total=len(plan.free_seeds)) or "None",
        "Prices": "Boosts: {}. Seeds: {}.".format(*prices),
        **assumptions(network, settings),
        "Basis": f"{say.basis_sentence(plan)} {effort_phrase(settings)}",
    }


def plan_figures(plan: Plan, unit: str) -> dict[str, str]:
    """The outcome in full, each figure under a heading."""
    estimates = {
        "Reach" if unit == "people" else "Value reached": plan.spread,
        "With nothing bought": plan.spread_before,
        "Net return": plan.net,
        "Return on spend": plan.return_on_spend,
    }
    return {
        "Budget": money(plan.budget),
        "Spend": f"{money(plan.cost)}, on {say.purchase_phrase(plan)}",
        **{name: with_interval(x, exact=plan.exact) for name, x in estimates.items() if x},
    }


def _figures(plan: Plan, unit: str) -> str:
    figures = {
        "Budget": money(plan.budget),
        "Spend": money(plan.cost),
        "People reached" if unit == "people" else "Value reached": amount(plan.spread),
        "Net return": plan.net and amount(plan.net).replace("-", "−"),
        "Return on spend": plan.return_on_spend and f"{plan.return_on_spend.mean:,.2f} ×",
    }
    tiles = (f"<div>{name}<b>{escape(text)}</b></div>" for name, text in figures.items() if text)
    return f'<div class="figures">{"".join(tiles)}</div>'


def _curve(plan: Plan, unit: str) -> str:
    if not plan.curve:
        return ""
    rows = np.array([(p.spread.mean, p.spread.low, p.spread.high) for p in plan.curve])
    chart = svg.curve_svg(
        np.array([point.budget for point in plan.curve], float),
        rows,
        "Budget",
        "People reached" if unit == "people" else "Value reached",
        height=230,
        point=(plan.cost, plan.spread.mean, "This plan"),
        upright=(stop, "Spending stops paying") if (stop := plan.stops_paying) else None,
    )
    return section("What each budget can reach", paragraphs([say.paying_sentence(plan)]), chart)


def _doubt(plan: Plan) -> str:
    texts = (say.hedge_sentence(plan), say.doubt_sentence(plan.sensitivity, plan.other_model))
    if not any(texts):
        return ""
    rows = table(doubt_rows(plan.sensitivity, plan.other_model)) if plan.sensitivity else ""
    words = paragraphs([" ".join(filter(None, texts))])
    return section("If the assumptions are wrong", words, rows)


def _people(network: Network, plan: Plan) -> str:
    if not (size := len(plan.prices)):
        return ""
    rows = with_attribute(purchase_rows(plan, PEOPLE_SHOWN), network, "id", place=1)
    rows = rows.rename(columns={"id": "Id"})
    remark = "“Adds” is the reach that each adds to those above."
    if size > PEOPLE_SHOWN:
        remark += f" The action list has all {size:,}."
    heading = "The first ten people" if size > PEOPLE_SHOWN else "Whom to seed and boost"
    return section(heading, table(rows), paragraphs([remark], "aside"))


def _compared(plans: Sequence[ComparedPlan]) -> str:
    if len(plans) < 2:
        return ""
    remark = "All are scored on the same simulated campaigns. Differences are from the first."
    if (more := len(plans) - PLANS_SHOWN) > 0:
        remark += f" Not shown: {count(more, 'more plan')}."
    rows = table(compared_rows(plans[:PLANS_SHOWN]))
    return section("Plans side by side", rows, paragraphs([remark], "aside"))


def _notes(notes: Sequence[str]) -> str:
    texts = [shortened(note, LONGEST_NOTE) for note in notes[:NOTES_SHOWN]]
    if (more := len(notes) - NOTES_SHOWN) > 0:
        texts.append(f"The Excel file has {count(more, 'more note')}.")
    return paragraphs([" ".join(texts)], "aside")
