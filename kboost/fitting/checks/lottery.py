"""Whether coupons were given by lot. If not, their strength may only show who was picked."""

from collections.abc import Iterator

import numpy as np

from kboost.fitting.history.launches import NEVER
from kboost.fitting.study import Study
from kboost.model.arrays import Flags, Floats
from kboost.model.fitted.findings import FAILED, PASSED, UNCLEAR, Check
from kboost.model.prediction import covariates as kinds
from kboost.model.prediction.covariates import groups_in, raw_values
from kboost.text.names import listed

NAME = "Coupons by lot"
FALSE_ALARMS = 0.01  # for all the comparisons together
NOTABLE = 0.1  # a smaller difference, in standard deviations, does not matter
LAUNCHES_COMPARED, GROUPS_COMPARED = 12, 12


def lottery_check(study: Study) -> Check:
    """Compare those who got a coupon with those who did not, within each launch."""
    from scipy.special import ndtri

    history = study.history
    if not history.coupons.size:
        finding = "The history has no coupons, so a coupon's strength is not measured but assumed."
        advice = "To measure it, give coupons by lot in a launch, and add them as offers."
        return Check(NAME, UNCLEAR, finding, advice)
    sums: dict[tuple[str, int], Floats] = {}
    fixed = list(_fixed_features(study))
    for launch in np.unique(history.coupons.launch)[-LAUNCHES_COMPARED:].tolist():
        coupon_at = history.coupons.by_person(launch, study.network.n)
        # A seed, or someone who bought before the coupons went out, was no candidate.
        could_get = history.seeds.by_person(launch, study.network.n) == NEVER
        could_get &= history.purchases.by_person(launch, study.network.n) >= coupon_at.min()
        for key, values in (*fixed, *_features_of_launch(study, launch)):
            sums[key] = sums.get(key, 0) + _imbalance(
                values[could_get], coupon_at[could_get] < NEVER
            )
    compared = {key: row for key, row in sums.items() if row[1] > 0}
    if not compared:
        finding = "No launch had people both with and without a coupon, who could be compared."
        advice = "A coupon's strength is then a guess. Hold coupons back from some people, by lot."
        return Check(NAME, FAILED, finding, advice)
    clear = -ndtri(FALSE_ALARMS / 2 / len(compared))
    differing = [
        words
        for (words, _), (excess, variance, weight) in compared.items()
        if abs(excess) > clear * np.sqrt(variance) and abs(excess) > NOTABLE * weight
    ]
    if not differing:
        finding = "Those who got a coupon look like everyone else, as if they were drawn by lot."
        return Check(NAME, PASSED, finding)
    finding = (
        "Coupons were not given by lot: those who got one differ from the rest in "
        f"{listed(list(dict.fromkeys(differing)), 4)}."
    )
    advice = (
        "The model allows for what it can see, but the coupon's strength may partly show who was "
        "picked. Give some coupons by lot in the next launch."
    )
    return Check(NAME, FAILED, finding, advice)


def _imbalance(values: Floats, got: Flags) -> Floats:
    """The holders' excess over the mean, its variance by lot, and the excess of one deviation."""
    if not len(values):
        return np.zeros(3)
    pairs = got.sum() * (1 - got.mean())
    excess = (values[got] - values.mean()).sum()
    return np.array([excess, pairs * values.var(), pairs * values.std()])


def _fixed_features(study: Study) -> Iterator[tuple[tuple[str, int], Floats]]:
    network = study.network
    for number, kind in enumerate((kinds.IN_DEGREE, kinds.OUT_DEGREE)):
        yield ("their number of ties", number), raw_values(network, kind)
    for trait in study.traits:
        groups = groups_in(network, trait)
        for group in np.argsort(-np.bincount(groups), kind="stable")[:GROUPS_COMPARED].tolist():
            yield (repr(trait.name), group), (groups == group).astype(float)


def _features_of_launch(study: Study, launch: int) -> Iterator[tuple[tuple[str, int], Floats]]:
    network, purchases = study.network, study.history.purchases
    starts = study.history.starts
    times = starts[purchases.launch] + purchases.period * study.history.period.length
    earlier = purchases.person[times < starts[launch]]
    yield ("their earlier purchases", 0), np.bincount(earlier, minlength=network.n).astype(float)
    is_seed = study.history.seeds.by_person(launch, network.n) < NEVER
    friends = np.bincount(network.targets[is_seed[network.sources]], minlength=network.n)
    yield ("being friends of seeds", 0), (friends > 0).astype(float)
