"""Tables for whoever carries a campaign out: with each person's id and attributes."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from kboost.io.nodes.money import attribute_prices
from kboost.model.errors import InputError
from kboost.model.network import Network
from kboost.model.options import Cost
from kboost.model.results import CampaignResult

if TYPE_CHECKING:
    import pandas as pd

# Spreadsheets show longer numbers with an exponent, and would drop a zero at either end.
_PLAIN_NUMBER = re.compile(r"0|-?[1-9][0-9]{0,10}|-?(0(?!\.0000)|[1-9][0-9]{0,8})\.[0-9]{0,5}[1-9]")


def action_list(
    network: Network,
    result: CampaignResult,
    boost_cost: Cost | None = None,
    *,
    bought_seeds: Sequence[str] = (),
    seed_cost: Cost | None = None,
) -> pd.DataFrame:
    """One row for each seed to buy and each person to boost. Seeds in place need no action.

    A `BoostResult` knows no prices, so they are empty unless `boost_cost` gives them. Nor does it
    know which of its seeds are bought: `bought_seeds` get a row each, without what they add.

    >>> import kboost
    >>> network = kboost.read_network("figure-1")
    >>> print(action_list(network, kboost.boost(network, ["s"], 1), 2.5).round(2))
       id name action  price  adds  adds_low  adds_high
    0  v0   v0  boost    2.5  0.22      0.22       0.22
    """
    table = result.to_frame()
    if "price" not in table:
        table = table.assign(action="boost", price=_prices(network, result.boosted, boost_cost))
    if bought_seeds:
        import pandas as pd

        prices = _prices(network, bought_seeds, seed_cost)
        seeds = pd.DataFrame({"node": bought_seeds, "action": "seed", "price": prices})
        seeds = seeds.reindex(columns=table.columns)
        table = pd.concat([seeds, table], ignore_index=True)
    ids = network.attributes.get("id", network.labels)
    own_ids = [ids[node] or network.labels[node] for node in _nodes(network, table.node)]
    table = table.assign(id=own_ids, name=table.node)
    columns = ["id", "name", "action", "price", "adds", "adds_low", "adds_high"]
    reasons = list(table.loc[:, "lost_without":"why"]) if "why" in table else []
    table = table[columns + reasons]
    return _joined(table, network, "name", without="id")


def with_attributes(table: pd.DataFrame, network: Network) -> pd.DataFrame:
    """A table with a "node" column, and after its own columns each node's id and attributes."""
    return _joined(table, network, "node") if "node" in table and network.attributes else table


def _joined(
    table: pd.DataFrame, network: Network, labels: str, without: str | None = None
) -> pd.DataFrame:
    import pandas as pd

    nodes = _nodes(network, table[labels])
    titles = {title.casefold() for title in table}
    columns = {}
    for name, cells in network.attributes.items():
        if name == without:
            continue
        title = name
        while title.casefold() in titles:
            title = f"original {title}"
        titles.add(title.casefold())
        read = _number if name != "id" and _holds_numbers(cells) else str
        columns[title] = pd.Series([read(cells[node]) for node in nodes], table.index, object)
    return pd.concat([table, pd.DataFrame(columns, table.index)], axis=1)


def _nodes(network: Network, labels: Iterable[str]) -> list[int]:
    try:
        return [network.index[label] for label in labels]
    except KeyError:
        raise InputError("The result belongs to another network.") from None


def _holds_numbers(cells: Sequence[str]) -> bool:
    """Whether every cell would look the same as a number, so that a spreadsheet can sum them."""
    return all(not cell or _PLAIN_NUMBER.fullmatch(cell) for cell in cells)


def _number(cell: str) -> float | None:
    return None if not cell else float(cell) if "." in cell else int(cell)


def _prices(network: Network, labels: Sequence[str], cost: Cost | None) -> list[float]:
    if isinstance(cost, str):
        try:
            prices = attribute_prices(network, cost)[0][network.nodes_of(labels)].tolist()
        except InputError:  # the boosts did not depend on these prices, so their list must not
            return [math.nan] * len(labels)
        return [price if price < math.inf else math.nan for price in prices]
    if isinstance(cost, tuple):
        table = dict(cost)
        return [table.get(label, math.nan) for label in labels]
    return [math.nan if cost is None else cost] * len(labels)
