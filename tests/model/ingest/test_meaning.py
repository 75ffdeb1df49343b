"""What the numbers on edges mean, and what the options do."""

import networkx as nx
import numpy as np
import pytest

from kboost.io.read import read_network
from kboost.model.errors import InputError
from kboost.model.ingest import assemble
from kboost.model.network import Network
from tests.io.helpers import arcs, edges, read, refusal, report

BOTH = "source,target,p,p_boosted\na,b,0.2,0.7\nb,c,0.5,0.5"


def into_c(header, first, second, **options):
    network = read(f"{header}\na,c,{first}\nb,c,{second}", **options)
    return network.p.tolist(), report(network)


@pytest.mark.parametrize(
    ("column", "first", "second", "p", "words"),
    [
        ("weight", 0.1, 0.3, [0.1, 0.3], "file's own"),
        ("p", 1, 1, [1, 1], "file's own"),
        ("weight", 1, 3, [0.25, 0.75], "strengths, not probabilities: line 3 has 3"),
        ("weight", 0.5, 1.5, [0.25, 0.75], "in proportion"),
        ("weight", '"1,000"', '"3,000"', [0.25, 0.75], "in proportion"),
        ("weight", '"1,000"', 3000, [0.25, 0.75], "in proportion"),
        ("rating", 0.1, 0.3, [0.25, 0.75], "counts or ratings"),
        ("weight", 1, 1, [0.5, 0.5], "all ones"),
        ("weight", 0, 1, [1], "Dropped 1 edge with a weight of 0"),
        ("weight", 0, 0, [0.5, 0.5], "all zeros"),
        ("p", 0, 1, [0, 1], "file's own"),
        ("weight", -1, 5, [0.5, 0.5], "line 2 has -1"),
        ("weight", "", 5, [0.5, 0.5], "line 2 has no number"),
        ("timestamp", 5, 15, [0.5, 0.5], "Not used: 'timestamp'"),
        ("distance", 0.1, 0.3, [0.5, 0.5], "Not used: 'distance'"),
        (None, 1_200_000_000, 1_700_000_000, [0.5, 0.5], "timestamps"),
        (None, 0.1, 0.3, [0.1, 0.3], "file's own"),
    ],
)
def test_which_numbers_are_probabilities(column, first, second, p, words):
    found, notes = into_c(f"source,target,{column}" if column else "", first, second)
    assert found == pytest.approx(p)
    assert words in notes


def test_konect_weights_are_levels_unless_the_user_says_otherwise():
    text = "% asym posweighted\n1 3 .2\n2 3 .6"
    assert read(text).p.tolist() == pytest.approx([0.25, 0.75])
    assert read(text, probability="file").p.tolist() == [0.2, 0.6]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("b,c,1.5,1", "Line 3: the probability 1.5 in column 'p' is not between 0 and 1"),
        ("b,c,-0.1,1", "Line 3: the probability -0.1"),
        ("b,c,,1", "Line 3: the probability in column 'p' is missing"),
        ("b,c,NaN,1", "Line 3: the probability 'NaN' in column 'p' is not a number"),
        ("b,c,0.5,2", "Line 3: the probability 2 in column 'p_boosted'"),
        ("b,c,0.5,0.4", "Line 3: the boosted probability p′ = 0.4 is below p = 0.5"),
    ],
)
def test_a_bad_probability_is_an_error_with_its_line(row, words):
    assert words in refusal(f"source,target,p,p_boosted\na,b,0.1,0.2\n{row}")


def test_one_gap_among_fractions_does_not_discard_them_all():
    assert "Line 2" in refusal("a b 0.1\nb c oops\nc d 0.3")


def test_loops_and_repeats():
    network = read("source,target,p\na,b,0.5\na,b,0.2\na,b,0.5\nz,z,0.1\nb,a,0.3")
    assert edges(network) == {("a", "b"): 0.6, ("b", "a"): 0.3}
    assert "z" in network.labels
    for words in ("1 self-loop", "1 identical repeat", "independent chances"):
        assert words in report(network)
    assert edges(read("a c 2\na c 4\na c 4\nb c 2")) == {("a", "c"): 0.75, ("b", "c"): 0.25}
    assert edges(read("a b 0.3\nb a 0.3", directed=False)) == {("a", "b"): 0.3, ("b", "a"): 0.3}


def test_where_the_boosted_probability_comes_from():
    assert read(BOTH).p_boosted.tolist() == [0.7, 0.5]
    assert read(BOTH).beta is None
    assert read(BOTH.partition("\n")[2]).p_boosted.tolist() == [0.7, 0.5]
    overruled = read(BOTH, beta=3)
    assert overruled.p_boosted.tolist() == pytest.approx([1 - 0.8**3, 1 - 0.5**3])
    assert "β = 3, in place of the file's own" in overruled.notes[-1]
    assert read("a b 0.2").p_boosted.tolist() == pytest.approx([0.36])
    assert "at least 1" in refusal(BOTH, beta=0.5)


def test_probability_models():
    assert into_c("", 0.1, 0.3, probability="weighted-cascade")[0] == [0.5, 0.5]
    assert into_c("", 1, 3, probability="weighted-cascade")[0] == [0.25, 0.75]
    assert into_c("source,target,p", 7, 9, probability="0.2")[0] == [0.2, 0.2]
    assert set(into_c("", 1, 3, probability="trivalency")[0]) <= {0.1, 0.01, 0.001}
    assert "no probabilities" in refusal("a b", probability="file")
    assert "Line 1" in refusal("a b 3", probability="file")
    assert "between 0 and 1" in refusal("a b", probability=2)


@pytest.mark.parametrize("text", [BOTH + "\nx,y,0.1,0.2", "a b 2\nc b 6\nc a 3\nx y 2", "a b\nc b"])
@pytest.mark.parametrize(
    "options",
    [
        {"reverse": True},
        {"directed": False, "beta": 3},
        {"largest_component": True},
        {"probability": "trivalency", "random_seed": 4, "reverse": True},
        {"probability": "weighted-cascade"},
    ],
)
def test_options_do_the_same_to_a_file_and_to_a_network(text, options):
    at_once, afterwards = read(text, **options), read_network(read(text), **options)
    assert afterwards.fingerprint == at_once.fingerprint
    assert sum(note.startswith("Probabilities") for note in afterwards.notes) == 1


def test_direction_and_component():
    assert arcs(read("a b\nb c", reverse=True)) == "b>a c>b"
    assert arcs(read("a b", directed=False)) == "a>b b>a"
    assert arcs(read("% sym unweighted\n1 2", directed=True)) == "1>2"
    assert read("x y\na b\nc b", largest_component=True).labels == ("a", "b", "c")
    network = read("a b")
    assert read_network(network) is network


def test_from_networkx():
    graph = nx.MultiGraph([(1, (2, 3), {"p": 0.5}), (1, (2, 3), {"p": 0.2})], name="pair")
    graph.add_node("alone", team="red")
    network = Network.from_networkx(graph, beta=3)
    assert edges(network) == {("1", "(2, 3)"): 0.6, ("(2, 3)", "1"): 0.6}
    assert (network.name, network.beta) == ("pair", 3)
    assert network.attributes == {"team": ("", "", "red")}
    assert Network.from_networkx(network.to_networkx()).fingerprint == network.fingerprint
    assert Network.from_networkx(nx.DiGraph([(1, "1")])).n == 2
    with pytest.raises(InputError, match="from 'a' to 'b'"):
        Network.from_networkx(nx.DiGraph([("a", "b", {"p": 2})]))


@pytest.mark.parametrize("spelling", ["{}", "{:03}", "n{}", "{}000000000000"])
def test_a_large_list_with_repeats_agrees_with_a_dictionary(spelling):
    random = np.random.default_rng(0)
    rows = [
        (spelling.format(u), spelling.format(v), p / 10)
        for u, v, p in random.integers(0, [90, 120, 4], (4000, 3)).tolist()
    ]
    missed = {}
    for u, v, p in set(rows):
        if u != v:
            missed[u, v] = missed.get((u, v), 1) * (1 - p)
    network = read("".join(f"{u} {v} {p}\n" for u, v, p in rows))
    assert edges(network) == {pair: 1 - chance for pair, chance in missed.items()}


def test_both_ways_of_sorting_agree():
    keys = np.random.default_rng(0).permutation(1000) * 7
    for bound in (7000, 2**62):
        ordered, order = assemble._sorted(keys, bound)
        assert ordered.tolist() == keys[order].tolist() == sorted(keys)
