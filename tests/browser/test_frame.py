import re

from playwright.sync_api import expect

import kboost

AWKWARD = ["<b>x</b>", "![a](b)", "$x$", ":red[y] :smile:", "http://127.0.0.1/a -> b", "__proto__"]


def as_typed(text):
    """Matches the text, with any invisible word joiners that keep Markdown at bay."""
    return re.compile("\u2060?".join(re.escape(letter).replace("/", r"\/") for letter in text))


def test_a_cold_server_answers_a_deep_link(cold_server, visit):
    dashboard = visit("/network?sample=figure-star&k=2", server=cold_server())
    expect(dashboard.page).to_have_title("Network · kboost")
    link = r"/network\?sample=figure-star&seeds=v1,v3&k=2$"
    expect(dashboard.page).to_have_url(re.compile(link))
    expect(dashboard.main.get_by_role("heading", level=1)).to_contain_text("?")
    expect(dashboard.page.get_by_test_id("stTopNavLink").first).to_have_text("Boost")
    expect(dashboard.page.get_by_text("Page not found")).to_have_count(0)


def test_a_link_restores_the_scenario_and_it_holds_across_pages(visit):
    network = kboost.read_network("karate-club")
    dashboard = visit("/?sample=karate-club&seeds=0,33&k=3&beta=3")
    dashboard.expect_answer(kboost.boost(network, ["0", "33"], 3, beta=3))
    dashboard.go_to("Network")
    dashboard.settle().fill("Number of boosts (k)", 2)
    expect(dashboard.page).to_have_url(
        re.compile(r"network\?sample=karate-club&seeds=0,33&k=2&beta=3")
    )

    smaller = kboost.boost(network, ["0", "33"], 2, beta=3)
    dashboard.page.go_back()
    dashboard.expect_answer(smaller)
    dashboard.page.reload()
    dashboard.expect_answer(smaller)


CLIPPED_CELLS = """cells => cells.filter((cell) => {
    const text = document.createRange();
    text.selectNodeContents(cell);
    const box = cell.closest(".box");
    const edge = box.getBoundingClientRect().left + box.clientLeft + box.clientWidth;
    return text.getBoundingClientRect().right > Math.min(edge, innerWidth);
}).length"""


def test_it_opens_on_names_in_a_table_that_clips_no_figure_at_any_width(visit):
    dashboard = visit(height=800)
    expect(dashboard.page).to_have_url(re.compile(r"sample=les-miserables&seeds=Eponine&k=5$"))
    cells = dashboard.keyed("ranking").locator("td")
    expect(cells).to_have_count(20)  # a what-if has no column for the noise of the simulation
    expect(cells.filter(has_text="Valjean")).to_have_count(1)
    dashboard.expect_in_view(dashboard.answer, dashboard.graph("boost"), cells.last)
    for width in (1280, 800, 420, 240):
        dashboard.page.set_viewport_size({"width": width, "height": 800})
        dashboard.settle()
        assert cells.evaluate_all(CLIPPED_CELLS) == 0


def test_bad_links_and_names_are_explained_and_lose_nothing(visit):
    dashboard = visit("/?sample=les-miserables&seeds=Valjan&k=0&beta=3")
    expect(dashboard.alert).to_contain_text("Nearest names: 'Valjean'")
    expect(dashboard.alert).to_contain_text("k must be a number from 1")
    expect(dashboard.page).to_have_url(re.compile(r"seeds=Myriel,Fantine&k=5&beta=3$"))

    dashboard.press("Other ways to choose")
    dashboard.fill("Names", "pyproject.toml")  # a file in the server's folder, but only text here
    dashboard.press("Use this list")
    expect(dashboard.page.get_by_role("dialog")).to_contain_text("Unknown seed 'pyproject.toml'")
    dashboard.fill("Names", "Cosette\nJavert")
    dashboard.press("Use this list")
    expect(dashboard.page).to_have_url(re.compile(r"seeds=Cosette,Javert&k=5&beta=3$"))
    expect(dashboard.alert).to_have_count(0)


def test_awkward_labels_stay_text_and_stay_private(visit):
    seed, *others = AWKWARD
    edges = "source,target,p\n" + "".join(f"{seed},{other},0.5\n" for other in others)
    dashboard = visit("/network")
    dashboard.paste_network(edges)
    expect(dashboard.sidebar).to_contain_text("6 people, 5 edges")
    expect(dashboard.sidebar).to_contain_text(seed)
    expect(dashboard.page).to_have_url(re.compile(r"/network\?private=1$"))
    dashboard.settle().press("Find whom to boost")
    expect(dashboard.answer).to_contain_text("0.25 more people")

    panel = dashboard.keyed("node-panel")
    for label in AWKWARD:
        expect(dashboard.settle().hover_node("boost", label)).to_contain_text(label)
        dashboard.click_node("boost", label)
        expect(panel.get_by_role("heading")).to_have_text(as_typed(label))
        expect(panel.locator("h3 :is(a, b, img, strong, .katex)")).to_have_count(0)
    dashboard.fill("Number of boosts (k)", 3)
    for label in kboost.boost(kboost.read_network(edges.encode()), [seed], 3).boosted:
        expect(dashboard.finding).to_contain_text(as_typed(label))

    other = visit("/network")
    other.page.get_by_role("combobox", name="Network").click()
    expect(other.page.get_by_role("option").first).to_have_text("Scale-free network")
    expect(other.sidebar).to_contain_text("77 people")
