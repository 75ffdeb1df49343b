"""Opening a scenario, and putting its work on newer files."""

from __future__ import annotations

import os
import warnings
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from kboost.io.read import names_sample, read_network
from kboost.io.rebuild import Rebuilt, rebuild, rebuild_on
from kboost.io.recipe import Recipe, Upload
from kboost.io.scenario import Scenario, is_scenario, scenario_in
from kboost.io.source import Source, errors_of, load
from kboost.model.attributes import find_attribute
from kboost.model.errors import InputError, InputWarning
from kboost.model.intent.revision import carry_over
from kboost.model.network import Network
from kboost.model.settings import Settings
from kboost.text.names import listed


def load_scenario(source: Source, *, network: Any = None, nodes: Any = None) -> Scenario:
    """Open a scenario that the dashboard, or a command's `--output FILE.kboost`, saved.

    With newer files, the settings and the pinned plans follow the people by id, rules are applied
    anew, and a fitted model carries over. The stored results are left out, as they are outdated.

    Args:
        source: a path, bytes or a file object. A damaged or newer file raises `InputError`.
        network: newer edges, as `read_network` takes them. A file is read as the earlier one was.
        nodes: a newer node table, as a file or a DataFrame.

    Returns:
        Its `network`, `settings`, `results`, `plan` and `pinned` plans. With newer files, its
        `revision` says who joined, who left, and which settings that touches.

    >>> import kboost
    >>> from kboost.io.scenario import scenario_bytes
    >>> saved = scenario_bytes(Scenario(kboost.read_network(b"a,b\\nb,c")))  # a file's content
    >>> kboost.load_scenario(saved).network.n
    3
    >>> kboost.load_scenario(saved, network=b"a,b\\nb,c\\nc,d").revision
    ('Since the earlier version, 1 person joined (d) and 1 edge is new.',)
    """
    with errors_of(source):
        scenario = scenario_in(load(source))
    if network is None and nodes is None:
        return scenario
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        newer = revised(scenario, network, nodes)
    for warning in newer.network.warnings:
        warnings.warn(f"{newer.network.name}: {warning}", InputWarning, stacklevel=2)
    return newer


def revised(
    scenario: Scenario,
    edges: Any = None,
    nodes: Any = None,
    *,
    replaced: Collection[str] = (),
    **choices: Any,
) -> Scenario:
    """The scenario on newer files, or read with other `choices`, which are fields of `Recipe`.

    A setting that can no longer be applied is an error, unless it is about to be `replaced`.
    """
    defaults = {name: getattr(Settings, name) for name in replaced}
    settings, intent = replace(scenario.settings, **defaults), scenario._intent.without(replaced)
    recipe, earlier = recipe_of(scenario), scenario.network
    if choices.get("probability") not in (None, "file"):
        recipe = recipe.with_probability(choices["probability"])
    if nodes is not None:
        choices = {"node_table": _as_file(nodes), "earlier_tables": ()} | choices
    if edges is not None:
        rebuilt = rebuild_on(_as_edges(edges), recipe, earlier, **choices)
    else:
        rebuilt = rebuild(replace(recipe, **choices), earlier)
        if nodes is not None:
            rules = [people.attribute for people in intent.lists.values() if people.attribute]
            rebuilt = _with_earlier_columns(rebuilt, recipe, rules)
    revision = carry_over(rebuilt.matching, settings, intent, scenario.pinned)
    for fault in revision.faults.values():
        raise InputError(f"{fault} Bring a node table that has it, or give that setting anew.")
    sentences = revision.sentences + rebuilt.remarks
    if not rebuilt.matching.shares_people:
        sentences = (
            "Most of these people are new to the scenario. Is it the right file?",
            *sentences,
        )
    return Scenario(
        rebuilt.network,
        revision.settings,
        pinned=revision.pinned,
        revision=sentences,
        _intent=revision.intent,
        _recipe=rebuilt.recipe,
    )


def recipe_of(scenario: Scenario) -> Recipe:
    return scenario._recipe or Recipe(scenario.network)


def _with_earlier_columns(rebuilt: Rebuilt, before: Recipe, rules: list[str]) -> Rebuilt:
    """A node table that lacks some of the earlier columns is added to the earlier one."""
    old, new = rebuilt.matching.old, rebuilt.network
    missing = [name for name in old.attributes if not find_attribute(new, name)]
    if before.node_table is None or not missing:
        return rebuilt
    # A newer version of the table that drops a rule's column must not leave last month's in force.
    is_newer_version = any(find_attribute(new, name) for name in old.attributes if name != "id")
    if is_newer_version and any(not find_attribute(new, name) for name in rules):
        return rebuilt
    tables = (*before.earlier_tables, (before.node_table, before.node_columns))
    stacked = rebuild(replace(rebuilt.recipe, earlier_tables=tables), old)
    names = listed(["the names" if name == "id" else repr(name) for name in missing])
    return replace(stacked, remarks=(f"The earlier node table still gives {names}.",))


def _as_edges(source: Any) -> Upload | Network:
    """Files and tables are still to be read. Anything else is a network as it stands."""
    from kboost.io.tables.binary import is_frame

    is_unread = _is_file(source) or is_frame(source)
    if is_unread and not names_sample(source) and not is_scenario(source):
        return _as_file(source)
    return read_network(source)


def _is_file(source: Any) -> bool:
    return isinstance(source, str | os.PathLike | bytes) or hasattr(source, "read")


def _as_file(source: Any) -> Upload:
    """A recipe holds files, so a DataFrame becomes one."""
    if _is_file(source):
        return Upload.of(source)
    from kboost.io.tables.binary import frame_table, is_frame

    if not is_frame(source):
        raise InputError(
            f"A node table must be a file or a DataFrame, not {type(source).__name__}."
        )
    table = frame_table(source)
    columns = [table.texts(column).to_pylist() for column in range(len(table.names))]
    return Upload.of_rows("", [table.names, *zip(*columns, strict=True)])
