"""Which rows of a table count, and for a log, the date of each."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from jrp_xl.model.mapping import IGNORE
from jrp_xl.model.problem import Floats
from jrp_xl.model.wording import counted
from jrp_xl.reading.apply.context import Context
from jrp_xl.reading.apply.rows.item_rows import SortedRows, sort_rows
from jrp_xl.reading.apply.rows.mapped import Mapped, in_year
from jrp_xl.reading.apply.rows.order_cells import OrderCells, filled_down
from jrp_xl.reading.cells.dates import stamp_of
from jrp_xl.reading.cells.grid import is_blank, quoted, text_of
from jrp_xl.reading.cells.long_rows import Coded, Ints, Mask, first_rows, groups_of
from jrp_xl.reading.tables.date_columns import (
    Stamps,
    days_of,
    have_no_year,
    period_starts,
    shown,
    starts_near,
)
from jrp_xl.reading.vocabulary.words import has_total, is_total, word_of

_MOST_PROBLEMS = 2000
# With more of its cells blank, a column is filled in only once for several lines.
_BLANK_SHARE = 0.2
_FIGURES = ("demand", "quantity", "outstanding", "on_order", "on_hand")


class Problem(NamedTuple):
    row: int
    place: str
    cause: str


class Lines:
    """`live` marks the rows that count. `days` is None without dates, and 0 where one is faulty.

    `heads` are tables with a row for each order, where a line finds what it lacks. The rows that
    are `elsewhere` belong to a store that is not planned.
    """

    def __init__(
        self,
        columns: Mapped,
        heads: Sequence[Mapped],
        context: Context,
        elsewhere: Mask | None = None,
    ) -> None:
        self.columns, self.table, self.is_log = columns, columns.table, columns.is_log
        self.context, self._orders = context, OrderCells(columns, heads)
        self.cells_of = self._orders.of
        self.is_bought = columns.role in ("open_orders", "purchases")
        self.problems: list[Problem] = []
        self.days: Ints | None = None
        self.step = "day"
        if (
            not self.is_log
            and "item" in columns
            and columns.mapping.value("blank_item") == "as above"
        ):
            items = columns.coded(columns.fields["item"])
            columns.fill(columns.fields["item"], filled_down(items, ~items.filled))
        self.sorted = SortedRows() if self.is_log else sort_rows(columns)
        self.live = self._lines() if self.is_log else np.zeros(len(self.table.rows), dtype=bool)
        self.live[self.sorted.items] = True
        self.cancelled = self.live & self._cancelled()
        self.live &= ~self.cancelled
        if count := int(self.cancelled.sum()):
            text = f"{counted(count, 'line')} left out as cancelled, refunded or of another kind"
            context.note("lines_left_out", text, for_orders=self.is_bought)
        if self.is_bought and "supplier" in columns:
            columns.fill(columns.fields["supplier"], self.cells_of("supplier")[0].cells)
        if self.is_log:
            self._read_dates()
        if elsewhere is not None:  # like cancelled lines, they still show which days the log covers
            self.cancelled |= self.live & elsewhere
            self.live &= ~elsewhere

    @property
    def date_order(self) -> str:
        """That of the table with the dates."""
        tables = [found.columns for found in self.cells_of("date")] + [self.columns]
        return self.context.options.get("date_order") or tables[0].mapping.value("date_order")

    def marked(self, *kinds: str) -> Mask:
        """The rows that a word of theirs, or of their order's, makes one of these kinds."""
        marked = np.zeros(len(self.table.rows), dtype=bool)
        for cells, columns, column in self._orders.with_words(kinds):
            marked |= np.array([columns.kind_of(column, c) in kinds for c in cells.cells], bool)[
                cells.codes
            ]
        return marked

    def days_in(self, column: int) -> list[Ints]:
        """Each row's date, or 0. Both ways, if the order of day and month is left open."""
        coded = self.columns.coded(column)
        orders = [self.date_order] if self.date_order else ["day-first", "month-first"]
        ways = [days_of(coded.stamps("day"), order)[coded.codes] for order in orders]
        most = max(map(np.count_nonzero, ways))
        return [days for days in ways if np.count_nonzero(days) == most]

    def numbers(self, column: int, label: str) -> Floats:
        """A column's figures, of either sign. Each that cannot be read is a problem."""
        coded = self.columns.coded(column)
        found = self.context.numbers.read(coded.cells, self.table, column, "balance")
        faulty = np.isin(coded.codes, list(found.causes)) & self.live
        for row in faulty.nonzero()[0][:_MOST_PROBLEMS].tolist():
            self.refuse(row, column, f"{label} {found.causes[int(coded.codes[row])]}")
        return found.values[coded.codes]

    def refuse(self, row: int, column: int, cause: str) -> None:
        self.problems.append(Problem(row, self.table.place(row, column), cause))

    def starts(self, stamps: Stamps, dated: Mapped, *, in_turn: bool = False) -> Ints:
        """The first day of each stamp's period, or 0. `dated` is the table that they are from."""
        if not have_no_year(stamps):
            days = period_starts(stamps, self.date_order, dated.step)
            return days - 6 * (days > 0) if dated.mapping.value("step") == "week ending" else days
        ahead, context = self.columns.role == "forecast", self.context
        days = starts_near(stamps, dated.step, context.today, ahead=ahead, in_turn=in_turn)
        if days.any() and not (in_turn and (len(stamps) == 12 or "year" in dated)):
            first = shown(days[days > 0].min())
            context.note(
                "no_year", f"the {dated.step}s have no year, and were taken to start on {first}"
            )
        return days

    def _lines(self) -> Mask:
        """A log's rows without its totals, headings and footnotes."""
        columns, fields, table = self.columns, self.columns.fields, self.table
        items, header = columns.coded(fields["item"]), columns.header(fields["item"])
        figures = [columns.coded(fields[name]).filled for name in _FIGURES if name in fields]
        has_figure = np.any(figures, axis=0) if figures else items.filled
        junk = items.each(
            lambda cell: (text := text_of(cell)) == header or (is_total(text) and has_total(text))
        )
        dated = np.zeros(len(junk), dtype=bool)
        if "date" in fields:
            dated = (dates := columns.coded(fields["date"])).filled
            junk |= dates.each(lambda cell: isinstance(cell, str) and has_total(cell))
            if not dated.all():
                junk |= ~dated & items.each(lambda cell: has_total(text_of(cell)))
        if columns.mapping.value("blank_item") == "as above" or fields["item"] == table.heading:
            junk |= ~dated & ~items.filled if dated.any() else False  # a subtotal
            junk |= ~dated & dated.any() & (fields["item"] == table.heading)
            columns.fill(fields["item"], items := filled_down(items, ~items.filled))
        named = items.filled | (
            columns.coded(fields["description"]).filled if "description" in fields else False
        )
        if len(orphans := np.flatnonzero(~named & has_figure & dated & ~junk)):
            text = f"{counted(len(orphans), 'line')} without an item left out"
            self.context.check("lines_without_item", text, place=table.row_place(int(orphans[0])))
        # An open order without a quantity is a fault, and no footnote.
        return named & ~junk & (has_figure | dated | self.is_bought)

    def _cancelled(self) -> Mask:
        cancelled = self.marked(IGNORE)
        if "demand" in self.columns and (refunded := self.marked("refunded")).any():
            # A sale that came back is none. A negative line is the return of another.
            cancelled |= refunded & (self.columns.rough("demand") > 0)
        for found in self.cells_of("cancelled"):
            cancelled |= found.cells.each(lambda cell: not is_blank(cell) and word_of(cell) != "no")
        return cancelled

    def _read_dates(self) -> None:
        own, found = self.columns, self.cells_of("date") or self.cells_of("month")
        if not found:
            return
        cells, columns, index = found[0]
        # A line with no date and no sale, such as the opening stock, only gives other figures.
        needed = self.live & (
            cells.filled | own.coded(own.fields.get("demand", own.fields["item"])).filled
        )
        if columns is own and (~cells.filled & needed).sum() > _BLANK_SHARE * needed.sum():
            cells = filled_down(cells, ~cells.filled)
            self.context.note("dates_as_above", "lines without a date took that of the line above")
        stamps, codes = self._stamps(cells, columns)
        self.days, self.step = self.starts(stamps, columns)[codes], columns.step
        what = "date" if columns.step == "day" else f"{columns.step} like the others"
        for row in (
            []
            if self.is_bought
            else (needed & (self.days == 0)).nonzero()[0][:_MOST_PROBLEMS].tolist()
        ):
            cause = (
                "is missing"
                if is_blank(cell := cells.at(row))
                else f"is {quoted(cell)}, which is no {what}"
            )
            place = self.table.place(row, index) if columns is own else self.table.row_place(row)
            self.problems.append(Problem(row, place, f"the date {cause}. Type it as 2027-01-04."))

    def _stamps(self, cells: Coded, columns: Mapped) -> tuple[Stamps, Ints]:
        """The stamp of each distinct date, and each line's. Year and day may have own columns."""
        stamps = cells.stamps(columns.step if "date" in columns else "month")
        if columns is not self.columns or "year" not in columns or not have_no_year(stamps):
            return stamps, cells.codes
        year, days = (
            columns.coded(columns.fields["year"]),
            list(map(columns.coded, columns.all("day"))),
        )
        codes = groups_of(cells.codes, year.codes, *(day.codes for day in days))
        rows = first_rows(codes).tolist()
        stamps = [in_year(stamps[cells.codes[row]], year.at(row)) for row in rows]
        for day in days:
            texts = (
                s and f"{shown(s.day)[:8]}{text_of(day.at(r))}"
                for s, r in zip(stamps, rows, strict=True)
            )
            stamps = list(map(stamp_of, texts))
        return stamps, codes
