import pytest


def page_stopped_while_it_waits(outcome):
    import streamlit as st
    from streamlit.runtime.scriptrunner import get_script_run_ctx

    from kboost import InputError
    from kboost.dashboard.session import state
    from kboost.dashboard.session.scenario import OpenScenario
    from kboost.dashboard.session.workspace import Change
    from kboost.dashboard.shell.frame import _make_requested_change

    requests = get_script_run_ctx().script_requests
    made = {"network": OpenScenario.of_sample("figure-1"), "settings": {"k": 9}}

    def work(job):
        requests.request_stop()  # as when the browser's next message arrives
        if outcome not in made:
            raise InputError("Line 3 is broken.")
        return made[outcome]

    if "requested" not in st.session_state:
        st.session_state["requested"] = True
        state.request(Change("Reading", work))
    _make_requested_change()
    me = state.workspace()
    st.text(f"{me.scenario.sample}, k = {me.scenario.settings.k}, {me.message}")


@pytest.mark.parametrize(
    ("outcome", "shown"),
    [("network", "figure-1"), ("settings", "k = 9"), ("error", "Line 3 is broken.")],
)
def test_a_change_outlives_the_run_that_waited_for_it(outcome, shown, page_of):
    page = page_of(page_stopped_while_it_waits, outcome)
    assert not page.run().text
    while page.run().get("progress"):
        pass
    assert shown in page.text[0].value
