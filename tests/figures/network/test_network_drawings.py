import json
from html.parser import HTMLParser

import numpy as np
import pytest

import kboost
from kboost.figures.charts import network_charts
from kboost.figures.network.excerpt import PART_BOOSTED, PART_NODES, Atlas
from kboost.figures.network.layout import lay_out
from kboost.figures.network.network_drawings import draw_roles, with_cascade, with_chances
from kboost.figures.report.page import report_html
from kboost.figures.style import palette
from kboost.io.generate import KINDS, generate_network
from kboost.io.samples import SAMPLES, load_sample
from kboost.model.settings import Settings


@pytest.mark.parametrize("name", SAMPLES)
def test_every_sample_is_drawn_with_its_nodes_apart(name):
    excerpt = Atlas(load_sample(name)).around_seeds(SAMPLES[name].seeds)
    points = excerpt.points @ [1, 1j]
    gaps = np.abs(points[:, None] - points) + np.diag(np.full(len(points), np.inf))
    assert gaps.min() > 0.01 * np.ptp(excerpt.points, axis=0).max()
    drawing = draw_roles(excerpt, seeds=set(SAMPLES[name].seeds)).to_dict()
    assert json.loads(json.dumps(drawing, allow_nan=False))["legend"][0]["shape"] == "square"


@pytest.mark.parametrize("count", [1, 2, 70])
def test_nodes_without_edges_get_places_of_their_own(count):
    points = lay_out(count, np.zeros(0, int), np.zeros(0, int))
    assert np.isfinite(points).all() and len(np.unique(points, axis=0)) == count


@pytest.mark.parametrize("kind", KINDS)
def test_a_large_network_shows_its_first_boosts_and_they_stay_put(kind):
    network = generate_network(kind, 1500, probability=0.15)
    atlas, places = Atlas(network), []
    for k in (30, 31):
        result = kboost.boost(network, ["0", "1", "700"], k, runs=300)
        excerpt = atlas.around_result(result)
        assert not excerpt.whole and len(excerpt.nodes) <= PART_NODES
        drawn = dict(zip(network.labels_of(excerpt.nodes), excerpt.points.tolist(), strict=True))
        assert {*result.boosted[:PART_BOOSTED], *result.seeds} <= set(drawn)
        edges = draw_roles(excerpt).edges
        assert edges and all({edge.source, edge.target} <= set(drawn) for edge in edges)
        places.append(drawn)
    assert all(places[0][node] == places[1][node] for node in places[0].keys() & places[1].keys())


def test_roles_differ_in_shape_and_gain_in_shade():
    network = kboost.read_network(b"source,target,p\ns,a,0.2\na,b,0.9\na,c,0.1\nd,s,0.5")
    result = kboost.evaluate(network, ["s"], ["a"])
    excerpt = Atlas(network).around_result(result)
    roles = draw_roles(excerpt, seeds={"s"}, boosted={"a"}, own={"a"})
    nodes = {node.id: node for node in with_chances(roles, excerpt, result, by="gain").nodes}
    assert [nodes[label].shape for label in "sab"] == ["square", "diamond", "dot"]
    assert nodes["a"].ring == palette.OWN
    assert (nodes["b"].color, nodes["d"].color) == (palette.GAIN, palette.NO_GAIN)
    assert nodes["b"].tooltip == "b\nChance of being reached: 18% → 32%"


def test_a_cascade_tells_who_is_reached_only_thanks_to_boosts():
    excerpt = Atlas(load_sample("figure-1")).around_seeds(["s"])
    before, after = np.array([0, 1, -1]), np.array([0, 1, 2])
    drawing = with_cascade(draw_roles(excerpt), excerpt, before, after)
    meaning = {item.color: item.text for item in drawing.legend}
    assert [list(step.colors) for step in drawing.steps] == [["s"], ["s", "v0"], ["s", "v0", "v1"]]
    last = drawing.steps[-1]
    assert last.caption == "Round 2 of 2: 2 reached without boosts, 3 with."
    assert meaning[last.colors["v0"]] == "Reached either way"
    assert meaning[last.colors["v1"]] == "Reached only thanks to boosts"


@pytest.mark.parametrize("name", ["figure-1", "scale-free-large"])
def test_histograms_count_everyone_once(name):
    network = load_sample(name)
    degrees = network_charts.degree_table(network)
    assert degrees.filter(like="people").sum().tolist() == [network.n] * 2
    top = degrees[degrees["people_outgoing"] > 0].iloc[-1]
    assert top["edges_from"] <= np.diff(network.indptr).max() <= top["edges_to"]
    chances = network_charts.probability_table(network)
    assert chances.filter(like="edges").sum().tolist() == [network.m] * 2


@pytest.mark.parametrize("beta", [1.0, 2.0])
def test_the_report_is_self_contained_and_shows_labels_as_text(beta):
    label = "<img src=x></title><script>"
    network = kboost.read_network(f"source,target,p\ns,{label},0.2".encode(), name=label)
    result = kboost.boost(network, ["s"], 1, beta=beta)
    tags, texts, parser = [], [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.extend([tag, *dict(attributes)])
    parser.handle_data = texts.append
    settings = Settings(seeds=("s",), k=1, beta=beta)
    parser.feed(report_html(Atlas(network).around_result(result), settings, result))
    assert not {"img", "script", "link", "src", "href"} & set(tags)
    assert f"Whom to boost in {label}" in texts
    assert ("0.16 more people" if beta > 1 else "No one is worth boosting") in texts
