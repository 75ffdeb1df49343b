"""Compiling the kernels in the background, so that the first page waits as little as it can.

numba compiles one kernel at a time in a process. The opening page needs those of two methods, so
on a first start a second process compiles the later ones into the cache on disk meanwhile.
"""

import logging
import math
import os
import subprocess
import sys
import threading
import time
from functools import cache
from pathlib import Path
from typing import Any

from numba.core import event

import kboost
from kboost.dashboard.session.jobs import JOB_THREAD
from kboost.methods.choose.registry import WARM_UP_STEPS

WARM_UP_THREAD = "kboost-warm-up"
PAUSE_SECONDS = 2.0  # a shorter gap between two kernels is no end of compiling

logger = logging.getLogger(__name__)


class _Watch(event.Listener):
    """Follows numba's compiling, in any thread. Loading a kernel from the cache is none."""

    def __init__(self) -> None:
        self.depth = 0
        self.ended = -math.inf
        self.has_compiled = False

    def on_start(self, _: Any) -> None:
        self.depth += 1
        if not self.has_compiled and threading.current_thread().name == WARM_UP_THREAD:
            self.has_compiled = True
            threading.Thread(target=_compile_in_another_process, daemon=True).start()

    def on_end(self, _: Any) -> None:
        self.depth = max(self.depth - 1, 0)
        self.ended = time.monotonic()


_watch = _Watch()


@cache
def start() -> None:
    event.register("numba:compile", _watch)
    threading.Thread(target=_warm_up, name=WARM_UP_THREAD, daemon=True).start()


def is_under_way() -> bool:
    return _watch.depth > 0 or time.monotonic() - _watch.ended < PAUSE_SECONDS


def _warm_up() -> None:
    try:
        for step in WARM_UP_STEPS:
            if _watch.has_compiled:
                _wait_for_jobs()
            step()
    except Exception as error:  # each kernel still compiles when it is first needed
        logger.warning("The kernels could not be compiled in advance: %s", error)


def _wait_for_jobs() -> None:
    """A page's own work compiles just what that page needs, so it goes first."""
    for thread in threading.enumerate():
        if thread.name == JOB_THREAD and thread.is_alive():
            thread.join()


def _compile_in_another_process() -> None:
    """Nothing waits for it: a kernel that is not in the cache in time is compiled here."""
    if (os.cpu_count() or 1) < 2 or os.environ.get("KBOOST_THREADS") == "1":
        return
    folders = [str(Path(kboost.__file__).parents[1]), os.environ.get("PYTHONPATH", "")]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, folders))}
    try:
        subprocess.run([sys.executable, "-m", __name__], env=environment, capture_output=True)
    except OSError as error:
        logger.warning("The kernels are compiled on one core only: %s", error)


if __name__ == "__main__":
    # The server takes the first step itself, and the first answer does not wait for the last.
    for later_step in WARM_UP_STEPS[1:-1]:
        later_step()
