"""The one way in for networks, from files, uploads and Python objects."""

from __future__ import annotations

import difflib
import os
import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from kboost.io.importer import import_network, parse_source
from kboost.io.samples import SAMPLES, load_sample
from kboost.io.source import errors_of
from kboost.model.errors import InputError, InputWarning
from kboost.model.ingest.options import ReadOptions
from kboost.model.ingest.records import EdgeRecords
from kboost.model.ingest.roles import EDGES
from kboost.model.network import Network

if TYPE_CHECKING:
    from kboost.io.tables.columns import TablePreview


def read_network(
    source: Any,
    *,
    probability: str | float | None = None,
    beta: float | None = None,
    directed: bool | None = None,
    reverse: bool = False,
    columns: Mapping[str, str | int | bool | None] | None = None,
    nodes: Any = None,
    node_columns: Mapping[str, str | int | bool | None] | None = None,
    largest_component: bool = False,
    name: str | None = None,
    random_seed: int = 0,
) -> Network:
    """Read a network from a file, a table, a list of edges or another library's graph.

    The format is recognised by content. In a table, the two ends of an edge are the columns
    that hold the same sort of value and share many values, with names and position as further
    evidence. Every choice is reported, and a doubtful one also gives a warning.

    Args:
        source: A path, a sample's name, bytes or an open file; a pandas, polars or Arrow table;
            a list of (source, target) or (source, target, weight); a networkx or igraph graph;
            a SciPy or numpy matrix; or a `Network`. A scenario file gives its network. Only a
            `str` or a path is looked up on disk: pass uploads and pasted text as bytes or as a
            file object, whose `name` then names the network.
        probability: "file", "weighted-cascade", "trivalency" or a number. By default the
            file's own probabilities, else weighted cascade.
        beta: β in p′ = 1 − (1 − p)^β. By default the file's p_boosted column, else 2.
        directed: Overrules the file. One that does not say is directed.
        reverse: Turn every edge around, for data in which "a, b" means that a follows b.
        columns: Overrules guesses about a table. Maps "source", "target", "p", "p_boosted",
            "weight", "direction" or "group" (within which ids start again) to a column's name,
            its position from 0, or None for no column; "header" to whether there is one; and
            "missing" to a text that stands for nobody.
        nodes: A node table (ids, names, attributes), as a file or a DataFrame.
        node_columns: As `columns`, for the node table's "id", "name" and "group".
        largest_component: Keep only the largest weakly connected component.
        name: By default, the file's.
        random_seed: For the trivalency model.

    Returns:
        The `Network`. Its `notes` report each choice, its `columns` name those that were taken
        from a table, and its `warnings` give any reason to doubt the reading.

    Raises:
        InputError: The message names the cause and the place.

    Warns:
        InputWarning: Once for each of the network's `warnings`.

    Examples:
        >>> read_network([("Ann", "Bo", 0.2), ("Bo", "Cy", 0.1)], name="line")
        <Network 'line': 3 nodes, 2 edges>

        Here "source" says where a row came from, so it is no end of an edge:

        >>> table = b"source,person,friend\\nsurvey,Ann,Bo\\nsurvey,Bo,Cy\\nemail,Cy,Ann"
        >>> network = read_network(table, probability=0.1)
        >>> network.columns, network.warnings
        ({'source': 'person', 'target': 'friend'}, ())
    """
    options = ReadOptions(
        probability=probability,
        beta=beta,
        directed=directed,
        reverse=reverse,
        largest_component=largest_component,
        name=name,
        random_seed=random_seed,
    )
    options.check()
    if names_sample(source) and (columns or directed):
        sample, options = SAMPLES[source], replace(options, name=name or source)
        source, nodes = sample.path, sample.node_path if nodes is None else nodes
    elif names_sample(source):
        source = load_sample(source)
    network = import_network(source, options, columns, nodes, node_columns)
    for warning in network.warnings:
        if not isinstance(source, Network) or warning not in source.warnings:
            warnings.warn(f"{network.name}: {warning}", InputWarning, stacklevel=2)
    return network


def preview_table(
    source: Any, *, columns: Mapping[str, str | int | bool | None] | None = None
) -> TablePreview | None:
    """The first rows and the roles that `read_network` would give the columns.

    None where `source` is not a table of edges. It works even if the values are bad, so that
    the user can correct a wrong guess.
    """
    from kboost.io.edges.numbered import numbered_sets
    from kboost.io.edges.preamble import take_counts
    from kboost.io.edges.roles import edge_columns
    from kboost.io.tables.columns import TablePreview

    source = SAMPLES[source].path if names_sample(source) else source
    with errors_of(source):
        table = parse_source(source, columns or {})
        if isinstance(table, Network | EdgeRecords):
            return None
        take_counts(table, columns or {})
        roles = edge_columns(table, columns or {}).roles
    return replace(TablePreview.of(table, EDGES, roles), together=numbered_sets(table))


def names_sample(source: object) -> bool:
    """A file wins over a sample of the same name. A name that is neither is an error."""
    if not isinstance(source, str) or "\n" in source:
        return False
    if source in SAMPLES:
        return not os.path.isfile(source)
    if os.path.exists(os.path.expanduser(source)):
        return False
    nearest = difflib.get_close_matches(source, SAMPLES, 1)
    hint = f"Did you mean {nearest[0]!r}?" if nearest else f"Samples: {', '.join(SAMPLES)}."
    raise InputError(f"There is no file or sample {source!r}. {hint}")
