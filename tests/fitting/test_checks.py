import numpy as np
import pandas as pd
import pytest

import kboost
from kboost.fitting.checks.friends import friends_check, friends_jobs, friends_z
from kboost.fitting.checks.lottery import lottery_check
from kboost.fitting.checks.sampling import settled_check, split_r_hat
from kboost.fitting.steps import study_of
from tests.companies import company


def friends_verdict(network, log, **reading):
    study = study_of(network, log, **reading)
    return friends_check(friends_z(study, [job.work(job.tracker) for job in friends_jobs(study)]))


def test_friends_who_are_only_alike_do_not_count():
    made = company(1, 1500, convinces=0, alone=0.15, same_segment=0.95, segments_differ=1.2)
    log, offers = made.history(2)
    check = friends_verdict(made.network(), log, offers=offers)
    assert "no sign that friends matter" in check.finding
    # It is the trait that explains them: without it, the same log looks like influence.
    assert friends_verdict(made.network(), log, offers=offers, traits=[]).verdict == "passed"


@pytest.mark.parametrize(
    ("survey", "words"),
    [("brazil", "clearly improves"), ("korea", "a close call"), ("doctors", "no sign")],
)
def test_published_surveys(data_folder, survey, words):
    edges, people, log = (
        data_folder / f"adoption/{survey}_{x}.csv" for x in ("edges", "people", "log")
    )
    assert words in friends_verdict(kboost.read_network(edges, nodes=people), log).finding


def test_coupons_that_were_aimed_are_noticed(firm, firm_history):
    log, offers = firm_history
    network, degrees = firm.network(), np.bincount(firm.senders, minlength=firm.n)
    assert lottery_check(study_of(network, log, offers=offers)).verdict == "passed"
    numbers = firm.numbers(offers["user"])
    earlier = offers["user"].isin(log["user"][log["item"] == "launch 1"])
    aims = {
        "their number of ties": degrees[numbers] > 5,
        "'segment'": firm.people["segment"].to_numpy()[numbers] != "student",
        "their earlier purchases": earlier & (offers["item"] != "launch 1"),
    }
    for words, kept in aims.items():
        check = lottery_check(study_of(network, log, offers=offers[kept]))
        assert check.verdict == "failed"
        assert words in check.finding


def test_coupons_for_everyone_or_nobody_measure_nothing(firm, firm_history):
    log = firm_history[0]
    everyone = pd.DataFrame({"user": firm.ids, "item": "launch 1", "offer": "coupon"})
    assert (
        "both with and without"
        in lottery_check(study_of(firm.network(), log, offers=everyone)).finding
    )
    assert "assumed" in lottery_check(study_of(firm.network(), log)).finding


def test_chains_that_differ_or_drift_have_not_settled():
    noise = np.random.default_rng(0).normal(size=(2, 100))
    apart, drifting = noise + np.array([[0], [3]]), noise + np.linspace(0, 5, 100)
    verdicts = [settled_check(split_r_hat(x)).verdict for x in (noise, apart, drifting)]
    assert verdicts == ["passed", "unclear", "unclear"]
