"""Price tables as analysts keep them."""

import io
import math
import re
from dataclasses import replace
from decimal import Decimal

import pandas as pd
import pytest

import kboost
from kboost.io.nodes.money import typed_amount_notes
from kboost.io.nodes.prices import read_cost
from kboost.model.ingest.money import read_amounts
from tests import naive

NUMBERED = naive.network_of(4, [(0, 1, 0.5, 0.7)])
NAMED = replace(
    NUMBERED, labels=("north", "south", "east", "west"), attributes={"id": ("7", "8", "9", "10")}
)
PRICES = {"north": 1200.5, "south": 3, "east": 0}


def read(source, network=NAMED, action="boost"):
    return dict(read_cost(source, network, action)[0])


@pytest.mark.parametrize(
    ("texts", "amounts"),
    [
        (["$1,200.50", "US$ 3", "1200.5 USD"], [1200.5, 3, 1200.5]),
        (["1.200,50 €", "1.200 €", "12,- €", "0,5"], [1200.5, 1200, 12, 0.5]),
        (["CHF 1’200.50", "1\u202f200.50"], [1200.5, 1200.5]),
        (["₹1,20,000", "₹1,200"], [120_000, 1200]),
        (["1,200", "950"], [1200, 950]),
        (["1.125", "0.125"], [1.125, 0.125]),
        (["1,125", "2,5"], [1.125, 2.5]),
        (["1.2E+03", "free", "", "n/a", "$ -"], [1200, 0, math.inf, math.inf, math.inf]),
    ],
)
def test_a_column_settles_its_separators(texts, amounts):
    found, notes = read_amounts(texts, str)
    assert (found.tolist(), notes) == (amounts, [])


def test_a_guess_is_noted():
    amounts, notes = read_amounts(["1.200", "950"], str)
    assert (amounts.tolist(), notes) == ([1200, 950], ["The price '1.200' was read as 1200."])


@pytest.mark.parametrize(
    "text",
    [
        "north,1200.5\nsouth,3\neast,0\n",
        'name,price\nnorth,"$1,200.50"\nsouth,$3.00\neast,$0.00\nwest,\n',
        "Kunde;Preis\r\nnorth;1.200,50 €\r\nsouth;3,00 €\r\neast;0 €\r\n",
        "Prices for spring\n\nid,cost\n7,1200.5\n8,3\n9,0\nTotal,1203.5\n",
        "name,price\n,$\nnorth,1200.5\nsouth,3\neast,0\n",
        "Price list,spring\nname,price\nnorth,1200.5\nsouth,3\neast,0\n",
        "price\tcustomer\n1200.5\tnorth\n3\tsouth\n0\teast\n",
        "name,age,seed price,boost price\nnorth,30,9,1200.5\nsouth,40,9,3\neast,50,9,0\n",
    ],
)
def test_tables_in_text(text):
    assert read(text.encode()) == read(text.encode("utf-16")) == PRICES


def test_workbooks_frames_and_mappings():
    frame = pd.DataFrame({"name": [*PRICES, "west"], "fee": [*PRICES.values(), None]})
    frame.to_excel(workbook := io.BytesIO(), index=False)
    written = {"north": "$1,200.50", "south": Decimal(3), "east": 0, "west": None}
    for source in (frame, workbook.getvalue(), frame.set_index("name").fee, written):
        assert read(source) == PRICES


def test_a_number_in_a_workbook_has_no_thousands_separator():
    frame = pd.DataFrame({"name": ["north", "south"], "price": [1.125, 950]})
    frame.to_excel(workbook := io.BytesIO(), index=False)
    assert read(frame) == read(workbook.getvalue()) == {"north": 1.125, "south": 950}


def test_whole_prices_are_not_taken_for_labels():
    assert read(b"cost,who\n1,2\n1,3\n2,0\n", NUMBERED) == {"2": 1, "3": 1, "0": 2}


def test_one_amount():
    assert [read_cost(x, NAMED, "seed")[0] for x in ("$1,200", Decimal("2.5"), 3)] == [1200, 2.5, 3]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("south,-3", "Line 3: the price of 'south' is '-3', but it cannot be negative."),
        ("south,($3)", "Line 3: the price of 'south' is '($3)', but it cannot be negative."),
        ("south,ask", "Line 3: the price of 'south' is 'ask', which is not an amount"),
        ("south,5k", "Line 3: the price of 'south' is '5k', which is not an amount"),
        ("south,inf", "Line 3: the price of 'south' is 'inf', which is not an amount"),
        ("south,3 €", "Line 3: the price of 'south' is '3 €', but another is '$2'."),
        ("north,$4", "Line 3: 'north' already has the price 2."),
        (",$4", "Line 3: There is no label."),
        ("south,$1,200", "ine 3"),
    ],
)
def test_a_bad_row_is_named(row, message):
    with pytest.raises(kboost.InputError, match=re.escape(message)):
        read(f"name,price\nnorth,$2\n{row}\neast,$1\n".encode())


def test_a_header_alone_is_refused():
    with pytest.raises(kboost.InputError, match="a header but no rows"):
        read(b"name,price\n")


def test_several_unnamed_amounts_are_not_guessed_at():
    with pytest.raises(kboost.InputError, match="name that one 'boost price'"):
        read(b"name,spring,autumn\nnorth,1,2\nsouth,3,4\n")


def test_a_table_of_seed_prices_serves_for_boosts_only_if_it_has_no_other():
    table = b"name,seed price,price\nnorth,9,1\nsouth,8,2\n"
    assert read(table, action="seed") == {"north": 9, "south": 8}
    assert read(table) == {"north": 1, "south": 2}


@pytest.mark.parametrize(
    "texts",
    [["$10", "EUR 12"], ["12 €", "USD 3"], ["$1", "US$ 2", "CA$ 3"], ["5 kr", "£5"], ["R 5", "€5"]],
)
def test_currencies_that_cannot_be_the_same_are_refused(texts):
    with pytest.raises(kboost.InputError, match="in one currency"):
        read_amounts(texts, str)


@pytest.mark.parametrize(
    "texts",
    [["$1", "CAD 2"], ["1 €", "2 euros", "EUR 3"], ["1 kr", "2 SEK"], ["₹1", "Rs. 2", "INR 3"]],
)
def test_one_currency_may_be_written_in_several_ways(texts):
    assert read_amounts(texts, str)[0].tolist() == [1, 2, 3][: len(texts)]


def test_a_column_of_currencies_must_agree_where_there_is_a_price():
    table = "name,price,Currency\nnorth,2,USD\nsouth,3,{}\neast,,GBP\n"
    assert read(table.format("$").encode()) == {"north": 2, "south": 3}
    with pytest.raises(kboost.InputError, match="Line 3: the currency is 'EUR'"):
        read(table.format("EUR").encode())


def test_prices_that_are_named_after_the_other_action_get_a_note():
    network = replace(NAMED, attributes={"Seed price": ("1", "2", "3", "4")})
    for source in (b"name,Seed price\nnorth,9\nsouth,8\n", "seed price"):
        assert read_cost(source, network, "seed")[1] == []
        [note] = read_cost(source, network, "boost")[1]
        assert "boost prices come from 'Seed price'" in note


def test_typed_amounts_say_how_they_were_read():
    typed = {"The budget": "$5.000", "The revenue": "EUR 12", "The price": "region"}
    guess, clash = typed_amount_notes(typed)
    assert guess == "The budget '$5.000' was read as 5."
    assert clash.startswith("The budget is '$5.000', but the revenue is 'EUR 12'.")
