"""The Columns table: what the user names wins, and serves the next export."""

import pytest

from jrp_xl.model.inputs import Refusal
from tests.samples import by_item, checks, read_book, refusal

TOP = "Table,Column,Read as|"
# Finnish, which the vocabulary lacks. Thirty days, with a return and a delivery among the sales.
LEDGER = (
    "Pvm,Nimike,Laji,Kpl|1.6.2025,A,myynti,32|9.6.2025,A,palautus,2"
    "|10.6.2025,B,osto,99|30.6.2025,B,myynti,3"
)
STORE = "Nimike,Saldo nyt,Ostohinta|A,4,2|B,0,7"
SETTLED = TOP + (
    "Tapahtumat,,sales|,Pvm,date|,Nimike,item|,Kpl,demand|,Laji,movement|,Laji = myynti,sale"
    "|,Laji = palautus,return|,Laji = osto,receipt"
    "|Varasto,,stock|,Nimike,item|,Saldo nyt,on_hand|,Ostohinta,unit_cost"
)
LIST = "SKU,Demand,Unit cost,Xa|A,100,2,3|B,50,7,8"


def test_a_language_that_we_lack_is_unsure_and_then_settled_in_one_pass():
    sheets = {"Tapahtumat": LEDGER, "Varasto": STORE}
    with pytest.raises(Refusal) as refused:
        read_book(sheets)
    assert not refused.value.mapping.sure
    inputs = read_book(sheets | {"Columns": SETTLED})
    assert inputs.mapping.sure
    assert by_item(inputs) == {"A": 365, "B": 36.5}
    assert by_item(inputs, "on_hand") == {"A": 4, "B": 0}
    assert by_item(inputs, "unit_cost") == {"A": 2, "B": 7}


def test_it_serves_an_export_with_another_name_a_title_and_other_columns():
    store = "Varasto 8.7.||Ostohinta,Hylly,Nimike,Saldo nyt|2,x1,A,9|7,x2,B,0"
    inputs = read_book({"Viikko 28": store, "Vienti (2)": LEDGER, "Columns": SETTLED})
    assert by_item(inputs) == {"A": 365, "B": 36.5}
    assert by_item(inputs, "on_hand") == {"A": 9, "B": 0}


def test_a_mapped_column_that_is_gone_stops_the_plan_and_is_named():
    store = STORE.replace("Saldo nyt", "Stock")
    message = refusal({"Tapahtumat": LEDGER, "Varasto": store, "Columns": SETTLED})
    assert 'sheet Columns, cell C12: "Saldo nyt" is read as on_hand' in message
    assert "Varasto has no such column" in message


def test_an_ignored_column_may_go():
    assert by_item(read_book({"List": LIST, "Columns": TOP + "List,Colour,ignore"}))["A"] == 100


def test_a_table_that_is_gone_is_a_check():
    inputs = read_book({"List": LIST, "Columns": TOP + "List,SKU,item|Stock,Saldo,on_hand"})
    assert 'rows for "Stock"' in checks(inputs)[0]


def test_a_row_wins_over_a_known_header_and_the_option_over_the_row():
    sheets = {"List": LIST, "Columns": TOP + "List,Xa,Unit Cost"}
    assert by_item(read_book(sheets), "unit_cost") == {"A": 3, "B": 8}
    assert by_item(read_book(sheets, column="unit_cost=Unit cost"), "unit_cost") == {"A": 2, "B": 7}


@pytest.mark.parametrize("table", ["Two", "stock"])
def test_the_option_can_name_a_table_or_its_role(table):
    sheets = {"One": LIST, "Two": "SKU,On hand,Xa|A,1,40|B,2,50"}
    inputs = read_book(sheets, column=f"{table}:on_hand=Xa")
    assert by_item(inputs, "on_hand") == {"A": 40, "B": 50}


def test_confirming_a_guess_ends_its_doubt():
    sheets = {"List": "SKU,Qty,Unit cost|A,100,2"}
    assert "was read as demand" in checks(read_book(sheets))[0]
    inputs = read_book(sheets | {"Columns": TOP + "List,Qty,demand"})
    assert (checks(inputs), inputs.mapping.sure, by_item(inputs)) == ((), True, {"A": 100})


def test_a_layout_can_be_named():
    sheets = {"List": "Xa,A,B|Xb,10,5|Xc,2,7"}
    rows = "List,(items run),across|,(header row),1|,(period),month"
    rows += "|,Xa,item|,Xb,demand|,Xc,unit_cost"
    assert by_item(read_book(sheets | {"Columns": TOP + rows})) == {"A": 120, "B": 60}


def test_sizes_are_planned_apart_once_they_are_named():
    sheets = {
        "Sales": "Date,SKU,Size,Qty|2025-06-01,A,S,30|2025-06-09,A,L,3|2025-06-30,B,-,6",
        "Stock": "SKU,Size,On hand,Unit cost|A,S,1,2|A,L,0,3|B,,5,7",
    }
    assert by_item(read_book(sheets)) == {"A": 401.5, "B": 73}
    inputs = read_book(sheets, column="variant=Size")
    assert by_item(inputs) == {"A S": 365, "A L": 36.5, "B": 73}
    assert by_item(inputs, "unit_cost") == {"A S": 2, "A L": 3, "B": 7}


def test_prices_under_centred_titles_are_not_read_as_sales():
    sales = (
        ",,Sales,,,Price,|Date,Tea,Mug,Jug,Tea,Mug,Jug,Tea,Mug,Jug"
        "|2025-06-01,30,3,6,90,90,90,1,1,1|2025-06-30,0,0,0,90,90,90,1,1,1"
    )
    sheets = {"Sales": sales, "Items": "Item,Unit cost|Tea,2|Mug,7|Jug,3"}
    inputs = read_book(sheets | {"Columns": TOP + "Sales,(header row),2"})
    assert by_item(inputs) == {"Tea": 365, "Mug": 36.5, "Jug": 73}


def test_a_share_in_percent_is_no_demand():
    assert by_item(read_book("SKU,Demand (%),Demand,Unit cost|A,1,100,2")) == {"A": 100}


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("List,Xa,coast", 'cell C2: "coast" is not on the list. Pick from'),
        ("List,,sails", 'cell C2: "sails" is not on the list. Pick from items, sales'),
        ("List,(span in days),0", "or type a whole number"),
        (",Xa,demand", "cell C2: the row names no table"),
        ("List,Xa,moq|,Xa,pack", "cell C2 reads the same as moq. Keep one."),
        ("List,Xa,demand|,Demand,demand", '"Xa" and "Demand" are both read as demand'),
    ],
)
def test_a_bad_row_is_named(rows, message):
    assert message in refusal({"List": LIST, "Columns": TOP + rows})
