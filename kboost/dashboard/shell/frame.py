"""What surrounds every page. A page script begins with one call:

    scenario = open_page("Which question does this page answer?", "A line on how.")

and then uses `running.run_job` for work, `charts.chart` and `graph_view.graph_view` for figures,
`text.plain` for users' text and `text.finding` for its closing sentence. A `KboostError` that a
page raises is shown as a plain message.
"""

from collections.abc import Callable, Collection
from contextvars import ContextVar
from typing import Any, NoReturn

import streamlit as st

from kboost.dashboard.internals import stop_address_look_ups
from kboost.dashboard.session import state, tab
from kboost.dashboard.session.jobs import Job
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.session.workspace import Change, Workspace
from kboost.dashboard.shell import model_settings, sidebar
from kboost.dashboard.shell.address import (
    find_workspace,
    hold_links_for_edits,
    keep_scenario_in_address,
)
from kboost.dashboard.shell.list_dialogs import show_open_list_dialog
from kboost.dashboard.shell.menu import PAGES, script_of
from kboost.dashboard.shell.notices import show_notices
from kboost.dashboard.widgets.graph_view import load_graph_library
from kboost.dashboard.widgets.reading_warnings import show_reading_warnings
from kboost.dashboard.widgets.running import SMALL_JOB_SECONDS, show_progress
from kboost.dashboard.widgets.text import plain, show_error
from kboost.dashboard.widgets.web import WEB_FOLDER
from kboost.model.campaign import people
from kboost.model.errors import KboostError
from kboost.model.plan import PinnedPlan
from kboost.model.settings import Settings

_entered = ContextVar("entered", default=False)


def run_dashboard() -> None:
    """Show the menu, and run the page that the address names."""
    stop_address_look_ups()
    pages = [
        # No icons: the browser would fetch a page's icon from the web, to use it on its tab.
        st.Page(script_of(name), title=title, default=name == "boost")
        for name, title in PAGES.items()
        if script_of(name).exists()
    ]
    page = st.navigation(pages, position="top")
    st.set_page_config(f"{page.title} · kboost", str(WEB_FOLDER / "icon.svg"), layout="wide")
    st.logo(str(WEB_FOLDER / "logo.svg"), icon_image=str(WEB_FOLDER / "icon.svg"), size="large")
    st.html(WEB_FOLDER / "page.css")
    entered = _entered.set(True)
    try:
        find_workspace(page.title)
        hold_links_for_edits()
        page.run()
    except KboostError as error:
        show_error(error)
    finally:
        _entered.reset(entered)


def open_page(
    question: str,
    lead: str = "",
    *,
    ignores: Collection[str] | Callable[[Settings], Collection[str]] = (),
    needs_seeds: bool = True,
    closes_plan: bool = False,
    bare: bool = False,
    shows_network: bool = True,
) -> OpenScenario:
    """Draw the title and the sidebar, and return the scenario that all pages share.

    `question` is the title, and `lead` a Markdown line under it. `ignores` names the controls
    that have no bearing on this page ("seeds", "k", "beta"), which are then greyed out. While
    there are no seeds, a page that needs them stops here with a request for some, and
    likewise while the settings are at odds. A page that `closes_plan` goes back to the visitor's
    own seeds after `open_plan_in_boost`. A `bare` page has no title, lead or sidebar. Where a
    page shows an example in place of the scenario's network, `shows_network` is false.
    """
    if not _entered.get():
        # A server that nobody has visited answers a deep link without running app.py.
        run_dashboard()
        st.stop()
    if not bare:
        with st.container(gap=None, key="preamble"):
            st.title(question, anchor=False)
            if lead:
                st.markdown(lead)
    me = state.workspace()
    if me.page != question:
        me.page, me.message = question, me.message if not me.page else None
    refusal = st.container(key="refusal")
    with st.container(key="notices"):
        _make_requested_change()
        if me.replaces_expired:
            _show_expiry(me)
        if me.message:
            with refusal:
                show_error(me.message)
        if not bare:
            show_reading_warnings()
            show_notices(me)
    if me.change is not None and me.change.first:
        st.stop()
    if closes_plan and me.scenario.opened:
        state.replace(me.scenario.with_plan_closed())
    ignores = ignores(me.scenario.settings) if callable(ignores) else ignores
    if not bare:
        with st.sidebar:
            sidebar.show(me.scenario, ignores)
    with st.container(key="unseen-library"):
        load_graph_library()
    keep_scenario_in_address(me.scenario, shows_network=shows_network)
    show_open_list_dialog(me.scenario)
    network, settings = me.scenario.network, me.scenario.settings
    cannot_start = not settings.seeds and people.needs_seeds(network, settings)
    if needs_seeds and "seeds" not in ignores and cannot_start:
        st.info("Choose at least one seed in the sidebar: a campaign has to start somewhere.")
        st.stop()
    if needs_seeds:
        model_settings.stop_at_conflict(me.scenario)
    return me.scenario


def open_in_boost(**settings: Any) -> NoReturn:
    """Change some `Settings` and jump to the Boost page, as in `open_in_boost(seeds=…, k=…)`.

    To bring another network along, call `state.replace(OpenScenario(network, settings))` first.
    """
    state.update(**({"wanted_gain": None} if "k" in settings else {}) | settings)
    st.switch_page(script_of("boost"))


def open_plan_in_boost(plan: PinnedPlan) -> NoReturn:
    """Jump to the Boost page, which then shows these very people and chooses none itself."""
    state.replace(state.current().with_plan_open(plan))
    st.switch_page(script_of("boost"))


def _make_requested_change() -> None:
    me = state.workspace()
    if (change := me.change) is None:
        return
    job = me.board.submit("change", change, lambda job: _prepared(change, job))
    job.wait_if_new(SMALL_JOB_SECONDS)
    if job.running:
        show_progress("change", job, change.label, job.published)
        return
    # Streamlit stops a superseded run at its next use of `st` or `state`. That must happen here,
    # and not between dropping the request and storing its outcome.
    if state.workspace().change is not change:
        return
    me.change = None
    me.board.forget("change")
    if job.error:
        me.message = job.error
        return
    me.attempt = None
    if job.succeeded and change.repeat and change.basis and _differ(change.basis, me.scenario):
        change.repeat()  # or what the visitor has set meanwhile would be lost
        _make_requested_change()
    elif job.succeeded:
        made, job.value = job.value, None
        me.replace(made if isinstance(made, OpenScenario) else me.scenario.changed(**made))
        if change.done:
            st.toast(plain(change.done), icon=":material/check:")


def _differ(one: OpenScenario, other: OpenScenario) -> bool:
    return (one.settings, one.pinned) != (other.settings, other.pinned)


def _show_expiry(workspace: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key="expired"):
        st.warning(
            "**Your workspace has expired**, with its networks and settings. That happens "
            f"{sidebar.keeping_time()} after its tab closes, or when the dashboard restarts. "
            f"What you see now is **{plain(workspace.scenario.title)}**. Bring your file again on "
            "the Network page, or open a saved scenario.",
            icon=":material/timer_off:",
        )
        st.button("Dismiss", on_click=setattr, args=(workspace, "replaces_expired", False))


def _prepared(change: Change, job: Job) -> OpenScenario | dict[str, Any]:
    """Build the look-ups of a new network here, so that no rerun has to."""
    made = change.work(job)
    if isinstance(made, OpenScenario):
        made.key()
        made.network.nodes_of(made.settings.seeds, "seed")
        if not change.first:
            tab.store().require_room(made)
    return made
