import sys
import time

import pytest
from playwright.sync_api import expect

from tests.browser.driver import PATIENCE_SECONDS, Launcher

# Any real search ends, and on a fast computer before the test has had its turn. So this server
# repeats the search at ε = 0.01 until it is cancelled.
ENDLESS_DASHBOARD = """
from kboost.cli.main import main
from kboost.dashboard.views.boost import answers

find_answer = answers.find_answer

def find_endlessly(scenario, job):
    if scenario.settings.epsilon > 0.01:
        return find_answer(scenario, job)
    print("search began", flush=True)
    try:
        while True:
            find_answer(scenario, job)
    finally:
        print("search ended", flush=True)

answers.find_answer = find_endlessly
main()
"""


@pytest.fixture(scope="module")
def server(browser):
    with Launcher(program=(sys.executable, "-c", ENDLESS_DASHBOARD)) as started:
        yield started


def expect_searches(server, *, began, ended):
    """A cancelled search ends only at its next report of progress, so this waits."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while server.log().count("search ended") < ended and time.monotonic() < deadline:
        time.sleep(0.1)
    log = server.log()
    assert (log.count("search began"), log.count("search ended")) == (began, ended)


def test_a_long_job_survives_a_page_switch_blocks_nobody_and_can_be_cancelled(server, visit):
    first = visit("/?sample=scale-free-large")
    first.press("Method and effort")
    first.page.get_by_role("combobox", name="Method").click()
    first.page.get_by_role("option", name="PRR-Boost", exact=True).click()
    expect(first.keyed("basis")).to_contain_text("PRR-Boost")
    before = first.settle().answer.inner_text()
    first.fill("Tolerance (ε)", 0.01)
    first.page.keyboard.press("Escape")
    expect(first.keyed("busy-boost")).to_be_visible()
    expect(first.keyed("stale-boost")).to_contain_text("Out of date")

    second = visit("/?sample=figure-1")
    expect(second.answer).to_contain_text("0.22 more people on average (exact)")

    first.go_to("Network")
    expect(first.finding).to_contain_text("From your 20 seeds")
    first.go_to("Boost")
    expect(first.keyed("busy-boost")).to_be_visible()
    expect_searches(server, began=1, ended=0)

    first.keyed("busy-boost").get_by_role("button", name="Cancel").click()
    expect(first.main).to_contain_text("Cancelled: finding whom to boost.")
    expect(first.keyed("stale-boost")).to_be_visible()
    expect_searches(server, began=1, ended=1)
    first.press("Run again")
    expect(first.keyed("busy-boost")).to_be_visible()

    first.keyed("methods").get_by_role("button").first.click()
    first.press("Quick")
    expect(first.keyed("stale-boost")).to_have_count(0)
    assert first.settle().answer.inner_text() == before
    expect_searches(server, began=2, ended=2)
