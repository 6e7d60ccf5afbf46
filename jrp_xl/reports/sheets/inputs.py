"""The sheet that says how the input was read, and what is assumed."""

from collections.abc import Sequence

from jrp_xl.model.inputs import Inputs
from jrp_xl.reading.cells.grid import Cell
from jrp_xl.reports.sheets.parts import AS_GIVEN, FINE, HEADING, Column, without_empty_columns
from jrp_xl.reports.sheets.report import Report

_ASSUMPTIONS = (
    "The steady plan takes demand as even, over a year of 365 days. Its cost leaves out safety "
    "stock, and counts the major cost in every cycle, even in one with nothing to order.",
    "A limit applies to the fullest order. Unless the plan is staggered, that is one in which all "
    "items meet.",
    "Each item on its own means that every item pays the major cost with each of its orders. "
    "Each such order keeps the limits, but the supplier's rules on dates and order value are "
    "left aside.",
    "Dated orders start from the stock on hand, or from none if there are no such figures. Their "
    "dates are the days on which to place them. What runs out before an order can arrive is lost.",
)


def input_report(inputs: Inputs) -> Report:
    report = Report.titled("Inputs", "inputs and assumptions", "How the input was read.")
    report.column_widths = [22.0, 26.0, 30.0, 30.0]
    breaks = [
        (case.supplier, case.problem.names[item], quantity, price)
        for case in inputs.cases
        for item, quantity, price in case.problem.price_breaks
    ]

    def headed(*headers: str) -> list[Column]:
        return [Column(header, widest=40) for header in headers]

    sections: list[tuple[str, list[Column], Sequence[Sequence[Cell]]]] = [
        ("Columns", headed("Read as", "Header", "Place", "Unit"), inputs.columns_read),
        ("Columns not used", headed("Header"), [[header] for header in inputs.headers_unread]),
        ("Settings", headed("Setting", "Value", "From"), inputs.settings_read),
        (
            "Rows left out",
            [*headed("Place", "Item"), Column("Reason", messages=True, widest=40)],
            inputs.rows_left_out,
        ),
        (
            "Price breaks",
            [
                *headed("Supplier", "Item"),
                Column("From quantity", AS_GIVEN),
                Column("Unit price", FINE),
            ],
            breaks,
        ),
    ]
    report.add_line("Assumptions", HEADING)
    for assumption in _ASSUMPTIONS:
        report.add_paragraph(assumption, 4)
    for heading, columns, rows in sections:
        if rows:
            report.add_heading(heading)
            report.add_table(*without_empty_columns(columns, [list(row) for row in rows]))
    return report.finished()
