import numpy as np
import pandas as pd
from playwright.sync_api import expect

import kboost
from kboost.figures.outline.track import track_outline
from kboost.io.scenario import save_scenario
from tests.companies import company


def test_from_a_saved_plan_and_a_log_to_the_second_waves_action_list(visit, tmp_path):
    made = company(2, people=300, convinces=0.7, alone=0.1)
    history, offers = made.history(3, coupons=0.4)
    network = kboost.fit(made.network(), history, offers=offers, backtest=False).network
    plan = kboost.plan(network, 200, seed_cost=40, boost_cost=4, groups="region", runs=500)
    save_scenario(kboost.Scenario(network, plan._settings, plan=plan), tmp_path / "plan.kboost")
    days = made.play(made.numbers(plan.seeds), made.numbers(plan.boosted), np.random.default_rng(0))
    log = made.log_of(np.where(days < 15, days, np.inf), "new", pd.Timestamp("2026-09-01"))
    log.to_csv(tmp_path / "log.csv", index=False)
    tracked = kboost.track(tmp_path / "plan.kboost", tmp_path / "log.csv", budget=400)

    dashboard = visit("/history")
    dashboard.press("A campaign under way")
    expect(dashboard.keyed("no-plan")).to_contain_text("needs a model that is fitted")
    dashboard.settle().upload("tracked-plan", tmp_path / "plan.kboost")
    expect(dashboard.main).to_contain_text("The offers are those of the plan")
    dashboard.settle().upload("tracked-log", tmp_path / "log.csv")
    expect(dashboard.answer).to_contain_text(f"with {len(log)} buyers")
    dashboard.settle().fill("Today", "2026-08-01")
    expect(dashboard.alert).to_contain_text("is before the launch")
    dashboard.settle().fill("Today", "")
    dashboard.settle().fill("Budget of all waves", 400)
    expect(dashboard.answer).to_contain_text(str(track_outline(tracked)[0].blocks[0]))
    dashboard.settle().press("By group")
    expect(dashboard.keyed("tracking-figure")).to_contain_text("North")

    dashboard.settle().press("Plan the second wave")
    expect(dashboard.answer).to_contain_text(f"The {len(log)} who have bought are not counted")
    actions = pd.read_csv(dashboard.settle().download("export-csv"))
    assert tracked.left - 4 < actions["price"].sum() <= tracked.left
    new = {action: set(rows["id"]) for action, rows in actions.groupby("action")}
    assert new.get("seed", set()).isdisjoint([*plan.seeds, *log["user"]])
    assert new.get("boost", set()).isdisjoint([*plan.boosted, *log["user"]])
