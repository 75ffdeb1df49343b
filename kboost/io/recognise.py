"""Which format a source is in, judged by its content."""

import re
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from kboost.io.formats import adjacency, dot, gml, json_graph, matrix_market, pajek, sif, xml_graph
from kboost.io.formats.attribute_rows import attribute_rows, tuple_rows
from kboost.io.scenario import DOCUMENT, EXTENSION, scenario_in
from kboost.io.source import Content, load
from kboost.io.tables.binary import Sheet, frame_table, split_single_column
from kboost.io.tables.delimited import DelimitedText
from kboost.io.tables.opening import as_table, is_frame, open_binary
from kboost.io.tables.roles import Columns, is_edge_header
from kboost.io.tables.table import Grid, Table
from kboost.io.text import utf8_text
from kboost.model.errors import InputError
from kboost.model.ingest.records import EdgeRecords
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
    if isinstance(source, np.ndarray) or (sparse and sparse.issparse(source)):
        return adjacency.matrix_records(source)
    if is_frame(source):
        return _table_or_matrix(frame_table(source), columns)
    content = load(source)
    if content.suffix == EXTENSION or DOCUMENT in content.zip_members():
        return scenario_in(content).network
    opened = open_binary(content, is_edge_header)
    if isinstance(opened, Sheet):
        opened = split_single_column(opened)
    parsed = _parse_text(content, columns) if opened is None else _table_or_matrix(opened, columns)
    parsed.notes[:0] = content.notes
    return parsed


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
    if not columns and (records := adjacency.read_matrix(opened)):
        return records
    header = columns.get("header")
    if header is None and isinstance(opened, Grid) and _names_first_row(opened, columns):
        header = True
    return as_table(opened, is_edge_header, None if header is None else bool(header))


def _names_first_row(grid: Grid, columns: Columns) -> bool:
    return bool(grid.head) and any(name in grid.head[0].filled for name in columns.values())
