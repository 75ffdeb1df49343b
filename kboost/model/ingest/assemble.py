"""From edges as a file lists them to a network's arrays, with a note on every choice made."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from kboost.model import probabilities
from kboost.model.arrays import Flags, Floats, Ints, row_starts
from kboost.model.errors import InputError
from kboost.model.ingest.doubts import MAKE_UNDIRECTED, Doubt
from kboost.model.ingest.meaning import Meaning, interpret
from kboost.model.ingest.options import ReadOptions
from kboost.model.ingest.records import EdgeRecords, capital
from kboost.model.limits import check_size
from kboost.text.amounts import count
from kboost.text.names import shortened

# Notes that start so are replaced when the probabilities change.
P_NOTE = "Probabilities "
BOOSTED_NOTE = "Boosted probabilities "
BOTH_WAYS = "can convince each other."
_READING = re.compile(r"(\w+ \d+|The first edge) means: ")


class _Arcs(NamedTuple):
    sources: Ints
    targets: Ints
    numbers: list[Floats]  # p, or p and p′, or the weights, or nothing
    rows: Ints | None = None  # each arc's record, where repeats may have to be told apart

    def take(self, chosen: Ints | Flags) -> _Arcs:
        numbers = [x[chosen] for x in self.numbers]
        rows = None if self.rows is None else self.rows[chosen]
        return _Arcs(self.sources[chosen], self.targets[chosen], numbers, rows)


def network_fields(records: EdgeRecords, options: ReadOptions) -> dict[str, Any]:
    """The arguments of `Network`."""
    if not len(records.labels):
        raise InputError("It holds no nodes and no edges.")
    check_size(len(records.labels), len(records.sources))
    options.check()
    meaning = interpret(records, options.model)
    notes = list(records.notes)
    arcs = _orient(records, meaning, options, notes)
    arcs = _merge_repeats(arcs, records, meaning.p is not None, notes)
    labels, attributes = tuple(records.labels), records.attributes
    if options.largest_component:
        kept, arcs = _largest_component(arcs, len(labels), notes)
        labels = tuple(labels[node] for node in kept)
        attributes = {key: [column[node] for node in kept] for key, column in attributes.items()}
    if not len(arcs.targets):
        notes.append("The network has no edges, so nothing can spread.")
    if meaning.remark:
        notes.append(meaning.remark)
    doubts = [
        doubt
        for doubt in (*records.doubts, meaning.doubt)
        if doubt and not _is_settled(doubt, records, options)
    ]
    notes += map(str, doubts)

    targets = arcs.targets.astype(np.int32, copy=False)
    weights = arcs.numbers[0] if meaning.weights is not None else None
    model = "weighted-cascade" if options.model is None else options.model
    if meaning.p is not None:
        model, p = "file", arcs.numbers[0]
        notes.append(f"{P_NOTE}are the file's own, from {meaning.origin}.")
    else:
        p = probabilities.from_model(model, targets, weights, options.random_seed)
        reason = ", as the data gives none" if options.model is None else ""
        notes.append(model_note(model, weights is not None, reason))
    beta = None if options.beta is None else float(options.beta)
    if beta is None and meaning.p_boosted is not None:
        p_boosted = np.maximum(p, arcs.numbers[1])
        notes.append(f"{BOOSTED_NOTE}are the file's own, from {meaning.boosted_origin}.")
    else:
        beta = beta or probabilities.DEFAULT_BETA
        p_boosted = probabilities.boosted(p, beta)
        notes.append(beta_note(beta, overrules_file=meaning.p_boosted is not None))
    return {
        "labels": labels,
        "indptr": row_starts(arcs.sources, len(labels)),
        "targets": targets,
        "p": p,
        "p_boosted": p_boosted,
        "beta": beta,
        "probability": model,
        "name": "network" if options.name is None else options.name,
        "notes": tuple(notes),
        "weights": weights,
        "attributes": {key: tuple(column) for key, column in attributes.items()},
        "columns": records.columns,
        "doubts": tuple(doubts),
    }


def _is_settled(doubt: Doubt, records: EdgeRecords, options: ReadOptions) -> bool:
    """Whether the doubt is about the edges' direction, and the user has chosen that."""
    if doubt.correction == MAKE_UNDIRECTED:
        return options.directed is not None
    swapped = {"source": records.columns.get("target"), "target": records.columns.get("source")}
    return doubt.columns == swapped and (options.reverse or options.directed is False)


def _orient(
    records: EdgeRecords, meaning: Meaning, options: ReadOptions, notes: list[str]
) -> _Arcs:
    numbers = [x for x in (meaning.p, meaning.p_boosted, meaning.weights) if x is not None]
    adds_up = meaning.weights is not None and records.occasions is not None
    rows = np.arange(len(records.sources), dtype=np.int32) if adds_up else None
    arcs = _Arcs(records.sources, records.targets, numbers, rows)
    stated = records.two_way if options.directed is None else not options.directed
    two_way = np.broadcast_to(False if stated is None else stated, len(arcs.sources))
    notes.append(_direction_note(two_way, stated is not None, options.directed is not None))
    notes[:0] = _reading_in_words(records, meaning.absent, two_way, options.reverse)
    if options.reverse:
        arcs = _Arcs(arcs.targets, arcs.sources, numbers, rows)
        notes.append("Every edge is reversed, as asked: influence flows from target to source.")
    if (absent := meaning.absent) is not None:
        arcs, two_way = arcs.take(~absent), two_way[~absent]
        dropped = count(int(absent.sum()), "edge")
        notes.append(f"Dropped {dropped} with a weight of 0, and kept the nodes.")
    if (loops := arcs.sources == arcs.targets).any():
        arcs, two_way = arcs.take(~loops), two_way[~loops]
        notes.append(f"Dropped {count(int(loops.sum()), 'self-loop')}, and kept the nodes.")
    if not two_way.any():
        return arcs
    check_size(0, len(two_way) + int(two_way.sum()))
    back = arcs.take(two_way)
    return _Arcs(
        np.concatenate([arcs.sources, back.targets]),
        np.concatenate([arcs.targets, back.sources]),
        [np.concatenate(pair) for pair in zip(arcs.numbers, back.numbers, strict=True)],
        None if arcs.rows is None else np.concatenate([arcs.rows, arcs.rows[two_way]]),
    )


def _reading_in_words(
    records: EdgeRecords, absent: Flags | None, two_way: Flags, reverse: bool
) -> list[str]:
    """What the first edge says about two people, which anyone who knows them can check."""
    real = records.sources != records.targets
    if not (real := real if absent is None else real & ~absent).any():
        return []
    edge = int(real.argmax())
    ends = (records.sources[edge], records.targets[edge])
    source, target = (shortened(records.labels[end]) for end in (ends[::-1] if reverse else ends))
    place = capital(records.locate(edge)) if records.locate else "The first edge"
    if records.columns:
        place = place.replace("Line", "Row")
    if two_way[edge]:
        return [f"{place} means: {source} and {target} {BOTH_WAYS}"]
    return [f"{place} means: {source} can convince {target}."]


def reading_of(notes: Iterable[str]) -> str:
    """The note that says in words what one edge means, or "" if there is none."""
    return next((note for note in notes if _READING.match(note)), "")


def _direction_note(two_way: Flags, stated: bool, asked: bool) -> str:
    if not stated:
        return "Edges are directed, from source to target: the data does not say otherwise."
    why = "as asked" if asked else "as the data states"
    if not two_way.any():
        return f"Edges are directed, {why}."
    if two_way.all():
        return f"Edges are undirected, {why}: each counts as two, one each way."
    return f"Edges are mixed, {why}: the {int(two_way.sum()):,} undirected ones count as two each."


def _sorted(keys: Ints, bound: int) -> tuple[Ints, Ints]:
    """The keys in order, and where each came from."""
    bits = len(keys).bit_length()
    if bound << bits > 1 << 64:
        order = np.argsort(keys)
        return keys[order], order
    packed = keys.view(np.uint64) << bits  # sorting values is several times as fast as argsort
    packed |= np.arange(len(keys), dtype=np.uint64)
    packed.sort()
    return packed >> bits, (packed & ((1 << bits) - 1)).view(np.int64)


def _merge_repeats(arcs: _Arcs, records: EdgeRecords, chances: bool, notes: list[str]) -> _Arcs:
    """Sort the arcs. Identical repeats count once, and different ones combine."""
    nodes = len(records.labels)
    pairs, order = _sorted(arcs.sources.astype(np.int64) * nodes + arcs.targets, nodes**2)
    again = np.zeros(len(pairs), np.bool_)
    again[1:] = pairs[1:] == pairs[:-1]
    if not again.any():
        return arcs.take(order)
    tied = np.flatnonzero(again | np.roll(again, -1))
    keys = [column[order[tied]] for column in arcs.numbers]
    if arcs.rows is not None and records.occasions is not None:
        keys.append(records.occasions(arcs.rows[order[tied]]))
    within = np.lexsort([*keys, pairs[tied]])
    order[tied] = order[tied][within]
    arcs = arcs.take(order)
    identical = again.copy()
    for key in keys:
        identical[tied[1:]] &= key[within][1:] == key[within][:-1]
    if identical.any():
        notes.append(f"Dropped {count(int(identical.sum()), 'identical repeat')} of an edge.")
        arcs, again = arcs.take(~identical), again[~identical]
    if not again.any():
        return arcs
    how = "as independent chances" if chances else "by adding their weights"
    notes.append(f"Combined {count(int(again.sum()), 'repeat')} of an edge {how}.")
    starts = np.flatnonzero(~again)
    alone = np.diff(starts, append=len(again)) == 1
    numbers = [
        np.where(alone, x[starts], 1 - np.multiply.reduceat(1 - x, starts))
        if chances
        else np.add.reduceat(x, starts)
        for x in arcs.numbers
    ]
    return _Arcs(arcs.sources[starts], arcs.targets[starts], numbers)


def _largest_component(arcs: _Arcs, nodes: int, notes: list[str]) -> tuple[list[int], _Arcs]:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    ones = np.ones(len(arcs.targets), np.int8)
    matrix = csr_array((ones, (arcs.sources, arcs.targets)), shape=(nodes, nodes))
    component = connected_components(matrix, connection="weak")[1]
    inside = component == np.bincount(component).argmax()
    notes.append(
        f"Kept the largest weakly connected component: {int(inside.sum()):,} of {nodes:,} nodes."
    )
    arcs = arcs.take(inside[arcs.sources])
    number = np.cumsum(inside) - 1
    kept = np.flatnonzero(inside).tolist()
    return kept, _Arcs(number[arcs.sources], number[arcs.targets], arcs.numbers)


def model_note(model: str | float, weighted: bool, reason: str = "") -> str:
    if model == "weighted-cascade":
        how = "in proportion to their weights" if weighted else "equally"
        return f"{P_NOTE}follow weighted cascade{reason}: the edges into a node share 1 {how}."
    if model == "trivalency":
        return f"{P_NOTE}follow trivalency: each edge has 0.1, 0.01 or 0.001, at random."
    return f"{P_NOTE}are constant: every edge has {model}."


def beta_note(beta: float, *, overrules_file: bool = False) -> str:
    instead = ", in place of the file's own p′" if overrules_file else ""
    return f"{BOOSTED_NOTE}are p′ = 1 − (1 − p)^β with β = {beta:g}{instead}."
