"""The one callback through which long calls report, and are cancelled."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias, TypeVar

Item = TypeVar("Item")

Progress: TypeAlias = Callable[[float, str], object]
"""Called with the share done (0 to 1) and the current step. Raise `Cancelled` in it to stop."""


def silent(fraction: float, step: str) -> None:
    """The callback of a caller who gave none."""


def part_of(progress: Progress, start: float, stop: float, step: str | None = None) -> Progress:
    """A callback for a sub-task that fills `start` to `stop` of the whole, optionally renamed."""
    return lambda fraction, inner: progress(start + (stop - start) * fraction, step or inner)


def in_parts(progress: Progress, items: Sequence[Item]) -> Iterator[tuple[Item, Progress]]:
    """Yield each item with a callback for its equal share of the whole."""
    for done, item in enumerate(items):
        yield item, part_of(progress, done / len(items), (done + 1) / len(items))
