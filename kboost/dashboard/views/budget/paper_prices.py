"""The prices of the paper's experiment: a budget in seeds, and one ratio of costs."""

from dataclasses import dataclass, field
from fractions import Fraction

import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.widgets.amounts import amount_input
from kboost.dashboard.widgets.study_controls import number_list
from kboost.model.errors import InputError
from kboost.model.settings import Settings
from kboost.studies.budget.planner import exact_fraction

MAP_COLUMNS = 5
MOST = 1e12
USUAL = 10.0  # both the budget and the cost ratio, where the page's own prices give none


@dataclass(frozen=True)
class PaperPrices:
    budget: Fraction  # in seeds' worth
    cost_ratio: Fraction
    other_ratios: tuple[Fraction, ...]

    @property
    def ratios(self) -> tuple[Fraction, ...]:
        by_value = {float(ratio): ratio for ratio in (*self.other_ratios, self.cost_ratio)}
        return tuple(sorted(by_value.values()))

    @property
    def budgets(self) -> tuple[Fraction, ...]:
        """The map's columns: even shares of the budget, as far as they pay for a seed."""
        shares = (self.budget * step / MAP_COLUMNS for step in range(1, MAP_COLUMNS + 1))
        return tuple(budget for budget in shares if budget >= 1)


@dataclass
class _Typed:
    by_suggestion: dict[tuple[str, float], float] = field(default_factory=dict)


def ask_prices(settings: Settings) -> PaperPrices:
    """They follow the page's own, where those are the same for everyone."""
    seed, boost, budget, ratio = settings.seed_cost, settings.boost_cost, USUAL, USUAL
    if isinstance(seed, int | float) and isinstance(boost, int | float) and seed and boost:
        budget, ratio = (settings.budget or 0) / seed, seed / boost
    with st.container(horizontal=True, vertical_alignment="bottom"):
        worth = _amount("Budget in seeds", budget, 1.0, "How many seeds it would buy.")
        own = _amount("Cost ratio", ratio, 0.01, "How many boosts cost as much as a seed.")
        usual = [float(own * factor) for factor in (Fraction(1, 2), 2, 4)]
        others = number_list("Other cost ratios to draw", usual, key="budget-ratios", least=0.01)
    return PaperPrices(worth, own, tuple(exact_fraction(each, "A cost ratio") for each in others))


def _amount(label: str, usual: float, least: float, help: str) -> Fraction:
    """What was typed holds until the page's own prices suggest another `usual` value."""
    usual = min(max(float(f"{usual:.12g}"), least), MOST)
    typed, name = state.for_network(_Typed).by_suggestion, f"The {label.lower()}"

    def change(amount: float) -> None:
        if not least <= amount <= MOST:
            raise InputError(f"{name} must be from {least:g} to {MOST:,.0f}, not {amount:g}.")
        typed[label, usual] = amount

    value, key = typed.get((label, usual), usual), f"splits-{label.replace(' ', '-')}"
    amount_input(label, value, change, name=name, key=key, help=help, width=150)
    return exact_fraction(value, label)
