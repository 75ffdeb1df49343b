"""The API reference shows a field only if its class's docstring describes it."""

import dataclasses
import re

import pytest

import kboost

RESULTS = [name for name in kboost.__all__ if name.endswith(("Result", "Plan", "Split"))]


@pytest.mark.parametrize("name", RESULTS)
def test_every_field_of_a_result_is_described(name):
    result = getattr(kboost, name)
    entries = re.findall(r"^ +(\w+(?:, \w+)*): ", result.__doc__, re.MULTILINE)
    public = {field.name for field in dataclasses.fields(result) if field.name[0] != "_"}
    assert set(", ".join(entries).split(", ")) == public
