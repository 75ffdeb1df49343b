"""Which format a source is in, judged by its content."""

import re
import sys
from collections.abc import Callable
from itertools import islice
from typing import Any

import numpy as np

from kboost.io.bundles import edge_likeness, node_table_among, pick_edges
from kboost.io.edges.header import is_edge_header
from kboost.io.formats import adjacency, dot, gml, json_graph, matrix_market, pajek, sif, xml_graph
from kboost.io.formats.attribute_rows import attribute_rows, tuple_rows
from kboost.io.formats.python_objects import is_listing, read_listing
from kboost.io.formats.sideways import read_sideways
from kboost.io.scenario import DOCUMENT, EXTENSION, scenario_in
from kboost.io.source import Content, load
from kboost.io.tables.binary import Sheet, frame_table, is_frame, split_single_column
from kboost.io.tables.columns import table_under
from kboost.io.tables.delimited import DelimitedText
from kboost.io.tables.opening import open_binary
from kboost.io.tables.table import Grid, Table
from kboost.io.text import utf8_text
from kboost.model.errors import InputError
from kboost.model.ingest.records import EdgeRecords
from kboost.model.ingest.roles import Columns
from kboost.model.network import Network

_COMMENTS = rb"(?:\s+|[#%][^\n]*|//[^\n]*|/\*.*?\*/)*+"
_READERS: dict[bytes, Callable[[bytes], EdgeRecords]] = {
    rb"\s*%%?\s?MatrixMarket": matrix_market.read,
    rb"\s*<(\?xml|!--|!DOCTYPE|(\w+:)?(graphml|gexf|html)\b)": xml_graph.read,
    _COMMENTS + rb'(\{\s*("[^"\n]*"\s*:|\})|\[\s*([\[{]|\]\s*$))': json_graph.read,
    _COMMENTS + rb"\*(network|vertices)\b(?![,;])": pajek.read,
    _COMMENTS + rb'(\w+\s+("[^"]*"|[\d.]+)\s+)*graph\s*\[': gml.read,
    _COMMENTS
    + rb'(strict\s+)?(di)?graph\s*("[^"]*"|[^\s{,;]+)?'
    + _COMMENTS
    + rb"\{(?![}']\s*\n.)": dot.read,
}
_UNSUPPORTED = {
    rb"\s*dl[\s,]+n[\s=rm]": "UCINET DL",
    rb"\s*nodedef>": "GUESS GDF",
    rb"\s*\*node data": "NetDraw VNA",
    rb"\s*\(tlp ": "Tulip",
    rb"LEDA\.GRAPH": "LEDA",
    rb"(c[^\n]*\n)*p (edges?|col|sp|max) +\d+ +\d+\s": "DIMACS",
    rb"%PDF-": "PDF",
}


def parse(source: Any, columns: Columns) -> Network | Table | EdgeRecords:
    """A table of edges stays a table, since the user may want to see and correct its columns."""
    sparse = sys.modules.get("scipy.sparse")
    if isinstance(source, np.ndarray) and _is_edge_array(source):
        return read_listing(
            (source if source.shape[1] <= 3 and source.shape != (2, 3) else source.T).tolist()
        )
    if isinstance(source, np.ndarray) or (sparse and sparse.issparse(source)):
        return adjacency.matrix_records(source)
    if is_frame(source):
        return _table_or_matrix(frame_table(source), columns)
    if is_listing(source):
        return read_listing(source)
    content = load(source, pick_edges)
    if content.suffix == EXTENSION or DOCUMENT in content.zip_members():
        return scenario_in(content).network
    opened = open_binary(content, is_edge_header, edge_likeness)
    if isinstance(opened, Sheet):
        opened = split_single_column(opened)
    parsed = _parse_text(content, columns) if opened is None else _table_or_matrix(opened, columns)
    parsed.notes[:0] = content.notes
    if isinstance(parsed, Table):
        parsed.node_table = node_table_among(content.beside)
    return parsed


def _is_edge_array(array: np.ndarray) -> bool:
    """A column or a row for each end, as in PyTorch Geometric's `edge_index`."""
    if array.ndim != 2 or array.dtype.kind not in "iuUO":
        return False
    rows, columns = array.shape
    return (rows != columns or array.dtype.kind in "UO") and (columns in (2, 3) or rows == 2)


def _parse_text(content: Content, columns: Columns) -> Table | EdgeRecords:
    text = utf8_text(content)
    start = text[: 1 << 16]
    for pattern, reader in _READERS.items():
        if re.match(pattern, start, re.IGNORECASE | re.DOTALL):
            return reader(text)
    for pattern, kind in _UNSUPPORTED.items():
        if re.match(pattern, start, re.IGNORECASE):
            raise InputError(f"kboost does not read {kind}. Save it as GraphML or an edge list.")
    grid = attribute_rows(text) or tuple_rows(text) or DelimitedText(text)
    if not columns and not grid.names and (records := sif.read_rows(grid, content.suffix)):
        return records
    return _table_or_matrix(grid, columns)


def _table_or_matrix(opened: Grid | Table, columns: Columns) -> Table | EdgeRecords:
    if not columns and (records := _other_shape(opened)):
        return records
    return table_under(opened, is_edge_header, columns)


def _other_shape(opened: Grid | Table) -> EdgeRecords | None:
    """None where each row is an edge."""
    rows = opened.head if isinstance(opened, Grid) else islice(adjacency.rows_of(opened), 5)
    return (
        read_sideways([row.trimmed.cells for row in rows], opened.notes)
        or adjacency.read_matrix(opened)
        or (sif.read_ragged(opened) if isinstance(opened, Grid) else None)
    )
