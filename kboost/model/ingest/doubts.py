"""Reasons to doubt that a file was read as it was meant."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from kboost.model.arrays import Floats
from kboost.model.ingest.roles import EDGES, TableKind

# The corrections that need no more than a yes from the user.
USE_COLUMNS, USE_AS_NODE_TABLE, MAKE_UNDIRECTED = "columns", "node table", "undirected"
# Where a table has an id and a name and nothing that links its rows, there is no doubt left.
NODES_NOT_EDGES = (
    "An edge list needs a source column and a target column, but this looks like a table of "
    "nodes, which goes beside the edges."
)
MOST_CERTAIN = 0.8  # a referral table has nearly all, and ordinary sparse networks up to 70%
MIN_EDGES_OF_A_TABLE = 30  # fewer make a toy example, on which nobody plans a campaign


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


def certainty_doubts(probability: str | float, p: Floats) -> tuple[Doubt, ...]:
    """A doubt if weighted cascade has made most edges certain, as it does in a referral table."""
    if probability != "weighted-cascade" or len(p) < MIN_EDGES_OF_A_TABLE:
        return ()
    certain = int((p == 1).sum())
    if certain <= MOST_CERTAIN * len(p):
        return ()
    reason = (
        f"{certain:,} of the {len(p):,} assumed probabilities are 1, because weighted cascade lets "
        "a person's only tie convince them for sure. If this is a table of past referrals, its "
        "people are customers already, and figures on it mean nothing."
    )
    remedy = (
        "A plan needs ties that include prospects, such as contacts, messages or invitations that "
        "were not taken up, and a list of who is a customer already."
    )
    return (Doubt(reason, remedy),)


def column_doubt(
    reason: str, condition: str, kind: TableKind = EDGES, /, **columns: str | bool | None
) -> Doubt:
    """A doubt that these choices of columns would settle."""
    remedy = f"If {condition}, add {kind.flags(columns)} (in Python, {kind.keyword}={columns})."
    return Doubt(reason, remedy, USE_COLUMNS, columns, kind.name)
