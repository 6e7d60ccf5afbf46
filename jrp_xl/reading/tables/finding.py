"""Find the table in a grid: below titles, away from A1, or with items across the columns."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, zip_longest
from typing import NamedTuple

from jrp_xl.errors import InputError
from jrp_xl.reading.cells.dates import stamp_of
from jrp_xl.reading.cells.grid import (
    Cell,
    Grid,
    Row,
    cell_at,
    error_of,
    is_blank,
    is_blank_row,
    text_of,
    without_blank_end,
)
from jrp_xl.reading.cells.numbers import looks_numeric
from jrp_xl.reading.tables.header_rows import (
    SEARCH_DEPTH,
    best_header,
    is_unit_row,
    labels_rows,
    with_row_above,
)
from jrp_xl.reading.vocabulary.headers import read_header

MAX_ROWS = 200_000
_MOST_SIDEWAYS_ROWS = 1000


class Table(NamedTuple):
    """A header and the rows below it. For items across the columns, rows and columns are swapped.

    `score` says how much the header looks like one; with 2 or more it has a column of quantities.
    """

    grid: Grid
    header: Row
    rows: Sequence[Row]
    first_row: int
    above: Sequence[Row] = ()
    across: bool = False
    score: float = 0
    has_header: bool = True
    turned_from: Row = ()  # the header as written, of a table that had its dates down

    def place(self, row: int, column: int) -> str:
        row += self.first_row
        return self.grid.place(column, row) if self.across else self.grid.place(row, column)

    def row_place(self, row: int) -> str:
        name = self.grid.column_place if self.across else self.grid.row_place
        return name(row + self.first_row)

    def column_place(self, column: int) -> str:
        return (self.grid.row_place if self.across else self.grid.column_place)(column)

    def column(self, column: int) -> list[Cell]:
        return [row[column] if column < len(row) else None for row in self.rows]

    def check_length(self) -> None:
        """For a table with a row for each item. A log may be longer."""
        if len(self.rows) > MAX_ROWS:
            raise InputError(
                f"{self.row_place(MAX_ROWS)}: the table is longer than {MAX_ROWS:,} rows. "
                "Split it by supplier, or clear stray cells far below it."
            )


def find_table(grid: Grid, columns: Mapping[str, str]) -> Table | None:
    """The most likely table, or None for an empty grid. `columns` are the user's choices."""
    rows = without_blank_end(grid.rows)
    if not rows:
        return None
    score, index = best_header(rows, columns)
    across = False
    if score < 3 and len(rows) <= _MOST_SIDEWAYS_ROWS:
        corner = list(islice(zip_longest(*rows[: 2 * SEARCH_DEPTH]), SEARCH_DEPTH))
        score_across, index_across = best_header(corner, columns)
        if score_across > max(score, 2) and labels_rows(corner, index_across):
            score, index, across = score_across, index_across, True
            rows = list(zip_longest(*rows))
    if score < 2 and (plain := _without_header(grid, rows)):
        table = plain
    else:
        header, first = with_row_above(rows[index], rows[index - 1] if index else ()), index + 1
        if first < len(rows) and is_unit_row(header, rows[first]):
            header = [
                name if is_blank(unit) else f"{text_of(name)} ({text_of(unit).strip('()[]')})"
                for name, unit in zip_longest(header, rows[first])
            ]
            first += 1
        table = Table(grid, header, rows[first:], first, rows[:index], across, score)
    return table


def filled_rows(grid: Grid) -> Iterator[tuple[int, Row]]:
    rows = without_blank_end(grid.rows)
    if len(rows) > MAX_ROWS:
        raise InputError(f"{grid.row_place(MAX_ROWS)}: keep to {MAX_ROWS:,} rows.")
    return ((index, row) for index, row in enumerate(rows) if not is_blank_row(row))


def first_filled(row: Row) -> int:
    return next(i for i, cell in enumerate(row) if not is_blank(cell))


def _without_header(grid: Grid, rows: Sequence[Row]) -> Table | None:
    """A table that is just figures, in the order: name (optional), D, h, s, b (optional).

    Three columns with a date among them are a log's.
    """
    first = next(i for i, row in enumerate(rows) if not is_blank_row(row))
    sample = rows[first : first + SEARCH_DEPTH]
    used = [i for row in sample for i, cell in enumerate(row) if not is_blank(cell)]
    left, width = min(used), max(used) - min(used) + 1
    figures = sum(looks_numeric(cell) or bool(error_of(cell)) for cell in rows[first])
    top = [cell_at(rows[first], left + i) for i in range(width)]
    if width == 3 and figures and (log := _log_header(top)):
        return Table(grid, [None] * left + log, rows[first:], first, has_header=False)
    if (
        not 3 <= width <= 5
        or figures < 2
        or any(
            stamp_of(cell_at(row, left))
            for row in sample[1:2]
            if not _is_name(top[0]) or read_header(text_of(top[0])).field
        )
    ):
        return None
    names = [cell_at(row, left) for row in sample if not is_blank(cell_at(row, left))]
    named = width == 5 or 2 * sum(map(_is_name, names)) > len(names)
    header = [None] * left + ["Item"] * named + ["D", "h", "s", "b"][: width - named]
    return Table(grid, header, rows[first:], first, has_header=False)


def _log_header(row: Row) -> list[Cell] | None:
    """The names for a row of a date, an item and a quantity. The date may be in any place."""
    # A serial could be a demand, unless the item's name follows it.
    stamps = [
        stamp_of(cell, "day" if i == 0 and _is_name(row[1]) else None) for i, cell in enumerate(row)
    ]
    dates = [i for i, stamp in enumerate(stamps) if stamp and stamp.day]
    if len(dates) != 1:
        return None
    header: list[Cell] = ["Item", "Quantity"]
    header.insert(dates[0], "Date")
    return header


def _is_name(cell: Cell) -> bool:
    text = text_of(cell)
    return (text.isdigit() and len(text) > 1 and text[0] == "0") or not (
        looks_numeric(cell) or error_of(cell)
    )
