"""Where a call's work runs: on threads here, or on a cluster."""

import os
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from kboost.engine.runtime.cluster import Cluster, connect
from kboost.engine.runtime.workers import Workers
from kboost.model.checks import whole_number


@contextmanager
def open_workers(threads: int | None = None, scheduler: str | None = None) -> Iterator[Workers]:
    count = _usable_cores() if threads is None else whole_number(threads, "threads")
    pool = ThreadPoolExecutor(count, thread_name_prefix="kboost")
    try:
        if scheduler is None:
            yield Workers(pool, count)
        else:
            with connect(scheduler) as client:
                yield Cluster(pool, client, scheduler)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
