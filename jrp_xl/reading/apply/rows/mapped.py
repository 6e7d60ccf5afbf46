"""A table as its mapping has it: the column of each field, the periods, and the kinds of row."""

from collections import defaultdict

from jrp_xl.model.mapping import IGNORE, ONE_A_LINE, TableMapping
from jrp_xl.model.problem import Floats
from jrp_xl.reading.cells.dates import Stamp, numbered, stamp_of
from jrp_xl.reading.cells.grid import Cell, Grid, cell_at, text_of
from jrp_xl.reading.cells.long_rows import Coded, Ints
from jrp_xl.reading.tables.table import Table, table_in
from jrp_xl.reading.vocabulary.headers import periods_across


class Mapped:
    """`fields` has the first column of each field, and `words` the kind of row by column and word.

    A table with dates down and items across is turned into one with periods across.
    """

    def __init__(self, grid: Grid, mapping: TableMapping) -> None:
        self.mapping, self.role, row = mapping, mapping.role, mapping.value("header_row")
        across = mapping.value("direction") == "across"
        self.table = table_in(grid, None if row == "none" else int(row) - 1, across=across)
        self.as_written = self.table
        self.step = mapping.value("step").partition(" ")[0] or "day"
        self._columns: dict[str, list[int]] = defaultdict(list)
        self._filled: dict[int, Coded] = {}
        self.words: dict[int, dict[str, str]] = defaultdict(dict)
        for subject, guess in mapping.entries:
            if isinstance(subject, tuple):
                self.words[subject[0]][subject[1]] = guess.value
            elif isinstance(subject, int):
                self._columns[guess.value].append(subject)
        if mapping.value("sign") == ONE_A_LINE and not self.all("demand"):
            self._columns["demand"], self.table = [len(self.table.names)], self.table.with_ones()
        for item in self.all("item") if self.all("variant") else ():
            self.table = self.table.with_joined(item, self.all("variant"))
        self.unused = [self.table.names[i] for i in self.all(IGNORE) if self.table.is_filled(i)]
        self.is_turned = bool(self.all("item_sales") and self.all("date"))
        self.periods = self._turn() if self.is_turned else self._periods()
        self.fields = {field: columns[0] for field, columns in self._columns.items() if columns}
        is_dated = self.role not in ("items", "stock") or (self.role == "stock" and "date" in self)
        self.is_log = is_dated and not self.periods

    def __contains__(self, field: str) -> bool:
        """Whether the field has a column, with anything in it."""
        return any(map(self.table.is_filled, self.all(field)))

    def has_any(self, *fields: str) -> bool:
        return any(field in self for field in fields)

    def all(self, field: str) -> list[int]:
        return self._columns.get(field, [])

    def header(self, column: int) -> str:
        return self.table.names[column] or self.table.labels[column]

    def coded(self, column: int) -> Coded:
        return self._filled.get(column) or self.table.coded(column)

    def column(self, column: int) -> list[Cell]:
        filled = self._filled.get(column)
        return (
            filled.each(lambda cell: cell, object).tolist() if filled else self.table.column(column)
        )

    def fill(self, column: int, cells: Coded) -> None:
        """Read a column as these cells from now on."""
        self._filled[column] = cells

    def keep_only(self, field: str, column: int) -> None:
        """Read none of the field's other columns from now on."""
        self._columns[field], self.fields[field] = [column], column

    def kind_of(self, column: int, cell: Cell) -> str:
        """What a cell makes of its row. A word that ends in * stands for all that start so."""
        words, text = self.words[column], text_of(cell)
        starts = (
            kind for word, kind in words.items() if word[-1:] == "*" and text.startswith(word[:-1])
        )
        return words.get(text) or next(starts, "")

    def rough(self, field: str) -> Floats:
        return self.table.rough(self.fields[field])

    def places(self) -> Ints:
        """A number for each row, which the rows of one store, bin or batch share."""
        return self.table.groups(*self.all("location"))

    def questions(self, *, for_orders: bool = False) -> list[str]:
        """What the user must settle before the table is used."""
        asked = (guess for _, guess in self.mapping.entries if guess.doubt == "question")
        return list(dict.fromkeys(guess.why for guess in asked if guess.for_orders == for_orders))

    def _periods(self) -> dict[int, Stamp]:
        """Headers that are no dates count up from the left."""
        columns = self.all("period")
        stamps = periods_across(self.table.header) if columns else {}
        if all(column in stamps for column in columns):
            return {column: stamps[column] for column in columns}
        self.step = self.step if self.mapping.value("step") else "month"
        return {column: Stamp(self.step, 0, number=at) for at, column in enumerate(columns, 1)}

    def _turn(self) -> dict[int, Stamp]:
        table, (date, *_), items = self.table, self.all("date"), set(self.all("item_sales"))
        left, periods = [None] * (table.first_row - 1), dict[int, Stamp]()
        for at, row in enumerate(table.rows, start=len(left) + 1):
            stamp = stamp_of(cell_at(row, date), self.step)
            for year in self.all("year"):
                stamp = in_year(stamp, cell_at(row, year))
            periods |= {at: stamp} if stamp else {}
        rows = [
            [*left, name, *table.column(i)] if i in items else []
            for i, name in enumerate(table.names)
        ]
        header = [*left, "Item", *table.column(date)]
        self.table = Table(table.grid, header, rows, 0, table.above, across=True)
        self._columns, self.words = {"item": [len(left)], "period": list(periods)}, {}
        return periods


def in_year(stamp: Stamp | None, year: Cell) -> Stamp | None:
    """A week or month without a year, in this one."""
    if stamp is None or not stamp.number:
        return stamp
    number = text_of(year).removesuffix(".0")
    return numbered(stamp.grain, stamp.number, int(number)) if number.isdecimal() else None
