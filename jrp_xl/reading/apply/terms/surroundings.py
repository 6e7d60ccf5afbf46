"""What stands around an item table and bears on it: settings and titles."""

import re
from collections.abc import Iterator
from itertools import pairwise

from jrp_xl.model.mapping import IGNORE
from jrp_xl.model.wording import listed
from jrp_xl.reading.apply.rows.item_rows import is_setting
from jrp_xl.reading.apply.rows.lines import Lines
from jrp_xl.reading.cells.grid import Cell, Row, cell_at, error_of, is_blank, quoted, text_of
from jrp_xl.reading.cells.numbers import looks_numeric
from jrp_xl.reading.options.given import Given
from jrp_xl.reading.vocabulary.fields import ITEM_FIELDS
from jrp_xl.reading.vocabulary.units import is_scaled

# Settings beside the table are looked for this far down.
_SIDE_ROWS = 200


def pairs_around(lines: Lines) -> list[Given]:
    """The settings among labelled figures such as "Major cost, 200". The rest get a note."""
    columns, table, rows_below = lines.columns, lines.table, lines.sorted.settings
    if not table.header or (table.across and columns.periods):
        return []
    used = [
        i for i, guess in columns.mapping.columns if guess.value != IGNORE and i != table.heading
    ] or [0]
    left, right = min(used), max(used)
    while left and not is_blank(cell_at(table.header, left - 1)):
        left -= 1
    while not is_blank(cell_at(table.header, right + 1)):
        right += 1
    rows = [(i - table.first_row, row) for i, row in enumerate(table.above)]
    rows += [(i, table.rows[i]) for i in rows_below]
    for index, row in enumerate([table.header, *table.rows[:_SIDE_ROWS]], start=-1):
        if index not in rows_below and (left or len(row) > right + 1):
            rows.append((index, [None if left <= i <= right else c for i, c in enumerate(row)]))
    settings: list[Given] = []
    others: list[Given] = []
    for index, row in rows:
        for label, column in _pairs(row):
            given = Given(text_of(label).rstrip(":"), row[column], table.place(index, column))
            (settings if is_setting([given.name, *row[column : column + 2]]) else others).append(
                given
            )
    if labels := listed([quoted(given.name) for given in others], 3):
        lines.context.note(
            "figures_around", f"figures around the table that were not read: {labels}"
        )
    return settings


def _pairs(row: Row) -> Iterator[tuple[Cell, int]]:
    filled = [(column, cell) for column, cell in enumerate(row) if not is_blank(cell)]
    for (_, label), (column, value) in pairwise(filled):
        is_label = isinstance(label, str) and not (looks_numeric(label) or error_of(label))
        if is_label and looks_numeric(value):
            yield label, column


def remark_on_layout(lines: Lines) -> None:
    """Note what is unusual in the way in which a table is laid out."""
    columns, table, note = lines.columns, lines.table, lines.context.note
    anchor = columns.fields.get("demand", min(columns.periods, default=None))
    read = [i for name, i in columns.fields.items() if name in ITEM_FIELDS and i != table.heading]
    far = [i for i in read if anchor is not None and not table.across and table.is_apart(i, anchor)]
    if apart := [quoted(columns.header(i)) for i in far]:
        note("across_a_gap", f"read with the items, across an empty column: {listed(apart)}")
    if columns.is_turned:
        note("sideways", f"{table.grid.label} was read sideways, with an item in each column")
    if totals := lines.sorted.look_like_totals:
        note("may_be_totals", "planned as items, though they add up the rows above them", totals)
    for title in (cell for row in table.above for cell in row if isinstance(cell, str)):
        if re.search(r"(?i)\bin (?:thousand|million|'?000)|단위", title) and is_scaled(
            title.casefold()
        ):
            note(
                "scale_in_title",
                f"the title says {quoted(title)}, but figures were read as they stand",
            )
