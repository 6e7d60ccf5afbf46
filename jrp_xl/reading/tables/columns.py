"""Decide which column of a table holds which field."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from jrp_xl.errors import InputError
from jrp_xl.model.problem import Floats
from jrp_xl.model.wording import listed
from jrp_xl.reading.cells.dates import TIME_OF_DAY, Stamp, stamp_of
from jrp_xl.reading.cells.grid import Cell, Row, cell_at, error_of, is_blank, quoted, text_of
from jrp_xl.reading.cells.long_rows import Coded, Ints, coded, groups_of
from jrp_xl.reading.cells.numbers import looks_numeric, rough_number
from jrp_xl.reading.tables.finding import Table
from jrp_xl.reading.vocabulary import key_of
from jrp_xl.reading.vocabulary.fields import ALL_FIELDS
from jrp_xl.reading.vocabulary.headers import (
    PERIODS_PER_YEAR,
    bare,
    periods_across,
    read_headers,
    squashed,
)

# Words for `column FIELD=...` that are no header.
MONTHS = "months"
NO_COLUMN = "none"
_SAMPLE_ROWS = 100


class Columns:
    """Column indices by field. `periods` are the columns that each hold one period's figures.

    `fitting` has all columns whose header fits a field, the best first. `questions` has, by field,
    what to ask if two fit equally well. `chosen` maps fields to the headers that the user named.
    `addends` has, by field, the further columns that are added to its own.
    """

    def __init__(self, table: Table, chosen: Mapping[str, str]) -> None:
        self.table, self.chosen = table, chosen
        self.meanings = read_headers(table.header)
        self.periods: dict[int, Stamp] = periods_across(table.header)
        self.fields: dict[str, int] = {}
        self.fitting: dict[str, list[int]] = {}
        self.questions: dict[str, str] = {}
        self.addends: dict[str, list[int]] = {}
        self.used: set[int] = set()  # beyond those that are joined to the items
        self._coded: dict[int, Coded] = {}
        self._rough: dict[int, Floats] = {}
        for name, header in chosen.items():
            if (column := self.named(header)) is not None:
                self.fields[name] = column
        if self.is_chosen("demand"):
            self.periods = {}
        taken = {*self.fields.values(), *self.periods}
        for column, meaning in enumerate(self.meanings):
            if meaning.field and column not in taken:
                self.fitting.setdefault(meaning.field, []).append(column)
        for name, fitting in list(self.fitting.items()):
            self._choose(name, fitting)

    def __contains__(self, name: str) -> bool:
        """Whether the field has a column, with anything in it."""
        return name in self.fields and self.is_filled(self.fields[name])

    def has_any(self, *names: str) -> bool:
        return any(name in self for name in names)

    def is_chosen(self, name: str) -> bool:
        return name in self.chosen and self.named(self.chosen[name]) is not None

    def is_off(self, name: str) -> bool:
        word = squashed(self.chosen.get(name))
        is_off = bool(word == MONTHS and self.periods) if name == "demand" else word == NO_COLUMN
        return is_off and not self.is_chosen(name)

    def rename(self, old: str, new: str) -> None:
        if old in self.fields and not self.is_off(new):
            self.fields[new] = self.fields.pop(old)
            if old in self.questions:
                self._choose(new, self.fitting[old])

    def ask(self, name: str, rivals: list[int]) -> None:
        headers = [self.header(i) for i in rivals]
        self.questions[name] = (
            f"{listed([quoted(header) for header in headers])} could each be the "
            f"{ALL_FIELDS[name].label} column. Choose one, as in `column {name}={headers[0]}`."
        )

    def header(self, column: int) -> str:
        return text_of(cell_at(self.table.header, column))

    def coded(self, column: int) -> Coded:
        if column not in self._coded:
            is_timed = any(
                TIME_OF_DAY.search(text_of(cell)) and stamp_of(cell)
                for cell in self.sample(column)[:3]
            )
            self._coded[column] = coded(self.table.rows, column, TIME_OF_DAY if is_timed else None)
        return self._coded[column]

    def fill(self, column: int, cells: Coded) -> None:
        """Read a column as these cells from now on."""
        self._coded[column] = cells

    def rough(self, column: int) -> Floats:
        """A column's figures, well enough to compare them. NaN is anything else."""
        if column not in self._rough:
            self._rough[column] = self.coded(column).each(rough_number, float)
        return self._rough[column]

    def groups(self, *names: str) -> Ints:
        """A number for each row, which rows share if they agree in those fields that are there."""
        keys = [self.coded(self.fields[name]).codes for name in names if name in self.fields]
        if len(keys) > 1:
            return groups_of(*keys)
        return keys[0] if keys else np.zeros(len(self.table.rows), dtype=np.int64)

    def sample(self, column: int) -> list[Cell]:
        """The filled cells among a column's first and last."""
        cells = (cell_at(row, column) for row in self._sample_rows)
        return [cell for cell in cells if not is_blank(cell)]

    def is_filled(self, column: int) -> bool:
        if any(not is_blank(cell_at(row, column)) for row in self._sample_rows):
            return True
        return len(self.table.rows) > _SAMPLE_ROWS and not all(
            map(is_blank, self.coded(column).cells)
        )

    def holds_numbers(self, column: int) -> bool:
        cells = self.sample(column)
        return 2 * sum(map(looks_numeric, cells)) > len(cells)

    def holds_flags(self) -> bool:
        """Whether the periods hold only yes and no, or 1 and 0."""
        cells = {
            text_of(cell) for column in list(self.periods)[-20:] for cell in self.sample(column)
        }
        return all(text in ("0", "1") or key_of("values", text) in ("yes", "no") for text in cells)

    def named(self, name: str) -> int | None:
        """The column with this header. A unit in brackets may be left out."""
        headers = self.table.header
        for same in (text_of, squashed, bare):
            wanted = same(name)
            found = [i for i, header in enumerate(headers) if wanted and same(header) == wanted]
            if len(found) > 1:
                places = listed([self.table.column_place(i) for i in found])
                raise InputError(f"{places} are all headed {quoted(name)}. Rename all but one.")
            if found:
                return found[0]
        return None

    def is_apart(self, one: int, other: int) -> bool:
        return any(map(is_blank, self.table.header[min(one, other) + 1 : max(one, other)]))

    @cached_property
    def _sample_rows(self) -> list[Row]:
        rows, half = self.table.rows, _SAMPLE_ROWS // 2
        return list(rows) if len(rows) <= _SAMPLE_ROWS else [*rows[:half], *rows[-half:]]

    def _choose(self, name: str, fitting: list[int]) -> None:
        fitting = [
            i
            for i in self._without_symbols_of_totals(fitting)
            if self._belongs(i) and self._is_credible(i)
        ]
        if len(fitting) > 1:
            fitting.sort(key=lambda i: (not self.is_filled(i), self.meanings[i].rank))
        self.fitting[name] = fitting
        if not fitting or self.is_chosen(name) or self.is_off(name):
            return
        self.fields[name] = best = fitting[0]
        equals = [
            i
            for i in fitting[1:]
            if self.meanings[i].rank == self.meanings[best].rank and self.is_filled(i)
        ]
        if any(not self._agree(best, other) for other in equals):
            self.ask(name, [best, *equals])
        elif equals:  # the figure for the longest period is the least rounded
            self.fields[name] = min((best, *equals), key=self._times_a_year)

    def _times_a_year(self, column: int) -> float:
        return PERIODS_PER_YEAR.get(self.meanings[column].period or "year", 1)

    def _agree(self, one: int, other: int) -> bool:
        """Whether two columns say the same, as a daily and a yearly demand may."""
        if self.sample(one) == self.sample(other):
            return True
        totals = [
            np.nansum([rough_number(cell) for cell in self.sample(i)]) * self._times_a_year(i)
            for i in (one, other)
        ]
        timed = self._times_a_year(one) != self._times_a_year(other)
        return timed and bool(abs(totals[0] - totals[1]) < 0.03 * totals[0])

    def _without_symbols_of_totals(self, fitting: list[int]) -> list[int]:
        """Beside s and b, the capitals S and B are the major cost and the budget."""
        capitals = {self.header(i).upper() for i in fitting if self.header(i) in ("s", "b")}
        return [i for i in fitting if self.header(i) not in capitals]

    def _is_credible(self, column: int) -> bool:
        """A loose header, such as "Used" or "Case qty", needs figures to bear it out."""
        meaning = self.meanings[column]
        field = ALL_FIELDS[str(meaning.field)]
        if not meaning.rank or not field.is_figure or field.for_orders:
            return True
        numeric = [looks_numeric(cell) or bool(error_of(cell)) for cell in self.sample(column)]
        return all(numeric) or (any(numeric) and not field.rule)

    def _belongs(self, column: int) -> bool:
        """Past a gap in the header, a column that is mostly empty is a note beside the table."""
        fields = [meaning.field for meaning in self.meanings]
        first = next((fields.index(name) for name in ("demand", "quantity") if name in fields), 0)
        if ALL_FIELDS[str(fields[column])].rule or not self.is_apart(column, first):
            return True
        return 2 * self.coded(column).filled.sum() > self.coded(first).filled.sum()


def headers_seen(tables: Sequence[Columns]) -> str:
    """A sentence for a refusal. Of periods across, the first two will do."""
    lists = []
    for columns in tables[:3]:
        table, later = columns.table, set(list(columns.periods)[2:])
        cells = table.turned_from or [c for i, c in enumerate(table.header) if i not in later]
        headers = listed([quoted(cell) for cell in cells if not is_blank(cell)], most=30)
        where = f" in {table.grid.label}" * (len(tables) > 1)
        if table.grid.kind == "sheet" and not table.grid.file:
            where = f" on sheet {table.grid.name}"
        lists.append(f"{where}: {headers or 'none'}")
    return f"Headers seen{';'.join(lists)}."
