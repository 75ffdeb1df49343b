"""One visitor's work on background threads, and the cache of its results. No widgets here."""

import logging
import sys
import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable, Mapping
from typing import Any

import numpy as np

from kboost.model.errors import Cancelled, KboostError
from kboost.model.network import Network

CACHE_BYTES = 256 * 2**20
CACHE_ENTRIES = 200
SIZE_SAMPLE = 50
JOB_THREAD = "kboost-job"

logger = logging.getLogger(__name__)


class Job:
    """Work under way. The work gets this object, to call `progress` and `publish` on."""

    def __init__(self, key: Hashable, context: Any = None) -> None:
        self.key = key
        self.context = context
        self.fraction = 0.0
        self.step = ""
        self.partial: Any = None
        self.published = 0
        self.value: Any = None
        self.size = 0
        self.error: str | None = None
        self.succeeded = False
        self.cancelled = False
        self._began = time.monotonic()
        self._ended = threading.Event()

    def progress(self, fraction: float, step: str) -> None:
        """Pass this as `progress=` to kboost. It raises `Cancelled` once the user cancels."""
        if self.cancelled:
            raise Cancelled("Cancelled.")
        self.fraction, self.step = min(max(float(fraction), 0.0), 1.0), step

    def publish(self, partial: Any) -> None:
        """Let the page show what is ready so far. Do not change `partial` afterwards."""
        self.partial = partial
        self.published += 1

    @property
    def running(self) -> bool:
        return not (self._ended.is_set() or self.cancelled)

    def start(self, work: Callable[["Job"], Any]) -> None:
        threading.Thread(target=self._run, args=(work,), name=JOB_THREAD, daemon=True).start()

    def wait(self, seconds: float) -> bool:
        """Whether the work has ended, after waiting at most this long for it."""
        return self._ended.wait(seconds)

    def wait_if_new(self, seconds: float) -> None:
        """Wait for the end until the job is this old: a small job needs no progress bar."""
        if self.running:
            self.wait(max(0.0, self._began + seconds - time.monotonic()))

    def cancel(self) -> None:
        if self.running:
            self.cancelled = True

    def _run(self, work: Callable[["Job"], Any]) -> None:
        try:
            value = work(self)
            if not self.cancelled:
                self.value, self.size, self.partial = value, size_of(value), None
                self.succeeded = True
        except Cancelled:
            self.cancelled = True
        except KboostError as error:
            self.error = str(error)
        except MemoryError:
            self.error = "The computer ran out of memory. Try a smaller network or setting."
        except Exception as error:
            logger.exception("A job failed")
            self.error = f"kboost failed unexpectedly ({type(error).__name__}: {error})."
        finally:
            self._ended.set()


class JobBoard:
    """The latest job under each name, and finished ones until the cache is full."""

    def __init__(self, max_bytes: int = CACHE_BYTES) -> None:
        self.max_bytes = max_bytes
        self._latest: dict[str, Job] = {}
        self._last_success: dict[str, Job] = {}
        self._finished: OrderedDict[tuple[str, Hashable], Job] = OrderedDict()
        self._lock = threading.Lock()  # a superseded rerun can overlap with the next one

    def submit(
        self, name: str, key: Hashable, work: Callable[[Job], Any], context: Any = None
    ) -> Job:
        """The job for this key: found, or started in place of the name's earlier one."""
        with self._lock:
            job = self._find(name, key)
            if job is None:
                job = self._latest[name] = Job(key, context)
                job.start(work)
            return job

    def find(self, name: str, key: Hashable) -> Job | None:
        """As `submit`, but nothing is started."""
        with self._lock:
            return self._find(name, key)

    def result_of(self, name: str, key: Hashable) -> Any:
        """The finished result for this key, or None. It leaves all jobs as they are."""
        jobs = (self._latest.get(name), self._finished.get((name, key)))
        return next((job.value for job in jobs if job and job.key == key and job.succeeded), None)

    def last_success(self, name: str) -> Job | None:
        return self._last_success.get(name)

    def forget(self, name: str) -> None:
        """Drop a cancelled or failed job, so that the next `submit` tries again."""
        with self._lock:
            self._retire(name)

    def clear(self) -> None:
        """Cancel and drop everything."""
        with self._lock:
            for job in self._latest.values():
                job.cancel()
            self._latest.clear()
            self._last_success.clear()
            self._finished.clear()

    def drop_running(self, prefix: str = "") -> None:
        """Cancel the work under way. It starts anew when a page next asks for it."""
        with self._lock:
            for name, job in list(self._latest.items()):
                if job.running and name.startswith(prefix):
                    self._retire(name)

    def drop_follow_ups(self, name: str, key: Hashable) -> None:
        """Before a job with a new key: cancel those called "<name>-…", which would delay it."""
        if (job := self._latest.get(name)) is None or job.key != key:
            self.drop_running(f"{name}-")

    def drop_earlier(self) -> None:
        """Empty the cache. The latest job under each name stays."""
        with self._lock:
            self._last_success.clear()
            self._finished.clear()

    def held_bytes(self) -> int:
        with self._lock:
            kept = (self._latest, self._last_success, self._finished)
            return sum(job.size for job in {job for jobs in kept for job in jobs.values()})

    def _find(self, name: str, key: Hashable) -> Job | None:
        job = self._latest.get(name)
        if job is not None and job.key == key:
            return job
        self._retire(name)
        job = self._finished.pop((name, key), None)
        if job is not None:
            self._latest[name] = job
        return job

    def _retire(self, name: str) -> None:
        job = self._latest.pop(name, None)
        if job is None:
            return
        job.cancel()
        if job.succeeded:
            self._last_success[name] = self._finished[name, job.key] = job
        held = sum(kept.size for kept in self._finished.values())
        while held > self.max_bytes or len(self._finished) > CACHE_ENTRIES:
            held -= self._finished.popitem(last=False)[1].size


def size_of(value: Any, depth: int = 8) -> int:
    """Roughly the bytes that a result holds, without the network and labels that results share."""
    if isinstance(value, np.ndarray):
        return value.nbytes
    if isinstance(value, Network) or depth == 0:
        return 0
    if hasattr(value, "memory_usage"):
        return int(np.sum(value.memory_usage(deep=True)))
    if isinstance(value, Mapping):
        value = list(value.values())
    elif isinstance(value, set | frozenset):
        value = list(value)
    elif hasattr(value, "__dict__") and not callable(value):
        value = [part for name, part in vars(value).items() if name != "labels"]
    if isinstance(value, list | tuple) and value:
        sample = value[:: max(1, len(value) // SIZE_SAMPLE)]
        sampled = sum(size_of(part, depth - 1) for part in sample)
        return sys.getsizeof(value) + sampled * len(value) // len(sample)
    return sys.getsizeof(value)
