"""On the paper's Figure 1, where a seed reaches 1.22 people, and with one boost 1.44."""

import numpy as np
import pytest

import kboost
from kboost.figures.cases import case_columns
from kboost.figures.charts import plan_charts, plan_tables
from kboost.figures.network.excerpt import Atlas
from kboost.figures.network.network_drawings import draw_roles, with_groups
from kboost.methods.plan.planning import open_planning
from kboost.methods.plan.side_by_side import side_by_side
from kboost.model.options import Options, Terms
from kboost.model.plan import PinnedPlan
from kboost.model.results import Estimate, Group

PRICES = {"seed_cost": {"s": 10}, "boost_cost": 2}


@pytest.fixture(scope="module")
def network():
    return kboost.read_network("figure-1")


def test_the_curve_runs_to_twice_the_budget_and_marks_where_spending_stops_paying(network):
    # At 20 a head, the first boost earns 4.40 and the second 0.80. Each costs 2.
    plan = kboost.plan(network, 16, **PRICES, revenue=20, curve=True)
    figure = plan_charts.plan_curve(plan)
    curve, star = figure.data
    assert (curve.x[0], curve.x[-1], curve.y[-1]) == (0, 32, pytest.approx(1.48))
    assert (star.x[0], star.y[0]) == (12, pytest.approx(1.44))
    marks = {shape.name: shape.x0 for shape in figure.layout.shapes if shape.name}
    assert marks == {"Your budget": 16, "Spending stops paying at about 12": 12}
    assert plan_tables.curve_data(plan).net.max() == pytest.approx(20 * 1.44 - 12)
    assert plan_tables.purchase_rows(plan, 5).to_numpy().tolist() == [
        [1, "s", "Seed", "10", "1.44", "0% → 100%", "0.44"],
        [2, "v0", "Boost", "2", "0.22", "20% → 40%", "0.1"],
    ]


def test_a_plan_is_drawn_before_it_has_a_curve(network):
    figure = plan_charts.plan_curve(kboost.plan(network, 12, **PRICES))
    assert [trace.name for trace in figure.data] == ["This plan"]


def test_the_table_of_doubt_has_a_row_for_each_scale(network):
    plan = kboost.plan(network, 12, **PRICES, sensitivity=True)
    columns = case_columns(plan, plan.sensitivity, plan.other_model)
    assert [cells[0] for cells in columns.values()] == ["Half the chances", "1.21", "100%"]
    assert columns["Extra buyers"][1] == "1.44"


def test_plans_side_by_side_show_signed_differences_and_names_as_text(network):
    plans = [PinnedPlan("Now", (), ("s",), ("v0",)), PinnedPlan("<b>Lean", (), ("s",))]
    with open_planning(network, None, Terms(budget=12, **PRICES), Options()) as planning:
        rows = side_by_side(planning, plans, lambda *_: None)
    plan = kboost.plan(network, 12, **PRICES)
    assert plan_tables.compared_rows(plan, rows).iloc[1, 3:].tolist() == ["10", "1.22", "−0.22"]
    changes = plan_tables.changes_data(rows).to_numpy().tolist()
    assert changes == [["<b>Lean", "dropped", "v0", "boost"]]
    assert plan_charts.side_by_side_chart(rows, "people").data[1].name == "&lt;b&gt;Lean"


def test_group_bars_end_at_the_share_reached():
    groups = [
        Group("2024", 10, Estimate(0.6, 0.5, 0.7), Estimate.exactly(0.2), 3),
        Group("<i>", 5, Estimate.exactly(0.02), Estimate.exactly(0), 0),
    ]
    figure = plan_charts.groups_chart(groups)
    assert sum(np.array(bar.x) for bar in figure.data) == pytest.approx([0.6, 0.02])
    assert figure.layout.yaxis.ticktext == ("2024", "&lt;i&gt;")
    assert plan_tables.group_rows(groups).Reached.tolist() == ["20% → 60%", "0% → 2%"]


def test_the_picture_gives_each_group_the_colour_of_its_legend(network):
    excerpt = Atlas(network).around_seeds(["s"])
    drawing = with_groups(
        draw_roles(excerpt, seeds={"s"}), excerpt, ["north", "south"], np.array([0, 1, 0])
    )
    titles = {item.color: item.text for item in drawing.legend}
    assert [titles[node.color] for node in drawing.nodes] == ["north", "south", "north"]
    assert drawing.nodes[0].shape == "square"


def test_the_list_of_purchases_shows_each_persons_group():
    people = b"id,team,Price\nc,green,1\nb,blue,1\na,red,1\n"
    network = kboost.read_network(b"from,to,p\na,b,0.5\nb,c,0.5\n", nodes=people)
    plan = kboost.plan(network, 11, seed_cost=10, boost_cost=1)
    rows = plan_tables.purchase_rows(plan, 5)
    shown = plan_tables.with_attribute(rows, network, "team")
    assert list(zip(shown.Person, shown.team, strict=True)) == [("a", "red"), ("b", "blue")]
    for name in (None, "Price"):
        assert plan_tables.with_attribute(rows, network, name).equals(rows)
