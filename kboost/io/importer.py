"""The steps from any source to a `Network`: parse it, join a node table, build."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Mapping
from dataclasses import replace
from typing import IO, TYPE_CHECKING, Any

from kboost.io.audit.edges import audit_edges
from kboost.io.source import errors_of, source_name
from kboost.model.errors import InputError
from kboost.model.ingest.build import adjust, build_network, records_of, reshape
from kboost.model.ingest.collector import igraph_records, networkx_records
from kboost.model.ingest.doubts import Doubt
from kboost.model.ingest.options import ReadOptions
from kboost.model.ingest.records import EdgeRecords
from kboost.model.network import Network
from kboost.model.prediction.networks import with_model

if TYPE_CHECKING:
    from kboost.io.tables.table import Table


def import_network(
    source: Any,
    options: ReadOptions,
    columns: Mapping[str, Any] | None = None,
    nodes: Any = None,
    node_columns: Mapping[str, Any] | None = None,
) -> Network:
    with errors_of(source):
        parsed = parse_source(source, columns or {})
        if isinstance(parsed, Network):
            if nodes is None and not options.reshapes:
                return adjust(parsed, options)
            records = records_of(parsed)
        else:
            records = _records(parsed, columns or {})
    if nodes is not None:
        from kboost.io.nodes.table import add_node_table

        add_node_table(records, nodes, node_columns or {})
    elif bundled := getattr(parsed, "node_table", None):
        records = _with_bundled_nodes(records, bundled)
    with errors_of(source):
        if isinstance(parsed, Network):
            return _reshaped(parsed, records, options)
        records.doubts += audit_edges(records, (columns or {}).get("missing") or "")
        return build_network(records, replace(options, name=options.name or _default_name(source)))


def _reshaped(network: Network, records: EdgeRecords, options: ReadOptions) -> Network:
    """A fitted model carries over, unless the options ask for other probabilities."""
    if network.fitted is None or options.model not in (None, "file"):
        return reshape(network, records, options)
    reshaped = reshape(network, records, replace(options, probability=None, beta=None))
    return adjust(with_model(reshaped, network.fitted), options)


def parse_source(source: Any, columns: Mapping[str, Any]) -> Network | Table | EdgeRecords:
    if isinstance(source, Network):
        return source
    if "networkx" in sys.modules and isinstance(source, sys.modules["networkx"].Graph):
        return networkx_records(source)
    if "igraph" in sys.modules and isinstance(source, sys.modules["igraph"].Graph):
        return igraph_records(source)
    from kboost.io.recognise import parse

    return parse(source, columns)


def _records(parsed: Table | EdgeRecords, columns: Mapping[str, Any]) -> EdgeRecords:
    if isinstance(parsed, EdgeRecords):
        if columns:
            raise InputError("It is not a table of edges, so it has no columns to choose.")
        return parsed
    from kboost.io.edges.edge_table import edge_records

    return edge_records(parsed, columns)


def _with_bundled_nodes(records: EdgeRecords, file: IO[bytes]) -> EdgeRecords:
    """Nobody asked for this table, so a fault in it does not cost the edges."""
    from kboost.io.nodes.table import add_node_table

    joined = replace(records, attributes=dict(records.attributes), notes=list(records.notes))
    joined.notes.append(f"Took {file.name!r} from the archive as the node table.")
    try:
        add_node_table(joined, file, {})
    except InputError as error:
        reason = f"The archive's table of nodes was left out. {error}"
        records.doubts.append(Doubt(reason, "Correct it if you need its names or its lone nodes."))
        return records
    return joined


def _default_name(source: object) -> str | None:
    name = re.sub(r"\.(gz|bz2|xz|zip)$", "", source_name(source), flags=re.IGNORECASE)
    return (name if name.startswith("out.") else os.path.splitext(name)[0]) or None
