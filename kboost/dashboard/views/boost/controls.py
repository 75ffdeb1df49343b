"""The Boost page's own controls: the question, the effort and the method."""

from functools import cache

import streamlit as st

from kboost.dashboard.internals import Container
from kboost.dashboard.session import state
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.shell.model_settings import is_plain, stop_with_remedies
from kboost.dashboard.views.boost.page_state import BoostState
from kboost.dashboard.widgets.amounts import amount_input
from kboost.dashboard.widgets.controls import mirror, setting
from kboost.dashboard.widgets.text import plain
from kboost.io.samples import load_sample
from kboost.methods.choose.registry import METHODS, title_of
from kboost.model.options import DEFAULT_METHOD, Options
from kboost.model.plan import PinnedPlan
from kboost.model.probabilities import DEFAULT_BETA
from kboost.model.problem import Problem
from kboost.model.settings import Settings
from kboost.text.amounts import count
from kboost.text.names import listed

QUESTIONS = ("Best use of my boosts", "Fewest boosts to reach a goal")
EPSILONS = {"Quick": 0.5, "Thorough": 0.15}
TARGET, FIRST_TARGET = "Target", 0.95


def ignored_controls(settings: Settings) -> list[str]:
    """With a wanted gain, k is the answer and not a setting."""
    return [] if settings.wanted_gain is None else ["k"]


def show(scenario: OpenScenario) -> Container:
    """Return the row that holds them. The page stops if the method cannot serve the settings."""
    row = st.container(horizontal=True, vertical_alignment="bottom", key="question-row")
    if scenario.shown_plan is not None:
        with row:
            _opened_plan(scenario.shown_plan)
        return row
    settings = scenario.settings
    obstacles = _obstacles(settings.variant, settings.deadline is not None, settings.diffusion)
    with row:
        _question(settings, scenario.unit)
        with st.popover(_expert_label(settings), icon=":material/tune:", key="methods"):
            with st.container(horizontal=True, vertical_alignment="bottom"):
                _effort(settings)
            _method(settings, obstacles)
        if scenario.opened is not None:
            bought = count(len(scenario.bought_seeds), "seed is", "seeds are")
            _back_button(f"{bought} bought by the plan, and on the action list.")
    if obstacle := obstacles.get(settings.method):
        remedy = {"Choose the method automatically": {"method": DEFAULT_METHOD}}
        stop_with_remedies(f"{title_of(settings.method)} {obstacle}.", remedy)
    return row


def _opened_plan(plan: PinnedPlan) -> None:
    with st.container(
        horizontal=True, vertical_alignment="center", key="opened-plan", width="content"
    ):
        st.markdown(
            f":material/assignment: **{plain(plan.name)}**, as it was chosen.", width="content"
        )
        st.button(
            "Choose boosts anew",
            help="Keep these seeds, and find as many boosts whatever their prices.",
            on_click=state.update,
            kwargs={"wanted_gain": None},
        )
        _back_button()


def _back_button(help: str | None = None) -> None:
    st.button(
        "Back to my seeds",
        help=help,
        on_click=lambda: state.replace(state.current().with_plan_closed()),
    )


@cache
def _obstacles(variant: str, has_deadline: bool, diffusion: str) -> dict[str, str]:
    """Why methods cannot serve these settings even on a tiny tree, by their names."""
    model = {"variant": variant, "deadline": 1 if has_deadline else None, "diffusion": diffusion}
    problem = Problem.of(load_sample("figure-1"), None, Options.of(beta=DEFAULT_BETA, **model))
    return {name: why for name, method in METHODS.items() if (why := method.obstacle(problem))}


def _target(settings: Settings) -> float | None:
    return settings.certify if _can_target(settings) else None


def _can_target(settings: Settings) -> bool:
    return settings.wanted_gain is None and is_plain(settings)


def _expert_label(settings: Settings) -> str:
    """It names whatever is not as usual."""
    unusual = [title_of(settings.method)] * (settings.method != DEFAULT_METHOD)
    unusual += [f"ε = {settings.epsilon:g}"] * (settings.epsilon != Options.epsilon)
    if target := _target(settings):
        unusual.append(f"prove {100 * target:g}%")
    return "Method and effort" + f": {', '.join(unusual)}" * bool(unusual)


def _question(settings: Settings, unit: str) -> None:
    def ask(question: str) -> None:
        # Start from a gain that is known to be within reach.
        wanted = float(f"{state.for_network(BoostState).last_gain * 0.75:.2g}") or 1.0
        state.update(wanted_gain=wanted if question == QUESTIONS[1] else None)

    mirror(
        st.segmented_control,
        "Find",
        QUESTIONS[settings.wanted_gain is not None],
        ask,
        key="question",
        options=QUESTIONS,
        required=True,
        label_visibility="collapsed",
    )
    if settings.wanted_gain is not None:
        amount_input(
            f"Goal: extra {unit}",
            settings.wanted_gain,
            lambda gain: state.update(wanted_gain=gain),
            name="The goal",
            key="wanted_gain",
            width=150,
        )


def _effort(settings: Settings) -> None:
    def choose(effort: str) -> None:
        target = FIRST_TARGET if effort == TARGET else None
        state.update(epsilon=EPSILONS.get(effort, EPSILONS["Quick"]), certify=target)

    target = _target(settings)
    by_epsilon = {epsilon: name for name, epsilon in EPSILONS.items()}
    mirror(
        st.segmented_control,
        "Effort",
        TARGET if target else by_epsilon.get(settings.epsilon),
        choose,
        key="effort",
        options=[*EPSILONS, *[TARGET] * _can_target(settings)],
        required=True,
        help="More effort finds a slightly better set, and proves more about it. With a target, "
        "kboost goes on until it can prove that share of the best possible gain.",
    )
    if target:
        mirror(
            st.number_input,
            "Prove % of best",
            round(100.0 * target, 6),
            lambda share: state.update(certify=round(share / 100, 8)),
            key="certify",
            min_value=min(1.0, 100.0 * target),
            max_value=100.0,
            step=1.0,
            format="%g",
            width=130,
        )
    setting(
        st.number_input,
        "Tolerance (ε)",
        "epsilon",
        min_value=min(0.01, settings.epsilon),
        max_value=1.0,
        step=0.05,
        width=130,
        help="A smaller tolerance searches longer. Quick is 0.5 and thorough 0.15.",
    )


def _method(settings: Settings, obstacles: dict[str, str]) -> None:
    offered = [name for name in METHODS if name not in obstacles or name == settings.method]
    with st.container(gap="xsmall", width=430):
        mirror(
            st.selectbox,
            "Method",
            settings.method,
            lambda method: state.update(method=method),
            key="method",
            options=offered,
            format_func=title_of,
        )
        st.caption(METHODS[settings.method].description)
        if obstacles:
            st.caption(f"These settings rule out {listed(list(map(title_of, obstacles)))}.")
