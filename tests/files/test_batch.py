"""The solve command."""

import errno
import os
import subprocess
import sys

import openpyxl
import pytest

from jrp_xl.files import batch, workers
from jrp_xl.reports.sheets import calendar as calendar_sheets
from tests.samples import COST, HEADER, ROWS, TABLE, run, save_csv, sheet_rows, solve_json

S = ("--major-cost", 200)
SUPPLIED = [[*row, name] for row, name in zip(TABLE, ("Supplier", "X", "Y", "Y"), strict=True)]


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


def test_a_plan_is_written_beside_an_unchanged_input(tmp_path):
    source = save_csv(tmp_path / "a.csv")
    before = source.read_bytes()
    result = run("solve", source, *S, "--start", "2027-01-04")
    assert (result.exit_code, source.read_bytes()) == (0, before)
    assert f"{COST:,.2f}" in result.stdout
    plan = tmp_path / "a.plan.xlsx"
    sheets = ["Summary", "Suppliers", "Items", "Calendar", "Order lines", "Inputs"]
    assert openpyxl.load_workbook(plan).sheetnames == sheets
    (total,), items = sheet_rows(plan, "Suppliers"), sheet_rows(plan, "Items")
    assert total["Total cost"] == pytest.approx(COST)
    assert total["Saving"] == pytest.approx(total["Each item on its own"] - COST)
    assert sum(item["Holding cost per year"] for item in items) == pytest.approx(
        total["Holding cost"]
    )
    orders, lines = sheet_rows(plan, "Calendar"), sheet_rows(plan, "Order lines")
    assert str(orders[0]["Date"].date()) == "2027-01-04"
    assert sum(o["Value"] for o in orders) == pytest.approx(sum(line["Value"] for line in lines))


def test_json_has_the_documented_keys_and_writes_nothing(tmp_path):
    source = save_csv(tmp_path / "a.csv", [*SUPPLIED, ["Idle", 0, 1, 1, 1, "Z"]])
    answer = solve_json(source, *S, "--limit", "budget=3000")
    assert names_in(tmp_path) == ["a.csv"]
    assert answer["errors"] == []
    x, y, z = answer["plans"]
    keys = {"source", "supplier", "method", "status", "T", "cost", "lower_bound", "notes"}
    assert keys | {"items", "limits"} <= set(x)
    assert [plan["limits"][0]["used"] for plan in (x, y)] == pytest.approx([3000, 3000])
    assert (z["T"], z["items"]) == (None, [{"name": "Idle", "k": None, "quantity": 0, "demand": 0}])


def test_a_real_export_gets_its_costs_from_flags(tmp_path):
    rows = [
        ["Ref", "Label", "Moved", "Paid"],
        *([i, n, d, b] for i, (n, d, *_, b) in enumerate(ROWS)),
    ]
    flags = [f"--column={pair}" for pair in ("item=Label", "demand=Moved", "unit_cost=Paid")]
    flags += ["--holding-rate", "25%", "--minor-cost", "46"]
    (plan,) = solve_json(save_csv(tmp_path / "a.csv", rows), *S, *flags)["plans"]
    assert plan["cost"] == pytest.approx(COST, rel=0.01)
    assert plan["columns"]["Demand"] == "Moved"


def test_one_bad_file_or_supplier_does_not_stop_the_rest(tmp_path):
    save_csv(tmp_path / "good.csv")
    save_csv(tmp_path / "partly.csv", [*SUPPLIED, ["Oil", -1, 1, 1, 1, "X"]])
    (tmp_path / "broken.xlsx").write_bytes(b"PK\x03\x04")
    (tmp_path / "~$good.xlsx").write_bytes(b"lock")
    for _ in range(2):  # the second run meets our own plans
        result = run("solve", tmp_path, *S)
        summary = sheet_rows(tmp_path / "jrp-xl-summary.plan.xlsx", "Summary")
        assert result.exit_code == 1
        assert [row["Status"] for row in summary] == ["failed", "optimal", "optimal", "failed"]
    assert 'partly.csv: X: cell B5: Demand of "Oil" is negative' in result.stderr
    suppliers = sheet_rows(tmp_path / "partly.plan.xlsx", "Suppliers")
    assert [(row["Supplier"], row["Status"]) for row in suppliers] == [
        ("Y", "optimal"),
        ("X", "no plan"),
    ]


def test_inputs_with_one_name_get_plans_of_their_own(tmp_path):
    paths = [save_csv(tmp_path / name) for name in ("n/a.csv", "s/a.csv", "s/A.tsv", "s/b.csv")]
    run("solve", *paths, *S, "-o", tmp_path / "out")
    stems = [name.removesuffix(".plan.xlsx") for name in names_in(tmp_path / "out")]
    assert stems == ["A.tsv", "b", "jrp-xl-summary", "n-a.csv", "s-a.csv"]


@pytest.mark.parametrize(
    "flags",
    [
        ("--method", "x"),
        ("--m", "0"),
        ("--limit", "budget"),
        ("--limit", "budget=-1"),
        ("--bogus",),
    ],
)
def test_wrong_usage_exits_with_2(tmp_path, flags):
    assert run("solve", save_csv(tmp_path / "a.csv"), *S, *flags).exit_code == 2


def test_a_missing_file_and_an_empty_folder_exit_with_1(tmp_path):
    for path, message in ((tmp_path / "no.csv", "no such file"), (tmp_path, "has no .xlsx")):
        result = run("solve", path)
        assert (result.exit_code, message in result.stderr) == (1, True)


def test_users_text_stays_text(tmp_path):
    names = ["=1+1", "https://example.com/a", "<r>&</r>", "[red]x[/nope]", "007"]
    rows = [[*HEADER, "Supplier"], *([name, *ROWS[0][1:], "=2+2"] for name in names)]
    result = run("solve", save_csv(tmp_path / "a.csv", rows), *S)
    assert "[red]x[/nope]" in result.stdout
    book = openpyxl.load_workbook(tmp_path / "a.plan.xlsx")
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)
    assert [row["Item"] for row in sheet_rows(tmp_path / "a.plan.xlsx", "Items")] == names


@pytest.mark.parametrize(
    ("failure", "message", "status"),
    [
        (OSError(errno.ENOSPC, "No space left on device"), "the disk is full", 1),
        (PermissionError(errno.EACCES, "Access is denied"), "open in another program", 1),
        (KeyboardInterrupt(), "Stopped, with 0 plans of 1 written", 130),
    ],
)
def test_a_failed_write_keeps_the_earlier_plan(tmp_path, monkeypatch, failure, message, status):
    source, plan = save_csv(tmp_path / "a.csv"), tmp_path / "a.plan.xlsx"
    plan.write_bytes(b"earlier")

    def fail(_):
        raise failure

    monkeypatch.setattr(os, "fsync", fail)
    result = run("solve", source, *S)
    assert (result.exit_code, message in result.stderr) == (status, True)
    assert (names_in(tmp_path), plan.read_bytes()) == (["a.csv", "a.plan.xlsx"], b"earlier")


def test_a_plan_that_is_open_is_left_alone(tmp_path):
    (tmp_path / "a.plan.xlsx").write_bytes(b"open")
    (tmp_path / "~$a.plan.xlsx").touch()
    result = run("solve", save_csv(tmp_path / "a.csv"), *S)
    assert (result.exit_code, "is open in Excel" in result.stderr) == (1, True)
    assert (tmp_path / "a.plan.xlsx").read_bytes() == b"open"


def test_workers_give_the_same_results(tmp_path, monkeypatch):
    for index in range(4):
        save_csv(tmp_path / f"{index}.csv", [*SUPPLIED, ["More", 10 + index, 1, 30, 1, "X"]])
    alone = solve_json(tmp_path, *S, "--method", "GA", "--jobs", 1)
    monkeypatch.setattr(batch, "_SLOW_BYTES", 0)
    assert solve_json(tmp_path, *S, "--method", "GA", "--jobs", 2) == alone
    assert os.getpid() not in set(workers.run_all(os.getpid, [()] * 3, 2, slow=True))


def test_the_installed_command_prints_no_traceback(tmp_path):
    (tmp_path / "t.xlsm").touch()
    command = [sys.executable, "-m", "jrp_xl", "template", tmp_path / "t.xlsm"]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (result.returncode, result.stderr.count("\n")) == (1, 1)
    assert "exists already" in result.stderr


def test_a_long_list_of_lines_ends_on_one_date_for_all_suppliers(tmp_path, monkeypatch):
    monkeypatch.setattr(calendar_sheets, "MAX_LINES", 12)
    run(
        "solve",
        save_csv(tmp_path / "a.csv", SUPPLIED),
        *S,
        "--cycle-days",
        70,
        "--horizon-days",
        999,
    )
    plan = tmp_path / "a.plan.xlsx"
    assert 9 <= len(sheet_rows(plan, "Order lines")) <= 12
    assert "it ends on" in openpyxl.load_workbook(plan)["Order lines"]["A2"].value


def test_a_negative_saving_is_explained(tmp_path):
    rows = [HEADER, *([name, 5000, 1, 90, 10] for name in "ABCDE")]
    result = run(
        "solve", save_csv(tmp_path / "a.csv", rows), "--major-cost=1", "--limit=budget=900"
    )
    assert "Saving  -" in result.stdout
    assert "each gets the limits to itself" in result.stdout
