"""The sheet with what the orders assume for each item."""

import math

import numpy as np

from jrp_xl.model.problem import DAYS_PER_YEAR, Floats
from jrp_xl.planning.cover import Cover
from jrp_xl.planning.order_book import OrderBook
from jrp_xl.planning.supplier_orders import SupplierOrders
from jrp_xl.reading.cells.grid import Cell, Rows
from jrp_xl.reports.sheets.parts import (
    NEXT_OFFER,
    PRICE,
    SHARE,
    TENTHS,
    WHOLE,
    Column,
    without_empty_columns,
)
from jrp_xl.reports.sheets.report import Report
from jrp_xl.reports.words.orders import sentence, service_summary

_NAMING = [
    Column("Supplier", widest=30),
    Column("Item", widest=40),
    Column("Description", widest=36),
]


def _naming(supplier: SupplierOrders, item: int) -> list[Cell]:
    case = supplier.case
    return [case.supplier, case.problem.names[item], case.descriptions[item] or None]


def stock_report(book: OrderBook) -> Report:
    about = "What the orders assume for each item. The fill rate is the share sold from stock."
    report = Report.titled("Stock", "stock and demand", about)
    if costs := service_summary(book):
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
            supplier.case.shortage_costs,
            outlook.safety_stock,
            outlook.fill_rate,
        ]
        body += [
            [
                *_naming(supplier, item),
                *(cell if math.isfinite(cell) else None for cell in row),
                *supplier.case.sourcing.next_offers.get(item, (None, None)),
            ]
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
        Column("Shortage cost", PRICE),
        Column("Safety stock", TENTHS),
        Column("Expected fill rate", SHARE),
        *NEXT_OFFER,
    ]
    report.add_table(*without_empty_columns(columns, body), main=True)
    return report.finished()
