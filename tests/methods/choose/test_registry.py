import pytest

import kboost
from kboost.methods import method
from kboost.methods.choose.registry import METHODS, choose
from kboost.methods.method import Method

LINE = kboost.read_network("figure-1")


def test_a_method_refuses_a_feature_until_it_supports_it(monkeypatch):
    monkeypatch.setitem(method.FEATURES, "rain", lambda problem: "cannot work in the rain")
    hardy = Method(**vars(METHODS["pagerank"]) | {"name": "hardy", "supports": ("rain",)})
    monkeypatch.setitem(METHODS, "hardy", hardy)
    with pytest.raises(kboost.InputError, match=r"^PageRank cannot work in the rain\. Use hardy\."):
        kboost.boost(LINE, ["s"], 1, method="pagerank")
    assert kboost.boost(LINE, ["s"], 1, method="hardy").boosted == ["v0"]


def test_a_result_names_the_method_that_did_the_work(monkeypatch):
    def hand_over(context, k, progress):
        return choose(context, "greedy-boost", k, progress)

    monkeypatch.setitem(
        METHODS, "agent", Method(name="agent", title="", description="", choose=hand_over)
    )
    assert kboost.boost(LINE, ["s"], 1, method="agent").method == "greedy-boost"
    assert kboost.fewest_boosts(LINE, ["s"], 0.1, method="agent").method == "greedy-boost"
