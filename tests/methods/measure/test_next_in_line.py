import pytest

import kboost
from tests import naive_models
from tests.helpers import dense_network, model_case


@pytest.mark.parametrize("number", [0, 3, 18, 22, 30])
def test_on_small_networks_everyone_left_out_is_listed_exactly(number):
    network, options = model_case(number)
    result = kboost.boost(network, [0], 1, **options)
    chosen = [int(label) for label in result.boosted]
    adds = {
        str(node): naive_models.spread(network, [0], [*chosen, node], **options)
        - result.spread_after.mean
        for node in options.get("eligible", range(network.n))
    }
    listed = {entry["node"]: entry["adds"] for entry in result.to_dict()["next_in_line"]}
    assert listed == pytest.approx({node: gain for node, gain in adds.items() if gain > 1e-9})
    assert list(listed.values()) == sorted(listed.values(), reverse=True)


def test_on_a_tree_they_come_from_its_exact_gains():
    tree = kboost.read_network("tree")
    result = kboost.boost(tree, tree.labels[:2], 3, method="greedy-boost")
    longer = kboost.boost(tree, tree.labels[:2], 4, method="greedy-boost")
    assert result.next_in_line[0].adds.mean == pytest.approx(longer.adds[-1, 0])


@pytest.mark.parametrize(
    "options", [{}, {"method": "pagerank"}, {"variant": "influential"}, {"deadline": 3}]
)
def test_estimated_figures_agree_with_cascades(options):
    network, seeds = dense_network(), range(5)
    result = kboost.boost(network, seeds, 4, runs=100, **options)
    first = result.next_in_line[0]
    assert len(result.next_in_line) == 10
    assert not {reserve.node for reserve in result.next_in_line} & set(result.boosted)
    model = {name: value for name, value in options.items() if name != "method"}
    truth, low, high = kboost.evaluate(
        network, seeds, [*result.boosted, first.node], runs=40_000, **model
    ).adds[-1]
    assert first.adds.mean == pytest.approx(
        truth, abs=high - low + first.adds.high - first.adds.low
    )
    if options.get("method") == "pagerank":  # it left out better people than its last pick
        assert first.adds.low > kboost.evaluate(network, seeds, result.boosted).adds[:, 0].min()
