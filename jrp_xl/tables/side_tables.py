"""The small tables beside the items: limits, suppliers and price breaks."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from jrp_xl.errors import InputError
from jrp_xl.model.problem import MAX_LIMITS
from jrp_xl.tables.figures import Figures
from jrp_xl.tables.grid import (
    Cell,
    Grid,
    Row,
    cell_at,
    is_blank,
    is_blank_row,
    quoted,
    text_of,
    without_blank_end,
)
from jrp_xl.tables.headers import bare, read_header
from jrp_xl.tables.layout import MAX_ROWS, Table
from jrp_xl.tables.numbers import Mark, NotANumberError, looks_numeric
from jrp_xl.tables.options import Given, option_named, positive

BUDGET = "budget"
_SUPPLIER_OPTIONS = ("major_cost", "step_days", "cycle_days", "min_order", "multiples", "discount")
_CAPACITY_HEADERS = ("capacity", "limit", "max", "maximum", "value", "b", "한도", "용량")
_QUANTITY_HEADERS = (
    "fromquantity",
    "fromqty",
    "from",
    "quantity",
    "qty",
    "minqty",
    "minquantity",
    "break",
    "수량",
)


class LimitRow(NamedTuple):
    """A limit as written. A capacity of None means that the limit is not in use."""

    name: str
    capacity: float | None
    column: str
    place: str


class SupplierRow(NamedTuple):
    """What a Suppliers table says of one supplier. `others` may be capacities of limits."""

    name: str
    options: list[Given]
    others: list[Given]


class BreakRow(NamedTuple):
    item: str
    supplier: str
    quantity: float
    price: float
    place: str


def limit_row(given: Given, mark: Mark | None, column: str = "") -> LimitRow:
    try:
        capacity = None if is_blank(given.cell) else positive(given.cell, mark)
    except NotANumberError as cause:
        raise InputError(f"{given.place}: the limit {quoted(given.name)} {cause}") from None
    return LimitRow(given.name, capacity, column, given.place)


def read_limits(grid: Grid, mark: Mark | None) -> list[LimitRow]:
    """One limit a row: name, capacity and perhaps a column. A single cell is the budget."""
    rows = list(_filled_rows(grid))
    if grid.kind == "argument" and len(grid.rows) == 1 and len(grid.rows[0]) == 1:
        return [limit_row(Given(BUDGET, cell_at(row, 0), grid.name), mark) for _, row in rows]
    header = next((i for i, (_, row) in enumerate(rows) if _is_limit_header(row)), -1)
    left = (
        _first_filled(rows[header][1])
        if header >= 0
        else min((_first_filled(row) for _, row in rows), default=0)
    )
    limits: dict[str, LimitRow] = {}
    for index, row in rows[header + 1 :]:
        name, capacity, column = (cell_at(row, left + i) for i in range(3))
        if is_blank(name) and is_blank(capacity):
            continue
        if is_blank(name) or looks_numeric(name):
            raise InputError(
                f"{grid.place(index, left)}: a limit starts with its name, such as budget or "
                "weight, and has its capacity in the next cell."
            )
        if bare(name) in limits:
            raise InputError(f"{grid.place(index, left)}: {quoted(name)} is there twice. Keep one.")
        given = Given(text_of(name), capacity, grid.place(index, left + 1))
        limits[bare(name)] = limit_row(given, mark, text_of(column))
        if len(limits) > MAX_LIMITS:
            raise InputError(f"{grid.row_place(index)}: keep to {MAX_LIMITS} limits.")
    return list(limits.values())


def read_suppliers(grid: Grid) -> list[SupplierRow]:
    rows = list(_filled_rows(grid))
    for place, (_, header) in enumerate(rows[:20]):
        names = [i for i, cell in enumerate(header) if _is_supplier_header(cell)]
        if names and sum(not is_blank(cell) for cell in header) > 1:
            return [_supplier_row(grid, header, names[0], *row) for row in rows[place + 1 :]]
    if any(looks_numeric(cell) for _, row in rows for cell in row):
        raise InputError(f"Sheet {grid.name} has no Supplier column. Add that header.")
    return []


def read_price_breaks(grid: Grid, mark: Mark | None) -> list[BreakRow]:
    """One break a row: item, from quantity, unit price. A header may add a Supplier column."""
    rows = list(_filled_rows(grid))
    left = min((_first_filled(row) for _, row in rows), default=0)
    item, quantity, price, supplier = left, left + 1, left + 2, None
    start = 0
    for place, (_, row) in enumerate(rows[:20]):
        if any(map(looks_numeric, row)):
            break
        fields = {read_header(text_of(cell)).field: i for i, cell in reversed(list(enumerate(row)))}
        quantities = [i for i, cell in enumerate(row) if bare(cell) in _QUANTITY_HEADERS]
        if quantities and "item" in fields and "unit_cost" in fields:
            item, quantity, price = fields["item"], quantities[0], fields["unit_cost"]
            supplier, start = fields.get("supplier"), place + 1
            break
        start = place + 1
    indices = [
        i
        for i, row in rows[start:]
        if not is_blank_row([cell_at(row, c) for c in (item, quantity, price)])
    ]
    names = [text_of(cell_at(grid.rows[i], item)) for i in indices]
    figures = Figures(Table(grid, (), grid.rows, 0), indices, names, (quantity, price), mark)
    quantities_read = figures.numbers(quantity, "The break quantity")
    prices = figures.numbers(price, "The break price")
    figures.require(np.isnan(quantities_read), quantity, "The break quantity", "is missing.")
    figures.require(~(prices > 0), price, "The break price", "must be a number above 0.")
    if figures.faults:
        raise InputError.listing([fault.message for fault in sorted(figures.faults.values())])
    return [
        BreakRow(
            name,
            "" if supplier is None else text_of(cell_at(grid.rows[index], supplier)),
            amount,
            paid,
            grid.place(index, item),
        )
        for index, name, amount, paid in zip(
            indices, names, quantities_read.tolist(), prices.tolist(), strict=True
        )
    ]


def _filled_rows(grid: Grid) -> Iterator[tuple[int, Row]]:
    rows = without_blank_end(grid.rows)
    if len(rows) > MAX_ROWS:
        raise InputError(f"{grid.row_place(MAX_ROWS)}: keep to {MAX_ROWS:,} rows.")
    return ((index, row) for index, row in enumerate(rows) if not is_blank_row(row))


def _first_filled(row: Row) -> int:
    return next(i for i, cell in enumerate(row) if not is_blank(cell))


def _is_limit_header(row: Row) -> bool:
    return bare(cell_at(row, _first_filled(row) + 1)) in _CAPACITY_HEADERS


def _is_supplier_header(cell: Cell) -> bool:
    return read_header(text_of(cell)).field == "supplier" or bare(cell) == "name"


def _supplier_row(grid: Grid, header: Row, name: int, index: int, row: Row) -> SupplierRow:
    found = SupplierRow(text_of(cell_at(row, name)), [], [])
    for column, label in enumerate(header):
        cell = cell_at(row, column)
        if column == name or is_blank(label) or is_blank(cell):
            continue
        given = Given(text_of(label), cell, grid.place(index, column))
        (found.options if option_named(label) in _SUPPLIER_OPTIONS else found.others).append(given)
    if not found.name and found.options + found.others:
        raise InputError(f"{grid.place(index, name)}: the supplier's name is missing. Type it.")
    return found
