"""All that commit f1375bf added. Workbooks and scripts depend on it."""

import csv
import datetime as dt
import inspect
import json
from pathlib import Path

import pytest

import jrp_xl
from jrp_xl import macros, udfs
from jrp_xl.cli import commands
from tests.samples import run, save_csv

FIXTURES = Path(__file__).parents[1] / "fixtures"
EXAMPLES = Path(__file__).parents[2] / "examples"
COSTS = ("--major-cost", 40, "--minor-cost", 3, "--holding-rate", "25%", "--today", "2027-01-04")
TUTORIAL = (EXAMPLES / "stock.csv", "--sales", EXAMPLES / "sales.csv", *COSTS)
MONDAY = dt.date(2027, 1, 4)
# Ten a day from no stock, every 28 days: 280, which is 28 packs.
ITEMS = [
    ["Item", "Demand", "Holding cost", "Minor cost", "Unit cost", "Pack", "On hand"],
    ["A", 3650, 20, 1, 4, 10, 0],
]
FIXED = "cycle_days=28; start=2027-01-04; today=2027-01-04"
FLAGS = (
    "output json limit column jobs major-cost minor-cost holding-rate per supplier method "
    "step-days cycle-days min-order multiples discount start horizon-days today history-days "
    "lead-time-days service-level weekdays holidays freight free-freight-from stagger stock-limit "
    "cash sales stock open-orders forecast tolerance effort m seed population generations "
    "crossover-rate mutation-rate sheet encoding decimal date-order skip-bad-rows"
)
FIELDS = (
    "item description supplier status date demand holding_cost minor_cost unit_cost holding_rate "
    "moq pack shelf_life on_hand on_order lead_time safety_stock demand_sd service_level"
)


def answer(*arguments):
    return json.loads(run(*arguments, "--json").stdout)


def has_keys(record, keys):
    return set(keys.split()) <= set(record)


@pytest.mark.parametrize(
    ("function", "released"),
    [
        (udfs.JRP_ORDER, "items S B options prices sales open_orders forecast"),
        (udfs.JRP_DEMAND, "sales options"),
        (
            jrp_xl.order,
            "problem on_hand today lead_time_days safety_stock open_orders forecast forecast_days "
            "weekdays holidays freight free_freight_from start horizon_days effort",
        ),
    ],
)
def test_arguments(function, released):
    assert list(inspect.signature(function).parameters)[: len(released.split())] == released.split()


def test_orders_in_python():
    problem = jrp_xl.Problem([3650], 20, 1, 50, unit_cost=[4], cycle_days=28)
    orders = jrp_xl.order(
        problem, on_hand=0, today=MONDAY, start=MONDAY, freight=7, open_orders=[(0, 10, None)]
    )
    assert isinstance(orders, jrp_xl.Orders)
    first = orders.due
    assert (first.place_on, first.value, first.freight, first.flags) == (MONDAY, 1080, 7, ())
    lines = first.lines
    assert [lines.items[0], lines.quantities[0], lines.packs[0], lines.values[0]] == [
        *(0, 270, 270, 1080)
    ]
    assert (lines.arrives[0], first.used) == (MONDAY.toordinal(), ())
    assert (orders.orders[0], orders.flagged, orders.shortages) == (first, 0, ())
    assert (orders.on_order.tolist(), orders.closing_stock([0]).tolist()) == ([10], [[270]])
    assert orders.notes
    assert all(type(note) is str for note in orders.notes)
    assert f"{orders.cost:,.2f}" in orders.summary()


def test_spill_of_order():
    date, value, status, header, line = udfs.JRP_ORDER(ITEMS, 50, None, FIXED)
    assert (date[:3], value[:2]) == (["Order on", MONDAY, "Mon 4 Jan 2027"], ["Value", 1120])
    assert status[:2] == ["Status", "due"]
    assert header[:6] == ["Item", "Quantity", "Packs", "Unit price", "Value", "Arrives"]
    assert line[:6] == ["A", 280, 28, 4, 1120, MONDAY]


def test_spill_of_demand():
    log = [[MONDAY - dt.timedelta(day), "A", 2] for day in range(1, 57)]
    header, row = udfs.JRP_DEMAND([["Date", "Item", "Quantity"], *log], "today=2027-01-04")
    assert header[:3] == ["Item", "Demand (per year)", "Demand SD (per week)"]
    assert row[:2] == ["A", pytest.approx(730)]


@pytest.mark.parametrize("command", ["solve", "order", "replay"])
def test_flags(command):
    present = {flag for option in commands.commands[command].params for flag in option.opts}
    released = [*FLAGS.split(), *(["from"] if command == "replay" else ())]
    assert {"-o", *(f"--{flag}" for flag in released)} <= present


@pytest.mark.parametrize("field", FIELDS.split())
def test_each_field_can_be_named(tmp_path, field):
    items = save_csv(tmp_path / "items.csv", ITEMS)
    errors = answer("solve", items, *COSTS, "--column", f"{field}=Nowhere")["errors"]
    assert 'no column "Nowhere"' in errors[0]["message"]


def test_json_of_order():
    whole = answer("order", *TUTORIAL, "--cash", 500, "--stock-limit", "value=90000")
    assert has_keys(whole, "suppliers stock_limits errors")
    assert has_keys(whole["stock_limits"][0], "name used capacity marginal_saving source cost")
    supplier = whole["suppliers"][0]
    assert has_keys(
        supplier,
        "source supplier today cost notes items service_levels orders shortages put_off columns "
        "unused_columns rows_left_out",
    )
    assert has_keys(
        supplier["items"][0],
        "name description demand rate demand_sd on_hand on_order safety_stock fill_rate",
    )
    assert has_keys(supplier["orders"][0], "place_on number value freight flags lines")
    assert has_keys(supplier["orders"][0]["lines"][0], "name quantity arrives")
    assert has_keys(supplier["service_levels"][0], "level cost")
    assert has_keys(supplier["put_off"][0], "name quantity units_short")
    assert supplier["columns"] == {
        "Item": "SKU",
        "Description": "Product name",
        "Supplier": "Vendor",
        "Sales": "Quantity",
        "Unit cost": "Cost price",
        "Pack": "Case size",
        "On hand": "On hand",
        "Lead time": "Lead time (days)",
    }


def test_json_of_a_shortage(tmp_path):
    items = save_csv(tmp_path / "items.csv", ITEMS)
    (supplier,) = answer("order", items, *COSTS, "--lead-time-days", 2)["suppliers"]
    assert supplier["shortages"] == [
        {"name": "A", "from": "2027-01-04", "until": "2027-01-05", "units": pytest.approx(20)}
    ]


def test_json_of_replay():
    (replay,) = answer("replay", *TUTORIAL, "--from", "2026-12-07")["replays"]
    assert has_keys(replay, "source from until ways lost_to suppliers notes errors")
    assert has_keys(
        replay["ways"][0],
        "name setting fill_rate average_stock orders ordering_cost holding_cost cost",
    )
    assert has_keys(replay["suppliers"][0], "supplier ways flagged orders")


def test_the_order_csv_is_written_as_released(tmp_path):
    run("order", *TUTORIAL, "-o", tmp_path)
    headers = [
        next(csv.reader(path.read_text("utf-8-sig").splitlines()))
        for path in (FIXTURES / "order-v1.csv", tmp_path / "stock.orders.csv")
    ]
    assert headers[1][: len(headers[0])] == headers[0]


def test_a_released_order_csv_reads_back_as_open_orders():
    path = FIXTURES / "order-v1.csv"
    lines = csv.DictReader(path.read_text("utf-8-sig").splitlines())
    suppliers = answer("order", *TUTORIAL, "--open-orders", path)["suppliers"]
    counted = {i["name"]: i["on_order"] for s in suppliers for i in s["items"] if i["on_order"]}
    assert counted == {line["Item"]: float(line["Quantity"]) for line in lines} != {}


def test_a_format_2_template_opens_whole():
    whole = answer("order", FIXTURES / "template-v2.xlsx")
    north, south = whole["suppliers"]
    assert (north["supplier"], south["supplier"]) == ("North Mill", "South Yard")
    assert (whole["errors"], north["today"], south["orders"][0]["freight"]) == (
        [],
        "2027-01-04",
        25,
    )
    assert [
        (item["name"], item["demand"], item["on_hand"], item["on_order"])
        for item in north["items"] + south["items"]
    ] == [("Flour", 5200, 130, 0), ("Yeast", 730, 20, 0), ("Trays", 3650, 100, 200)]
    assert set(north["columns"]) >= {
        *("Item", "Description", "Supplier", "Demand", "Sales", "Forecast", "Unit cost"),
        *("Minor cost", "Holding cost", "MOQ", "Pack", "Shelf life", "On hand", "Lead time"),
        *("Safety stock", "Open orders", "Use of weight"),
    }


def test_an_installed_excel_add_in_finds_its_macro():
    assert not inspect.signature(macros.order).parameters
