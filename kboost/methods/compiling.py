"""Compile a method's kernels ahead of its timed run, by trying it on a miniature problem."""

from collections.abc import Callable
from typing import Any

import numpy as np

from kboost.engine.runtime.executors import open_workers
from kboost.methods.context import Context
from kboost.model.network import Network
from kboost.model.options import Options
from kboost.model.problem import Problem
from kboost.model.progress import Progress, silent

_compiled: set[tuple[Any, ...]] = set()


def compile_once(method: Callable[..., object], *arguments: Any, progress: Progress) -> None:
    """Call `method(context, *arguments, progress)` on a path, once in the life of the process."""
    if (method, *arguments) in _compiled:
        return
    progress(0, "Loading kernels (the first run compiles them)")
    n = 6
    path = Network(
        tuple("abcdef"),
        np.minimum(np.arange(n + 1), n - 1),
        np.arange(1, n, dtype=np.int32),
        np.full(n - 1, 0.5),
        np.full(n - 1, 0.75),
    )
    with open_workers(1) as workers:
        method(Context(Problem.of(path, ["a"]), workers, Options()), *arguments, silent)
    _compiled.add((method, *arguments))
