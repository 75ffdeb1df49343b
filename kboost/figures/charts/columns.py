"""Tables of boosted sets and groups as plain columns, which a terminal prints without pandas."""

from collections.abc import Sequence

import numpy as np

from kboost.figures.basis import Basis
from kboost.figures.sentences import change
from kboost.model.network import Network
from kboost.model.results import BoostResult, Estimate, Group
from kboost.text.amounts import decimals, percent


def adds_columns(
    labels: list[str], adds: list[Estimate], title: str, basis: Basis
) -> dict[str, list[str]]:
    """People and what each adds, with the simulation's interval where that is the whole doubt."""
    exact = all(estimate.low == estimate.high for estimate in adds)
    needed = [decimals(estimate) for estimate in adds] or [0]
    digits = max(needed) if exact else int(np.median(needed))
    if basis.is_rough and (typical := np.median([each.mean for each in adds] or [0])) > 0:
        digits = min(digits, max(1 - int(np.floor(np.log10(typical))), 0))
    columns = {"Person": labels, title: [f"{estimate.mean:,.{digits}f}" for estimate in adds]}
    if not exact and not basis.is_rough:
        columns["95% interval"] = [f"{e.low:,.{digits}f} to {e.high:,.{digits}f}" for e in adds]
    return columns


def ranking_columns(
    result: BoostResult, network: Network | None, most: int
) -> dict[str, list[str]]:
    """The first boosted nodes as readers see them, with numbers rounded to what is known.

    The network only makes it quicker to find many of them.
    """
    labels = result.boosted[:most]
    nodes = network.nodes_of(labels) if network else map(result.labels.index, labels)
    adds = [Estimate.from_row(row) for row in result.adds[:most]]
    return {
        "#": [f"{rank:,}" for rank in range(1, len(labels) + 1)],
        **adds_columns(labels, adds, "Adds", Basis.of(result)),
        "Chance of being reached": [
            change(result.reached_before[node], result.reached_after[node]) for node in nodes
        ],
    }


def reserve_columns(result: BoostResult) -> dict[str, list[str]]:
    """Those next in line, in the manner of `ranking_columns`."""
    labels = [reserve.node for reserve in result.next_in_line]
    adds = [reserve.adds for reserve in result.next_in_line]
    return adds_columns(labels, adds, "Would add", Basis.of(result))


def group_columns(groups: Sequence[Group]) -> dict[str, list[str]]:
    before = any(group.share_before.mean for group in groups)
    return {
        "Group": [group.name for group in groups],
        "People": [f"{group.people:,}" for group in groups],
        "Chosen": [f"{group.chosen:,}" for group in groups],
        "Reached": [
            change(g.share_before.mean, g.share.mean) if before else percent(g.share.mean)
            for g in groups
        ],
    }
