"""The command columns, the option --columns, and the tables in the JSON."""

import json
from pathlib import Path

import openpyxl

from tests.samples import cells, run, save_csv
from tests.stock_samples import COSTS

FIXTURES = Path(__file__).parents[1] / "fixtures"
EXPORT = "Nimike,Menekki,Saldo nyt,Ostohinta|A,365,4,2|B,730,0,7"
PICKED = {"Nimike": "item", "Menekki": "demand", "Saldo nyt": "on_hand"}
PICKED |= {"Ostohinta": "unit_cost"}


def order(*arguments):
    return json.loads(run("order", *arguments, *COSTS, "--json").stdout)


def figures(answer):
    items = answer["suppliers"][0]["items"]
    return [(item["name"], item["demand"], item["on_hand"], item["unit_cost"]) for item in items]


def choices_for(sheet, cell):
    (rule,) = (one for one in sheet.data_validations.dataValidation if cell.coordinate in one.sqref)
    return [row[0].value for row in sheet[rule.formula1.replace("$", "")]]


def test_a_refusal_shows_the_reading_and_picks_from_the_lists_settle_it(tmp_path):
    export, kept = save_csv(tmp_path / "w1.csv", cells(EXPORT)), tmp_path / "w1.columns.xlsx"
    refused = run("order", export, *COSTS)
    assert refused.exit_code == 1
    assert "Read    w1.csv" in refused.output
    (table,) = order(export)["tables"]
    assert (table["sure"], len(table["columns"])) == (False, 4)

    assert run("columns", export).exit_code == 0
    book = openpyxl.load_workbook(kept)
    for _, column, read_as in book["Columns"].iter_rows(min_row=2, max_row=6, max_col=3):
        if column.value in PICKED:
            assert PICKED[column.value] in choices_for(book["Columns"], read_as)
            read_as.value = PICKED[column.value]
    book.save(kept)

    later = save_csv(tmp_path / "w2.csv", cells(EXPORT.replace(",4,", ",9,")))
    answer = order(later, "--columns", kept)
    assert figures(answer) == [("A", 365, 9, 2), ("B", 730, 0, 7)]
    column = answer["tables"][0]["columns"][2]
    assert (column["header"], column["field"], column["rule"]) == ("Saldo nyt", "on_hand", "chosen")


def test_a_corrected_table_is_never_written_over_nor_used_unasked(tmp_path):
    export = save_csv(tmp_path / "w1.csv", cells("SKU,Demand,On hand,Unit cost|A,365,4,2"))
    kept = tmp_path / "w1.columns.xlsx"
    run("columns", export)
    kept.write_bytes(mine := kept.read_bytes() + b"\0")
    assert "Kept" in run("columns", export).output
    assert kept.read_bytes() == mine
    assert "columns_not_given" in [one["code"] for one in order(tmp_path)["remarks"]]


def test_the_table_as_it_is_written_changes_nothing(tmp_path):
    examples = Path(__file__).parents[2] / "examples"
    files = examples / "stock.csv", examples / "sales.csv"
    run("columns", *files, "-o", tmp_path)
    named = order(*files, "--columns", tmp_path / "stock.columns.xlsx")
    assert named["suppliers"] == order(*files)["suppliers"] != []


def test_a_header_that_looks_like_a_formula_stays_text(tmp_path):
    export = save_csv(tmp_path / "w1.csv", cells("SKU,Demand,=1+1|=A1,365,4"))
    run("columns", export)
    sheet = openpyxl.load_workbook(tmp_path / "w1.columns.xlsx")["Columns"]
    types = {cell.value: cell.data_type for row in sheet for cell in row}
    assert (types["=1+1"], types["=A1"]) == ("s", "s")


def test_the_first_format_of_the_table_still_reads(tmp_path):
    export = save_csv(tmp_path / "w2.csv", cells(EXPORT))
    answer = order(export, "--columns", FIXTURES / "columns-v1.xlsx")
    assert figures(answer) == [("A", 365, 4, 2), ("B", 730, 0, 7)]
