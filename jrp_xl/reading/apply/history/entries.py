"""A table of sales, forecasts or stock by date, in any shape, as one list of entries."""

from typing import NamedTuple

import numpy as np

from jrp_xl.errors import InputError
from jrp_xl.model.problem import Floats
from jrp_xl.model.wording import counted
from jrp_xl.reading.apply.history.ledger import demand_of
from jrp_xl.reading.apply.items.item_units import ItemUnits
from jrp_xl.reading.apply.rows.joined import Joined
from jrp_xl.reading.apply.rows.mapped import in_year
from jrp_xl.reading.cells.dates import stamp_of
from jrp_xl.reading.cells.grid import cell_at, quoted, text_of
from jrp_xl.reading.cells.long_rows import Coded, Ints, first_rows, groups_of
from jrp_xl.reading.vocabulary.headers import DAYS_IN
from jrp_xl.reading.vocabulary.units import EACH, unit_named, unit_of
from jrp_xl.reading.vocabulary.words import word_of

_FLAGS = {"yes": 1.0, "no": 0.0}
# A table by week or month with no more repeats than this has one row for each item and period.
_FEW_REPEATS = 0.1


class Entries(NamedTuple):
    """One entry for each line or cell. `days` are those on which their periods start.

    `span` has every date of the table, also those of items that are not planned.
    Where `is_rate`, a period without an entry is not known; otherwise it is 0.
    """

    items: Ints
    days: Ints
    quantities: Floats
    span: Ints
    grain: str
    is_rate: bool = False


def entries_across(part: Joined) -> Entries:
    """TRUE and FALSE are 1 and 0."""
    lines, columns, table = part.lines, part.columns, part.table
    rows = np.setdiff1d(part.rows, part.copies)
    indices, stamps = list(columns.periods), list(columns.periods.values())
    coded = Coded.of(
        [cell_at(cells, i) for cells in (table.rows[row] for row in rows.tolist()) for i in indices]
    )
    cells = coded.cells
    if part.role == "stock":
        cells = [_FLAGS.get(word_of(cell) or "", cell) for cell in cells]
    found = lines.context.numbers.read(cells, table, indices[0], "balance")
    codes = coded.codes.reshape(len(rows), len(indices))
    for at, period in np.argwhere(np.isin(codes, list(found.causes))).tolist():
        label = f"the figure for {columns.header(indices[period])}"
        lines.refuse(
            int(rows[at]), indices[period], f"{label} {found.causes[int(codes[at, period])]}"
        )
    _check_periods(part)
    place = table.grid.label if table.across else table.row_place(-1)
    days = np.broadcast_to(lines.starts(stamps, columns, in_turn=True), codes.shape)
    if "year" in columns and stamps[0].number:
        years = columns.coded(columns.fields["year"])
        dated = [[in_year(stamp, year) for stamp in stamps] for year in years.cells]
        days = np.array([[stamp.day if stamp else 0 for stamp in row] for row in dated])[
            years.codes[rows]
        ]
    if not days.all():
        period = np.argwhere(days == 0)[0, 1]
        raise InputError(
            f"{place}: {quoted(columns.header(indices[period]))} is no date like the others. Type "
            "it again."
        )
    part.sold = rows, np.nansum(found.values[codes], axis=1)
    items = np.repeat(part.owners[rows], len(indices))
    return Entries(items, days.ravel(), found.values[codes].ravel(), np.unique(days), columns.step)


def entries_of_log(part: Joined, units: ItemUnits) -> Entries:
    lines, columns, context = part.lines, part.columns, part.lines.context
    index = columns.fields["demand"]
    header = f"{part.table.column_place(index)}: {quoted(columns.header(index))}"
    if unit_of(columns.header(index)).scaled:
        raise InputError(f"{header} is in thousands or the like. Give it in plain units.")
    quantities = demand_of(lines) * line_sizes(part, index, units)
    if lines.days is None:
        days = context.options.get("history_days") or int(columns.mapping.value("span") or 365)
        start = np.array([context.today.toordinal() - days])
        part.sold = part.rows, quantities[part.rows]
        return Entries(
            part.owners[part.rows],
            start.repeat(len(part.rows)),
            quantities[part.rows],
            start,
            "span",
        )
    rows = _without_copies(part, part.rows[lines.days[part.rows] > 0])
    grain, period = lines.step, columns.mapping.value("period")
    if is_rate := period in DAYS_IN:
        quantities = quantities * DAYS_IN[grain] / DAYS_IN[period]
    span = np.unique(lines.days[(lines.live | lines.cancelled) & (lines.days > 0)])
    part.sold = rows, (sold := quantities[rows])
    return Entries(part.owners[rows], lines.days[rows], sold, span, grain, is_rate)


def line_sizes(part: Joined, index: int, units: ItemUnits) -> Floats:
    """How many of its item's units each line counts in, by the header or by a Unit column."""
    columns, lines = part.columns, part.lines
    named = unit_of(columns.header(index)).of
    header = f"{part.table.column_place(index)}: {quoted(columns.header(index))}"
    sizes = units.sizes(named or units.of_counts, header)[part.owners]
    if named is None and "unit" in columns:
        index = columns.fields["unit"]
        coded = columns.coded(index)
        codes, cells = coded.codes, coded.cells
        names = [unit_named(text_of(cell)) for cell in cells]
        for unit in set(names) - {None}:
            rows = np.array([name == unit for name in names])[codes]
            size = units.each_in(str(unit))
            if unit == EACH:  # on a line, that is a piece
                size[[own not in (None, EACH, "dozen") for own in units.own]] = np.nan
            sizes[rows] = size[part.owners[rows]]
    for row in part.rows[np.isnan(sizes[part.rows])][:100].tolist():
        lines.refuse(
            row,
            index,
            "the line's unit does not convert to the item's. Give the item a Pack, or convert "
            "the line.",
        )
    return sizes


def _check_periods(part: Joined) -> None:
    """Refuse two blocks of the same periods, and warn of a header among them that is no date."""
    columns, stamps = part.columns, list(part.columns.periods.values())
    repeated = len(stamps) - len(set(stamps))
    # Without years, January may follow December, but whole blocks may be units and money.
    if repeated and not part.table.across and (not stamps[0].number or 2 * repeated >= len(stamps)):
        twice = next(i for i, stamp in columns.periods.items() if stamps.count(stamp) > 1)
        raise InputError(
            f"{part.table.row_place(-1)}: the period {quoted(columns.header(twice))} is there "
            "twice. Give each its year, or rename the columns that are not units sold."
        )
    for i in range(min(columns.periods), max(columns.periods)):
        header = columns.header(i)
        if (
            i not in columns.periods
            and header[:1].isdigit()
            and not stamp_of(header, "day")
            and part.table.holds_numbers(i)
        ):
            part.lines.context.check(
                "no_date", f"{part.table.column_place(i)} left out, as {quoted(header)} is no date"
            )


def _without_copies(part: Joined, rows: Ints) -> Ints:
    """Where an item has one row a period, the same row twice was exported twice."""
    columns, days = part.columns, part.lines.days
    if (
        days is None
        or (part.lines.step == "day" and "on_hand" not in columns)
        or columns.has_any("order_no", "movement")
    ):
        return rows
    slots = groups_of(part.owners[rows], days[rows], columns.places()[rows])
    if not 0 < len(rows) - (slots.max(initial=0) + 1) <= _FEW_REPEATS * len(rows):
        return rows
    labels = (columns.fields["item"], columns.fields.get("date"))
    others = [
        columns.coded(i).codes[rows] for i in range(len(part.table.header)) if i not in labels
    ]
    kept = np.sort(first_rows(groups_of(slots, *others)))
    if copies := np.delete(rows, kept).tolist():
        part.lines.context.check(
            "duplicate_rows",
            f"{counted(len(copies), 'duplicate row')} counted once, such as "
            f"{part.table.row_place(copies[0])}",
        )
    return rows[kept]
