"""A small network as a table of edges that can be typed into, and the way back."""

import math
from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd

from kboost.model import probabilities
from kboost.model.arrays import Floats, row_starts
from kboost.model.errors import InputError
from kboost.model.ingest.vocabulary import number
from kboost.model.network import Network

MAX_NODES, MAX_EDGES = 400, 3000  # as many as a picture shows whole
EDITED = "Edited by hand"


def is_small(network: Network) -> bool:
    return network.n <= MAX_NODES and network.m <= MAX_EDGES


def is_edited(network: Network) -> bool:
    return any(note.startswith(EDITED) for note in network.notes)


def edge_list(network: Network) -> pd.DataFrame:
    """A row for each edge. `p_boosted` is a column only where it does not follow from β.

    Chances are text, since a column of numbers would drop or clip what it does not understand.
    """
    table = pd.DataFrame(
        {
            "source": pd.array(network.labels_of(network.sources), "str"),
            "target": pd.array(network.labels_of(network.targets), "str"),
            "p": pd.array(list(map(_shown, network.p)), "str"),
        }
    )
    if network.beta:
        return table
    return table.assign(p_boosted=pd.array(list(map(_shown, network.p_boosted)), "str"))


def edited(original: Network, table: pd.DataFrame, name: str, keep: Collection[str]) -> Network:
    """The network that an edited `edge_list` of `original` describes.

    A row without both its names is not an edge yet. A new name is a new node. A node that has
    lost all its edges goes, unless it is in `keep`. Raises `InputError` for a row that is no edge.
    """
    beta = original.beta or probabilities.DEFAULT_BETA
    edges: dict[tuple[str, str], tuple[float, float]] = {}
    for place, row in zip(table.index, table.to_dict("records"), strict=True):
        source, target = (_label(row[end], original) for end in ("source", "target"))
        if not source or not target:
            continue
        edge = f"The edge from {source} to {target}"
        if source == target:
            raise InputError(f"{edge} leads nowhere: nobody convinces themselves.")
        if (source, target) in edges:
            raise InputError(f"{edge} is in the table twice.")
        p = _chance(row["p"], original.p, place, edge)
        p_boosted = _chance(row.get("p_boosted"), original.p_boosted, place, edge)
        if p is None:
            raise InputError(f"{edge} needs a chance, such as 0.3 or 30%.")
        if p_boosted is None:
            p_boosted = probabilities.boosted(np.array([p], np.float64), beta)[0]
        elif p_boosted < p:
            raise InputError(f"{edge} needs a boosted chance from {p:g} to 1, or an empty cell.")
        edges[source, target] = p, p_boosted
    if not edges:
        raise InputError("The table needs at least one edge.")

    named = dict.fromkeys(label for ends in edges for label in ends)
    tied = set(original.labels_of(np.union1d(original.sources, original.targets)))
    staying = [old for old in original.labels if old in named or old in keep or old not in tied]
    index = {label: node for node, label in enumerate(dict.fromkeys([*staying, *named, *keep]))}
    if len(index) > MAX_NODES or len(edges) > MAX_EDGES:
        raise InputError(
            f"The table holds up to {MAX_NODES} people and {MAX_EDGES:,} edges. Upload a larger "
            "network as a file."
        )
    rows = sorted((index[u], index[v], *chances) for (u, v), chances in edges.items())
    sources, targets, plain, boosted = zip(*rows, strict=True)
    return Network(
        tuple(index),
        row_starts(np.array(sources, np.int32), len(index)),
        np.array(targets, np.int32),
        np.array(plain, np.float64),
        np.array(boosted, np.float64),
        beta=original.beta,
        name=name,
        notes=original.notes if is_edited(original) else (f"{EDITED}, from {original.name}.",),
        attributes={
            key: tuple(column[original.index[v]] if v in original.index else "" for v in index)
            for key, column in original.attributes.items()
        },
    )


def _shown(chance: float) -> str:
    return f"{chance:.3g}"


def _chance(cell: Any, before: Floats, place: Any, edge: str) -> float | None:
    """Read 0.3, 0,3, 30% or 1/3. A cell that is as it was shown keeps its unrounded chance."""
    text = "" if pd.isna(cell) else str(cell).strip()
    if not text:
        return None
    if place in range(len(before)) and text == _shown(before[int(place)]):
        return float(before[int(place)])
    top, slash, bottom = text.partition("/")
    chance = number(top)
    if slash:
        chance /= number(bottom) or math.nan
    if 0 <= chance <= 1:
        return chance
    advice = "Type it as 0.3, 30% or 1/3."
    if 1 < chance <= 100 and not slash and not text.endswith("%"):
        advice = f"For {chance:g} in 100, type {chance:g}%."
    raise InputError(f"{edge} needs a chance from 0 to 1, not “{text}”. {advice}")


def _label(cell: Any, original: Network) -> str:
    """A stray space makes no new person."""
    if pd.isna(cell):
        return ""
    return cell if cell in original.index else str(cell).strip()
