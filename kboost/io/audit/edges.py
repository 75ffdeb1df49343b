"""Signs that edges were not read as they were meant."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from kboost.io.tables.values import (
    CODE,
    MARKERS,
    NO_ANSWER,
    NULLS,
    NUMBER,
    WORDS,
    common_style,
    id_style,
)
from kboost.model.arrays import Ints
from kboost.model.ingest.doubts import MAKE_UNDIRECTED, USE_AS_NODE_TABLE, Doubt, column_doubt
from kboost.model.ingest.records import EdgeRecords
from kboost.text.amounts import count

SAMPLE_EDGES = 50_000  # a large network is counted in full only where these raise a suspicion
HUBS = 10  # the busiest nodes, which are looked at
LABELS_COMPARED = 200

# What forms and exports put where no person is known.
_UNKNOWN = ("unknown", "anonymous", "[deleted]", "(none)", "(blank)", "(not set)", "?", "--", "na")
_NO_PERSON = (
    *("organic", "direct", "nobody", "no one", "self", "other", "missing", "not applicable"),
    *("no referrer", "website", "web", "walk-in", "seed", "guest", "system", "imported"),
)
_CENTRES = ("hub", "root", "source", "sink", "center", "centre", "start", "end", "ego")


def audit_edges(records: EdgeRecords, nobody: str = "") -> list[Doubt]:
    """`nobody` is what the user has already said stands for no person."""
    if not len(records.sources) or any(d.correction == USE_AS_NODE_TABLE for d in records.doubts):
        return []
    return [*_mostly_loops(records), *_placeholders(records, nobody), *_one_way_contacts(records)]


def _sample(records: EdgeRecords) -> tuple[Ints, Ints]:
    step = 1 + len(records.sources) // SAMPLE_EDGES
    return records.sources[::step], records.targets[::step]


def _mostly_loops(records: EdgeRecords) -> Iterator[Doubt]:
    sources, targets = _sample(records)
    if len(sources) >= 5 and (sources == targets).mean() >= 0.8:
        edges = count(int((records.sources != records.targets).sum()), "edge")
        yield Doubt(
            f"{len(records.sources):,} rows gave only {edges}: the others lead from a person to "
            "the same person.",
            "If the two ends are in other columns, name them with --column source=NAME "
            "--column target=NAME.",
        )


def _placeholders(records: EdgeRecords, nobody: str) -> Iterator[Doubt]:
    """A node such as NA, -1 or Organic joins people who have nothing in common."""
    nodes, uses = np.unique(np.concatenate(_sample(records)), return_counts=True)
    hubs = nodes[np.argsort(-uses, kind="stable")[:HUBS]].tolist()
    markers = [records.labels.index(label) for label in sorted(records.kept_markers or ())]
    for node in dict.fromkeys([*hubs, *markers]):
        if (why := _why_no_person(records, node, hubs)) is None:
            continue
        label = records.labels[node]
        edges = count(sum(_uses(records, node)), "edge")
        reason = f"{label!r} was read as a node, with {edges}{why}. It may be no person."
        if records.columns:
            yield column_doubt(
                reason, "it stands for nobody", missing=f"{nobody},{label}" if nobody else label
            )
        else:
            yield Doubt(reason, "If it stands for nobody, remove it from the data.")


def _uses(records: EdgeRecords, node: int) -> tuple[int, int]:
    return int((records.sources == node).sum()), int((records.targets == node).sum())


def _why_no_person(records: EdgeRecords, node: int, hubs: list[int]) -> str | None:
    """The end of a sentence, which is empty where the label speaks for itself."""
    label = records.labels[node]
    word = label.casefold()
    if label in MARKERS and records.kept_markers is not None and label not in records.kept_markers:
        return None  # the table shows that it is a name
    is_unknown = label in MARKERS or word in _UNKNOWN
    is_odd = _is_unlike_others(records, label)
    has_no_row = records.has_row is not None and not records.has_row[node]
    if not (is_unknown or word in _NO_PERSON or is_odd or has_no_row):
        return None
    leaving, entering = _uses(records, node)
    uses, is_one_sided = leaving + entering, not leaving or not entering
    is_busiest = node == hubs[0] and uses > 2
    if label in (records.kept_markers or ()):
        return "" if is_one_sided or is_busiest or label in NULLS else None
    if uses < 2 or not (is_one_sided or (is_busiest and (is_unknown or label in NO_ANSWER))):
        return None
    if is_unknown or word in _NO_PERSON:
        return ""
    if uses == len(records.sources):  # the centre of a star may be called anything
        return None
    if is_odd:
        beside = np.unique(_sample(records)[0 if leaving else 1])[:LABELS_COMPARED].tolist()
        usual = (not _is_unlike_others(records, records.labels[other]) for other in beside)
        is_two_mode = id_style(label) != NUMBER and not any(usual)
        return None if is_two_mode else ", but is unlike every other id"
    if label in NO_ANSWER or (is_busiest and _needs_a_row(records, node, hubs)):
        return ", but has no row of its own"
    return None


def _is_unlike_others(records: EdgeRecords, label: str) -> bool:
    if label.casefold() in _CENTRES or (len(label) == 1 and label.isalpha()):
        return False
    labels = records.labels
    step = 1 + len(labels) // LABELS_COMPARED
    others = [other for other in labels[::step] if other != label]
    if len(others) < 3 or (style := common_style(others)) is None:
        return False
    if style != id_style(label):
        return id_style(label) != CODE and (style != WORDS or label in NO_ANSWER)
    if style == WORDS:
        cases = Counter(map(_letter_case, others))
        return len(others) >= 10 and len(cases) == 1 and _letter_case(label) not in cases
    if style != NUMBER or label not in NO_ANSWER:
        return False
    numbers = [float(other) for other in others if other.isdecimal()]
    return min(numbers) >= 100 * step if label == "0" else float(label) > 2 * max(numbers)


def _letter_case(label: str) -> tuple[bool, bool, bool]:
    """Whether it starts with a capital, has only capitals, and has a last word that starts so."""
    return label[:1].isupper(), label.isupper(), label.rpartition(" ")[2][:1].isupper()


def _needs_a_row(records: EdgeRecords, hub: int, hubs: list[int]) -> bool:
    """Whether all others have a row, and this is not simply the root of their tree."""
    assert records.has_row is not None
    if (~records.has_row).sum() > max(1, len(records.labels) // 20):
        return False
    leaving, entering = _uses(records, hub)
    reached = np.zeros(len(records.labels), np.bool_)
    reached[records.targets if leaving else records.sources] = True
    other_roots_have_rows = (records.has_row & ~reached).any()
    return bool(other_roots_have_rows) or leaving + entering >= 3 * sum(_uses(records, hubs[1]))


def _one_way_contacts(records: EdgeRecords) -> Iterator[Doubt]:
    """People who meet again and again would sometimes be written the other way round."""
    if records.two_way is not None:
        return
    first = slice(SAMPLE_EDGES)
    if not _are_one_way_contacts(records.sources[first], records.targets[first]):
        return
    if len(records.sources) <= SAMPLE_EDGES or _are_one_way_contacts(*_sample(records)):
        yield Doubt(
            "Many pairs meet several times, but each is always written the same way round, as in a "
            "list of contacts. As it was read, only the first of a pair can convince the second.",
            "If either can convince the other, add --undirected (in Python, directed=False).",
            MAKE_UNDIRECTED,
        )


def _are_one_way_contacts(sources: Ints, targets: Ints) -> bool:
    real = sources != targets
    sources, targets = sources[real].astype(np.int64), targets[real].astype(np.int64)
    pairs, meetings = np.unique(sources << 32 | targets, return_counts=True)
    repeated = int((meetings > 1).sum())
    if repeated < max(3, len(pairs) / 10) or np.isin(targets << 32 | sources, pairs).any():
        return False
    if len(set(meetings)) == 1:  # a file that was pasted twice
        return False
    people = len(np.union1d(sources, targets))
    is_two_mode = len(np.intersect1d(sources, targets)) < people / 4
    is_ordered = (sources < targets).all() or (sources > targets).all()
    return len(pairs) > people and not is_two_mode and (bool(is_ordered) or repeated >= 10)
