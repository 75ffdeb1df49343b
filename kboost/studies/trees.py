"""Greedy-Boost, DP-Boost and PRR-Boost on trees: boost and time against k, ε and size."""

import math
import string
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from kboost.io.generate import TREES, generate_network
from kboost.methods.api.seeds import select_seeds
from kboost.methods.choose.registry import choose, title_of
from kboost.methods.context import Context, open_context
from kboost.methods.measure.shortfall import why_short
from kboost.methods.method import Choice
from kboost.model.arrays import Flags, Floats
from kboost.model.checks import one_of, whole_number
from kboost.model.errors import InputError
from kboost.model.network import Network
from kboost.model.options import Options
from kboost.model.problem import Labels, Problem
from kboost.model.progress import Progress, part_of, silent
from kboost.trees.exact import activation, marginal_gains, prefix_boosts
from kboost.trees.leaves import why_no_leaves
from kboost.trees.structure import require_forest

METHODS = {name: title_of(name) for name in ("greedy-boost", "dp-boost", "prr-boost")}
EPSILONS = (0.2, 0.4, 0.6, 0.8, 1.0)
FACTORS = (0.5, 1, 1.5, 2, 2.5)  # a sweep's points, as multiples of the setting in use
# Other threads can hold up a short run many times over, so the best of several counts.
TIMING_SECONDS = 0.5
MAX_TIMINGS = 8


@dataclass(frozen=True)
class GeneratedTree:
    """A generated tree, with seeds that IMM chooses. The defaults are the paper's setting."""

    shape: str = "binary-tree"
    nodes: int = 2000
    seeds: int = 50
    probability: str | float = "trivalency"
    beta: float | None = None
    random_seed: int = 0

    def build(self, progress: Progress | None = None, **machine: Any) -> tuple[Network, list[str]]:
        """The tree and its seeds. `machine` holds `threads` or `scheduler`."""
        network = generate_network(
            one_of(self.shape, "shape of tree", TREES),
            self.nodes,
            probability=self.probability,
            beta=self.beta,
            random_seed=self.random_seed,
        )
        if network.n <= len(string.ascii_uppercase):  # beside figures, numbers make poor names
            network = replace(network, labels=tuple(string.ascii_uppercase[: network.n]))
        if whole_number(self.seeds, "The number of seeds") >= self.nodes:
            raise InputError(
                f"{self.seeds:,} seeds leave nobody to boost in a tree of {self.nodes:,} nodes. "
                "Choose fewer seeds or a larger tree."
            )
        options = {"random_seed": self.random_seed, "progress": progress, **machine}
        return network, select_seeds(network, self.seeds, **options).seeds


class Trial(NamedTuple):
    """One setting in which the three methods meet."""

    tree: GeneratedTree | tuple[Network, Labels]  # a network with its seeds
    k: int
    epsilon: float = 0.5


@dataclass(frozen=True, eq=False)
class TreeState:
    """The exact state of a tree under some boosts."""

    labels: tuple[str, ...] = field(repr=False)
    is_seed: Flags
    is_boosted: Flags
    can_boost: Flags
    chance: Floats  # of being activated
    gain: Floats  # in spread, from boosting the node too; 0 where that is not allowed
    spread: float
    boost: float

    def to_frame(self) -> pd.DataFrame:
        """One row for each node, the largest gain first."""
        role = np.select([self.is_boosted, self.is_seed], ["boosted", "seed"], "")
        table = pd.DataFrame(
            {"node": self.labels, "role": role, "chance": self.chance, "gain": self.gain}
        )
        return table.sort_values("gain", ascending=False, kind="stable", ignore_index=True)


def read_tree(problem: Problem, boosted: Labels = ()) -> TreeState:
    nodes = problem.network.nodes_of(boosted, "boosted node")
    if why := why_no_leaves(problem):
        raise InputError(f"The exact method for trees {why}.")
    chance, can_boost = activation(problem, nodes), problem.candidates
    return TreeState(
        problem.network.labels,
        problem.is_seed,
        problem.mask(nodes),
        can_boost,
        chance,
        np.where(can_boost, marginal_gains(problem, nodes), 0.0),
        float(chance @ problem.values),
        float(prefix_boosts(problem, nodes)[-1]),
    )


def points_around(setting: int, least: int = 1) -> list[int]:
    """For the paper's 2,000 nodes, its 1,000 to 5,000."""
    return sorted({max(math.ceil(setting * factor), least) for factor in FACTORS})


def compare_on_trees(
    trials: Sequence[Trial],
    *,
    methods: Iterable[str] = tuple(METHODS),
    progress: Progress | None = None,
    **keywords: Any,
) -> pd.DataFrame:
    """One row for each trial and method: its picks, their exact boost, and the time to choose.

    Where a method refuses a trial, `note` says why and the figures are missing. The options
    are those of `kboost.boost`.

    >>> table = compare_on_trees([Trial(GeneratedTree(nodes=100, seeds=5), k) for k in (1, 5)])
    >>> table.pivot(index="k", columns="method", values="boost").shape
    (2, 3)
    """
    methods = [one_of(method, "method", METHODS) for method in methods]
    machine = {name: keywords.get(name) for name in ("threads", "scheduler")}
    rows: list[dict[str, Any]] = []
    for number, (tree, k, epsilon) in enumerate(trials):
        k, options = whole_number(k, "k"), Options.of(**keywords, epsilon=epsilon)
        report = part_of(progress or silent, number / len(trials), (number + 1) / len(trials))
        if isinstance(tree, GeneratedTree):
            tree = tree.build(part_of(report, 0, 0.25, "Choosing seeds"), **machine)
        network, seeds = tree
        with open_context(network, seeds, options) as context:
            network = context.problem.network
            require_forest(network, "This comparison")
            if why := why_no_leaves(context.problem):
                raise InputError(f"This comparison {why}.")
            shares = np.linspace(0.25, 1, len(methods) + 1)
            for method, start, stop in zip(methods, shares, shares[1:], strict=False):
                setting = {"method": METHODS[method], "nodes": network.n, "k": k}
                step = part_of(report, start, stop, METHODS[method])
                rows.append(setting | {"epsilon": options.epsilon} | _run(context, method, k, step))
    return pd.DataFrame(rows)


def best_possible(table: pd.DataFrame) -> float | None:
    """What no set can exceed, from the rows of one trial: DP-Boost loses ε · greedy at most."""
    boosts = table.set_index("method")["boost"]
    bound = boosts["DP-Boost"] + table["epsilon"].iloc[0] * boosts["Greedy-Boost"]
    return None if np.isnan(bound) else float(bound)


def _run(context: Context, method: str, k: int, progress: Progress) -> dict[str, Any]:
    def attempt(progress: Progress) -> Choice:
        # A new context, so that no run profits from what another has prepared.
        return choose(context.on(context.problem), method, k, progress)

    try:
        choice = attempt(progress)
    except InputError as refusal:
        return {"boost": np.nan, "seconds": np.nan, "boosted": [], "note": str(refusal)}
    timings = [choice.seconds]
    most = 1 if choice.samples else MAX_TIMINGS  # sampling is never that short
    while sum(timings) < TIMING_SECONDS and len(timings) < most:
        timings.append(attempt(silent).seconds)
    return {
        "boost": float(prefix_boosts(context.problem, choice.nodes)[-1]),
        "seconds": min(timings),
        "boosted": context.problem.network.labels_of(choice.nodes),
        "note": " ".join(why_short(context, k, choice) + choice.notes),
    }
