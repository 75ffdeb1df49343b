"""Networks and lists of nodes as other libraries hold them."""

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import kboost
from kboost.io.scenario import Scenario, scenario_bytes
from tests.io.helpers import arcs, edges, read, report

LINE = {("a", "b"): 0.5, ("b", "c"): 0.25}
TABLE = {"from": ["a", "b"], "to": ["b", "c"], "p": [0.5, 0.25]}


@pytest.mark.parametrize(
    "source",
    [
        [("a", "b", 0.5), ("b", "c", 0.25)],
        (["a", "b", {"p": 0.5}], ["b", "c", {"p": 0.25}]),
        zip(*TABLE.values(), strict=True),
        pd.DataFrame(TABLE).to_dict("records"),
        nx.DiGraph([(*pair, {"p": p}) for pair, p in LINE.items()]).edges(data=True),
        pa.table(TABLE),
        pa.record_batch(TABLE),
    ],
)
def test_lists_and_arrow_tables(source):
    assert edges(kboost.read_network(source)) == LINE


def test_pairs_and_arrays():
    pairs = [(0, 1), (1, 2), (2, 0), (0, 2)]
    for source in (pairs, set(pairs), np.array(pairs), np.array(pairs).T):
        assert arcs(kboost.read_network(source)) == "0>1 0>2 1>2 2>0"
    for source, words in (([], "empty"), ([(1, 2), "ab"], "Edge 2"), ([(1, None)], "no target")):
        with pytest.raises(kboost.InputError, match=words):
            kboost.read_network(source)


def test_polars():
    polars = pytest.importorskip("polars")
    frame = polars.DataFrame(TABLE)
    coded = frame.with_columns(polars.col("from", "to").cast(polars.Categorical))
    nameless = polars.DataFrame(frame.rows(), orient="row")
    for source in (frame, frame.lazy(), coded, nameless):
        assert edges(kboost.read_network(source)) == LINE
    lists = polars.DataFrame({"name": ["a", "b"], "friends": [["b", "c"], []]})
    assert arcs(network := kboost.read_network(lists)) == "a>b a>c"
    assert network.nodes_of(polars.DataFrame({"seed": ["b"]})).tolist() == [1]


def test_igraph():
    igraph = pytest.importorskip("igraph")
    graph = igraph.Graph.TupleList([(*pair, p) for pair, p in LINE.items()], True, weights=True)
    assert edges(kboost.read_network(graph)) == LINE
    plain = kboost.read_network(igraph.Graph(3, [(0, 1)]))
    assert (arcs(plain), plain.n) == ("0>1 1>0", 3)


def test_a_table_of_seeds_means_its_values():
    network = read("seed a\na b")
    for table in (pd.DataFrame({"seed": ["b", "a"]}), pa.table({"seed": ["b", "a"]})):
        assert network.labels_of(network.nodes_of(table)) == ["b", "a"]
    with pytest.raises(kboost.InputError, match="2 columns"):
        network.nodes_of(pd.DataFrame({"seed": ["a"], "b": [1]}), "seed")


def test_every_list_of_a_call_takes_ids_and_tables():
    network = read("1 2 0.5\n1 3 0.5\n1 4 0.5", nodes=b"id,name\n1,Ada\n2,Bo\n3,Cy\n4,Di")
    seeds, eligible, done = (pd.DataFrame({"who": ids}) for ids in ([1], [2, 3], [4]))
    options = {"eligible": eligible, "already_boosted": done, "values": {3: 5, "Bo": 1, 4: 9}}
    assert kboost.boost(network, seeds, 1, **options).boosted == ["Cy"]
    with pytest.raises(kboost.InputError, match="twice"):
        kboost.boost(network, seeds, 1, values={2: 1, "Bo": 2})


def test_a_doubt_is_a_python_warning_once_and_is_saved_with_a_scenario(recwarn):
    network = kboost.read_network(b"Hirte,Schaf\na,b\nb,c\nc,a", name="flock")
    kboost.read_network(network, reverse=True)
    (caught,) = recwarn
    assert (caught.category, caught.filename) == (kboost.InputWarning, __file__)
    assert str(caught.message) == f"flock: {network.warnings[0]}"
    opened = kboost.load_scenario(scenario_bytes(Scenario(network))).network
    assert (opened.doubts, opened.columns) == (network.doubts, network.columns)


@pytest.mark.parametrize("item", ["café", "Cafe\u0301"])
def test_items_that_differ_only_in_case_or_accent_form_get_a_note(item):
    log = f"user,item,time\na,Café,1\nb,Café,2\nb,{item},2".encode()
    assert "differ only in case" in report(kboost.learn_probabilities(read("a b"), log))
