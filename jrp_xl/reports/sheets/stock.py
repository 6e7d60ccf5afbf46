"""Each item's stock: what runs out, what waits for cash, what is too much, and what was assumed."""

import math

import numpy as np

from jrp_xl.model.problem import DAYS_PER_YEAR, Floats
from jrp_xl.model.wording import counted, day, figure
from jrp_xl.planning import order_remarks
from jrp_xl.planning.cash import PutOff
from jrp_xl.planning.cover import Cover
from jrp_xl.planning.order_book import OrderBook
from jrp_xl.planning.supplier_orders import SupplierOrders
from jrp_xl.reading.cells.grid import Cell, Rows
from jrp_xl.reports.sheets.parts import MONEY, SHARE, TENTHS, WHOLE, Column, without_empty_columns
from jrp_xl.reports.sheets.report import Report
from jrp_xl.reports.words.orders import item_checks, sentence, service_level_costs

_NAMING = [
    Column("Supplier", widest=30),
    Column("Item", widest=40),
    Column("Description", widest=36),
]
RUNS_OUT, STOPGAP, PUT_OFF, OVERSTOCKED = "Runs out", "Stopgap", "Put off", "Overstocked"
CHECK = "Check"


def alert_rows(book: OrderBook) -> Rows:
    """The kind of alert, the item, its units and their value, and what happens."""
    rows: Rows = []
    shortages = [(one, each) for one in book.suppliers for each in one.orders.stockouts]
    for supplier, (item, first, last, units) in sorted(shortages, key=lambda pair: pair[1].first):
        when = f"on {day(first)}" if first == last else f"from {day(first)} to {day(last)}"
        rows.append(_alert(RUNS_OUT, supplier, item, units, f"Short {when}"))
    bridges = "Ordered today to last until an open order arrives"
    for supplier in book.suppliers:
        for item, units in Cover(supplier.orders).stopgaps().items():
            rows.append(_alert(STOPGAP, supplier, item, units, bridges))
    for line in book.cash.put_off if book.cash else ():
        rows.append(_alert(PUT_OFF, line.supplier, line.item, line.quantity, _risk(line)))
    checks = item_checks(book, without=(order_remarks.RUNS_OUT, order_remarks.STOPGAP))
    rows += [
        [CHECK, *_naming(supplier, item), None, None, text]
        for supplier in book.suppliers
        for item in range(len(supplier.case.problem))
        for text in checks(supplier.case, item)
    ]
    surplus: Rows = []
    for supplier in book.suppliers:
        for item, days, excess, ample in Cover(supplier.orders).overstock():
            lasts = f"Lasts {counted(round(days), 'day')}" if days < math.inf else None
            text = f"{lasts}; {ample} would be ample" if lasts else "Has no demand"
            surplus.append(_alert(OVERSTOCKED, supplier, item, excess, text))
    return rows + sorted(surplus, key=lambda row: -float(str(row[-2] or 0)))


def _naming(supplier: SupplierOrders, item: int) -> list[Cell]:
    case = supplier.case
    return [case.supplier, case.problem.names[item], case.descriptions[item] or None]


def _alert(kind: str, supplier: SupplierOrders, item: int, units: float, text: str) -> list[Cell]:
    prices = supplier.case.problem.unit_cost
    value = None if prices is None else float(units * prices[item]) or None
    return [kind, *_naming(supplier, item), float(units), value, text]


def _risk(line: PutOff) -> str:
    risk = "no risk"
    if line.units_short >= 0.05:
        risk = f"{figure(round(line.units_short, 1))} units short"
    elif line.under_safety_stock:
        risk = "falls under its safety stock"
    later = f"Ordered on {day(line.next_order)}" if line.next_order else "Not ordered soon"
    return f"{later}; {risk}"


def alert_report(rows: Rows) -> Report:
    about = "What runs out, what waits for cash, each item's checks, and what is overstocked."
    report = Report.titled("Alerts", "stock alerts", about)
    columns = [Column("Alert"), *_NAMING, Column("Units", TENTHS), Column("Value", MONEY)]
    columns.append(Column("What happens", widest=70))
    if rows:
        flagged = range(sum(row[0] == RUNS_OUT for row in rows))
        report.add_table(*without_empty_columns(columns, rows), main=True, flagged=flagged)
    else:
        report.add_paragraph("Nothing runs out, and nothing is overstocked.", 8)
    return report.finished()


def stock_report(book: OrderBook) -> Report:
    about = "What the orders assume for each item. The fill rate is the share sold from stock."
    report = Report.titled("Stock", "stock and demand", about)
    if costs := service_level_costs(book):
        report.add_paragraph(sentence(costs), 9)
    body: Rows = []
    for supplier in book.suppliers:
        orders, outlook, problem = supplier.orders, supplier.outlook, supplier.case.problem
        figures: list[Floats] = [
            supplier.on_hand,
            supplier.unusable,
            orders.on_order,
            Cover(orders).days(np.arange(len(problem))),
            orders.situation.lead_time_days,
            problem.demand * 7 / DAYS_PER_YEAR,
            outlook.rate * 7 / DAYS_PER_YEAR,
            outlook.spread,
            outlook.safety_stock,
            outlook.fill_rate,
        ]
        body += [
            [*_naming(supplier, item), *(cell if math.isfinite(cell) else None for cell in row)]
            for item, row in enumerate(zip(*(column.tolist() for column in figures), strict=True))
        ]
    columns = [
        *_NAMING,
        Column("On hand", TENTHS),
        Column("Reserved, sold since or expiring", TENTHS),
        Column("On order", TENTHS),
        Column("Days of cover", WHOLE),
        Column("Lead time (days)", WHOLE),
        Column("Average a week", TENTHS),
        Column("Rate used, a week", TENTHS),
        Column("Spread a week", TENTHS),
        Column("Safety stock", TENTHS),
        Column("Expected fill rate", SHARE),
    ]
    report.add_table(*without_empty_columns(columns, body), main=True)
    return report.finished()
