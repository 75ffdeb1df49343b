"""Settings and pinned plans, carried over to a newer network, with an account of what changed."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from kboost.model.attributes import find_attribute, groups_of
from kboost.model.errors import InputError
from kboost.model.ingest.records import capital
from kboost.model.intent.declared import ATTRIBUTES, LISTS, PER_PERSON
from kboost.model.intent.matching import GONE, Matching
from kboost.model.intent.meant import Intent, in_force
from kboost.model.intent.people import Amounts, People, id_of
from kboost.model.plan import PinnedPlan
from kboost.model.settings import Settings
from kboost.text.amounts import count
from kboost.text.names import listed, shortened

NAMES_SHOWN = 3


@dataclass(frozen=True, eq=False)
class Revision:
    settings: Settings
    intent: Intent
    pinned: tuple[PinnedPlan, ...]
    sentences: tuple[str, ...]  # who joined and who left, and then each setting that is touched
    faults: dict[str, str]  # for each setting that can no longer be applied, the reason


def carry_over(
    matching: Matching, settings: Settings, intent: Intent, pinned: Sequence[PinnedPlan]
) -> Revision:
    """What was meant on the old network, in force on the new one."""
    sentences = network_sentences(matching)
    values: dict[str, Any] = {}
    faults: dict[str, str] = {}
    kept = Intent()
    for name, before in intent.spelled_out(settings, matching.old).items():
        meant = before.with_ids(matching.new_id)
        after, fault = _applied(name, meant, matching)
        values[name] = after
        kept = kept.meaning(name, meant, after)
        if fault:
            faults[name] = fault
            instead = "Everyone counts as 1" if name == "values" else "It holds for nobody"
            sentences.append(f"{fault} {instead} until that is mended.")
        else:
            sentences += _setting_sentences(name, meant, getattr(settings, name), after, matching)
    for name, title in (PER_PERSON | ATTRIBUTES).items():
        if isinstance(attribute := getattr(settings, name, None), str):
            sentences += _column_sentences(title, attribute, matching)
    if settings.groups is not None:
        sentences += _group_sentences(settings.groups, matching)
    plans = tuple(carried_plan(plan, matching) for plan in pinned)
    for plan in pinned:
        sentences += _plan_sentences(plan, matching)
    return Revision(replace(settings, **values), kept, plans, tuple(sentences), faults)


def carried_plan(plan: PinnedPlan, matching: Matching) -> PinnedPlan:
    """With the new labels. Someone who has left stays in it by id, and so can come back."""
    lists = (plan.free_seeds, plan.bought_seeds, plan.boosted)
    return PinnedPlan(plan.name, *(tuple(map(matching.new_label, labels)) for labels in lists))


def network_sentences(matching: Matching) -> list[str]:
    old, new, nodes = matching.old, matching.new, matching.nodes
    stayed = np.flatnonzero(nodes != GONE)
    renamed = sum(old.labels[node] != new.labels[nodes[node]] for node in stayed.tolist())
    changes = []
    if joined := new.labels_of(np.flatnonzero(matching.joined)):
        changes.append(f"{_people(joined)} joined {_names(joined)}")
    if left := old.labels_of(np.flatnonzero(nodes == GONE)):
        changes.append(f"{_people(left)} left {_names(left)}")
    if not changes:
        changes += ["nobody joined", "nobody left"]
    if renamed:
        changes.append(f"{count(renamed, 'person has', 'people have')} another name")
    edges = matching.edges
    kept = edges != GONE
    if gained := new.m - int(kept.sum()):
        changes.append(f"{count(gained, 'edge is', 'edges are')} new")
    if lost := old.m - int(kept.sum()):
        changes.append(f"{count(lost, 'edge is', 'edges are')} gone")
    if altered := int((~np.isclose(old.p[kept], new.p[edges[kept]], rtol=1e-9, atol=0)).sum()):
        changes.append(f"{count(altered, 'edge has', 'edges have')} another probability")
    sentences = [f"Since the earlier version, {listed(changes)}."]
    if matching.by_name:
        sentences.append("The ids are not those of before, so people were matched by name.")
    if come := [repr(a) for a in new.attributes if a != "id" and not find_attribute(old, a)]:
        sentences.append(f"The network now has {listed(come, 2 * NAMES_SHOWN)}.")
    if gone := [repr(a) for a in old.attributes if a != "id" and not find_attribute(new, a)]:
        sentences.append(f"The network no longer has {listed(gone, 2 * NAMES_SHOWN)}.")
    return sentences


def title_of(name: str) -> str:
    return LISTS[name].title if name in LISTS else PER_PERSON[name]


def _applied(name: str, meant: People | Amounts, matching: Matching) -> tuple[Any, str]:
    """A setting's new value, and the reason if it cannot be applied."""
    new, title = matching.new, title_of(name)
    fallback = meant.labels(new) if isinstance(meant, People) else None
    if meant.attribute is not None and find_attribute(new, meant.attribute) is None:
        return fallback, _missing_column(title, meant.attribute)
    try:
        return in_force(name, meant, new), ""
    except InputError as error:
        return fallback, f"The column for {title} cannot be used. {error}"


def _missing_column(title: str, attribute: str) -> str:
    return f"The network has no attribute {attribute!r}, which is needed for {title}."


def _setting_sentences(
    name: str, meant: People | Amounts, before: Any, after: Any, matching: Matching
) -> list[str]:
    old, new = matching.old, matching.new
    was = old.labels if before is None else dict(before) if name in PER_PERSON else before
    now = new.labels if after is None else dict(after) if name in PER_PERSON else after
    changes = _changes(was, now, matching)
    if isinstance(meant, People):
        changes += _exception_changes(meant, matching)
    elif meant.column is not None:
        if altered := _altered(meant.column, matching):
            changes.append(altered)
    elif meant.audience is None:
        missing = [x for x in new.labels_of(np.flatnonzero(matching.joined)) if x not in now]
        if missing:
            changes.append(
                f"{count(len(missing), 'newcomer is', 'newcomers are')} not in the table"
            )
    if name == "values" and before is not None and after is None:
        changes = ["nobody has a value of their own now, so everyone counts as 1"]
    if not changes:
        return []
    people = meant if isinstance(meant, People) else meant.audience
    rule = f" ({people.rule})" if people and people.rule else ""
    return [f"{capital(title_of(name))}{rule}: {listed(changes)}."]


def _changes(was: Collection[str], now: Collection[str], matching: Matching) -> list[str]:
    """How a set of old labels differs from a set of new ones."""
    members = set(now)
    left, dropped, stayed = [], [], set()
    for label in was:
        if (node := matching.new_node(label)) is None:
            if label in matching.old.index:
                left.append(label)
        elif (renamed := matching.new.labels[node]) not in members:
            dropped.append(renamed)
        elif label in matching.old.index:
            stayed.add(renamed)
    changes = []
    if left:
        changes.append(f"{_people(left)} left the network {_names(left)}")
    if dropped:
        who = count(len(dropped), "person no longer counts", "people no longer count")
        changes.append(f"{who} {_names(dropped)}")
    if added := [label for label in now if label not in stayed]:
        who = count(len(added), "more person counts", "more people count")
        changes.append(f"{who} {_names(added)}")
    return changes


def _exception_changes(people: People, matching: Matching) -> list[str]:
    """Someone who was taken out by name stays out, also after having been away."""
    if not (removed := set(people.removed)):
        return []
    old, new = matching.old, matching.new
    gone = np.flatnonzero(matching.nodes == GONE).tolist()
    left = [old.labels[node] for node in gone if matching.new_id(id_of(old, node)) in removed]
    joined = np.flatnonzero(matching.joined).tolist()
    back = [new.labels[node] for node in joined if id_of(new, node) in removed]
    changes = []
    if left:
        changes.append(f"{_people(left)} whom you excluded left the network {_names(left)}")
    if back:
        changes.append(
            f"{_people(back)} whom you excluded came back, still excluded {_names(back)}"
        )
    return changes


def _column_sentences(title: str, attribute: str, matching: Matching) -> list[str]:
    if find_attribute(matching.new, attribute) is None:
        return [_missing_column(title, attribute)]
    altered = _altered(attribute, matching)
    return [f"{capital(title)}: {altered}."] if altered else []


def _group_sentences(attribute: str, matching: Matching) -> list[str]:
    """A limit on spending may name a group that is gone, or hold for each one that is new."""
    networks = (matching.old, matching.new)
    if not all(find_attribute(network, attribute) for network in networks):
        return []
    before, after = (dict.fromkeys(groups_of(network, attribute)[0]) for network in networks)
    changes = []
    if come := [group for group in after if group not in before]:
        changes.append(f"{count(len(come), 'group is', 'groups are')} new {_names(come)}")
    if gone := [group for group in before if group not in after]:
        changes.append(f"{count(len(gone), 'group is', 'groups are')} gone {_names(gone)}")
    return [f"By {attribute!r}, {listed(changes)}."] if changes else []


def _altered(attribute: str, matching: Matching) -> str:
    """Words on the entries of an attribute that are not as they were, or nothing."""
    old, new = matching.old, matching.new
    cells = new.attributes[find_attribute(new, attribute) or attribute]
    if (earlier := find_attribute(old, attribute)) is None:
        return f"{attribute!r} is there again"
    pairs = zip(old.attributes[earlier], matching.nodes.tolist(), strict=True)
    labels = [new.labels[node] for cell, node in pairs if node != GONE and cell != cells[node]]
    return f"{attribute!r} changed for {_people(labels)} {_names(labels)}" if labels else ""


def _plan_sentences(plan: PinnedPlan, matching: Matching) -> list[str]:
    was = dict.fromkeys(plan.seeds + plan.boosted)
    nodes = (matching.new_node(label) for label in was)
    now = matching.new.labels_of(node for node in nodes if node is not None)
    changes = _changes(was, now, matching)
    return [f"The pinned plan “{plan.name}”: {listed(changes)}."] if changes else []


def _people(labels: Sequence[str]) -> str:
    return count(len(labels), "person", "people")


def _names(labels: Sequence[str]) -> str:
    first = [shortened(label) for label in labels[:NAMES_SHOWN]]
    return f"({listed(first, total=len(labels))})"
