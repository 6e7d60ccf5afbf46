"""Trucks, least loads and order discounts, as a buyer gives them."""

import datetime as dt
import json
import math

import pytest

from jrp_xl import udfs
from tests.memory_host import MemoryHost
from tests.planning.test_order_cases import CASES, TODAY, answer, orders, said
from tests.samples import cells, read_book, run, save_workbook
from tests.stock_samples import COSTS

FURNITURE = "furniture.csv --cycle-days 28 --truck volume=66 --truck-cost 4000"
VOLUMES = {"SOFA": 1.2, "CHAIR": 0.25, "TABLE": 0.6}
ITEMS = (
    "Item,Supplier,Demand,Unit cost,On hand,Lead time,Volume,Pack"
    "|Sofa,Elm,730,300,14,7,2,1|Wine,Ivy,1095,9,21,7,0.01,12"
)


def volume(order):
    return sum(VOLUMES[line["name"]] * line["quantity"] for line in order["lines"])


def test_containers_are_filled_and_a_third_comes_only_when_it_is_needed():
    year = orders(FURNITURE)
    assert {order["trucks"] for order in year} == {2, 3}
    assert sum(order["trucks"] for order in year) == math.ceil(sum(map(volume, year)) / 66)
    assert all(volume(order) <= 66 * order["trucks"] + 1e-6 for order in year)
    assert all(order["freight"] == 4000 * order["trucks"] for order in year)
    assert volume(year[0]) > 0.95 * 66 * year[0]["trucks"]


def test_every_order_has_the_least_cases():
    year = orders("wine.csv --min-load packs=100")
    assert all(sum(line["quantity"] for line in one["lines"]) / 12 >= 100 for one in year)
    assert not any(one["flags"] for one in year)


def test_a_discount_is_reached_where_it_pays_and_the_lines_say_what_was_added():
    text = "grains.csv --order-discount 5000=5%"
    assert all(5000 <= one["value"] < 6200 for one in orders(text))
    assert orders(text)[0]["discount"] == pytest.approx(0.05 * orders(text)[0]["value"])
    assert any("to reach the discount of 5%" in note for _, note in said(text, "note"))


def test_a_discount_that_needs_years_of_stock_is_left():
    year = orders("grains.csv --order-discount 50000=2%")
    assert max(one["value"] for one in year) < 6000


def test_cash_counts_the_trucks():
    (due, *_) = orders(f"{FURNITURE} --cash 25000")
    assert due["place_on"] == TODAY
    assert 15_000 < due["value"] + due["freight"] <= 25_000


def test_a_least_load_that_no_order_can_hold_is_flagged_with_a_mend():
    (supplier,) = answer("wine.csv --min-load packs=100 --limit budget=5000")["suppliers"]
    assert "packs" in supplier["orders"][0]["flags"][0] + supplier["orders"][0]["flags"][-1]


def test_a_formula_takes_the_trucks():
    items = [row.split(",") for row in (CASES / "furniture.csv").read_text().splitlines()]
    options = f"minor_cost=5; holding_rate=25%; truck volume=66; truck_cost=4000; today={TODAY}"
    plan = udfs.JRP_SOLVE(items, 100, None, "EXACT", options)
    assert plan[0][1] * 365 == pytest.approx(66 / 5.6)  # one full container
    assert "1 truck" in str(plan[2])
    assert "truck" in str(udfs.JRP_ORDER(items, 100, None, options)[:4])


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Truck volume", "big"),
        ("Truck cost", "-3"),
        ("Min load packs", "lots"),
        ("Order discount", "5%"),
    ],
)
def test_a_bad_term_names_its_cell_and_stops_only_its_supplier(header, cell):
    sheets = {"Items": ITEMS, "Suppliers": f"Supplier,{header}|Elm,{cell}|Ivy,"}
    inputs = read_book(sheets, for_orders=True)
    faults = {case.supplier: " ".join(case.stock.faults) for case in inputs.cases}
    faults |= dict(inputs.failures)
    assert "Suppliers, cell B2" in faults["Elm"]
    assert faults["Ivy"] == ""


def test_the_buttons_place_an_order_with_its_trucks_and_discount(tmp_path):
    host = MemoryHost(
        tmp_path / "shop.xlsx",
        Items=ITEMS,
        Suppliers="Supplier,Truck volume,Truck cost,Order discount,Min load packs"
        "|Elm,60,900,8000=5%,|Ivy,,,,100",
        Settings=f"Major cost,100|Minor cost,5|Holding rate,25%|Today,{TODAY}",
    )
    host.press("order")
    trucks, sofas = host.beside("Today", "Elm", "Trucks"), host.beside("Today", "Sofa", "Proposed")
    assert sofas == 30 * trucks
    assert host.beside("Today", "Elm", "Total") == pytest.approx(sofas * 285 + 900 * trucks)
    assert host.beside("Today", "Wine", "Proposed") == 1200


def test_the_replay_pays_for_trucks(tmp_path):
    days = [dt.date(2027, 1, 4) - dt.timedelta(7 * back) for back in range(1, 41)]
    sales = [["Date", "Item", "Quantity"], *([day, "Sofa", 14] for day in days)]
    items = cells("Item,Unit cost,Lead time,Volume|Sofa,300,7,2")
    book = save_workbook(tmp_path / "a.xlsx", Items=items, Sales=sales)
    flags = "--truck", "volume=60", "--truck-cost", 900, "--effort", 0.05, "--json"
    (replay,) = json.loads(run("replay", book, *COSTS, *flags).stdout)["replays"]
    placed, ours = replay["suppliers"][0]["orders"], replay["ways"][0]
    trucks = sum(-(-order["lines"][0]["quantity"] // 30) for order in placed)
    assert ours["ordering_cost"] == pytest.approx(105 * len(placed) + 900 * trucks)
