"""Scenarios from files."""

from typing import Any

from kboost.dashboard.scenario import Scenario
from kboost.io.read import read_network


def open_any(source: Any) -> Scenario:
    return Scenario.starting_on(read_network(source))
