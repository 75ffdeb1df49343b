"""What a method states about itself, and what it returns."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from kboost.engine.sampling.pool import Pool
from kboost.methods.compiling import clock, compile_once
from kboost.methods.context import Context
from kboost.model.arrays import Ints
from kboost.model.problem import Problem
from kboost.model.progress import Progress
from kboost.trees.leaves import why_no_leaves
from kboost.trees.structure import why_no_forest

# What a problem can have that not every method serves. For a problem that has it, each gives the
# words that follow a method's title in a refusal. No method serves a new one until it says so.
FEATURES: dict[str, Callable[[Problem], str | None]] = {
    "cycles": lambda problem: why_no_forest(problem.network),
    "influential": lambda problem: (
        "cannot serve the influential variant" if problem.variant == "influential" else None
    ),
    "two effects": why_no_leaves,
    "deadline": lambda problem: (
        None if problem.deadline is None else "holds only for campaigns without a deadline"
    ),
    "threshold": lambda problem: (
        "holds only for the independent cascade" if problem.diffusion == "threshold" else None
    ),
}
ALL_FEATURES = tuple(FEATURES)


@dataclass(frozen=True, eq=False)
class Choice:
    """A method's answer, before it is scored."""

    nodes: Ints
    notes: list[str] = field(default_factory=list)
    samples: int = 0  # behind the choice, of whatever kind
    pool: Pool | None = None  # the PRR-graphs that it was chosen on, if any
    # Chooses again on this many times the first samples, where a certificate asks for more.
    # It returns the nodes and the samples in all.
    refine: Callable[[int, Progress], tuple[Ints, int]] | None = None
    work: float = 0.0  # in tosses, where the method counts it
    reserve: Ints | None = None  # those left out, the best first, where the method ranks them
    sees_pairs: bool = True  # False where only what each boost does alone was counted
    likely_loss: float = 0.0  # the share of the boost that noise may have cost, where it is known
    optimal: bool = False  # no set of k nodes gains more
    method: str = ""  # `Method.run` fills in these two
    seconds: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Method:
    """A way of choosing whom to boost. `choose` takes k, and finds ε in the context's options."""

    name: str
    title: str
    description: str  # a sentence or two for newcomers
    choose: Callable[[Context, int, Progress], Choice]
    supports: tuple[str, ...] = ("cycles", "influential", "two effects")  # among the `FEATURES`
    baseline: bool = False  # a rule of thumb
    delegates: bool = False  # it runs other methods, which compile for themselves

    def run(self, context: Context, k: int, progress: Progress) -> Choice:
        """Its choice, with the name of the method that made it and the seconds once compiled."""
        problem, started = context.problem, clock()
        if not self.delegates:
            compile_once(self.choose, 2, progress=progress, diffusion=problem.diffusion)
        if self.delegates or context.can_gain:
            choice = self.choose(context, min(k, problem.network.n), progress)
        else:
            choice = Choice(np.empty(0, np.int32))
        return replace(choice, method=choice.method or self.name, seconds=clock() - started)

    def obstacle(self, problem: Problem) -> str | None:
        """Why it cannot serve a problem, or None if it can."""
        reasons = (why(problem) for name, why in FEATURES.items() if name not in self.supports)
        return next(filter(None, reasons), None)
