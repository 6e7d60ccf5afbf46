"""The coming orders as two sheets: one with charts and each order's totals, one with the lines."""

import datetime as dt
from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np

from jrp_xl.model.orders import Order
from jrp_xl.model.wording import counted, day
from jrp_xl.planning.order_book import OrderBook
from jrp_xl.planning.supplier_orders import SupplierOrders
from jrp_xl.reading.cells.grid import Cell, Rows
from jrp_xl.reports.purchase.numbered import lines_of
from jrp_xl.reports.sheets.parts import (
    DATE,
    FLAGGED,
    MONEY,
    SHARE,
    WHOLE,
    Area,
    Chart,
    Column,
    quantity_format,
    without_empty_columns,
)
from jrp_xl.reports.sheets.remarks import add_failures
from jrp_xl.reports.sheets.report import Report
from jrp_xl.reports.words.orders import flags_of

# Past this many rows, later dates are left off the sheet, or off the printed pages.
MAX_LINES = 30_000
_MOST_PRINTED = 500
_CHART_HEIGHT = 230
_STOCK_POINTS = 53

_Dated = list[tuple[SupplierOrders, Order]]


def calendar_reports(book: OrderBook) -> list[Report]:
    dated = [(supplier, order) for supplier in book.suppliers for order in supplier.orders.orders]
    dated.sort(key=lambda pair: pair[1].place_on)
    return [_order_report(book, dated), _line_report(dated)] if dated else []


def cost_remark(book: OrderBook) -> str:
    """A cost that breaks a limit must not pass for one that beats the plan."""
    if flagged := book.flagged:
        verb = "breaks" if flagged == 1 else "break"
        return f"not comparable with the plan: {counted(flagged, 'order')} {verb} a limit or rule"
    has_discounts = any(case.terms.discounts for case in book.cases)
    return "in whole days and packs, from the stock at hand" + ", less discounts" * has_discounts


def _order_report(book: OrderBook, dated: _Dated) -> Report:
    horizon = counted(book.inputs.settings.horizon_days, "day")
    about = f"{counted(len(dated), 'order')} in {horizon}. Run again on each order day."
    if book.is_draft:
        about = f"A draft of {about}"
    printed = _whole_dates(dated, _MOST_PRINTED, lambda _: 1)
    about += _printed_up_to(printed, dated)
    report = Report.titled("Calendar", "coming orders", about)
    report.column_widths = [18.0, 12.0, 12.0, 15.0, 15.0, 15.0, 15.0]
    if flagged := book.flagged:
        text = f"Flagged, in red: {counted(flagged, 'order')}. Each says what to ease."
        report.add_paragraph(text, 7, FLAGGED._replace(bold=True))
    charts_row = report.reserve(_CHART_HEIGHT)
    columns, body = _order_table(dated)
    marked = {index for index, (_, order) in enumerate(dated) if order.flags}
    table = report.add_table(columns, body, main=True, flagged=marked)
    shown = max(len(columns), 7)
    add_failures(report, book.failures, shown)
    last = len(report.rows) if printed is dated else table.top + len(printed)
    report.print_area = Area(0, 0, last - 1, shown - 1)
    _add_charts(report, book, dated, charts_row, shown)
    return report.finished()


def _order_table(dated: _Dated) -> tuple[list[Column], Rows]:
    limits = list(dict.fromkeys(lim.name for one, _ in dated for lim in one.case.problem.limits))
    columns = [
        Column("Date", DATE),
        Column("Supplier", widest=40),
        Column("Lines", WHOLE),
        Column("Value", MONEY),
        Column("Discount", MONEY),
        Column("Freight", MONEY),
        Column("Trucks", WHOLE),
        Column("Trucks full", SHARE),
        *(Column(f"Share of {name}", SHARE) for name in limits),
        Column("Flags", messages=True, widest=50),
    ]
    body: Rows = []
    for supplier, order in dated:
        pairs = zip(supplier.case.problem.limits, order.used, strict=True)
        shares = {limit.name: used / limit.capacity for limit, used in pairs}
        totals: list[Cell] = [len(order.lines.items), order.value or None]
        full = order.trucks and max(order.loads[: len(supplier.case.problem.truck)]) / order.trucks
        totals += [figure or None for figure in (order.discount, order.freight, order.trucks, full)]
        flags = flags_of(order) or None
        body.append(
            [order.place_on, supplier.case.supplier, *totals, *map(shares.get, limits), flags]
        )
    return without_empty_columns(columns, body)


def _add_charts(report: Report, book: OrderBook, dated: _Dated, row: int, shown: int) -> None:
    """Their figures stand to the right of the printed columns."""
    priced = any(order.value for _, order in dated)
    horizon = book.inputs.settings.horizon_days
    days = np.unique(np.linspace(0, horizon - 1, _STOCK_POINTS).round().astype(int))
    spent: Counter[str] = Counter()
    for offset in range(horizon):
        spent[f"{book.today + dt.timedelta(offset):%b %Y}"] += 0
    for _, order in dated:
        amount = order.total if priced else order.lines.quantities.sum()
        spent[f"{order.place_on:%b %Y}"] += round(amount)
    stock = np.zeros(len(days))
    for supplier in book.suppliers:
        problem = supplier.case.problem
        weights = problem.prices.price[0] if priced else np.ones(len(problem))
        stock += weights @ np.maximum(supplier.orders.closing_stock(days), 0)
    dates = [f"{book.today + dt.timedelta(offset):%d %b}" for offset in days.tolist()]
    what = "Spending" if priced else "Units ordered"
    months = report.add_table(
        [Column("Month"), Column(what, WHOLE)],
        list(map(list, spent.items())),
        top=row,
        left=shown + 1,
        muted=True,
    )
    weeks = report.add_table(
        [Column("Day"), Column("Stock", WHOLE)],
        list(map(list, zip(dates, stock.round().tolist(), strict=True))),
        top=row,
        left=shown + 4,
        muted=True,
    )
    title = "Projected stock, " + ("in money" if priced else "in units")
    report.add_charts(
        row,
        shown,
        Chart.of("column", f"{what} each month", months, WHOLE, _CHART_HEIGHT),
        Chart.of("line", title, weeks, WHOLE, _CHART_HEIGHT),
    )


def _line_count(order: Order) -> int:
    return len(order.lines.items)


def _whole_dates(dated: _Dated, most_rows: int, rows_of: Callable[[Order], int]) -> _Dated:
    """The first dates whose rows fit. The very first always does."""
    rows = 0
    for _, order in dated:
        rows += rows_of(order)
        if rows > most_rows and order.place_on > dated[0][1].place_on:
            return [pair for pair in dated if pair[1].place_on < order.place_on]
    return dated


def _printed_up_to(printed: _Dated, listed: _Dated) -> str:
    return f" It prints up to {day(printed[-1][1].place_on)}." * (printed is not listed)


def _line_report(dated: _Dated) -> Report:
    listed = _whole_dates(dated, MAX_LINES, _line_count)
    printed = _whole_dates(listed, _MOST_PRINTED, _line_count)
    about = "Filter on a date to get one order."
    if len(listed) < len(dated):
        about += f" To fit the sheet, it ends on {day(listed[-1][1].place_on)}."
    about += _printed_up_to(printed, listed)
    report = Report.titled("Order lines", "order lines", about)
    body: Rows = []
    flagged: set[int] = set()
    for supplier, order in listed:
        first, flags = len(body), flags_of(order) or None
        body += [
            [
                order.place_on,
                supplier.case.supplier,
                code,
                name,
                arrives if arrives > order.place_on else None,
                quantity,
                packs,
                round(value, 2) or None,
                None,
            ]
            for (code, name, arrives, packs, quantity, *_), value in zip(
                lines_of(supplier, order), order.lines.values.tolist(), strict=True
            )
        ]
        if flags:
            flagged.update(range(first, len(body)))
            body[first][-1] = flags
    columns = [
        Column("Date", DATE),
        Column("Supplier", widest=34),
        Column("Item", widest=44),
        Column("Description", widest=40),
        Column("Arrives", DATE),
        Column("Quantity (units)", quantity_format(_quantities(listed))),
        Column("Packs", WHOLE),
        Column("Value", MONEY),
        Column("Flags", messages=True, widest=50),
    ]
    table = report.add_table(*without_empty_columns(columns, body), main=True, flagged=flagged)
    last = table.top + sum(len(order.lines.items) for _, order in printed) - 1
    report.print_area = Area(0, 0, last, table.right) if last < table.bottom else None
    return report.finished()


def _quantities(dated: Sequence[tuple[SupplierOrders, Order]]) -> list[float]:
    return np.concatenate([order.lines.quantities for _, order in dated]).tolist()
