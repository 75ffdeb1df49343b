"""Controls that the pages of the studies share."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import streamlit as st

from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.widgets.text import show_error
from kboost.model.probabilities import DEFAULT_BETA
from kboost.model.progress import Progress

MAX_VALUES = 8
MAX_VALUE = 10_000_000
MAX_EDGES_UNASKED = 20_000  # on a larger network, a sweep waits for a click


def switch(
    label: str,
    titles: Mapping[str, str],
    *,
    key: str,
    help: str | None = None,
    labelled: bool = True,
) -> str:
    """One of a few choices, the first by default."""
    return st.segmented_control(
        label,
        list(titles),
        default=next(iter(titles)),
        format_func=titles.__getitem__,
        key=key,
        required=True,
        persist_state="session",
        help=help,
        label_visibility="visible" if labelled else "collapsed",
    )


def sweep_button(scenario: OpenScenario, label: str) -> str | None:
    """What `run_job` takes as its `button`."""
    return label if scenario.network.m > MAX_EDGES_UNASKED else None


def study_options(
    scenario: OpenScenario, progress: Progress, *, sets_beta: bool = False
) -> dict[str, Any]:
    """The options of a study. A sweep `sets_beta` itself."""
    options = scenario.options()
    options.update(epsilon=scenario.settings.epsilon, progress=progress)
    if sets_beta:
        del options["beta"]
    return options


def beta_of(scenario: OpenScenario) -> float:
    return scenario.settings.common_beta or scenario.network.beta or DEFAULT_BETA


def k_list(scenario: OpenScenario, factors: Iterable[float], *, key: str) -> tuple[int, ...]:
    """Values of k: by default, multiples of the scenario's."""
    n, k = scenario.network.n, scenario.settings.k
    usual = [min(math.ceil(min(k, n) * factor), n) for factor in factors]
    return tuple(map(int, number_list("Values of k", usual, key=key, whole=True)))


def number_list(
    label: str, usual: Iterable[float], *, key: str, least: float = 1, whole: bool = False
) -> tuple[float, ...]:
    """Numbers typed with commas between them, in order. While the box is empty, `usual`."""
    usual = tuple(sorted(set(usual)))
    text = st.text_input(
        label,
        placeholder=", ".join(f"{number:.10g}" for number in usual),
        key=key,
        help=f"Up to {MAX_VALUES} numbers, separated by commas. Leave it empty for those shown.",
        persist_state="session",
    )
    numbers = set()
    for word in text.replace(",", " ").split():
        try:
            number = float(word)
        except ValueError:
            number = math.nan
        if not least <= number <= MAX_VALUE or (whole and not number.is_integer()):
            kind = "a whole number" if whole else "a number"
            show_error(f"{label}: {word!r} is not {kind} from {least:g} to {MAX_VALUE:,}.")
            return usual
        numbers.add(number)
    if len(numbers) > MAX_VALUES:
        show_error(f"{label}: give at most {MAX_VALUES}, not {len(numbers)}.")
        return usual
    return tuple(sorted(numbers)) or usual
