"""What the tests of the three teaching pages share."""

import re
from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect


def expect_in_view(dashboard, *parts):
    """Each part lies whole within the window, without scrolling."""
    dashboard.settle().main.evaluate("main => main.scrollTo(0, 0)")
    window = dashboard.page.viewport_size
    for part in parts:
        expect(part).to_be_visible()
        box = part.bounding_box()
        assert 0 <= box["x"] < box["x"] + box["width"] <= window["width"], (part, box)
        assert 0 <= box["y"] < box["y"] + box["height"] <= window["height"], (part, box)


def expect_step(dashboard, number):
    expect(dashboard.keyed("slide")).to_contain_text(f"Step {number} of")
    expect(dashboard.page).to_have_url(re.compile(rf"step={number}\b"))


def address(dashboard):
    return dict(parse_qsl(urlsplit(dashboard.settle().page.url).query))


def click_edge(dashboard, key, edge):
    """A real mouse click on the middle of an edge."""
    graph = dashboard.graph(key)
    graph.locator("canvas").click(position=graph.evaluate("(g, id) => g.edgePosition(id)", edge))
