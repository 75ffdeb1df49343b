"""Building a `Network` from edge records, and changing a built one as the options ask."""

from dataclasses import replace

from kboost.model.ingest.assemble import (
    BOOSTED_NOTE,
    P_NOTE,
    beta_note,
    model_note,
    network_fields,
    reading_of,
)
from kboost.model.ingest.options import ReadOptions
from kboost.model.ingest.records import EdgeRecords, Measure
from kboost.model.network import Network


def build_network(records: EdgeRecords, options: ReadOptions) -> Network:
    return Network(**network_fields(records, options))


def adjust(network: Network, options: ReadOptions) -> Network:
    """Apply the options that leave nodes and edges as they are."""
    model, changed = options.model, network
    if model is not None and (model != network.probability or model == "trivalency"):
        changed = network.with_probability(model, random_seed=options.random_seed)
        changed = with_note(changed, P_NOTE, model_note(model, network.weights is not None))
    changed = changed.with_beta(options.beta)
    if changed.beta is not None and changed.beta != network.beta:
        note = beta_note(changed.beta, overrules_file=network.beta is None)
        changed = with_note(changed, BOOSTED_NOTE, note)
    if options.name not in (None, changed.name):
        changed = changed._with(name=options.name)
    return changed


def with_note(network: Network, start: str, note: str) -> Network:
    """Put `note` in place of the one that starts with `start`, or else last."""
    notes = [note if old.startswith(start) else old for old in network.notes]
    return network._with(notes=tuple(notes if note in notes else [*notes, note]))


def reshape(network: Network, records: EdgeRecords, options: ReadOptions) -> Network:
    """Rebuild `network` from its `records_of`, with the same source of probabilities.

    A fitted model is left for the caller to put back.
    """
    kept = ReadOptions(
        directed=options.directed,
        reverse=options.reverse,
        largest_component=options.largest_component,
        probability=None if network.fitted else network.probability,
        beta=network.beta,
        name=network.name,
        random_seed=options.random_seed,
    )
    built = build_network(records, kept)
    last = (P_NOTE, BOOSTED_NOTE)
    outdated: tuple[str, ...] = (*last, "Edges are ") if options.directed is False else last
    outdated += tuple(str(doubt) for doubt in network.doubts if doubt not in built.doubts)
    outdated += tuple(filter(None, [reading_of(network.notes)]))
    notes = [*filter(None, [reading_of(built.notes)])]
    notes += [note for note in network.notes if not note.startswith(outdated)]
    notes += [note for note in built.notes if not note.startswith((*last, "Edges are directed"))]
    notes += [note for note in network.notes if note.startswith(last)]
    return adjust(replace(built, notes=tuple(dict.fromkeys(notes))), options)


def records_of(network: Network) -> EdgeRecords:
    records = EdgeRecords(network.labels, network.sources, network.targets, two_way=False)
    records.attributes = dict(network.attributes)
    records.columns, records.doubts = dict(network.columns), list(network.doubts)
    if network.probability == "file":
        records.p = Measure("p", network.p)
        records.p_boosted = Measure("p′", network.p_boosted) if network.beta is None else None
    elif network.weights is not None:
        records.weight = Measure("the weights", network.weights, strength=True)
    return records
