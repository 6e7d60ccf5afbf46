"""A sheet for each purchase order. It prints as it is sent, with the reasons beside it."""

import re
from collections.abc import Collection

import numpy as np

from jrp_xl.model.problem import Floats
from jrp_xl.model.wording import day, figure
from jrp_xl.planning.cover import Cover
from jrp_xl.planning.order_book import OrderBook
from jrp_xl.reading.cells.grid import Cell, Rows
from jrp_xl.reports.purchase_order import PurchaseOrder, purchase_orders, total_of
from jrp_xl.reports.sheets.parts import (
    DATE,
    FLAGGED,
    MONEY,
    NAVY,
    PALE,
    PRICE,
    WHOLE,
    Area,
    Column,
    Style,
    quantity_format,
    without_empty_columns,
)
from jrp_xl.reports.sheets.report import WATCH_ROW, Report
from jrp_xl.reports.words.orders import ItemChecks, flags_of, item_checks, sentence

PREFIX = "PO "
# A sheet's name has 31 characters, of which a button needs some for "JRP " and a number.
_LONGEST_NAME = 24
_TOP_UPS = {
    "MOQ": "to the MOQ",
    "price break": "to a price break",
    "minimum order": "to reach the minimum order",
    "free freight": "to reach free freight",
    "limit": "early, as a later order has no room",
}


def purchase_order_reports(book: OrderBook) -> list[Report]:
    reports: list[Report] = []
    checks = item_checks(book)
    for purchase in purchase_orders(book):
        taken = {report.name.casefold() for report in reports}
        reports.append(
            _sheet(purchase, _sheet_name(purchase.supplier.case.supplier, taken), checks)
        )
    return reports


def _sheet_name(supplier: str | None, taken: Collection[str]) -> str:
    plain = " ".join(re.sub(r"[\[\]:*?/\\'\x00-\x1f]|[^\0-\uffff]", " ", supplier or "").split())
    name = f"{PREFIX}{plain or 'to send'}"
    tries = (
        name[: _LONGEST_NAME - len(end)].strip() + end
        for end in ("", *(f" ({n})" for n in range(2, len(taken) + 3)))
    )
    return next(each for each in tries if each.casefold() not in taken)


def _sheet(purchase: PurchaseOrder, name: str, checks: ItemChecks) -> Report:
    order, supplier = purchase.order, purchase.supplier.case.supplier
    about = "Print this sheet alone to send it. The reasons on the right are not printed."
    if not purchase.is_due:
        about = f"Not due until {day(order.place_on)}. Run again on that day, with its stock."
    report = Report.titled(name, "purchase order", about)
    report.column_widths = [16.0]
    columns, body = _line_table(purchase)
    width = len(columns)
    if order.flags:
        report.add_paragraph(
            f"Flagged. {sentence(flags_of(order))}", width, FLAGGED._replace(bold=True)
        )
    report.row_heights[len(report.rows)] = 34
    report.add_line("Purchase order", Style(bold=True, size=22, colour=NAVY, align="left"))
    first, last = (
        min(line.arrives for line in purchase.lines),
        max(line.arrives for line in purchase.lines),
    )
    facts = {
        "Number": purchase.number,
        "Supplier": supplier,
        "Order date": day(order.place_on),
        "Deliver by": day(first) if first == last else f"{day(first)} to {day(last)}, as listed",
    }
    for label, fact in facts.items():
        if fact:
            report.styles.append(
                (Area(len(report.rows), 1, len(report.rows), 1), Style(bold=True, align="left"))
            )
            report.add_line(label, Style(align="left"))
            report.rows[-1].append(fact)
    report.skip()
    table = report.add_table(columns, body)
    report.header_row = table.top - 1
    report.add_table(*_reasons(purchase, checks), top=table.top - 1, left=width + 1, muted=True)
    if any(line.total for line in purchase.lines):
        _add_totals(report, purchase, width)
    # A flag prints too, as does the warning of a stale order, so that neither is sent by mistake.
    report.print_area = Area(WATCH_ROW, 0, len(report.rows) - 1, width - 1)
    report.column_widths[width] = 3
    # A page is filled from side to side by the names.
    names = 1 if columns[1].header == "Description" else 0
    report.column_widths[names] += max(0.0, 92 - sum(report.column_widths[:width]))
    return report.finished()


def _line_table(purchase: PurchaseOrder) -> tuple[list[Column], Rows]:
    lines = purchase.lines
    one_delivery = len({line.arrives for line in lines}) == 1
    columns = [
        Column("Code" if any(line.description for line in lines) else "Item", widest=44),
        Column("Description", widest=40),
        Column("Deliver by", DATE),
        Column("Packs", WHOLE),
        Column("Quantity", quantity_format(line.quantity for line in lines)),
        Column("Unit price", PRICE),
        Column("Line total", MONEY),
    ]
    body: Rows = [[*line[:2], None if one_delivery else line.arrives, *line[3:]] for line in lines]
    return without_empty_columns(columns, body)


def _add_totals(report: Report, purchase: PurchaseOrder, width: int) -> None:
    order, total = purchase.order, total_of(purchase.order)
    is_whole = all(line.total for line in purchase.lines)
    sums = [("Goods", total - order.freight), ("Freight", order.freight)] * bool(order.freight)
    for label, amount in [*sums, ("Total" if is_whole else "Total of the priced lines", total)]:
        row, look = len(report.rows), Style(bold=True, fill=PALE, align="right")
        report.rows.append([*[None] * (width - 2), label, round(amount, 2)])
        report.styles += [
            (Area(row, 0, row, width - 2), look),
            (Area(row, width - 1, row, width - 1), look._replace(number_format=MONEY)),
        ]
    report.column_widths[width - 1] = max(report.column_widths[width - 1], len(f"{total:,.2f}") + 4)


def _reasons(purchase: PurchaseOrder, checks: ItemChecks) -> tuple[list[Column], Rows]:
    orders, lines = purchase.supplier.orders, purchase.order.lines
    cover, situation, items = Cover(orders), orders.situation, lines.items

    def days(added: Floats | float) -> list[Cell]:
        return [
            None if span == np.inf else round(span) for span in cover.days(items, added).tolist()
        ]

    reasons: list[Cell] = [
        f"{figure(round(needed, 2))} needed; topped up {_TOP_UPS.get(top_up, top_up)}"
        if top_up
        else None
        for needed, top_up in zip(lines.needed.tolist(), lines.top_ups.tolist(), strict=True)
    ]
    stock = [
        column[items].tolist()
        for column in (situation.on_hand, orders.on_order, situation.safety_stock.round(1))
    ]
    columns = [
        *(
            Column(name, quantity_format(figures))
            for name, figures in zip(
                ("Usable stock", "On order", "Safety stock"), stock, strict=True
            )
        ),
        Column("Days of cover before", WHOLE),
        Column("Days of cover after", WHOLE),
        Column("Topping up"),
        Column("Check", widest=90),
    ]
    doubts = [" ".join(checks(purchase.supplier.case, item)) or None for item in items.tolist()]
    body = [
        list(row)
        for row in zip(*stock, days(0.0), days(lines.quantities), reasons, doubts, strict=True)
    ]
    return without_empty_columns(columns, body)
