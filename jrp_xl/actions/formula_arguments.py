"""A formula's arguments, read into one supplier's case. Equal arguments share one reading."""

import datetime as dt
import re
from collections.abc import Hashable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from jrp_xl.errors import InputError
from jrp_xl.model.inputs import Case, Inputs, Sales
from jrp_xl.model.problem import DAYS_PER_YEAR
from jrp_xl.model.remarks import Remark, note
from jrp_xl.model.wording import listed
from jrp_xl.reading.apply.terms.supplier_groups import NO_SUPPLIER
from jrp_xl.reading.cells.formats import Money
from jrp_xl.reading.cells.grid import Cell, Grid, Percentage, is_blank, text_of, without_blank_end
from jrp_xl.reading.cells.numbers import NotANumberError, lone_number, looks_numeric
from jrp_xl.reading.options.given import Given
from jrp_xl.reading.options.values import positive
from jrp_xl.reading.reader import read, read_sales_alone
from jrp_xl.reading.sources import Sources
from jrp_xl.reading.vocabulary.headers import bare

CACHE_SIZE = 16
_MOST_VALUES = 200
_KEPT_TYPES = frozenset([float, Money, int, str, type(None)])

Frozen = tuple[tuple[Cell, ...], ...]


class Job(NamedTuple):
    inputs: Inputs
    case: Case

    @property
    def unused_columns(self) -> list[Remark]:
        """A note for the status cell, as a formula has no other place to list them."""
        if not (unread := self.inputs.headers_unread):
            return []
        return [note("columns_unused", f"columns not used: {listed(unread, 3)}")]


class _KeyedPercentage(Percentage):
    """25% equals 0.25, but they must not share a plan."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Percentage) and float(self) == float(other)

    def __hash__(self) -> int:
        return hash(float(self))


def frozen(argument: object) -> Frozen:
    """A value, a row or a list of rows, as rows that can be a key of the cache."""
    if isinstance(argument, np.ndarray):
        argument = argument.tolist()
    rows: Any = argument if isinstance(argument, list | tuple) else [argument]
    if not rows or not isinstance(rows[0], list | tuple):
        rows = [rows]
    return tuple(
        tuple(row) if _KEPT_TYPES.issuperset(map(type, row)) else tuple(map(_key, row))
        for row in without_blank_end(rows)
    )


def _key(cell: Cell) -> Cell:
    """TRUE equals 1, but they must not share a plan."""
    if isinstance(cell, Percentage):
        return _KeyedPercentage(cell)
    if isinstance(cell, np.generic):
        cell = cell.item()
    return cell if isinstance(cell, Hashable) and not isinstance(cell, bool) else text_of(cell)


def single(argument: object, name: str) -> Cell:
    cells = [cell for row in frozen(argument) for cell in row if not is_blank(cell)]
    if len(cells) > 1:
        raise InputError(f"{name} is a range of {len(cells):,} values. Give one cell.")
    return cells[0] if cells else None


def read_job(
    items: object,
    major: object,
    limits: object,
    options: object,
    prices: object,
    *added: Given,
    sales: object = None,
    open_orders: object = None,
    forecast: object = None,
    for_orders: bool = False,
) -> Job:
    """`added` are capacities that replace or join those of `limits`."""
    tables = {"sales": sales, "open_orders": open_orders, "forecast": forecast}
    named = tuple((role, rows) for role, table in tables.items() if (rows := frozen(table)))
    ranges = [frozen(argument) for argument in (items, limits, options, prices)]
    currencies = tuple(map(_currencies, (*ranges, *(rows for _, rows in named))))
    today = dt.date.today()
    return _read_job(today, currencies, single(major, "S"), added, named, for_orders, *ranges)


def _currencies(rows: Frozen) -> tuple[tuple[int, int, str], ...]:
    """Where the formats show which currency."""
    return tuple(
        (index, column, cell.currency)
        for index, row in enumerate(rows)
        if Money in map(type, row)
        for column, cell in enumerate(row)
        if isinstance(cell, Money)
    )


def read_sales(sales: object, options: object) -> Sales:
    return _read_sales(dt.date.today(), frozen(sales), frozen(options))


@lru_cache(maxsize=CACHE_SIZE)
def _read_sales(_today: dt.date, sales: Frozen, options: Frozen) -> Sales:
    if not sales:
        raise InputError("sales is empty. Give a table with a Date, an Item and a Quantity column.")
    grid, settings = Grid("sales", sales, "argument"), Grid("options", options, "argument")
    return read_sales_alone(Sources([], settings, named=[("sales", [grid])]))


@lru_cache(maxsize=CACHE_SIZE)
def _read_job(
    _today: dt.date,  # a host's Python may live for days, and a reading depends on the clock
    _currencies_shown: Hashable,  # $5 equals 5, but they must not share a reading
    major: Cell,
    added: tuple[Given, ...],
    named: tuple[tuple[str, Frozen], ...],
    for_orders: bool,
    items: Frozen,
    limits: Frozen,
    options: Frozen,
    prices: Frozen,
) -> Job:
    inputs = read(
        Sources(
            tables=[Grid("items", items, "argument")],
            settings=Grid("options", options, "argument"),
            limits=Grid("B", limits, "argument"),
            options=[Given("major_cost", major, "S")],
            capacities=added,
            for_orders=for_orders,
            named=[
                ("price_breaks", [Grid("prices", prices, "argument")]),
                *((role, [Grid(role, rows, "argument")]) for role, rows in named),
            ],
        )
    )
    suppliers = [case.supplier for case in inputs.cases] + [name for name, _ in inputs.failures]
    if len(names := list(dict.fromkeys(name or NO_SUPPLIER for name in suppliers))) > 1:
        raise InputError(
            f"A formula plans one supplier. Give `supplier={names[0]}`, or press Solve "
            f"for all of {listed(names, 3)}."
        )
    if inputs.failures:
        raise InputError(inputs.failures[0].message)
    return Job(inputs, inputs.cases[0])


def read_cycle(argument: object) -> float:
    """T in years, or as text in days or weeks."""
    cell, days = single(argument, "T"), DAYS_PER_YEAR
    if isinstance(cell, str) and (timed := re.fullmatch(r"(.*?) ?(day|week)s?", cell.lower())):
        cell, days = timed[1], 1 if timed[2] == "day" else 7
    try:
        return lone_number(cell, None) * days / DAYS_PER_YEAR
    except NotANumberError as cause:
        raise InputError(f"T {cause}") from None


def read_multiples(argument: object, job: Job) -> list[float]:
    """The k of each item, from a column beside the data rows or a list with one for each item."""
    rows = frozen(argument)
    across = len(rows) == 1
    cells = list(rows[0]) if across else [row[0] if row else None for row in rows]
    if not across and any(len(row) > 1 for row in rows):
        raise InputError("k has several columns. Give one column of multiples.")
    skipped = int(bool(cells) and isinstance(cells[0], str) and cells[0].isalpha())
    filled = len(cells) - skipped
    positions, count = job.case.rows, len(job.case.rows)
    if filled > job.inputs.data_rows:
        raise InputError(f"k has {filled} values for {count} items. Give one for each.")
    if filled == count and all(map(looks_numeric, cells[skipped:])):
        positions = tuple(range(count))
    multiples = []
    for position in positions:
        index = position + skipped
        cell = cells[index] if index < len(cells) else None
        try:
            multiples.append(np.nan if is_blank(cell) else lone_number(cell, None))
        except NotANumberError as cause:
            place = Grid("k", rows, "argument").place(*((0, index) if across else (index, 0)))
            raise InputError(f"{place}: k {cause}") from None
    return multiples


def read_limit_name(argument: object) -> str:
    name = text_of(single(argument, "limit"))
    if not bare(name):
        raise InputError("limit is empty. Give the name of the limit to vary, such as budget.")
    return name


def read_capacities(argument: object) -> list[float]:
    grid = Grid("values", frozen(argument), "argument")
    capacities = []
    for index, row in enumerate(grid.rows):
        for column, cell in enumerate(row):
            try:
                capacities += [] if is_blank(cell) else [positive(cell, None)]
            except NotANumberError as cause:
                raise InputError(f"{grid.place(index, column)}: the capacity {cause}") from None
    if not 1 <= len(capacities) <= _MOST_VALUES:
        raise InputError(f"values has {len(capacities):,} capacities. Give 1 to {_MOST_VALUES}.")
    return capacities
