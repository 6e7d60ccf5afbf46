"""A shortage cost as buyers give it, and what it does to today's order."""

import datetime as dt
import json

import pytest

from jrp_xl.reading.options.given import Given, Options
from tests.samples import run

COSTS = "--major-cost 100 --minor-cost 5 --holding-rate 25% --today 2027-03-01 --jobs 1 --json"
HEAD = "Item,Demand,Unit cost,On hand,Lead time (days),Demand SD (per week)"


@pytest.fixture
def order(tmp_path):
    def answer(flags, *rows):
        (tmp_path / "items.csv").write_text("\n".join(rows))
        return json.loads(run("order", tmp_path / "items.csv", *f"{COSTS} {flags}".split()).stdout)

    return answer


def with_columns(headers, first, second):
    return f"{HEAD},{headers}", f"A,3650,10,900,7,30,{first}", f"B,730,20,200,7,9,{second}"


def column(answer, key):
    return [item[key] for item in answer["suppliers"][0]["items"]]


def codes(answer):
    return {(one["code"], one["item"]) for one in answer["remarks"]}


@pytest.mark.parametrize(
    ("flags", "columns", "costs"),
    [
        ("--shortage-cost 40%", ("Note", "", ""), [4, 8]),
        ("--shortage-cost 3", ("Note", "", ""), [3, 3]),
        ("--shortage-cost 40%", ("Shortage cost", "7", ""), [7, 8]),
        ("", ("Shortage cost", "50%", "3"), [5, 3]),
        ("", ("Shortage cost (%)", "50", "150%"), [5, 30]),
        ("--service-level best", ("Selling price", "13", "29"), [3, 9]),
        ("--service-level best --shortage-cost 1", ("Selling price", "13", ""), [3, 1]),
        ("--service-level best", ("Selling price,Shortage cost", "13,6", "29,"), [6, 9]),
        ("", ("Selling price,Service level", "13,Best", "29,90%"), [3, None]),
        ("", ("Selling price", "13", "29"), [None, None]),
    ],
)
def test_each_way_to_give_it(order, flags, columns, costs):
    answer = order(flags, *with_columns(*columns))
    assert column(answer, "shortage_cost") == costs
    assert (answer["suppliers"][0]["saving_against_95"] is None) == (costs[0] is None)


def test_an_item_that_sells_at_a_loss_is_asked_about_and_keeps_95(order):
    answer = order("--service-level best", *with_columns("Selling price", "19", "18"))
    assert ("no_margin", "B") in codes(answer)
    assert column(answer, "fill_rate")[0] > 0.99
    assert column(answer, "fill_rate")[1] == pytest.approx(0.95, abs=0.03)


def test_a_selling_price_comes_from_the_sales_log(order, tmp_path):
    days = [dt.date(2027, 2, 28) - dt.timedelta(3 * n) for n in range(40)]
    lines = [
        f"{day},{item},{5 + day.day % 7},{price}" for day in days for item, price in ("A7", "B9")
    ]
    (tmp_path / "sales.csv").write_text("\n".join(["Date,Item,Quantity,Unit price", *lines]))
    rows = "Item,Unit cost,On hand", "A,5,40", "B,6,40"
    answer = order(f"--sales {tmp_path / 'sales.csv'} --service-level best", *rows)
    assert column(answer, "shortage_cost") == [2, 3]


@pytest.mark.parametrize(
    ("flags", "columns", "words"),
    [
        ("--service-level best", ("Note", "", ""), "what a lost sale costs"),
        ("", ("Shortage cost", "4", "high"), "G3"),
        ("--service-level best", ("Selling price", "13", "ask"), "G3"),
    ],
)
def test_what_cannot_be_weighed_is_refused(order, flags, columns, words):
    answer = order(flags, *with_columns(*columns))
    assert not answer["suppliers"]
    assert words in str(answer["errors"])


@pytest.mark.parametrize(
    ("name", "cell", "words"),
    [("Service level", "bets", "such as 95%, or best"), ("Shortage cost", -3, "Shortage cost")],
)
def test_a_bad_setting_names_its_cell(name, cell, words):
    (fault,) = Options.read([Given(name, cell, "Settings!B7")]).faults
    assert fault.startswith("Settings!B7")
    assert words in fault


@pytest.mark.parametrize("flags", ["--service-level best", "--shortage-cost 40%"])
def test_a_column_of_levels_wins_and_that_is_said(order, flags):
    answer = order(flags, *with_columns("Selling price,Service level", "13,90", "29,90"))
    assert ("level_wins", None) in codes(answer)
    assert answer["suppliers"][0]["saving_against_95"] is None


def test_a_share_that_lost_its_sign_is_asked_about(order):
    rows = with_columns("Note", "", "")
    assert ("shortage_cost_small", None) in codes(order("--shortage-cost 0.4", *rows))
    assert ("shortage_cost_small", None) not in codes(order("--shortage-cost 40%", *rows))


@pytest.mark.parametrize(("cell", "share"), [(0.4, 0.4), (1.5, 1.5), (40, 0.4), ("2%", 0.02)])
def test_a_label_with_a_percent_sign_makes_it_a_share(cell, share):
    options = Options.read([Given("Shortage cost (% of cost)", cell, "Settings!B7")])
    assert options.get("shortage_cost") == (pytest.approx(share), True)


def washer(big=400, price=0.5, on_hand=14):
    head = "Item,Demand,Unit cost,On hand,Lead time (days),Safety stock"
    return head, f"Big,3650,50,{big},7,70", f"Washer,365,{price},{on_hand},7,7"


def first_order(answer):
    return answer["suppliers"][0]["orders"][0]["place_on"]


def test_a_washer_waits_for_the_next_order_and_the_buyer_is_told(order):
    assert first_order(order("", *washer())) == "2027-03-01"
    answer = order("--shortage-cost 40%", *washer())
    assert "2027-03-25" <= first_order(answer) <= "2027-03-29"
    assert any("not worth its cost" in one["text"] for one in answer["remarks"] if one["item"])
    assert ("safety_stock_used", None) in codes(answer)


@pytest.mark.parametrize(
    "changes",
    [{"price": 200, "on_hand": 7}, {"big": 3600, "price": 3}, {"on_hand": -2}, {"big": 70}],
    ids=["dear", "next order far off", "owed", "the large item is due"],
)
def test_nothing_waits_where_that_costs_more_than_an_order(order, changes):
    assert first_order(order("--shortage-cost 40%", *washer(**changes))) == "2027-03-01"
