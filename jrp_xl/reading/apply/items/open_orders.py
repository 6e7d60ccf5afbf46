"""The lines of purchase orders that are still to arrive."""

import datetime as dt
from typing import NamedTuple

import numpy as np

from jrp_xl.errors import InputError
from jrp_xl.model.inputs import ColumnRead
from jrp_xl.model.wording import counted
from jrp_xl.reading.apply.history.entries import line_sizes
from jrp_xl.reading.apply.items.item_columns import ItemColumns
from jrp_xl.reading.apply.rows.joined import Joined
from jrp_xl.reading.cells.dates import stamp_of
from jrp_xl.reading.cells.grid import is_blank, quoted
from jrp_xl.reading.cells.long_rows import Ints, Mask
from jrp_xl.reading.tables.date_columns import days_of
from jrp_xl.reading.vocabulary.headers import read_header


class OpenLine(NamedTuple):
    """A line of a past order without a due date has the day on which it was `placed`."""

    item: int
    quantity: float
    due: dt.date | None
    placed: dt.date | None


def read_open_lines(source: ItemColumns) -> list[OpenLine]:
    lines: list[OpenLine] = []
    for part in source.catalogue.of("open_orders"):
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
    name = next(key for key in ("outstanding", "quantity", "on_order") if key in columns.fields)
    is_open = lines.marked("open") | (name != "quantity")
    closed = _closed(part, name)
    lines.live &= ~closed
    index = columns.fields[name]
    quantities = lines.numbers(index, "the quantity")
    faulty = {problem.row for problem in lines.problems}
    for row in set(np.flatnonzero(lines.live & ~(quantities >= 0)).tolist()) - faulty:
        lines.refuse(row, index, "the quantity is missing or negative. Type a number, or 0.")
    is_net = name == "outstanding" or read_header(columns.header(index)).field == "on_order"
    if (
        not is_net
        and "received" in columns
        and columns.table.holds_numbers(columns.fields["received"])
    ):
        quantities = quantities - np.nan_to_num(
            lines.numbers(columns.fields["received"], "the quantity received")
        )
        is_open[:] = True
    quantities = quantities * line_sizes(part, index, source.units)
    due = _due_days(part)
    placed = np.where(is_open | (due > 0), 0, 0 if lines.days is None else lines.days)
    wanted = lines.live & (part.owners >= 0) & (quantities > 0)
    for code, rows, text in (
        ("due_from_order", wanted & (placed > 0), "taken to be due a lead time after the order"),
        ("lines_closed", closed & (part.owners >= 0), "received or closed"),
    ):
        if rows.any():
            context.note(
                code, f"{counted(int(rows.sum()), 'line')} of {label} {text}", for_orders=True
            )
    context.columns_read["Open orders"] = ColumnRead(
        "Open orders", columns.header(index), part.table.column_place(index), ""
    )
    return [
        OpenLine(int(part.owners[row]), float(quantities[row]), _date(due[row]), _date(placed[row]))
        for row in np.flatnonzero(wanted).tolist()
    ]


def _closed(part: Joined, name: str) -> Mask:
    lines, columns = part.lines, part.columns
    closed = lines.marked("closed") & ~lines.marked("open")
    counts = "received" in columns and columns.table.holds_numbers(columns.fields["received"])
    if not counts and name != "outstanding":
        for found in lines.cells_of("received") + lines.cells_of("received_date"):
            closed |= found.cells.each(lambda cell: stamp_of(cell, "day") is not None)
    return closed & lines.live


def _due_days(part: Joined) -> Ints:
    """0 where there is none."""
    lines = part.lines
    if not (found := lines.cells_of("due_date")):
        return np.zeros(len(lines.live), dtype=np.int64)
    cells, columns, index = found[0]
    order = lines.context.options.get("date_order") or columns.mapping.value("date_order")
    days = days_of([stamp_of(cell, "day") for cell in cells.cells], order)[cells.codes]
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
