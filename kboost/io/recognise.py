"""Which format some content is in, judged by the content."""

from kboost.io.formats.attribute_rows import attribute_rows
from kboost.io.formats.edge_table import edge_records
from kboost.io.source import Content
from kboost.io.tables.delimited import DelimitedText
from kboost.io.tables.opening import as_table, open_binary
from kboost.io.tables.roles import Columns, is_edge_header
from kboost.io.tables.table import Table
from kboost.io.text import utf8_text
from kboost.model.records import EdgeRecords


def parse(content: Content, columns: Columns) -> Table | EdgeRecords:
    opened = open_binary(content, is_edge_header)
    if opened is None:
        text = utf8_text(content)
        opened = attribute_rows(text) or DelimitedText(text)
    header = columns.get("header")
    table = as_table(opened, is_edge_header, None if header is None else bool(header))
    table.notes[:0] = content.notes
    return table


def table_records(table: Table, columns: Columns) -> EdgeRecords:
    return edge_records(table, columns)
