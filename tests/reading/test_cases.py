"""One small invented file for each kind of misreading, with its answer in answers.json."""

import json
from pathlib import Path

import pytest

from jrp_xl import solve
from jrp_xl.errors import InputError
from tests.samples import by_item, checks, given, read_file, remarks

CASES = Path(__file__).parent / "cases"
ANSWERS = json.loads((CASES / "answers.json").read_text(encoding="utf-8"))


def read_case(name, **options):
    return read_file(CASES / name, given(today="2026-06-01", **options))


@pytest.mark.parametrize("name", [name for name in ANSWERS if "demand" in ANSWERS[name]])
def test_planned(name):
    inputs, answer = read_case(name), ANSWERS[name]
    ordered = {item: demand for item, demand in by_item(inputs).items() if demand}
    assert ordered == pytest.approx(answer["demand"], abs=0.05)
    if "cost" in answer:
        assert solve(inputs.cases[0].problem).cost == pytest.approx(answer["cost"], abs=0.005)


@pytest.mark.parametrize("name", [name for name in ANSWERS if "refused" in ANSWERS[name]])
def test_refused(name):
    with pytest.raises(InputError, match=ANSWERS[name]["refused"]):
        read_case(name)


def test_what_the_answers_remark():
    assert list(by_item(read_case("log_without_dates.csv", history_days=365)).values()) == [100, 30]
    assert by_item(read_case("ledger_in_and_out.csv"), "unit_cost") == {"Cap": 5, "Scarf": 8}
    assert by_item(read_case("daily_snapshots.csv"), "on_hand") == {"Flour": 19, "Butter": 4}
    assert "selling price" in checks(read_case("log_web_shop.csv"))[0]
    assert "listed and not ordered: Shade" in remarks(read_case("discontinued.csv"))
