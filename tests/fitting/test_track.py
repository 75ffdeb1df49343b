import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import kboost
from kboost.cli.main import main
from kboost.figures.outline.as_text import text_lines
from kboost.figures.outline.track import track_outline
from kboost.fitting.timed import Process, play
from kboost.fitting.tracking.campaign import Campaign
from kboost.fitting.tracking.futures import WithoutOffers
from kboost.io.scenario import save_scenario, scenario_bytes
from kboost.model.campaign.under_way import Situation
from kboost.model.fitted.running import NEVER
from kboost.model.options import Options
from kboost.model.prediction.networks import with_model
from tests import naive_timed

LAUNCH = pd.Timestamp("2026-09-01")
SEEDS, BOOSTED = ["p0", "p1"], ["p2", "p3", "p4", "p5"]
TERMS = {"seed_cost": 10, "boost_cost": 1, "redeem_cost": 3, "runs": 200}
LOG = {"p0": 0, "p2": 1, "p9": 1}


def log_of(days, **more):
    times = [
        str(LAUNCH + pd.Timedelta(days=day)).removesuffix(" 00:00:00") for day in days.values()
    ]
    return pd.DataFrame({"user": list(days), "time": times} | more)


def text_of(tracked):
    return "\n".join(text_lines(track_outline(tracked)))


@pytest.fixture(scope="module")
def scenario():
    """Two seeds and four coupons, of a budget of 60. Everyone is in the East or in the West."""
    small = naive_timed.small_network(0, people=40)
    sides = tuple("East" if int(label[1:]) % 2 else "West" for label in small.labels)
    model = small.fitted
    low = replace(
        model.appeals["organic"],
        **dict.fromkeys(("typical", "mean", "next_launch"), np.full(8, 0.05)),
    )
    model = replace(model, appeals=model.appeals | {"organic": low})
    network = with_model(small._with(attributes={"side": sides}), model)
    rules = {"must_seed": SEEDS, "must_boost": BOOSTED, "max_seeds": 2, "max_boosts": 4}
    plan = kboost.plan(network, 60, groups="side", **rules, **TERMS)
    return kboost.Scenario(network, plan._settings, plan=plan)


@pytest.fixture(scope="module")
def tracked(scenario):
    return kboost.track(scenario, log_of(LOG))


def test_what_is_spent_and_what_is_left(tracked):
    assert (tracked.actual, tracked.time, tracked.status) == (3, 1, "on track")
    assert {group.name: group.actual for group in tracked.groups} == {"West": 2, "East": 1}
    assert tracked.spent == 2 * 10 + 4 * 1 + 3
    assert tracked.coupons_out == 3
    # The untimed engine, on what is left of each chance, must expect the same of the future.
    rest = kboost.evaluate(tracked.network, [], runs=4000)
    owed = 3 * rest.reached_after[tracked.network.nodes_of(BOOSTED[1:])].sum()
    assert tracked.reserved == pytest.approx(owed, rel=0.3)
    assert tracked.left == pytest.approx(60 - tracked.spent - tracked.reserved, abs=0.011)
    assert tracked.final.low <= 3 + rest.spread.mean <= tracked.final.high


def test_every_coupon_is_held_back_if_no_campaign_may_overspend(scenario):
    careful = replace(scenario, settings=replace(scenario.settings, overspend=0.0))
    assert kboost.track(careful, log_of(LOG)).left == 60 - 27 - 9


def test_the_second_wave_buys_only_new_offers_under_the_rules_of_all_waves(tracked):
    assert tracked.plan(runs=200).to_frame().empty  # both counts are used up
    second = tracked.plan(max_seeds=3, max_boosts=None, spend_at_most="West=35%", runs=200)
    assert len(second.bought_seeds) == 1
    assert not set(second.bought_seeds) & {*SEEDS, *LOG}
    assert second.boosted
    assert not set(second.boosted) & {*BOOSTED, *LOG}
    assert second.cost <= tracked.left
    west = sum(x.committed for x in tracked.network.fitted.running.offers if x.person in "p0 p2 p4")
    assert west + second.spend_by_group["West"] <= 0.35 * 60 + 1e-6


def test_a_wave_is_saved_and_tracked_again_against_all_offers(scenario, tracked):
    wave = kboost.load_scenario(scenario_bytes(tracked.scenario))
    later = {"p3": 3, "p20": 3}
    from_the_start = kboost.track(scenario, log_of(LOG | later))
    again = kboost.track(wave, log_of(later))  # only the new rows
    assert again.budget == 60
    for name in ("actual", "expected", "final", "spent", "left", "changes"):
        assert getattr(again, name) == getattr(from_the_start, name)

    second = tracked.plan(max_boosts=5, must_boost=["p20"], runs=200)
    both = kboost.track(replace(wave, plan=second), log_of(LOG | later))
    assert (both.budget, both.spent) == (60, from_the_start.spent + 1 + 3)
    assert [x.period for x in both.network.fitted.running.offers if x.person == "p20"] == [2]
    with pytest.raises(kboost.InputError, match="has been tracked up to 2026-09-02"):
        kboost.track(wave, log_of(LOG), today="2026-09-01")


def test_early_late_and_unknown_rows_are_named(scenario):
    log = log_of(LOG | {"p7": -3, "p8": 9, "nobody": 1})
    tracked = kboost.track(scenario, log, launched="2026-09-01", today="2026-09-03")
    assert (tracked.actual, tracked.time) == (3, 2)
    text = text_of(tracked)
    for words in ("1 person bought before the launch", "1 purchase after today", "'nobody'"):
        assert words in text
    rest = kboost.evaluate(tracked.network, [], runs=10)
    assert rest.reached_after[tracked.network.index["p7"]] == 0


def test_times_of_day_fall_in_their_own_day(scenario):
    log = log_of({"p0": 0.4, "p2": 1.05, "p9": 1.95})
    running = kboost.track(
        scenario, log, launched="2026-09-01", today="2026-09-02"
    ).network.fitted.running
    assert dict(zip(running.buyers, running.bought.tolist(), strict=True)) == LOG
    assert running.now == 2


def test_of_several_items_the_latest_is_tracked(scenario):
    log = log_of({"p11": -50, "p12": -48} | LOG, item=["old"] * 2 + ["new"] * 3)
    tracked = kboost.track(scenario, log)
    assert (tracked.item, tracked.actual) == ("new", 3)
    assert "--item" in tracked.warnings[0]


@pytest.mark.parametrize(
    ("log", "options", "message"),
    [
        (log_of(LOG), {"today": "2026-08-01"}, "is before the launch at 2026-09-01"),
        (log_of(LOG), {"launched": "2026-10-01"}, "ends at 2026-09-02, before the launch"),
        (log_of(LOG), {"today": "2036-01-01"}, "over 100 times as long"),
        (log_of(LOG), {"item": "tea"}, "has no item 'tea'"),
        (log_of(LOG), {"groups": "age"}, "no node attribute 'age'"),
        (log_of(LOG), {"budget": -1}, "cannot be negative"),
        (log_of({"x": 0, "y": 1}), {}, "None of its users"),
        (b"user,time\np0,0\np2,1", {}, "fitted to a log of dates"),
    ],
)
def test_a_log_that_cannot_be_tracked_gets_the_cause(scenario, log, options, message):
    with pytest.raises(kboost.InputError, match=message):
        kboost.track(scenario, log, **options)


def test_tracking_needs_a_fit_and_a_plan(scenario):
    with pytest.raises(kboost.InputError, match="holds no plan"):
        kboost.track(replace(scenario, plan=None), log_of(LOG))
    unfitted = replace(scenario, network=scenario.network.with_probability(0.1))
    with pytest.raises(kboost.InputError, match=r"This very log can give a first one.*kboost fit"):
        kboost.track(unfitted, log_of(LOG))


def test_a_campaign_that_is_over_says_what_it_added(scenario):
    tracked = kboost.track(scenario, log_of(LOG), today="2026-10-01")
    assert tracked.is_over
    assert tracked.final == kboost.Estimate.exactly(3)
    assert 1 <= tracked.added.mean <= tracked.added.high <= 3  # most likely the seed, at least
    assert "no experiment" in text_of(tracked)


def test_played_again_without_its_offers_a_campaign_loses_its_paired_gain():
    """Over many campaigns, whatever is known of each by now, the estimates must average to it."""
    network, random = naive_timed.small_network(1), np.random.default_rng(0)
    process, nobody = Process.of(network, network.fitted.delays), np.full(network.n, NEVER)
    people = np.arange(network.n)
    offers = Situation(np.where(people == 0, 0, NEVER), np.where(people % 2, 1, NEVER), nobody)
    nothing = Situation(nobody, nobody, nobody)
    errors, gains = [], []
    for _ in range(400):
        luck, future = process.draw_resistances(random), process.draw_resistances(random)
        bought = play(process, offers, luck)
        gains.append((bought < NEVER).sum() - (play(process, nothing, luck) < NEVER).sum())
        so_far = offers._replace(bought=np.where(bought < 5, bought, NEVER), now=5)
        campaign = Campaign(network, Options(), so_far, nothing, np.zeros(network.n, bool))
        without = WithoutOffers(campaign, process, random).play(future) < NEVER
        with_offers = play(process, so_far, future) < NEVER
        assert not (without & ~with_offers).any()
        errors.append(with_offers.sum() - without.sum() - gains[-1])
    assert abs(np.mean(errors)) < 3.5 * np.std(errors) / np.sqrt(len(errors)) < np.mean(gains) / 4


def test_a_weak_launch_is_called_behind_and_lowers_the_appeal(firm, firm_fit):
    seeds, boosted = np.arange(10), np.arange(10, 200)
    result = kboost.evaluate(firm_fit.network, firm.ids[seeds], firm.ids[boosted], runs=100)
    days = firm.play(seeds, boosted, np.random.default_rng(0), appeal=1 / 3)
    scenario = kboost.Scenario(firm_fit.network, results=(result,))
    times = {"launched": "2026-09-01", "today": "2026-09-15"}
    tracked = kboost.track(scenario, firm.log_of(days, "new", LAUNCH), **times)
    assert tracked.status == "behind"
    assert tracked.final.low <= np.isfinite(days).sum() <= tracked.final.high
    assert tracked.final.mean < result.spread.mean / 2
    appeal = next(change for change in tracked.changes if change.name == "organic")
    assert appeal.after.low < 1 / 3 < appeal.after.high < 1


def test_the_commands_from_a_plan_to_its_second_wave(scenario, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    save_scenario(scenario, "plan.kboost")
    log_of(LOG).to_csv("log.csv", index=False)
    assert main(["track", "plan.kboost", "log.csv", "-o", "wave.kboost", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["actual"], found["status"], found["spent"]) == (3, "on track", 27)
    assert found["expected"].keys() == found["final"].keys() == {"mean", "low", "high"}
    assert main(["plan", "wave.kboost", "--max-boosts", "6", "--runs", "200", "--json"]) == 0
    second = json.loads(capsys.readouterr().out)
    assert (second["budget"], second["seeds"], len(second["boosted"])) == (found["left"], [], 2)
    assert main(["track", "plan.kboost", "log.csv", "-o", "plan.kboost"]) == 2
    assert "would replace" in capsys.readouterr().err
