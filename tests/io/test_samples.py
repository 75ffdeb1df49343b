"""Sample networks and generated ones."""

import runpy
import shutil
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
from cynetdiff.utils import networkx_to_ic_model

import kboost
from kboost.io.generate import GRAPHS, KINDS, TREES, generate_network
from kboost.io.read import read_network
from kboost.io.samples import DEFAULT_SAMPLE, SAMPLES, app_folder, load_sample
from kboost.model.errors import InputError
from tests import naive
from tests.io.helpers import report


def sample(name):
    network = load_sample(name)
    return network, network.nodes_of(SAMPLES[name].seeds), SAMPLES[name].k


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_opens_by_name_with_its_credit_and_seeds(name):
    network, seeds, k = sample(name)
    assert read_network(name) is network
    assert SAMPLES[name].credit in report(network)
    assert 0 < len(seeds) <= network.n - k


def test_a_mistyped_sample_gets_the_nearest_name():
    with pytest.raises(InputError, match="Did you mean 'karate-club'"):
        read_network("karate")


def test_the_script_makes_the_files_that_are_there(tmp_path):
    folder = app_folder() / "sample_graphs"
    shutil.copy(folder / "launch.csv", tmp_path)  # the script's one input
    runpy.run_path(shutil.copy(folder / "make.py", tmp_path), run_name="__main__")
    for name in ("index.json", *(path.name for path in folder.glob("*.csv"))):
        assert (tmp_path / name).read_text("utf-8") == (folder / name).read_text("utf-8"), name


def test_the_customers_read_alike_by_name_and_from_their_two_files():
    customers = SAMPLES["customers"]
    network = read_network(customers.path, nodes=customers.node_path)
    assert (network.n, network.probability, network.warnings) == (1000, "weighted-cascade", ())
    assert list(network.attributes) == ["region", "value", "boost price", "seed price"]
    for again in (read_network("customers"), read_network("customers", directed=True)):
        assert (again.name, again.fingerprint) == ("customers", network.fingerprint)
        assert again.attributes == network.attributes


def test_the_customers_make_a_plan_worth_looking_at():
    network, settings = load_sample("customers"), SAMPLES["customers"].settings()
    terms = vars(settings.terms()) | {"groups": settings.groups}
    plan = kboost.plan(network, **terms, seeds=settings.seeds, curve=True)
    assert len(plan.bought_seeds) >= 2 and len(plan.boosted) >= 20
    shares = [group.share.mean for group in plan.groups]
    assert max(shares) > 2 * min(shares)
    assert plan.budget / 2 < plan.stops_paying < 2 * plan.budget


def test_figure_1_has_the_papers_spreads():
    network, seeds, _ = sample("figure-1")
    sets = [network.nodes_of(labels).tolist() for labels in ([], ["v0"], ["v1"], ["v0", "v1"])]
    spreads = [naive.spread(network, seeds, boosted) for boosted in sets]
    assert spreads == pytest.approx([1.22, 1.44, 1.24, 1.48])


def test_greedy_loses_on_the_trap():
    network, seeds, k = sample("greedy-trap")
    greedy = []
    for _ in range(k):
        greedy.append(
            max(range(network.n), key=lambda v: naive.spread(network, seeds, [*greedy, v]))
        )
    gain = naive.spread(network, seeds, greedy) - naive.spread(network, seeds)
    assert gain < naive.best_boost(network, seeds, k) / 2


def test_boosting_matters_on_the_default():
    """Even the nodes of highest degree add a third, by another program's simulation."""
    network, seeds, k = sample(DEFAULT_SAMPLE)
    hubs = [node for node in np.argsort(-np.diff(network.indptr)) if node not in seeds][:k]

    def spread(boosted):
        p = np.where(np.isin(network.targets, boosted), network.p_boosted, network.p)
        graph = nx.DiGraph()
        ends = zip(network.sources.tolist(), network.targets.tolist(), p, strict=True)
        graph.add_weighted_edges_from(ends, "activation_prob")
        model, number = networkx_to_ic_model(graph, rng=1)
        return model.compute_marginal_gains([number[seed] for seed in seeds], [], 10_000)[0]

    assert spread(hubs) > 4 / 3 * spread([])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("nodes", [2, 3, 500])
def test_generated_networks_are_bidirected_and_repeatable(kind, nodes):
    network = generate_network(kind, nodes, random_seed=1)
    graph = network.to_networkx()
    assert network.n == nodes and "Generated" in report(network)
    assert all(graph.has_edge(v, u) for u, v in graph.edges)
    assert network.fingerprint == generate_network(kind, nodes, random_seed=1).fingerprint
    if kind in TREES:
        assert nx.is_tree(graph.to_undirected())
    elif nodes == 500:
        assert network.m / nodes == pytest.approx(6, rel=0.1)


def test_each_kind_has_its_character():
    networks = {kind: generate_network(kind, 1000) for kind in GRAPHS}
    graphs = {kind: network.to_networkx().to_undirected() for kind, network in networks.items()}
    largest = {kind: np.diff(network.indptr).max() for kind, network in networks.items()}
    assert largest["scale-free"] > 3 * largest["random"]
    assert nx.average_clustering(graphs["small-world"]) > 0.3
    assert nx.attribute_assortativity_coefficient(graphs["communities"], "community") > 0.8


def test_reading_a_plain_file_leaves_the_slow_libraries_unloaded():
    script = (
        "import sys; from kboost.io.read import read_network as read;"
        "read('les-miserables'); read('scale-free-large');"
        "print(*{'pandas', 'networkx', 'openpyxl'} & set(sys.modules))"
    )
    assert not subprocess.check_output([sys.executable, "-c", script], cwd=app_folder()).strip()
