"""When the reading of an edge table deserves a warning."""

import numpy as np

from kboost.io.edges.ends import WIDE, Pair
from kboost.io.edges.profiles import MIN_ROWS, Profile
from kboost.io.tables.names import (
    names_id,
    names_node,
    names_relation,
    names_trait,
    surely_names_ends,
)
from kboost.io.tables.values import TEXT, WHOLE, sort_of
from kboost.model.errors import InputError
from kboost.model.ingest.doubts import NODES_NOT_EDGES, USE_AS_NODE_TABLE, Doubt, column_doubt
from kboost.model.ingest.records import EdgeRecords
from kboost.model.ingest.vocabulary import DISPLAY_NAME, key, measure_role

CLOSE_CALL = 0.5  # points
RIVALS = 6  # the best pairs, among which a close call is looked for
CLEARLY_SHARED = 0.5
FEW_PEOPLE = 12  # as few as the answers on a scale


def doubt_about_ends(ranked: list[Pair]) -> Doubt | None:
    best, table = ranked[0], ranked[0].table
    source, target = (table.title(end.column) for end in best.ends)
    if lists_nodes(best):
        if _holds_names(best) and "id" in map(key, table.names):
            raise InputError(NODES_NOT_EDGES)
        return Doubt(
            f"This looks like a table of people, not of links: {source} and {target} were taken "
            "as an edge's two ends, but hold different things.",
            "If so, give it as the node table (--nodes) beside a list of edges. If not, name the "
            "two ends with --column source=NAME --column target=NAME.",
            USE_AS_NODE_TABLE,
        )
    if rival := next((pair for pair in ranked[1:RIVALS] if _is_rival(pair, best)), None):
        other_source, other_target = (end.column for end in rival.ends)
        return column_doubt(
            f"Edges were read from {source} to {target}, but {table.title(other_source)} and "
            f"{table.title(other_target)} could be their ends too.",
            "they are",
            source=table.headings[other_source],
            target=table.headings[other_target],
        )
    bits = [profile for profile in best.profiles if profile.values == {"0", "1"}]
    if len(table) > 2 and best.right in bits and len(bits) >= 3 - (len(best.profiles) == 3):
        return Doubt(
            f"It was read as a list of edges, but {target} holds only 0 and 1, as a matrix does.",
            "A matrix needs as many rows as columns, or labels on both.",
        )
    if why := _why_not_plain(best):
        return Doubt(
            f"Edges were read from {source} to {target}, but {why}.",
            "Name the two ends with --column source=NAME --column target=NAME. The target may be "
            "several columns, as in target=friend,neighbour.",
        )
    if _may_point_backwards(best):
        reason = (
            f"Edges were read from {source} to {target}, so each person can convince only the one "
            "whom their row names."
        )
        own, other = (table.headings[end.column] for end in best.ends)
        return column_doubt(reason, "that one brought them in", source=other, target=own)
    return None


def _has_telling_shape(pair: Pair) -> bool:
    lists_targets = bool(pair.right.splitter) or pair.right.column in pair.table.groups
    return pair.is_named or pair.is_hierarchy or pair.is_referral or lists_targets


def _why_not_plain(best: Pair) -> str | None:
    """Among many columns, some two will share a few values by chance."""
    left, right, table = best.left, best.right, best.table
    if not table.has_header or surely_names_ends([left.name, right.name]):
        return None
    people = len(left.values | right.values)
    are_named = any(names_node(end.name) for end in (left, right)) and not any(best.traits)
    width = len(table.names) - len(table.groups)
    is_wide = width >= WIDE
    are_numbered = left.name[-1:].isdigit() and not names_node(left.name)  # as x1 and x2 are
    are_few = bool(left.numbers) and people <= min(FEW_PEOPLE, len(table) - 1)
    rows_have_ids = any(
        p.is_unique and p.could_be_nodes and (names_id(p.name) or not p.column) for p in best.beside
    )
    are_few &= rows_have_ids or len(table) >= 5 * people
    if is_wide and are_few and (are_numbered or not (_has_telling_shape(best) or are_named)):
        return f"{len(table):,} rows gave only about {people} people"
    is_shared = best.sharing >= CLEARLY_SHARED or (
        best.shares_by_chance and best.sharing >= 0.8 * CLEARLY_SHARED
    )
    if not is_wide or is_shared or are_named or _has_telling_shape(best):
        return None
    return f"no two of its {width:,} columns are plainly the two ends"


def _may_point_backwards(best: Pair) -> bool:
    """Whether each row names one other, and nothing says that it is a manager or the like."""
    is_one_each = best.is_hierarchy and not best.is_named and best.ends[0] is best.left
    return is_one_each and best.right.column not in best.table.groups and best.is_unnamed_tree


def lists_nodes(best: Pair) -> bool:
    """Whether each row describes one node, so that no two columns are the ends of an edge."""
    left, right, table = best.left, best.right, best.table
    if _has_telling_shape(best):
        return False
    keys = [p for p in best.profiles if p.is_unique or len(p.values) == len(table) < MIN_ROWS]
    people = any(p.is_unique and names_node(p.name) for p in keys)
    has_key = people or (left.sort == WHOLE and any(names_id(p.name) for p in keys))
    if has_key and names_trait(left.name) and names_trait(right.name):
        return True
    traits = best.traits
    if best.sharing >= (0.8 if traits[1] else CLEARLY_SHARED):
        return False
    if best.shares_by_chance and not any(traits) and left.overlap(right) >= CLEARLY_SHARED:
        return False
    star = len(right.values) == 1 and left.sort == right.sort and not traits[1]
    if star or names_relation(right.name):
        return False
    if not table.has_header:
        return left.is_unique and right.is_unique and (left.sort, right.sort) == (WHOLE, TEXT)
    numbered = any(names_id(p.name) for p in keys)
    if numbered and _holds_names(best):
        return True
    two_mode = names_node(left.name) and names_node(right.name)
    if not left.is_unique:
        return (people and not two_mode) or (numbered and traits[0])
    if traits[1] or not right.could_be_nodes or (right.is_unique and left.sort != right.sort):
        return True
    others = [p for p in best.profiles if p is not left and not measure_role(p.name)]
    return others != [right] and not two_mode


def _holds_names(pair: Pair) -> bool:
    return any(
        key(end.name) in DISPLAY_NAME and len(end.values) > len(end.cells) / 2
        for end in (pair.left, pair.right)
    )


def _is_rival(pair: Pair, best: Pair) -> bool:
    """Whether this pair is about as likely, and would give another network."""
    if pair.has_row_id or (not pair.is_named and pair.sharing < 0.3):
        return False
    if None not in best.named_sides and not pair.is_named and pair.shares_by_chance:
        return False
    if best.is_named and best.sharing >= CLEARLY_SHARED:
        return False
    if all(map(_are_twins, pair.ends, best.ends)):
        return False
    # A survey with one row a person, whose questions each name someone.
    another_answer = (
        not best.is_named
        and pair.left is best.left
        and best.left.is_unique
        and pair.sharing > 0.75
        and not pair.shares_by_chance
    )
    return another_answer or best.score - pair.score < CLOSE_CALL


def _are_twins(one: Profile, other: Profile) -> bool:
    """As an id and a name are: other spellings of the same nodes."""
    if one is other:
        return True
    return not one.overlap(other) and (one.determines(other) or other.determines(one))


def doubt_first_edge(records: EdgeRecords) -> None:
    """A first edge that shares no node with any other may be a header with unknown names."""
    if len(records.sources) < max(3, len(records.labels) - 3) or records.weight:
        return
    first = [records.sources[0], records.targets[0]]
    labels = [records.labels[node] for node in first]
    others = [label for label in records.labels[:20] if label not in labels]
    if any(sort_of(label) != TEXT or _is_code_like(label, others) for label in labels):
        return
    if not any(np.isin(ends[1:], first).any() for ends in (records.sources, records.targets)):
        reason = f"The first edge, from {labels[0]!r} to {labels[1]!r}, touches no other."
        records.doubts.append(column_doubt(reason, "it is a header", header=True))


def _is_code_like(label: str, others: list[str]) -> bool:
    """Whether it is one letter, or ends in a number, as the other labels do."""
    if len(label) == 1:
        return any(len(other) == 1 for other in others)
    return label[-1].isdigit() and any(other[-1:].isdigit() for other in others)
