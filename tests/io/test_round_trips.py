"""Whatever is written in any format and spelling comes back, and damage never crashes a reader."""

import contextlib
import os

import numpy as np
import pandas as pd
import pytest

from kboost.io.actions.learn import learn_probabilities
from kboost.io.nodes.lists import read_labels, read_values
from kboost.io.read import read_network
from kboost.io.tables import delimited
from kboost.model.errors import InputError
from tests.io.helpers import arcs, edges, upload
from tests.io.writers import AWKWARD, FORMATS, matrix, random_truth

pytestmark = pytest.mark.filterwarnings("ignore::kboost.InputWarning")  # of labels such as NA

ROUNDS = int(os.environ.get("KBOOST_ROUNDS", 12))
SEALED = ("gzip", "bzip2", "xz", "zip", "tar", "xlsx", "parquet", "scenario")
BRACKETED = ("graphml", "gexf", "gml", "dot", "json links", "graphology", "cytoscape")


def cases(name, rounds=ROUNDS):
    write, pool = FORMATS[name]
    for round_ in range(rounds):
        truth = random_truth(np.random.default_rng(round_), pool)
        yield truth, write(truth)


@pytest.mark.parametrize("name", FORMATS)
def test_a_random_network_reads_back(name):
    for truth, data in cases(name):
        network = read_network(data)
        assert edges(network) == truth.edges, data
        assert name == "matrix market" or sorted(network.labels) == sorted(truth.labels)


@pytest.mark.parametrize("name", [name for name in FORMATS if "csv" in name or "list" in name])
def test_the_quick_parser_agrees_with_the_careful_one(name, monkeypatch):
    monkeypatch.setattr(delimited, "QUICK_FROM_BYTES", 0)
    for truth, data in cases(name):
        assert edges(read_network(data)) == truth.edges, data


@pytest.mark.parametrize("build", [lambda t: t.graph(), lambda t: t.frame(), matrix])
def test_python_objects_read_back(build):
    for round_ in range(ROUNDS):
        truth = random_truth(np.random.default_rng(round_), AWKWARD)
        assert edges(read_network(build(truth))) == truth.edges


def test_sif_reads_back():
    for round_ in range(ROUNDS):
        truth = random_truth(np.random.default_rng(round_), [x for x in AWKWARD if x[0] != "#"])
        text = "".join(f"{u}\tpp\t{v}\n" for u, v in truth.edges)
        for source in (text.encode(), upload(text, "net.sif")):
            assert edges(read_network(source)).keys() == truth.edges.keys(), text


def damaged(data, random):
    start = int(random.integers(len(data)))
    stop = start + int(random.integers(1, 30))
    mark = random.choice(list(b'",;\n\t <>[]{}*#-0:=\\')).item()
    yield data[:start]
    yield data[:start] + data[stop:]
    yield data[:stop] + data[start:]
    yield data[:start] + random.bytes(1) + data[start + 1 :]
    yield data[:start] + bytes([mark]) + data[start + 1 :]


@pytest.mark.parametrize("name", FORMATS)
def test_damage_gives_the_projects_error_or_a_sound_network(name):
    random = np.random.default_rng(0)
    for truth, data in cases(name, ROUNDS // 2):
        for copy in damaged(data, random):
            with contextlib.suppress(InputError):
                network = read_network(copy)
                assert len(set(network.labels)) == network.n
                assert ((network.p >= 0) & (network.p <= network.p_boosted)).all()
                assert (network.p_boosted <= 1).all()
                if name in ("gzip", "bzip2", "xz", "zip", "scenario"):  # these have checksums
                    assert edges(network) == truth.edges


@pytest.mark.parametrize(
    ("reader", "text"),
    [
        (read_labels, 'Seeds\n"a, b"\né\n1\n'),
        (read_labels, 'rank,node\n1,"a, b"\n2,é\n3,1\n'),
        (
            lambda data, network: dict(read_values(data, network)[0].pairs(network)),
            'node;value\n"a, b";1,5\né;2\n1;3\n',
        ),
        (
            lambda data, network: read_network(network, nodes=data).attributes.get("id", []),
            'id,name,team\n"a, b",A,x\né,B,y\n1,C,x\n',
        ),
        (
            lambda data, network: learn_probabilities(network, data, window=5).labels,
            "user,item,time\né,x,2024-01-30\n1,x,30.01.2024 10:00\né,y,2024-02-01\n",
        ),
        (lambda data, network: learn_probabilities(network, data).labels, "é 1 5,z 7,\n1 2,é 3,"),
    ],
)
def test_damaged_side_files_give_the_projects_error_or_a_result(reader, text):
    network, random = read_network('"a, b",é\né,1'.encode()), np.random.default_rng(0)
    assert set(reader(text.encode(), network)) == set(network.labels)
    for _ in range(2 * ROUNDS):
        for copy in damaged(text.encode(), random):
            with contextlib.suppress(InputError):
                assert all(isinstance(label, str) for label in reader(copy, network))


@pytest.mark.parametrize("name", [*SEALED, *BRACKETED, "matrix", "matrix market"])
def test_a_file_that_is_cut_short_is_an_error_not_a_smaller_network(name):
    for _, data in cases(name, 3):
        for share in (0.5, 0.7, 0.9):
            with pytest.raises(InputError):
                pytest.fail(arcs(read_network(data[: int(len(data) * share)])))


@pytest.mark.parametrize("weights", [None, 3, 40])
def test_sorted_lists_of_whole_numbers_are_not_taken_for_anything_else(weights):
    """They resemble "n m" lines, matrices and logs. Only the smallest are truly ambiguous."""
    for round_ in range(10 * ROUNDS):
        random = np.random.default_rng(round_)
        pairs = random.integers(0, random.integers(4, 30), (random.integers(8, 60), 2)).tolist()
        pairs = sorted({(u, v) for u, v in pairs if u != v})
        rows = [(u, v, random.integers(1, weights)) if weights else (u, v) for u, v in pairs]
        network = read_network("".join(" ".join(map(str, row)) + "\n" for row in rows).encode())
        assert edges(network).keys() == {(str(u), str(v)) for u, v in pairs}, rows


@pytest.mark.parametrize("labels", [{}, {"index": False}, {"index": False, "header": False}])
def test_a_matrix_longer_than_the_rows_that_are_inspected(labels):
    entries = np.random.default_rng(0).random((250, 250)) < 0.02
    np.fill_diagonal(entries, False)
    network = read_network(pd.DataFrame(entries.astype(int)).to_csv(**labels).encode())
    assert edges(network).keys() == {(str(u), str(v)) for u, v in np.argwhere(entries)}
