"""Which rows of a table count, and for a log, the date of each."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from jrp_xl.model.problem import Floats
from jrp_xl.model.wording import counted
from jrp_xl.reading.cells.dates import Stamp, numbered, stamp_of
from jrp_xl.reading.cells.grid import Cell, is_blank, quoted, text_of
from jrp_xl.reading.cells.long_rows import Coded, Ints, Mask, first_rows, groups_of
from jrp_xl.reading.meaning.context import Context
from jrp_xl.reading.meaning.item_rows import Sorted, sort_rows
from jrp_xl.reading.meaning.log_rows import BLANK_SHARE, sort_log
from jrp_xl.reading.meaning.order_cells import OrderCells, filled_down
from jrp_xl.reading.tables.columns import Columns
from jrp_xl.reading.tables.date_columns import read_dates
from jrp_xl.reading.tables.key_columns import grain_expected
from jrp_xl.reading.tables.kinds import Found, Kind
from jrp_xl.reading.tables.words import (
    measure_column,
    movement_column,
    other_status_columns,
    word_of,
)
from jrp_xl.reading.vocabulary.headers import PERIODS_PER_YEAR, read_header, spaced

_MOST_PROBLEMS = 2000


class Problem(NamedTuple):
    row: int
    place: str
    cause: str


class Lines:
    """`live` marks the rows that count. `days` is None without dates, and 0 where one is faulty.

    `heads` are tables with a row for each order, where a line finds what it lacks.
    """

    def __init__(self, found: Found, heads: Sequence[Found], context: Context) -> None:
        self.found, self.columns, self.table = found, found.columns, found.columns.table
        self.context, self.cells_of = context, OrderCells(self.columns, heads).of
        self.is_log = found.kind != Kind.ITEMS and not self.columns.periods
        self.problems: list[Problem] = []
        self.days: Ints | None = None
        self.grain = "day"
        self.unnamed_at = ""  # the first blank item, if there are too many to leave out
        self.sorted = Sorted() if self.is_log else sort_rows(self.columns)
        self.live = np.zeros(len(self.table.rows), dtype=bool)
        self.live[self.sorted.items] = True
        self.cancelled = np.zeros(len(self.live), dtype=bool)
        if self.is_log:
            self.live, self.unnamed_at = sort_log(found, context)
            self.cancelled = self.live & self._cancelled()
            self.live &= ~self.cancelled
            if found.kind == Kind.PURCHASES and "supplier" in self.columns:
                self.columns.fill(
                    self.columns.fields["supplier"], self.cells_of("supplier")[0].cells
                )

        if found.kind == Kind.SALES and (column := measure_column(self.columns)) is not None:
            self._keep_sales(column)

    def has_word(self, name: str, *words: str) -> Mask:
        marked = np.zeros(len(self.live), dtype=bool)
        for found in self.cells_of(name):
            marked |= found.cells.each(lambda cell: word_of(cell) in words)
        return marked

    def numbers(self, column: int, label: str) -> Floats:
        """A column's figures, of either sign. Each that cannot be read is a problem."""
        coded = self.columns.coded(column)
        codes, cells = coded.codes, coded.cells
        found = self.context.numbers.read(cells, self.table, column, "balance")
        faulty = np.isin(codes, list(found.causes)) & self.live
        for row in faulty.nonzero()[0][:_MOST_PROBLEMS].tolist():
            self.refuse(row, column, f"{label} {found.causes[int(codes[row])]}")
        self.columns.used.add(column)
        return found.values[codes]

    def refuse(self, row: int, column: int, cause: str) -> None:
        self.problems.append(Problem(row, self.table.place(row, column), cause))

    def read_dates(self) -> None:
        found = self.cells_of("date") if self.is_log else []
        if not found:
            return
        cells, columns, index = found[0]
        blank = ~cells.filled
        if columns is self.columns and (blank & self.live).sum() > BLANK_SHARE * self.live.sum():
            cells = filled_down(cells, blank)
            self.context.notes.append("lines without a date took that of the line above")
        stamps, codes = self._stamps(cells, columns, index)
        expected = grain_expected(columns, index)
        if "demand" in self.columns.fields and expected == "day":
            period = self.columns.meanings[self.columns.fields["demand"]].period
            expected = period if period in PERIODS_PER_YEAR else expected
        timing = self.context.timing(ahead=self.found.kind == Kind.FORECAST)
        dates = read_dates(stamps, timing, columns.table.column_place(index), expected)
        self.days, self.grain = dates.days[codes], dates.grain
        if self.grain == "week" and re.search(r"\bend", spaced(columns.header(index))):
            self.days -= 6 * (self.days > 0)
        self.context.notes += dates.notes
        columns.used.add(index)
        for row in (self.live & (self.days == 0)).nonzero()[0][:_MOST_PROBLEMS].tolist():
            cell = cells.at(row)
            what = "date" if self.grain == "day" else f"{self.grain} like the others"
            cause = "is missing" if is_blank(cell) else f"is {quoted(cell)}, which is no {what}"
            place = (
                self.table.place(row, index)
                if columns is self.columns
                else self.table.row_place(row)
            )
            self.problems.append(Problem(row, place, f"the date {cause}. Type it as 2027-01-04."))

    def _stamps(
        self, cells: Coded, columns: Columns, index: int
    ) -> tuple[list[Stamp | None], Ints]:
        """The stamp of each distinct date, and each line's. Year and day may have own columns."""
        grain = grain_expected(columns, index)
        stamps = [stamp_of(cell, grain) for cell in cells.cells]
        if (
            columns is not self.columns
            or "year" not in columns
            or not any(s and s.number for s in stamps)
        ):
            return stamps, cells.codes
        names = (
            ["year", "day"]
            if "day" in columns
            and grain == "month"
            and columns.holds_numbers(columns.fields["day"])
            else ["year"]
        )
        parts = [columns.coded(columns.fields[name]) for name in names]
        columns.used.update(columns.fields[name] for name in names)
        codes = groups_of(cells.codes, *(part.codes for part in parts))
        return [
            _in_year(stamps[cells.codes[row]], *(part.at(row) for part in parts))
            for row in first_rows(codes).tolist()
        ], codes

    def _keep_sales(self, column: int) -> None:
        cells = self.columns.coded(column)
        other = self.live & cells.each(lambda cell: read_header(text_of(cell)).field != "demand")
        self.live &= ~other
        self.sorted.items = [row for row in self.sorted.items if self.live[row]]
        self.columns.used.add(column)
        header = quoted(self.columns.header(column))
        self.context.notes.append(
            f"{counted(int(other.sum()), 'row')} left out, whose {header} is not sales"
        )

    def _cancelled(self) -> Mask:
        columns = self.columns
        cancelled, refunded = (self.has_word("status", word) for word in ("cancelled", "refunded"))
        movement = movement_column(columns)
        for column in {*other_status_columns(columns), *([] if movement is None else [movement])}:
            cells = columns.coded(column)
            cancelled |= cells.each(lambda cell: word_of(cell) == "cancelled")
            if column != movement:  # a ledger's returns are lines of their own
                refunded |= cells.each(lambda cell: word_of(cell) == "refunded")
        if "returned" in columns and not columns.holds_numbers(columns.fields["returned"]):
            refunded |= self.has_word("returned", "yes", "refunded")
        if "demand" in columns and refunded.any():
            # A sale that came back is none. A negative line is the return of another.
            cancelled |= refunded & (columns.rough(columns.fields["demand"]) > 0)
        for found in self.cells_of("cancelled"):
            cancelled |= found.cells.each(lambda cell: not is_blank(cell) and word_of(cell) != "no")
        self.columns.used.update(self.columns.fitting.get("cancelled", ()))
        if count := int((cancelled & self.live).sum()):
            notes = (
                self.context.order_notes
                if self.found.kind == Kind.PURCHASES
                else self.context.notes
            )
            notes.append(f"{counted(count, 'line')} left out as cancelled, refunded or draft")
        return cancelled


def _in_year(stamp: Stamp | None, year: Cell, day: Cell = None) -> Stamp | None:
    if stamp is None or not stamp.number:
        return stamp
    number = text_of(year).removesuffix(".0")
    if not is_blank(day):
        return stamp_of(f"{number}-{stamp.number}-{text_of(day)}")
    return numbered(stamp.grain, stamp.number, int(number)) if number.isdecimal() else None
