"""The sheet that a buyer sees first: whom to order from today, and when the others are next due."""

from jrp_xl.model.wording import day
from jrp_xl.planning.order_book import OrderBook
from jrp_xl.planning.order_remarks import OVERSTOCKED
from jrp_xl.reading.cells.grid import Rows
from jrp_xl.reports.sheets.parts import DATE, FLAGGED, HEADING, MONEY, WHOLE, Column
from jrp_xl.reports.sheets.remarks import add_checks, add_failures, add_notes
from jrp_xl.reports.sheets.report import Report
from jrp_xl.reports.words.orders import headline, next_orders
from jrp_xl.reports.words.remarks import (
    Told,
)

_COLUMNS = 7


def today_report(book: OrderBook, source: str) -> Report:
    report = Report.titled("Today", "today's orders", f"{source}: the stock of {day(book.today)}")
    report.column_widths = [30.0, 18.0, 8.0, 15.0, 22.0, 24.0, 4.0]
    look = (FLAGGED if book.needs_attention else HEADING)._replace(bold=True, size=13)
    told = Told.of(book)
    add_checks(report, told.doubts, _COLUMNS)
    report.add_paragraph(headline(book), _COLUMNS, look)
    overstock = [said for said in told.notes if said.code == OVERSTOCKED]
    add_checks(report, told.checks + overstock, _COLUMNS, has_alerts=True)
    report.skip()
    rows = next_orders(book)
    body: Rows = [
        [
            row.supplier,
            "today" if row.is_due else row.place_on or "not needed",
            row.lines,
            row.total,
            row.purchase_order.number if row.purchase_order else None,
            row.due_for or None,
            row.flags or None,
        ]
        for row in rows
    ]
    columns = [
        Column("Supplier", widest=40),
        Column("Next order", DATE),
        Column("Lines", WHOLE),
        Column("Total", MONEY),
        Column("Purchase order"),
        Column("Due today for" * any(row.due_for for row in rows), widest=36),
        Column("Flags" * any(row.flags for row in rows), messages=True, widest=40),
    ]
    flagged = {index for index, row in enumerate(rows) if row.flags}
    report.header_row = report.add_table(columns, body, flagged=flagged).top - 1
    add_failures(report, book.failures, _COLUMNS)
    add_notes(report, [said for said in told.notes if said.code != OVERSTOCKED], _COLUMNS)
    return report.finished()
