import numpy as np
import pytest

import kboost
from tests import naive

NETWORK = naive.network_of(3, [(0, 1, 0.5, 0.6), (0, 2, 0, 0.1), (2, 1, 1, 1)])


def test_beta_gives_the_papers_boosted_probabilities():
    assert NETWORK.with_beta(2).p_boosted.tolist() == [0.75, 0, 1]
    assert NETWORK.with_beta(1).p_boosted.tolist() == NETWORK.p.tolist()
    assert NETWORK.with_beta(None).p_boosted.tolist() == [0.6, 0.1, 1]


def test_probability_models():
    assert NETWORK.with_probability("weighted-cascade").p.tolist() == [0.5, 1, 0.5]
    assert NETWORK.with_probability("0.1").p_boosted.tolist() == pytest.approx([0.19] * 3)
    star = naive.network_of(3001, [(0, v, 0, 0) for v in range(1, 3001)])
    levels, counts = np.unique(star.with_probability("trivalency").p, return_counts=True)
    assert levels.tolist() == [0.001, 0.01, 0.1]
    assert counts.tolist() == pytest.approx([1000] * 3, abs=100)


def test_the_fingerprint_follows_the_content():
    twin = naive.network_of(3, [(0, 1, 0.5, 0.6), (0, 2, 0, 0.1), (2, 1, 1, 1)])
    assert NETWORK.fingerprint == twin.fingerprint != NETWORK.with_beta(2).fingerprint


def test_a_network_is_frozen():
    with pytest.raises(ValueError, match="read-only"):
        NETWORK.p[0] = 1


def test_through_networkx_and_back():
    assert kboost.Network.from_networkx(NETWORK.to_networkx()).fingerprint == NETWORK.fingerprint


@pytest.mark.parametrize(
    "estimate, text",
    [
        ((1.22, 1.22, 1.22), "1.22 (exact)"),
        ((0, 0, 0), "0 (exact)"),
        ((2518.04, 2517.4, 2518.7), "2,518.0 (95% interval 2,517.4 to 2,518.7)"),
    ],
)
def test_an_estimate_shows_the_digits_it_can_support(estimate, text):
    assert str(kboost.Estimate(*estimate)) == text


def test_a_bare_referral_table_gets_a_warning_while_its_probabilities_are_assumed():
    referrals = [(f"c{person // 3}", f"c{person}") for person in range(1, 60)]
    with pytest.warns(kboost.InputWarning, match="59 of the 59 assumed .* include prospects"):
        network = kboost.read_network(referrals)
    assert len(network.warnings) == 1
    assert kboost.read_network(network, probability=0.1).warnings == ()
    assert kboost.read_network(referrals, directed=False).warnings == ()
