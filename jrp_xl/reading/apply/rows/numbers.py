"""Read whole columns as numbers, collecting what is wrong with each cell."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from jrp_xl.errors import InputError
from jrp_xl.model.problem import LARGEST_VALUE, SMALLEST_VALUE, Floats
from jrp_xl.model.wording import listed
from jrp_xl.reading.cells.formats import Money
from jrp_xl.reading.cells.grid import Cell, is_blank, quoted, text_of
from jrp_xl.reading.cells.numbers import (
    Mark,
    NotANumberError,
    currencies_in,
    is_percentage,
    mark_of_currency,
    marks_shown,
    number_of,
)
from jrp_xl.reading.tables.table import Table
from jrp_xl.reading.vocabulary import key_of
from jrp_xl.reading.vocabulary.fields import Holds
from jrp_xl.reading.vocabulary.headers import DAYS_IN, span_of


class Column:
    """One cell of a table's column for each item. `rows` says where, or is -1 if there is none.

    `cells` are given where they are not simply those of the rows, as with sums.
    """

    def __init__(
        self, table: Table, index: int, rows: Sequence[int], cells: list[Cell] | None = None
    ) -> None:
        self.table, self.index, self.rows = table, index, rows
        self.header = table.names[index] or table.labels[index]
        self.place = table.column_place(index)
        if cells is not None:
            self.cells = cells

    @cached_property
    def cells(self) -> list[Cell]:
        cells = [*self.table.column(self.index), None]
        return [cells[row] for row in self.rows]

    @cached_property
    def is_empty(self) -> bool:
        return all(map(is_blank, self.cells))

    def place_of(self, position: int) -> str:
        row = self.rows[position]
        return self.table.place(row, self.index) if row >= 0 else self.table.grid.label

    def texts(self) -> list[str]:
        return list(map(text_of, self.cells))


class Numbers(NamedTuple):
    """Blank and faulty cells are NaN. `causes` says what is wrong, by position."""

    values: Floats
    causes: dict[int, str]


class NumberReader:
    """Gives each column one decimal mark. `marks` are the mapping's, by the id of a grid."""

    def __init__(self, mark: Mark | None) -> None:
        self._chosen_mark = mark
        self.marks: dict[int, Any] = {}

    def read(
        self, cells: list[Cell], table: Table, column: int, holds: Holds, period: str = "day"
    ) -> Numbers:
        """Spans come out in `period`s, whatever a cell names."""
        if set(map(type, cells)) <= {float, Money, type(None)}:
            values = np.array(cells, dtype=np.float64)
            usable = (values == 0) | ((values >= SMALLEST_VALUE) & (values <= LARGEST_VALUE))
            if usable.sum() + cells.count(None) == len(cells):
                return Numbers(values, {})
        mark = self._mark(cells, table, column)
        found = Numbers(np.full(len(cells), np.nan), {})
        for position, cell in enumerate(cells):
            try:
                if not is_blank(cell):
                    found.values[position] = _number(cell, mark, holds, period)
            except NotANumberError as cause:
                found.causes[position] = str(cause)
        return found

    def _mark(self, cells: list[Cell], table: Table, column: int) -> Mark | None:
        texts, place = {cell for cell in cells if isinstance(cell, str)}, table.column_place(column)
        if len(currencies := currencies_in(texts)) > 1:
            raise InputError(
                f"{place} mixes the currencies {listed(sorted(currencies))}. Convert them to one."
            )
        if self._chosen_mark:
            return self._chosen_mark
        shown = marks_shown(texts)
        if len(shown) > 1:
            # The rarer spelling is the slip, and each of its cells is reported.
            votes = [marks_shown([cell]) for cell in cells]
            return "comma" if votes.count({"comma"}) > votes.count({"point"}) else "point"
        if shown:
            return shown.pop()
        return mark_of_currency(texts) or self.marks.get(id(table.grid)) or None


def _number(cell: Cell, mark: Mark | None, holds: Holds, period: str) -> float:
    if holds != "share" and is_percentage(cell):
        raise NotANumberError("is a percentage. Type an amount.")
    if holds == "days" and (span := span_of(cell))[1]:
        return number_of(span[0], mark) * DAYS_IN[str(span[1])] / DAYS_IN[period]
    if holds == "balance" and isinstance(cell, str) and key_of("values", cell) == "none_left":
        return 0.0
    return number_of(cell, mark, signed=holds == "balance")


class Figures:
    """The items' numbers, and the faults of each item."""

    def __init__(self, names: Sequence[str], reader: NumberReader) -> None:
        self.names, self._reader = names, reader
        self.faults: dict[int, dict[Column | str, str]] = {}  # by position, then by cell

    def numbers(
        self, column: Column, label: str, holds: Holds = "count", period: str = "day"
    ) -> Floats:
        found = self._reader.read(column.cells, column.table, column.index, holds, period)
        for position, cause in found.causes.items():
            self.fault(position, column, f"{label} of {quoted(self.names[position])} {cause}")
        return found.values

    def fault(self, position: int, where: Column | str, message: str) -> None:
        """Record a fault, unless the cell has one already. `where` is its column or its place."""
        place = where if isinstance(where, str) else where.place_of(position)
        self.faults.setdefault(position, {}).setdefault(where, f"{place}: {message}")

    def faults_in(self, positions: Iterable[int]) -> list[str]:
        faulty = filter(self.faults.__contains__, positions)
        return [fault for at in faulty for fault in self.faults[at].values()]

    def require(self, wrong: NDArray[np.bool_], column: Column, label: str, cause: str) -> None:
        for position in wrong.nonzero()[0].tolist():
            self.fault(position, column, f"{label} of {quoted(self.names[position])} {cause}")


def percentages(column: Column) -> NDArray[np.bool_]:
    return np.array([is_percentage(cell) for cell in column.cells], dtype=bool)
