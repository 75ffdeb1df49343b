"""Reasons to doubt that a file was read as it was meant."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from kboost.model.ingest.roles import EDGES, TableKind

# The corrections that need no more than a yes from the user.
USE_COLUMNS, USE_AS_NODE_TABLE, MAKE_UNDIRECTED = "columns", "node table", "undirected"
# Where a table has an id and a name and nothing that links its rows, there is no doubt left.
NODES_NOT_EDGES = (
    "An edge list needs a source column and a target column, but this looks like a table of "
    "nodes, which goes beside the edges."
)


@dataclass(frozen=True)
class Doubt:
    """A warning, kept in parts so that the dashboard can offer a button in place of a flag."""

    reason: str
    remedy: str
    correction: str = ""  # one of the above, where one is likely
    columns: Mapping[str, str | bool | None] = field(default_factory=dict)  # for `USE_COLUMNS`
    table: str = EDGES.name  # the kind of table that has those columns

    def __str__(self) -> str:
        return f"{self.reason} {self.remedy}"


def column_doubt(
    reason: str, condition: str, kind: TableKind = EDGES, /, **columns: str | bool | None
) -> Doubt:
    """A doubt that these choices of columns would settle."""
    remedy = f"If {condition}, add {kind.flags(columns)} (in Python, {kind.keyword}={columns})."
    return Doubt(reason, remedy, USE_COLUMNS, columns, kind.name)
