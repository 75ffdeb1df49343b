"""Signs that a node table does not describe the network that it was given with."""

from collections.abc import Sequence

from kboost.io.tables.values import WORDS, id_style
from kboost.model.ingest.doubts import Doubt
from kboost.model.ingest.roles import PEOPLE
from kboost.model.ingest.vocabulary import key
from kboost.text.amounts import count

IDS_COMPARED = 200
MOST_APART = 0.3  # of the nodes and of the rows, above which the two are taken not to fit


def audit_coverage(
    nodes: Sequence[str], rowless: Sequence[str], ids: Sequence[str], added: Sequence[str]
) -> list[Doubt]:
    """`rowless` are the `nodes` without a row, and `added` the table's `ids` without a node."""
    styles = {id_style(id_) for id_ in (*nodes[:IDS_COMPARED], *ids[:-1][:IDS_COMPARED])}
    if added[-1:] == ids[-1:] and id_style(ids[-1]) == WORDS and WORDS not in styles:
        reason = f"The node table's last row, {ids[-1]!r}, was read as a person without edges."
        return [Doubt(reason, "If it is a total or a remark, remove it.")]
    if not rowless or not added:
        return []
    if shift := _shift_that_fits(nodes, ids):
        reason = (
            f"The node table has no row for {rowless[0]!r}, but it would fit the network if every "
            f"id in it were {'lower' if shift > 0 else 'higher'} by one. If one file counts from 0 "
            "and the other from 1, every row now describes the wrong person."
        )
        return [Doubt(reason, "If so, make both count from the same number.")]
    forms = {_form(label): label for label in rowless}
    if twins := [(forms[_form(id_)], id_) for id_ in added if _form(id_) in forms]:
        reason = (
            f"The edges have {twins[0][0]!r} where the node table has {twins[0][1]!r}, and these "
            f"count as different people ({count(len(twins), 'such pair')})."
        )
        return [Doubt(reason, "If they are the same, spell them alike in both files.")]
    if len(rowless) > max(1, MOST_APART * len(nodes)) and len(added) > max(
        1, MOST_APART * len(ids)
    ):
        reason = (
            f"The node table and the edges do not fit each other: {len(rowless):,} of "
            f"{len(nodes):,} nodes have no row, such as {rowless[0]!r}, and {len(added):,} of "
            f"{len(ids):,} rows are in no edge, such as {added[0]!r}."
        )
        remedy = f"If the ids are in another column, name it with {PEOPLE.flag} id=NAME."
        return [Doubt(reason, remedy)]
    return []


def _shift_that_fits(nodes: Sequence[str], ids: Sequence[str]) -> int:
    """1 or -1 if adding it to each node gives an id of the table, and otherwise 0."""
    if len(nodes) < 3 or not all(node.isdecimal() and len(node) < 19 for node in nodes):
        return 0
    listed = set(ids)
    fitting = (by for by in (1, -1) if all(str(int(node) + by) in listed for node in nodes))
    return next(fitting, 0)


def _form(label: str) -> str:
    """A label without what a spreadsheet or a typist may have changed."""
    return (label.lstrip("0") if label.isdecimal() else key(label)) or label
