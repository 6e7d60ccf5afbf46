"""Kinds of export that were once misread, each run as a user would. See exports/answers.json."""

import json
import shlex
from pathlib import Path

import pytest

from tests.samples import run

FOLDER = Path(__file__).with_name("exports")
ANSWERS = json.loads((FOLDER / "answers.json").read_text(encoding="utf-8"))
COSTS = shlex.split("--major-cost 100 --minor-cost 5 --holding-rate 25% --today 2027-01-01")


@pytest.fixture
def answer_to(monkeypatch):
    monkeypatch.chdir(FOLDER)

    def answer(name):
        command, *arguments = shlex.split(ANSWERS[name]["run"])
        # Only an order's JSON has the unit costs.
        if command == "solve":
            command, arguments = "order", [*arguments, "--start", "2027-01-01"]
        return json.loads(run(command, *COSTS, *arguments, "--json").stdout)

    return answer


@pytest.mark.parametrize("name", [name for name, case in ANSWERS.items() if "items" in case])
def test_each_items_figures(answer_to, name):
    answer, case = answer_to(name), ANSWERS[name]
    items = {item["name"]: item for part in answer["suppliers"] for item in part["items"]}
    assert answer["errors"] == []
    assert {name for name, item in items.items() if item["demand"]} <= case["items"].keys()
    for item, figures in case["items"].items():
        assert {key: items[item][key] for key in figures} == pytest.approx(figures, abs=0.06), item
    if "check" in case:
        assert answer["remarks"][0]["level"] == "check"
        assert any(
            case["check"] in one["text"] for one in answer["remarks"] if one["level"] == "check"
        )


def test_two_currencies_are_refused(answer_to):
    assert "currenc" in answer_to("currencies in number formats")["errors"][0]["message"]


def test_an_moq_on_the_suppliers_sheet_limits_nothing(answer_to):
    orders = [s["orders"][0] for s in answer_to("an MOQ is no capacity")["suppliers"]]
    assert not any(order["flags"] for order in orders)
    assert sum(order["value"] for order in orders) == pytest.approx(67_640, rel=0.05)


def test_a_purchase_unit_is_ordered_whole(answer_to):
    lines = answer_to("a purchase unit")["suppliers"][0]["orders"][0]["lines"]
    assert {line["quantity"] % 24 for line in lines} == {0}


def test_a_carriage_return_makes_no_second_supplier(answer_to):
    assert len(answer_to("carriage returns")["suppliers"]) == 1
