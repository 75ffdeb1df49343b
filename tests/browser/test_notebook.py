"""A notebook run by a real kernel, with its outputs shown in Chromium and no network."""

import nbformat
import plotly.io
from nbclient import NotebookClient
from playwright.sync_api import expect

from tests.browser.driver import PROJECT

BOLD, SCRIPT = "<b>x</b>", "</script><img src=//127.0.0.1/x>"
CELLS = [
    f"""
import kboost
edges = [("s", {BOLD!r}, 0.2), ({BOLD!r}, {SCRIPT!r}, 0.1)]
people = "id,team\\ns,a\\n{BOLD},<b>team</b>\\n{SCRIPT},a".encode()
network = kboost.read_network(edges, nodes=people, name="<b>name</b>")
network
""",
    "plan = kboost.plan(network, 4, boost_cost=2, seeds=['s'], groups='team')\nplan",
    "kboost.plot(plan, 'groups')",
    "kboost.draw(network, plan)",
]


def test_a_notebook_shows_a_summary_a_plot_and_a_picture(browser):
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, CELLS)))
    NotebookClient(notebook, kernel_name="python3").execute(cwd=PROJECT)
    network, plan, plot, picture = (cell.outputs[-1].data for cell in notebook.cells)
    chart = plotly.io.to_html(plot["application/vnd.plotly.v1+json"], full_html=False)

    with browser.new_context(offline=True) as context:
        page, problems = context.new_page(), []
        page.on("request", lambda request: problems.append(request.url))
        page.on("pageerror", problems.append)
        html = [network["text/html"], plan["text/html"], chart, picture["text/html"]]
        page.set_content("".join(html))

        expect(page.locator("strong").first).to_have_text("<b>name</b>")
        expect(page.get_by_role("cell", name=BOLD, exact=True)).to_be_visible()
        expect(page.get_by_role("cell", name=SCRIPT, exact=True)).to_be_visible()
        expect(page.locator(".ytick").filter(has_text="<b>team</b>")).to_be_visible()

        frame = page.frame_locator("iframe")
        graph = frame.locator(".kboost-graph[data-ready]")
        for label in (BOLD, SCRIPT):
            position = graph.evaluate("(graph, id) => graph.nodePosition(id)", label)
            graph.locator("canvas").hover(position=position)
            expect(graph.locator(".tooltip")).to_contain_text(f"{label} (boosted)")
        assert graph.evaluate("graph => graph.scrollHeight <= innerHeight")  # the legend fits
        assert page.locator("b, img").count() == frame.locator("b, img").count() == 0
        assert problems == []
