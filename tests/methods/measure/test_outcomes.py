from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import binom

import kboost
from kboost.methods.measure.outcomes import single_outcomes
from kboost.model.progress import silent
from tests import naive
from tests.helpers import context_of, medium_network


def test_single_campaigns_on_a_star_are_binomial():
    star = naive.network_of(101, [(0, leaf, 0.3, 0.5) for leaf in range(1, 101)])
    context = context_of(star, [0], values=dict.fromkeys(range(101), 2))
    outcomes = single_outcomes(context, silent)
    expected = 2 * (1 + binom.ppf([0.1, 0.5, 0.9], 100, 0.3))
    assert [outcomes.low, outcomes.median, outcomes.high] == pytest.approx(expected, abs=2)


def test_a_plans_single_campaigns_count_what_it_bought():
    plan = kboost.plan(
        naive.network_of(3, [(0, 1, 0, 0.7), (1, 2, 1, 1)]), 3, seed_cost={0: 2}, boost_cost=1
    )
    assert (plan.outcomes.low, plan.outcomes.median, plan.outcomes.high) == (1, 3, 3)


@pytest.mark.parametrize("n", [7, 400])
@pytest.mark.parametrize("options", [{}, {"variant": "influential"}, {"deadline": 1}])
def test_groups_match_their_peoples_chances(n, options):
    regions = np.array(["north", "south", "north", ""] * 100)[:n]
    network = replace(medium_network(n=n, m=4 * n), attributes={"region": tuple(regions.tolist())})
    terms = {"seeds": [1], "seed_cost": 4, "boost_cost": 1, "epsilon": 1}
    plan = kboost.plan(network, 10, groups="Region", **terms, **options)
    options = options | {"runs": 40_000, "random_seed": 5}
    after = kboost.evaluate(network, plan.seeds, plan.boosted, **options).reached_after
    before = kboost.evaluate(network, [1], **options).reached_before
    assert [group.name for group in plan.groups] == ["north", "south", "(none)"]
    for group in plan.groups:
        members = np.flatnonzero(regions == group.name.replace("(none)", ""))
        assert group.people == len(members)
        assert group.chosen == len({*map(int, plan.bought_seeds + plan.boosted)} & {*members})
        for share, chances in ((group.share, after), (group.share_before, before)):
            slack = 1.5 * (share.high - share.low) + 1e-6
            assert share.mean == pytest.approx(chances[members].mean(), abs=slack)
            assert share.high - share.low < 0.01
