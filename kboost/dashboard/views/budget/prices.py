"""The Budget page's own settings: what there is to spend, and what things cost."""

from dataclasses import dataclass
from fractions import Fraction

import streamlit as st

from kboost.dashboard.widgets.study_controls import number_list, switch
from kboost.figures.charts.budget_charts import number
from kboost.model.errors import InputError
from kboost.studies.budget.planner import exact_fraction

MODES = {"money": "Money", "ratio": "Cost ratio"}
MAP_COLUMNS = 5
MOST = 1e12


@dataclass(frozen=True)
class Prices:
    budget: Fraction  # in seeds' worth
    cost_ratio: Fraction
    other_ratios: tuple[Fraction, ...]
    seed_cost: Fraction | None  # None where the budget was not given as money

    @property
    def ratios(self) -> tuple[Fraction, ...]:
        by_value = {float(ratio): ratio for ratio in (*self.other_ratios, self.cost_ratio)}
        return tuple(sorted(by_value.values()))

    @property
    def budgets(self) -> tuple[Fraction, ...]:
        """The map's columns: even shares of the budget, as far as they pay for a seed."""
        shares = (self.budget * step / MAP_COLUMNS for step in range(1, MAP_COLUMNS + 1))
        return tuple(budget for budget in shares if budget >= 1)

    @property
    def unit(self) -> str:
        return "seeds’ worth" if self.seed_cost is None else "money"

    def as_given(self, seeds_worth: float) -> float:
        return seeds_worth * float(self.seed_cost or 1)

    def in_words(self, seeds_worth: float) -> str:
        figure = number(self.as_given(seeds_worth))
        return figure if self.seed_cost else f"{figure} seeds’ worth"


def ask_prices() -> Prices:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        mode = switch(
            "Give costs as",
            MODES,
            key="budget-mode",
            help="The cost ratio is the cost of a seed divided by the cost of a boost.",
        )
        seed_cost = None
        if mode == "money":
            money = _amount("Budget", 1000, 100, "money", "All there is to spend, in any currency.")
            seed_cost = _amount("Cost of a seed", 100, 10, "seed", "Say, a free sample and a fee.")
            boost_cost = _amount("Cost of a boost", 10, 1, "boost", "Say, a coupon.")
            budget, ratio = money / seed_cost, seed_cost / boost_cost
        else:
            budget = _amount("Budget in seeds", 10, 1, "worth", "How many seeds it would buy.")
            ratio = _amount("Cost ratio", 10, 5, "ratio", "How many boosts cost as much as a seed.")
        with st.popover("More", icon=":material/tune:"):
            usual = [float(ratio * factor) for factor in (Fraction(1, 2), 2, 4)]
            others = number_list(
                "Other cost ratios to draw", usual, key="budget-ratios", least=0.01
            )
    if seed_cost is not None and budget < 1:
        raise InputError(
            f"A budget of {number(float(money))} does not pay for one seed at "
            f"{number(float(seed_cost))}. A campaign needs one, since boosts alone start nothing."
        )
    return Prices(
        budget, ratio, tuple(exact_fraction(each, "A cost ratio") for each in others), seed_cost
    )


def _amount(label: str, usual: float, step: float, name: str, help: str) -> Fraction:
    value = st.number_input(
        label,
        0.0,
        MOST,
        float(usual),
        float(step),
        format="%.10g",
        key=f"budget-{name}",
        help=help,
        width=150,
        persist_state="session",
    )
    return exact_fraction(value, label)
