"""Python that reproduces a page's result. Users' text enters it only through `repr`."""

from collections.abc import Mapping, Sequence
from typing import Any

from kboost.dashboard.session.scenario import OpenScenario
from kboost.io.recipe import Upload
from kboost.io.scenario import EXTENSION
from kboost.model.intent.declared import PER_PERSON
from kboost.model.intent.people import People
from kboost.model.options import SHARED_OPTIONS
from kboost.model.settings import Settings

LONGEST_LIST = 200  # longer ones are taken from the saved scenario
TABLES = (*PER_PERSON, "spend_at_least", "spend_at_most")  # their tuples hold pairs


def script(
    scenario: OpenScenario,
    call: str,
    arguments: Mapping[str, Any],
    options: Mapping[str, Any],
    printed: Sequence[str],
) -> str:
    """`call` is as in "result = kboost.boost". Tuples are settings, and lists are written whole.

    Of the `options` and of the scenario's own, only those that are not the default appear.
    """
    options = {**options} | {name: getattr(scenario.settings, name) for name in SHARED_OPTIONS}
    chosen = {name: value for name, value in options.items() if value != getattr(Settings, name)}
    given = {**arguments} | chosen
    for name, people in scenario.intent.lists.items():
        if (
            isinstance(given.get(name), tuple)
            and given[name]
            and people == People(rule=people.rule)
        ):
            given[name] = str(people.rule)  # so that the code holds for next month's files too
    longest = max((len(value) for value in given.values() if isinstance(value, tuple)), default=0)
    if (reading := None if longest > LONGEST_LIST else _reading(scenario)) is None:
        start = [
            '# The file that "Save scenario" downloads.',
            f"saved = kboost.load_scenario({scenario.file_stem + EXTENSION!r})",
            "network = saved.network",
        ]
    else:
        start = [f"network = {reading}"]
    lines = [f"    {name}={_value(name, value)}," for name, value in given.items()]
    end = [f"print({each})" for each in printed]
    return "\n".join(
        ["import kboost", "", *start, f"{call}(", "    network,", *lines, ")", *end, ""]
    )


def _reading(scenario: OpenScenario) -> str | None:
    """The call that reads the network, where a sample or the visitor's files are all it takes."""
    recipe = scenario.recipe
    if recipe is None:
        return f"kboost.read_network({scenario.sample!r})" if scenario.sample else None
    from_file = isinstance(recipe.source, Upload) and "." in recipe.source.name
    if recipe.log or recipe.fitted or recipe.earlier_tables or not (from_file or recipe.sample):
        return None
    chosen = (
        {"nodes": recipe.node_table.name} if recipe.node_table else {}
    ) | recipe.read_options()
    options = "".join(f", {name}={value!r}" for name, value in chosen.items())
    return f"kboost.read_network({recipe.sample or recipe.source.name!r}{options})"


def _value(name: str, value: Any) -> str:
    if not isinstance(value, tuple):
        return repr(value)
    if len(value) > LONGEST_LIST:
        return f"dict(saved.settings.{name})" if name in TABLES else f"saved.settings.{name}"
    return repr(dict(value) if name in TABLES else list(value))
