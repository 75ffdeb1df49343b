import subprocess
import sys
import threading

import numba
import pytest
from numba.core import event

from kboost.dashboard.session import compiling
from kboost.dashboard.session.jobs import Job


@pytest.fixture
def warm_up(monkeypatch):
    """A function that runs steps as the warm-up, and returns the second processes asked for."""
    asked, watch = threading.Semaphore(0), compiling._Watch()
    monkeypatch.setattr(compiling, "_watch", watch)
    monkeypatch.setattr(compiling, "_compile_in_another_process", asked.release)

    def run(*steps):
        monkeypatch.setattr(compiling, "WARM_UP_STEPS", steps)
        thread = threading.Thread(target=compiling._warm_up, name=compiling.WARM_UP_THREAD)
        with event.install_listener("numba:compile", watch):
            thread.start()
            thread.join()
        return asked

    return run


def test_kernels_that_need_no_compiling_start_no_process_and_show_no_notice(warm_up):
    assert not warm_up(lambda: None).acquire(timeout=0.05)
    assert not compiling.is_under_way()


def test_a_first_start_uses_a_second_process_and_lets_a_pages_job_go_first(warm_up):
    order, later_step_ran = [], threading.Event()

    def page(job):
        later_step_ran.wait(0.2)
        order.append("page")

    def first_step():
        numba.njit(lambda: 1)()
        Job("key").start(page)

    def later_step():
        order.append("later step")
        later_step_ran.set()

    assert warm_up(first_step, later_step).acquire(timeout=60)
    assert order == ["page", "later step"]
    assert compiling._watch.ended > 0


def test_the_second_process_runs():
    subprocess.run([sys.executable, "-m", compiling.__name__], check=True)
