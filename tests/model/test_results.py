"""What a boosted set and a plan share."""

import json
from dataclasses import replace

import pytest

import kboost
from kboost.io.revise import load_scenario
from kboost.io.scenario import Scenario, scenario_bytes
from kboost.model.results import Estimate, Forecast

NETWORK = kboost.read_network("figure-1")


@pytest.fixture(scope="module")
def plan():
    """It seeds s and boosts v0, for 1.44 people. The seed alone reaches 1.22."""
    return kboost.plan(NETWORK, 12, seed_cost=10, boost_cost=2, revenue=20)


def test_a_plan_as_a_result_is_what_evaluate_gives_for_its_people(plan):
    scored = kboost.evaluate(NETWORK, plan.seeds, plan.boosted)
    for result in (plan.as_result(), replace(plan, boost_part=None).as_result()):
        assert result.boost.mean == pytest.approx(0.22)
        assert result.spread_before.mean == pytest.approx(1.22)
        assert result.curve == pytest.approx(scored.curve)
    assert plan.as_result().reached_before == pytest.approx(scored.reached_before)


def test_the_net_gain_leaves_out_what_doing_nothing_earns():
    plan = kboost.plan(NETWORK, 2, seeds=["s"], boost_cost=2, revenue=20)
    assert plan.to_dict()["net_gain"]["mean"] == pytest.approx(20 * 0.22 - 2)
    assert plan.to_dict()["net"]["mean"] == pytest.approx(20 * 1.44 - 2)
    assert replace(plan, revenue=None).to_dict()["net_gain"] is None


def test_a_forecast_reaches_the_json_and_survives_saving(plan):
    forecast = Forecast(Estimate(1, 0, 2), Estimate(3, 2, 4), Estimate(8, -12, 28))
    assert plan.to_dict()["forecast"] is None
    saved = scenario_bytes(Scenario(NETWORK, plan=replace(plan, forecast=forecast)))
    again = load_scenario(saved).plan
    assert again.forecast == forecast
    assert again.as_result().boost == plan.as_result().boost
    written = json.loads(json.dumps(again.to_dict()))["forecast"]
    assert written["net_gain"] == {"mean": 8, "low": -12, "high": 28}
