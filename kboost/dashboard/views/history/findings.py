"""What a fit found: its three sentences, and one view at a time."""

import streamlit as st

from kboost.dashboard.session import state
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.shell.menu import script_of
from kboost.dashboard.views.history.fitting import HistoryState
from kboost.dashboard.widgets.controls import view_switch
from kboost.dashboard.widgets.outline import show_section
from kboost.dashboard.widgets.text import plain
from kboost.figures.outline.blocks import Section
from kboost.figures.outline.fit import fit_outline
from kboost.fitting.fit import overruling
from kboost.io.samples import SAMPLE_WITH_HISTORY, SAMPLES
from kboost.model.fitted.findings import FAILED, PASSED, UNCLEAR
from kboost.model.fitted.parameters import FittedModel

VIEWS = {"backtest": "Backtest", "effects": "What matters", "delays": "Delays", "checks": "Checks"}
_VERDICTS = {
    PASSED: ":green-badge[:material/check: passed]",
    UNCLEAR: ":orange-badge[:material/help: unclear]",
    FAILED: ":red-badge[:material/close: failed]",
}


def show_fit(scenario: OpenScenario, model: FittedModel) -> None:
    sections = {section.key: section for section in fit_outline(model)}
    is_in_place = model is scenario.network.fitted
    with st.container(border=True, gap="xsmall", key="answer"):
        show_section(sections["answer"])
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(_caption(scenario, is_in_place), width="stretch")
            if is_in_place:
                st.page_link(script_of("budget"), label=":primary[Plan on this model]")
        if is_in_place:
            _show_overruling(scenario)
    if model.delays:
        _show_views(model, sections)


def _caption(scenario: OpenScenario, is_in_place: bool) -> str:
    status = "The backtest is still running."
    if is_in_place:
        status = "Every page now uses this model, and gives forecasts."
    credit = SAMPLES[SAMPLE_WITH_HISTORY].credit
    is_generated = any(credit in note for note in scenario.network.notes[:1])
    return "This company is generated: none of its people exists. " * is_generated + status


def _show_overruling(scenario: OpenScenario) -> None:
    if not (defaults := overruling(scenario.settings)):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("Values that you set in the sidebar overrule fitted ones.", width="content")
        st.button("Use the fitted values", on_click=lambda: state.update(**defaults))


def _show_views(model: FittedModel, sections: dict[str, Section]) -> None:
    kept = state.for_network(HistoryState)
    view_switch(kept, VIEWS, key="history-view")
    with st.container(key="history-figure"):
        if kept.view == "checks":
            _show_checks(model)
            show_section(sections["notes"])
        elif kept.view in sections:
            show_section(sections[kept.view])
        else:
            st.caption("There is no backtest yet.")


def _show_checks(model: FittedModel) -> None:
    for check in model.findings.checks:
        st.markdown(f"{_VERDICTS[check.verdict]} **{check.name}.** {plain(check.sentences)}")
