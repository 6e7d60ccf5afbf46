"""Words around a figure that change its meaning are heeded, refused or noted, but never ignored."""

import pytest

from jrp_xl.errors import InputError
from jrp_xl.reading.books import sources_in_book
from jrp_xl.reading.cells.grid import Grid
from jrp_xl.reading.options.given import Given
from jrp_xl.reading.reader import read
from tests.samples import notes

ITEMS = "Item,Demand,Unit cost,Weight (kg) / A,1200,10,1 / B,600,20,2"
COSTS = [Given("major_cost", 100, "S"), Given("minor_cost", 5, "s")]


def read_book(Items=ITEMS, Settings="Holding rate,25%", **sheets):
    """Each sheet is text, with " / " between its rows."""

    def cell(text):
        return float(text) if text.replace(".", "").isdigit() else text or None

    grids = [
        Grid(name.replace("_", " "), [list(map(cell, row.split(","))) for row in text.split(" / ")])
        for name, text in {"Items": Items, "Settings": Settings, **sheets}.items()
    ]
    sources = sources_in_book(grids)
    sources.options = COSTS
    return read(sources)


def with_header(old, new):
    return {"Items": ITEMS.replace(old, new), "Limits": "weight,900"}


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"Price_breaks": "Item,From qty,Discount % / A,500,5"}, "headers are not understood"),
        ({"Price_breaks": "Item,Up to qty,Price / A,499,9"}, "headers are not understood"),
        ({"Price_breaks": "Item,Qty 1,Price 1,Qty 2,Price 2 / A,1,9,6,5"}, "not understood"),
        ({"Price_breaks": "Item,From ($),Price / A,1000,9"}, "headers are not understood"),
        ({"Price_breaks": "A,100,9,600,5"}, "more figures"),
        ({"Price_breaks": "A,100,9 / ,600,5"}, "cell A2: the item is missing"),
        (with_header("Unit cost", "Unit cost ($/case)"), "by the case"),
        (with_header("(kg)", "(kg per case)"), "by the case"),
        ({"Items": ITEMS.replace("Weight (kg)", "MOQ (packs)")}, "by the pack"),
        ({"Items": ITEMS.replace("Weight (kg)", "최소주문수량(박스)")}, "by the box"),
        ({"Items": ITEMS.replace("Weight (kg)", "MOQ ($)")}, "in money"),
        (with_header("Demand", "Demand (Q1)"), "span of time"),
        (with_header("Demand", "Demand (Mar 2026)"), "span of time"),
        (with_header("Demand", "Usage (YTD)"), "span of time"),
        ({"Items": "Monthly usage report / " + ITEMS}, "suggests demand per month"),
        (
            {"Items": "Item,D,b,Currency / A,1,2,USD / B,1,2,KRW"},
            "mixes the currencies KRW and USD",
        ),
        ({"Items": "Item,D,b,Price unit / A,1,2,100"}, "changes what the figures mean"),
        ({"Items": "Item,D,b,Period / A,1,2,month"}, "changes what the figures mean"),
        ({"Limits": "Weight (litres),1"}, "is in litres, but the item column is in kg"),
        ({"Limits": "Budget (per year),30000"}, "for one order"),
        ({"Limits": "Budget (k$),5"}, "plain figure"),
        ({"Limits": "Limit,Capacity,Column,Supplier / budget,2000,,North"}, "Suppliers sheet"),
        ({"Settings": "Setting,North,South / Holding rate,0.2,0.3"}, "Suppliers sheet"),
        ({"Settings": "Max weight,300"}, "Limits table"),
        ({"Settings": "Min order (units),300"}, "plain money"),
    ],
)
def test_refused(sheets, message):
    try:
        found = read_book(**sheets).failures[0].message
    except InputError as error:
        found = str(error)
    assert message in found


@pytest.mark.parametrize(
    ("sheets", "note"),
    [
        ({"Order_limits": "budget,2000"}, 'sheets not read: "Order limits"'),
        ({"Items": "Truck capacity,500 / " + ITEMS}, 'not read: "Truck capacity"'),
        ({"Items": ITEMS + ",,budget,1800,2000,200"}, 'not read: "budget"'),
        ({"Items": "(단위: 천원) / " + ITEMS}, "read as they stand"),
        ({"Items": "Item,D,b,,MOQ / A,1200,10,,500"}, 'across an empty column: "MOQ"'),
        ({"Items": ITEMS + " / Fasteners,1800,30,3"}, "add up the rows above them: Fasteners"),
        (
            {"Items": ITEMS + " / Average,900,15 / Max,1200,20"},
            "not read as items: Average and Max",
        ),
        ({"Items": "Supplier,Item,D,b / North,A,9,1 / ,B,6,2"}, "1 row without a supplier"),
    ],
)
def test_noted(sheets, note):
    inputs = read_book(**sheets)
    assert note in "; ".join(notes(inputs) + notes(inputs.cases[0]))


@pytest.mark.parametrize(
    "items",
    [
        ",Monthly, / Item,Demand,Unit cost / A,100,10",
        ",월평균, / 품목,사용량,단가 / A,100,10",
        "Item,Monthly,,Unit cost / ,Demand,Returns, / A,100,3,10",
        "Item,Demand (pcm),Unit cost / A,100,10",
        "Monthly meeting / Item,Demand (cases),Unit cost (per case) / A,1200,10",
    ],
)
def test_heeded_in_a_header(items):
    problem = read_book(items).cases[0].problem
    assert (problem.names, problem.demand[0], problem.unit_cost[0]) == (("A",), 1200, 10)


def test_heeded_beside_a_table():
    items = "Item,Demand,Unit cost / A,1200,10,,Budget,2000"
    problem = read_book(items, "Holding rate,0.02,per month,,Step (days),7").cases[0].problem
    assert (problem.limits[0].capacity, problem.step_days) == (2000, 7)
    assert problem.holding_cost[0] == pytest.approx(2.4)
