"""The visitor's workspace, as a page reads and changes it. All of it works before `open_page`.

A page declares its own state in its folder, as a dataclass whose fields all have defaults:

    @dataclass
    class Selection:
        person: str | None = None

    state.for_network(Selection).person = "Cosette"

It lives in the workspace, so it survives a reload and a change of page.
"""

from dataclasses import dataclass, field
from typing import Any, TypeVar

from kboost.dashboard.session.jobs import JobBoard
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.session.tab import workspace
from kboost.dashboard.session.workspace import Change
from kboost.figures.network.excerpt import Atlas

T = TypeVar("T")


@dataclass
class _Atlases:
    by_view: dict[str, Atlas] = field(default_factory=dict)


def current() -> OpenScenario:
    return workspace().scenario


def job_board() -> JobBoard:
    return workspace().board


def for_network(kind: type[T]) -> T:
    """The visitor's one `kind()`, such as a clicked node. It starts afresh with each network."""
    return _instance(kind, workspace().network_states)


def for_workspace(kind: type[T]) -> T:
    """The visitor's one `kind()`, such as prices. It stays when the network changes."""
    return _instance(kind, workspace().lasting_states)


def atlas(view: str = "boost") -> Atlas:
    """Where a view draws the current network's nodes. Fetch it outside a job, use it inside."""
    return for_network(_Atlases).by_view.setdefault(view, Atlas(current().network))


def update(**settings: Any) -> None:
    """Change some `Settings`. Call it from a widget's callback, or follow it with `st.rerun`."""
    replace(current().changed(**settings))


def replace(scenario: OpenScenario) -> None:
    """Put a whole scenario in place of the current one."""
    workspace().replace(scenario)


def request(change: Change) -> None:
    """Have the frame make a change in the background. If it fails, the scenario stays."""
    workspace().change, workspace().message = change, None


def refuse(error: object) -> None:
    """Show why a callback could not do what was asked, until the next change."""
    workspace().message = str(error)


def _instance(kind: type[T], states: dict[type, Any]) -> T:
    if kind not in states:
        states[kind] = kind()
    return states[kind]
