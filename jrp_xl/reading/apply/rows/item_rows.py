"""Tell a table's items from its totals, headings and footnotes."""

import math
import re
from dataclasses import dataclass, field
from itertools import product

import numpy as np

from jrp_xl.errors import InputError
from jrp_xl.model.inputs import RowLeftOut
from jrp_xl.reading.apply.rows.mapped import Mapped
from jrp_xl.reading.apply.rows.subtotals import subtotal_rows
from jrp_xl.reading.cells.formats import Money
from jrp_xl.reading.cells.grid import Cell, Row, cell_at, error_of, is_blank, is_blank_row, text_of
from jrp_xl.reading.cells.numbers import looks_numeric, rough_number
from jrp_xl.reading.options.table import option_named
from jrp_xl.reading.tables.table import MAX_ROWS
from jrp_xl.reading.vocabulary.fields import FIELDS
from jrp_xl.reading.vocabulary.headers import bare
from jrp_xl.reading.vocabulary.words import has_total, is_total

_SENTENCE = re.compile(r"^[*#(※]|:|\.$|\S+( \S+){5}")
_BLOCK = "in a block below the table"
_ROUNDING = 1e-3  # of a total
_LEADING = ("demand", "quantity", "on_hand")


@dataclass
class SortedRows:
    """`items` and `settings` are row indices; a setting is a row such as "Major cost, 200"."""

    items: list[int] = field(default_factory=list)
    settings: list[int] = field(default_factory=list)
    left_out: list[RowLeftOut] = field(default_factory=list)
    look_like_totals: list[str] = field(default_factory=list)
    has_groups: bool = False


def sort_rows(columns: Mapped) -> SortedRows:
    table, fields = columns.table, columns.fields
    if len(table.rows) > MAX_ROWS:
        raise InputError(
            f"{table.row_place(MAX_ROWS)}: the table is longer than {MAX_ROWS:,} rows. "
            "Split it by supplier, or clear stray cells far below it."
        )
    rows, figures = list(table.rows), _figure_columns(columns)
    names = [""] * len(rows)
    for name in ("item", "description"):
        if name in fields and not all(names):
            names = [
                text or text_of(cell)
                for text, cell in zip(names, columns.column(fields[name]), strict=True)
            ]
    if not figures:
        return SortedRows([i for i, name in enumerate(names) if name])
    kept = {
        word
        for word, kind in columns.words.get(fields.get("item", -1), {}).items()
        if kind == "keep"
    }
    sums_up = subtotal_rows(columns)
    if not sums_up and _are_all_items(names, [table.column(i) for i in figures]):
        return SortedRows(list(range(len(rows))))
    summed, left = figures[0], min(figures)
    shown = figures + columns.all("on_hand") + columns.all("received")
    has_figures = [any(not is_blank(cell_at(row, i)) for i in shown) for row in rows]
    has_headings = (
        table.heading is not None
        and len(table.sample(table.heading)) > 2
        and len(table.sample(summed)) > 20
    )
    last = max((i for i, present in enumerate(has_figures) if present), default=-1)
    # Total, Average and Max may follow one another at the end.
    while last > 0 and all(map(is_total, names[last - 1 : last + 1])):
        last -= 1
    found, sums, after_gap, in_block = (
        SortedRows(has_groups=len(sums_up) > 1),
        _RunningSums(),
        False,
        False,
    )
    for index, (row, name) in enumerate(zip(rows, names, strict=True)):
        if not name and not has_figures[index]:
            after_gap, in_block = True, in_block and not is_blank_row(row)
            continue
        label = name or next(
            (text_of(c) for c in row[:left] if text_of(c) and not looks_numeric(c)), ""
        )
        amount, reason = rough_number(cell_at(row, summed)), None
        first = found.items[0] if found.items else index
        if name in kept:
            pass
        elif index in sums_up:
            reason = "the sum of a group of rows"
            sums.close_group()
        elif found.has_groups and "item" in fields and not name:
            reason = "a row without an item"
        elif not has_figures[index]:
            # Elsewhere a name without figures is an item that lacks them, which is an error.
            if after_gap or has_headings or (index > last and _SENTENCE.search(name)):
                reason = "a heading or note, without figures"
        elif not is_blank(cell_at(row, summed)) and row[summed] == cell_at(table.header, summed):
            reason, in_block = "the header again", False
        elif (label or "item" in fields) and (
            _is_total(label, amount, sums, index >= last)
            or (is_total(label) and _has_gaps(row, figures, rows[0]))
        ):
            reason = "a totals row"
            sums.close_group()
        elif (after_gap or found.settings) and is_setting(row):
            reason = "a setting"
            found.settings.append(index)
        elif in_block or (
            after_gap
            and found.items
            and _starts_block(row, name, figures, rows[first], names[first])
        ):
            reason, in_block = _BLOCK, in_block or _is_heading(row, figures)
        if reason:
            found.left_out.append(RowLeftOut(table.row_place(index), label, reason))
        else:
            found.items.append(index)
            if amount == sums.since_total and _sums_up(row, sums.group, figures):
                found.look_like_totals.append(label)
                sums.close_group()
            else:
                sums.add(row, amount)
            after_gap = False
    return found


def _are_all_items(names: list[str], figures: list[list[Cell]]) -> bool:
    """Spares a tidy table the judging of each row: all are filled in, and none is a sum."""
    is_full = all({float, int, Money}.issuperset(map(type, cells)) for cells in figures)
    if not (is_full and names and all(names)) or is_total(names[-1]):
        return False
    amounts = np.array(figures[0], dtype=float)
    return not np.isclose(amounts[1:], amounts.cumsum()[:-1], rtol=2 * _ROUNDING).any()


def is_setting(row: Row) -> bool:
    """Whether a row beside the table is a cost or budget that applies to all of it."""
    cells = [cell for cell in row if not is_blank(cell)]
    if len(cells) < 2 or not looks_numeric(cells[1]) or any(map(looks_numeric, cells[2:])):
        return False
    label = text_of(cells[0])
    shared = option_named(label) in ("major_cost", "minor_cost", "holding_rate", "min_order")
    return (shared and len(label) > 1) or bare(label) == "budget"


def _figure_columns(columns: Mapped) -> list[int]:
    """The columns that make a row an item. The first is that which a total would add up."""
    names = [
        name
        for name in (*_LEADING, *columns.fields)
        if name in FIELDS and name in columns and FIELDS[name].is_figure and name != "limit"
    ]
    if columns.periods or "demand" in names:
        names = [name for name in names if not FIELDS[name].for_orders]
    return list(dict.fromkeys([*columns.periods, *(columns.fields[name] for name in names)]))


def _is_heading(row: Row, figures: list[int]) -> bool:
    """Whether a row has words, and no numbers, where the items have their figures."""
    cells = [cell_at(row, i) for i in figures if not is_blank(cell_at(row, i))]
    words = {text_of(cell) for cell in cells if not looks_numeric(cell) and not error_of(cell)}
    return len(words) == len(cells) >= min(2, len(figures)) and not any(map(looks_numeric, row))


def _starts_block(row: Row, name: str, figures: list[int], first: Row, first_name: str) -> bool:
    """Whether a row after a gap belongs to a summary, and not to more items."""
    if _is_heading(row, figures) or (first_name and not name):
        return True
    return (has_total(name) or name.endswith(":")) and _has_gaps(row, figures, first)


@dataclass
class _RunningSums:
    count: int = 0
    overall: float = 0
    since_total: float = 0
    group: list[Row] = field(default_factory=list)

    def close_group(self) -> None:
        self.since_total, self.group = 0, []

    def add(self, row: Row, amount: float) -> None:
        self.count += 1
        self.group.append(row)
        if not math.isnan(amount):
            self.overall += amount
            self.since_total += amount


def _is_total(label: str, amount: float, sums: _RunningSums, is_last: bool) -> bool:
    """An item can be called "Total", so the word alone counts only on the last row."""

    if is_last and sums.count and is_total(label):
        return True
    totals = sums.overall, sums.since_total
    # A report may print its totals as text, and 46.000 may then be 46.
    pairs = product((amount, amount / 1000), totals)
    if not (amount > 0 and any(math.isclose(*pair, rel_tol=_ROUNDING) for pair in pairs)):
        return False
    return has_total(label) if label else sums.count > 1 and (is_last or len(sums.group) > 1)


def _sums_up(row: Row, group: list[Row], figures: list[int]) -> bool:
    """Whether each figure of a row is the sum of those above it. That may be chance."""
    amounts = {i: rough_number(cell_at(row, i)) for i in figures if not is_blank(cell_at(row, i))}
    return len(group) > 1 and all(
        amount > 0 and math.isclose(amount, sum(rough_number(cell_at(other, i)) for other in group))
        for i, amount in amounts.items()
    )


def _has_gaps(row: Row, figures: list[int], first: Row) -> bool:
    return any(is_blank(cell_at(row, i)) and not is_blank(cell_at(first, i)) for i in figures)
