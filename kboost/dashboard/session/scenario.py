"""The network and settings that all pages share, as one immutable value."""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from kboost.dashboard.session.environment import whole_number_in
from kboost.dashboard.session.jobs import Job
from kboost.io.recipe import Recipe
from kboost.io.samples import SAMPLES, load_sample
from kboost.model.errors import InputError
from kboost.model.network import Network
from kboost.model.options import SHARED_OPTIONS
from kboost.model.plan import PinnedPlan
from kboost.model.problem import Problem
from kboost.model.settings import Settings

LIST_FIELDS = ("seeds", "eligible", "already_boosted", "own_set")
QUESTION_FIELDS = ("seeds", "k", "wanted_gain")
STARTING_SEEDS = 10
MAX_PINNED = 12
SUGGESTED = "These seeds are only a start: the best connected. Put in your own."


@dataclass(frozen=True, eq=False)
class OpenedPlan:
    """A plan that the Boost page shows in place of an answer of its own."""

    plan: PinnedPlan
    question: Mapping[str, Any]  # the `QUESTION_FIELDS` as they were before
    seed_remark: str


@dataclass(frozen=True, eq=False)
class OpenScenario:
    network: Network
    settings: Settings
    sample: str | None = None  # the sample's name, while the network is that sample unchanged
    saved: Mapping[Hashable, Any] = field(default_factory=dict)  # a file's results, by job key
    recipe: Recipe | None = None  # how the network was made, if that can be revised
    seed_remark: str = ""  # why the seeds are not simply the user's
    pinned: tuple[PinnedPlan, ...] = ()
    opened: OpenedPlan | None = None  # until the seeds or the question change
    # A list can be as long as the network, so what is derived from one is kept across reruns.
    _digests: dict[str, Hashable] = field(default_factory=dict, repr=False)
    _lookups: dict[str, Any] = field(default_factory=dict, repr=False)

    @classmethod
    def of_sample(cls, name: str) -> OpenScenario:
        return cls(load_sample(name), SAMPLES[name].settings(), name)

    @classmethod
    def starting_on(cls, network: Network) -> OpenScenario:
        """A new network with its best-connected nodes as seeds, so that there is an answer."""
        count = min(STARTING_SEEDS, max(1, network.n // 20))
        seeds = np.argsort(-np.diff(network.indptr), kind="stable")[:count]
        settings = Settings(seeds=tuple(network.labels_of(seeds)), k=count)
        return cls(network, settings, seed_remark=SUGGESTED)

    def key(self, *also: str, without: Collection[str] = ()) -> Hashable:
        """A cache key for the network, seeds, k and all that `options` holds. It costs nothing.

        Name further settings that a result depends on, as in `key("epsilon")`, and those that
        it does not, as in `key(without=("seeds", "k"))`.
        """
        names = [name for name in ("seeds", "k", *SHARED_OPTIONS, *also) if name not in without]
        return self.network.fingerprint, *map(self._digest, names)

    def options(self, job: Job | None = None) -> dict[str, Any]:
        """The keyword options for a kboost call: model, constraints, machine, and progress."""
        return self.settings.keywords() | {
            "threads": whole_number_in("KBOOST_THREADS", 0) or None,
            "scheduler": os.environ.get("KBOOST_SCHEDULER") or None,
            "progress": job.progress if job else None,
        }

    def problem(self) -> Problem:
        """The checked problem. It is of the network's size, so build it only inside a job."""
        return Problem.of(self.network, self.settings.seeds, self.settings.options())

    @property
    def title(self) -> str:
        return SAMPLES[self.sample].title if self.sample else self.network.name

    @property
    def file_stem(self) -> str:
        """The network's name, made safe for a file's."""
        return re.sub(r"[^\w.-]+", "-", self.network.name).strip("-.")[:60] or "network"

    @property
    def unit(self) -> str:
        """What spreads are counted in, for sentences and axis titles."""
        return self.settings.unit

    def changed(self, **settings: Any) -> OpenScenario:
        digests, lookups = (
            {name: item for name, item in dict(derived).items() if name not in settings}
            for derived in (self._digests, self._lookups)
        )
        changed = replace(self.settings, **settings)
        remark = "" if "seeds" in settings else self.seed_remark
        opened = self.opened if settings.keys().isdisjoint(QUESTION_FIELDS) else None
        derived: dict[str, Any] = {"_digests": digests, "_lookups": lookups}
        return replace(self, settings=changed, seed_remark=remark, opened=opened, **derived)

    def with_plan_open(self, plan: PinnedPlan) -> OpenScenario:
        """With the plan's seeds as the scenario's, and its boosts as the Boost page's answer."""
        own = self.with_plan_closed()
        question = {name: getattr(own.settings, name) for name in QUESTION_FIELDS}
        k = len(plan.boosted) or own.settings.k
        changed = own.changed(seeds=plan.seeds, k=k, wanted_gain=None)
        return replace(changed, opened=OpenedPlan(plan, question, own.seed_remark))

    def with_plan_closed(self) -> OpenScenario:
        """Back at the visitor's own seeds. Otherwise those that a plan bought would become free."""
        if self.opened is None:
            return self
        return replace(self.changed(**self.opened.question), seed_remark=self.opened.seed_remark)

    def pinning(self, plans: Iterable[PinnedPlan]) -> OpenScenario:
        """With more pinned plans. One whose name is taken gets a number."""
        pinned = {plan.name: plan for plan in self.pinned}
        for plan in plans:
            name, number = plan.name, 1
            while pinned.setdefault(name, named := replace(plan, name=name)) != named:
                name = f"{plan.name} ({(number := number + 1)})"
        if len(pinned) > MAX_PINNED:
            raise InputError(
                f"At most {MAX_PINNED} plans can be pinned. Unpin some under “Side by side” on the "
                "Budget page."
            )
        return replace(self, pinned=tuple(pinned.values()))

    def toggled(self, name: str, label: str) -> OpenScenario:
        """With a node added to one of the `LIST_FIELDS`, or taken off it."""
        labels = getattr(self.settings, name)
        labels = self.network.labels if labels is None else labels
        if label in self.members(name):
            return self.changed(**{name: tuple(other for other in labels if other != label)})
        everyone = name == "eligible" and len(labels) + 1 == self.network.n
        return self.changed(**{name: None if everyone else (*labels, label)})

    def with_worth(self, label: str, worth: float) -> OpenScenario:
        """With one node's value changed. All others keep theirs, which is 1 by default."""
        given = self.settings.values
        values = dict.fromkeys(self.network.labels, 1.0) if given is None else dict(given)
        values[label] = float(worth)
        heads = len(values) == self.network.n and set(values.values()) == {1.0}
        return self.changed(values=None if heads else tuple(values.items()))

    def members(self, name: str) -> Collection[str]:
        """One of the `LIST_FIELDS`, for quick tests with `in`."""
        if name not in self._lookups:
            labels = getattr(self.settings, name)
            self._lookups[name] = self.network.index if labels is None else frozenset(labels)
        return self._lookups[name]

    def worth(self, label: str) -> float:
        if self.settings.values is None:
            return 1.0
        if "values" not in self._lookups:
            self._lookups["values"] = dict(self.settings.values)
        return self._lookups["values"].get(label, 0.0)

    def moved_to(self, network: Network) -> OpenScenario:
        """The same settings on a revised network, without the nodes that it no longer has."""
        if self.opened is not None:
            return self.with_plan_closed().moved_to(network)
        known, settings = network.index, self.settings
        changes: dict[str, Any] = {
            name: tuple(label for label in labels if label in known)
            for name in LIST_FIELDS
            if (labels := getattr(settings, name)) is not None
        }
        if settings.values is not None:
            changes["values"] = tuple(pair for pair in settings.values if pair[0] in known) or None
        for name in ("seed_cost", "boost_cost"):
            if isinstance(prices := getattr(settings, name), tuple):
                changes[name] = tuple(pair for pair in prices if pair[0] in known)
        lost = len(settings.seeds) - len(changes["seeds"])
        remark = f"{lost:,} of your seeds left the network." if lost else ""
        if not changes["seeds"] or self.seed_remark == SUGGESTED:
            changes["seeds"], remark = OpenScenario.starting_on(network).settings.seeds, SUGGESTED
        settings = replace(settings, **changes)
        return OpenScenario(network, settings, seed_remark=remark, pinned=self.pinned)

    def _digest(self, name: str) -> Hashable:
        if name not in self._digests:
            value = getattr(self.settings, name)
            self._digests[name] = (len(value), hash(value)) if isinstance(value, tuple) else value
        return self._digests[name]
