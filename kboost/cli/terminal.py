"""The terminal: progress, Ctrl-C, and users' text without control codes."""

import os
import re
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
REDRAW_SECONDS = 0.1
BAR_WIDTH = 20
INTERRUPTED = 130


def printable(text: str) -> str:
    return _CONTROL.sub(lambda match: repr(match[0])[1:-1], text)


def warn(message: str) -> None:
    with suppress(OSError):  # nobody may be listening
        print(f"kboost: {printable(message)}", file=sys.stderr, flush=True)


def exit_on_interrupt() -> None:
    """Let Ctrl-C end the process at once.

    Inside an import or numba's compiler, `KeyboardInterrupt` can be swallowed, or become another
    error with a traceback.
    """
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _exit)


def _exit(*_: object) -> None:
    with suppress(OSError):
        os.write(2, b"\n" * os.isatty(2) + b"kboost: Cancelled.\n")
    os._exit(INTERRUPTED)


@contextmanager
def interruptible() -> Iterator[None]:
    """Let Ctrl-C raise `KeyboardInterrupt` again, where there is something to clean up."""
    if ours := signal.getsignal(signal.SIGINT) is _exit:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        yield
    finally:
        if ours:
            signal.signal(signal.SIGINT, _exit)


class ProgressBar:
    """A bar on standard error if that is a terminal, wiped at the end. Elsewhere it is silent."""

    def __init__(self) -> None:
        self._shown = sys.stderr is not None and sys.stderr.isatty()
        self._started = self._drawn_at = time.monotonic()
        self._step, self._width = "", 0

    def __call__(self, fraction: float, step: str) -> None:
        now = time.monotonic()
        if self._shown and (step != self._step or now - self._drawn_at > REDRAW_SECONDS):
            fraction, self._step, self._drawn_at = min(max(fraction, 0), 1), step, now
            bar = ("#" * int(fraction * BAR_WIDTH)).ljust(BAR_WIDTH, "-")
            minutes, seconds = divmod(int(now - self._started), 60)
            self._draw(f"[{bar}] {fraction:4.0%} {minutes}:{seconds:02} {printable(step)}")

    def __enter__(self) -> "ProgressBar":
        return self

    def __exit__(self, *_: object) -> None:
        if self._width:
            self._draw("")

    def _draw(self, line: str) -> None:
        with suppress(OSError):  # a terminal that was closed must not end the run
            # A line that wraps could not be redrawn.
            room = (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1
            print(line.ljust(self._width)[:room], end="\r", file=sys.stderr, flush=True)
        self._width = len(line)
