"""The company's rules, behind one control: redemption, limits on spend and counts, and musts."""

from dataclasses import replace
from functools import partial

import streamlit as st

from kboost.dashboard.session import plans, state
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.shell.node_lists import node_list
from kboost.dashboard.views.budget.page_state import BudgetState
from kboost.dashboard.views.budget.price_fields import price_field
from kboost.dashboard.views.details.groups import grouping
from kboost.dashboard.views.details.subject import Subject
from kboost.dashboard.widgets.controls import mirror, setting, side_by_side
from kboost.dashboard.widgets.outline import show_section
from kboost.figures.outline.plans import rules_section
from kboost.io.nodes.money import read_amount
from kboost.io.nodes.spend_limits import Amount, read_spend_limit
from kboost.model.attributes import groups_of
from kboost.model.errors import InputError
from kboost.model.options import SpendLimit
from kboost.model.plan import Plan
from kboost.model.settings import Settings
from kboost.text.amounts import exact_money

SPEND_LIMITS = {"spend_at_least": "Spend at least", "spend_at_most": "Spend at most"}
RULES = (
    "redeem_cost",
    "overspend",
    *SPEND_LIMITS,
    "max_seeds",
    "max_boosts",
    "must_seed",
    "must_boost",
)
FIELD_WIDTH = 190


def rules_in(settings: Settings) -> list[str]:
    """Return the names of the rules that are set."""
    return [name for name in RULES if getattr(settings, name) != getattr(Settings, name)]


def show_button(settings: Settings) -> None:
    kept, number = state.for_network(BudgetState), len(rules_in(settings))
    st.button(
        f"Rules ({number})" if number else "Rules",
        key="rules",
        icon=":material/expand_less:" if kept.shows_rules else ":material/expand_more:",
        icon_position="right",
        on_click=setattr,
        args=(kept, "shows_rules", not kept.shows_rules),
    )


def show_panel(scenario: OpenScenario) -> None:
    """It opens in the page, and not over it, so that the answer or a conflict stays in view."""
    if not state.for_network(BudgetState).shows_rules:
        return
    with st.container(border=True, gap="xsmall", key="rules-panel"):
        with st.container(horizontal=True):
            _redemption(scenario.settings)
            _counts()
        _spend_limits(scenario)
        lists = (("must_seed", "Must be seeded"), ("must_boost", "Must be boosted"))
        for column, (name, label) in zip(side_by_side("musts"), lists, strict=True):
            with column, st.container(gap=None):
                node_list(scenario, name, label, help="They are bought in any case, and paid for.")


def show_costs(subject: Subject[Plan]) -> None:
    """Offer to plan without each rule in turn, which takes as long as that many plans."""
    plan = subject.result
    if not state.for_network(BudgetState).shows_rules or not plan.rules:
        return
    costs = subject.follow_up(
        "rule-costs",
        lambda job: plans.find_rule_costs(subject.scenario, plan, job),
        label="Planning without each rule",
        button=None if plan.rule_costs else "What does each rule cost?",
    )
    if costs and (section := rules_section(replace(plan, rule_costs=costs))):
        with st.container(border=True, gap="xsmall", key="rule-costs"):
            show_section(section)


def _redemption(settings: Settings) -> None:
    price_field("redeem_cost", settings.redeem_cost, width=FIELD_WIDTH)
    mirror(
        st.text_input,
        "Chance of overspending",
        "" if settings.overspend is None else _percent_text(settings.overspend),
        _set_overspend,
        key="overspend",
        placeholder="No limit",
        help="Coupons paid on redemption make the spend vary, and the budget limits its mean. Type "
        "10% to let at most one campaign in ten exceed the budget instead.",
        disabled=settings.redeem_cost is None and settings.overspend is None,
        width=FIELD_WIDTH,
    )


def _set_overspend(text: str) -> None:
    if not (text := text.strip()):
        state.update(overspend=None)
        return
    try:
        number = read_amount(text.removesuffix("%"), "The chance")
    except InputError:
        number = 100
    chance = number / 100 if text.endswith("%") or number >= 1 else number
    if chance >= 1:
        raise InputError(
            f"The chance of overspending is {text!r}. It must be below 100%, such as 10%."
        )
    state.update(overspend=chance)


def _counts() -> None:
    for action in ("seeds", "boosts"):
        setting(
            st.number_input,
            f"Most {action} to buy",
            f"max_{action}",
            min_value=0,
            step=1,
            placeholder="No limit",
            width=FIELD_WIDTH,
        )


def _spend_limits(scenario: OpenScenario) -> None:
    if not scenario.network.attributes:
        st.caption("To limit the spend on each region, add a node table on the Network page.")
        return
    attribute = grouping(scenario)
    with st.container(horizontal=True):
        mirror(
            st.selectbox,
            "For each",
            attribute,
            _set_groups,
            key="rule-groups",
            options=list(scenario.network.attributes),
            placeholder="Choose an attribute",
            width=FIELD_WIDTH,
        )
        for name, label in SPEND_LIMITS.items():
            mirror(
                st.text_input,
                label,
                _limit_text(getattr(scenario.settings, name)),
                partial(_set_limit, name, attribute or ""),
                key=name,
                placeholder="No limit",
                help="An amount, a share of the budget such as 15%, or a limit for some groups by "
                "name, as in North=15%, West=2000.",
                disabled=attribute is None,
            )


def _set_groups(attribute: str | None) -> None:
    """Limits that name groups would mean nothing under another attribute, so it is refused."""
    if attribute is None:
        return
    for name in SPEND_LIMITS:
        if (limit := getattr(state.current().settings, name)) is not None:
            _amounts_of(limit, attribute)
    state.update(groups=attribute)


def _set_limit(name: str, attribute: str, text: str) -> None:
    """The limit is kept as it was understood, and so the field shows that."""
    if not text.strip():
        state.update(**{name: None})
        return
    amounts = _amounts_of(text, attribute)
    limit: SpendLimit = tuple((group, _amount_text(each)) for group, each in amounts.items())
    if "=" not in text and amounts:
        limit = _amount_text(next(iter(amounts.values())))
    state.update(groups=attribute, **{name: limit})


def _amounts_of(limit: SpendLimit, attribute: str) -> dict[str, Amount]:
    groups, _ = groups_of(state.current().network, attribute)
    return read_spend_limit(limit, groups, attribute)


def _limit_text(limit: SpendLimit | None) -> str:
    if isinstance(limit, tuple):
        return "; ".join(f"{group}={_limit_text(amount)}" for group, amount in limit)
    if limit is None:
        return ""
    return limit if isinstance(limit, str) else exact_money(limit)


def _amount_text(amount: Amount) -> str:
    return _percent_text(amount.number) if amount.is_share else exact_money(amount.number)


def _percent_text(share: float) -> str:
    return f"{100 * share:.10g}%"
