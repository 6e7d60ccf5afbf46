"""Orders and demand as the rows that formulas spill. Users' sheets depend on these positions."""

import math
from collections.abc import Sequence

import numpy as np

from jrp_xl.demand.average import plain_average
from jrp_xl.demand.spread import weekly_spread
from jrp_xl.model.currencies import significant
from jrp_xl.model.inputs import Sales
from jrp_xl.model.plan import Plan
from jrp_xl.model.remarks import Remark
from jrp_xl.model.wording import counted, day, figure
from jrp_xl.planning.order_book import OrderBook
from jrp_xl.reading.cells.grid import Cell, Rows
from jrp_xl.reports.purchase.numbered import lines_of
from jrp_xl.reports.sheets.calendar import cost_remark
from jrp_xl.reports.spills.plans import Message, Status, chosen_supplier
from jrp_xl.reports.words.orders import charges_of, flags_of, next_orders


def order_rows(book: OrderBook, more: Sequence[Remark]) -> Rows:
    """One supplier's next order. The seventh column is there only if items have descriptions."""
    (supplier,), (first,) = book.suppliers, next_orders(book)
    order = supplier.orders.orders[0] if first.place_on else None
    flags = [f"FLAGGED: {first.flags}"] if first.flags else []
    if later := supplier.orders.flagged - bool(first.flags):
        flags.append(f"{counted(later, 'later order')} flagged")
    charges = (order and charges_of(supplier.case, order)) or None
    is_described = any(supplier.case.descriptions)
    rows: Rows = [
        ["Order on", first.place_on, first.place_on and day(first.place_on)],
        ["Value", order.value if order else 0.0, charges],
        [
            "Status",
            first.status,
            Status([*book.remarks, *more], chosen_supplier(book.inputs), flags),
        ],
        [
            "Item",
            "Quantity",
            "Packs",
            "Unit price",
            "Value",
            "Arrives",
            *["Description"] * is_described,
        ],
    ]
    if order:
        rows += [
            [
                line.code,
                line.quantity,
                line.packs,
                significant(value / line.quantity) or None,
                value or None,
                line.arrives,
                *[line.description] * is_described,
            ]
            for line, value in zip(
                lines_of(supplier, order), order.lines.values.tolist(), strict=True
            )
        ]
    return rows


def schedule_rows(plan: Plan, book: OrderBook, more: Sequence[Remark]) -> Rows:
    """An order's totals and flags stand on its first line, so that columns can be added up."""
    (supplier,) = book.suppliers
    orders, names = supplier.orders, plan.problem.names
    limits = [f"Order {use.name} (limit {figure(use.capacity)})" for use in plan.limits]
    flags = [f"{counted(orders.flagged, 'order')} flagged"] if orders.flagged else []
    status = Status([*book.remarks, *more], flags=flags)
    rows: Rows = [
        ["Cost", orders.cost, f"per year, {cost_remark(book)}"],
        ["Model cost", plan.cost, "per year"],
        ["Status", "flagged" if book.needs_attention else "ok", status],
        ["Date", "Item", "Quantity", "Packs", "Value", "Day", "Order value", "Flags", *limits],
    ]
    priced = plan.problem.unit_cost is not None
    for order in orders.orders:
        placed, lines = order.place_on, order.lines
        totals: list[Cell] = [
            order.value if priced else None,
            Message(flags_of(order)),
            *order.used,
        ]
        columns = (
            column.tolist()
            for column in (
                lines.items,
                lines.quantities,
                np.where(plan.problem.pack[lines.items] > 0, lines.packs, lines.quantities),
                lines.values,
                lines.arrives,
            )
        )
        for item, quantity, packs, value, arrives in zip(*columns, strict=True):
            text = f"{placed:%a %d %b %Y}"
            if arrives > placed.toordinal():
                text += f", arrives {placed.fromordinal(arrives):%a %d %b}"
            if totals and (order.trucks or order.discount):
                text += f"; {charges_of(supplier.case, order)}"
            rows.append(
                [placed, names[item], quantity, packs, value if priced else None, text, *totals]
            )
            totals = []
    return rows


def demand_rows(sales: Sales) -> Rows:
    """It reads back as an item table. Notes stand beside the header, past an empty column."""
    average = plain_average(sales.history, sales.history_days, sales.today)
    spreads = weekly_spread(sales.history, sales.history_days)
    is_described = any(sales.descriptions)
    header: list[Cell] = [
        "Item",
        "Demand (per year)",
        "Demand SD (per week)",
        *["Description"] * is_described,
    ]
    rows: Rows = [
        [
            name,
            *(None if math.isnan(each) else each for each in figures),
            *[description] * is_described,
        ]
        for name, description, *figures in zip(
            sales.names, sales.descriptions, average.yearly.tolist(), spreads.tolist(), strict=True
        )
    ]
    if remarks := (*sales.remarks, *average.remarks):
        header += [None, Status(remarks)]
    return [header, *rows]
