"""Compile a method's kernels ahead of its timed run, by trying it on a miniature problem."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from kboost.engine.runtime.executors import open_workers
from kboost.methods.context import Context
from kboost.model.network import Network
from kboost.model.options import Options
from kboost.model.problem import Problem
from kboost.model.progress import Progress, silent

_compiled: set[tuple[Any, ...]] = set()
_thread = threading.local()


def clock() -> float:
    """Seconds, on a clock that stands still while this thread compiles."""
    return time.perf_counter() - getattr(_thread, "compiling", 0.0)


@contextmanager
def clock_stopped() -> Iterator[None]:
    """Leave out of the clock what a process does only once, such as loading a library."""
    started = clock()
    try:
        yield
    finally:
        _thread.compiling = time.perf_counter() - started


def compile_once(
    method: Callable[..., object], *arguments: Any, progress: Progress, diffusion: str = "cascade"
) -> None:
    """Call `method(context, *arguments, progress)` on a path, once in the life of the process."""
    if (key := (method, diffusion, *arguments)) in _compiled:
        return
    progress(0, "Loading kernels (the first run compiles them)")
    options = Options(diffusion=diffusion)
    n = 6
    path = Network(
        tuple("abcdef"),
        np.minimum(np.arange(n + 1), n - 1),
        np.arange(1, n, dtype=np.int32),
        np.full(n - 1, 0.5),
        np.full(n - 1, 0.75),
        beta=2.0,
    )
    with clock_stopped(), open_workers(1) as workers:
        method(Context(Problem.of(path, ["a"], options), workers, options), *arguments, silent)
    _compiled.add(key)
