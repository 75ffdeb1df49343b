"""The two columns that count in a table of people and numbers, such as prices or values."""

from collections.abc import Callable, Sequence

from kboost.io.nodes.finder import LabelFinder, label_column
from kboost.io.tables.columns import Roles, chosen_roles, given_roles, join_group
from kboost.io.tables.table import Table
from kboost.model.ingest.roles import PRICES, Columns


def amount_roles(
    table: Table,
    columns: Columns,
    find: LabelFinder,
    choices: Callable[[list[int]], list[list[int]]],
    hidden: Sequence[int] = (),
) -> Roles:
    """The "id" and the "amount". The amount is left out where no one column is clearly meant.

    `choices` sorts the free columns by ever weaker evidence of being the amount. The `hidden` ones
    are no ids, although whole amounts can look like the labels of a numbered network.
    """
    chosen = chosen_roles(table, PRICES, columns)
    roles = given_roles(chosen)
    roles |= join_group(table, chosen, "id", find, find.network.columns.get("group"))
    free = [column for column in range(len(table.names)) if column not in roles.values()]
    if "id" not in roles and free:
        samples = [[] if column in hidden else table.sample(column) for column in free]
        roles["id"] = free.pop(label_column([table.names[c] for c in free], samples, find))
    clear = [choice[0] for choice in choices(free) if len(choice) == 1]
    if "amount" not in chosen and clear:
        roles["amount"] = clear[0]
    return roles
