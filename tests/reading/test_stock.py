"""What orders need: stock, lead times, open orders and their options."""

import datetime as dt
import math

import pytest

from jrp_xl.actions.formula_arguments import read_job
from jrp_xl.reading.options.given import Given, Options, given_in_text
from tests.samples import by_item, cells, checks, open_lines, order_remarks, read_book, remarks

ITEMS = "Item,Demand,Unit cost,Lead time|A,100,2,10|B,50,3,10"


def stock_of(header, cell, **options):
    inputs = read_book(
        [["Item", "Demand", "Unit cost", header], ["A", 100, 2, cell], ["B", 5, 1, 0.5]], **options
    )
    assert by_item(inputs)["A"] == 100
    return inputs.cases[0].stock


@pytest.mark.parametrize(
    ("header", "cell", "name", "value"),
    [
        ("On hand", "-4", "on_hand", -4),
        ("Current stock", "Out of stock", "on_hand", 0),
        ("Lead time (weeks)", 2, "lead_time_days", 14),
        ("Lead time", "3 weeks", "lead_time_days", 21),
        ("Lead time (weeks)", "10 days", "lead_time_days", 10),
        ("Avg lead time", 6.2, "lead_time_days", 7),
        ("Service level", 97.5, "service_level", 0.975),
        ("Service level", "90%", "service_level", 0.9),
        ("Demand SD (per week)", 3, "demand_sd", 3),
        ("Std_Dev_Daily_Demand", 3, "demand_sd", 3 * math.sqrt(7)),
        ("Safety stock", 8, "safety_stock", 8),
    ],
)
def test_columns(header, cell, name, value):
    stock = stock_of(header, cell)
    assert (getattr(stock, name)[0], stock.faults) == (pytest.approx(value), ())


@pytest.mark.parametrize(
    ("header", "cell", "message"),
    [
        ("On hand", None, 'cell D2: On hand of "A" is missing'),
        ("On hand", "#N/A", "cell D2"),
        ("On hand (000s)", 4, "in thousands"),
        ("Lead time", "2-3 weeks", 'cell D2: Lead time of "A" is "2-3 weeks"'),
        ("Lead time", None, "`lead_time_days`"),
        ("Service level", 100, "No safety stock can promise that"),
    ],
)
def test_a_fault_stops_orders_and_never_the_plan(header, cell, message):
    assert message in stock_of(header, cell).faults[0]


def test_options_fill_the_gaps_and_their_faults_stop_only_orders():
    assert stock_of("Lead time", None, lead_time_days="2 weeks").lead_time_days.tolist() == [14, 1]
    assert stock_of("Service level", None, service_level=95).service_level.tolist() == [0.95, 0.5]
    assert "100% or more" in stock_of("Colour", 1, service_level="100%").faults[0]
    assert "no lead time" in order_remarks(read_book("Item,Demand,Unit cost|A,1,1"))


def test_stock_is_added_up_over_stores_and_a_missing_item_has_none():
    inputs = read_book({"Items": ITEMS, "Counts": "Item,Bin,Quantity|a,1,5|A,2,5|A,3,-1"})
    assert by_item(inputs, "on_hand") == {"A": 9, "B": 0}
    assert "taken to have no stock: B" in remarks(inputs)
    faulty = read_book({"Items": ITEMS, "Stock": "Item,Bin,Qty|A,1,5|A,2,some|B,1,1"})
    assert "sheet Stock, cell C3" in faulty.cases[0].stock.faults[0]


def test_stock_by_date_is_the_latest():
    down = "Date,Item,On hand|2025-06-30,A,4|2025-06-01,A,9|2025-06-30,B,1"
    for stock in (down, "Item,2025-05,2025-06|A,9,4|B,7,1"):
        assert by_item(read_book({"Items": ITEMS, "Stock": stock}), "on_hand") == {"A": 4, "B": 1}


JULY = dt.date(2025, 7, 15)


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("Open orders", "Item,Quantity,Due date|A,5,15/07/2025|B,2,", [(0, 5, JULY), (1, 2, None)]),
        ("Open orders", "Item,Quantity,Date|A,5,2025-07-15", [(0, 5, JULY)]),
        ("Open orders", "Item,Qty,ETA|A,5,2024-01-02", [(0, 5, dt.date(2024, 1, 2))]),
        ("X", "Item,Qty,ETA|A,5,2025-06-02|A,6,2025-04-02|B,7,2025-07-15", [(1, 7, JULY)]),
        (
            "Purchase orders",
            "Date,Item,Qty|2025-06-01,A,5|2025-06-28,B,2",
            [(1, 2, dt.date(2025, 7, 8))],
        ),
        ("X", "PO,Date,Item,Qty,Status|1,2025-06-01,A,5,Open", [(0, 5, dt.date(2025, 6, 11))]),
        (
            "X",
            "PO,Item,Qty,Due,Status|1,A,5,2025-07-15,Open|2,A,9,,Received|3,B,9,,Void",
            [(0, 5, JULY)],
        ),
        ("X", "Item,Qty,Received,Due|A,8,3,2025-07-15|B,4,4,2025-07-15", [(0, 5, JULY)]),
        (
            "X",
            "Item,Qty,Due,Date received|A,5,2025-07-15,|B,4,2025-07-15,2025-06-30",
            [(0, 5, JULY)],
        ),
        ("Purchase orders", "Date,Item,Qty|2025-07-05,A,5", [(0, 5, JULY)]),
        ("Stock in", "Date,Item,Qty|2025-06-30,A,5", []),
        ("Purchases", "Item,Qty|A,5", []),
    ],
)
def test_open_orders(name, text, expected):
    stock = read_book({"Items": ITEMS, name: text}).cases[0].stock
    assert (open_lines(stock), stock.faults, stock.history) == (expected, (), None)


def test_an_on_order_column_counts_for_what_no_open_order_explains():
    sheets = {
        "Items": "Item,Demand,Unit cost,On order|A,100,2,8",
        "Open orders": "Item,Qty,Due|A,5,2025-07-15",
    }
    assert open_lines(read_book(sheets).cases[0].stock) == [(0, 5, JULY), (0, 3, None)]


def test_a_bad_open_order_names_its_cell():
    stock = read_book({"Items": ITEMS, "Open orders": "Item,Qty,Due|A,5,soon|B,,"}).cases[0].stock
    assert [fault.split(":")[0][-2:] for fault in stock.faults] == ["C2", "B3"]


def test_terms_from_the_options_and_the_suppliers_table():
    sheets = {
        "Items": "Item,Demand,Unit cost,Supplier,Volume|A,100,2,Elm,3|B,50,3,Oak,4",
        "Settings": "Holidays,2025-12-24,2025-12-25|Stock limit (value),900|Stock limit volume,70",
        "Suppliers": "Supplier,Weekdays,Holidays,Freight,Free freight from,Stagger|"
        'Oak,"Mon,Thu",2025-08-01,9,500,yes',
    }
    inputs = read_book(sheets, weekdays="Mon-Fri", stock_limit="units=40", cash=300)
    elm, oak = inputs.cases
    christmas = {dt.date(2025, 12, 24), dt.date(2025, 12, 25)}
    assert elm.terms == ({0, 1, 2, 3, 4}, christmas, 0, None, 1, ())
    assert oak.terms == ({0, 3}, christmas | {dt.date(2025, 8, 1)}, 9, 500, 1, ())
    assert (elm.problem.stagger, oak.problem.stagger, inputs.settings.cash) == (False, True, 300)
    assert inputs.settings.stock_limits == (("value", 900), ("volume", 70), ("units", 40))
    assert [usage[0] for usage in oak.stock_usage] == [3, 4, 1]


def test_new_options_as_text():
    text = (
        "weekdays=Sat-Mon,stagger=no; stock_limit=value=9; stock_limit units=4; "
        "holidays=2027-01-01 to 2027-01-03, 2027-05-01"
    )
    options = Options.read(given_in_text(text, "options"))
    assert (options.get("weekdays"), len(options.get("holidays"))) == ({5, 6, 0}, 4)
    assert list(options.measures["stock_limit"].values()) == [
        Given("value", 9, "options"),
        Given("units", 4, "options"),
    ]


def test_only_orders_skip_an_item_with_a_bad_stock_figure():
    items, options = cells("Item,D,h,s,On hand|A,9,1,1,few|B,9,1,1,4"), "skip_bad_rows"
    assert read_job(items, 9, None, options, None).case.problem.names == ("A", "B")
    case = read_job(items, 9, None, options, None, for_orders=True).case
    assert (case.problem.names, case.stock.faults) == (("B",), ())


def test_doubts_about_sales_that_the_plan_does_not_need_go_with_the_orders():
    log = "Date,Item,Qty|2025-06-01,A,1|2025-06-02,A,1"
    inputs = read_book({"Items": ITEMS, "Sales": log})
    assert not checks(inputs)
    assert "only 2 days" in order_remarks(inputs)
    copies = read_book({"Items": ITEMS, "Raw": log, "Clean": log})
    assert "`sales=Raw`" in copies.cases[0].stock.faults[0]


def test_open_orders_change_no_price_and_purchases_only_their_own():
    sales = "Date,Item,Qty,Price|2025-06-01,A,7,5|2025-06-30,B,7,20"
    lines = "PO number,Delivery date,Item,Quantity,Unit price|1,2025-07-09,A,50,4"
    placed = read_book({"Sales": sales, "Placed": lines}, open_orders="Placed")
    assert by_item(placed, "unit_cost") == {"A": 5, "B": 20}
    bought = read_book({"Sales": sales, "Purchases": lines})
    assert by_item(bought, "unit_cost") == {"A": 4, "B": 20}
    assert "may be a selling price" in remarks(bought)


def test_what_is_owed_of_a_discontinued_item_is_not_ordered():
    inputs = read_book("Item,Demand,Unit cost,On hand,Status|A,9,5,-3,Discontinued|B,9,5,-1,")
    assert by_item(inputs, "on_hand") == {"A": 0, "B": -1}
    assert "units are owed of 1 item discontinued" in remarks(inputs)
