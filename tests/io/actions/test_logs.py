from datetime import UTC, date, datetime

import numpy as np
import pandas as pd
import pytest

from kboost.io.actions.learn import learn_probabilities
from kboost.io.actions.log import preview_log, read_log
from kboost.io.actions.offers import read_offers
from kboost.io.actions.times import read_time
from kboost.io.nodes.finder import LabelFinder
from kboost.io.read import read_network
from kboost.model.errors import InputError, InputWarning
from tests.io.helpers import read

NETWORK = read("1 2\n2 3\n1 4\n4 3\n4 5")
FIND = LabelFinder(NETWORK)


def log_of(text, **columns):
    return read_log(text.encode(), FIND, columns)


def purchases(log):
    rows = zip(log.users, log.items, log.times, strict=True)
    return [(NETWORK.labels[u], log.item_names[i], log.clock.show(t)) for u, i, t in rows]


def utc(*parts):
    return datetime(*parts, tzinfo=UTC).timestamp()


@pytest.mark.parametrize(
    "text",
    [
        "id,toa\n1,1\n2,NA\n3,4\n4,2",
        "1,1\n2,\n3,4\n4,2",
        "village,id,kids,toa\n1,1,3,1\n1,2,4,.\n2,3,2,4\n2,4,1,2",
        "order_id,customer,week\n7,1,1\n8,,3\n9,3,4\n10,4,2",
        "Customer ID;post_code;age;Adopted in month\n1;A;5;1\n2;A;4;never\n3;B;3;4\n4;B;2;2",
        ",respondent,region,period\n1,1,N,1\n2,3,N,4\n3,4,S,2\nTotal,,,",
    ],
)
def test_a_table_of_people_is_one_launch(text):
    log = log_of(text)
    assert purchases(log) == [("1", "", "1"), ("3", "", "4"), ("4", "", "2")]
    assert not log.warnings and not log.has_items and not log.strangers


def test_the_date_of_buying_is_told_from_other_dates():
    text = "id,signup_date,first_order,birthday\n1,2030-01-01,2031-02-03,1980-01-01\n"
    text += "2,2030-01-05,,1990-01-01\n3,2030-01-09,2031-02-07,1985-05-05"
    assert log_of(text).columns == {"user": "id", "time": "first_order"}
    unclear = log_of("id,visited,replied\n1,2030-01-01,2031-02-03\n2,2030-01-05,2031-02-04")
    assert "--log-column time=replied" in unclear.warnings[0]


@pytest.mark.parametrize("code", ["-1", "99", "999"])
def test_a_code_for_never_is_left_out_with_a_warning(code):
    log = log_of(f"id,toa\n1,1\n2,{code}\n3,4\n4,2\n5,{code}")
    assert log.times.tolist() == [1, 4, 2] and "never" in log.warnings[0]


def test_an_order_export():
    text = (
        "Invoice,{},Qty,InvoiceDate,CustomerID\n71,A,1,2031-01-02,1\n72,A,2,2031-01-04,2\n"
        "73,B,1,2031-01-05,1\n74,B,1,2031-01-06,\n75,B,1,2031-01-07,88"
    )
    log = log_of(text.format("StockCode"))
    assert log.columns == {"user": "CustomerID", "item": "StockCode", "time": "InvoiceDate"}
    assert (log.strangers, log.stranger_names, log.warnings) == (1, ("88",), ())
    assert "1 row with no user, from line 5" in " ".join(log.notes)
    unclear = log_of(text.format("Thing"))
    assert not unclear.has_items and "--log-column item=Thing" in unclear.warnings[0]
    assert log_of(text.format("Thing"), item="Thing").item_names == ("A", "B")
    assert not log_of(text.format("Thing"), item=None).warnings
    assert "No item has two buyers" in log_of(text.format("Thing"), item="Invoice").warnings[0]
    assert preview_log(text.format("Thing").encode(), FIND).roles["item"] is None


@pytest.mark.parametrize(
    "written",
    [
        "2031-03-01 17:00 GMT+0100",
        "2031-03-01 17:00:00 UTC+01:00",
        "Sat Mar 01 2031 11:00:00 GMT-0500 (Eastern Standard Time)",
        "2031-03-01 11:00 EST",
        "1 March 2031 8:00 AM PST",
        "01.03.2031 17:00 CET",
        "2031-03-01 17:00 Europe/Berlin",
        "Sat Mar 1 11:00:00 EST 2031",
        "Sat, 01 Mar 2031 17:00:00 +0100",
    ],
)
def test_time_zones(written):
    log = log_of(f"user\ttime\n1\t{written}\n2\t2031-03-02T00:00Z")
    assert log.times.tolist() == [utc(2031, 3, 1, 16), utc(2031, 3, 2)] and not log.warnings


def test_an_unknown_zone_matters_only_beside_another():
    assert not log_of("user,time\n1,2031-03-01 11:00 XYZ\n2,2031-03-01 12:00 XYZ").warnings
    assert "XYZ" in log_of("user,time\n1,2031-03-01 11:00 XYZ\n2,2031-03-01 12:00 CET").warnings[0]


@pytest.mark.parametrize("month", ["2031-04", "2031/4", "04/2031", "Apr 2031", "2031m4", "2031Q2"])
def test_months(month):
    assert log_of(f"user,month\n1,{month}").times.tolist() == [utc(2031, 4, 1)]


def test_cascades_with_exponents():
    log = log_of("1 1.28e+9,2 1.281e+09,\n4 1.3e9,5 1300000001,")
    assert log.times.tolist() == [1.28e9, 1.281e9, 1.3e9, 1.3e9 + 1]


def test_one_time_in_the_scale_of_a_log():
    days = log_of("user,time\n1,25/03/2031\n2,02/04/2031").clock
    for value in ("03/04/2031", "2031-04-03", 20310403, date(2031, 4, 3), pd.Timestamp(2031, 4, 3)):
        assert read_time(value, days) == read_time(value, days, closing=True) == utc(2031, 4, 3)
    assert read_time("2031-04", days, closing=True) == utc(2031, 4, 30)
    local = log_of("user,time\n1,2031-03-01T10:00+02:00").clock
    assert read_time("2031-03-01 12:00", local) == utc(2031, 3, 1, 10)
    assert 0 < utc(2031, 3, 1, 22) - read_time("2031-03-01", local, closing=True) < 1
    assert read_time("2031-03-01", log_of("user,time\n1,1900000000").clock) == utc(2031, 3, 1)
    assert read_time("2024-01-31", log_of("user,time\n1,45300").clock) == 45322
    weeks = log_of("user,time\n1,3\n2,8").clock
    assert read_time("6", weeks) == read_time(np.int64(6), weeks) == 6
    for value, clock in (("2031-03-01", weeks), (7, days), ("soon", days), ("nan", weeks)):
        with pytest.raises(InputError, match=r"--until must be .* They run from"):
            read_time(value, clock, "--until")


@pytest.mark.parametrize(
    ("text", "window", "words"),
    [
        ("user,item,time\n1,x,2031-01-01\n2,x,2031-01-03\n1,y,2031-01-01", 7, "means 7 seconds"),
        ("user,item,time\n2,x,1\n1,x,2\n1,y,1", None, "teaches nothing"),
        ("user,time\n1,1\n2,2", None, "one item"),
    ],
)
def test_learning_warns(text, window, words):
    with pytest.warns(InputWarning, match=words):
        learned = learn_probabilities(NETWORK, text.encode(), window=window)
    assert words in learned.warnings[0]
    again = learn_probabilities(learned, b"user,item,time\n1,x,1\n2,x,2\n1,y,1")
    assert not again.warnings and words not in " ".join(again.notes)


def test_offers_are_matched_to_the_log():
    log = log_of("user,item,time\n1,Lamp,25/03/2031\n2,Rug,02/04/2031")
    text = b"Sent;Product;Customer;Treatment\n01/04/2031;rug;2;Coupon 10%\n;lamp;1;SEEDED\n;lamp;3;"
    offers = read_offers(text, FIND, log=log)
    assert NETWORK.labels_of(offers.users) == ["2", "1"] and offers.is_seed.tolist() == [0, 1]
    assert [offers.item_names[item] for item in offers.items] == ["Rug", "Lamp"]
    assert offers.times[0] == utc(2031, 4, 1) and np.isnan(offers.times[1]) and not offers.warnings
    assert "'Sofa'" in read_offers(b"user,item,offer\n1,Sofa,seed", FIND, log=log).warnings[0]
    assert read_offers(b"1,seed\n2,boost", FIND).is_seed.tolist() == [1, 0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("user,item,offer\n1,Lamp,seed\n2,Lamp,cupcake", "Line 3: the offer .* 'cupcake'"),
        ("user,item\n1,Lamp", "No column was found for the offer"),
        ("user,offer\n1,seed", "no column says which one"),
        ("user,item,offer\nAnn,Lamp,seed", "Line 2: 'Ann' is not in"),
        ("user,item,offer,time\n1,Lamp,seed,2031-01-01", "Its times are dates"),
    ],
)
def test_bad_offers(text, words):
    with pytest.raises(InputError, match=words):
        read_offers(text.encode(), FIND, log=log_of("user,item,time\n1,Lamp,1\n2,Rug,2"))


@pytest.mark.parametrize("survey", ["brazil", "korea", "doctors"])
def test_the_adoption_surveys(data_folder, survey):
    edges, people, log = (data_folder / f"adoption/{survey}_{part}.csv" for part in SURVEY_PARTS)
    log, table = read_log(log, LabelFinder(read_network(edges, nodes=people))), pd.read_csv(log)
    assert log.times.tolist() == table.time.tolist() and not log.warnings and not log.strangers


SURVEY_PARTS = ("edges", "people", "log")


@pytest.mark.parametrize("status", ["refunded", "Cancelled", "page_view", "add to cart"])
@pytest.mark.parametrize("as_frame", [False, True])
def test_rows_that_are_marked_as_no_purchase_get_a_warning(status, as_frame):
    table = pd.DataFrame({"user": [1, 2, 3, 4], "item": "x", "time": [1, 2, 3, 4]})

    def warnings(*statuses):
        marked = table.assign(status=pd.Categorical(statuses))
        return read_log(marked if as_frame else marked.to_csv(index=False).encode(), FIND).warnings

    [warning] = warnings("paid", status, "paid", status)
    assert f"column 'status' has {status!r} in 2 rows" in warning
    assert warnings("paid", "shipped", "paid", "paid") == ()
    assert warnings(*[status] * 4) == ()  # a log of nothing but views is meant as that
