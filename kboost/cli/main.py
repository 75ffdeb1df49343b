"""The entry of the `kboost` command: exit statuses, and errors as plain messages."""

import json
import os
import sys
from collections.abc import Sequence

from kboost.cli.arguments import parse
from kboost.cli.commands import COMMANDS
from kboost.cli.launch import launch_dashboard
from kboost.cli.outputs import check_outputs
from kboost.cli.terminal import ProgressLine, printable
from kboost.model.errors import KboostError

BAD_INPUT, INTERRUPTED = 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a console's code page may lack β, or a user's label
            stream.reconfigure(errors="backslashreplace")
    arguments = parse(sys.argv[1:] if argv is None else argv)
    try:
        if arguments.command == "dashboard":
            return launch_dashboard(arguments)
        check_outputs(arguments)
        with ProgressLine(shown=not arguments.json) as progress:
            report = COMMANDS[arguments.command](arguments, progress)
        if arguments.json:
            print(json.dumps(report.data, allow_nan=False), flush=True)
        else:
            print("\n".join(map(printable, report.lines)), flush=True)
        # Last, so that a file that cannot be written does not cost the answer.
        report.write_files()
    except KboostError as error:
        return _fail(str(error), BAD_INPUT)
    except MemoryError:
        return _fail("There is not enough memory for this. Try a larger --epsilon.", 1)
    except KeyboardInterrupt:
        return _fail("Cancelled.", INTERRUPTED)
    except BrokenPipeError:  # as in `kboost … | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _fail(message: str, status: int) -> int:
    print(f"kboost: {printable(message)}", file=sys.stderr)
    return status
