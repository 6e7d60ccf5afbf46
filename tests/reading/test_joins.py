"""Several tables, joined by item; and what is never taken for demand."""

from itertools import zip_longest

import pytest

from jrp_xl import udfs
from tests.samples import by_item, cells, checks, notes, read_book, refusal, remarks

SALES = "Date,SKU,Qty|2025-06-01,42,10|2025-06-14,ab 7,3|2025-06-30,42,20"
ITEMS = "SKU,Item name,Unit cost|0042,Rice,2|AB7,Oil,7"
YEARLY = {"0042": 365, "AB7": 36.5}


def suppliers(inputs):
    return {case.supplier: case.problem.names for case in inputs.cases}


@pytest.mark.parametrize("sales", [SALES, SALES.replace("42", "rice").replace("ab 7", "OIL")])
def test_items_are_matched_by_code_or_name_however_written(sales):
    inputs = read_book({"One": sales, "Two": ITEMS})
    assert (by_item(inputs), inputs.cases[0].descriptions) == (YEARLY, ("Rice", "Oil"))
    assert sorted(inputs.sheets_read) == ["One", "Two"]


def test_what_finds_no_partner_is_reported():
    inputs = read_book({"Sales": SALES + "|2025-06-02,AB-7,1", "Items": ITEMS + "|Z9,Salt,1"})
    assert by_item(inputs) == YEARLY | {"Z9": 0}
    for words in ("AB-7. See sheet Sales, row 5", '"AB-7" for "AB7"', "not ordered: Z9"):
        assert words in "".join(checks(inputs))
    assert "no item of sheet Sales" in refusal({"Sales": SALES, "Items": "SKU,Unit cost|Z9,1"})


def test_a_line_gets_its_date_and_status_through_its_order():
    orders = "Order ID,Order date,Status|1,2025-06-01,paid|2,2025-06-05,cancelled|3,2025-06-30,paid"
    lines = "Order ID,SKU,Quantity|1,42,30|2,42,99|3,AB7,3"
    assert by_item(read_book({"Orders": orders, "Lines": lines, "Products": ITEMS})) == YEARLY


def test_a_supplier_gets_its_name_and_terms_through_its_code():
    items = "Item,Demand,Unit cost,Supplier ID|A,10,1,7|B,10,1,8"
    terms = "Supplier ID,Supplier name,Major cost,Lead time (weeks)|007,Elm,30,2|8,Oak,,1"
    inputs = read_book({"Items": items, "Partners": terms})
    assert [(c.supplier, c.problem.major_cost) for c in inputs.cases] == [("Elm", 30), ("Oak", 100)]
    assert by_item(inputs, "lead_time_days") == {"A": 14, "B": 7}


def test_sheets_for_each_month_are_added_up_and_a_copy_is_not():
    first, second = "Date,SKU,Qty|2025-06-01,42,30", "Date,SKU,Qty|2025-06-30,AB7,3"
    first += "|2025-06-02,42,0"
    second += "|2025-06-29,AB7,0"
    assert by_item(read_book({"Items": ITEMS, "Early": first, "Late": second})) == YEARLY
    copies = {"Items": ITEMS, "Raw": SALES, "Clean": SALES}
    assert "`sales=Raw`" in refusal(copies)
    assert by_item(read_book(copies, sales="Clean")) == YEARLY


def test_logs_of_other_movements_are_not_added_to_the_sales():
    other = "Date,SKU,Qty|2025-06-02,42,12|2025-06-20,42,3"
    for name in ("Stock in", "Receipts", "Adjustments"):
        assert by_item(read_book({"Items": ITEMS, name: other, "Stock out": SALES})) == YEARLY
    assert by_item(read_book({"Items": ITEMS, "Returns": other, "Log": SALES}))["0042"] == 182.5
    stores = {"Items": ITEMS, "North": SALES, "South": other}
    assert "cover the same days" in refusal(stores)
    assert by_item(read_book(stores, sales=["North", "South"]))["0042"] == 547.5


def test_a_total_for_less_than_a_year_is_not_a_years():
    sold = "SKU,Qty sold|42,10"
    assert "each give a demand" in refusal({"Products": ITEMS, "May": sold, "June": sold})
    for title, days in (("Sales 1 Jan 2025 - 31 Mar 2025", 90), ("Sales for March 2025", 30)):
        assert by_item(read_book(f"{title}|Item,Qty sold,Cost|A,{days},2")) == {"A": 365}
    for title in ("From 2024-01-01 to 2024-12-31", "Sales printed 5 March 2025"):
        assert by_item(read_book(f"{title}|Item,Qty sold,Cost|A,90,2")) == {"A": 90}


@pytest.mark.parametrize(
    "orders",
    [
        "OrderID,CustomerID,OrderDate,Freight|1,X,2025-06-01,3|2,Y,2025-06-30,4",
        "id,date,customer|1,2025-06-01,X|2,2025-06-30,Y",
    ],
)
def test_a_table_of_orders_is_no_table_of_sales(orders):
    lines = "id,order_id,product_id,quantity|1,1,42,30|2,2,AB7,3"
    assert by_item(read_book({"Orders": orders, "Lines": lines, "Products": ITEMS})) == YEARLY


@pytest.mark.parametrize(
    "formula", ["JRP_SOLVE", "JRP_ORDER", "JRP_SCHEDULE", "JRP_LIMITS", "JRP_COMPARE"]
)
def test_our_own_spills_are_passed_over(formula):
    table = cells("Item,D,h,s,b,On hand|A,900,1,5,2,0|B,50,1,5,2,0")
    spill = getattr(udfs, formula)(table, 100, 5000)
    assert len(spill) > 1
    beside = [
        [*(row or [None] * 6), None, *(more or ())] for row, more in zip_longest(table, spill)
    ]
    for sheets in ({"X": beside}, {"X": [*table, [], *spill]}, {"X": table, "Y": spill}):
        inputs = read_book(sheets, minor_cost=None, holding_rate=None)
        assert (by_item(inputs), notes(inputs), inputs.headers_unread) == (
            {"A": 900, "B": 50},
            (),
            (),
        )


def test_a_report_on_the_sales_is_not_their_demand():
    sheets = {"Top": "SKU,Units sold|42,30", "Log": SALES, "Master": ITEMS}
    assert by_item(read_book(sheets)) == YEARLY


@pytest.mark.parametrize(
    ("offers", "expected"),
    [
        ("Item,Supplier,Price,MOQ|A,Elm,5,10|A,Oak,4,|B,Elm,1,3", ("Oak", 4, 0)),
        ("Item,Supplier,Price,MOQ,Preferred|A,Elm,5,10,yes|A,Oak,4,,|B,Elm,1,3,", ("Elm", 5, 10)),
    ],
)
def test_an_item_is_bought_once_on_the_terms_of_one_supplier(offers, expected):
    inputs = read_book({"Needs": "Item,Demand|A,100|B,50", "Suppliers": offers})
    (supplier,) = (name for name, items in suppliers(inputs).items() if "A" in items)
    assert (supplier, by_item(inputs, "unit_cost")["A"], by_item(inputs, "moq")["A"]) == expected
    assert by_item(inputs)["A"] == 100
    assert ("the supplier of 1 item is chosen" in remarks(inputs)) == ("yes" not in offers)


def test_rows_with_their_own_demand_are_both_planned():
    head = "Item,Supplier,Demand,Unit cost,Stock|A,Elm,60,5,9|"
    both = read_book(head + "A,Oak,40,4,2")
    assert suppliers(both) == {"Elm": ("A",), "Oak": ("A",)}
    assert "each row has its own demand" in remarks(both)
    for row in ("A,Oak,60,4,9", "A,Oak,,4,"):
        once = read_book(head + row)
        assert (suppliers(once), by_item(once)) == ({"Oak": ("A",)}, {"A": 60})
        assert by_item(once, "on_hand") == {"A": 9}


def test_items_without_a_supplier_are_planned_together():
    text = "Item,Supplier,Demand,Unit cost|A,Elm,60,5|B,,5,1|C,,5,1"
    assert suppliers(read_book(text)) == {"Elm": ("A",), None: ("B", "C")}
    assert suppliers(read_book(text, supplier="none")) == {None: ("B", "C")}


@pytest.mark.parametrize(
    ("header", "row", "expected"),
    [
        ("Item,SKU", "Rice,R1", ("R1", "Rice")),
        ("Part no,Item", ",Rice", ("Rice", "")),
        ("No,Description", "1,Rice", ("Rice", "")),
        ("Name,Code", "Rice,R1", ("R1", "Rice")),
        ("Item,Description", "E002,1E5", ("E002", "1E5")),
    ],
)
def test_the_code_is_the_key_and_the_name_goes_with_it(header, row, expected):
    case = read_book(f"{header},Demand,Unit cost|{row},5,1").cases[0]
    assert (*case.problem.names, *case.descriptions) == expected


def test_a_selling_price_is_no_cost_where_there_is_a_cost():
    sales = "Date,SKU,Qty,Unit price|2025-06-01,42,10,9|2025-06-30,42,20,9"
    bought = "PO number,Date,SKU,Qty,Unit price|1,2025-01-09,42,50,3"
    for sheets, cost in [
        ({"Sales": sales, "Items": ITEMS}, 2),
        ({"Sales": sales, "Bought": bought}, 3),
        ({"Items": "SKU,Demand,Price,Cost|42,5,9,2"}, 2),
    ]:
        inputs = read_book(sheets)
        assert inputs.cases[0].problem.unit_cost[0] == cost
        assert "selling" not in remarks(inputs)


@pytest.mark.parametrize(
    "sheets",
    [
        {"Inventory": "Item,Quantity,Unit cost|A,5,1|B,6,2"},
        "Item,Qty,Price,Reorder level|A,5,1,3|B,6,2,3",
        "Item,Category,Qty,Price|A,Tools,5,1|B,Tools,6,2",
        "Item,Qty,Price,Last updated|A,5,1,2025-06-01|B,6,2,2025-06-03",
        "Item,Qty,Price,Line total|A,5,1,5|B,6,2,12",
        "Purchase order 17|Item,Qty,Price|A,5,1|B,6,2",
        "PO number,Date,Item,Qty,Price|1,2025-06-01,A,5,1|2,2025-06-09,A,6,1",
        "Item,Qty,Price|A,5,1|A,6,1|A,2,1",
        "Item,Opening stock,Received,Issued,Closing stock,Cost|A,5,9,6,8,1",
        {"Stock": "Date,Item,Quantity,Cost|2025-06-01,A,50,1|2025-06-02,A,48,1"},
    ],
)
def test_a_quantity_is_not_taken_for_a_years_demand(sheets):
    assert "demand" in refusal(sheets)


@pytest.mark.parametrize(
    "text",
    [
        "Thing,Demand,Cost,Model|A,5,1,T1|B,6,1,T1",
        "Item,Date,Demand,Cost|A,2025-01-03,5,1|B,2025-02-07,6,1",
        "Item,Demand,Cost,Last order date,Case qty|A,5,1,03/04/2025,6x2|B,6,1,soon,4",
        "Item,Sales,Cost,Used,Order qty|A,5,1,yes,40|B,6,1,no,40",
        "Item,Quantity,Cost,Weight (kg)|A,5,1,2|B,6,1,2",
    ],
)
def test_other_columns_leave_a_list_of_items_as_it_is(text):
    assert by_item(read_book(text)) == {"A": 5, "B": 6}


def test_a_lone_quantity_is_demand_with_a_warning_or_when_named():
    assert "this plan is wrong" in checks(read_book("Item,Quantity,Unit cost|A,5,1"))[0]
    stock = {"Inventory": "Item,Quantity,Unit cost|A,5,1"}
    assert "`column demand=Quantity`" in refusal(stock)
    assert by_item(read_book(stock, column="demand=Quantity")) == {"A": 5}


def test_a_total_over_some_days_takes_history_days():
    for header in ("Units sold", "Sales (last 73 days)"):
        assert by_item(read_book(f"Item,{header},Cost|A,10,1", history_days=73)) == {"A": 50}
    assert by_item(read_book("Item,Demand,Cost|A,10,1", history_days=73)) == {"A": 10}


def test_one_refusal_lists_all_that_is_needed():
    none = dict.fromkeys(("major_cost", "minor_cost", "holding_rate"))
    message = refusal("Order,Item,Qty|1,A,5|2,A,6", **none)
    for words in (
        "`history_days=365`",
        "Unit cost",
        "`major_cost=100; minor_cost=5; holding_rate=25%`",
    ):
        assert words in message


@pytest.mark.parametrize(
    "below",
    [
        "||Class,Items,Value|A,2,900|B,1,40",
        "||Total value:,1234",
        "||,2,40",
    ],
)
def test_a_block_below_the_table_is_not_items(below):
    assert by_item(read_book("Item,Demand,Unit cost|Cap,5,1|Hat,6,2" + below)) == {
        "Cap": 5,
        "Hat": 6,
    }


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Item,Demand (kg),Cost per g,MOQ (t)|A,50,2,0.5", (50, 2000, 500)),
        ("Item,Demand,Cost per case,Units per case,MOQ (cases)|A,50,24,12,3", (50, 2, 36)),
        ("Item,Demand (cases),Unit cost (each),Pack,MOQ|A,50,2,12,3", (600, 2, 36)),
        ("Item,Demand,Unit cost (per 100),MOQ (dozen)|A,50,200,3", (50, 2, 36)),
        ("Item,Unit,Demand,Price per kg,MOQ|A,g,50,2000,3", (50, 2, 3)),
    ],
)
def test_units_that_convert(text, expected):
    problem = read_book(text).cases[0].problem
    assert (problem.demand[0], problem.unit_cost[0], problem.moq[0]) == pytest.approx(expected)


def test_packs_and_breaks_follow_the_converted_columns():
    items, breaks = "Item,Demand (g),Cost (per kg),Pack (kg)|A,9000,4,2", "A,5000,3"
    problem = read_book({"Items": items, "Price breaks": breaks}).cases[0].problem
    assert (problem.pack[0], problem.price_breaks) == (2000, ((0, 5000, 0.003),))
    assert by_item(read_book("Item,Demand (units),Cost per kg|A,5,2"), "unit_cost") == {"A": 2}
    assert "Give both in one unit" in refusal("Item,Demand (pcs),Cost per kg|A,5,2")


def test_two_costs_for_one_item_get_a_warning():
    inputs = read_book({"Sales": SALES, "Items": ITEMS + "|42,Rice,3"})
    assert by_item(inputs, "unit_cost")["0042"] == 2
    assert "sheet Items, cell C4" in checks(inputs)[0]


def test_another_suppliers_offer_does_not_replace_an_items_cost():
    items, offers = "Item,Demand,Unit cost,Supplier|A,5,9,Ash", "Item,Supplier,Cost|A,Elm,1|A,Oak,2"
    assert by_item(read_book({"Items": items, "Quotes": offers}), "unit_cost") == {"A": 9}


def test_units_by_line_and_of_a_limit():
    sales = "Date,Item,Qty,Unit|2025-06-01,A,500,g|2025-06-30,A,2.5,kg"
    sheets = {
        "Items": "Item,Unit,Cost,Weight (kg)|A,kg,4,1",
        "Sales": sales,
        "Limits": "Weight (t),2",
    }
    inputs = read_book(sheets)
    assert by_item(inputs) == {"A": 36.5}
    assert inputs.cases[0].problem.limits[0].usage.tolist() == [0.001]
    assert "cell D2" in refusal(sheets | {"Sales": sales.replace(",g", ",litres")})
    assert "Give both in one unit" in refusal("Item,Demand (kg),Cost per litre|A,5,1")


def test_the_templates_empty_tables_and_results_are_passed_over_in_silence():
    result = "Item,Demand,Unit cost|A,1,1"
    sheets = dict.fromkeys(("Today", "Plan", "Formulas", "Start here"), result) | {
        "Items": "Items|Fill it in.||Item,Description,Demand,Unit cost,On hand,MOQ|A,,9,2",
        "Sales": "Sales|One row for each sale.||Date,Item,Quantity",
        "Open orders": "Item,Quantity,Due date",
        "Forecast": "Date,Item,Quantity",
    }
    inputs = read_book(sheets)
    assert (by_item(inputs), notes(inputs), checks(inputs)) == ({"A": 9}, (), ())
    assert (inputs.headers_unread, inputs.cases[0].stock.on_hand) == ((), None)
    assert sorted(inputs.sheets_read) == ["Forecast", "Items", "Open orders", "Sales"]
