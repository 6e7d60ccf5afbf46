"""All that commit 8c27899 offered. Workbooks and scripts depend on it."""

import datetime as dt
import inspect
import json
import subprocess
import sys
from pathlib import Path

import pytest

import jrp_xl
from jrp_xl import macros, udfs
from jrp_xl.cli import commands
from tests.samples import run, solve_json

FORMAT_1 = Path(__file__).parents[1] / "fixtures/template-v1.xlsx"
ITEMS = [
    ["Item", "Demand", "Holding cost", "Minor cost", "Unit cost", "Pack"],
    ["A", 3650, 2, 10, 4, 10],
    ["B", 365, 2, 40, 5, 1],
]
# With k = 1, 2 and T = 0.2, ordering costs (50 + 10 + 20) / 0.2 and holding (7300 + 1460) / 10.
FIXED = "cycle_days=73; start=2027-01-04"
COST = 400 + 876

LIKE_SOLVE = "items S B method options prices"
FORMULAS = {
    **dict.fromkeys(
        ("JRP_SOLVE", "JRP_T", "JRP_K", "JRP_COST", "JRP_LIMITS", "JRP_SCHEDULE"), (LIKE_SOLVE, 2)
    ),
    "JRP_EVALUATE": ("items S T k B options prices", 4),
    "JRP_COMPARE": ("items S B options prices", 2),
    "JRP_SENSITIVITY": ("items S B limit values options prices", 5),
}
OPTIONS = (
    "major-cost minor-cost holding-rate per supplier method step-days cycle-days min-order "
    "multiples discount start horizon-days tolerance effort m seed population generations "
    "crossover-rate mutation-rate sheet encoding decimal skip-bad-rows"
)
FLAGS = {
    "solve": f"output json limit column jobs {OPTIONS}",
    "template": "",
    "install": "output profile",
    "uninstall": "profile",
    "doctor": "profile",
}
PARAMETERS = {
    "solve": "problem method options",
    "Limit": "name usage capacity money",
    "PriceBreak": "item quantity price",
    "Problem": "demand holding_cost minor_cost major_cost limits names unit_cost "
    "holding_follows_price moq shelf_life_days pack price_breaks discount step_days cycle_days "
    "min_order multiples",
}


def test_exported_names():
    assert {"JrpError", "Plan", *PARAMETERS} <= set(jrp_xl.__all__)
    for name, released in PARAMETERS.items():
        present = list(inspect.signature(getattr(jrp_xl, name)).parameters)
        assert present[: len(released.split())] == released.split()


def test_a_plan_in_python():
    limit = jrp_xl.Limit("budget", [4, 5], 9000)
    plan = jrp_xl.solve(jrp_xl.Problem([3650, 365], 2, [10, 40], 50, [limit], cycle_days=73))
    assert isinstance(plan, jrp_xl.Plan)
    assert (plan.method, plan.status, plan.multiples, plan.notes) == (
        "EXACT",
        "optimal",
        (1, 2),
        (),
    )
    figures = (
        plan.base_cycle,
        plan.base_cycle_days,
        plan.cost,
        plan.ordering_cost,
        plan.holding_cost,
    )
    assert figures == pytest.approx((0.2, 73, COST, 400, 876))
    assert (plan.lower_bound, plan.gap) == pytest.approx((COST, 0), rel=1e-6, abs=1e-6)
    assert list(plan.quantities) == pytest.approx([730, 146])
    (use,) = plan.limits
    assert (use.name, use.used, use.capacity, use.slack) == pytest.approx(
        ("budget", 3650, 9000, 5350)
    )
    assert "1,276.00" in plan.summary()


@pytest.mark.parametrize("name", FORMULAS)
def test_formula_arguments(name):
    released, required = FORMULAS[name]
    parameters = list(inspect.signature(getattr(udfs, name)).parameters.values())
    assert [parameter.name for parameter in parameters][: len(released.split())] == released.split()
    assert sum(parameter.default is parameter.empty for parameter in parameters) == required


def test_spill_of_solve_and_its_parts():
    arguments = ITEMS, 50, 9000, "EXACT", FIXED
    rows = udfs.JRP_SOLVE(*arguments)
    assert [row[:2] for row in rows[:3]] == [
        ["T", pytest.approx(0.2)],
        ["Cost", pytest.approx(COST)],
        ["Status", "optimal"],
    ]
    assert rows[3:] == [
        ["Item", "k", "Cycle (days)", "Order quantity", "Cost"],
        pytest.approx(["A", 1, 73, 730, 780]),
        pytest.approx(["B", 2, 146, 146, 246]),
    ]
    assert udfs.JRP_T(*arguments) == [[pytest.approx(0.2)]]
    assert udfs.JRP_COST(*arguments) == [[pytest.approx(COST)]]
    assert udfs.JRP_K(*arguments) == [[1], [2]]
    assert udfs.JRP_LIMITS(*arguments) == [
        ["Limit", "Used", "Capacity", "Slack", "Saving per extra unit"],
        pytest.approx(["budget", 3650, 9000, 5350, 0]),
    ]


def test_spill_of_schedule():
    cost, model, status, header, first, *_ = udfs.JRP_SCHEDULE(ITEMS, 50, 9000, None, FIXED)
    assert cost[:2] == ["Cost", pytest.approx(COST, rel=0.05)]
    assert (model[:2], status[:2]) == (["Model cost", pytest.approx(COST)], ["Status", "ok"])
    assert header[:9] == [
        *("Date", "Item", "Quantity", "Packs", "Value", "Day", "Order value", "Flags"),
        "Order budget (limit 9,000)",
    ]
    assert first[:6] == [dt.date(2027, 1, 4), "A", 730, 73, 2920, "Mon 04 Jan 2027"]
    assert first[6] == first[8] > 2920


def test_spills_of_the_studies():
    cost, status, breach = udfs.JRP_EVALUATE(ITEMS, 50, 0.2, [[1], [2]], 3000)
    assert (cost[:2], status[:2]) == (["Cost", pytest.approx(COST)], ["Status", "infeasible"])
    assert breach[:2] == ["Breaks", "budget"]
    header, *methods = udfs.JRP_COMPARE(ITEMS, 50, None, FIXED)
    assert header == ["Method", "Cost", "Gap", "T (days)", "Status"]
    assert methods[0] == pytest.approx(["EXACT", COST, 0, 73, "optimal"])
    assert [row[0] for row in methods[1:]] == [
        *("MRAND", "GA", "GOYAL", "RAND", "ITERATIVE", "SILVER", "COMMON"),
        "Each item on its own",
    ]
    assert udfs.JRP_SENSITIVITY(ITEMS, 50, 1, "budget", 9000, FIXED) == [
        ["budget", "Cost", "T", "T (days)", "Status"],
        pytest.approx([9000, COST, 0.2, 73, "optimal"]),
    ]


def test_an_error_is_one_row_of_two_cells():
    ((error, message),) = udfs.JRP_SOLVE(ITEMS, -1)
    assert error == "#VALUE!"
    assert "negative" in message


@pytest.mark.parametrize("command", FLAGS)
def test_flags(command):
    present = {flag for option in commands.commands[command].params for flag in option.opts}
    assert {f"--{flag}" for flag in FLAGS[command].split()} <= present
    assert "-o" in present or command != "solve"


def test_json_keys(tmp_path):
    answer = solve_json(FORMAT_1, tmp_path / "missing.csv")
    plan = answer["plans"][0]
    assert set(plan) >= {
        *("source", "supplier", "method", "status", "T", "cost", "lower_bound", "notes"),
        *("items", "limits", "columns", "unused_columns", "rows_left_out"),
    }
    assert set(plan["items"][0]) >= {"name", "k", "quantity"}
    assert set(plan["limits"][0]) >= {"name", "used", "capacity", "slack", "marginal_saving"}
    assert set(answer["errors"][0]) >= {"source", "supplier", "message"}


def test_a_format_1_template_keeps_its_plans(tmp_path):
    plans = solve_json(FORMAT_1)["plans"]
    found = [(p["supplier"], p["T"] * 365, p["cost"], [i["k"] for i in p["items"]]) for p in plans]
    assert found == [
        ("North Mill", pytest.approx(77), pytest.approx(1428.2361), [1, 1]),
        ("South Yard", pytest.approx(28), pytest.approx(7402.5429), [1]),
    ]
    assert run("solve", FORMAT_1, "-o", tmp_path).exit_code == 0
    assert (tmp_path / "template-v1.plan.xlsx").is_file()


def test_an_installed_excel_add_in_finds_its_macros():
    for name in ("solve", "calendar", "compare", "sensitivity"):
        assert not inspect.signature(getattr(macros, name)).parameters


def test_an_installed_calc_bridge_is_answered_or_told_to_install_again():
    request = {"formula": "JRP_COST", "arguments": [ITEMS, 50, 0, 0, FIXED, 0]}
    reply = json.loads(
        subprocess.run(
            [sys.executable, "-m", "jrp_xl.hosts.calc_server"],
            input=json.dumps(request) + "\n",
            capture_output=True,
            text=True,
            check=True,
        ).stdout
    )
    assert reply.get("rows") == [[pytest.approx(COST)]] or "jrp-xl install" in reply["message"]
