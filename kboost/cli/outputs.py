"""Refuse, before any work is done, an output that cannot be written or would replace an input."""

import os
from argparse import Namespace
from pathlib import Path

from kboost.io.scenario import EXTENSION, is_scenario
from kboost.model.errors import InputError

# Every other argument that names an existing file is taken for an input, so a new flag is covered.
_NEVER_FILES = (
    "command",
    "output",
    "method",
    "variant",
    "probability",
    "scheduler",
    "window",
    "traits",
    "item",
)


def check_outputs(arguments: Namespace) -> None:
    for path in arguments.output or ():
        if problem := _replaced_input(path, arguments) or _unwritable(path, arguments.endings):
            raise InputError(f"Cannot write {path!r}. {problem}")


def _replaced_input(path: str, arguments: Namespace) -> str | None:
    for name, given in vars(arguments).items():
        if name in _NEVER_FILES or not isinstance(given, str) or not _same_file(path, given):
            continue
        is_update = name == "network" and path.lower().endswith(EXTENSION) and is_scenario(given)
        if not is_update or arguments.command == "track":  # a second wave would lose the plan
            return f"It would replace {given!r}, which this command reads. Choose another name."
    return None


def _same_file(one: str, other: str) -> bool:
    """Also through a link, another spelling, or another case where the disk ignores it."""
    try:
        return os.path.samefile(os.path.expanduser(one), os.path.expanduser(other))
    except (OSError, ValueError):
        return False


def _unwritable(path: str, endings: tuple[str, ...]) -> str | None:
    if Path(path).suffix.lower() not in endings:
        return f"End its name in {', '.join(endings)}."
    target = os.path.realpath(os.path.expanduser(path))
    folder = os.path.dirname(target)
    if not os.path.isdir(folder):
        return f"There is no folder {folder!r}."
    if os.path.isdir(target):
        return "It is a folder."
    try:
        os.stat(target)
    except FileNotFoundError:
        pass
    except OSError as error:  # such as a name that is too long
        return f"{error.strerror}."
    pipe = os.path.exists(target) and not os.path.isfile(target)
    return None if os.access(target if pipe else folder, os.W_OK) else "Permission denied."
