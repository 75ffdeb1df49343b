"""Summaries, `plot` and `draw`. tests/browser/test_notebook.py has them in a real notebook."""

import dataclasses
import json
import re
import subprocess
import sys
from html.parser import HTMLParser

import pytest

import kboost
from kboost.io.scenario import scenario_bytes
from kboost.model.settings import Settings

SEED, MIDDLE, END = "<i>s</i>", "<b>x</b>", "</script><img src=x>"


@pytest.fixture(scope="module")
def network():
    people = f"id,<u>team</u>\n{SEED},<em>a</em>\n{MIDDLE},b\n{END},b\n".encode()
    edges = [(SEED, MIDDLE, 0.2, 0.4), (MIDDLE, END, 0.1, 0.2)]
    table = [dict(zip(("source", "target", "p", "p_boosted"), e, strict=True)) for e in edges]
    return kboost.read_network(table, nodes=people, name="<h1>net</h1>")


CALLS = {
    "network": lambda network: network,
    "boost": lambda network: kboost.boost(network, [SEED], 2),
    "evaluate": lambda network: kboost.evaluate(network, [SEED], [MIDDLE]),
    "nobody": lambda network: kboost.boost(network, [END], 1),
    "fewest": lambda network: kboost.fewest_boosts(network, [SEED], 0.25),
    "seeds": lambda network: kboost.select_seeds(network, 1),
    "compare": lambda network: kboost.compare(network, [SEED], 1, methods=["exact", "pagerank"]),
    "budget": lambda network: kboost.allocate_budget(network, 1.5, 2),
    "sandwich": lambda network: kboost.sandwich(network, [SEED], 2, sets=3),
    "plan": lambda network: kboost.plan(
        network, 12, seed_cost=10, boost_cost=2, curve=True, sensitivity=True, groups="<u>team</u>"
    ),
    "empty plan": lambda network: kboost.plan(network, 12, seed_cost=10, boost_cost=2, revenue=1),
}
# The paper's Figure 1 gives these.
SAID = {
    "network": ["<h1>net</h1>: 3 people and 2 edges", "<u>team</u>"],
    "boost": ["0.26 more people", "1.22", MIDDLE, END, "20% → 40%"],
    "evaluate": ["0.22 more people", MIDDLE],
    "nobody": ["No one is worth boosting"],
    "fewest": ["these 2 people"],
    "seeds": ["1.22 people on average (exact)", SEED],
    "compare": ["0.22", "PageRank"],
    "budget": ["1 seed and 1 boost", "1.44"],
    "sandwich": ["lower bound", MIDDLE],
    "plan": ["Spend 12", "1.44 extra buyers", SEED, "Half the chances", "<em>a</em>"],
    "empty plan": ["Buy nothing"],
}


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data


def drawn(picture):
    return json.loads(re.search(r"\.update\((\{\"bounds.*), \(\) => \{\}\);", picture.html)[1])


@pytest.mark.parametrize("call", CALLS)
def test_a_summary_has_the_answer_with_labels_as_text_and_there_is_a_chart(call, network):
    result = CALLS[call](network)
    page = Page(result._repr_html_())
    assert [words for words in SAID[call] if words not in page.text] == []
    assert page.tags <= {"style", "div", "p", "strong", "table", "thead", "tr", "th", "td", "span"}
    assert kboost.plot(result).data


def test_every_exported_result_has_a_summary():
    exports = (getattr(kboost, name) for name in kboost.__all__)
    classes = filter(dataclasses.is_dataclass, exports)
    plain = {each.__name__ for each in classes if not hasattr(each, "_repr_html_")}
    assert plain == {"Estimate", "Certificate", "Split"}  # a few numbers each


def test_a_long_list_is_cut_and_says_so():
    star = kboost.read_network([("hub", f"leaf{i}", 0.5) for i in range(30)])
    text = Page(kboost.boost(star, ["hub"], 25)._repr_html_()).text
    assert text.count("leaf") == 20 and "These are 20 of 25" in text


def test_a_doubtful_reading_is_in_the_summary_once():
    with pytest.warns(kboost.InputWarning):
        network = kboost.read_network(b"kappa,omega\nAnn,Bo\nBo,Cy\nCy,Ann\nDi,Bo\nAnn,Di\n")
    text = Page(network._repr_html_()).text
    assert text.count(network.warnings[0]) == 1 == text.count("Warning: " + network.warnings[0])


def test_results_remember_the_question_also_through_a_scenario_file(network):
    asked = {"values": {MIDDLE: 100}, "deadline": 1}
    result = kboost.fewest_boosts(network, [SEED], 15, **asked)
    plan = kboost.plan(network, 2, boost_cost=2, seeds=[SEED], **asked)
    settings = Settings(seeds=(SEED,), values=((MIDDLE, 100),), deadline=1, wanted_gain=15)
    saved = kboost.load_scenario(
        scenario_bytes(kboost.Scenario(network, settings, (result,), plan))
    )
    for each in (result, saved.results[0]):
        assert "0.2 more people, worth 20" in each._repr_html_()
        figure = kboost.plot(each)
        assert "value" in figure.layout.yaxis.title.text
        assert [list(line.y) for line in figure.data if line.name == "Wanted gain"] == [[15, 15]]
    for each in (plan, saved.plan, saved):
        assert (
            "0.2 extra buyers, worth 20" in each._repr_html_()
            and "Deadline: 1 round" in each._repr_html_()
        )
    seeds = kboost.select_seeds(network, 1, **asked)
    assert "people worth 100" in seeds._repr_html_()
    json.dumps(seeds.to_dict())


def test_other_charts_go_by_name(network):
    plan = CALLS["plan"](network)
    assert list(kboost.plot(plan, "rounds").data[1].y) == pytest.approx([1, 1.4, 1.44])
    assert sorted(kboost.plot(plan, "groups").data[-1].x) == pytest.approx([0.22, 1])
    assert list(kboost.plot(CALLS["seeds"](network)).data[0].y) == pytest.approx([1, 1.2, 1.22])
    assert sum(kboost.plot(network, "probabilities").data[0].y) == 2


def test_a_picture_marks_each_role(network):
    def shapes(result):
        nodes = drawn(kboost.draw(network, result))["nodes"]
        return [
            node["shape"] for label in (SEED, MIDDLE, END) for node in nodes if node["id"] == label
        ]

    assert shapes(None) == ["dot", "dot", "dot"]
    assert shapes(CALLS["seeds"](network)) == ["square", "dot", "dot"]
    assert shapes(CALLS["sandwich"](network)) == ["square", "diamond", "diamond"]
    for call in ("evaluate", "plan", "budget"):
        assert shapes(CALLS[call](network)) == ["square", "diamond", "dot"]
    further = kboost.boost(network, [SEED], 1, already_boosted=[MIDDLE])
    assert shapes(further) == ["square", "hexagon", "diamond"]


def test_a_picture_of_a_part_says_so():
    picture = kboost.draw(kboost.read_network("customers"))
    assert f"{len(drawn(picture)['nodes'])} of its 1,000 people" in picture._repr_html_()


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda network: kboost.plot([1, 2]), "no chart of a list"),
        (lambda network: kboost.plot(network, "pie"), "'degrees' or 'probabilities'"),
        (lambda network: kboost.plot(CALLS["boost"](network), "groups"), "with `groups`"),
        (lambda network: kboost.plot(kboost.sandwich(network, [END], 1)), "no boost to hold"),
        (lambda network: kboost.draw(CALLS["boost"](network)), "takes a network first"),
        (lambda network: kboost.draw(network, CALLS["compare"](network)), "CompareResult"),
        (
            lambda network: kboost.draw(kboost.read_network("figure-1"), CALLS["boost"](network)),
            "another network",
        ),
    ],
)
def test_a_mistake_is_named(mistake, message, network):
    with pytest.raises(kboost.InputError, match=message):
        mistake(network)


def test_the_exports_load_neither_plotly_nor_streamlit():
    code = "from kboost import *; import sys; print({'plotly', 'streamlit'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
