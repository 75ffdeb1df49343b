import pandas as pd
from playwright.sync_api import expect


def test_a_bad_file_keeps_the_work_and_can_be_corrected(visit, tmp_path):
    (empty := tmp_path / "empty.csv").write_text("")
    (bad := tmp_path / "ties.csv").write_text("source,target,p\na,b,0.5\nb,c,7\n")
    dashboard = visit("/network?sample=karate-club", width=800)
    dashboard.upload("network-file", empty)
    expect(dashboard.alert).to_contain_text("empty.csv: The file is empty.")
    dashboard.settle().upload("network-file", bad)
    expect(dashboard.alert).to_contain_text("Line 3: the probability 7")
    expect(dashboard.sidebar).to_contain_text("34 people")

    dashboard.settle().choose("Weight", "p")
    expect(dashboard.sidebar).to_contain_text("3 people, 2 edges")
    expect(dashboard.keyed("import-report")).to_contain_text("weighted cascade")
    expect(dashboard.alert).to_have_count(0)
    dashboard.press("Undo")
    expect(dashboard.sidebar).to_contain_text("34 people")


def test_direction_component_and_probabilities_can_be_revised(visit, tmp_path):
    (log := tmp_path / "log.csv").write_text("user,item,time\na,x,1\na,y,1\nb,x,2\nb,y,50\n")
    dashboard = visit("/network")
    mean = dashboard.keyed("figures").get_by_test_id("stMetricValue").nth(2)
    dashboard.paste_network("source,target,p\na,b,0.5\na,c,0.3\nd,e,0.1")
    expect(dashboard.finding).to_contain_text("a path leads to 2 of the other 4 people")
    degrees = pd.read_csv(dashboard.settle().download("csv-degrees"))
    assert degrees["people_outgoing"].tolist() == [3, 1, 1]
    dashboard.click_node("network", "d")
    expect(dashboard.finding).to_contain_text("From your 2 seeds, a path leads to everyone else")

    dashboard.press("Direction")
    dashboard.press("Keep only the largest connected piece")
    expect(dashboard.sidebar).to_contain_text("3 people, 2 edges")
    expect(dashboard.sidebar).to_contain_text("1 more is not in this network")
    dashboard.settle().press("Reverse every edge")
    expect(dashboard.finding).to_contain_text("Your seeds can reach no one")
    dashboard.settle().press("Undirected")
    expect(dashboard.sidebar).to_contain_text("3 people, 4 edges")

    dashboard.settle().press("Probabilities")
    dashboard.press("The same on every edge")
    dashboard.fill("Probability on every edge", 0.35)
    expect(mean).to_have_text("0.35")
    dashboard.settle().upload("log-file", log)
    expect(mean).to_have_text("0.25")  # a → b has 1, and the other three edges 0
    dashboard.settle().fill("Longest delay that counts", 10)
    expect(mean).to_have_text("0.125")


def test_samples_and_generated_networks(visit):
    dashboard = visit("/network")
    dashboard.press("Generate")
    dashboard.choose("Kind", "Binary tree")
    dashboard.fill("People", 2000)
    dashboard.press("Generate network")
    expect(dashboard.sidebar).to_contain_text("2,000 people, 3,998 edges")
    expect(dashboard.keyed("import-report")).to_contain_text("Generated, not observed")
    expect(dashboard.main).to_contain_text("only a part of the network")

    dashboard.press("Samples")
    dashboard.press("Florentine families")
    expect(dashboard.sidebar).to_contain_text("15 people")
    dashboard.settle().choose("Network", "binary-tree-2000 (yours)")
    expect(dashboard.sidebar).to_contain_text("2,000 people")


def test_the_columns_of_one_table_do_not_outlive_it(visit, tmp_path):
    (first := tmp_path / "first.csv").write_text("from,to\na,b\nb,c\n")
    (second := tmp_path / "second.csv").write_text("referrer,referred\na,b\nb,c\nc,d\n")
    dashboard = visit("/network")
    dashboard.upload("network-file", first)
    expect(dashboard.sidebar).to_contain_text("3 people")
    dashboard.settle().upload("network-file", second)
    expect(dashboard.sidebar).to_contain_text("4 people")
    dashboard.settle().fill("Number of boosts (k)", 2)
    expect(dashboard.settle().page.get_by_role("combobox", name="From")).to_have_value("referrer")
    dashboard.press("The first row names the columns")
    expect(dashboard.sidebar).to_contain_text("6 people")
    dashboard.settle().fill("Number of boosts (k)", 3)
    dashboard.settle()


def test_the_answer_the_picture_and_the_way_on_are_in_view(visit, tmp_path):
    ties = (f"{person},{person * step % 601}" for person in range(1, 601) for step in (2, 3, 5))
    (file := tmp_path / "ties.csv").write_text("from,to\n" + "\n".join(ties))
    dashboard = visit("/network", height=800)
    picture = dashboard.graph("network")
    way_on = dashboard.main.get_by_role("button", name="Find whom to boost")
    parts = (dashboard.finding, picture, picture.locator(".legend"), way_on)
    dashboard.expect_in_view(*parts, dashboard.keyed("network-file"))
    dashboard.upload("network-file", file)
    expect(dashboard.keyed("left-out")).to_contain_text("of its 1,800 edges")
    dashboard.settle().expect_in_view(*parts, dashboard.keyed("left-out"))
