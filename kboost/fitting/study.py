"""What the steps of a fit share, and how its chains are run."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from kboost.engine.diffusion.coins import stream_of
from kboost.engine.runtime.workers import Workers
from kboost.fitting.history.launches import History
from kboost.fitting.sampler.chain import Chain
from kboost.fitting.sampler.design import Design, designs_for
from kboost.fitting.sampler.draws import Draws, parameters_of
from kboost.model.errors import Cancelled
from kboost.model.fitted.findings import Findings
from kboost.model.fitted.parameters import FittedModel, Trait
from kboost.model.intent.people import id_of
from kboost.model.network import Network
from kboost.model.progress import Progress


class Length(NamedTuple):
    """A chain's sweeps: those that let it settle, and then `draws` that are `apart`."""

    settling: int
    draws: int
    apart: int

    @property
    def sweeps(self) -> int:
        return self.settling + self.draws * self.apart


@dataclass(frozen=True, eq=False)
class Study:
    """A network and its history, ready to be fitted."""

    network: Network
    history: History
    traits: tuple[Trait, ...]
    random_seed: int = 0
    notes: tuple[str, ...] = ()

    @cached_property
    def designs(self) -> dict[str, Design]:
        return designs_for(self.network, self.traits, self.history.launches)

    def random(self, *purpose: object) -> np.random.Generator:
        return np.random.default_rng(abs(stream_of(self.random_seed, "fit", *purpose)))

    def model_from(self, chains: list[Draws]) -> FittedModel:
        """The model with the bare counts as its findings."""
        network, history = self.network, self.history
        return FittedModel(
            people=tuple(id_of(network, node) for node in range(network.n)),
            traits=self.traits,
            period=history.period,
            findings=Findings(launches=history.launches, purchases=history.purchases.size),
            **parameters_of(chains, self.designs, network, self.random("appeal")),
        )


@dataclass
class Tracker:
    """Counts one job's sweeps, and stops it. On a cluster, a job has a copy that nobody reads."""

    sweeps: int = 0
    is_stopped: bool = False

    def draws(self, chain: Chain, length: Length) -> Iterator[None]:
        """Run a chain, and pause at each of its draws."""
        for sweep in range(1, length.sweeps + 1):
            if self.is_stopped:
                raise Cancelled
            chain.sweep()
            self.sweeps += 1
            if sweep > length.settling and (sweep - length.settling) % length.apart == 0:
                yield

    def kept_draws(self, chain: Chain, length: Length) -> Draws:
        kept = Draws(chain)
        for _ in self.draws(chain, length):
            kept.add(chain)
        kept.finish(chain)
        return kept


Work: TypeAlias = Callable[[Tracker], Any]


@dataclass(frozen=True)
class Job:
    work: Work
    sweeps: int
    tracker: Tracker = field(default_factory=Tracker)


def run_jobs(jobs: Sequence[Job], workers: Workers, progress: Progress, step: str) -> list[Any]:
    """The results in order. Each job has its own random numbers, so it may run anywhere."""
    total = sum(job.sweeps for job in jobs)

    def report(share_of_jobs: float, step: str) -> None:
        progress(max(share_of_jobs, sum(job.tracker.sweeps for job in jobs) / total), step)

    ranges = [(number, number + 1) for number in range(len(jobs))]
    try:
        return list(workers.map(_run_job, jobs, ranges, report, step))
    finally:
        for job in jobs:
            job.tracker.is_stopped = True


def _run_job(jobs: Sequence[Job], start: int, stop: int) -> Any:
    return jobs[start].work(jobs[start].tracker)
