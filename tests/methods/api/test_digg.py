"""The paper's Digg network, against what its authors' program reaches."""

import pytest

import kboost


@pytest.fixture(scope="module")
def digg(data_folder):
    return kboost.read_network(data_folder / "digg" / "graph_ic_nm.inf")


@pytest.fixture(scope="module")
def seeds(data_folder):
    return (data_folder / "digg" / "seeds50.txt").read_text().split()


@pytest.mark.parametrize(
    "k, epsilon, least",
    [
        (100, 0.5, 114.5),
        (1000, 0.5, 414),
        (5000, 0.5, 972),
        (100, 0.15, 116.5),
        (1000, 0.15, 422),
        (5000, 0.15, 982),
    ],
)
def test_true_boost(digg, seeds, k, epsilon, least):
    result = kboost.boost(digg, seeds, k, method="prr-boost", epsilon=epsilon, runs=20_000)
    assert len(result.boosted) == k
    assert result.spread_before.mean == pytest.approx(2518, abs=2)
    assert least <= result.boost.mean <= result.certificate.upper_bound


def test_true_boost_from_random_seeds(digg, data_folder):
    seeds = (data_folder / "digg" / "seeds500_random.txt").read_text().split()
    assert kboost.boost(digg, seeds, 100, method="prr-boost", runs=20_000).boost.mean >= 183


def test_boosting_everyone(digg, seeds):
    assert kboost.evaluate(digg, seeds, digg.labels).boost.mean == pytest.approx(1131, abs=8)


def test_the_default_is_within_a_hundredth_of_the_best_known(digg, seeds):
    result = kboost.boost(digg, seeds, 1000, runs=10_000)
    assert result.method == "ascent"
    assert 0.99 * 426.9 <= result.boost.mean <= result.certificate.upper_bound
    assert result.certificate.ratio > 0.85


@pytest.mark.parametrize(
    "k, method", [(100, "prr-boost"), (1000, "prr-boost"), (5000, "prr-boost"), (1000, "auto")]
)
def test_95_percent_of_the_optimum_can_be_certified(digg, seeds, k, method):
    certificate = kboost.boost(digg, seeds, k, method=method, certify=0.95).certificate
    assert certificate.stopped == "target"
    assert certificate.ratio >= 0.95


def test_imm_seeds(digg):
    assert kboost.select_seeds(digg, 50).spread.low >= 2490
