import json
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import kboost
from kboost.methods.measure.paired import spreads_along
from kboost.model.progress import silent
from kboost.studies.budget.allocate import allocate_budgets
from kboost.studies.budget.planner import PaperTerms
from kboost.studies.sweeps import budget_sweep
from tests import helpers, naive


def pairs(count, p, p_boosted):
    """Separate edges 2i → 2i + 1, on which the spread of a plan is plain arithmetic."""
    return naive.network_of(2 * count, [(2 * i, 2 * i + 1, p, p_boosted) for i in range(count)])


def stars(count, leaves, p, p_boosted):
    size = leaves + 1
    edges = [(u, u + v, p, p_boosted) for u in range(0, count * size, size) for v in range(1, size)]
    return naive.network_of(count * size, edges)


@pytest.mark.parametrize("number", range(20))
def test_every_split_is_affordable_allowed_and_truly_scored(number):
    network, constraints, model = helpers.random_case(number)
    result = kboost.allocate_budget(network, 2.5, 2, **constraints)
    for split in result.splits:
        seeds, boosted = ([int(label) for label in labels] for labels in result.plan(split))
        assert (len(set(seeds)), len(set(boosted))) == (split.seeds, split.boosts)
        assert split.seeds + split.boosts / 2 == split.cost <= 2.5
        assert {*seeds, *boosted} <= set(constraints.get("eligible", range(network.n)))
        assert split.spread.mean == pytest.approx(naive.spread(network, seeds, boosted, **model))
        assert split.gain.mean == pytest.approx(split.spread.mean - result.all_seeds.spread.mean)
        assert split.spread.mean <= result.best.spread.mean + 1e-6
    assert (result.all_seeds.seeds, result.all_seeds.boosts) == (2, 0)


def test_rounding_neither_drops_a_boost_nor_adds_one():
    for tenths in range(10, 80):
        for ratio in ("0.3", "3", "7", "10", "12.5", "100"):
            meant = (Decimal(tenths) / 10 - 1) * Decimal(ratio)
            assert PaperTerms.of(tenths / 10, float(ratio)).boosts_beside(1) == int(meant)
    assert PaperTerms.of(100 / 30, 30).boosts_beside(3) == 10
    assert PaperTerms.of(2 - 1e-12, 10).boosts_beside(1) == 9
    assert PaperTerms.of(Fraction(10**9 + 1, 10**9), 10**9).boosts_beside(1) == 1


def test_the_search_closes_in_on_a_best_split_between_the_first_ten():
    # A seed wins 1 + 9 × 0.1 and a boost 0.8, up to nine for each seed. A seed costs 4.5 boosts.
    result = kboost.allocate_budget(stars(60, 9, 0.1, 0.9), 41, 4.5)
    truth = {s: 1.9 * s + 0.8 * min(int((41 - s) * 4.5), 9 * s) for s in range(1, 42)}
    assert result.best.seeds == max(truth, key=truth.get) == 14
    assert result.best.spread.mean == pytest.approx(truth[14])
    assert {13, 15} <= {split.seeds for split in result.splits}
    assert len(result.splits) < 20
    assert "14 seeds and 121 boosts" in result.summary()
    assert "than with 41 seeds alone" in result.summary()


def test_all_seeds_win_where_boosts_are_poor_value():
    result = kboost.allocate_budget(pairs(20, 0.5, 0.6), 5, 2)
    assert result.best == result.all_seeds
    assert (result.best.spread.mean, result.boosted) == (pytest.approx(7.5), [])
    assert "5 seeds and no boosts" in result.summary()


def test_the_change_from_a_fractional_budget_buys_boosts():
    result = kboost.allocate_budget(pairs(20, 0.5, 0.6), 5.9, 3)
    assert (result.best.seeds, result.best.boosts) == (5, 2)
    assert result.best.gain.mean == pytest.approx(0.2)


def test_the_best_figure_is_not_inflated_and_ties_are_declared(monkeypatch):
    # A seed wins 1 + 20 × 0.3 = 7, and so do the 14 boosts that it costs: four splits are level.
    network = stars(12, 20, 0.3, 0.8)
    monkeypatch.setattr("kboost.methods.measure.paired.exact_activation", lambda _: None)
    monkeypatch.setattr("kboost.methods.imm.FREE_WORK", 0)
    errors, declared = [], 0
    for random_seed in range(25):
        result = kboost.allocate_budget(network, 6, 14, runs=8, random_seed=random_seed)
        level = [split.spread.mean for split in result.splits if split.seeds >= 3]
        errors.append(result.best.spread.mean - np.mean(level))
        declared += "too close" in result.summary()
    assert np.mean(errors) < 2.5 * np.std(errors) / np.sqrt(len(errors))
    assert declared >= 22


def test_intervals_cover_the_truth_as_often_as_they_say(monkeypatch):
    monkeypatch.setattr("kboost.methods.measure.paired.exact_activation", lambda _: None)
    network, order = stars(2, 10, 0.3, 0.8), np.arange(1, 7, dtype=np.int32)
    hits = np.zeros(2)
    for random_seed in range(400):
        context = helpers.context_of(network, [0], random_seed)
        spreads = spreads_along(context, order, {0, 4, 6}, "test", 100, silent)
        estimates = ((spreads[4].estimate(), 1 + 3 + 2), (spreads[6].over(spreads[4]), 1))
        hits += [estimate.low <= truth <= estimate.high for estimate, truth in estimates]
    assert (hits / 400).tolist() == pytest.approx([0.95, 0.95], abs=0.03)


def test_a_simulated_plan_agrees_with_evaluate_on_any_number_of_threads():
    network = helpers.medium_network()
    result = kboost.allocate_budget(network, 3.5, 6, threads=1)
    data = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert data == kboost.allocate_budget(network, 3.5, 6, threads=3).to_dict()
    assert data["best"] in data["splits"]
    again = kboost.evaluate(network, data["seeds"], data["boosted"], runs=result.runs)
    assert again.spread_after.mean == pytest.approx(result.best.spread.mean)
    frame = result.to_frame()
    assert (frame.best.sum(), frame.all_seeds.sum(), len(frame)) == (1, 1, len(data["splits"]))


def test_degenerate_cases_say_why():
    network = pairs(3, 0.5, 0.75)
    everyone = kboost.allocate_budget(network, 1e9, 5)
    assert [(split.seeds, split.spread.mean) for split in everyone.splits] == [(6, 6)]
    assert "everyone" in everyone.notes[0]
    assert "β = 1" in kboost.allocate_budget(network, 2, 5, beta=1).notes[-1]
    assert "single boost" in kboost.allocate_budget(network, 2, 0.5).notes[-1]
    assert "money left" in kboost.allocate_budget(network, 2.5, 1e12).notes[-1]
    assert kboost.allocate_budget(naive.network_of(1, []), 1, 1).seeds == ["0"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"budget": 0.99}, "at least one"),
        ({"budget": float("nan")}, "The budget must be a finite"),
        ({"budget": "3"}, "The budget must be a finite"),
        ({"cost_ratio": 0}, "cost ratio must be above 0"),
        ({"splits": 0}, "splits"),
        ({"eligible": []}, "Nobody is eligible"),
    ],
)
def test_bad_input_is_refused(arguments, cause):
    with pytest.raises(kboost.InputError, match=cause):
        kboost.allocate_budget(pairs(3, 0.5, 0.75), **{"budget": 2, "cost_ratio": 3} | arguments)


def test_a_map_shares_its_work_and_publishes_as_it_goes():
    published = []
    results = allocate_budgets(stars(12, 9, 0.1, 0.9), [3, 10], [1, 9], publish=published.append)
    assert [part.seeds.nunique() for part in published] == list(range(1, 11))
    # At ratio 9 the best plan just boosts every leaf of its seeds; at 1 a boost is poor value.
    assert [result.best.seeds for result in results] == [3, 2, 10, 5]
    cheap, dear = (result.plan(result.splits[7]) for result in (results[3], results[2]))
    assert dear == (cheap[0], cheap[1][:2])
    assert results[0].seeds == results[2].seeds[:3]


def test_cancelling_stops_the_search():
    def cancel_midway(fraction, step):
        if fraction > 0.3:
            raise kboost.Cancelled(step)

    with pytest.raises(kboost.Cancelled, match="split"):
        kboost.allocate_budget(pairs(20, 0.5, 0.6), 5, 2, progress=cancel_midway)


def test_on_digg_a_mix_beats_all_seeds_and_cheaper_boosts_reach_further(digg):
    table = budget_sweep(digg[0], [5], [100, 800], splits=3, runs=128)
    best = table[table.best]
    assert (best.gain_low > 0).all()
    assert best.spread.is_monotonic_increasing
