"""What the tests of the three teaching pages share."""

import re
from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect


def expect_step(dashboard, number):
    expect(dashboard.keyed("slide")).to_contain_text(f"Step {number} of")
    expect(dashboard.page).to_have_url(re.compile(rf"step={number}\b"))


def address(dashboard):
    return dict(parse_qsl(urlsplit(dashboard.settle().page.url).query))


def click_edge(dashboard, key, edge):
    """A real mouse click on the middle of an edge."""
    graph = dashboard.graph(key)
    graph.locator("canvas").click(position=graph.evaluate("(g, id) => g.edgePosition(id)", edge))
