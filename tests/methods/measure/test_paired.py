import numpy as np
import pytest

import kboost
from kboost.figures.sentences import comparison_sentence
from kboost.methods.measure import paired, scoring
from kboost.model.progress import silent
from kboost.model.results import Estimate
from tests import helpers, naive

# Node 1 opens a crowd, and so makes both sets noisy. Boosting 2 adds 0.3, and boosting 3 adds 0.1.
EDGES = [(0, 1, 0.1, 0.6), (0, 2, 0.1, 0.4), (0, 3, 0.1, 0.2)]
NETWORK = naive.network_of(44, EDGES + [(1, v, 0.9, 0.9) for v in range(4, 44)] + [(4, 5, 0, 0)])
SETS = [np.array(nodes) for nodes in ([1, 2], [1, 3], [2, 1], [3])]


def leads(random_seed, runs=400):
    context = helpers.context_of(NETWORK, [0], random_seed)
    boosts = [scoring.score(context, nodes, silent, runs=runs).result.boost for nodes in SETS]
    return boosts, paired.leads_over(context, SETS, boosts, runs, silent)


def test_pairs_tell_apart_what_the_figures_alone_cannot():
    boosts, found = leads(0)
    assert boosts[0].low < boosts[1].mean < boosts[0].high
    assert [paired.sure_sign(lead, boosts[0].mean) for lead in found] == [0, 1, 0, 1]
    assert found[1].mean == pytest.approx(boosts[0].mean - boosts[1].mean)


def test_a_lead_covers_the_truth_95_times_in_100():
    found = [leads(random_seed)[1][1] for random_seed in range(200)]
    assert 180 <= sum(lead.low <= 0.2 <= lead.high for lead in found) <= 198


def test_rounding_is_no_lead():
    signs = [paired.sure_sign(Estimate.exactly(lead), 1e6) for lead in (1e-5, -1e-5, 1, -1)]
    assert signs == [0, 0, 1, -1]


def test_compare_names_its_leaders_by_pairs():
    # PageRank sees no difference between 2 and 3 here, and takes the first eligible.
    edges = [(0, 1, 0.1, 0.6), (0, 2, 0.1, 0.2), (0, 3, 0.1, 0.4), (4, 5, 0, 0)]
    network = naive.network_of(44, edges + [(1, v, 0.9, 0.9) for v in range(4, 44)])
    result = kboost.compare(network, [0], 2, methods=["pagerank", "prr-boost"], runs=400)
    assert result.boosted == {"pagerank": ["1", "2"], "prr-boost": ["1", "3"]}
    assert result.methods["pagerank"].high > result.methods["prr-boost"].mean
    assert result.leaders == ["prr-boost"]


def test_an_own_set_is_judged_by_its_paired_lead():
    own, found = (kboost.evaluate(NETWORK, [0], nodes, runs=400) for nodes in SETS[:2])
    assert "too close" in comparison_sentence(own, found)
    assert "That beats" in comparison_sentence(own, found, leads(0)[1][1])
