"""What only a real browser can show: the order of its messages, and what is in view."""

import pandas as pd
from playwright.sync_api import expect

from tests.browser.lessons import address


def test_a_download_holds_what_was_typed_just_before_the_click(visit, cold_server):
    # The server that tests share does not wait for a field's value.
    dashboard = visit("/?sample=figure-2&k=1", server=cold_server())
    dashboard.sidebar.get_by_role("spinbutton", name="Number of boosts").fill("2")
    assert len(pd.read_csv(dashboard.download("export-actions"))) == 2


def test_what_was_typed_just_before_a_change_of_page_is_kept(visit):
    dashboard = visit("/network?sample=figure-2&k=1")
    field = dashboard.sidebar.get_by_role("spinbutton", name="Number of boosts")
    for page, k in [("Boost", "2"), ("Network", "4"), ("Boost", "3")]:
        field.fill(k)
        dashboard.go_to(page)
        assert address(dashboard)["k"] == k

    field.fill("0")  # too low, so the server never hears of it
    dashboard.go_to("Network")
    assert address(dashboard)["k"] == "3"


def test_a_refusal_is_in_view_from_far_down_the_page(visit, tmp_path):
    (wrong := tmp_path / "wrong.csv").write_text("id,region\nx,North\ny,West")
    dashboard = visit("/network?sample=figure-2", height=600)
    dashboard.press("Node table")
    dashboard.upload("node-file", wrong)
    expect(dashboard.alert).to_contain_text("wrong.csv")
    dashboard.settle().main.evaluate("main => main.scrollTo(0, main.scrollHeight)")
    expect(dashboard.alert).to_be_in_viewport(ratio=1)
