"""Tables that look like sales or stock and are not, and the other way round."""

import re
import subprocess
import sys

import pytest

from tests.samples import by_item, checks, read_book, refusal, remarks

ITEMS = "Item,Demand,Unit cost|A,400,2|B,300,3"
TWO_LINES = "|2025-06-21,A,4,2,{0}|2025-06-30,A,6,2,{0}"


def pasted(message):
    """The `column` option that a message offers."""
    field, header = re.search(r"`column (\w+)=([^`]+)`", message).groups()
    return {f"column {field}": header}


@pytest.mark.parametrize(
    ("header", "last", "cause"),
    [
        ("Purchase date,Item,Quantity,Price,Supplier", "Elm", "what was bought"),
        ("Date,Item,Quantity purchased,Unit cost,Note", "", "what was bought"),
        ("Fecha de compra,Producto,Cantidad,Costo,Proveedor", "Elm", "what was bought"),
        ("Count date,Item,Quantity,Unit cost,Location", "Shop", "stock"),
        ("Snapshot date,Item,Quantity,Unit cost,Note", "", "stock"),
        ("Date,Item,Sales,Unit cost,Profit", "1", "money"),
        ("Date,Item,Sales,Unit cost,Quantity", "90", "could each be"),
    ],
)
def test_a_log_of_something_else_is_refused_until_the_user_says_otherwise(header, last, cause):
    log = header + TWO_LINES.format(last)
    message = refusal(log)
    assert cause in message
    assert by_item(read_book(log, **pasted(message))) == {"A": 365}


def test_a_customers_purchases_are_sales():
    log = "Purchase date,Item,Quantity,Unit cost,Customer" + TWO_LINES.format("C1")
    assert by_item(read_book(log)) == {"A": 365}


def test_money_is_no_demand():
    log = "Date,Item,Price,Sales|2025-06-21,A,250,1000|2025-06-22,B,30,90|2025-06-30,A,250,{}"
    assert "looks like money" in refusal(log.format(500))
    assert by_item(read_book(log.format(7)))["B"] == 3285
    assert "no Demand column" in refusal("Item,Unit cost,Jan,Feb,Mar|A,2,$100,$120,$90")


@pytest.mark.parametrize(
    ("header", "sold", "undone"),
    [
        ("Returned", "No", "Yes"),
        ("Return status", "Not returned", "Returned"),
        ("Fulfilment", "Shipped", "Cancelled"),
        ("is_returned", "0", "1"),
    ],
)
def test_a_line_may_be_undone_under_any_header(header, sold, undone):
    log = f"Date,Item,Qty,Unit cost,{header}{TWO_LINES.format(sold)}|2025-06-25,A,50,2,{undone}"
    assert by_item(read_book(log)) == {"A": 365}


def test_draft_beer_is_sold():
    log = "Date,Item,Qty,Unit cost,Type|2025-06-21,A,4,2,Draft|2025-06-30,A,6,2,Bottle"
    assert by_item(read_book(log)) == {"A": 365}


@pytest.mark.parametrize(
    "log",
    [
        "Date,Item,Used,Unit cost,Quantity" + TWO_LINES.format(90),
        "Date,Item,Actual,Unit cost,Forecast" + TWO_LINES.format(90),
        "Date,Item,Qty,Unit cost,Txn|2025-06-21,A,99,2,GRN|2025-06-30,A,10,2,ISS",
    ],
)
def test_what_went_out_wins_over_the_figure_beside_it(log):
    assert by_item(read_book(log)) == {"A": 365}


@pytest.mark.parametrize(
    ("header", "came", "went"),
    [
        ("Action", "Restocked", "Sold"),
        ("Flow", "Purchase order", "Sales order"),
        ("Reason", "Expired", "Customer sale"),
    ],
)
def test_a_ledger_may_say_in_and_out_in_phrases(header, came, went):
    log = f"Date,Item,Qty,Unit cost,{header}{TWO_LINES.format(went)}|2025-06-25,A,50,2,{came}"
    assert by_item(read_book(log)) == {"A": 365}


def test_guests_who_dine_in_are_no_receipts():
    log = "Date,Item,Qty,Unit cost,Type|2025-06-21,A,4,2,Dine in|2025-06-30,A,6,2,Take out"
    assert by_item(read_book(log)) == {"A": 365}


@pytest.mark.parametrize("header", ["ID del producto", "Kennung"])
def test_sales_find_the_items_codes_under_any_header(header):
    sales = "Fecha,Código,Cantidad|2025-06-21,p1,4|2025-06-30,p1,6"
    inputs = read_book({"A": f"{header},Nombre,Costo|p1,Pan,2", "B": sales})
    assert list(by_item(inputs).values()) == [365]


def test_a_sale_date_makes_a_log_wherever_it_stands():
    log = "Item,Units sold,Unit cost,Sale date|A,10,2,2025-06-21|B,4,3,2025-06-30"
    assert by_item(read_book(log)) == {"A": 365, "B": 146}


def daily(*quantities):
    lines = (f"|2025-06-{day:02},A,{quantity},2" for day, quantity in enumerate(quantities, 1))
    return "Date,Item,Quantity,Unit cost" + "".join(lines)


@pytest.mark.parametrize(
    ("table", "doubt"),
    [
        (daily(*range(90, 20, -10), *range(95, 20, -10)), "mostly falls"),
        (daily(5) + "|2025-06-09,B,7,2|2025-06-30,C,7,2", "no item has a second line"),
        ("Date,Item,Qty ordered,Unit cost,Supplier" + TWO_LINES.format("Elm"), "to suppliers"),
        ("Date,Item,Qty,Unit cost,Size|2025-06-01,A,4,2,S|2025-06-30,A,6,2,L", 'their "Size"'),
        ("Date,Name,Qty,Unit cost,Flavour" + TWO_LINES.format("Lime"), "read as the item"),
        ("Item,Demand,Unit cost,Annual holding cost|A,4000,2,250", "far above the unit cost"),
        (
            "Date,Item,Qty,Unit cost,Type|2025-06-01,A,4,2,Sale|2025-06-30,A,6,2,Van",
            '"Van" were counted',
        ),
        ("Item,Units sold,Unit cost,Month|A,10,2,2025-03", "read as a year's"),
        ("Item,Demand,Holding cost|A,400,0", "0 for every item"),
        ("Item,Demand,Cost,Price|A,400,800,5", 'far above "Price"'),
    ],
)
def test_a_doubtful_reading_gets_a_warning(table, doubt):
    assert doubt in "".join(checks(read_book(table)))


def test_ordinary_sales_get_none():
    assert not checks(read_book(daily(*[5, 9, 7, 4, 8] * 6)))


def test_the_item_is_what_sets_the_price():
    log = "Date,Region,Flavour,Units sold,Unit cost|2025-06-21,N,Lime,4,2|2025-06-22,N,Plum,4,3"
    assert by_item(read_book(log + "|2025-06-30,S,Lime,6,2")) == {"Lime": 365, "Plum": 146}


def test_a_lines_own_id_is_no_item_code():
    lines = "".join(f"|{i},2025-06-{20 + i},{name},1,2" for i, name in enumerate("ABCDEFGHIA", 1))
    assert by_item(read_book("ID,Date,Product,Qty,Unit cost" + lines))["A"] == 73


def test_a_lists_sold_gives_way_to_dated_sales():
    sales = "Date,Item,Qty|2025-06-21,A,4|2025-06-30,A,6"
    sold, usage = (
        {"List": f"Item,Unit cost,{header}|A,2,3", "Sales": sales} for header in ("Sold", "Usage")
    )
    assert by_item(read_book(sold)) == by_item(read_book(usage, sales="Sales")) == {"A": 365}
    assert by_item(read_book(usage)) == {"A": 3}
    assert "empty it" in remarks(read_book(usage))


@pytest.mark.parametrize(
    "sheets",
    [
        {"X": "Item,Demand,Unit cost,Stock North,Stock South|A,400,2,10,5|B,300,3,,7"},
        {"X": "Item,Demand,Unit cost,On hand (Leeds),On hand (York)|A,400,2,10,5|B,300,3,7,"},
        {"X": "Item,Demand,Unit cost,Stock N,Stock S,Total stock|A,400,2,10,5,15|B,300,3,3,4,7"},
        {"X": ITEMS, "Stock": "Item,Leeds,York,Total|A,10,5,15|B,3,4,7"},
        {"X": ITEMS, "Stock": "Item,Store 1,Store 2,Weight|A,10,5,9|B,3,4,9"},
        {"X": ITEMS, "Stock": "Item,Qty Leeds,Qty York|A,10,5|B,3,4"},
    ],
)
def test_stock_with_a_column_for_each_store(sheets):
    inputs = read_book(sheets)
    assert by_item(inputs, "on_hand") == {"A": 15, "B": 7}
    assert not inputs.cases[0].stock.faults


@pytest.mark.parametrize(
    "headers",
    ["Stock turnover,Stock age", "Target stock,Excess stock", "Stock days,Stock cost"],
)
def test_other_figures_about_stock_are_no_stores(headers):
    inputs = read_book(f"Item,Demand,Unit cost,{headers}|A,400,2,10,5")
    assert inputs.cases[0].stock.on_hand is None


@pytest.mark.parametrize(
    "sheets",
    [
        {"X": "Item,Qty,Unit cost,Category,Notes|A,400,2,a,|B,300,3,b,fragile"},
        {"X": ITEMS, "Old prices": "Item,Unit cost,Status|A,9,Discontinued|B,9,Active"},
        {"X": ITEMS, "Notes": "Date,Item,Qty|2025-01-03,A,2|2025-02-03,B,1"},
        {"X": ITEMS, "Budget": "Item,Jan,Feb,Mar|Rent,1,1,1"},
    ],
)
def test_what_stands_beside_a_list_of_items_does_not_change_it(sheets):
    inputs = read_book(sheets)
    assert by_item(inputs) == {"A": 400, "B": 300}
    assert inputs.cases[0].stock.history is None
    assert "left out" not in remarks(inputs)


@pytest.mark.parametrize("header", ["Sales_30d", "30天销量", "30日販売数", "Absatz 30 Tage"])
def test_a_header_may_name_its_span(header):
    assert by_item(read_book(f"Item,{header},Unit cost|A,30,2")) == {"A": 365}


def test_an_unknown_header_that_is_named_as_demand_covers_history_days():
    table, named = "Item,L30,Unit cost|A,60,2", {"column demand": "L30"}
    assert '"L30" was read as a year' in remarks(read_book(table, **named))
    assert by_item(read_book(table, history_days=30, **named)) == {"A": 730}


def test_a_product_id_that_counts_the_lines_is_not_the_item():
    lines = [f"{day},{'AB'[day % 2]},2,1,2025-06-{day:02}" for day in range(1, 21)]
    inputs = read_book("|".join(["Product ID,Product name,Units sold,Unit cost,Date", *lines]))
    assert by_item(inputs) == {"A": 365, "B": 365}


def test_cents_are_not_taken_for_whole_money():
    named = {"column unit_cost": "cost_cents"}
    assert "cents or the like" in refusal("Item,Demand,cost_cents|A,9,450", **named)


def test_sales_without_dates_make_no_item_new():
    inputs = read_book("Item,Sold,Received,Unit cost|A,5,3,2", history_days=365)
    assert (by_item(inputs), "may be new" in remarks(inputs)) == ({"A": 5}, False)


def test_a_refusal_lists_the_headers_as_they_were_written_and_once():
    sales = "Date,Rice,Oil|2025-06-01,4,1|2025-06-02,6,2|2025-06-03,6,2"
    assert 'on sheet Sheet1: "Date", "Rice" and "Oil".' in refusal(sales)
    assert refusal({"Sales": sales, "Stock": "Item,On hand|Rice,5"}).count("Headers seen") == 1


def test_a_list_of_items_does_not_wait_for_the_readers_of_dates():
    code = f"import sys, tests.samples as s; s.read_book({ITEMS!r}); print(*sys.modules)"
    found = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    loaded = set(re.findall(r"reading\.apply\.\w+\.(\w+)", found.stdout))
    assert "demand" in loaded
    assert not loaded & {"history", "ledger", "entries", "offers"}


def test_an_item_that_happens_to_add_up_its_neighbours_is_no_subtotal():
    stocks = [60, 10, 20, 30, *range(101, 111)]
    rows = [[f"P{i}", 2 * stock, stock, 5] for i, stock in enumerate(stocks)]
    assert by_item(read_book([["SKU", "Demand", "On hand", "Unit cost"], *rows]))["P0"] == 120
