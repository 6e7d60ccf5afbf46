"""The same sales give the same history, whatever their shape and however dates are written."""

import datetime as dt

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from jrp_xl.actions.formula_arguments import read_job, read_sales
from jrp_xl.reading.apply.history import periods
from tests.samples import by_item, cells, checks, open_lines, read_book, refusal, remarks

HEAD = "Date,Item,Quantity,Unit cost"
JUNE = f"{HEAD}|2025-06-01,A,10,2|2025-06-14,B,3,7|2025-06-30,A,20,2"
YEARLY = {"A": 365, "B": 36.5}


def log(*dates, header="Date"):
    return [[header, "Item", "Quantity", "Unit cost"], *([date, "A", 10, 2] for date in dates)]


def history(inputs):
    series = inputs.cases[0].stock.history
    edges = [dt.date.fromordinal(day).isoformat() for day in series.edges[[0, -1]].tolist()]
    return *edges, len(series.days)


@pytest.mark.parametrize(
    "dates",
    [
        (dt.datetime(2025, 6, 1, 23, 59), dt.date(2025, 6, 30)),
        ("2025-06-01T09:10:00Z", "2025-06-30 18:45:00 -0700"),
        ("01/06/2025", "30/06/2025"),
        ("6/1/25 8:26 PM", "6/30/25 9:00 AM"),
        ("01.06.2025", "30.06.25"),
        (45809.5, "2025-06-30"),
        ("45809", 45838),
        (20250601, "20250630"),
        ("1-Jun-25", "Monday, June 30th, 2025"),
        ("1 de junio de 2025", "30 juin 2025"),
        ("2025年6月1日", "2025. 6. 30."),
    ],
)
def test_ways_to_write_a_day(dates):
    assert history(read_book(log(*dates))) == ("2025-06-01", "2025-07-01", 30)


@pytest.mark.parametrize(
    ("header", "dates", "expected"),
    [
        ("Week", ("2025-W02", "W03-2025", "2025/W4"), ("2025-01-06", "2025-01-27", 3)),
        ("Week", (202502, 202504), ("2025-01-06", "2025-01-27", 3)),
        ("When", ("2025-01-06", "2025-01-13", "2025-01-20"), ("2025-01-06", "2025-01-27", 3)),
        ("Week ending", ("2025-01-12", "2025-01-26"), ("2025-01-06", "2025-01-27", 3)),
        ("Week", (1, 2, 3), ("2025-06-09", "2025-06-30", 3)),
        ("Period", ("Jan-25", "Feb 2025", "2025-03"), ("2025-01-01", "2025-04-01", 3)),
        ("Date", ("2025-01-31", "2025-02-28", "2025-03-31"), ("2025-01-01", "2025-04-01", 3)),
        ("Month", ("01/01/2025", "01/02/2025", "01/03/2025"), ("2025-01-01", "2025-04-01", 3)),
        ("Month", ("November", "December", "January"), ("2024-11-01", "2025-02-01", 3)),
        ("Quarter", ("Q4 2024", "2025-Q1"), ("2024-10-01", "2025-04-01", 2)),
        ("Year", (2023, 2024), ("2023-01-01", "2025-01-01", 2)),
    ],
)
def test_weeks_and_months_are_whole_periods(header, dates, expected):
    assert history(read_book(log(*dates, header=header))) == expected


def test_year_month_and_day_in_columns_of_their_own():
    monthly = read_book("Year,Month,Item,Qty,Cost|2024,12,A,10,2|2025,1,A,30,2")
    assert (history(monthly), by_item(monthly)) == (("2024-12-01", "2025-02-01", 2), {"A": 240})
    daily = read_book("년,월,일,품목명,수량,원가|2025,6,1,A,10,2|2025,6,30,A,20,2")
    assert by_item(daily) == {"A": 365}


def test_day_or_month_first_is_asked_where_the_column_cannot_tell():
    rows = log("01/02/2025", "03/04/2025")
    assert "`date_order=day-first`" in refusal(rows)
    assert history(read_book(rows, date_order="day-first"))[:2] == ("2025-02-01", "2025-04-04")
    assert history(read_book(rows, date_order="month-first"))[:2] == ("2025-01-02", "2025-03-05")
    in_order = read_book(log("05/01/2025", "09/01/2025", "02/02/2025", "07/02/2025"))
    assert history(in_order)[:2] == ("2025-01-05", "2025-02-08")
    assert "with the day first" in remarks(in_order)


def test_a_run_of_days_is_no_run_of_months():
    days = read_book(log(*(f"6/{day}/2025" for day in range(1, 13))))
    assert history(days) == ("2025-06-01", "2025-06-13", 12)


def test_dates_that_a_spreadsheet_has_half_swapped_are_refused():
    dates = [dt.date(2025, day, 6) for day in (1, 5, 12)]
    assert "day and month swapped" in refusal(log(*dates, "13/06/2025", "30/06/2025"))


def test_lines_without_an_item():
    assert "cell B3: many lines have no item" in refusal(
        f"{HEAD}|2025-06-01,A,1,2|2025-06-02,,1,2|2025-06-03,A,1,2"
    )


@pytest.mark.parametrize(
    "text",
    [
        JUNE + "|2025-06-20,A,5,2|2025-06-21,A,-5,2",
        JUNE + "|,Total,33,",
        JUNE + f"|{HEAD}||Exported by the till",
        JUNE.replace("A,20", " a ,20"),
        f"{HEAD},Status|2025-06-01,A,30,2,paid|2025-06-09,A,9,2,Cancelled|2025-06-30,B,3,7,paid",
        f"{HEAD},Store|2025-06-01,A,10,2,N|2025-06-01,A,20,2,S|2025-06-30,B,3,7,N",
        f"{HEAD},Type|2025-06-01,A,35,2,Sale|2025-06-02,A,5,2,Return|2025-06-30,B,3,7,Sale",
        f"{HEAD},X|2025-06-01,A,99,2,IN|2025-06-02,A,-30,2,OUT|2025-06-30,B,-3,7,OUT",
        f"{HEAD},Type|2025-06-01,A,30,2,Issue|2025-06-02,A,9,2,Transfer|2025-06-30,B,3,7,Issue",
        f"{HEAD}|2025-06-01,A,99,2|2025-06-02,A,-30,2|2025-06-30,B,-3,7",
        f"{HEAD},Type|2025-06-01,A,99,2,Received|2025-06-02,A,30,2,Sold|2025-06-30,B,3,7,Sold",
        f"{HEAD},Type|2025-06-01,A,99,2,+|2025-06-02,A,30,2,Sales order|2025-06-30,B,3,7,O",
        f"{HEAD},Status|2025-06-01,A,30,2,Received|2025-06-30,B,3,7,Dispatched",
        f"{HEAD},Status|2025-06-01,A,30,2,|2025-06-09,B,3,7,|2025-06-30,A,9,2,Cancelled by us",
        "Item,Date,Qty,Cost|A|,2025-06-01,10,2|,2025-06-30,20,2|Total for A,,30|B|,2025-06-03,3,7",
        f"{HEAD},Type|2025-06-01,A,35,2,Sold|2025-06-02,A,5,2,Returned|2025-06-30,B,3,7,Sold",
        f"{HEAD},Status|2025-06-01,A,35,2,|2025-06-02,A,-5,2,Returned|2025-06-30,B,3,7,",
        f"{HEAD},Status|2025-06-01,A,30,2,|2025-06-02,A,5,2,Refunded|2025-06-30,B,3,7,",
        "Date,Item,In,Out,Cost|2025-06-01,A,99,,2|2025-06-02,A,,30,2|2025-06-30,B,,3,7",
        "Date,Item,Sold,Returns,Cost|2025-06-01,A,34,4,2|2025-06-30,B,3,,7",
        "Date,Item,Quantity,Sales,Cost|2025-06-01,A,30,91.5,2|2025-06-30,B,3,40,7",
        f"{HEAD}|2025-06-01,A,10,2|,A,20,2|2025-06-30,B,1,7|,B,2,7",
        "Updated,Item,Qty,Cost|2025-06-01,A,10,2|2025-06-14,B,3,7|2025-06-30,A,20,2",
    ],
)
def test_lines_that_are_no_plain_sale(text):
    assert by_item(read_book(text)) == YEARLY


def test_prices_stock_and_supplier_in_a_log_are_the_latest():
    rows = ["2025-06-30,A,5,3,N,8,Elm", "2025-06-29,A,5,2,S,4,Oak", "2025-06-01,A,5,1,N,50,Oak"]
    for order in (rows, rows[::-1]):
        inputs = read_book("|".join([f"{HEAD},Store,Stock,Supplier", *order]))
        assert (by_item(inputs, "unit_cost"), by_item(inputs, "on_hand")) == ({"A": 3}, {"A": 12})
        assert inputs.cases[0].supplier == "Elm"


def test_an_item_whose_latest_line_says_discontinued_is_not_ordered():
    text = f"{HEAD},Status|2025-06-01,A,30,2,Active|2025-06-02,B,3,7,Active|2025-06-30,B,1,7,EOL"
    assert by_item(read_book(text)) == {"A": 365, "B": 0}


def test_a_cost_that_is_a_lines_total_is_divided():
    text = "Date,Item,Qty,Cost|2025-06-01,A,10,20|2025-06-02,A,3,6|2025-06-30,A,7,14"
    assert by_item(read_book(text), "unit_cost") == {"A": 2}


def test_a_rate_in_weekly_snapshots_is_not_a_weeks_demand():
    text = "Date,Item,Avg daily usage,Cost|2025-06-02,A,4,1|2025-06-09,A,6,1|2025-06-16,A,5,1"
    assert by_item(read_book(text)) == {"A": 5 * 365}


def test_a_day_without_a_snapshot_is_not_a_day_without_use():
    rows = "2025-06-01,A,4,50,1|2025-06-02,B,1,9,1|2025-06-09,A,6,20,1"
    assert by_item(read_book(f"Date,Item,Daily usage,Stock,Cost|{rows}")) == {"A": 1825, "B": 365}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Month,Item,Sales,Price|Jan,A,1234.56,9|Feb,A,99.95,9", "looks like money"),
        ("Item,Cost,Jan,Feb,Mar,Jan,Feb,Mar|A,1,1,2,3,9,18,27", '"Jan" is there twice'),
        ("Date,Item,Price|2025-06-01,A,2|2025-06-02,A,2", "1 on every line"),
    ],
)
def test_figures_that_may_not_be_units_sold(text, message):
    assert message in refusal(text)


def test_days_without_stock_or_sale_are_not_known():
    days = [(4, 6), (6, 0), (0, 0), (0, 9)]
    rows = [f"2025-06-0{day},A,{sold},1,{left}" for day, (sold, left) in enumerate(days, 1)]
    stock = read_book("|".join([f"{HEAD},Stock", *rows])).cases[0].stock
    np.testing.assert_equal(stock.history.quantities, [[4, 6, np.nan, 0]])
    weeks = "2025-06-02,2025-06-09,2025-06-16"
    flags = {"Sales": f"Item,Cost,{weeks}|A,1,7,0,7", "Flags": f"Item,{weeks}|A,True,False,True"}
    assert by_item(read_book(flags)) == {"A": 365}


@pytest.mark.parametrize(
    "text",
    [
        "Item,Cost,Apr,May,Jun|A,1,10,20,30",
        "Item,Cost,Jun-25,May-25,Apr-25|A,1,30,20,10",
        "Item,Cost,Sales 2025-04,Sales 2025-05,Sales 2025-06,Total qty|A,1,10,20,30,60",
        "Item,Cost,45748,45778,45809|A,1,10,20,30",
        "Item,Cost,Apr,May,Jun,Q2,Units sold|A,1,10,20,30,60,60",
        "Item,Cost,Jan,Feb,Mar,Apr,May|A,1,10,20,30,,",
        ",,2024,,2025|Item,Cost,Nov,Dec,Jan|A,1,10,20,30",
        "Item,Store,Cost,Apr,May,Jun|A,N,1,10,20,0|A,S,1,0,0,30",
        "Item,Year,Cost,Jan,Feb,Mar|A,2025,1,10,20,30",
        "Item,Cost,Apr sales,Apr forecast,May sales,May forecast|A,1,10,99,30,99",
        ",,Apr,,May|Item,Cost,Qty,Value,Qty,Value|A,1,10,99,30,99",
        "Item,Measure,Cost,Apr,May,Jun|A,Sales,1,10,20,30|A,Stock,1,90,70,40",
        "Artikel,EK,März,April,Mai|A,1,10,20,30",
    ],
)
def test_months_across(text):
    assert by_item(read_book(text)) == {"A": 240}


def test_twelve_months_keep_their_plain_sum_for_a_seasonal_item():
    months = [f"2024-{month:02}" for month in range(1, 13)]
    assert by_item(read_book([["Item", "Cost", *months], ["A", 1, *[0] * 8, *[50] * 4]])) == {
        "A": 200
    }


@pytest.mark.parametrize(
    "sales",
    [
        "Date,A,B|2025-06-01,10,|2025-06-30,20,3",
        ",A,B,Total|2025-06-01,10,0,10|2025-06-30,20,3,23|Total,30,3,33",
        "DATE,QTY_A,QTY_B,PROMO_A,PROMO_B|2025-06-01,10,0,1,1|2025-06-30,20,3,0,1",
    ],
)
def test_dates_down_and_items_across(sales):
    inputs = read_book({"Prices": "Item,Unit cost|A,2|B,7", "Till": sales})
    assert by_item(inputs) == YEARLY
    assert "read sideways" in remarks(inputs)


def test_a_typed_demand_wins_and_a_blank_one_takes_the_history():
    inputs = read_book({"Items": "Item,Demand,Unit cost|A,900,2|B,,7", "Sales": JUNE})
    assert by_item(inputs) == {"A": 900, "B": 36.5}
    assert by_item(inputs, "demand_is_from_history") == {"A": 0, "B": 1}
    unsold = {"Items": "Item,Demand,Unit cost|A,900,2|C,,7", "Sales": JUNE}
    assert 'cell B3: Demand of "C" is missing' in refusal(unsold)


def test_a_forecast_gives_the_yearly_rate_only_where_nothing_else_does():
    sheets = {"Items": "Item,Unit cost|A,2|C,7", "Forecast": "Item,2025-07,2025-08|A,5,5|C,10,30"}
    assert by_item(read_book(sheets)) == {"A": 60, "C": 240}
    inputs = read_book(sheets | {"Sales": JUNE})
    assert by_item(inputs) == {"A": 365, "C": 240}
    assert inputs.cases[0].stock.forecast.days.tolist() == [31, 31]
    assert "that of the forecast" in remarks(inputs)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("2025-06-09,A,lots,2", 'cell C5: for "A", the quantity is "lots"'),
        ("2025-06-31,A,5,2", 'cell A5: for "A", the date is "2025-06-31"'),
    ],
)
def test_a_bad_line_is_named_or_skipped(line, message):
    assert message in refusal(f"{JUNE}|{line}")
    assert "1 bad line skipped" in remarks(read_book(f"{JUNE}|{line}", skip_bad_rows="yes"))
    typed = read_book({"Items": "Item,Demand,Unit cost|A,900,2", "Sales": f"{JUNE}|{line}"})
    assert by_item(typed) == {"A": 900}
    assert message in typed.cases[0].stock.faults[0]


def test_an_untidy_log_says_what_is_wrong_with_it():
    rows = [f"2025-W{week:02},AU-001,7,2" for week in range(1, 22)]
    rows[3], rows[5] = "2025-W04,AU-0O1,7,2", "2025-W06,AU-001,,2"
    inputs = read_book("|".join([HEAD, *rows, rows[0]]))
    assert by_item(inputs) == {"AU-001": 365}
    for words in ('"AU-0O1" for "AU-001"', "1 duplicate row", "gaps: 1 line"):
        assert words in "".join(checks(inputs))
    rare = read_book(JUNE.replace(",A,10", ",A-1,10").replace(",A,20", ",A_1,20"))
    assert len(by_item(rare)) == 3
    assert "planned apart" in "".join(checks(rare))


def test_a_slip_in_a_year_does_not_empty_the_last_year():
    inputs = read_book(log(*[f"2025-06-{day:02}" for day in range(1, 31)] * 2, "2052-06-03"))
    assert by_item(inputs) == {"A": 20 * 365}
    assert "2052-06-03" in checks(inputs)[0]


def test_a_large_history_is_kept_by_the_week(monkeypatch):
    monkeypatch.setattr(periods, "MOST_CELLS", 20)
    inputs = read_book(JUNE)
    assert inputs.cases[0].stock.history.days.tolist() == [2, 7, 7, 7, 7]
    assert by_item(inputs) == YEARLY


def test_the_tables_of_a_formula():
    items = cells("Item,Demand,Unit cost,On hand|A,,2,5")
    sales, due = (
        [[45809.0, "A", 10.0], [45838.0, "A", 20.0]],
        cells("Item,Quantity,Due date|A,7,45850"),
    )
    options, empty = "minor_cost=5; holding_rate=25%", cells("Date,Item,Quantity||")
    case = read_job(
        items, 100, None, options, None, sales=sales, open_orders=due, forecast=empty
    ).case
    assert (case.problem.demand[0], case.stock.forecast) == (365, None)
    assert open_lines(case.stock) == [(0, 7, dt.date(2025, 7, 12))]
    alone = read_sales(cells("Date,SKU,Name,Qty|2025-06-01,7,Tea,4|2025-06-03,007,Tea,2"), None)
    assert (alone.names, alone.descriptions) == (("7",), ("Tea",))
    assert alone.history.quantities.tolist() == [[4, 0, 2]]


@settings(max_examples=30)
@given(
    st.lists(st.lists(st.integers(1, 50), min_size=5, max_size=5), min_size=1, max_size=4),
    st.randoms(),
)
def test_every_shape_gives_the_same_history(sold, random):
    weeks = [dt.date(2025, 3, 3) + dt.timedelta(7 * week) for week in range(5)]
    names = [f"Item {number}" for number in range(len(sold))]
    lines = [
        [week, name, row[i]]
        for name, row in zip(names, sold, strict=True)
        for i, week in enumerate(weeks)
    ]
    random.shuffle(lines)
    across = [["Item", *weeks], *([name, *row] for name, row in zip(names, sold, strict=True))]
    down = [["Date", *names], *map(list, list(zip(*across, strict=True))[1:])]
    for sales in ([["Date", "Item", "Qty"], *lines], across, down):
        items = [["Item", "Unit cost"], *([name, 1] for name in names)]
        series = read_book({"List": items, "Past": sales}).cases[0].stock.history
        assert (series.quantities.tolist(), series.edges[0]) == (sold, weeks[0].toordinal())
