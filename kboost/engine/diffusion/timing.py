"""A fitted model's delays as the kernels read them, and an untimed stand-in for the searches."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kboost.engine.diffusion.coins import thresholds
from kboost.model.arrays import Floats, Ints
from kboost.model.campaign.under_way import Situation, partly
from kboost.model.fitted.parameters import FRIENDS, ORGANIC, SEEDING
from kboost.model.network import Behaviour
from kboost.model.problem import Problem

MOST_STEPS = 1000  # in which the spread over time is tallied


class TimedTries(NamedTuple):
    """The tries of one cause: one for each edge, or for each person.

    A try has a resistance, and succeeds in the period by whose end more of its rate has run out.
    """

    limits: Ints  # the chance of succeeding at all if boosted, as a threshold for coins
    chance: Floats  # the same as a number
    rate: Floats
    boosted_rate: Floats  # as `rate` for someone who may not be boosted
    elapsed: Floats  # the share of a rate that has run out before each period of a try

    @classmethod
    def of(cls, p: Floats, p_boosted: Floats, allowed: Floats, elapsed: Floats) -> TimedTries:
        """The coins depend on `p_boosted` alone, so all plans meet the same resistances."""
        rate = -np.log1p(-np.minimum(p, 1 - 1e-15))
        raised = -np.log1p(-np.minimum(p_boosted, 1 - 1e-15))
        boosted_rate = np.where(allowed, raised, rate)
        return cls(thresholds(p_boosted), np.array(p_boosted), rate, boosted_rate, elapsed)


class Timing(NamedTuple):
    """All that timed cascades need of a problem. Periods count from now on."""

    starts: Ints  # the out-edges, as in `Edges`
    ends: Ints
    friends: TimedTries
    organic: TimedTries
    seeding: TimedTries
    passed: Ints  # for each person, the periods for which they have been trying their friends
    now: int  # the periods since the launch
    periods: int  # only purchases before this one count
    step: int  # the periods in each step of a tally

    @classmethod
    def of(cls, problem: Problem) -> Timing:
        network, model = problem.network, problem.network.fitted
        assert model is not None
        assert problem.periods is not None
        now, passed = _time_passed(problem)
        friends = (network.p, network.p_boosted, problem.eligible[network.targets])
        organic = (problem.organic, problem.organic_boosted, problem.eligible)
        seeding = (problem.acceptance, problem.acceptance, problem.eligible)
        return cls(
            starts=network.indptr.astype(np.int64),
            ends=network.targets.astype(np.int32),
            friends=TimedTries.of(*friends, model.elapsed(FRIENDS).copy()),
            organic=TimedTries.of(*organic, model.elapsed(ORGANIC).copy()),
            seeding=TimedTries.of(*seeding, model.elapsed(SEEDING).copy()),
            passed=passed,
            now=now,
            periods=problem.periods,
            step=int(np.ceil(2 * len(model.elapsed(FRIENDS)) / MOST_STEPS)),
        )


def without_time(problem: Problem) -> Problem:
    """A problem in which each chance is cut to about the part that comes before the deadline.

    A try has less time the later its friend bought. The chances are cut as for a seed's first two
    generations, and what a boost adds as for the friends of those who buy alone, who start later.
    """
    network, model, periods = problem.network, problem.network.fitted, problem.periods
    assert model is not None
    assert periods is not None
    now, passed = _time_passed(problem)
    delays, alone = np.diff(model.elapsed(FRIENDS)), np.diff(model.elapsed(ORGANIC))[now:]
    share = lift_share = np.sqrt(np.convolve(delays, delays)[:periods].sum())
    alone_share = alone[:periods].sum() / max(alone.sum(), 1e-12)
    if problem.buys_alone and alone_share > 0:
        lift_share = np.convolve(alone, delays)[:periods].sum() / alone[:periods].sum()

    elapsed = model.elapsed(FRIENDS)
    start, stop = (elapsed[np.minimum(x, len(delays))] for x in (passed, passed + periods))
    in_time = (stop - start) / np.maximum(elapsed[-1] - start, 1e-12)
    has_all_the_time = problem.is_seed | problem.starts_for_sure
    shares, lift_shares = (
        np.clip(np.where(has_all_the_time, in_time, each), 1e-6, 1)[network.sources]
        for each in (share, lift_share)
    )
    p = partly(network.p, shares)
    lift = (network.p_boosted - network.p) / np.maximum(1 - network.p, 1e-15)
    p_boosted = p + (1 - p) * partly(lift, lift_shares)

    def cut(behaviour: Behaviour | None) -> Behaviour | None:
        if behaviour is None or behaviour.organic is None or behaviour.organic_boosted is None:
            return behaviour
        share = max(alone_share, 1e-6)
        organic, boosted = (
            partly(x, share) for x in (behaviour.organic, behaviour.organic_boosted)
        )
        return replace(behaviour, organic=organic, organic_boosted=boosted)

    return replace(
        problem,
        network=network._with(p=p, p_boosted=p_boosted, behaviour=cut(network.behaviour)),
        unboosted=problem.unboosted._with(behaviour=cut(problem.unboosted.behaviour)),
        periods=None,
    )


def _time_passed(problem: Problem) -> tuple[int, Ints]:
    """The periods since the launch, and since each person's purchase."""
    network = problem.network
    if network.fitted is None or network.fitted.running is None:
        return 0, np.zeros(network.n, np.int64)
    situation = Situation.of(network, network.fitted.running)
    return situation.now, np.maximum(situation.now - situation.bought, 0)
