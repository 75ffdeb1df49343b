"""The network that a command is given, read as its flags ask, with any work that it holds."""

import warnings
from argparse import Namespace
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from kboost.io.read import names_sample
from kboost.io.rebuild import build
from kboost.io.recipe import Recipe, Upload
from kboost.io.revise import recipe_of, revised
from kboost.io.samples import SAMPLES, load_sample
from kboost.io.scenario import Scenario
from kboost.model.errors import InputError, InputWarning
from kboost.model.ingest.roles import EDGES, PEOPLE


def starting_scenario(
    arguments: Namespace, stored: Scenario | None, replaced: Collection[str]
) -> Scenario:
    """What the other flags are applied to. They are about to set the `replaced` settings."""
    choices = _reading_choices(arguments)
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        if stored is None:
            recipe = _first_recipe(arguments, choices)
            return Scenario(build(recipe), _recipe=recipe)
        if arguments.newer_network is None and arguments.nodes is None and not choices:
            return stored
        if "probability" in choices:
            choices.setdefault("random_seed", stored.settings.random_seed)
        if arguments.reverse and arguments.newer_network is None:  # it turns the stored edges
            choices["reverse"] = not recipe_of(stored).reverse
        files = (arguments.newer_network, arguments.nodes)
        return revised(stored, *files, replaced=replaced, **choices)


def _reading_choices(arguments: Namespace) -> dict[str, Any]:
    """The fields of `Recipe` that flags set, other than files."""
    choices = {
        "columns": tuple((EDGES.parse(arguments.column) or {}).items()) or None,
        "node_columns": tuple((PEOPLE.parse(arguments.node_column) or {}).items()) or None,
        "directed": arguments.directed,
        "reverse": arguments.reverse or None,
        "largest_component": arguments.largest_component or None,
        "probability": arguments.probability,
        "random_seed": arguments.random_seed if arguments.probability else None,
    }
    return {name: choice for name, choice in choices.items() if choice is not None}


def _first_recipe(arguments: Namespace, choices: dict[str, Any]) -> Recipe:
    source = arguments.network
    if arguments.newer_network is not None:
        raise InputError(
            f"--network puts a scenario on newer edges, but {source!r} is no scenario. "
            "Save one with --output FILE.kboost."
        )
    if not names_sample(source):
        recipe = Recipe(Upload.of(source), **choices)
    elif "columns" in choices or choices.get("directed"):  # these need the sample's files
        sample = SAMPLES[source]
        people = None if sample.node_path is None else Upload.of(sample.node_path)
        recipe = Recipe(Upload.of(sample.path), name=source, node_table=people, **choices)
    else:
        recipe = Recipe(load_sample(source), **choices)
    if arguments.nodes is None:
        return recipe
    return replace(recipe, node_table=Upload.of(arguments.nodes))
