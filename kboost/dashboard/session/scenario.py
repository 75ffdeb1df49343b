"""The network and settings that all pages share, as one immutable value."""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from kboost.dashboard.session.environment import whole_number_in
from kboost.dashboard.session.jobs import Job
from kboost.io.recipe import Recipe
from kboost.io.samples import SAMPLES, load_sample
from kboost.model.errors import InputError
from kboost.model.intent.matching import Matching
from kboost.model.intent.meant import HEAD_COUNT, Intent, chosen_on
from kboost.model.intent.people import People, ids_of
from kboost.model.intent.revision import carry_over
from kboost.model.network import Network
from kboost.model.options import SHARED_OPTIONS
from kboost.model.plan import PinnedPlan
from kboost.model.problem import Problem
from kboost.model.settings import Settings

QUESTION_FIELDS = ("seeds", "k", "wanted_gain")
STARTING_SEEDS = 10
MAX_PINNED = 12
SUGGESTED = "These seeds are only a start: the best connected. Put in your own."


@dataclass(frozen=True, eq=False)
class OpenedPlan:
    """A plan whose seeds the Boost page works with. Those that it bought are never free."""

    plan: PinnedPlan
    question: Mapping[str, Any]  # the `QUESTION_FIELDS` as they were meant before
    seed_remark: str
    as_chosen: bool = True  # its boosts are shown too, until the seeds or the question change


@dataclass(frozen=True, eq=False)
class OpenScenario:
    network: Network
    settings: Settings  # in force, in the labels of this network
    sample: str | None = None  # the sample's name, while the network is that sample unchanged
    saved: Mapping[Hashable, Any] = field(default_factory=dict)  # a file's results, by job key
    recipe: Recipe | None = None  # how the network was made, if that can be revised
    seed_remark: str = ""  # why the seeds are not simply the user's
    pinned: tuple[PinnedPlan, ...] = ()
    opened: OpenedPlan | None = None
    intent: Intent = field(default_factory=Intent, repr=False)
    notices: tuple[str, ...] = ()  # what the last revision did, or whom a list left out
    origin: object = field(default_factory=object, repr=False)  # shared by all its later versions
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

    @property
    def shown_plan(self) -> PinnedPlan | None:
        """The plan that the Boost page shows in place of an answer of its own."""
        return self.opened.plan if self.opened and self.opened.as_chosen else None

    @property
    def bought_seeds(self) -> tuple[str, ...]:
        """Those of the seeds that an opened plan pays for."""
        bought = self.opened.plan.bought_seeds if self.opened else ()
        return tuple(seed for seed in bought if seed in self.members("seeds"))

    def changed(self, **chosen: Any) -> OpenScenario:
        """With some `Settings` changed. One that names people may be `People` or `Amounts`."""
        digests, lookups = (
            {name: item for name, item in dict(derived).items() if name not in chosen}
            for derived in (self._digests, self._lookups)
        )
        settings, intent = chosen_on(self.network, self.settings, self.intent, chosen)
        opened = self.opened
        if opened is not None and not chosen.keys().isdisjoint(QUESTION_FIELDS):
            still_pays = not set(opened.plan.bought_seeds).isdisjoint(settings.seeds)
            opened = replace(opened, as_chosen=False) if still_pays else None
        return replace(
            self,
            settings=settings,
            intent=intent,
            seed_remark="" if "seeds" in chosen else self.seed_remark,
            opened=opened,
            _digests=digests,
            _lookups=lookups,
        )

    def noting(self, notices: Iterable[str]) -> OpenScenario:
        """With these sentences on every page, until the visitor dismisses them."""
        return replace(self, notices=tuple(notices))

    def plan_of(self, name: str, boosted: Iterable[str]) -> PinnedPlan:
        """These boosts with the scenario's seeds."""
        bought = dict.fromkeys(self.bought_seeds)
        free = tuple(seed for seed in self.settings.seeds if seed not in bought)
        return PinnedPlan(name, free, tuple(bought), tuple(boosted))

    def with_plan_open(self, plan: PinnedPlan) -> OpenScenario:
        """With the plan's seeds as the scenario's, and its boosts as the Boost page's answer."""
        own = self.with_plan_closed()
        question = {name: getattr(own.settings, name) for name in QUESTION_FIELDS}
        question["seeds"] = own.people("seeds")
        k = len(plan.boosted) or own.settings.k
        changed = own.changed(seeds=plan.seeds, k=k, wanted_gain=None)
        return replace(changed, opened=OpenedPlan(plan, question, own.seed_remark))

    def with_plan_closed(self) -> OpenScenario:
        """Back at the visitor's own seeds. Otherwise those that a plan bought would become free."""
        if (opened := self.opened) is None:
            return self
        question = opened.question if opened.as_chosen else {"seeds": opened.question["seeds"]}
        closed = replace(self, opened=None).changed(**question)
        closed = replace(closed, seed_remark=opened.seed_remark)
        # Seeds that the visitor has added or taken off meanwhile stay so.
        planned = dict.fromkeys(opened.plan.seeds)
        added = [seed for seed in self.settings.seeds if seed not in planned]
        dropped = [seed for seed in opened.plan.free_seeds if seed not in self.members("seeds")]
        return closed._edited("seeds", added, dropped) if added or dropped else closed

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

    def people(self, name: str) -> People:
        """What is meant by one of the `LISTS`."""
        return self.intent.people(name, self.settings, self.network)

    def toggled(self, name: str, label: str) -> OpenScenario:
        """With a person added to one of the `LISTS`, or taken off it."""
        if label in self.members(name):
            return self._edited(name, [], [label])
        return self._edited(name, [label], [])

    def with_members(self, name: str, labels: Sequence[str]) -> OpenScenario:
        """With a list edited by hand. Its rule stays, and so do those who are away."""
        wanted, members = dict.fromkeys(labels), getattr(self.settings, name)
        if members is None or name not in self.intent.lists:
            return self.changed(**{name: tuple(wanted)})
        added = [label for label in wanted if label not in self.members(name)]
        return self._edited(name, added, [label for label in members if label not in wanted])

    def with_worth(self, label: str, worth: float) -> OpenScenario:
        """With one node's value changed. All others keep theirs, which is 1 by default."""
        values = self.intent.amounts("values", self.settings, self.network) or HEAD_COUNT
        [id_] = ids_of(self.network, [label])
        return self.changed(values=values.giving(id_, float(worth)))

    def members(self, name: str) -> Collection[str]:
        """One of the `LISTS`, for quick tests with `in`."""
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
        """The same work on a revised network, with notices on what that changes."""
        return self.following(Matching.between(self.network, network))

    def following(self, matching: Matching) -> OpenScenario:
        """As `moved_to`, where it is known already who is who."""
        own, network = self.with_plan_closed(), matching.new
        settings, remark, notices = own.settings, "", []
        if own.seed_remark == SUGGESTED:
            settings = replace(settings, seeds=())
        revision = carry_over(matching, settings, own.intent, own.pinned)
        settings = revision.settings
        if own.seed_remark == SUGGESTED:
            seeds, remark = OpenScenario.starting_on(network).settings.seeds, SUGGESTED
            if set(seeds) != set(map(matching.new_label, own.settings.seeds)):
                notices.append("The seeds, which were only a start, are now the best connected.")
            settings = replace(settings, seeds=seeds)
        return OpenScenario(
            network,
            settings,
            seed_remark=remark,
            pinned=revision.pinned,
            intent=revision.intent,
            notices=(*revision.sentences, *notices),
            origin=self.origin,
        )

    def _edited(self, name: str, added: Sequence[str], dropped: Sequence[str]) -> OpenScenario:
        people, network = self.people(name), self.network
        for id_ in ids_of(network, added):
            people = people.including(id_, network)
        for id_ in ids_of(network, dropped):
            people = people.excluding(id_, network)
        return self.changed(**{name: people})

    def _digest(self, name: str) -> Hashable:
        if name not in self._digests:
            value = getattr(self.settings, name)
            self._digests[name] = (len(value), hash(value)) if isinstance(value, tuple) else value
        return self._digests[name]
