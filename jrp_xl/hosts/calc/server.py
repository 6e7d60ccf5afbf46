"""Answers the Calc bridge: one JSON request a line on standard input, one reply a line out."""

import datetime as dt
import json
import sys
from collections.abc import Callable
from functools import cache
from typing import Any

from jrp_xl.actions.buttons import press
from jrp_xl.actions.formulas import FUNCTIONS
from jrp_xl.errors import JrpError, unexpected
from jrp_xl.hosts.calc import sources
from jrp_xl.reading.cells.formats import as_formatted
from jrp_xl.reading.cells.grid import Cell, Grid, Rows
from jrp_xl.reports.sheets.report import Report

_OTHER_VERSION = "jrp-xl was upgraded. Run  jrp-xl install  again, and restart LibreOffice."
_SECONDS_A_DAY = 86_400
_LAST_SERIAL = 2_900_000  # near the year 9999, where Python's dates end


def serve(bridge_version: str | None) -> None:
    is_ours = bridge_version == sources.version()
    for line in sys.stdin:
        print(reply_to(line) if is_ours else json.dumps({"message": _OTHER_VERSION}), flush=True)


def reply_to(line: str) -> str:
    try:
        reply = _answer(json.loads(line))
    except JrpError as error:
        reply = {"message": str(error)}
    except Exception as error:
        reply = {"message": unexpected(error)}
    return json.dumps(reply, default=lambda date: {"date": date.isoformat()})


def _answer(request: dict[str, Any]) -> dict[str, Any]:
    if (name := request.get("formula")) in FUNCTIONS:
        given = [
            _cells(**each) if isinstance(each, dict) else each for each in request["arguments"]
        ]
        required = len(FUNCTIONS[name].required)
        # Calc passes an argument that is skipped between commas as 0.
        optional = [None if argument == 0 else argument for argument in given[required:]]
        rows = FUNCTIONS[name].compute(*given[:required], *optional)
        return {"rows": rows, "names": FUNCTIONS[name].arguments}
    sheets = [
        Grid(sheet["name"], _cells(**sheet["cells"]), hidden=sheet["hidden"])
        for sheet in request["sheets"]
    ]
    pressed = press(request["button"], sheets, request["book"])
    return {
        "reports": list(map(described, pressed.reports)),
        "obsolete": pressed.obsolete,
        "message": pressed.warning,
    }


def _cells(rows: Rows, formats: list[dict[str, Any]], day_zero: str) -> Rows:
    """Bare values, with what their number formats add."""
    for number_format in formats:
        meaning = cache(_meaning(number_format, dt.datetime.fromisoformat(day_zero)))
        for top, left, bottom, right in number_format["areas"]:
            for row in rows[top : bottom + 1]:
                for column in range(left, right + 1):
                    if isinstance(row[column], float):
                        row[column] = meaning(row[column])
    return rows


def _meaning(number_format: dict[str, Any], zero: dt.datetime) -> Callable[[Any], Cell]:
    def moment(serial: float) -> Cell:
        if not 0 <= serial <= _LAST_SERIAL:
            return "#VALUE!"
        when = zero + dt.timedelta(seconds=round(serial * _SECONDS_A_DAY))
        if serial < 1:
            return when.time()
        return when.date() if when.time() == dt.time() else when

    if number_format["kind"] == "date":
        return moment
    if number_format["kind"] == "logical":
        return bool
    return lambda number: as_formatted(number, number_format["code"])


def described(report: Report) -> dict[str, Any]:
    watches = (report.hidden_watch, report.watch)
    return vars(report) | {
        "styles": [(area, style._asdict()) for area, style in report.styles],
        "charts": [chart._asdict() | {"colours": chart.colours} for chart in report.charts],
        "watches": [watch._asdict() for watch in watches if watch],
        "landscape": report.landscape,
    }
