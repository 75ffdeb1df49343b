import io
import re
import shutil

import networkx as nx
import pandas as pd
from playwright.sync_api import expect

import kboost
from kboost.io.revise import load_scenario

TABLE = """Von;Nach;Anteil;Chance
Jürgen;Zoë;0,9;0,3
Zoë;René;0,8;0,25
René;=1+1;0,7;0,4
Jürgen;=1+1;0,6;0,1
""".encode("cp1252")


def test_a_legacy_csv_is_corrected_saved_and_opened_on_a_fresh_server(visit, cold_server, tmp_path):
    (upload := tmp_path / "kunden.csv").write_bytes(TABLE)
    network = kboost.read_network(TABLE, columns={"p": "Anteil"})
    result = kboost.boost(network, ["Jürgen"], 3)
    dashboard = visit("/network")
    report = dashboard.keyed("import-report")
    dashboard.upload("network-file", upload)
    expect(report).to_contain_text("from column 'Chance'")
    dashboard.settle().choose("Probability", "Anteil")
    expect(report).to_contain_text("from column 'Anteil'")
    dashboard.settle().fill("Number of boosts (k)", 3)
    dashboard.settle().go_to("Boost")
    dashboard.expect_answer(result).press("Save or open")
    saved = shutil.copy(dashboard.download("save-scenario"), tmp_path / "kunden.kboost")
    assert load_scenario(saved).results[0].boosted == result.boosted

    fresh = visit("/?sample=figure-1", server=cold_server(KBOOST_OPEN=saved, KBOOST_THREADS=1))
    (damaged := tmp_path / "damaged.kboost").write_bytes(saved.read_bytes()[:200])
    fresh.press("Save or open")
    fresh.upload("open-scenario", damaged)
    expect(fresh.alert).to_contain_text("damaged")
    expect(fresh.answer).to_contain_text("0.22 more people")
    fresh.settle().upload("open-scenario", saved)
    fresh.expect_answer(result)
    assert fresh.finding.inner_text() == dashboard.finding.inner_text()
    visit(server=fresh.server).expect_answer(result)


def test_exports_and_the_offline_report(visit, tmp_path):
    dashboard = visit("/network")
    dashboard.paste_network("source,target,p\n<i>s</i>,=1+1,0.2\n=1+1,b,0.5")
    expect(dashboard.sidebar).to_contain_text("3 people")
    dashboard.go_to("Boost")
    expect(dashboard.answer).to_contain_text("0.24 more people")

    assert "'=1+1,boosted," in dashboard.settle().download("export-csv").read_text()
    sheets = pd.read_excel(io.BytesIO(dashboard.download("export-xlsx").read_bytes()), None)
    assert sheets["boosted"]["node"].tolist() == ["=1+1"]
    for suffix, read in (("graphml", nx.read_graphml), ("gexf", nx.read_gexf)):
        nodes = read(dashboard.download(f"export-{suffix}")).nodes.values()
        assert [node["label"] for node in nodes if node.get("role") == "boosted"] == ["=1+1"]

    report = shutil.copy(dashboard.download("export-html"), tmp_path / "report.html")
    dashboard.context.set_offline(True)
    dashboard.page.goto(report.as_uri())
    expect(dashboard.page.locator(".answer")).to_contain_text("0.24 more people on average,")
    expect(dashboard.page.get_by_role("row", name="Seeds <i>s</i>")).to_be_visible()
    expect(dashboard.page.get_by_role("img", name="The network")).to_be_visible()


def test_a_reload_keeps_the_workspace_and_a_samples_link_does_not_hold_it(visit):
    dashboard = visit("/network?workspace=unknown")
    expect(dashboard.keyed("expired")).to_contain_text("Your workspace has expired")
    dashboard.paste_network("from,to\nQuirin,Xaver\nXaver,Ysolde")
    expect(dashboard.page).to_have_url(re.compile(r"\?private=1$"))
    expect(dashboard.keyed("expired")).to_have_count(0)
    dashboard.settle().page.reload()
    expect(dashboard.sidebar).to_contain_text("3 people, 2 edges")

    dashboard.settle().choose("Network", "Florentine families")
    expect(dashboard.page).to_have_url(re.compile(r"\?sample=florentine-families&seeds=\w+&k=3$"))
    dashboard.settle().page.reload()
    expect(dashboard.main.get_by_role("button", name="Undo").first).to_be_visible()
    dashboard.open("/network?sample=karate-club")
    expect(dashboard.main.get_by_role("button", name="Undo").first).to_be_visible()
    expect(dashboard.sidebar).to_contain_text("34 people")
    dashboard.settle().choose("Network", "network (yours)")
    expect(dashboard.sidebar).to_contain_text("Quirin")
