"""What the tests of the three teaching pages share."""

import re
from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect

from tests.browser.driver import PROJECT

# Links to lessons, each with words that its page must show.
LINKS = {
    "/?sample=figure-1&k=2": "0.26 more people",
    "/?sample=figure-1&k=2&deadline=1": "Boosting this person",
    "/prr_graphs?present=1&sample=florentine-families&example=joint": "is the root",
    "/prr_graphs?present=1": "Step 1 of 18",
    "/prr_graphs?present=1&step=99&boost=v2,v5": "they work only together",
    "/prr_graphs?present=1&step=99&edges=v4-v1-live": "This sample is activated",
    "/prr_graphs?present=1&step=99&example=figure-2-k1&edges=v4-v1-blocked,v0-r-upon-boost": (
        "This sample is hopeless"
    ),
    "/prr_graphs?present=1&sample=florentine-families&example=joint&root=Medici&draw=2": (
        "Medici, is the root"
    ),
    "/trees?present=1&example=greedy-trap&step=3": "picks bait",
    "/trees?present=1&example=greedy-trap&boost=gate1": "Your boost adds",
    "/trees?present=1&example=paper-example&step=2": "picks v0",
    "/sandwich?present=1&sample=karate-club&step=4": "of the best possible gain",
}


def guides_links():
    """The addresses in the teacher's guide, in its order."""
    guide = (PROJECT / "docs" / "teaching.md").read_text("utf-8")
    return re.findall(r"127\.0\.0\.1:8501([^)]*)", guide)


def expect_step(dashboard, number):
    expect(dashboard.keyed("slide")).to_contain_text(f"Step {number} of")
    expect(dashboard.page).to_have_url(re.compile(rf"step={number}\b"))


def address(dashboard):
    return dict(parse_qsl(urlsplit(dashboard.settle().page.url).query))


def click_edge(dashboard, key, edge):
    """A real mouse click on the middle of an edge."""
    graph = dashboard.graph(key)
    graph.locator("canvas").click(position=graph.evaluate("(g, id) => g.edgePosition(id)", edge))
