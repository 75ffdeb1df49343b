"""The Boost page's own controls: the question, the effort and the method."""

import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.views.boost.page_state import BoostState
from kboost.dashboard.widgets.controls import mirror, setting
from kboost.figures.sentences import constraint_phrases
from kboost.methods.choose.registry import METHODS, title_of
from kboost.model.settings import Settings

QUESTIONS = ("Best k boosts", "Fewest for a gain")
EPSILONS = {"Quick": 0.5, "Thorough": 0.15}
TARGET, FIRST_TARGET = "Target", 0.95


def asks_fewest() -> bool:
    """Whether k is the answer and not a setting."""
    return state.current().settings.wanted_gain is not None


def show(scenario: OpenScenario) -> None:
    settings = scenario.settings
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _question(settings, scenario.unit)
        _effort(settings)
        with st.popover(f"Method: {title_of(settings.method)}", key="methods"):
            _method(settings)
    with st.container():
        if phrases := constraint_phrases(settings):
            st.markdown(" ".join(f":violet-badge[:material/rule: {text}]" for text in phrases))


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
        help="Either you have a budget of k boosts and want the most from it, or you need a "
        "certain gain and want to spend as few boosts as possible.",
    )
    if settings.wanted_gain is not None:
        mirror(
            st.number_input,
            f"Wanted gain ({unit})",
            float(settings.wanted_gain),
            lambda gain: state.update(wanted_gain=gain),
            key="wanted_gain",
            min_value=0.0,
            step=1.0,
            format="%g",
            width=150,
        )


def _effort(settings: Settings) -> None:
    def choose(effort: str) -> None:
        target = FIRST_TARGET if effort == TARGET else None
        state.update(epsilon=EPSILONS.get(effort, EPSILONS["Quick"]), certify=target)

    can_target = settings.wanted_gain is None
    target = settings.certify if can_target else None
    by_epsilon = {epsilon: name for name, epsilon in EPSILONS.items()}
    mirror(
        st.segmented_control,
        "Effort",
        TARGET if target else by_epsilon.get(settings.epsilon),
        choose,
        key="effort",
        options=[*EPSILONS, *[TARGET] * can_target],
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


def _method(settings: Settings) -> None:
    mirror(
        st.radio,
        "Method",
        settings.method,
        lambda method: state.update(method=method),
        key="method",
        options=list(METHODS),
        format_func=title_of,
        captions=[method.description for method in METHODS.values()],
    )
    setting(
        st.number_input,
        "Tolerance (ε)",
        "epsilon",
        min_value=min(0.01, settings.epsilon),
        max_value=1.0,
        step=0.05,
        help="Half the tolerance takes four times the samples. Quick is 0.5 and thorough 0.15.",
    )
