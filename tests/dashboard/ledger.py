"""The random walk's check that no work is lost: each setting is in force, or was reported.

It reads the work from "Save scenario", and matches people by id with code of its own.
"""

from dataclasses import dataclass

import kboost
from kboost.model.intent.declared import LISTS, PER_PERSON
from tests.dashboard.client import choices_of

REVISED = "Since the earlier version"
CHOOSES_A_NETWORK = ("switch", "Undo", "Remove network", "Sample", ".kboost")
GIVES_UP_A_NETWORK = ("button Remove network", "button Use as node table")


@dataclass
class Entry:
    title: str  # in the sidebar
    on_offer: list
    network: tuple  # all that tells one network from another
    people: set
    work: dict  # each setting and pinned plan, under the words that would report it
    notices: str


def entry_of(client):
    """None while the sidebar is not there or may be behind: during a change, or in the editor."""
    save = next((p for p in client.parts("download_button") if "save-scenario" in p.id), None)
    if save is None or any(sign in client.text() for sign in ("busy-change", "Undo all")):
        return None
    scenario = kboost.load_scenario(client.download(save))
    network, ids = scenario.network, ids_by_label(scenario.network)
    notices = [p.proto.body for p in client.parts("markdown") if "material/update" in p.proto.body]
    return Entry(
        client.chosen("Network"),
        choices_of(client.find("Network", "selectbox")),
        (network.fingerprint, network.attributes),
        set(ids.values()),
        work_by_id(scenario.settings, scenario.pinned, ids),
        "".join(notices).replace("\\", "").replace("\u2060", ""),
    )


def ids_by_label(network):
    ids = network.attributes.get("id", network.labels)
    return {label: id_ or label for label, id_ in zip(network.labels, ids, strict=True)}


def work_by_id(settings, pinned, ids):
    work = {}
    for name, value in vars(settings).items():
        if name in LISTS and value is not None:
            work[LISTS[name].title] = {ids[label] for label in value}
        elif name in PER_PERSON and isinstance(value, tuple):
            work[PER_PERSON[name]] = {ids[label]: number for label, number in value}
        else:
            work[LISTS[name].title if name in LISTS else PER_PERSON.get(name, name)] = value
    for plan in pinned:
        lists = (plan.free_seeds, plan.bought_seeds, plan.boosted)
        work[f"“{plan.name}”"] = [[ids[x] for x in labels if x in ids] for labels in lists]
    return work


def unreported(before, after, notices):
    """The settings and plans that are not as they were, and that the notices do not name."""
    changed = [title for title in before if after.get(title, "gone") != before[title]]
    return [title for title in changed if title.casefold() not in notices.casefold()]


class Ledger:
    def __init__(self):
        self.left_as = {}  # the entry of each network when it was last seen, by title

    def check(self, before, after, step):
        if before is None or after is None:
            self.left_as.clear()  # anything may have been set unseen
            return
        self.left_as[before.title] = before
        if not step.endswith(GIVES_UP_A_NETWORK) and "(yours)" in after.title:
            assert set(before.on_offer) <= set(after.on_offer), "A network was dropped."
        if step.startswith(("reload", "reopen")):
            assert (after.network, after.work) == (before.network, before.work)
        elif step.startswith("switch") and after.title in self.left_as:
            earlier = self.left_as[after.title]
            assert (after.network, after.work) == (earlier.network, earlier.work)
        elif after.network != before.network:
            self._check_revision(before, after, step)

    def _check_revision(self, before, after, step):
        if step.startswith(("revise", "rename")):
            assert REVISED in after.notices
        is_choice_of_network = any(words in step for words in CHOOSES_A_NETWORK)
        if after.title == before.title and not is_choice_of_network:
            assert not unreported(before.work, after.work, after.notices), after.notices
            assert ("joined (" in after.notices) == bool(after.people - before.people)
            assert ("left (" in after.notices) == bool(before.people - after.people)
