"""Tables as people write them give the same figures as a clean one, or a clear message."""

import datetime as dt
import re

import pytest

from jrp_xl.errors import InputError
from jrp_xl.reading.cells.grid import NOT_CALCULATED, Percentage
from tests.samples import DEMAND, FIGURES, HEADER, HOLDING, ROWS, TABLE, figures, notes, read_rows

MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]


def with_column(index, header, cells):
    cells = [header, *cells]
    return [[*row[:index], cell, *row[index + 1 :]] for row, cell in zip(TABLE, cells, strict=True)]


def message_for(rows, **options):
    try:
        return read_rows(rows, **options).failures[0].message
    except InputError as error:
        return str(error)


@pytest.mark.parametrize(
    "rows",
    [
        [["Order list 2026"], [], *TABLE],
        [["Item list"], ["Supplier", "Any"], [None, "Figures", None, "Costs"], *TABLE],
        [[], [], [], *([None, None, *row] for row in TABLE)],
        [HEADER, [], ROWS[0], [None, ""], ROWS[1], [" "], ROWS[2], [], []],
        [*TABLE, ["Total", 13_260, None, 138.5]],
        [*TABLE, [], ["합 계", "13,260"]],
        [*TABLE, [None, 13_260]],
        [HEADER, *ROWS[:2], ["Small parts total", 13_200], ROWS[2], ["Grand total", 13_260]],
        [*TABLE, ["Source: stock system"]],
        [HEADER, ["Bolts", *ROWS[0][1:], None, "ask for a quote"], *ROWS[1:]],
        [[*HEADER, None, "Holding rate", "25%"], *ROWS],
        [HEADER, ROWS[0], HEADER, *ROWS[1:]],
        [HEADER, [None, "units/year", "$", "$", "$"], *ROWS],
        [HEADER, ["-", "kg", "-", "-", "EUR"], *ROWS],
        [list(column) for column in zip(*TABLE, strict=True)],
        [["Title"], *([None, *column] for column in zip(*TABLE, strict=True))],
        [row[::-1] for row in TABLE],
        ROWS,
        [row[1:] for row in ROWS],
        [row[:4] for row in ROWS],
        [[1000 + i, *row[1:]] for i, row in enumerate(ROWS)],
    ],
)
def test_layouts(rows):
    assert figures(read_rows(rows)) == FIGURES


@pytest.mark.parametrize(
    "header",
    [
        ["ITEM", " demand ", "Holding\ncost", "minor_cost", "Unit cost($)"],
        ["SKU", "Annual demand", "Carrying cost", "Ordering cost", "Cost price"],
        [
            "Product",
            "Demand (units/yr)",
            "Holding cost [$/unit/year]",
            "Order Cost",
            "PurchasePrice",
        ],
        ["i", "D", "h", "s", "b"],
        ["I", "D", "H", "S", "B"],
        ["품목", "연간 수요", "재고유지비용", "주문비용", "단가"],
        ["상 품 명", "수 요", "재 고 유 지 비 용", "주 문 비 용", "단 가(원)"],
        [None, "Demand 2026", "Holding cost per unit per year", "Setup cost", "Unit cost USD"],
    ],
)
def test_headers(header):
    inputs = read_rows([header, *ROWS])
    assert figures(inputs) == FIGURES
    assert inputs.cases[0].problem.names == ("Bolts", "Nuts", "Presses")
    assert inputs.cases[0].problem.unit_cost[2] == 1234.5


@pytest.mark.parametrize(
    ("header", "times"),
    [
        ("Monthly demand", 12),
        ("Demand (per month)", 12),
        ("Demand/mo", 12),
        ("AvgWeeklyDemand", 365 / 7),
        ("Demand (units per day)", 365),
        ("Quarterly usage", 4),
        ("월간 수요", 12),
        ("수요(개/월)", 12),
        ("Demand (last 12 months)", 1),
    ],
)
def test_a_period_in_the_header(header, times):
    rows = with_column(1, header, [demand / times for demand in DEMAND])
    assert figures(read_rows(rows)) == pytest.approx(FIGURES)


def test_the_option_per_scales_rates_whose_header_names_no_period():
    rows = [HEADER] + [[name, d / 12, h / 12, s, b] for name, d, h, s, b in ROWS]
    assert figures(read_rows(rows, per="month")) == pytest.approx(FIGURES)
    rows = [[row[0], row[1], row[3], row[4]] for row in rows]
    inputs = read_rows(rows, per="month", holding_rate="25%/year")
    assert figures(inputs) == pytest.approx(FIGURES)
    assert "25%/year or 25%/month" in message_for(rows, per="month", holding_rate="25%")


@pytest.mark.parametrize("total", [None, "Quantity", "Total", "Annual demand"])
@pytest.mark.parametrize(
    "months",
    [MONTHS, [f"{m}월" for m in range(1, 13)], [dt.datetime(2026, m, 1) for m in range(1, 13)]],
)
def test_twelve_month_columns(months, total):
    rows = [["Item", *months, total, "h", "s"]]
    rows += [[name, *[d / 12] * 12, total and d, h, s] for name, d, h, s, _ in ROWS]
    assert figures(read_rows(rows)) == FIGURES


def test_a_total_that_disagrees_with_its_months_is_settled_by_column():
    rows = [["Item", *MONTHS, "Quantity", "h", "s"], ["A", *[10] * 12, 500, 1, 1]]
    assert "months add up to 120" in message_for(rows)
    assert figures(read_rows(rows, column="demand=months"))[0] == 120
    assert figures(read_rows(rows, column="demand=Quantity"))[0] == 500


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["$4.50 ", " $1,200", "$ 7"], [4.5, 1200, 7]),
        (["₩1,200", "1,300원", "\\1,400"], [1200, 1300, 1400]),
        (["1.234,5", "1.200", "7"], [1234.5, 1200, 7]),
        (["1.234", "1,200.5", "7"], [1.234, 1200.5, 7]),
        (["1 234", "12\u00a0000,5", "7 €"], [1234, 12000.5, 7]),
        (["1'234.5", "1,23,456", "1.5E+03"], [1234.5, 123456, 1500]),
        (["0,125", "1,125", "１２"], [0.125, 1.125, 12]),
        (["'12", " $-   ", ".5"], [12, 0, 0.5]),
    ],
)
def test_numbers_stored_as_text_are_decided_by_column(cells, values):
    assert read_rows(with_column(3, "s", cells)).cases[0].problem.minor_cost.tolist() == values


def test_an_ambiguous_separator_is_settled_by_other_columns_or_the_option():
    rows = with_column(1, "Demand", ["12.000", "1.200", "60"])
    assert "could be 12 or 12000. Set `decimal=point`" in message_for(rows)
    assert figures(read_rows(rows, decimal="comma")) == FIGURES
    rows[2][3] = "46,5"
    inputs = read_rows(rows)
    assert figures(inputs) == FIGURES
    assert any('"12.000" was read as 12000' in note for note in notes(inputs))


@pytest.mark.parametrize(
    ("header", "cell", "note"),
    [
        ("Holding rate", 0.25, None),
        ("Holding rate", "25%", None),
        ("Holding rate", 25, "25 was read as 25%"),
        ("Holding cost", "25 %", "read as holding rates"),
        ("Holding cost", Percentage(0.25), "read as holding rates"),
        ("Holding cost (%)", 25, "read as holding rates"),
    ],
)
def test_a_holding_rate_is_never_taken_at_face_value(header, cell, note):
    inputs = read_rows(with_column(2, header, [cell] * 3))
    assert figures(inputs) == pytest.approx(FIGURES)
    assert note in "; ".join(notes(inputs)) if note else not notes(inputs)


def test_the_holding_rate_fills_only_the_gaps():
    inputs = read_rows(with_column(2, "h", [9, None, None]), holding_rate=25)
    assert inputs.cases[0].problem.holding_cost.tolist() == [9, *HOLDING[1:]]
    assert inputs.cases[0].problem.holding_follows_price.tolist() == [False, True, True]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (with_column(1, "Demand", [1, None, 3]), 'Items, cell B3: Demand of "Nuts" is missing'),
        (with_column(1, "Demand", [1, -5, 3]), 'cell B3: Demand of "Nuts" is negative'),
        (with_column(1, "Demand", [1, "(5)", 3]), "is negative"),
        (with_column(1, "Demand", [1, "lots", 3]), '"lots", which is not a number'),
        (with_column(1, "Demand", [1, "nan", 3]), "not a number"),
        (with_column(1, "Demand", [1, True, 3]), "not a number"),
        (with_column(1, "Demand", [1, "#N/A", 3]), "shows the error #N/A"),
        (with_column(1, "Demand", [1, NOT_CALCULATED, 3]), "never calculated"),
        (with_column(1, "Demand", [1, dt.datetime(2026, 3, 4), 3]), "is a date"),
        (with_column(1, "Demand", [1, 1e300, 3]), "too large"),
        (with_column(1, "Demand", ["1.5", "2,5", "3.5"]), "cell B3"),
        (with_column(1, "Demand (000s)", [1, 2, 3]), "in thousands"),
        (with_column(1, "Demand (YTD)", [1, 2, 3]), "span of time"),
        (with_column(1, "Sales", ["$1", "$2", "$3"]), "holds money"),
        (with_column(1, "Needs", [1, 2, 3]), 'Headers seen on sheet Items: "Item", "Needs"'),
        (with_column(2, "Holding rate", [0.25, 25, 25]), "Write them all with a % sign"),
        (with_column(2, "Holding cost", ["25%", 2, 2]), "an amount among percentages"),
        (with_column(3, "s", ["$1", "€2", "$3"]), "mixes the currencies"),
        (with_column(4, "Annual demand", [1, 2, 3]), '"Demand" and "Annual demand" could each be'),
        ([HEADER, ROWS[0], ["Washers"], ROWS[1]], 'Demand of "Washers" is missing'),
        ([["Item", "D", "s", "b", "Holding rate"], ["A", 5, 1, 0, 0.2]], "cell D2: Unit cost"),
        ([HEADER], "no items"),
        ([[]], "empty"),
    ],
)
def test_bad_input_names_the_place_and_the_cause(rows, message):
    assert message in message_for(rows)


def test_a_bad_cell_of_items_across_the_columns_has_its_true_address():
    rows = [list(column) for column in zip(*with_column(1, "Demand", [1, 2, "x"]), strict=True)]
    assert "cell D2" in message_for(rows)


def test_the_first_twenty_problems_are_listed_at_once():
    message = message_for([*TABLE, *([f"Bad {i}", "?", 1, 1] for i in range(25))])
    assert len(re.findall("cell B", message)) == 20
    assert "5 more problems" in message


def test_skipped_rows_are_listed_with_their_reason():
    inputs = read_rows([*TABLE, ["Bad", "?", 1, 1], ["Total", 1]], skip_bad_rows="yes")
    assert figures(inputs) == FIGURES
    assert [(row.item, row.place) for row in inputs.rows_left_out] == [
        ("Total", "sheet Items, row 6"),
        ("Bad", "sheet Items, row 5"),
    ]
    assert "not a number" in inputs.rows_left_out[1].reason


def test_names_stay_as_written():
    rows = with_column(0, "Item", [1001.0, "00420", "00420"])
    case = read_rows([*rows[:2], ["Total", 77, 1, 1, 1], *rows[2:]]).cases[0]
    assert case.problem.names == ("1001", "Total", "00420", "00420")
    assert "repeated names" in notes(case)[0]


def test_an_item_without_demand_needs_no_other_figures():
    assert read_rows([*TABLE, ["Idle", 0]]).cases[0].problem.demand[-1] == 0


def test_costs_written_above_the_table_are_used():
    problem = read_rows([["Budget", 900], ["Holding rate", "20%"], [], *with_column(2, "x", "abc")])
    assert problem.cases[0].problem.limits[0].capacity == 900
    assert problem.cases[0].problem.holding_cost[0] == pytest.approx(0.9)


def test_every_column_read_is_reported():
    inputs = read_rows(with_column(1, "Monthly demand", [1, 2, 3]))
    assert ("Demand", "Monthly demand", "sheet Items, column B", "per month, times 12") in (
        inputs.columns_read
    )


def test_a_column_that_is_not_used_is_reported():
    assert read_rows(with_column(4, "Smallest lot", [1, 2, 3])).headers_unread == ("Smallest lot",)
