"""How near the best possible boost a set is. docs/certificate.md has the proof."""

import math
from dataclasses import replace
from statistics import NormalDist

from kboost.engine.diffusion.simulation import PRECISION
from kboost.engine.sampling.pool import Pool
from kboost.engine.sampling.roots import BLOCK
from kboost.engine.selection.bound import most_covered, upper_confidence
from kboost.methods.context import SIZE_LIMIT, Context
from kboost.methods.imm import sample_like_imm
from kboost.methods.measure.optimum import optimum, steps_to_optimum
from kboost.methods.measure.scoring import Score, score
from kboost.methods.method import Choice
from kboost.model.progress import Progress, part_of, silent
from kboost.model.results import BoostResult, Certificate

FAILURE = 0.025  # for each of the two bounds
MAX_ROUNDS = 12
WHOLE_UP_TO = 400  # nodes: cutting graphs short loosens the bound, and saves little below this
FINEST_PRECISION = 0.001
CHEAP_STEPS = 3e7  # below this, the optimum itself is the bound
_ROUNDING = 1e-9
_BOUNDING = "Bounding the best possible boost"
_STOPS = {
    "bound": "more samples would not close the gap between this set and the bound",
    "time": "sampling reached its time limit",
    "memory": "sampling reached its memory limit",
}


def upper_bound(pool: Pool, k: int, failure: float = FAILURE) -> tuple[float, float]:
    """What no k nodes can gain more than, and the same without the allowance for chance.

    The pool must be optimistic, and its size must have been fixed before it was drawn.
    """
    covered = most_covered(pool.store, pool.n, k)
    if pool.limit:  # it stopped on what it saw, so allow for every count it could have had
        failure /= (pool.count / BLOCK + 1) ** 2
    bound = min(upper_confidence(covered, failure), pool.count)
    return pool.value_of(bound), pool.value_of(covered)


def certified(
    context: Context, choice: Choice, k: int, progress: Progress
) -> tuple[Choice, BoostResult]:
    """Score a choice and certify it. With a target, double the samples until it is met."""
    k, target = min(k, context.problem.network.n), context.options.certify
    if not context.can_gain or choice.optimal or steps_to_optimum(context, k) <= CHEAP_STEPS:
        return choice, _against_optimum(context, choice, k, progress)

    samples = (choice.pool or _usual_pool(context, k, part_of(progress, 0, 0.1))).count
    size_limit = WHOLE_UP_TO if context.prepared.n <= WHOLE_UP_TO else SIZE_LIMIT
    pool = context.prr_pool("bound", k, size_limit=size_limit, optimistic=True)
    if target is not None:
        return _until_certified(context, choice, k, target, pool, samples, progress)
    if choice.pool:
        choice.pool.discard()
    pool.grow(samples, part_of(progress, 0.1, 0.5, _BOUNDING))
    bound, _ = upper_bound(pool, k)
    scored = score(context, choice.nodes, part_of(progress, 0.5, 1), runs=context.options.runs)
    return choice, replace(scored.result, certificate=_certificate(scored, bound, FAILURE, pool))


def _until_certified(
    context: Context,
    choice: Choice,
    k: int,
    target: float,
    pool: Pool,
    samples: int,
    progress: Progress,
) -> tuple[Choice, BoostResult]:
    failure, precision = FAILURE / MAX_ROUNDS, PRECISION
    outlooks: list[float] = []
    for round_ in range(MAX_ROUNDS):
        part = part_of(progress, 1 - 0.9 * 0.7**round_, 1 - 0.9 * 0.7 ** (round_ + 1))
        if round_ and choice.refine:
            nodes, drawn = choice.refine(1 << round_, part_of(part, 0, 0.3))
            choice = replace(choice, nodes=nodes, samples=drawn)
        pool.grow(samples << round_, part_of(part, 0.3, 0.6, _BOUNDING))
        bound, plain_bound = upper_bound(pool, k, failure)
        scored = score(
            context,
            choice.nodes,
            part_of(part, 0.6, 1),
            runs=context.options.runs,
            purpose=("score", round_),
            precision=precision,
        )
        certificate = _certificate(scored, bound, failure, pool)
        outlooks.append(scored.result.boost.mean / plain_bound if plain_bound else 1)
        if stopped := _reason_to_stop(certificate.ratio, target, outlooks, pool, choice):
            break
        if outlooks[-1] > target:  # within reach, so a narrower interval is worth its cost
            precision = max(precision / math.sqrt(2), FINEST_PRECISION)
    return choice, _with_verdict(scored.result, certificate, target, stopped or "time")


def _reason_to_stop(
    ratio: float, target: float, outlooks: list[float], pool: Pool, choice: Choice
) -> str | None:
    """`outlooks` are each round's ratio without the allowances for chance."""
    if ratio >= target:
        return "target"
    if len(outlooks) >= 3:
        # Errors fall as 1/√samples at worst, so all later doublings gain 2.4 times the last.
        pace = max(outlooks[-1] - outlooks[-2], (outlooks[-1] - outlooks[-3]) / 2, 0)
        if outlooks[-1] + 2.4 * pace + 2 / math.sqrt(1 + pool.graphs) < target:
            return "bound"
    return pool.limit or (choice.pool.limit if choice.pool else None)


def _usual_pool(context: Context, k: int, progress: Progress) -> Pool:
    """As many samples as PRR-Boost would take, on a stream of their own."""
    pilot = context.prr_pool("size", depth=1)
    sample_like_imm(pilot, replace(context, options=replace(context.options, ell=1)), k, progress)
    return pilot


def _against_optimum(context: Context, choice: Choice, k: int, progress: Progress) -> BoostResult:
    target = context.options.certify
    result = score(context, choice.nodes, progress, runs=context.options.runs).result
    own = best = result.boost.mean
    if context.can_gain and not choice.optimal:
        best = max(own, score(context, optimum(context, k, silent), silent).result.boost.mean)
    ratio = own / best if own < best * (1 - _ROUNDING) else 1.0
    if ratio < 1:
        note = f"This network is small enough for the exact method, whose set gains {best:.4g}."
        result = replace(result, notes=[note])
    certificate = Certificate(best * (1 + _ROUNDING), ratio)
    return _with_verdict(
        result, certificate, target, "target" if ratio >= (target or 0) else "bound"
    )


def _certificate(scored: Score, bound: float, failure: float, pool: Pool) -> Certificate:
    bound = max(bound, scored.result.boost.mean)
    least = scored.least_boost(-NormalDist().inv_cdf(failure))
    return Certificate(bound, least / bound, pool.count)


def _with_verdict(
    result: BoostResult, certificate: Certificate, target: float | None, stopped: str
) -> BoostResult:
    if target is None:
        return replace(result, certificate=certificate)
    notes = list(result.notes)
    if stopped != "target":
        notes.append(
            f"The certified ratio stopped at {math.floor(certificate.ratio * 1000) / 10:g}%, short "
            f"of the {target * 100:g}% asked for: {_STOPS[stopped]}."
        )
    return replace(result, certificate=replace(certificate, stopped=stopped), notes=notes)
