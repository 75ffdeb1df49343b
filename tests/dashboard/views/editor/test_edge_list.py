from dataclasses import replace

import pandas as pd
import pytest

import kboost
from kboost.dashboard.views.editor.edge_list import edge_list, edited, is_edited, is_small
from kboost.io.samples import SAMPLES, load_sample


def with_rows(network, *rows):
    table = edge_list(network)
    return pd.concat([table, pd.DataFrame(rows, columns=table.columns)], ignore_index=True)


@pytest.mark.parametrize("name", [name for name in SAMPLES if is_small(load_sample(name))])
def test_an_untouched_table_gives_the_same_network(name):
    network = load_sample(name)
    again = edited(network, edge_list(network), "copy", ())
    assert (again.fingerprint, again.beta) == (network.fingerprint, network.beta)
    assert is_edited(again) and not is_edited(network)


def test_an_edited_table_means_what_the_same_rows_mean_in_a_file():
    network = kboost.read_network(b"source,target,p\nAnn,Bo,0.2\nBo,Cy,0.1\nCy,Di,0.3")
    table = with_rows(network, ("007", " Ann ", "1"), ("Bo", None, "0.5"), (None, None, None))
    table.loc[0, "p"] = "0.7"
    mine = edited(network, table.drop(2), "mine", ()).to_networkx()
    file = kboost.read_network(b"source,target,p\nAnn,Bo,0.7\nBo,Cy,0.1\n007,Ann,1").to_networkx()
    assert (set(mine), dict(mine.edges)) == (set(file), dict(file.edges))


@pytest.mark.parametrize("text", ["0.125", "0,125", ".125", "12.5%", " 12,5 % ", "1/8", "1.25e-1"])
def test_a_chance_is_read_as_people_type_it(text):
    network = load_sample("figure-2")
    mine = edited(network, with_rows(network, ("r", "x", text, "1")), "mine", ())
    assert mine.to_networkx().edges["r", "x"]["p"] == 0.125


def test_seeds_loners_and_attributes_stay():
    network = kboost.read_network(b"source,target\na,b\nb,c\nc,d\ne,e")
    network = replace(network, attributes={"town": tuple(v.upper() for v in network.labels)})
    table = with_rows(network, ("b", "f", 0.5)).drop([0, 2])
    mine = edited(network, table, "mine", ["a"])
    towns = dict(zip(mine.labels, mine.attributes["town"], strict=True))
    assert towns == {"a": "A", "b": "B", "c": "C", "e": "E", "f": ""}


def test_an_empty_boosted_chance_is_that_of_two_tries():
    network = load_sample("figure-2")
    mine = edited(network, with_rows(network, ("r", "x", 0.5, None)), "mine", ())
    assert mine.to_networkx().edges["r", "x"]["p_boosted"] == pytest.approx(0.75)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (("r", "r", 0.5, 0.6), "from r to r leads nowhere"),
        (("v0", "r", 0.5, 0.6), "from v0 to r is in the table twice"),
        (("r", "x", None, 0.6), "from r to x needs a chance, such as"),
        (("r", "x", "50", None), "from r to x needs a chance from 0 to 1, not “50”.* type 50%"),
        *[
            (("r", "x", text, None), f"not “{text}”. Type it as")
            for text in ("half", "-0.1", "150%", "1/0", "3/2", "nan", "1/")
        ],
        (("r", "x", 0.5, 0.4), "from r to x needs a boosted chance from 0.5"),
    ],
)
def test_a_row_that_is_no_edge_is_named(row, message):
    network = load_sample("figure-2")
    with pytest.raises(kboost.InputError, match=message):
        edited(network, with_rows(network, row), "mine", ())


def test_the_table_may_be_neither_empty_nor_large():
    network = load_sample("figure-2")
    with pytest.raises(kboost.InputError, match="at least one edge"):
        edited(network, edge_list(network).head(0), "mine", ())
    with pytest.raises(kboost.InputError, match="up to 400 people"):
        edited(network, with_rows(network, *(("r", f"x{n}", 0.1, 0.2) for n in range(400))), "", ())
