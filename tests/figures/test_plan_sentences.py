from dataclasses import replace

import pytest

from kboost.figures import plan_sentences as say
from kboost.figures.cases import worst_case_sentence
from kboost.figures.sentences import groups_sentence
from kboost.model.plan import CurvePoint, Outcomes, Sensitivity
from kboost.model.results import Estimate, Group
from tests.io.test_saving import example_with_plans

exactly = Estimate.exactly


def case(scale, spread, best, net=None, best_net=None, diffusion="cascade"):
    nets = {} if net is None else {"net": exactly(net), "best_net": exactly(best_net)}
    figures = {"spread": exactly(spread), "best": exactly(best), "spread_before": exactly(20)}
    return Sensitivity(scale=scale, diffusion=diffusion, **figures, **nets)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([case(0.5, 50, 100), case(2, 99, 100)], "half as large, this plan gets 38% of"),
        ([case(0.5, 92, 100), case(2, 99, 100)], "at least 90% of the best gain."),
        ([case(0.5, 99, 100), case(2, 60, 100)], "twice as large, this plan gets 50% of"),
        ([case(0.5, 20, 20)], "at least 100% of the best gain."),
        # At 400 each, the 20 who buy anyway earn 8,000, which is no part of the net gain.
        ([case(0.5, 21, 21, 7950, 8000), case(2, 30, 30, 9000, 9900)], "this plan loses 50."),
        ([case(0.5, 21, 21, 8010, 8100), case(2, 30, 30, 9000, 9900)], "nets 900 less than"),
    ],
)
def test_doubt_names_the_worst_case(rows, words):
    assert words in worst_case_sentence(example_with_plans().plan, rows)


@pytest.mark.parametrize(
    ("spreads", "words"),
    [
        ((10, 10), "stops paying at about 100, so a larger budget would not"),
        ((20, 20), "would pay: spending stops paying at about 150."),
        ((20, 30), "still pays at 200"),
    ],
)
def test_where_spending_stops_paying(spreads, words):
    curve = [CurvePoint(x, x, exactly(y), 0, 0) for x, y in zip((150, 200), spreads, strict=True)]
    terms = {"budget": 100, "cost": 100, "revenue": 20, "hedge": False}
    plan = replace(example_with_plans().plan, **terms, spread=exactly(10), curve=curve)
    assert words in say.paying_sentence(plan)
    assert say.paying_sentence(replace(plan, revenue=None)) is None


def test_the_range_of_one_campaign():
    assert "reach 1,200 to 1,900 people" in say.range_sentence(Outcomes(1200, 1500, 1900), "people")
    assert "people worth 0.25 to 1.50" in say.range_sentence(Outcomes(0.25, 1, 1.5), "value")
    assert "exactly 1 person in all." in say.range_sentence(Outcomes(1, 1, 1), "people")


def test_a_group_of_one_is_no_headline():
    sizes = {"North": (500, 0.6), "South": (400, 0.02), "Typo": (1, 1.0)}
    groups = [Group(name, n, exactly(share), exactly(0), 0) for name, (n, share) in sizes.items()]
    assert groups_sentence(groups) == (
        "Among the large groups, the campaign reaches from 2% of “South” to 60% of “North”."
    )
