"""The Today sheet: all suppliers' orders, for the buyer to check, amend and place.

rows      each item's figures and its reasons
grid      which column holds what, the hidden ones too
lines     the tables of items, with their formulas
totals    the table of suppliers, and the headline
picture   one item's past sales and coming stock
"""

from jrp_xl.model.remarks import note
from jrp_xl.model.wording import day
from jrp_xl.ordering.remarks import OVERDUE
from jrp_xl.planning.amendments import YOUR_CHANGES
from jrp_xl.planning.order_book import OrderBook
from jrp_xl.planning.order_remarks import DUE_FOR, OVERSTOCKED
from jrp_xl.reading.today_sheet import proposal_tag
from jrp_xl.reports.purchase.proposal import proposal_of
from jrp_xl.reports.sheets.parts import FLAGGED, HEADING, REMARK, WARNING, Area, Style
from jrp_xl.reports.sheets.remarks import add_checks, add_failures, add_notes
from jrp_xl.reports.sheets.report import Report
from jrp_xl.reports.sheets.today.grid import Grid
from jrp_xl.reports.sheets.today.lines import add_line_formulas, add_lines
from jrp_xl.reports.sheets.today.picture import add_picture, finish_picture
from jrp_xl.reports.sheets.today.rows import item_rows
from jrp_xl.reports.sheets.today.totals import add_suppliers, add_total_formulas
from jrp_xl.reports.words.orders import best_level_summary, flag_lines, headline, sentence
from jrp_xl.reports.words.remarks import Told

NAME, TITLE = "Today", "today's orders"
_MOST_FLAGS = 5
_HOW = (
    "To change a line, type in Your quantity; 0 leaves it out. The totals follow at once. "
    "Order again to fit the rest around your changes, or place the order as it stands."
)


def today_report(book: OrderBook, source: str) -> Report:
    report = Report.titled(NAME, TITLE, f"{source}: the stock of {day(book.today)}")
    best = best_level_summary(book)
    proposal, told = proposal_of(book), Told.of(book, [note("best_level", best)] if best else ())
    rows = item_rows(book, proposal)
    grid = Grid(proposal)
    report.column_widths = [8.0] * grid.shown
    report.put(0, grid.tag, *proposal_tag(proposal))
    checks = sorted(told.doubts + told.checks, key=lambda said: said.code != OVERDUE)
    add_checks(report, checks, grid.text)
    for text in flag_lines(book)[:_MOST_FLAGS]:
        report.add_paragraph(f"Flagged: {text}.", grid.text, FLAGGED)
    add_failures(report, book.failures, grid.text)
    top = len(report.rows)
    look = (FLAGGED if book.needs_attention else HEADING)._replace(bold=True, size=13)
    report.add_paragraph(headline(book), grid.text, look)
    for said in (said for said in told.notes if said.code == YOUR_CHANGES):
        text = sentence(said.text, said.whom[0] if said.whom else "")
        report.add_paragraph(text, grid.text, WARNING)
    suppliers, order = add_suppliers(report, grid, book, proposal)
    report.skip()
    report.add_paragraph(_HOW, grid.text, REMARK)
    rows.sort(key=lambda row: order[row.draft.number])
    in_order = [row for row in rows if row.is_in_order]
    others = [row for row in rows if not row.is_in_order]
    first = len(report.rows)
    tables = [(add_lines(report, grid, in_order, order, main=False), in_order)] if in_order else []
    picture = add_picture(report, grid, book, (in_order + others)[0])
    beside_lines = (YOUR_CHANGES, DUE_FOR, OVERSTOCKED)
    add_notes(report, [said for said in told.notes if said.code not in beside_lines], grid.text)
    report.print_area = Area(0, 0, len(report.rows) - 1, grid.shown - 1)
    if others:
        report.add_heading("Not in today's order: type a quantity to add one")
        tables.append((add_lines(report, grid, others, order, main=True), others))
    report.add_line(None, Style())  # so that a range outlives the deletion of its last line
    every_line = Area(first, 0, len(report.rows) - 1, 0)
    report.header_row, report.frozen_rows = None, 0
    for table, its_rows in tables:
        add_line_formulas(report, grid, table, its_rows, suppliers)
    add_total_formulas(report, grid, suppliers, every_line, headline_row=top)
    finish_picture(report, grid, picture, every_line)
    report.hide_columns(range(grid.shown, grid.chart), grid.tag)
    return report.finished()
