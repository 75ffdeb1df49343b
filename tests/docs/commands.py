"""What the test of the manual does with a shell command.

`kboost` commands are run. One that installs, serves or measures for long cannot be, so it goes to
its program's own parser, which refuses an unknown flag, target, script or extra.
"""

import argparse
import re
import runpy
import shlex
import subprocess
import sys
import tomllib
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from unittest.mock import patch

import pytest

from kboost.cli.arguments import _parser, parse
from kboost.cli.main import main

PROJECT = Path(__file__).parents[2]
ACTIVATE = [".", ".venv/bin/activate"]


def try_command(line):
    words = [word for word in shlex.split(line, comments=True) if word != "&"]
    while words and re.fullmatch(r"[A-Z_]+=.*", words[0]):
        del words[0]
    if words and words != ACTIVATE:
        assert words[0] in PROGRAMS, f"Say in {__file__} how to try {words[0]!r}."
        PROGRAMS[words[0]](words[1:])


def check_mention(code):
    """Code within a sentence may be a fragment, but what it names must exist."""
    if re.match(r"make \w|python (-m \w|\S+\.py)|pip install ", code):
        try_command(code)
    elif mention := re.match(r"kboost ([a-z]+)(.*)", code):
        [commands] = _parser()._subparsers._group_actions
        flags = set(commands.choices[mention[1]]._option_string_actions)
        assert set(re.findall(r"(?<= )--?[a-z][a-z-]*", mention[2])) <= flags
    elif mention := re.match(r"kboost(\.\w+)+(?=$|\()", code):
        module, name = mention[0].rsplit(".", 1)
        assert hasattr(import_module(module), name) or find_spec(mention[0])
    elif re.fullmatch(r"[\w./]+/\w+\.py", code):
        assert (PROJECT / code).exists() or (PROJECT / "kboost" / code).exists()


def _kboost(words):
    arguments = parse(words)
    if arguments.command != "dashboard" and not getattr(arguments, "scheduler", None):
        assert main(words) == 0


def _succeeds(*command):
    done = subprocess.run(command, cwd=PROJECT, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr


def _pip(words):
    _succeeds(sys.executable, "-m", "pip", *words, "--help")  # it checks the flags before it
    project = tomllib.loads((PROJECT / "pyproject.toml").read_text("utf-8"))["project"]
    for extras in re.findall(r"(?:\.|kboost|whl)\[(.*?)\]", " ".join(words)):
        assert set(extras.split(",")) <= set(project["optional-dependencies"])


def _python(words):
    if words[0] == "-m":
        assert find_spec(words[1])
        return
    script, real = PROJECT / words[0], argparse.ArgumentParser.parse_args
    assert script.is_file()
    if not words[1:]:
        return
    assert re.search("parse_args|run_parts", script.read_text("utf-8")), "it takes no arguments"

    class Parsed(Exception):
        pass

    def parse_and_stop(parser, *_):
        real(parser, words[1:])
        raise Parsed

    with (
        patch.object(argparse.ArgumentParser, "parse_args", parse_and_stop),
        patch.object(sys, "path", [str(script.parent), *sys.path]),
        pytest.raises(Parsed),
    ):
        runpy.run_path(str(script), run_name="__main__")


def _dask(words):
    import_module(f"distributed.cli.dask_{words[0]}").main.make_context("dask", words[1:])


PROGRAMS = {
    "kboost": _kboost,
    "make": lambda words: _succeeds("make", "--dry-run", *words),
    "pip": _pip,
    "python": _python,
    "dask": _dask,
}
