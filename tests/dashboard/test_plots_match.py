"""`kboost.plot` gives the very figure that a page shows."""

import json

import pytest

import kboost

SEEDS = ["0", "33"]
PAGES = {
    "": lambda network: kboost.boost(network, SEEDS, 3),
    "network": lambda network: network,
    "budget": lambda network: kboost.plan(network, 1000, seed_cost=100, boost_cost=10, curve=True),
    "compare": lambda network: kboost.compare(network, SEEDS, 3),
    "sandwich": lambda network: kboost.sandwich(network, SEEDS, 3),
}


@pytest.mark.parametrize("page", PAGES)
def test_a_page_shows_the_plot_of_its_result(page, connect):
    client = connect(f"/{page}?sample=karate-club&seeds=0,33&k=3")
    shown = [json.loads(part.proto.spec) for part in client.parts("plotly_chart")]
    result = PAGES[page](kboost.read_network("karate-club"))
    assert json.loads(kboost.plot(result).to_json()) in shown
