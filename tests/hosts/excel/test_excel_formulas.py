"""The add-in's formulas, run by an interpreter against a model of Excel. See modelled_excel.py."""

import datetime as dt
import subprocess
import sys

import pytest
from pyopenvba.interpreter._values import VBAErrorValue

from jrp_xl.actions.formulas import FUNCTIONS
from jrp_xl.hosts.excel.cells import argument_cells
from jrp_xl.reading.cells.grid import Percentage
from tests.formula_calls import CALLS, python_answer
from tests.hosts.excel.modelled_excel import (
    Com,
    StandInDll,
    excel_with_add_in,
    first_release,
    formula,
    to_python,
)
from tests.hosts.excel.workbooks import (
    ORDER_CALLS,
    ORDER_SHEETS,
    TODAY,
    one_item,
    one_item_cost,
    order_answer,
    save_formatted,
)
from tests.samples import solve_json

NOON = dt.datetime(2027, 1, 4, 12)


def approx_rows(rows):
    return [pytest.approx(row) for row in rows]


@pytest.mark.parametrize("name", CALLS)
def test_each_wrapper_gives_the_python_answer(app, format_1_inputs, name):
    app.sheet("Items").set_value("B5", 20_000)
    expected = python_answer(format_1_inputs, name, {("Items", "B5"): 20_000})
    assert formula(app, name, *CALLS[name]) == approx_rows(expected)


def test_the_calls_cover_every_formula():
    assert {*CALLS, *ORDER_CALLS} == set(FUNCTIONS)


def test_orders_take_dates_and_give_dates(tmp_path, modules, dll):
    app = excel_with_add_in(save_formatted(tmp_path / "a.xlsx", ORDER_SHEETS), modules, dll)
    spills = {name: formula(app, name, *arguments) for name, arguments in ORDER_CALLS.items()}
    assert spills == {name: approx_rows(order_answer(name)) for name in ORDER_CALLS}
    assert spills["JRP_ORDER"][0][:2] == ["Order on", TODAY]
    assert spills["JRP_ORDER"][4][5] == TODAY + dt.timedelta(7)


def test_the_first_releases_add_in_still_calculates(format_1_inputs, modules, dll):
    app = excel_with_add_in(format_1_inputs, first_release(modules), dll)
    expected = python_answer(format_1_inputs, "JRP_SOLVE", {})
    assert formula(app, "JRP_SOLVE", *CALLS["JRP_SOLVE"]) == approx_rows(expected)


def test_a_bad_cell_gives_a_real_error_and_its_address(app):
    app.sheet("Items").set_value("B7", "=1/0")
    [[error, message]] = formula(app, "JRP_T", *CALLS["JRP_T"])
    assert error == VBAErrorValue(2015)
    assert message.startswith('Items!B7: Demand of "Shipping box, large" shows the error #DIV/0!')


@pytest.mark.parametrize("rate", [(0.08, "0.0%"), (8, '0.0"%"'), (8, r"0.0\%"), (8, "0.0_%")])
def test_formula_button_and_batch_run_read_a_format_alike(tmp_path, modules, dll, rate):
    path = one_item(tmp_path / "a.xlsx", rate, price=(0.12345, "$#,##0.00"))
    app = excel_with_add_in(path, modules, dll)
    spill, batch = formula(app, "JRP_SOLVE", "Items!A:E", 40), solve_json(path)["plans"][0]
    app.run("JrpSolve")
    by_button = [cell for row in app.sheet("JRP Items").rows() for cell in row]
    cost = pytest.approx(one_item_cost(0.08, 0.12345))
    assert (spill[1][1], batch["cost"]) == (cost, cost)
    assert cost in [cell for row in app.sheet("JRP Summary").rows() for cell in row]
    assert spill[4][0] == batch["items"][0]["name"] == "00123"
    assert "00123" in by_button


def test_a_percentage_cell_has_no_decimal_mark(tmp_path, modules, dll):
    app = excel_with_add_in(one_item(tmp_path / "a.xlsx", (0.125, "0.0%")), modules, dll)
    cost = formula(app, "JRP_COST", "Items!A:E", 40, "", "", '"decimal=comma"')
    assert cost == [[pytest.approx(one_item_cost(0.125))]]


def test_every_cell_keeps_its_own_format_however_far_down(tmp_path, modules, dll):
    rows = [[0.5, NOON] for _ in range(60)]
    rows[41], rows[59] = [(0.5, "0%"), (1e9, "yyyy-mm-dd")], [(7, "000"), None]
    app = excel_with_add_in(save_formatted(tmp_path / "a.xlsx", {"Log": rows}), modules, dll)
    app.sheet("Log").set_value("B60", "=NA()")
    sent = app.interpreter.run("JrpValues", [Com(app.workbook).Worksheets(1).Range("A:B").inner])
    cells = argument_cells([list(to_python(sent))])
    assert [r for r, row in enumerate(cells) if isinstance(row[0], Percentage)] == [41]
    assert (cells[0], cells[41], cells[59]) == ([0.5, NOON], [0.5, 1e9], ["007", "#N/A"])


def test_a_formula_passes_no_workbook_and_starts_one_python_for_all(app, dll):
    calls, answer = [], dll.call
    dll.call = lambda *call: calls.append(call) or answer(*call)
    formula(app, "JRP_T", "Items", 40)
    assert [len(call) for call in calls] == [3]
    assert dll.commands == [
        r'cmd.exe /C ""C:\Python\python.exe" -P -m jrp_xl.hosts.excel.server $(CLSID)"'
    ]


def test_a_failed_start_is_remembered_for_half_a_minute(format_1_inputs, modules, windows):
    dll = StandInDll(None)
    app = excel_with_add_in(format_1_inputs, modules, dll)
    for seconds in (0, 1, 29):
        app.freeze_clock(NOON + dt.timedelta(seconds=seconds))
        message = formula(app, "JRP_T", "Items", 40)[0][1]
        assert "jrp-xl doctor" in message
        assert "Python process exited" in message
    assert len(dll.commands) == 1
    app.run("JrpSolve")  # a press always tries
    assert len(dll.commands) == 2
    assert "jrp-xl doctor" in app.dialogs[0][1]
    dll.call = windows.call
    app.freeze_clock(NOON + dt.timedelta(seconds=60))
    assert formula(app, "JRP_T", *CALLS["JRP_T"])[0][0] > 0


def test_the_formulas_import_nothing_heavy():
    code = "import sys, jrp_xl.udfs; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "jrp_xl.udfs" in loaded
    assert not {"openpyxl", "xlsxwriter", "pyopenvba", "rich", "click", "highspy"} & set(loaded)
