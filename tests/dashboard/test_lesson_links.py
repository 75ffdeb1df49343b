"""Links to a step of a lesson. Their keys are public, so these must go on working."""

import re

import pytest

from kboost.io.samples import SAMPLES, load_sample
from tests.browser.driver import PROJECT

LINKS = {
    "/?sample=figure-1&k=2": "0\\.26 more people",
    "/?sample=figure-1&k=2&deadline=1": "Boosting this person",
    "/prr_graphs?present=1&sample=florentine-families&example=joint": "is the root",
    "/prr_graphs?present=1": "Step 1 of 18",
    "/prr_graphs?present=1&step=99&boost=v2,v5": "they work only together",
    "/prr_graphs?present=1&step=99&edges=v4-v1-live": "This sample is activated",
    "/prr_graphs?present=1&step=99&example=figure-2-k1&edges=v4-v1-blocked,v0-r-upon-boost": (
        "This sample is hopeless"
    ),
    "/prr_graphs?present=1&sample=florentine-families&example=joint&root=Medici&draw=2": (
        "Medici\\, is the root"
    ),
    "/trees?present=1&example=greedy-trap&step=3": "picks bait",
    "/trees?present=1&example=greedy-trap&boost=gate1": "Your boost adds",
    "/trees?present=1&example=paper-example&step=2": "picks v0",
    "/sandwich?present=1&sample=karate-club&step=4": "of the best possible gain",
}


def shown(client):
    """The page's text, without the seconds that it took."""
    return [re.sub(r"in [\d\\.]+ s\b", "", part.proto.body) for part in client.parts("markdown")]


def test_every_link_of_the_teachers_guide_is_among_those_tried():
    guide = (PROJECT / "docs" / "teaching.md").read_text("utf-8")
    assert set() < set(re.findall(r"127\.0\.0\.1:8501([^)]*)", guide)) <= set(LINKS)


@pytest.mark.parametrize("link", LINKS)
def test_a_link_shows_its_step_and_so_does_the_address_that_it_leaves(link, connect):
    first = connect(link)
    assert LINKS[link] in "".join(shown(first))
    assert "ignored" not in first.text() and not first.exceptions
    assert shown(connect(first.address)) == shown(first)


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
    ],
)
def test_a_bad_part_is_named_and_ignored(link, fault, connect):
    client = connect(f"{link}&present=1")
    assert fault in client.text() and "Step 1 of" in client.text()
    assert not client.exceptions


def test_no_samples_name_holds_a_separator_of_links():
    labels = "".join(label for name in SAMPLES for label in load_sample(name).labels)
    assert "," not in labels and "-" not in labels
