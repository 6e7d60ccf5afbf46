"""The lines of purchase orders that are still to arrive."""

import datetime as dt
from typing import NamedTuple

import numpy as np

from jrp_xl.errors import InputError
from jrp_xl.model.inputs import ColumnRead
from jrp_xl.model.wording import counted
from jrp_xl.reading.cells.dates import stamp_of
from jrp_xl.reading.cells.grid import is_blank, quoted
from jrp_xl.reading.cells.long_rows import Ints, Mask
from jrp_xl.reading.meaning.entries import line_sizes
from jrp_xl.reading.meaning.item_columns import ItemColumns
from jrp_xl.reading.meaning.joined import Joined
from jrp_xl.reading.tables.columns import headers_seen
from jrp_xl.reading.tables.date_columns import read_days
from jrp_xl.reading.tables.kinds import Kind
from jrp_xl.reading.tables.words import word_of


class OpenLine(NamedTuple):
    """A line of a past order without a due date has the day on which it was `placed`."""

    item: int
    quantity: float
    due: dt.date | None
    placed: dt.date | None


def read_open_lines(source: ItemColumns) -> list[OpenLine]:
    lines: list[OpenLine] = []
    for part in source.catalogue.of_kind(Kind.PURCHASES):
        try:
            lines += _open_lines(source, part)
        except InputError as error:
            source.context.order_faults.append(str(error))
        for row, place, cause in part.lines.problems:
            if (item := int(part.owners[row])) >= 0:
                source.order_figures.fault(
                    item, place, f"for {quoted(source.names[item])}, {cause}"
                )
    return lines


def _open_lines(source: ItemColumns, part: Joined) -> list[OpenLine]:
    lines, columns, context = part.lines, part.columns, source.context
    label = part.table.grid.label
    name = next(
        (key for key in ("outstanding", "quantity", "on_order") if key in columns.fields), None
    )
    if name is None:
        if lines.found.role:
            raise InputError(
                f"{label} has no Quantity column. Name it, as in `column on_order=HEADER`. "
                f"{headers_seen([columns])}"
            )
        return []
    lines.problems.clear()  # an order's own date may be missing
    is_open = (
        lines.has_word("status", "open")
        | (lines.found.hint == "open_orders")
        | (name != "quantity")
    )
    closed = _closed(part, name)
    lines.live &= ~closed
    index = columns.fields[name]
    quantities = lines.numbers(index, "the quantity")
    faulty = {problem.row for problem in lines.problems}
    for row in set(np.flatnonzero(lines.live & ~(quantities >= 0)).tolist()) - faulty:
        lines.refuse(row, index, "the quantity is missing or negative. Type a number, or 0.")
    is_net = columns.meanings[index].field in ("outstanding", "on_order")
    if not is_net and "received" in columns and columns.holds_numbers(columns.fields["received"]):
        quantities = quantities - np.nan_to_num(
            lines.numbers(columns.fields["received"], "the quantity received")
        )
        is_open[:] = True
    quantities = quantities * line_sizes(part, index, source.units)
    due = _due_days(part)
    placed = np.where(is_open | (due > 0), 0, _order_days(part))
    wanted = lines.live & (part.owners >= 0) & (quantities > 0)
    if unclear := int((wanted & ~is_open & (due == 0) & (placed == 0)).sum()):
        context.order_notes.append(
            f"{counted(unclear, 'line')} of {label} not counted as on order, for want of a due "
            "date or "
            f"a status; `open_orders={part.table.grid.name}` counts them"
        )
    if guessed := int((wanted & (placed > 0)).sum()):
        context.order_notes.append(
            f"{counted(guessed, 'line')} of {label} taken to be due a lead time after the order"
        )
    if count := int((closed & (part.owners >= 0)).sum()):
        context.order_notes.append(f"{counted(count, 'line')} of {label} received or closed")
    context.columns_read["Open orders"] = ColumnRead(
        "Open orders", columns.header(index), part.table.column_place(index), ""
    )
    return [
        OpenLine(int(part.owners[row]), float(quantities[row]), _date(due[row]), _date(placed[row]))
        for row in np.flatnonzero(wanted & (is_open | (due > 0) | (placed > 0))).tolist()
    ]


def _closed(part: Joined, name: str) -> Mask:
    lines, columns = part.lines, part.columns
    closed = lines.has_word("status", "closed") & ~lines.has_word("status", "open")
    counts = "received" in columns and columns.holds_numbers(columns.fields["received"])
    if not counts and name != "outstanding":
        for found in lines.cells_of("received") + lines.cells_of("received_date"):
            closed |= found.cells.each(
                lambda cell: word_of(cell) in ("yes", "closed") or stamp_of(cell, "day") is not None
            )
            found.columns.used.add(found.column)
    return closed & lines.live


def _order_days(part: Joined) -> Ints:
    """0 in a table of receipts or of plain purchases, whose goods may be in stock already."""
    columns, days = part.columns, part.lines.days
    names = part.table.grid.name + (
        columns.header(columns.fields["date"]) if "date" in columns else ""
    )
    are_orders = columns.has_any("purchase_no", "order_no") or "order" in names.casefold()
    return days if days is not None and are_orders else np.zeros(len(part.owners), dtype=np.int64)


def _due_days(part: Joined) -> Ints:
    """0 where there is none. In a list of open orders, a lone Date is the due date."""
    lines = part.lines
    found = lines.cells_of("due_date")
    if not found and lines.found.hint == "open_orders":
        found = [
            each
            for each in lines.cells_of("date")
            if each.columns.header(each.column).casefold() == "date"
            or not each.columns.meanings[each.column].field
        ]
    if not found:
        return np.zeros(len(lines.live), dtype=np.int64)
    cells, columns, index = found[0]
    columns.used.add(index)
    stamps = [stamp_of(cell, "day") for cell in cells.cells]
    # The order's own dates help to tell the day from the month.
    others = [stamp_of(cell) for each in lines.cells_of("date") for cell in each.cells.cells]
    days = read_days(stamps + others, lines.context.timing(), columns.table.column_place(index))[
        cells.codes
    ]
    is_guess = columns.meanings[index].field != "due_date"
    if is_guess and 0 < days[lines.live].max(initial=0) < lines.context.today.toordinal():
        lines.context.order_warnings.append(
            f"no dated open order counts, as {quoted(columns.header(index))} was read as the due "
            "date and has passed; if it is the day of ordering, head it Order date"
        )
    for row in np.flatnonzero(lines.live & (days == 0)).tolist():
        if not is_blank(cell := cells.at(row)):
            lines.refuse(
                row,
                index,
                f"the due date is {quoted(cell)}. Type it as 2027-01-04, or leave it empty.",
            )
    return days


def _date(day: int) -> dt.date | None:
    return dt.date.fromordinal(int(day)) if day else None
