"""What an address carries, and what becomes of a tab's work when one is opened."""

import re
from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect

from kboost.dashboard.widgets.web import web_source
from tests.browser.lessons import LINKS, address, guides_links

PRIVATE = "from,to\nQuirin,Xaver\nXaver,Ysolde"
# The third protocol names the session to take up again. Leaving it out gives the new session
# that the server starts after a long absence, without the wait.
FORGETFUL_SOCKETS = """
    const Original = WebSocket;
    globalThis.WebSocket = class extends Original {
        constructor(url, protocols) {
            super(url, protocols.slice(0, 2));
            globalThis.socket = this;
        }
    };
"""
RUN_SCRIPT = """async ([source, data]) => {
    globalThis.script ??= URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    (await import(script)).default({ data });
    return Object.fromEntries(new URLSearchParams(location.search));
}"""


def drop_connection(dashboard):
    app = dashboard.page.locator(".stApp")
    dashboard.context.set_offline(True)
    dashboard.page.evaluate("socket.close()")
    expect(app).not_to_have_attribute("data-test-connection-state", "CONNECTED")
    dashboard.context.set_offline(False)
    expect(app).to_have_attribute("data-test-connection-state", "CONNECTED")
    dashboard.page.wait_for_function("kboostTab.settled")
    return dashboard.settle()


def test_a_dropped_connection_does_not_bring_back_the_first_link(visit):
    dashboard = visit("/?sample=figure-1&k=2", before_loading=FORGETFUL_SOCKETS)
    dashboard.choose("Network", "Florentine families")
    expect(dashboard.sidebar).to_contain_text("15 people")
    dashboard.settle().fill("Number of boosts (k)", 4)
    expect(dashboard.page).to_have_url(re.compile(r"florentine-families.*k=4$"))

    drop_connection(dashboard.settle()).fill("Strength of a boost (β)", 3)
    expect(dashboard.page).to_have_url(re.compile(r"florentine-families.*k=4&beta=3$"))
    expect(dashboard.keyed("expired")).to_have_count(0)


def test_the_lessons_open_one_after_another_in_one_tab_in_either_order(visit):
    lessons = guides_links()
    dashboard = visit(lessons[0], height=720)
    seen = {}
    for turn, link in enumerate([*lessons, *lessons[-2::-1]]):
        if turn:
            dashboard.open(link)
        dashboard.page.wait_for_function("kboostTab.settled")
        expect(dashboard.settle().main).to_contain_text(LINKS[link])
        shown = address(dashboard), dashboard.keyed("slide").all_inner_texts()
        assert seen.setdefault(link, shown) == shown, link
        asked = dict(parse_qsl(urlsplit(link).query))
        assert shown[0]["sample"] == asked.get("sample", "les-miserables")
        assert all(shown[0].get(key) == asked.get(key) for key in ("edges", "boost", "deadline"))


def test_a_message_that_comes_again_does_not_undo_a_later_one(window, server):
    with window.new_page() as page:
        page.goto(f"{server.url}/_stcore/health")

        def write(session, number, **query):
            data = {"session": session, "number": number, "query": query}
            return page.evaluate(RUN_SCRIPT, [web_source("address.js"), data])

        assert write("first", 1, present=None) == {}
        assert write("first", 3, present="1") == {"present": "1"}
        assert write("first", 1, present=None) == {"present": "1"}
        assert write("first", 2, step="4") == {"present": "1", "step": "4"}
        # A session that starts after a dropped connection counts from 1 again.
        assert write("second", 1, present=None) == {"step": "4"}
        assert write("first", 3, present="1") == {"step": "4"}


def test_a_copied_link_gives_nothing_away(visit):
    teacher = visit("/network")
    teacher.paste_network(PRIVATE)
    expect(teacher.sidebar).to_contain_text("3 people, 2 edges")
    copied = [teacher.settle().page.url]
    teacher.go_to("PRR-graphs")
    teacher.settle().press("Present")
    expect(teacher.page).to_have_url(re.compile("step=1"))
    assert address(teacher) == {"present": "1", "step": "1", "example": "figure-2"}
    copied.append(teacher.page.url)
    key = teacher.page.evaluate("sessionStorage.getItem('kboost-workspace')")
    assert len(key) >= 22 and key not in "".join(copied)

    student = visit(copied[0].removeprefix(teacher.server.url))
    expect(student.alert).to_contain_text("a link never carries one")
    student.open(copied[1].removeprefix(teacher.server.url))
    expect(student.keyed("slide")).to_contain_text("Step 1 of 18")
    student.press("Present")
    student.page.get_by_role("combobox", name="Network").click()
    expect(student.page.get_by_role("option").first).to_be_visible()
    assert not re.search("Quirin|yours", student.page.content())

    teacher.page.reload()
    teacher.settle().press("Present")
    expect(teacher.sidebar).to_contain_text("Quirin")
    assert "present" not in address(teacher)
