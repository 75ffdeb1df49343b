"""Working through ranges of sample numbers on threads."""

from collections import deque
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any, TypeAlias, TypeVar

from kboost.model.progress import Progress

Result = TypeVar("Result")
Task: TypeAlias = Callable[[Any, int, int], Result]
Range: TypeAlias = tuple[int, int]

POLL_SECONDS = 0.1
# The work of one range, in tosses: enough to outweigh its overhead, little enough to cancel soon.
MIN_WORK, MAX_WORK = 250_000, 8_000_000
RANGES_WANTED = 32


class Workers:
    """Threads. numba's own `parallel=True` would abort if two visitors entered it at once."""

    def __init__(self, pool: ThreadPoolExecutor, count: int) -> None:
        self._pool, self._ahead = pool, 3 * count

    def together(self, *calls: Callable[[], Any]) -> list[Any]:
        """Run a few calls side by side, always on this machine."""
        return [future.result() for future in [self._pool.submit(call) for call in calls]]

    def map(
        self,
        task: Task[Result],
        shared: Any,
        ranges: Sequence[Range],
        progress: Progress,
        step: str,
    ) -> Generator[Result, None, None]:
        """Yield `task(shared, start, stop)` for each range, in order. Closing drops the rest."""
        pending: deque[Future[Result]] = deque()
        try:
            for done in range(len(ranges)):
                for range_ in ranges[done + len(pending) : done + self._ahead]:
                    pending.append(self._pool.submit(task, shared, *range_))
                progress(done / len(ranges), step)
                while not wait([pending[0]], POLL_SECONDS).done:
                    progress(done / len(ranges), step)
                yield pending.popleft().result()
        finally:
            for future in pending:
                future.cancel()


def split(start: int, stop: int, work_each: float, nodes: int, multiple: int = 1) -> list[Range]:
    """Cut start to stop into ranges. The cuts never depend on the number of workers."""
    least = max(MIN_WORK, nodes)  # each range clears scratch arrays of the network's size
    work = max(least, min((stop - start) * work_each / RANGES_WANTED, MAX_WORK))
    size = max(1, int(work / max(work_each, 1) / multiple)) * multiple
    return [(first, min(first + size, stop)) for first in range(start, stop, size)]
