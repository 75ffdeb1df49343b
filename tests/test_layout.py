"""The package's shape. Its imports are held by import-linter, from pyproject.toml."""

import ast
import inspect
from collections import Counter
from dataclasses import fields
from pathlib import Path

import pytest

import kboost
from kboost.cli.arguments import parse
from kboost.model.options import SHARED_OPTIONS, Options

MODULES = [path for path in Path(kboost.__file__).parent.rglob("*.py") if path.stem != "__init__"]
CALLS = (
    "boost",
    "evaluate",
    "fewest_boosts",
    "select_seeds",
    "sandwich",
    "compare",
    "allocate_budget",
    "plan",
)


def test_no_folder_holds_more_than_fifteen_modules():
    [(folder, modules)] = Counter(path.parent for path in MODULES).most_common(1)
    assert modules <= 15, folder


def test_every_kernel_has_a_docstring():
    described = {
        f"{path.stem}.{node.name}": ast.get_docstring(node)
        for path in MODULES
        for node in ast.parse(path.read_bytes()).body
        if any("kernel" in ast.unparse(mark) for mark in getattr(node, "decorator_list", ()))
    }
    assert described
    assert [name for name, docstring in described.items() if not docstring] == []


@pytest.mark.parametrize("name", CALLS)
def test_every_call_takes_the_shared_options_with_their_defaults(name):
    defaults = {
        p.name: p.default for p in inspect.signature(getattr(kboost, name)).parameters.values()
    }
    assert set(SHARED_OPTIONS) <= set(defaults)
    own = ("method", "certify")  # these mean something else to some calls
    given = {f.name: defaults[f.name] for f in fields(Options) if f.name in defaults.keys() - own}
    assert Options.of(**given) == Options()


def test_every_shared_option_has_a_flag():
    assert set(SHARED_OPTIONS) <= set(vars(parse(["boost", "figure-1"])))
