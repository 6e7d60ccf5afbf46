"""The table of price breaks."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from jrp_xl.errors import InputError
from jrp_xl.reading.cells.grid import (
    Cell,
    Grid,
    Row,
    cell_at,
    is_blank,
    is_blank_row,
    quoted,
    text_of,
)
from jrp_xl.reading.cells.numbers import Mark, looks_numeric
from jrp_xl.reading.meaning.item_keys import ItemIndex
from jrp_xl.reading.meaning.supplier_groups import supplier_key
from jrp_xl.reading.tables.finding import Table, filled_rows, first_filled
from jrp_xl.reading.tables.number_columns import Column, Figures, NumberReader
from jrp_xl.reading.vocabulary.headers import bare, read_header
from jrp_xl.reading.vocabulary.units import EACH, MEASURES, unit_of

_QUANTITY = (
    r"(?:from|min|minimum|break|tier|atleast|최소|기준)?(?:order)?"
    r"(?:quantity|qty|units|q|수량)?(?:from|break|이상)?"
)
_PRICE = (
    r"(?:break|tier|new|net|discounted|할인)?(?:unit)?(?:price|cost|p|단가|가격)(?:each|perunit)?"
)
_FORM = "Give one break a row, under the headers Item, From quantity and Unit price."


class BreakRow(NamedTuple):
    item: str
    supplier: str
    quantity: float
    price: float
    place: str


class _Layout(NamedTuple):
    item: int
    quantity: int
    price: int
    supplier: int | None = None


def read_price_breaks(grid: Grid, mark: Mark | None) -> list[BreakRow]:
    """One break a row: item, from quantity, unit price. A header may add a Supplier column."""
    rows = list(filled_rows(grid))
    start = next((i for i, (_, row) in enumerate(rows) if any(map(looks_numeric, row))), len(rows))
    headers = [
        i
        for i, (_, row) in enumerate(rows[:start])
        if len(row) - list(map(text_of, row)).count("") > 2
    ]
    if headers:
        start = headers[0] + 1
    if not rows[start:]:
        return []
    left = min(first_filled(row) for _, row in rows[start:])
    layout = _layout_under(grid, *rows[start - 1]) if headers else _Layout(left, left + 1, left + 2)
    indices = [
        i for i, row in rows[start:] if not is_blank_row([cell_at(row, c) for c in layout[:3]])
    ]
    names = [text_of(cell_at(grid.rows[i], layout.item)) for i in indices]
    figures, table = Figures(names, NumberReader(mark, [])), Table(grid, (), grid.rows, 0)
    froms, costs = (Column(table, index, indices) for index in layout[1:3])
    quantities = figures.numbers(froms, "The break quantity")
    prices = figures.numbers(costs, "The break price")
    figures.require(np.isnan(quantities), froms, "The break quantity", "is missing.")
    figures.require(~(prices > 0), costs, "The break price", "must be a number above 0.")
    for position, index in enumerate(indices):
        if not names[position]:
            figures.fault(
                position,
                grid.place(index, layout.item),
                "the item is missing. Name it on every row.",
            )
        if not headers and any(map(looks_numeric, grid.rows[index][layout.price + 1 :])):
            figures.fault(
                position, grid.place(index, layout.price + 1), f"there are more figures. {_FORM}"
            )
    if figures.faults:
        raise InputError.listing(figures.faults_in(sorted(figures.faults)))
    suppliers = [
        "" if layout.supplier is None else text_of(cell_at(grid.rows[i], layout.supplier))
        for i in indices
    ]
    places = [grid.place(index, layout.item) for index in indices]
    return list(map(BreakRow, names, suppliers, quantities.tolist(), prices.tolist(), places))


def match_breaks(
    breaks: Sequence[BreakRow], index: ItemIndex, suppliers: list[str] | None, offering: set[str]
) -> dict[int, list[BreakRow]]:
    """The breaks of each item, by its position. `offering` has the keys of all suppliers."""
    if not breaks:
        return {}
    by_name: dict[str, list[int]] = defaultdict(list)
    for position, name in enumerate(index.names):
        by_name[name].append(position)
    matched, errors = defaultdict(list), []
    for row in breaks:
        first = index.find(row.item)
        found = by_name[index.names[first]] if first >= 0 else []
        if suppliers and row.supplier:
            own = [i for i in found if supplier_key(suppliers[i]) == supplier_key(row.supplier)]
            # The breaks of a supplier that the item is not bought from do not apply.
            if found and not own and supplier_key(row.supplier) in offering:
                continue
            found = own
        if not found:
            errors.append(f"{row.place}: no item is called {quoted(row.item)}. Check the name.")
        elif suppliers and len({supplier_key(suppliers[i]) for i in found}) > 1:
            errors.append(
                f"{row.place}: several suppliers have {quoted(row.item)}. "
                "Add a Supplier column to the price breaks."
            )
        for position in found:
            matched[position].append(row)
    if errors:
        raise InputError.listing(errors)
    return matched


def mentions_quantities(header: Row) -> bool:
    """Whether a table of prices is one of price breaks, as opposed to a price list."""
    words = r"(?i)qty|quantit|from|up ?to|discount|%|수량"
    return any(
        re.search(words, text_of(cell))
        and read_header(text_of(cell)).field not in ("pack", "on_hand", "date")
        for cell in header
    )


def _layout_under(grid: Grid, index: int, header: Row) -> _Layout:
    """A header must say what we expect: "Up to" or "Discount %" would turn the figures' sense."""
    quantities = [
        i for i, cell in enumerate(header) if _is(_QUANTITY, cell) and not unit_of(cell).money
    ]
    prices = [i for i, cell in enumerate(header) if _is(_PRICE, cell) and "%" not in text_of(cell)]
    fields = {read_header(text_of(cell)).field: i for i, cell in reversed(list(enumerate(header)))}
    item = next(
        (fields[name] for name in ("item", "name", "description") if name in fields),
        first_filled(header),
    )
    if len(quantities) != 1 or len(prices) != 1 or item in quantities + prices:
        raise InputError(f"{grid.row_place(index)}: these headers are not understood. {_FORM}")
    return _Layout(
        item, quantities[0], prices[0], fields.get("supplier", fields.get("supplier_code"))
    )


def _is(pattern: str, header: Cell) -> bool:
    unit = unit_of(header)
    named = not is_blank(header) and bare(header) and re.fullmatch(pattern, bare(header))
    return bool(named) and not unit.scaled and {unit.of, unit.per} <= {None, EACH} | MEASURES
