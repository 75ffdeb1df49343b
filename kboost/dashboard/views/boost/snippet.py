"""Python that reproduces the Boost page's result. Users' text enters it only through `repr`."""

import re
from typing import Any

from kboost.dashboard.session.recipe import Upload
from kboost.dashboard.session.scenario import OpenScenario
from kboost.dashboard.views.boost.answers import question_of
from kboost.io.scenario import EXTENSION
from kboost.model.options import SHARED_OPTIONS
from kboost.model.settings import Settings

LONGEST_LIST = 200  # longer ones are taken from the saved scenario


def file_stem(scenario: OpenScenario) -> str:
    """The network's name, made safe for a file's."""
    return re.sub(r"[^\w.-]+", "-", scenario.network.name).strip("-.")[:60] or "network"


def python_for(scenario: OpenScenario) -> str:
    settings, defaults = scenario.settings, Settings()
    function, goal, options = question_of(settings)
    options |= {name: getattr(settings, name) for name in SHARED_OPTIONS}
    chosen = {name: value for name, value in options.items() if value != getattr(defaults, name)}
    lists = [value for value in (settings.seeds, *chosen.values()) if isinstance(value, tuple)]
    reading = None if max(map(len, lists)) > LONGEST_LIST else _reading(scenario)
    if reading is None:
        start = [
            "",
            '# The file that "Save scenario" downloads.',
            f"saved = kboost.load_scenario({file_stem(scenario) + EXTENSION!r})",
            "network = saved.network",
        ]
    else:
        start = ["", f"network = {reading}"]
    arguments = [
        "network",
        f"seeds={_value('seeds', settings.seeds)}",
        f"{'k' if function == 'boost' else 'gain'}={goal!r}",
        *(f"{name}={_value(name, value)}" for name, value in chosen.items()),
    ]
    call = "".join(f"    {argument},\n" for argument in arguments)
    end = [
        f"result = kboost.{function}(\n{call})",
        "print(result.boost)",
        "print(result.to_frame())",
    ]
    return "\n".join(["import kboost", *start, *end]) + "\n"


def _reading(scenario: OpenScenario) -> str | None:
    """The call that reads the network, where a sample or one file is all that it takes."""
    recipe = scenario.recipe
    if recipe is None:
        return f"kboost.read_network({scenario.sample!r})" if scenario.sample else None
    from_file = isinstance(recipe.source, Upload) and "." in recipe.source.name
    if recipe.needs_more_files or not (from_file or recipe.sample):
        return None
    options = "".join(f", {name}={value!r}" for name, value in recipe.read_options().items())
    return f"kboost.read_network({recipe.sample or recipe.source.name!r}{options})"


def _value(name: str, value: Any) -> str:
    if not isinstance(value, tuple):
        return repr(value)
    if len(value) > LONGEST_LIST:
        return "dict(saved.settings.values)" if name == "values" else f"saved.settings.{name}"
    return repr(dict(value) if name == "values" else list(value))
