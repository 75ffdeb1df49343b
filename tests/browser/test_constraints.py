"""On the paper's Figure 1: s → v0 → v1, with p = 0.2, 0.1 and p′ = 0.4, 0.2."""

from playwright.sync_api import expect


def expect_gain(dashboard, gain, boosted):
    expect(dashboard.answer).to_contain_text(f"{gain} on average (exact)")
    expect(dashboard.finding).to_contain_text(f"Boost {boosted}:")
    dashboard.settle()


def fill_dialog(dashboard, name, field, text):
    dashboard.keyed(f"edit-{name}").get_by_role("button").click()
    dashboard.fill(field, text)
    dashboard.press("Use this list")


def test_constraints_by_click(visit):
    dashboard = visit("/?sample=figure-1")
    expect(dashboard.answer).to_contain_text("This is the best possible choice of 1 person.")
    dashboard.click_node("boost", "v0")
    dashboard.press("Never boost")
    expect_gain(dashboard, "0.02 more people", "“v1”")
    expect(dashboard.main).to_contain_text("Only 2 people may be boosted")
    dashboard.press("Allow boosting")
    expect_gain(dashboard, "0.22 more people", "“v0”")
    dashboard.press("Boosted already")
    expect_gain(dashboard, "0.04 more people", "“v1”")
    dashboard.press("Not boosted yet")
    expect_gain(dashboard, "0.22 more people", "“v0”")
    dashboard.fill("Worth of reaching this person", 10)
    expect_gain(dashboard, "more people, worth 2.02", "“v0”")


def test_constraints_by_list_and_the_influential_variant(visit):
    dashboard = visit("/?sample=figure-1")
    dashboard.press("Constraints and goal")
    dashboard.press("More convincing to others")
    expect_gain(dashboard, "0.22 more people", "“s”")
    fill_dialog(dashboard, "eligible", "Names", "v0, v1")
    expect_gain(dashboard, "0.02 more people", "“v0”")
    fill_dialog(dashboard, "already_boosted", "Names", "s")
    expect_gain(dashboard, "0.04 more people", "“v0”")
    fill_dialog(dashboard, "values", "Names and values", "v1,50\nv0,1")
    expect_gain(dashboard, "more people, worth 2", "“v0”")
    dashboard.keyed("clear-values").get_by_role("button").click()
    expect_gain(dashboard, "0.04 more people", "“v0”")


def test_constraints_by_attribute(visit, tmp_path):
    table = tmp_path / "people.csv"
    table.write_text("id,region,revenue\ns,north,0\nv0,north,2\nv1,south,300\n")
    dashboard = visit("/network?sample=figure-1")
    dashboard.press("Node table")
    dashboard.upload("node-file", table)
    expect(dashboard.keyed("import-report")).to_contain_text("valuing people: region, revenue")
    dashboard.go_to("Boost")
    dashboard.settle().press("Constraints and goal")

    dashboard.keyed("edit-eligible").get_by_role("button").click()
    dashboard.press("By attribute")
    dashboard.press("south (1)")
    dashboard.press("Use these people")
    expect_gain(dashboard, "0.02 more people", "“v1”")

    dashboard.keyed("edit-values").get_by_role("button").click()
    dashboard.press("By attribute")
    dashboard.press("Use its numbers as values")
    expect(dashboard.alert).to_contain_text("'region' is 'north' for 's'")
    dashboard.press("revenue")
    dashboard.settle().press("Use its numbers as values")
    expect_gain(dashboard, "more people, worth 6", "“v1”")


def test_the_fewest_boosts_for_a_gain(visit):
    dashboard = visit("/?sample=figure-1")
    dashboard.press("Fewest boosts to reach a goal")
    dashboard.fill("Goal: extra people", 0.25)
    expect_gain(dashboard, "0.26 more people", "“v0” and “v1”")
    expect(dashboard.finding).to_contain_text("A gain of 0.25 takes 2 boosts")
    expect(dashboard.sidebar.get_by_role("spinbutton", name="Number of boosts")).to_be_disabled()
    dashboard.fill("Goal: extra people", 5)
    expect(dashboard.answer).to_contain_text("A gain of 5 is out of sure reach")
    dashboard.press("Best use of my boosts")
    expect_gain(dashboard, "0.22 more people", "“v0”")
