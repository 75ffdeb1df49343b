"""The compact table of tries, against a walk through every person and period."""

import numpy as np
import pandas as pd
import pytest

import kboost
from kboost.fitting.history.launches import NEVER
from kboost.fitting.sampler.chain import Chain
from kboost.fitting.sampler.draws import Draws
from kboost.fitting.sampler.exposures import Exposures
from kboost.fitting.steps import study_of
from kboost.fitting.study import Length, Tracker
from kboost.model.fitted import parameters as names


def random_study(random):
    pairs = {(int(u), int(v)) for u, v in random.integers(14, size=(60, 2)) if u != v}
    people = pd.DataFrame({"id": range(14), "town": random.choice(["a", "b"], 14)})
    network = kboost.read_network(sorted(pairs), nodes=people)
    log, offers = [], []
    for item, start in enumerate((0, 3, 9, 12)):
        log += [(user, item, start + random.integers(7)) for user in random.permutation(14)[:8]]
        if item:  # the first launch has no offers
            offers += [
                (user, item, kind, start + random.integers(4))
                for kind in ("seed", "coupon", "coupon", "coupon")
                for user in random.permutation(14)[:2]
            ]
    log = pd.DataFrame(log, columns=["user", "item", "time"])
    offers = pd.DataFrame(offers, columns=["user", "item", "offer", "time"])
    return study_of(network, log, offers=offers, until=15)


def plain_hazards(study, chain, launch, person, period):
    """The rate of each cause, straight from the model's definition."""
    network, history = study.network, study.history
    bought, seeded, coupon = (
        events.by_person(launch, network.n)
        for events in (history.purchases, history.seeds, history.coupons)
    )

    def factor(name, unit):
        return chain.factors[name].values_for(np.array([unit]))[0]

    def timing(cause, began):
        state = chain.timings[cause]
        return state.levels[launch] * state.by_period()[period - began] if began <= period else 0

    has_coupon, habit = coupon[person] <= period, factor(names.HABIT, person)
    friends = sum(
        timing(names.FRIENDS, bought[friend])
        * factor(names.SENDER, friend)
        * factor(names.TIE, edge)
        for edge, friend in enumerate(network.sources)
        if network.targets[edge] == person
    )
    friends *= habit * factor(names.RECEIVER, person) * factor(names.BETA, person) ** has_coupon
    alone = timing(names.ORGANIC, 0) * habit * factor(names.ALONE, person)
    alone *= factor(names.ORGANIC_BETA, person) ** has_coupon
    return friends, alone, timing(names.SEEDING, seeded[person]) * factor(names.ACCEPTANCE, person)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.filterwarnings("ignore::kboost.InputWarning")
def test_the_table_holds_every_try_once(seed):
    random = np.random.default_rng(seed)
    study = random_study(random)
    network, history = study.network, study.history
    watched = random.random((3, network.n)) < (0.8 if seed % 2 else 1)
    exposures = Exposures.of(network, history, watched)
    chain = Chain(exposures, study.designs, random)
    for _ in range(3):
        chain.sweep()

    expected, at_purchase = np.zeros((3, network.n)), np.zeros(history.purchases.size)
    for launch in range(history.launches):
        bought = history.purchases.by_person(launch, network.n)
        for person in np.flatnonzero(watched[launch % 3]):
            [place] = history.purchases.places(np.array([launch]), np.array([person]))
            if bought[person] < NEVER and history.is_given[place]:
                continue
            for period in range(min(bought[person], history.ends[launch]) + 1):
                hazards = plain_hazards(study, chain, launch, person, period)
                expected[:, person] += hazards
                if period == bought[person]:
                    at_purchase[place] = sum(hazards)

    assert history.is_given.sum() == 1
    for cause, rows in enumerate(exposures.spans.values()):
        ours = np.bincount(exposures.rows.person[rows], chain.expected[rows], network.n)
        assert ours == pytest.approx(expected[cause], rel=1e-6, abs=1e-9)
    purchases = exposures.rows.purchase[exposures.attempts]
    ours = np.bincount(purchases, chain._hazards(), history.purchases.size)
    assert ours == pytest.approx(at_purchase, rel=1e-6)


def test_the_stored_means_expect_as_many_hits_as_the_draws_do(firm, firm_history):
    study = study_of(firm.network(), firm_history[0], offers=firm_history[1], traits=[])
    chain = Chain(Exposures.of(study.network, study.history), study.designs, study.random())
    kept, rows = Draws(chain), chain.exposures.spans[names.FRIENDS]

    def product(effects):
        values = np.ones(len(chain.expected))
        for name in (names.SENDER, names.RECEIVER, names.TIE, names.HABIT):
            link = chain.factors[name].link
            values[link.rows] *= effects(name)[link.units]
        return values[rows]

    expected = rest = 0
    for _ in Tracker().draws(chain, Length(20, 30, 1)):
        kept.add(chain)
        expected += chain.expected[rows]
        rest += chain.expected[rows] / product(lambda name: chain.factors[name].own)
    kept.finish(chain)
    model = study.model_from([kept])
    assert (rest * product(lambda name: kept.own_sums[name][0] / 30)).sum() > 1.01 * expected.sum()
    stored = rest * product(lambda name: model.factors[name].own.mean)
    assert stored.sum() == pytest.approx(expected.sum())
