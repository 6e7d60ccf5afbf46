"""What can be said of the warnings without a spreadsheet. tests/hosts/calc calculates them."""

import datetime as dt

from jrp_xl.reading.cells.grid import Grid
from jrp_xl.reports.sheets.freshness import stamp
from jrp_xl.reports.sheets.report import Report

LONGEST_EXCEL_FORMULA = 8192


def stamped(inputs):
    reports = [Report.titled(name, "trial", "A sheet.").finished() for name in ("One", "Two")]
    stamp(reports, inputs, dt.datetime(2027, 1, 4, 9, 5), for_today=True)
    return reports


def test_each_sheet_says_when_it_was_made_and_the_clock_reruns_no_checksum():
    first, second = stamped([Grid("Items", [["Tape", 1]])])
    assert first.rows[1][0] == second.rows[1][0] == "Made 4 Jan 2027, 09:05. A sheet."
    assert "TODAY()" in second.watch.verdict and "Items" not in second.watch.verdict
    assert "TODAY()" not in first.hidden_watch.verdict and second.hidden_watch is None


def test_many_wide_sheets_of_text_still_fit_in_a_formula():
    inputs = [Grid(f"The export of store {n}", [["text"] * 90] * (9 + n * 9)) for n in range(12)]
    verdict = stamped(inputs)[0].hidden_watch.verdict.replace("{}", "1234567" * 4)
    assert len(verdict) < LONGEST_EXCEL_FORMULA
    assert all(f"ISNUMBER('{sheet.name}'!" in verdict for sheet in inputs)
