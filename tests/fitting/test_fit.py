"""Fits of a made-up company, against its true process."""

import json

import numpy as np
import pandas as pd
import pytest

import kboost
from kboost.io.scenario import scenario_bytes
from kboost.model.prediction.factors import Multipliers
from kboost.model.prediction.networks import launch_cases, with_model, with_rates
from kboost.model.prediction.rates import Predictor


def holds(estimate, truth):
    return estimate.low <= truth <= estimate.high


def test_it_finds_the_true_figures(firm, firm_fit):
    assert holds(firm_fit.beta, firm.beta)
    assert firm_fit.beta.high / firm_fit.beta.low < 2
    assert holds(firm_fit.acceptance, firm.acceptance)
    assert firm_fit.organic.mean == pytest.approx(-np.expm1(-firm.alone).mean(), rel=0.25)
    assert firm_fit.network.p.sum() == pytest.approx(-np.expm1(-firm.rate).sum(), rel=0.25)
    assert 0 < firm_fit.network.p.min() < firm_fit.network.p.max() < 1
    [strength] = [each for each in firm_fit.effects if each.trait == "a tie twice as strong"]
    assert strength.ratio.low > 1.1
    assert not [each for each in firm_fit.effects if "region" in each.trait]  # it plays no part


def test_its_checks_pass(firm_fit, firm_history):
    backtest = firm_fit.backtest
    assert backtest.actual == (firm_history[0]["item"] == "launch 4").sum()
    assert holds(backtest.forecast, backtest.actual)
    assert backtest.friends_help
    assert {check.verdict for check in firm_fit.checks} == {"passed"}
    assert firm_fit.warnings == []


def test_its_boosts_beat_assumed_ones_and_the_forecast_holds_their_true_gain(firm, firm_fit):
    seeds = list(firm.ids[:10])
    ours = kboost.boost(firm_fit.network, seeds, 60, runs=3000)
    assumed = kboost.boost(firm.network(), seeds, 60, runs=100)
    campaigns = [
        (firm.numbers(seeds), firm.numbers(x)) for x in ([], ours.boosted, assumed.boosted)
    ]
    without, with_ours, with_assumed = firm.buyers(campaigns, 200).sum(axis=1)
    assert with_ours - without > 1.1 * (with_assumed - without)
    assert assumed.forecast is None
    assert holds(ours.forecast.gain, with_ours - without)
    assert holds(ours.forecast.spread, with_ours)
    assert ours.forecast.gain.mean == ours.boost.mean
    assert 1.5 < ours.forecast.gain.high / ours.forecast.gain.low < 15

    # The benchmarks score on the true probabilities, which must come to the same.
    truth, options = firm.true_network()
    on_truth = kboost.evaluate(truth, seeds, ours.boosted, runs=3000, **options)
    assert on_truth.boost.mean == pytest.approx(with_ours - without, rel=0.1)
    assert on_truth.spread_after.mean == pytest.approx(with_ours, rel=0.05)


def test_a_flag_overrules_the_fitted_value_in_the_forecast_too(firm, firm_fit):
    seeds, boosted = firm.ids[:10], firm.ids[10:200]
    no_boost = {"beta": 1, "organic": 0.01, "organic_boosted": 0.01}
    forecast = kboost.evaluate(firm_fit.network, seeds, boosted, runs=500, **no_boost).forecast
    assert forecast.gain.high == 0
    usual = kboost.evaluate(firm_fit.network, seeds, boosted, runs=500).forecast
    assert forecast.spread.mean < 0.6 * usual.spread.mean


def test_a_plans_forecast_is_in_money_too(firm_fit):
    plan = kboost.plan(firm_fit.network, 300, boost_cost=1, seed_cost=40, revenue=30, runs=2000)
    gain, net = plan.forecast.gain, plan.forecast.net_gain
    assert gain.low < plan.gain.low < plan.gain.high < gain.high
    assert (net.low, net.high) == pytest.approx([30 * x - plan.cost for x in (gain.low, gain.high)])


def test_the_low_and_high_cases_lie_either_side(firm_fit):
    weak, strong = launch_cases(firm_fit.network)
    assert 0.3 < weak.scale < 0.9 < 1.1 < strong.scale < 3
    assert (weak.network.p < firm_fit.network.p).all()
    assert (strong.network.behaviour.organic > firm_fit.network.behaviour.organic).all()


def test_the_model_carries_over_to_a_newer_network(firm, firm_fit):
    old = firm_fit.network
    newcomer = pd.DataFrame(
        {"id": ["new"], "segment": ["retired"], "region": ["North"], "age": [70]}
    )
    tie = pd.DataFrame({"source": [firm.ids[5]], "target": ["new"], "calls": [4]})
    people = pd.concat([newcomer, firm.people]).assign(name=lambda t: "Person " + t["id"])
    newer = kboost.read_network(pd.concat([tie, firm.ties()[::-1]]), nodes=people)
    carried = with_model(newer, old.fitted)

    def by_ids(network, ids):
        pairs = zip(network.sources, network.targets, network.p, strict=True)
        return {(ids[u], ids[v]): p for u, v, p in pairs}

    before, after = by_ids(old, old.labels), by_ids(carried, carried.attributes["id"])
    assert 0.001 < after[firm.ids[5], "new"] < 0.6
    kept = [pair for pair in before if pair[0] != firm.ids[5]]
    # The new tie changes how many of people's friends buy, though hardly.
    assert [after[x] for x in kept] == pytest.approx([before[x] for x in kept], rel=1e-3)
    assert any("has not seen 1 person" in note for note in carried.notes)
    bare = with_model(kboost.read_network(firm.ties()[["source", "target"]]), old.fitted)
    assert any("'segment'" in note and "strengths" in note for note in bare.notes)


def test_a_scenario_holds_the_model(firm, firm_fit):
    opened = kboost.load_scenario(scenario_bytes(kboost.Scenario(firm_fit.network))).network
    assert json.dumps(kboost.Fit(opened).to_dict()) == json.dumps(firm_fit.to_dict())
    forecasts = [
        kboost.evaluate(network, firm.ids[:5], firm.ids[5:90], runs=300).forecast
        for network in (opened, firm_fit.network)
    ]
    assert forecasts[0] == forecasts[1]


def test_other_probabilities_drop_the_model(firm_fit):
    network = kboost.read_network(firm_fit.network, probability="weighted-cascade")
    assert (network.fitted, network.behaviour) == (None, None)
    assert kboost.read_network(firm_fit.network, reverse=True).fitted is firm_fit.network.fitted


def test_a_fit_can_be_cancelled(firm, firm_history):
    def stop(share, step):
        if share > 0.02:
            raise kboost.Cancelled

    with pytest.raises(kboost.Cancelled):
        kboost.fit(firm.network(), firm_history[0], progress=stop)


def test_a_notebook_shows_the_three_sentences(firm_fit):
    html = firm_fit._repr_html_()
    assert all(words in html for words in ("Friends brought", "A coupon makes", "Fitted without"))


def test_the_typical_rates_allow_for_an_own_effect_that_all_ties_share(firm_fit):
    """Draws of people's own effects are the truth that one network has to stand for."""
    network, model = firm_fit.network, firm_fit.network.fitted
    predictor, random = Predictor(model, network), np.random.default_rng(0)
    mean = predictor.mean()
    own = [predictor.factors[name] for name in ("receiver", "habit")]
    shared = own[0].own.dispersion * own[1].own.dispersion

    def coupons_gain(rates):
        """Of coupons for everyone, by the mean field."""
        plain, totals = with_rates(network, rates), []
        for p in (plain.p, plain.p_boosted):
            bought = plain.behaviour.organic
            for _ in range(20):
                missed = np.bincount(
                    network.targets, np.log1p(-p * bought[network.sources]), network.n
                )
                bought = 1 - (1 - plain.behaviour.organic) * np.exp(missed)
            totals.append(bought.sum())
        return totals[1] - totals[0]

    def drawn():
        luck = np.prod([factor.drawn_own(random) / factor.own.mean for factor in own], axis=0)
        rate, dispersion = mean.friends
        friends = Multipliers(rate * luck[network.targets], dispersion / shared[network.targets])
        return mean._replace(friends=friends)

    truth = np.mean([coupons_gain(drawn()) for _ in range(30)])
    assert coupons_gain(mean) > 1.03 * truth
    assert abs(coupons_gain(predictor.typical()) - truth) < 0.7 * (coupons_gain(mean) - truth)
