"""A plan's rivals, reasons, profile and splits, against plain twins and networks made by hand."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

import kboost
from kboost.figures.charts.rival_tables import lead_sentence
from kboost.io.write.actions import action_list
from kboost.methods.justify.reasons import reasons_for
from kboost.methods.justify.rivals import rival_purchases
from kboost.methods.justify.splits import splits_of
from kboost.methods.plan.planning import open_planning
from kboost.model.options import Options, Terms
from kboost.model.progress import silent
from tests import naive, naive_campaigns
from tests.helpers import medium_network
from tests.naive_campaigns import MODELS, OPTIONS, case

PRICES = {"seed_cost": 10, "boost_cost": 2}


@pytest.fixture(scope="module")
def company():
    network = medium_network(n=60, m=240)
    regions = tuple("NSW"[node % 3] for node in range(network.n))
    return replace(network, attributes={"region": regions})


def numbers(labels):
    return [int(label) for label in labels]


@pytest.mark.parametrize("model", MODELS, ids=str)
def test_each_reason_is_the_difference_that_its_purchase_alone_makes(model):
    network, options = case(3 + MODELS.index(model), OPTIONS, model)
    terms = {"budget": 26, "must_seed": [0], **PRICES}
    plan = kboost.plan(network, **terms, **options)
    with open_planning(network, None, Terms(**terms), Options.of(**options)) as planning:
        simulated = reasons_for(planning, replace(plan, runs=1), silent)
    seeds, boosts = numbers(plan.seeds), numbers(plan.boosted)
    values = naive_campaigns.values(network, **options)
    whole = naive_campaigns.reached_by_round(network, seeds, boosts, **options)[-1]
    fewer = [({*seeds} - {person}, boosts, person) for person in seeds]
    fewer += [(seeds, {*boosts} - {person}, person) for person in boosts]
    for (*campaign, person), exact, estimated in zip(fewer, plan.reasons, simulated, strict=True):
        without = naive_campaigns.reached_by_round(network, *campaign, **options)[-1]
        expected = ((whole - without) @ values, without[person], whole[person])
        for reason, margin in ((exact, 1e-9), (estimated, 0.02)):
            lost = reason.lost_without
            assert lost.mean == pytest.approx(expected[0], abs=1e-9 + 1.2 * (lost.high - lost.low))
            chances = (reason.chance_without, reason.chance_with)
            assert chances == pytest.approx(expected[1:], abs=margin)


def test_the_action_list_gives_the_reasons_of_figure_1():
    network = kboost.read_network("figure-1")  # s → v0 at 0.2 or 0.4, and v0 → v1 at 0.1
    table = action_list(network, kboost.plan(network, 12, seed_cost={"s": 10}, boost_cost=2))
    assert table.adds.tolist() == pytest.approx([1.22, 0.22])
    assert table.lost_without.tolist() == pytest.approx([1.44, 0.22])
    assert table.why[1] == (
        "Their chance to buy goes from 20% to 40% when boosted. "
        "Won over, they pass it on to 0.1 more on average."
    )


def test_the_rivals_pick_whom_their_names_say_and_get_what_those_reach(company):
    values = {node: 1 + (7 * node) % 60 for node in range(company.n)}
    terms = {"budget": 40, "revenue": 3, **PRICES}
    plan = kboost.plan(company, **terms, values=values)
    with open_planning(company, None, Terms(**terms), Options.of(values=values)) as planning:
        purchases = dict(rival_purchases(planning, plan, silent))
    _, connected, valuable, _ = purchases.values()
    degrees, size = np.diff(company.indptr), len(plan.seeds)
    assert sorted(degrees[connected.seeds]) == sorted(degrees)[-size:]
    friends = {*company.targets[np.isin(company.sources, connected.seeds)]} - {*connected.seeds}
    assert {*connected.boosts} <= friends or friends <= {*connected.boosts}
    assert {*valuable.seeds} == {*sorted(values, key=values.get)[-size:]}

    assert [rival.cost for rival in plan.rivals] == [0, plan.cost, plan.cost, plan.cost]
    for rival, purchase in zip(plan.rivals[1:], [*purchases.values()][1:], strict=True):
        true = kboost.evaluate(company, *purchase, values=values).spread_after.mean
        assert rival.spread.mean == pytest.approx(true, rel=0.04)
        assert rival.net_gain.mean == pytest.approx(3 * rival.spread.mean - rival.cost)
        assert rival.lead.mean == pytest.approx(plan.net_gain.mean - rival.net_gain.mean)
    assert lead_sentence(plan, "value").startswith("The plan nets about")
    assert {"name", "cost", "spread", "net_gain"} <= plan.to_dict()["rivals"][0].keys()


def test_the_rivals_keep_the_rules_when_people_buy_anyway(company):
    options = {"organic": 0.05, "acceptance": 0.6}
    terms = {"budget": 90, "redeem_cost": 4, "groups": "region", **PRICES}
    terms |= {"spend_at_least": "25%", "max_seeds": 4, "must_seed": [59], "must_boost": [58]}
    plan = kboost.plan(company, **terms, **options)
    with open_planning(company, None, Terms(**terms), Options.of(**options)) as planning:
        purchases = rival_purchases(planning, plan, silent)
    assert plan.rivals[0].spread == plan.spread_before and plan.rivals[0].gain.high == 0
    assert len(plan.rivals) == 4
    for rival, (_, (seeds, boosts)) in zip(plan.rivals[1:], purchases[1:], strict=True):
        chances = kboost.evaluate(company, seeds, boosts, **options).reached_after
        spend = Counter()
        for person in seeds:
            spend[person % 3] += 10
        for person in boosts:
            spend[person % 3] += 2 + 4 * chances[person]
        assert 59 in seeds and 58 in boosts and len(seeds) <= 4
        assert min(spend[region] for region in range(3)) >= 0.98 * 22.5
        assert rival.cost == pytest.approx(spend.total(), rel=0.02)
        assert 0.9 * plan.cost <= rival.cost <= plan.cost


def test_a_plan_that_a_simple_rule_matches_says_so():
    star = naive.network_of(4, [(0, leaf, 0.5, 0.8) for leaf in (1, 2, 3)])
    plan = kboost.plan(star, 16, **PRICES)
    assert lead_sentence(plan, "people") == (
        "The plan has no clear lead: it does about as well as the best simple rule "
        "(the most connected, and their friends)."
    )


def test_the_profile_sets_the_chosen_against_everyone():
    attributes = {"id": tuple("1234"), "age": ("20", "30", "", "30"), "team": tuple("abab")}
    edges = [(0, 1, 0.1, 0.9), (0, 2, 0.1, 0.1), (0, 3, 0.1, 0.8)]
    plan = kboost.plan(replace(naive.network_of(4, edges), attributes=attributes), 14, **PRICES)
    assert {row.trait: (row.seeds, row.boosts, row.everyone) for row in plan.profile} == {
        "Friends whom they can convince": (3, 0, 0.75),
        "team is b": (0, 1, 0.5),
        "age": (20, 30, pytest.approx(80 / 3)),
    }


def test_the_profile_shows_a_value_only_where_values_were_given():
    network = naive.network_of(4, [(0, 1, 0.1, 0.9), (0, 2, 0.1, 0.1), (0, 3, 0.1, 0.8)])
    for options, is_shown in (({"customers": ["2"]}, False), ({"values": {"0": 1, "1": 5}}, True)):
        plan = kboost.plan(network, 14, **PRICES, **options)
        assert ("Value" in [row.trait for row in plan.profile]) == is_shown


def test_the_splits_run_from_few_seeds_to_seeds_alone_through_the_plan(company):
    terms = {"budget": 60, **PRICES}
    plan = kboost.plan(company, **terms)
    with open_planning(company, None, Terms(**terms), Options()) as planning:
        splits = splits_of(planning, plan, silent)
    assert (splits[-1].seeds, splits[-1].boosts) == (6, 0) and len(splits) >= 5
    assert [split.gain for split in splits if split.seed_spend == plan.seed_spend] == [plan.gain]
    assert all(10 * split.seeds + 2 * split.boosts == split.cost <= 60 for split in splits)
    seeds_alone = kboost.select_seeds(company, 6).spread.mean
    assert splits[-1].gain.mean == pytest.approx(seeds_alone, rel=0.04)
