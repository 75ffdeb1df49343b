"""From tables to launches, periods and traits."""

import numpy as np
import pandas as pd
import pytest

import kboost
from kboost.fitting.history.periods import period_for, periods_in
from kboost.fitting.history.reading import read_history
from kboost.fitting.steps import study_of

NETWORK = kboost.read_network([(a, b) for a in "abcdefgh" for b in "abcdefgh" if a < b])
LOG = b"user,item,time\na,x,3\nb,x,4\nc,x,9\nb,x,7\nzed,x,5\nd,y,11\ne,y,12\nf,y,13\ng,y,20\n"
DAY = 86_400


def rows(events):
    return [
        (launch, NETWORK.labels[person], period)
        for launch, person, period in zip(*events, strict=True)
    ]


def test_launches_start_at_their_first_offer_or_purchase():
    offers = b"user,item,offer,time\na,x,seed,1\nh,x,coupon,5\nh,x,coupon,2\n"
    history = read_history(NETWORK, LOG, offers, until=15)
    assert (history.names, history.starts.tolist(), history.ends.tolist()) == (
        ("x", "y"),
        [1, 11],
        [8, 4],
    )
    assert rows(history.purchases) == [
        *[(0, "a", 2), (0, "b", 3), (0, "c", 8)],
        *[(1, "d", 0), (1, "e", 1), (1, "f", 2)],
    ]
    assert history.is_given.tolist() == [False, False, False, True, False, False]
    assert (rows(history.seeds), rows(history.coupons)) == ([(0, "a", 0)], [(0, "h", 1)])
    notes = " ".join(history.notes)
    assert all(x in notes for x in ("'zed'", "1 repeat purchase", "1 purchase after the end"))


@pytest.mark.parametrize(
    ("waits", "dated", "length", "periods"),
    [
        ([0, 1, 2, 7], False, 1, [0, 1, 2, 7]),
        ([0, 7 * DAY, 21 * DAY], True, 7 * DAY, [0, 1, 3]),
        ([0, DAY, 2 * DAY - 3600, 5 * DAY - 3600], True, DAY, [0, 1, 2, 5]),  # summer time
        (np.cumsum([0, 31, 28, 31, 30, 31]) * DAY, True, 30.2 * DAY, range(6)),
        ([0, 17, 4000, 40 * DAY], True, 3600, [0, 0, 1, 960]),
        ([0, 0.31, 0.5, 60.07], False, 0.1, [0, 3, 5, 600]),
    ],
)
def test_periods_follow_the_logs_own_step(waits, dated, length, periods):
    waits = np.array(waits, float)
    period = period_for(waits, dated)
    assert period.length == pytest.approx(length)
    assert periods_in(waits, period).tolist() == list(periods)


@pytest.mark.parametrize(
    ("log", "options", "words"),
    [
        (b"user,time\na,1\nb,1\nc,1\nd,1\ne,1\n", {}, "has the same time"),
        (b"user,item,time\na,x,1\nb,x,1\nc,x,1\nd,y,2\ne,y,2\n", {}, "has the same time"),
        (b"user,time\na,1\nb,2\n", {}, "2 purchases"),
        (b"user,time\nq,1\nr,2\n", {}, "None of its users"),
        (LOG, {"until": 2}, "Up to 2, the log has 0 purchases"),
        (LOG, {"until": "soon"}, "end of observation must be a number"),
        (LOG, {"traits": ["age"]}, "no node attribute 'age'"),
        (LOG, {"reached": 5}, "either a log"),
        (None, {}, "needs a log"),
    ],
)
def test_a_history_that_cannot_be_used_says_why(log, options, words):
    with pytest.raises(kboost.InputError, match=words):
        kboost.fit(NETWORK, log, **options)


def test_strangers_and_unknown_items_are_warned_of():
    strangers = b"".join(b"s%d,x,%d\n" % (number, number) for number in range(20))
    history = read_history(NETWORK, LOG + strangers, b"user,item,offer\na,x,seed\nb,z,coupon\n")
    assert "Only 8 of the log's 29 purchases" in history.warnings[0]
    assert "offers for 'z'" in history.warnings[1]
    assert history.coupons.size == 0


def test_default_traits_leave_out_names_and_what_gives_the_buyers_away(firm, firm_history):
    log = firm_history[0].query("item == 'launch 1'")
    people = firm.people.assign(
        **{"e-mail": "x" + firm.people["id"], "country": "NZ", "boost price": firm.people["age"]},
        bought_on=firm.people["id"].map(log.set_index("user")["time"]),
        status=np.where(firm.people["id"].isin(log["user"]), "customer", "prospect"),
        village=firm.people["segment"].map({"family": 10, "student": 22, "senior": 31}),
    )
    network = kboost.read_network(firm.ties(), nodes=people)
    study = study_of(network, log)
    kinds = {trait.name: trait.is_number for trait in study.traits}
    assert kinds == {"segment": False, "region": False, "age": True, "village": False}
    assert "'status' (it tells who bought" in study.notes[-1]
    assert [t.name for t in study_of(network, log, traits="Age,region").traits] == ["age", "region"]


def test_a_table_of_people_with_a_date_is_a_history(firm, firm_history):
    log = firm_history[0].query("item == 'launch 1'")
    table = firm.people.assign(bought=firm.people["id"].map(log.set_index("user")["time"]))
    history = read_history(firm.network(), table)
    assert (history.launches, history.purchases.size) == (1, len(log))
    assert history.period.in_units == 1


def test_a_log_in_which_no_buyer_has_a_tie_still_fits():
    people = pd.DataFrame({"id": list("abcdefghij")})
    network = kboost.read_network([("i", "j")], nodes=people)
    fitted = kboost.fit(network, b"user,time\na,1\nb,2\nc,2\nd,3\ne,5\n")
    assert fitted.by_friends.high == 0
    assert not fitted.backtest.friends_help
    assert (fitted.beta, fitted.acceptance) == (None, None)
    assert any("5 purchases" in warning for warning in fitted.warnings)
