"""How near the best possible boost a set is. docs/certificate.md has the proof."""

import math
from dataclasses import replace
from statistics import NormalDist

import numpy as np

from kboost.engine.diffusion.cascades import WORK
from kboost.engine.diffusion.simulation import PRECISION
from kboost.engine.sampling.pool import Pool
from kboost.engine.sampling.roots import BLOCK
from kboost.engine.selection.bound import most_covered, upper_confidence
from kboost.methods.context import SIZE_LIMIT, Context
from kboost.methods.imm import FREE_SAMPLES, FREE_SAMPLES_PER_ROOT, FREE_WORK, usual_samples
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
# The default effort. A toss in a PRR-graph takes a few times as long as one in a cascade.
GIVEN_SET_WORK, WORK_PER_PRR_TOSS, QUICK_WORK = 25_000_000, 3, 3_000_000
PLAINLY_LOOSE = 0.6
WITHIN_REACH = 0.9  # of a target: a longer search gains a few percent at most
USEFUL_RATIO = 0.8  # a certificate below it says more about the bound than about the set
NO_CERTIFICATE = (
    "There is no certificate of how near the best this is: its proof holds only for the "
    "independent cascade without a deadline."
)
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
    context: Context, choice: Choice, result: BoostResult, progress: Progress
) -> BoostResult:
    """Add a certificate to a result that has none yet, or else a note on why there can be none."""
    k = min(max(result.k, 1), context.problem.network.n)
    if result.certificate:
        return result
    if _optimum_is_known(context, choice, k):
        return _against_optimum(context, choice, k, result)
    if not context.problem.is_plain:
        return replace(result, notes=[*result.notes, NO_CERTIFICATE])

    samples, work_each = _usual_samples(context, choice, k, result.boost.mean, progress)
    pool, failure = _bounding_pool(context, "bound", k), FAILURE
    if samples * work_each > QUICK_WORK:
        failure /= 2  # since there are two counts at which sampling can end
        plain_bounds = []
        for share in (1 / 16, 1 / 4):
            pool.grow(share * samples, part_of(progress, share / 4, share, _BOUNDING))
            bound, plain_bound = upper_bound(pool, k, failure)
            plain_bounds.append(plain_bound)
        # Errors fall as 1/√samples at worst, so the rest would gain half as much again.
        if result.boost.mean < PLAINLY_LOOSE * (1.5 * plain_bounds[1] - 0.5 * plain_bounds[0]):
            return replace(result, certificate=_certificate(result, result.boost.low, bound, pool))
    pool.grow(samples, part_of(progress, 1 / 4, 1, _BOUNDING))
    bound, _ = upper_bound(pool, k, failure)
    return replace(result, certificate=_certificate(result, result.boost.low, bound, pool))


def until_certified(
    context: Context, choice: Choice, k: int, progress: Progress
) -> tuple[Choice, Score] | None:
    """Double the samples until the options' target is met. None where sampling is not the way."""
    k, target = min(k, context.problem.network.n), context.options.certify
    if target is None or not context.problem.is_plain or _optimum_is_known(context, choice, k):
        return None
    precision = PRECISION
    scored = _fresh_score(context, choice, 0, precision, part_of(progress, 0, 0.1))
    samples, _ = _usual_samples(
        context, choice, k, scored.result.boost.mean, part_of(progress, 0.1, 0.1)
    )
    pool = _bounding_pool(context, "bound", k)
    failure = FAILURE / MAX_ROUNDS
    z = -NormalDist().inv_cdf(failure)
    refinement = 2  # the next one's effort, against the first choice's
    outlooks: list[float] = []
    for round_ in range(MAX_ROUNDS):
        part = part_of(progress, 1 - 0.9 * 0.7**round_, 1 - 0.9 * 0.7 ** (round_ + 1))

        # 1. Choose again, if a better set may be what is missing.
        nodes = choice.nodes
        if (
            outlooks
            and choice.refine
            and _should_refine(choice, refinement, target, outlooks, pool)
        ):
            refined, drawn = choice.refine(refinement, part_of(part, 0, 0.3))
            choice = replace(choice, nodes=refined, samples=drawn, reserve=None)
            refinement *= 2

        # 2. Bound the best set on twice the samples.
        pool.grow(samples << round_, part_of(part, 0.3, 0.6, _BOUNDING))
        bound, plain_bound = upper_bound(pool, k, failure)

        # 3. Score again only for a new set, or where a narrower interval is the cheapest help.
        boost = scored.result.boost
        is_short = scored.least_boost(z) < target * bound
        is_in_reach = boost.mean > target * plain_bound > 0
        can_narrow = round_ > 0 and context.options.runs is None and precision > FINEST_PRECISION
        narrows = can_narrow and is_short and is_in_reach
        narrows = narrows and _cascades_help_more(scored, z, pool, bound / plain_bound - 1)
        if narrows:
            reached = min(precision, 1 - boost.low / boost.mean)
            precision = max(reached / math.sqrt(2), FINEST_PRECISION)
        if narrows or not np.array_equal(nodes, choice.nodes):
            scored = _fresh_score(context, choice, round_, precision, part_of(part, 0.6, 1))

        certificate = _certificate(scored.result, scored.least_boost(z), bound, pool)
        outlooks.append(scored.result.boost.mean / plain_bound if plain_bound else 1)
        if stopped := _reason_to_stop(certificate.ratio, target, outlooks, pool, choice):
            break
    result = _with_verdict(scored.result, certificate, target, stopped or "time")
    return choice, replace(scored, result=result)


def _fresh_score(
    context: Context, choice: Choice, round_: int, precision: float, progress: Progress
) -> Score:
    runs, purpose = context.options.runs, ("score", round_)
    return score(context, choice.nodes, progress, runs=runs, purpose=purpose, precision=precision)


def _should_refine(
    choice: Choice, refinement: int, target: float, outlooks: list[float], pool: Pool
) -> bool:
    """Whether to choose again with so many times the effort."""
    if choice.pool:  # choosing on PRR-graphs takes no longer than bounding on as many
        return True
    if outlooks[-1] < WITHIN_REACH * target:
        return False
    is_short = len(outlooks) > 1 and outlooks[-1] < target
    return is_short or pool.work >= refinement * choice.work


def _cascades_help_more(scored: Score, z: float, pool: Pool, bound_slack: float) -> bool:
    """Whether more cascades narrow the gap more, for their work, than more PRR-graphs do."""
    if scored.simulation is None:
        return False
    score_slack = 1 - scored.least_boost(z) / scored.result.boost.mean
    score_work = scored.simulation.tally.totals[WORK]
    return bool(score_slack / score_work > bound_slack / (WORK_PER_PRR_TOSS * pool.work))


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


def _optimum_is_known(context: Context, choice: Choice, k: int) -> bool:
    return not context.can_gain or choice.optimal or steps_to_optimum(context, k) <= CHEAP_STEPS


def _bounding_pool(context: Context, purpose: str, k: int) -> Pool:
    size_limit = WHOLE_UP_TO if context.prepared.n <= WHOLE_UP_TO else SIZE_LIMIT
    return context.prr_pool(purpose, k, size_limit=size_limit, optimistic=True)


def _usual_samples(
    context: Context, choice: Choice, k: int, boost: float, progress: Progress
) -> tuple[int, float]:
    """As many as PRR-Boost takes, within the effort of the answer; and the work of each.

    The pilot has a stream of its own, so the count does not depend on the samples of the bound.
    """
    pilot = _bounding_pool(context, "size", k)
    pilot.grow(1, part_of(progress, 0, 0, _BOUNDING))
    work_each = pilot.work / pilot.count
    if choice.pool:
        return choice.pool.count, work_each
    wanted = usual_samples(context, k, boost / pilot.sampler.roots.total)
    allowed = (choice.work or GIVEN_SET_WORK / context.options.epsilon) / WORK_PER_PRR_TOSS
    free = min(FREE_SAMPLES, FREE_SAMPLES_PER_ROOT * len(pilot.sampler.roots.nodes))
    samples = max(min(wanted, allowed / work_each), min(free, FREE_WORK / work_each))
    return math.ceil(samples), work_each


def _against_optimum(context: Context, choice: Choice, k: int, result: BoostResult) -> BoostResult:
    target = context.options.certify
    own = best = result.boost.mean
    if context.can_gain and not choice.optimal:
        best = max(own, score(context, optimum(context, k, silent), silent).result.boost.mean)
    ratio = own / best if own < best * (1 - _ROUNDING) else 1.0
    if ratio < 1:
        note = f"This network is small enough for the exact method, whose set gains {best:.4g}."
        result = replace(result, notes=[*result.notes, note])
    certificate = Certificate(best * (1 + _ROUNDING), ratio)
    return _with_verdict(
        result, certificate, target, "target" if ratio >= (target or 0) else "bound"
    )


def _certificate(result: BoostResult, least: float, bound: float, pool: Pool) -> Certificate:
    bound = max(bound, result.boost.mean)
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
