"""Where a campaign should start."""

import time

from kboost.methods.choose.seeds import SEED_METHODS, choose_seeds, imm_seeds
from kboost.methods.compiling import compile_once
from kboost.methods.context import open_context
from kboost.methods.measure.rounds import spread_by_round
from kboost.methods.measure.scoring import score
from kboost.model.checks import one_of, whole_number
from kboost.model.network import Network
from kboost.model.options import Options
from kboost.model.problem import Labels, Numbers, Values
from kboost.model.progress import Progress, part_of, silent
from kboost.model.results import SeedResult


def select_seeds(
    network: Network,
    k: int,
    *,
    method: str = "imm",
    epsilon: float = 0.5,
    ell: float = 1.0,
    runs: int | None = None,
    beta: Numbers | None = None,
    variant: str = "receptive",
    eligible: Labels | None = None,
    values: Values | None = None,
    already_boosted: Labels | None = None,
    customers: Labels | None = None,
    organic: Numbers | None = None,
    organic_boosted: Numbers | None = None,
    acceptance: Numbers | None = None,
    scale: float = 1.0,
    deadline: int | str | None = None,
    diffusion: str = "cascade",
    random_seed: int = 0,
    threads: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> SeedResult:
    """Choose k seeds among the eligible nodes, and estimate their spread.

    IMM (Tang, Shi and Xiao, 2015) picks seeds that reach many sampled nodes between them, and
    comes within 1 − 1/e − ε of the largest spread.

    Args:
        network: as from `read_network`.
        k: the number of seeds.
        method: "imm" (the largest spread), "degree" (most out-edges) or "random".

    The other options are those of `boost`.

    Returns:
        The seeds in order of choice, and their spread on fresh cascades.

    >>> import kboost
    >>> kboost.select_seeds(kboost.read_network("figure-1"), 1).seeds
    ['s']
    """
    k, method = whole_number(k, "k"), one_of(method, "seed method", SEED_METHODS)
    options, progress = Options.among(locals()), progress or silent
    with open_context(network, None, options, choosing_seeds=True) as context:
        if method == "imm":
            compile_once(imm_seeds, 1, progress=progress, diffusion=options.diffusion)
        started = time.perf_counter()
        choice = choose_seeds(context, k, method, part_of(progress, 0, 0.7))
        seconds = time.perf_counter() - started
        seeded = context.on(context.problem.with_seeds(choice.nodes))
        scored = score(seeded, choice.nodes[:0], part_of(progress, 0.7, 0.9), runs=options.runs)
        rounds = spread_by_round(seeded, choice.nodes[:0], scored, part_of(progress, 0.9, 1))
    return SeedResult(
        method=method,
        seeds=context.problem.network.labels_of(choice.nodes),
        spread=scored.result.spread_before,
        rounds=rounds[:, 0].tolist(),
        samples=choice.samples,
        seconds=seconds,
        notes=choice.notes + context.problem.notes,
        _settings=scored.result._settings,
        _origin=scored.result._origin,
    )
