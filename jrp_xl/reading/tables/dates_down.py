"""Turn a table with dates down and items across into one with periods across."""

import re

from jrp_xl.reading.cells.dates import stamp_of
from jrp_xl.reading.cells.grid import cell_at, text_of
from jrp_xl.reading.tables.columns import Columns
from jrp_xl.reading.tables.finding import MAX_ROWS, Table
from jrp_xl.reading.tables.key_columns import grain_expected, holds_dates
from jrp_xl.reading.tables.words import are_flags, is_total
from jrp_xl.reading.vocabulary.headers import COUNTS, read_header


def turned(columns: Columns) -> Table | None:
    """None for any other table. A column that is no item becomes an empty row."""
    table, date = columns.table, columns.fields.get("date")
    if date is None or "item" in columns.fields or table.across or len(table.rows) > MAX_ROWS:
        return None
    if columns.has_any("order_no", "purchase_no", "customer", "supplier", "supplier_code"):
        return None
    grain = grain_expected(columns, date)
    items = _item_columns(columns)
    if not items or not holds_dates(columns, date, grain):
        return None
    dates = [cell for cell in columns.sample(date) if (s := stamp_of(cell, grain)) and not s.number]
    if "location" not in columns and 4 * len(set(dates)) < 3 * len(dates):
        return None  # a log, with headers that we do not know
    year = columns.fields.get("year") if grain != "year" else None
    header: list[object] = ["Item"]
    for row in table.rows:
        cell, stamp = cell_at(row, date), stamp_of(cell_at(row, date), grain)
        if stamp and stamp.number:
            counted = text_of(cell) if stamp_of(cell) else f"{stamp.grain} {stamp.number}"
            cell = counted if year is None else f"{counted} {text_of(cell_at(row, year))}"
        header.append(cell)
    above = [None] * (table.first_row - 1)
    rows = [
        [*above, table.header[i], *table.column(i)] if i in items else []
        for i in range(len(table.header))
    ]
    return Table(
        table.grid,
        [*above, *header],
        rows,
        0,
        table.above,
        across=True,
        score=2,
        turned_from=table.header,
    )


def without_count_word(header: str) -> str | None:
    """The item in "QTY_B1" or "Rice sales"."""
    for pattern in (
        r"(?P<word>[^\W_]{3,})[\W_]+(?P<item>.+)",
        r"(?P<item>.+?)[\W_]+(?P<word>[^\W_]{3,})\)?",
    ):
        if (found := re.fullmatch(pattern, header)) and read_header(found["word"]).field in COUNTS:
            return found["item"]
    return None


def _item_columns(columns: Columns) -> set[int]:
    """Columns of figures whose header is no field's. An item may be called A, B or D."""
    figures = [
        i
        for i, meaning in enumerate(columns.meanings)
        if (header := columns.header(i))
        and i != columns.fields["date"]
        and (not meaning.field or len(header) == 1)
        and not is_total(header)
        and (columns.holds_numbers(i) or are_flags(columns.sample(i)) or not columns.is_filled(i))
    ]
    if any(len(columns.header(columns.fields[name])) > 1 for name in COUNTS if name in columns):
        return set()
    # Beside QTY_B1 and QTY_B2, PROMO_B1 is no item.
    marked = {i for i in figures if without_count_word(columns.header(i))}
    return marked if len(marked) > 1 else set(figures)
