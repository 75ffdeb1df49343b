"""How a campaign spreads and when it ends: the controls, and ways out where settings conflict."""

import math
from collections.abc import Mapping
from typing import Any, NoReturn

import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.links import RANGES
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.widgets.controls import mirror, setting
from kboost.figures.assumptions import DIFFUSION_TITLES
from kboost.model.campaign.edges import betas_of
from kboost.model.campaign.people import has_sure_starts
from kboost.model.campaign.under_way import running_on
from kboost.model.errors import InputError
from kboost.model.fitted.deadline import (
    Deadline,
    checked_deadline,
    in_days,
    knows_time,
    periods_left,
)
from kboost.model.probabilities import DEFAULT_BETA
from kboost.model.settings import Settings
from kboost.text.amounts import percent

DIFFUSION_CAPTIONS = {
    "cascade": "Each friend gets one try at convincing a person.",
    "threshold": "A person joins once enough of their friends have.",
}
FIRST_DEADLINE = 3
FIRST_DAYS, MOST_DAYS = 14, 36_500.0
PLAIN = {"deadline": None, "diffusion": "cascade"}
PLAIN_LABEL = "Use the independent cascade, with no deadline"


def is_plain(settings: Settings) -> bool:
    """Whether this is the paper's model: the independent cascade, run to its end."""
    return all(getattr(settings, name) == value for name, value in PLAIN.items())


def show_controls(scenario: OpenScenario) -> None:
    settings = scenario.settings
    has_days = knows_time(scenario.network.fitted) and settings.diffusion == "cascade"
    running = running_on(scenario.network)
    first: Deadline = FIRST_DEADLINE
    if has_days and scenario.network.fitted is not None:
        passed = running.now * scenario.network.fitted.period.in_units if running else 0
        first = f"{math.ceil(passed) + FIRST_DAYS}d"
    mirror(
        st.toggle,
        "Set a deadline",
        settings.deadline is not None,
        lambda on: state.update(deadline=first if on else None),
        key="has-deadline",
    )
    if isinstance(settings.deadline, str):
        days = in_days(settings.deadline)
        mirror(
            st.number_input,
            "Deadline (days)",
            days,
            lambda days: state.update(deadline=checked_deadline(f"{days:f}d")),
            key="deadline-days",
            min_value=min(0.25, days),
            max_value=max(MOST_DAYS, days),
            step=1.0,
            format="%g",
            help="Only purchases within so many days of the launch count.",
        )
    elif settings.deadline is not None:
        least, most = map(int, RANGES["deadline"])
        setting(
            st.number_input,
            "Deadline (rounds)",
            "deadline",
            min_value=least,
            max_value=max(most, settings.deadline),
            help="Only people reached within so many rounds count. Each round takes the campaign "
            "one friend further from the seeds.",
        )
    setting(
        st.radio,
        "How the campaign spreads",
        "diffusion",
        options=list(DIFFUSION_TITLES),
        format_func=DIFFUSION_TITLES.__getitem__,
        captions=[DIFFUSION_CAPTIONS[name] for name in DIFFUSION_TITLES],
    )
    lowest, highest = RANGES["scale"]
    setting(
        st.number_input,
        "Multiply all chances by",
        "scale",
        min_value=min(lowest, settings.scale),
        max_value=max(highest, settings.scale),
        step=0.25,
        format="%g",
        help="Try 0.5 or 2, to see whether the answer holds if people are harder or easier to "
        "convince than the network says. No chance rises above 100%.",
    )


def stop_at_conflict(scenario: OpenScenario) -> None:
    settings = scenario.settings
    if isinstance(settings.deadline, str):
        try:
            periods_left(settings.deadline, scenario.network.fitted, settings.diffusion)
        except InputError as error:
            stop_with_remedies(str(error), {"Drop the deadline": {"deadline": None}})
    has_beta = settings.beta is not None or betas_of(scenario.network) is not None
    if settings.diffusion == "threshold" and not has_beta:
        stop_with_remedies(
            "The threshold model cannot use this network’s own boosted chances. It needs the "
            "strength of a boost, β: a boosted person takes the lowest of β thresholds.",
            {
                f"Use β = {DEFAULT_BETA:g}": {"beta": DEFAULT_BETA},
                "Use the independent cascade": {"diffusion": "cascade"},
            },
        )
    if settings.variant == "influential" and not is_plain(settings):
        stop_with_remedies(
            "Boosts that make people more convincing are defined only for the independent cascade "
            "without a deadline.",
            {
                "Let boosts make people easier to convince": {"variant": "receptive"},
                PLAIN_LABEL: PLAIN,
            },
        )
    organic, boosted = settings.organic, settings.organic_boosted
    if isinstance(organic, float) and isinstance(boosted, float) and boosted < organic:
        stop_with_remedies(
            f"People buy alone with a chance of {percent(organic)}, but of only {percent(boosted)} "
            "if boosted. A boost cannot lower a chance.",
            {"Let a boost leave that chance as it is": {"organic_boosted": None}},
        )


def stop_unless_sure_starts(scenario: OpenScenario, things: str) -> None:
    """For a page that draws `things`, a plural, with nobody but the seeds at their start."""
    if not has_sure_starts(scenario.network, scenario.settings):
        papers = {"organic": None, "organic_boosted": None, "acceptance": None}
        fitted = {"organic": 0.0, "organic_boosted": None, "acceptance": 1.0}
        stop_with_remedies(
            f"{things} are drawn only for the paper’s campaign, in which every seed takes part and "
            "nobody buys alone. The other pages work with your present settings.",
            {"Use the paper’s campaign": fitted if scenario.network.behaviour else papers},
        )


def stop_unless_plain(settings: Settings, things: str) -> None:
    """For a page about `things`, a plural, that the paper's model alone has."""
    if not is_plain(settings):
        stop_with_remedies(
            f"{things} hold only for the independent cascade without a deadline. The Boost, Budget "
            "and Compare pages work with your present settings.",
            {PLAIN_LABEL: PLAIN},
        )


def stop_with_remedies(reason: str, remedies: Mapping[str, Mapping[str, Any]]) -> NoReturn:
    """End the page with a reason, and a button for each change of settings that would help."""
    with st.container(gap="xsmall", key="remedies"):
        st.info(reason, icon=":material/info:")
        with st.container(horizontal=True):
            for place, (label, changes) in enumerate(remedies.items()):
                kind: Any = "secondary" if place else "primary"
                st.button(label, type=kind, on_click=state.update, kwargs=dict(changes))
    st.stop()
