"""Links to a step of a lesson. Their keys are public, so these must go on working."""

import json
import re

import pytest

from kboost.io.samples import SAMPLES, load_sample
from tests.browser.lessons import LINKS, guides_links


def shown(client):
    """The page's text, without the seconds that it took."""
    return [re.sub(r"in [\d\\.]+ s\b", "", part.proto.body) for part in client.parts("markdown")]


def tree(client):
    [picture] = (part for part in client.parts("bidi_component") if part.id.endswith("graph-tree"))
    return picture.proto.json


def test_every_link_of_the_teachers_guide_is_among_those_tried():
    assert set() < set(guides_links()) <= set(LINKS)


@pytest.mark.parametrize("link", LINKS)
def test_a_link_shows_its_step_and_so_does_the_address_that_it_leaves(link, connect):
    first = connect(link)
    assert LINKS[link] in "".join(shown(first)).replace("\\", "")
    assert "ignored" not in first.text() and not first.exceptions
    assert shown(connect(first.address)) == shown(first)


def test_a_link_to_a_resized_tree_opens_that_tree_and_a_plain_one_the_usual(connect):
    teacher = connect("/network")
    teacher.upload(teacher.find("A list of who"), "own.csv", b"a,b\nb,c\nc,a\n").settle()
    usual = tree(teacher.go_to("trees").settle())
    for label, value in (("Shape", "Random"), ("Chance that", "10%, 1% or 0.1%, at random")):
        teacher.set(teacher.find(label, "selectbox"), string_value=value).settle()
    for label, value in (("People", 21), ("Seeds", 2), ("Boosts", 4), ("Random seed", 7)):
        teacher.set(teacher.find(label, "number_input"), double_value=value).settle()
    teacher.set(teacher.find("Strength of a boost"), double_value=3).settle()
    teacher.click(teacher.find("Draw again")).settle()

    resized, link = tree(teacher), teacher.address
    assert "private" not in link and len(json.loads(resized)["nodes"]) == 21
    assert tree(connect(link)) == resized
    assert tree(teacher.open("/trees?example=generated").settle()) == usual


@pytest.mark.parametrize(
    ("link", "fault"),
    [
        ("/prr_graphs?step=0", "step must be a whole number"),
        ("/prr_graphs?step=²", "step must be a whole number"),
        ("/prr_graphs?example=figure-9", "Unknown example"),
        ("/prr_graphs?boost=v7", "v7 is a seed"),
        ("/prr_graphs?boost=nobody", "Unknown node to boost"),
        ("/prr_graphs?edges=v4", "An edge is written as"),
        ("/prr_graphs?edges=r-v4-live", "no edge from r to v4"),
        ("/prr_graphs?example=any&sample=figure-2&root=nobody", "Unknown root"),
        ("/trees?example=greedy-trap&boost=s", "A boost of s is not allowed"),
        ("/trees?example=generated&people=1", "people must be a whole number from 2"),
        ("/trees?example=generated&shape=ring", "Unknown shape"),
    ],
)
def test_a_bad_part_is_named_and_ignored(link, fault, connect):
    client = connect(f"{link}&present=1")
    assert fault in client.text() and "Step 1 of" in client.text()
    assert not client.exceptions


def test_no_samples_name_holds_a_separator_of_links():
    labels = "".join(label for name in SAMPLES for label in load_sample(name).labels)
    assert "," not in labels and "-" not in labels
