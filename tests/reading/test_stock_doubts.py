"""What a table says about the stock is read, or else heads the orders as a warning."""

import datetime as dt

import pytest

from tests.samples import by_item, checks, open_lines, order_remarks, read_book

ITEMS = "Item,Demand,Unit cost|A,400,2"


def read_stock(table, **options):
    inputs = read_book({"Items": ITEMS, "Stock": table}, for_orders=True, **options)
    return by_item(inputs, "on_hand")["A"], order_remarks(inputs, "check")


def snapshots(header, one, other, stocks=(9, 5, 7, 4)):
    days = ["2025-06-29"] * 2 + ["2025-06-30"] * 2
    rows = zip(days, [one, other] * 2, stocks, strict=True)
    return "|".join([f"Item,Date,{header},On hand", *(f"A,{d},{p},{s}" for d, p, s in rows)])


def test_stores_are_added_up_under_any_header():
    assert read_stock(snapshots("id_sucursal", 1, 2)) == (11, "")
    on_hand, warning = read_stock(snapshots("Hub", "N", "S"))
    assert on_hand == 11
    assert 'added up over "Hub"' in warning


def test_one_stock_on_several_rows_of_a_day_is_not_added_up():
    assert read_stock(snapshots("Channel", "web", "till", (9, 9, 7, 7))) == (7, "")
    assert read_stock(snapshots("Clock", "09:00", "17:00")) == (4, "")


@pytest.mark.parametrize(
    "table",
    [
        "Item,On hand qty,Spoilt qty|A,37,500",
        "Item,Sellable qty,Unsellable qty|A,37,500",
        "Item,stock_anterior,stock_nuevo|A,500,37",
    ],
)
def test_states_of_the_stock_are_no_stores(table):
    assert read_stock(table) == (37, "")


@pytest.mark.parametrize(
    ("headers", "cells", "warning"),
    [
        ("Stock X,Stock Y", "30,7", '"Stock X" and "Stock Y" were read as stores'),
        ("On hand,Backorders", "37,600", '"Backorders" was not read; if it is owed'),
        ("On hand,inbound_qty", "37,100", "`column on_order=inbound_qty`"),
        ("On hand,In transit,Open PO", "37,10,200", '"Open PO" was not read; if it is on its way'),
        ("On hand,Expiry", "37,08/03/2027", "may have its day or its month first"),
        ("On hand,Expiry", "37,2025-13-45", "the expiry date of 1 item is not used"),
    ],
)
def test_a_doubt_heads_the_orders_and_not_the_plan(headers, cells, warning):
    table = f"Item,{headers}|A,{cells}"
    on_hand, said = read_stock(table)
    assert (on_hand, warning in said) == (37, True)
    assert checks(read_book({"Items": ITEMS, "Stock": table})) == ()


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("Item,On hand,Reserved,Inbound qty|A,37,0,0", {}),
        ("Item,Available,Reserved|A,37,5", {}),
        ("Item,On hand,Expiry|A,37,2026-03-01", {}),
        ("Item,On hand,inbound_qty|A,37,100", {"column on_order": "inbound_qty"}),
    ],
)
def test_no_doubt(table, options):
    assert read_stock(table, **options) == (37, "")


@pytest.mark.parametrize(
    ("cell", "due"),
    [("2025-08-20", dt.date(2025, 8, 20)), ("2025-01-20", dt.date(2025, 1, 20)), ("", None)],
)
def test_a_due_date_beside_on_order_counts_as_in_a_table(cell, due):
    inputs = read_book({"Items": ITEMS, "Stock": f"Item,On hand,On order,ETA|A,37,200,{cell}"})
    assert open_lines(inputs.cases[0].stock) == [(0, 200, due)]


def test_what_was_received_is_taken_off_a_column_that_the_user_names():
    sheets = {"Items": ITEMS, "Open orders": "Item,Asked,Received|A,50,20"}
    options = {"open_orders": "Open orders", "column on_order": "Asked"}
    assert open_lines(read_book(sheets, **options).cases[0].stock) == [(0, 30, None)]


def test_a_lone_date_that_has_passed_may_be_that_of_the_order():
    sheets = {"Items": ITEMS, "Open orders": "Item,Qty,Raised|A,50,2025-06-20"}
    assert "head it Order date" in order_remarks(read_book(sheets), "check")
    sheets["Open orders"] = sheets["Open orders"].replace("Raised", "Order date")
    inputs = read_book(sheets, for_orders=True)
    assert (order_remarks(inputs, "check"), open_lines(inputs.cases[0].stock)) == (
        "",
        [(0, 50, None)],
    )


def test_the_calendar_beside_a_plan_still_says_what_was_added_up():
    inputs = read_book({"Items": ITEMS, "Stock": "Item,Stock X,Stock Y|A,30,7"})
    assert 'sum of "Stock X" and "Stock Y"' in order_remarks(inputs)
