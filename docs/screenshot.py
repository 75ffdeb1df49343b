"""Follow the tutorial in Chromium, and remake its pictures: `python docs/screenshot.py`."""

import io
import sys
from pathlib import Path

from PIL import Image, ImageOps
from playwright.sync_api import expect

sys.path.insert(0, str(Path(__file__).parents[1]))

from tests.browser.driver import PROJECT, Dashboard, Server, chromium

TERMS = {
    "Budget": "3000",
    "Cost of a seed": "seed price",
    "Cost of a boost": "boost price",
    "Revenue a head": "25",
}


def follow_tutorial(dashboard, folder):
    def save(part, name):
        dashboard.settle().page.mouse.move(0, 0)
        shot = Image.open(io.BytesIO(part.screenshot(animations="disabled"))).convert("RGB")
        shot = ImageOps.expand(shot, 0 if part is dashboard.page else 12, "white")
        shot.quantize(128, Image.Quantize.MAXCOVERAGE).save(folder / name, optimize=True)

    dashboard.open().go_to("Network")
    dashboard.settle().upload("network-file", PROJECT / "sample_graphs" / "referrals.csv")
    expect(dashboard.sidebar).to_contain_text("1,000 people")
    dashboard.settle().press("Node table")
    dashboard.upload("node-file", PROJECT / "sample_graphs" / "customers.csv")
    expect(dashboard.keyed("import-report")).to_contain_text("boost price")
    save(dashboard.keyed("import-report"), "tutorial-read.png")

    dashboard.go_to("Budget")
    for label, value in TERMS.items():
        dashboard.settle().fill(label, value)
    expect(dashboard.answer).to_contain_text("net gain")
    expect(dashboard.keyed("plan-figure")).to_contain_text("spending")
    save(dashboard.page, "screenshot.png")

    dashboard.press("If the chances are wrong")
    expect(dashboard.keyed("plan-figure")).to_contain_text("this plan loses")
    save(dashboard.keyed("plan-figure"), "tutorial-doubt.png")


if __name__ == "__main__":
    with Server() as server, chromium() as browser:
        follow_tutorial(Dashboard(browser, server, width=1280, height=800), Path(__file__).parent)
