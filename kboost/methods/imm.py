"""How many samples are enough: the sampling phase of IMM.

Tang, Shi and Xiao, "Influence Maximization in Near-Linear Time: A Martingale Approach" (2015).
It guesses the optimum from the top down until a greedy set confirms a guess, and then draws
λ*/optimum samples. Greedy on them is within 1 − 1/e − ε of the best, but for a chance of n^−ℓ.

The first phase's samples are reused, which IMM's own proof does not cover. The second remedy of
Chen (2018, arXiv 1808.09363) does: the bound is made to hold at every count that could be final.
"""

import math

from kboost.engine.sampling.pool import MAX_WORK, Pool
from kboost.engine.sampling.roots import BLOCK
from kboost.methods.context import Context
from kboost.model.progress import Progress, part_of

GREEDY_RATIO = 1 - 1 / math.e
GUESS_RATIO = 2**0.25  # finer than IMM's halving, which can draw twice the samples needed
GUESSES = 160
# On small networks IMM asks for so few samples that more cost no noticeable time.
FREE_WORK, FREE_SAMPLES, FREE_SAMPLES_PER_ROOT = 2_000_000, 400_000, 5000
# IMM assumes an optimum of at least k, but a boost can be worth next to nothing. Sampling stops
# at what an optimum of one average root would need, or at this many samples if that is more.
SAMPLES_FOR_TINY_GAINS = 10_000_000


def sample_like_imm(
    pool: Pool, context: Context, k: int, progress: Progress, *, count_activated: bool = False
) -> list[str]:
    """Grow the pool for choosing k nodes. Returns notes, if it had to stop short.

    With `count_activated`, roots that are active already count as part of the optimum.
    """
    epsilon, loose = context.options.epsilon, math.sqrt(2) * context.options.epsilon
    to_confirm, to_choose = _counts_if_all_covered(context, k)
    roots = len(pool.sampler.roots.nodes)
    cap = max(SAMPLES_FOR_TINY_GAINS, to_choose * roots)

    guess, done = 1 / GUESS_RATIO, 0.0
    while True:
        pool.grow(min(to_confirm / guess, cap), part_of(progress, done, done + (0.6 - done) / 4))
        done += (0.6 - done) / 4
        covered = pool.best_cover(k).covered
        share = (covered + count_activated * pool.activated) / pool.count / (1 + loose)
        if share >= guess or pool.limit or pool.count >= cap:
            break
        # Skip the guesses that are bound to fail, but keep each step cheap beside the last.
        skip = math.log(guess / max(share, guess / 16), GUESS_RATIO)
        guess /= GUESS_RATIO ** max(1, math.ceil(skip))

    needed = to_choose / share if share else math.inf
    free = min(FREE_SAMPLES, FREE_SAMPLES_PER_ROOT * roots, FREE_WORK * pool.count / pool.work)
    pool.grow(min(max(needed, free), cap), part_of(progress, done, 1))
    if share >= guess and pool.count >= needed:
        return []
    cause = f"its {pool.limit} limit" if pool.limit else "its cap, as there is very little to gain"
    reached = epsilon * math.sqrt(max(needed, pool.count) / pool.count)
    enough = f"enough for about ε = {reached:.2g}" if reached < 1 else "too few for a guarantee"
    return [f"Sampling stopped at {cause}, after {pool.count:,} samples: {enough}."]


def usual_samples(context: Context, k: int, share: float) -> float:
    """About as many as `sample_like_imm` draws where the best set covers this share of them."""
    needed = _counts_if_all_covered(context, k)[1] * (1 + math.sqrt(2) * context.options.epsilon)
    return needed / share if share else math.inf


def _counts_if_all_covered(context: Context, k: int) -> tuple[float, float]:
    """The samples to confirm a guess and to choose. Divide by the share that the optimum covers."""
    n = max(context.problem.network.n, 2)
    epsilon, ell = context.options.epsilon, context.options.ell
    log_sets = _log_binomial(n, min(k, n // 2))
    log_failure = ell * math.log(n) + math.log(3)
    loose = math.sqrt(2) * epsilon
    to_confirm = (2 + 2 * loose / 3) * (log_sets + log_failure + math.log(GUESSES)) / loose**2
    log_final = log_failure + math.log(2 * MAX_WORK / BLOCK)
    to_choose = (
        GREEDY_RATIO * math.sqrt(log_final) + math.sqrt(GREEDY_RATIO * (log_sets + log_final))
    ) ** 2 * (2 / epsilon**2)
    return to_confirm, to_choose


def _log_binomial(n: int, k: int) -> float:
    return math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)
