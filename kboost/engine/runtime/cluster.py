"""Sampling and simulation on Dask distributed, over the same ranges as threads take."""

import asyncio
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import Any

from kboost.engine.runtime.workers import POLL_SECONDS, Range, Result, Task, Workers
from kboost.model.errors import InputError, KboostError
from kboost.model.progress import Progress

CONNECT_SECONDS = 4
IDLE_SECONDS = 10  # how long a cluster may be without workers
SILENT_SECONDS = 30  # and how long its scheduler may take to reply
ATTEMPTS = 4


class _Parcel:
    """Keeps Dask from taking a tuple of arrays apart."""

    def __init__(self, content: Any) -> None:
        self.content = content


def _release_probe() -> Callable[[], str]:
    """A nested function travels with its code, and so runs where kboost is missing or older."""

    def release() -> str:
        from importlib import import_module

        name = "no kboost that can be imported"
        try:
            name = f"kboost {import_module('kboost').__version__}"
            return f"{name} (engine {import_module('kboost.engine.runtime.jit').engine_digest()})"
        except (ImportError, AttributeError):
            return name

    return release


_release = _release_probe()


def _run(task: Task[Result], parcel: _Parcel, start: int, stop: int) -> _Parcel:
    """Each result names its maker's release, since a worker can be replaced at its address."""
    return _Parcel((_release(), task(parcel.content, start, stop)))


class Cluster(Workers):
    def __init__(self, pool: ThreadPoolExecutor, client: Any, address: str) -> None:
        super().__init__(pool, 1)
        self._client, self._address = client, address
        self._sent: tuple[Any, Any] = (None, None)  # the last shared data, and its future
        self._release, self._checked = _release(), set[str]()

    def map(
        self,
        task: Task[Result],
        shared: Any,
        ranges: Sequence[Range],
        progress: Progress,
        step: str,
    ) -> Generator[Result, None, None]:
        from distributed import KilledWorker

        done = failures = 0
        while done < len(ranges):
            try:
                for result in self._attempt(task, shared, ranges[done:]):
                    progress(done / len(ranges), step)
                    if result is not None:
                        release, content = result.content
                        self._require_same(release, f"A worker of {self._address}")
                        done += 1
                        yield content
            except (CancelledError, KilledWorker, OSError) as error:
                # A stopped worker may have held the only copy of the network: send it again.
                self._sent, failures = (None, None), failures + 1
                if failures == ATTEMPTS or self._client.status != "running":
                    raise KboostError(
                        f"The cluster at {self._address} stopped answering: {error}"
                    ) from error

    def _require_same(self, release: str, who: str) -> None:
        if release != self._release:
            raise KboostError(
                f"{who} has {release}, but this is {self._release}. Results would be wrong: "
                "install the same kboost on every machine, and restart the workers."
            )

    def _attempt(self, task: Task[Result], shared: Any, ranges: Sequence[Range]) -> Iterator[Any]:
        """Yield results in order, and None now and then while waiting."""
        threads = yield from self._await_workers()
        if self._sent[0] is not shared:
            self._sent = (shared, (yield from self._send(shared, list(threads))))
            threads = yield from self._await_workers()
        # Only checked workers get tasks: one of another release may die of merely reading one.
        pending: deque[tuple[Any, list[str]]] = deque()
        try:
            for done in range(len(ranges)):
                workers = list(threads)
                for range_ in ranges[done + len(pending) : done + 4 * sum(threads.values())]:
                    arguments = (_run, task, self._sent[1], *range_)
                    future = self._client.submit(*arguments, workers=workers, pure=False)
                    pending.append((future, workers))
                future, workers = pending[0]
                while not self._finishes(future):
                    yield None
                    if (yield from self._await_workers()).keys().isdisjoint(workers):
                        raise OSError("its workers left")
                threads = yield from self._await_workers()
                yield pending.popleft()[0].result()
        finally:
            for future, _ in pending:
                future.release()

    def _send(self, shared: Any, workers: list[str]) -> Generator[None, None, Any]:
        """To one worker, from which the others fetch it.

        Dask's own broadcast never returns if a worker dies meanwhile.
        """
        try:
            [parcel] = self._client.scatter([_Parcel(shared)], workers=workers, hash=False)
        except KeyError as error:
            raise OSError(f"the worker at {error} left") from error
        fetches = [self._client.submit(id, parcel, workers=[at], pure=False) for at in workers]
        for worker, fetch in zip(workers, fetches, strict=True):
            while not self._finishes(fetch) and worker in (yield from self._await_workers()):
                yield None
        return parcel

    def _finishes(self, future: Any) -> bool:
        with suppress(TimeoutError):
            future.exception(POLL_SECONDS)
        return future.done()

    def _await_workers(self) -> Generator[None, None, dict[str, int]]:
        """Each worker's threads, once there are any. It refuses a worker of another release."""
        deadline = time.monotonic() + IDLE_SECONDS
        while True:
            if self._client.status != "running":
                raise OSError("the connection to the scheduler was lost")
            threads = self._client.nthreads(callback_timeout=SILENT_SECONDS)
            if new := list(threads.keys() - self._checked):
                # One that does not answer has left, or is asked again next time.
                releases = self._client.run(
                    _release, workers=new, on_error="ignore", callback_timeout=SILENT_SECONDS
                )
                for worker, release in releases.items():
                    self._require_same(release, f"The worker at {worker}")
                    self._checked.add(worker)
            if ready := {worker: threads[worker] for worker in threads.keys() & self._checked}:
                return ready
            if time.monotonic() > deadline:
                raise KboostError(
                    f"The scheduler at {self._address} has no workers. "
                    f"Start one with: dask worker {self._address}"
                )
            yield None
            time.sleep(POLL_SECONDS)


async def _greet(address: str) -> None:
    """`Client` would wait for ever on a port that accepts a connection and then says nothing."""
    from distributed.core import rpc

    async with rpc(address) as scheduler:
        identity = await asyncio.wait_for(scheduler.identity(), CONNECT_SECONDS)
    if identity["type"] != "Scheduler":
        raise ValueError(f"a {identity['type']} listens there")


@contextmanager
def connect(address: str) -> Iterator[Any]:
    """A Dask client."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "A scheduler needs Dask. In kboost's folder, run: pip install '.[cluster]'"
        ) from None
    if not isinstance(address, str) or not address.strip():
        raise InputError(
            f"A scheduler is an address such as tcp://127.0.0.1:8786, not {address!r}."
        )
    try:
        # On a thread of its own, since a notebook's thread already runs an event loop.
        with ThreadPoolExecutor(1) as thread:
            thread.submit(asyncio.run, _greet(address)).result()
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except OSError:
        raise InputError(
            f"No Dask scheduler answers at {address} (tried for {CONNECT_SECONDS} s). "
            "Check the address, and that `dask scheduler` is running."
        ) from None
    except (ValueError, TypeError) as error:
        raise InputError(f"{address!r} is not a scheduler's address: {error}") from None
    with client:
        yield client
