import re

import pandas as pd
from playwright.sync_api import expect

import kboost
from kboost.text.amounts import proven_share
from kboost.text.names import listed
from tests.browser.lessons import expect_step


def test_sandwich_shows_both_bounds_and_several_settings(visit):
    network = kboost.read_network("karate-club")
    dashboard = visit("/sandwich?sample=karate-club&seeds=0,33&k=3", height=800)
    result = kboost.sandwich(network, [0, 33], 3)
    expect(dashboard.finding).to_contain_text(result.summary())
    figures = re.findall(r"[\d.]+%(?! confidence)", dashboard.answer.inner_text())
    assert figures == [proven_share(result.solution.certificate.ratio)]
    chart = dashboard.keyed("chart-sandwich-by-k")
    dashboard.settle().expect_in_view(dashboard.answer, chart, chart.locator(".legend"))
    slices = pd.read_csv(dashboard.download("csv-sandwich-by-k"))
    assert f"chose {listed(result.solution.boosted)}." in dashboard.answer.inner_text()
    picks = slices[slices.order == "solution"].boosted.iloc[-1]
    assert picks.split("; ") == result.solution.boosted
    assert ((slices.lower_bound <= slices.boost) & (slices.boost <= slices.upper_bound)).all()

    dashboard.press("Several k and β side by side")
    dashboard.fill("Values of k", "<b>2</b>")
    expect(dashboard.main.get_by_text("'<b>2</b>' is not a whole number")).to_be_visible()
    dashboard.fill("Values of k", "2")
    expect(dashboard.main.get_by_text("Of 600 sets")).to_be_visible()
    expect(dashboard.settle().keyed("chart-sandwich-ratios")).to_contain_text("at β = 4")

    dashboard.fill("Strength of a boost (β)", 1)
    expect(dashboard.finding).to_contain_text("With β = 1 a boost changes no probability")


def test_present_builds_the_sandwich_line_by_line(visit):
    dashboard = visit("/sandwich?sample=karate-club&seeds=0,33&k=3&present=1", height=720)
    chart = dashboard.keyed("slide-chart")
    for step, entries in enumerate((1, 2, 4, 4, 2), 1):
        expect_step(dashboard, step)
        expect(chart.locator(".legend .traces")).to_have_count(entries)
        parts = (chart.locator(part) for part in (".legend", ".xtitle", ".ytitle"))
        dashboard.settle().expect_in_view(dashboard.keyed("slide"), chart, *parts)
        dashboard.page.keyboard.press("PageDown")

    dashboard.settle().press("Back")  # a new chart, whose legend is first laid out in several rows
    expect(chart.locator(".legend .traces")).to_have_count(4)
    dashboard.settle()
    legend, plot = (chart.locator(part).bounding_box() for part in (".legend", ".nsewdrag"))
    assert legend["y"] + legend["height"] <= plot["y"] + 1
