import gc
import threading
import weakref
from dataclasses import dataclass, field

import numpy as np
import pytest

import kboost
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.session.store import RELOAD_SECONDS, WorkspaceStore
from kboost.dashboard.session.workspace import Workspace
from kboost.figures.network.excerpt import Atlas
from kboost.io.recipe import Recipe, Upload
from kboost.model.errors import InputError

MB = 2**20


class Server:
    """A store with a clock that moves only when told to, and tabs that are plain names."""

    def __init__(self, **limits):
        self.now, self.connected, self.closed = 0.0, set(), []
        self.store = WorkspaceStore(
            self.connected.__contains__, self.closed.append, clock=lambda: self.now, **limits
        )

    def open(self, tab, megabytes=0):
        self.connected.add(tab)
        return self.store.add(Workspace(scenario_of(megabytes)), tab)

    def wait(self, seconds):
        self.now += seconds
        self.store.sweep()


def scenario_of(megabytes):
    """With an uploaded file of this size."""
    network = kboost.read_network(b"a,b\nb,c")
    recipe = Recipe(Upload("file", bytes(megabytes * MB)))
    return OpenScenario(network, OpenScenario.starting_on(network).settings, recipe=recipe)


def until_cancelled(job):
    while True:
        job.progress(0.5, "waiting")
        threading.Event().wait(0.001)


def test_a_closed_tab_loses_its_jobs_soon_and_its_workspace_later_with_nobody_visiting():
    server = Server(keep_seconds=900)
    workspace = server.open("tab")
    job = workspace.board.submit("job", 1, until_cancelled)
    server.wait(10_000)
    server.connected.clear()
    server.wait(RELOAD_SECONDS - 1)
    assert job.running and not server.closed
    server.wait(2)
    assert job.wait(60) and job.cancelled and server.closed == ["tab"]
    assert workspace.board.find("job", 1) is None  # so that it starts again by itself

    Atlas(workspace.scenario.network).around_seeds(["a"])
    key, network = workspace.key, weakref.ref(workspace.scenario.network)
    del workspace
    server.wait(899 - RELOAD_SECONDS - 1)
    gc.collect()
    assert network() is not None
    server.wait(2)
    gc.collect()
    assert network() is None and server.store.claim(key, "other") is None


def test_a_reload_takes_the_workspace_over_with_its_running_job():
    server = Server()
    workspace = server.open("before")
    job = workspace.board.submit("job", 1, until_cancelled)
    server.connected ^= {"before", "after"}
    assert server.store.claim(workspace.key, "after") is workspace
    server.wait(10_000)
    assert job.running and server.closed == ["before"]
    job.cancel()


def test_a_second_tab_gets_a_copy_under_its_own_key():
    @dataclass
    class Pinned:
        plans: list = field(default_factory=list)

    server = Server()
    first = server.open("first")
    first.lasting_states[Pinned] = Pinned(["a plan"])
    second = server.store.claim(first.key, "second")
    assert second.scenario is first.scenario and second.key != first.key
    second.lasting_states[Pinned].plans.append("another")
    second.replace(OpenScenario.of_sample("figure-1"))
    assert first.lasting_states[Pinned].plans == ["a plan"] and first.scenario.sample is None
    assert second.lasting_states[Pinned].plans == ["a plan", "another"]


def test_over_the_cap_earlier_results_go_first_and_then_the_tabs_closed_longest():
    server = Server(max_bytes=7 * MB)
    old, recent, active = (server.open(tab, 2) for tab in ("old", "recent", "active"))
    for tab in ("old", "recent"):
        server.wait(1)
        server.connected.remove(tab)
    for key, size in enumerate((2 * MB, 10)):
        assert active.board.submit("job", key, lambda job, n=size: np.zeros(n, np.uint8)).wait(60)
    assert server.store.held_bytes() > 8 * MB
    server.wait(1)
    assert 6 * MB < server.store.held_bytes() < 7 * MB
    assert active.board.result_of("job", 0) is None and len(active.board.result_of("job", 1)) == 10

    server.open("new", 2)
    server.wait(1)
    assert server.store.claim(old.key, "old") is None
    assert server.store.claim(recent.key, "recent") is recent


def test_a_network_is_refused_rather_than_taking_an_open_tabs_work():
    server = Server(max_bytes=5 * MB)
    server.open("first", 3)
    server.store.require_room(scenario_of(1))
    with pytest.raises(InputError, match="may hold 5 MB"):
        server.store.require_room(scenario_of(3))
    server.connected.clear()
    server.store.require_room(scenario_of(3))
