"""The entry of the `kboost` command: exit statuses, and errors as plain messages.

It imports the rest of kboost only once it is ready for Ctrl-C.
"""

import os
import sys
from argparse import Namespace
from collections.abc import Sequence

from kboost.cli.terminal import (
    INTERRUPTED,
    ProgressBar,
    exit_on_interrupt,
    interruptible,
    printable,
    warn,
)
from kboost.model.errors import KboostError

FAILED, BAD_INPUT = 1, 2
MANY_RUNS = 10_000_000


def main(argv: Sequence[str] | None = None) -> int:
    if argv is None:  # the process is kboost's own
        exit_on_interrupt()
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a console's code page may lack β, or a user's label
            stream.reconfigure(errors="backslashreplace")
    try:
        from kboost.cli.arguments import parse
        from kboost.cli.launch import launch_dashboard

        arguments = parse(sys.argv[1:] if argv is None else argv)
        return (launch_dashboard if arguments.command == "dashboard" else _run)(arguments)
    except KboostError as error:
        return _fail(str(error), BAD_INPUT)
    except MemoryError:
        return _fail("There is not enough memory for this. Try a larger --epsilon.", FAILED)
    except KeyboardInterrupt:
        return _fail("Cancelled.", INTERRUPTED)


def _run(arguments: Namespace) -> int:
    from kboost.cli.commands import COMMANDS
    from kboost.cli.outputs import check_outputs

    check_outputs(arguments)
    if (runs := getattr(arguments, "runs", None) or 0) >= MANY_RUNS:
        warn(
            f"{runs:,} runs may take a long time: minutes on a tiny network, and days on a large "
            "one. Without --runs, kboost takes enough for about 1%. Ctrl-C cancels."
        )
    with ProgressBar() as progress:
        report = COMMANDS[arguments.command](arguments, progress)
        # Files come first, since whoever reads the output may be gone. None costs the others.
        with interruptible():
            faults = report.write_files(progress)
    lines = [report.json()] if arguments.json else report.lines
    status = _print("\n".join(map(printable, lines)))
    for fault in faults:
        status = _fail(fault, BAD_INPUT)
    return status


def _print(text: str) -> int:
    try:
        print(text, flush=True)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Python flushes it again
        if not isinstance(error, BrokenPipeError):  # as in `kboost … | head`, which is no fault
            return _fail(f"Cannot print the result: {error.strerror}.", FAILED)
    return 0


def _fail(message: str, status: int) -> int:
    warn(message)
    return status
