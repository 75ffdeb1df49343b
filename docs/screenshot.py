"""Follow the tutorial in Chromium, and remake its pictures: `python docs/screenshot.py`."""

import io
import sys
from pathlib import Path

from PIL import Image
from playwright.sync_api import expect

sys.path.insert(0, str(Path(__file__).parents[1]))

from tests.browser.driver import PROJECT, Dashboard, Server, chromium

FILES = PROJECT / "sample_graphs"
TERMS = {"Budget": "1200", "Cost of a seed": "80", "Cost of a boost": "4", "Revenue a head": "50"}


def save(dashboard, path):
    dashboard.settle().page.mouse.move(0, 0)
    dashboard.main.evaluate("main => main.scrollTo(0, 0)")
    shot = Image.open(io.BytesIO(dashboard.page.screenshot(animations="disabled"))).convert("RGB")
    shot.quantize(128, Image.Quantize.MAXCOVERAGE).save(path, optimize=True)


def bring_contacts(dashboard):
    dashboard.open("/network").upload("network-file", FILES / "contacts.csv")
    expect(dashboard.sidebar).to_contain_text("9,362 edges")
    dashboard.settle().press("Node table")
    dashboard.upload("node-file", FILES / "people.csv")
    expect(dashboard.main).to_contain_text("In use: people.csv")
    dashboard.settle().press("Dismiss")


def fit(dashboard):
    dashboard.settle().go_to("History")
    dashboard.settle().upload("history-offers", FILES / "offers.csv")
    expect(dashboard.main).to_contain_text("In use: offers.csv")
    dashboard.settle().upload("history-log", FILES / "purchases.csv")
    expect(dashboard.answer).to_contain_text("Every page now uses this model")


def plan(dashboard):
    dashboard.settle().go_to("Budget")
    for label, value in TERMS.items():
        dashboard.settle().fill(label, value)
    dashboard.settle().press("Rules")
    dashboard.settle().fill("Most seeds to buy", 3)
    dashboard.settle().choose("For each", "region")
    dashboard.settle().fill("Spend at least", "15%")
    dashboard.settle().press("Rules (2)")
    expect(dashboard.keyed("rules-panel")).to_have_count(0)
    expect(dashboard.answer).to_contain_text("net gain")
    expect(dashboard.keyed("plan-figure")).to_contain_text("spending")


def track(dashboard):
    dashboard.settle().go_to("History")
    dashboard.settle().press("A campaign under way")
    dashboard.settle().upload("tracked-log", FILES / "two-weeks.csv")
    expect(dashboard.answer).to_contain_text("By day 13")
    dashboard.settle().fill("Budget of all waves", 2000)
    expect(dashboard.answer).to_contain_text("1,200 of 2,000 has been spent")


def plan_second_wave(dashboard):
    dashboard.settle().press("Plan the second wave")
    expect(dashboard.answer).to_contain_text("who have bought are not counted")


def follow_tutorial(dashboard, folder):
    bring_contacts(dashboard)
    fit(dashboard)
    save(dashboard, folder / "tutorial-fit.png")
    plan(dashboard)
    save(dashboard, folder / "screenshot.png")
    track(dashboard)
    save(dashboard, folder / "tutorial-track.png")
    plan_second_wave(dashboard)


if __name__ == "__main__":
    with Server() as server, chromium() as browser:
        follow_tutorial(Dashboard(browser, server, width=1280, height=800), Path(__file__).parent)
