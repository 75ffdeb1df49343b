import shutil

from playwright.sync_api import expect

import kboost
from kboost.figures.outline.fit import fit_outline
from tests.companies import company


def test_from_four_files_to_a_forecast_and_a_scenario_that_reopens(visit, tmp_path):
    made = company(2, people=300, convinces=0.7, alone=0.1)
    log, offers = made.history(3, coupons=0.4)
    log.assign(time="2026-01-01").to_csv(tmp_path / "undated.csv", index=False)
    tables = {"ties": made.ties(), "people": made.people[["id", "segment"]]}
    for name, table in (tables | {"log": log, "offers": offers}).items():
        table.to_csv(tmp_path / f"{name}.csv", index=False)

    dashboard = visit("/network")
    dashboard.upload("network-file", tmp_path / "ties.csv")
    expect(dashboard.keyed("reading")).to_contain_text("can convince")
    dashboard.settle().press("Node table")
    dashboard.upload("node-file", tmp_path / "people.csv")
    expect(dashboard.main).to_contain_text("In use: people.csv")
    dashboard.settle().go_to("History")
    dashboard.settle().upload("history-offers", tmp_path / "offers.csv")
    expect(dashboard.main).to_contain_text("In use: offers.csv")
    dashboard.settle().upload("history-log", tmp_path / "undated.csv")
    expect(dashboard.alert).to_contain_text("has the same time")
    expect(dashboard.main.get_by_text("The columns of undated.csv")).to_be_visible()
    dashboard.settle().upload("history-log", tmp_path / "log.csv")
    expect(dashboard.answer).to_contain_text("Every page now uses this model")
    expect(dashboard.answer).to_contain_text(f"there were {(log['item'] == 'launch 3').sum()}")

    dashboard.settle().go_to("Budget")
    expect(dashboard.answer).to_contain_text("Forecast: ")
    dashboard.settle().press("Save or open")
    saved = shutil.copy(dashboard.download("save-scenario"), tmp_path / "model.kboost")
    scenario = kboost.load_scenario(saved)
    assert scenario.plan.forecast.gain.low < scenario.plan.gain.mean
    assert [trait.name for trait in scenario.network.fitted.traits] == ["segment"]

    fresh = visit("/history")
    fresh.press("Save or open")
    fresh.upload("open-scenario", saved)
    for sentence in fit_outline(scenario.network.fitted)[0].blocks[:3]:
        expect(fresh.answer).to_contain_text(str(sentence))
    expect(fresh.main).to_contain_text("In use: log.csv")
    fresh.settle().press("Go back to assumed probabilities")
    expect(fresh.main).to_contain_text("has no fit yet")
