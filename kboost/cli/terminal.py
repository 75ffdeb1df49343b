"""Writing to a terminal: progress, and users' text without control codes."""

import re
import sys
import time

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
REDRAW_SECONDS = 0.1


def printable(text: str) -> str:
    return _CONTROL.sub(lambda match: repr(match[0])[1:-1], text)


class ProgressLine:
    """One line that is redrawn on a terminal; in a log, a line for each new step."""

    def __init__(self, *, shown: bool) -> None:
        self._shown, self._redraws = shown, sys.stderr.isatty()
        self._steps: set[str] = set()
        self._drawn_at, self._width = 0.0, 0

    def __call__(self, fraction: float, step: str) -> None:
        if not self._shown:
            return
        if self._redraws:
            if step not in self._steps or time.monotonic() - self._drawn_at > REDRAW_SECONDS:
                self._draw(f"{fraction:4.0%} {step}")
        elif step not in self._steps:
            print(f"{step}...", file=sys.stderr, flush=True)
        self._steps.add(step)

    def __enter__(self) -> "ProgressLine":
        return self

    def __exit__(self, *_: object) -> None:
        if self._width:
            self._draw("")

    def _draw(self, line: str) -> None:
        print(line.ljust(self._width), end="\r", file=sys.stderr, flush=True)
        self._drawn_at, self._width = time.monotonic(), len(line)
