"""How much demand each line of a log is: a sale, a return, a receipt or a move between stores."""

import numpy as np

from jrp_xl.errors import InputError
from jrp_xl.model.problem import Floats
from jrp_xl.model.wording import counted
from jrp_xl.reading.apply.rows.joined import Joined
from jrp_xl.reading.apply.rows.lines import Lines
from jrp_xl.reading.cells.grid import quoted
from jrp_xl.reading.cells.long_rows import Mask, groups_of, last_rows
from jrp_xl.reading.cells.numbers import currencies_in
from jrp_xl.reading.vocabulary.headers import bare


def receipts(lines: Lines) -> Mask:
    """The lines on which goods came in, and whose price is therefore a cost."""
    columns = lines.columns
    if (marked := lines.marked("receipt")).any():
        return marked
    if "received" in columns and "on_hand" not in columns:
        return columns.rough("received") > 0
    if columns.mapping.value("sign") == "negative":
        return (columns.rough("demand") > 0) & ~lines.marked("return", "transfer")
    return marked


def demand_of(lines: Lines) -> Floats:
    """NaN where a line has no figure. Returns are negative."""
    columns, context, live = lines.columns, lines.context, lines.live
    index, sign = columns.fields["demand"], columns.mapping.value("sign")
    header = quoted(columns.header(index))
    if currencies_in(columns.coded(index).cells):
        raise InputError(
            f"{lines.table.column_place(index)}: {header} holds money, and demand is in units. "
            "Name the column of units, as in `column demand=HEADER`."
        )
    quantities = lines.numbers(index, "the quantity") * (-1 if sign == "negative" else 1)
    back, other = lines.marked("return") | (sign == "returns"), lines.marked("receipt", "transfer")
    if sign == "negative":
        other |= receipts(lines) & (quantities < 0)
    if count := int((other & live).sum()):
        context.note(
            "no_demand", f"{counted(count, 'line')} of receipts or transfers not counted as demand"
        )
    quantities = np.where(other, 0, np.where(back, -abs(quantities), quantities))
    for column in columns.all("received") + columns.all("returned"):
        came_in = columns.coded(column).filled
        # In a ledger, a line of goods in has nothing under Out. A snapshot has both figures.
        if "on_hand" not in columns or 2 * (came_in & np.isnan(quantities)).sum() > came_in.sum():
            quantities = np.where(came_in, np.nan_to_num(quantities), quantities)
    for column in filter(lines.table.holds_numbers, columns.all("returned")):
        if "net" not in bare(header):
            context.note("returns", f"{quoted(columns.header(column))} was taken off the sales")
            return quantities - abs(np.nan_to_num(lines.numbers(column, "the return")))
    if returns := int((quantities[live] < 0).sum()):
        context.note("returns", f"{counted(returns, 'return')} taken off the sales")
    return quantities


def moved_since_count(part: Joined) -> Floats:
    """For each item, what came in less what went out on the lines after its last stock figure.

    That is 0 unless the log is a ledger, with a stock figure on most of its lines.
    """
    columns, rows = part.columns, part.rows
    counted = columns.coded(columns.fields["on_hand"]).filled[rows]
    if counted.all() or 2 * counted.sum() < len(rows):
        return np.zeros(part.size)
    places, order = groups_of(part.owners[rows], columns.places()[rows]), np.arange(len(rows))
    last = last_rows(places, order[counted], int(places.max()) + 1)[places]
    later = rows[(last >= 0) & (order > last)]
    moved = abs(np.nan_to_num(columns.rough("demand")))
    came_in = part.lines.marked("receipt", "return") | (
        receipts(part.lines) & ("received" not in columns)
    )
    moved = np.where(came_in, moved, -moved) * ~part.lines.marked("transfer")
    for field in filter(columns.has_any, ("received", "returned")):
        moved += abs(np.nan_to_num(columns.rough(field)))
    return np.bincount(part.owners[later], moved[later], part.size).astype(float)
