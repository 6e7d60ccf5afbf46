"""Sheets that we begin for the user, and that are theirs from then on."""

import datetime as dt
from collections.abc import Mapping

from jrp_xl.reading.cells.grid import Cell, Grid, is_number, text_of
from jrp_xl.reading.options.table import OPTIONS
from jrp_xl.reports.sheets.parts import AS_GIVEN, INPUT, ISO_DATE, REMARK, TYPED_SHARE, Area, Column
from jrp_xl.reports.sheets.report import Report

# The sign in the label tells a share from an amount, where a host passes no formats.
MARGIN_LABEL = "Shortage cost (% of cost)"
MARGIN_HELP = "Your margin: 40% if you buy at 10 and sell at 14. It sets how much spare stock pays."
_FIRST_SETTINGS = (
    *("major_cost", "minor_cost", "holding_rate", "shortage_cost", "service_level"),
    *("lead_time_days", "review_days", "company", "address", "deliver_to", "currency"),
)


def new_table(grid: Grid) -> Report:
    """A header in the first row, and the rows below it."""
    header, *body = (list(row) + [None] * (len(grid.rows[0]) - len(row)) for row in grid.rows)
    columns = []
    for name, *cells in zip(header, *body, strict=True):
        has_dates = any(isinstance(cell, dt.date) for cell in cells)
        kind = ISO_DATE if has_dates else AS_GIVEN if any(map(is_number, cells)) else None
        columns.append(Column(text_of(name), kind))
    report = Report(grid.name)
    report.add_table(columns, body)
    report.frozen_rows, report.header_row = 1, 0
    return report.finished()


def settings_report(name: str, values: Mapping[str, Cell]) -> Report:
    """The settings that a first order needs."""
    report = Report(name, column_widths=[24.0, 30.0])
    body = [[OPTIONS[key].label, values.get(key), OPTIONS[key].help] for key in _FIRST_SETTINGS]
    body[_FIRST_SETTINGS.index("shortage_cost")][::2] = MARGIN_LABEL, MARGIN_HELP
    columns = [
        Column("Setting"),
        Column("Value", look=INPUT),
        Column("Meaning", widest=90, look=REMARK),
    ]
    top = report.add_table(columns, body).top + _FIRST_SETTINGS.index("holding_rate")
    report.styles.append((Area(top, 1, top + 2, 1), INPUT._replace(number_format=TYPED_SHARE)))
    return report.finished()
