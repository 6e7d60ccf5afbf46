"""What stands around an item table and bears on it: titles, settings and qualifying columns."""

import re
from collections.abc import Iterator
from itertools import pairwise

from jrp_xl.errors import InputError
from jrp_xl.model.stock import MAX_HORIZON_DAYS
from jrp_xl.model.wording import listed
from jrp_xl.reading.cells.dates import Stamp, stamp_of
from jrp_xl.reading.cells.grid import Cell, Row, cell_at, error_of, is_blank, quoted, text_of
from jrp_xl.reading.cells.numbers import looks_numeric
from jrp_xl.reading.meaning.catalogue import Catalogue
from jrp_xl.reading.meaning.item_rows import is_setting
from jrp_xl.reading.meaning.lines import Lines
from jrp_xl.reading.options.given import Given, Options
from jrp_xl.reading.tables.columns import Columns
from jrp_xl.reading.vocabulary import keys_within
from jrp_xl.reading.vocabulary.fields import FIELDS
from jrp_xl.reading.vocabulary.headers import DAYS_IN, bare, period_alone, period_in, read_header
from jrp_xl.reading.vocabulary.units import is_scaled

# Settings beside the table are looked for this far down.
_SIDE_ROWS = 200


def pairs_around(columns: Columns, rows_below: list[int]) -> tuple[list[Given], list[str]]:
    """Labelled figures such as "Major cost, 200": the settings, and a note on the rest."""
    table = columns.table
    if table.across and columns.periods:
        return [], []
    used = [*columns.fields.values(), *columns.periods] or [0]
    left, right = min(used), max(used)
    while left and not is_blank(cell_at(table.header, left - 1)):
        left -= 1
    while not is_blank(cell_at(table.header, right + 1)):
        right += 1
    rows = [(i - table.first_row, row) for i, row in enumerate(table.above)]
    rows += [(i, table.rows[i]) for i in rows_below]
    for index, row in enumerate([table.header, *table.rows[:_SIDE_ROWS]], start=-1):
        if index not in rows_below:
            rows.append((index, [None if left <= i <= right else c for i, c in enumerate(row)]))
    settings: list[Given] = []
    others: list[Given] = []
    for index, row in rows:
        for label, column in _pairs(row):
            given = Given(text_of(label).rstrip(":"), row[column], table.place(index, column))
            (settings if is_setting([given.name, *row[column : column + 2]]) else others).append(
                given
            )
    labels = listed([quoted(given.name) for given in others], 3)
    return settings, [f"figures around the table that were not read: {labels}"] * bool(others)


def _pairs(row: Row) -> Iterator[tuple[Cell, int]]:
    filled = [(column, cell) for column, cell in enumerate(row) if not is_blank(cell)]
    for (_, label), (column, value) in pairwise(filled):
        is_label = isinstance(label, str) and not (looks_numeric(label) or error_of(label))
        if is_label and looks_numeric(value):
            yield label, column


def check_titles(lines: Lines, options: Options) -> list[str]:
    """Refuse a period that only a title gives, and return a note on any scale that one gives."""
    columns, table, notes = lines.columns, lines.table, []
    demand = columns.fields.get("demand")
    timeless = (
        demand is not None
        and not lines.is_log
        and not columns.periods
        and not read_header(columns.header(demand)).period
    )
    for index, row in enumerate(table.above):
        for column, cell in enumerate(row):
            if not isinstance(cell, str):
                continue
            period = _period_of_demand(cell)
            is_total = timeless and columns.meanings[demand or 0].is_past
            if (
                is_total
                and not (options.get("history_days") or options.get("per"))
                and (days := _days_covered(cell))
            ):
                raise InputError(
                    f"{table.place(index - table.first_row, column)}: {quoted(cell)} suggests that "
                    "the sales are not a year's. If they cover that time, give "
                    f"`history_days={days}`."
                )
            if timeless and period not in (None, "year") and not options.get("per"):
                raise InputError(
                    f"{table.place(index - table.first_row, column)}: {quoted(cell)} suggests "
                    f"demand per {period}, but the header does not say so. Add (per {period}) or "
                    "(per year) to the Demand header."
                )
            if re.search(r"(?i)\bin (?:thousand|million|'?000)|단위", cell) and is_scaled(
                cell.casefold()
            ):
                notes.append(f"the title says {quoted(cell)}, but figures were read as they stand")
    return notes


def _days_covered(title: str) -> int | None:
    """The days of "1 Jan 2025 to 31 Mar 2025" or "Sales for March 2025", unless they are a year."""
    words = [word for word in re.split(r"[\s~–]+", title[:200]) if word != "-"]
    stamps: list[Stamp] = []
    while words:
        found = ((n, stamp_of(" ".join(words[:n]))) for n in (3, 2, 1))
        length, stamp = next(((n, s) for n, s in found if s and not s.number), (1, None))
        stamps += [stamp] if stamp else []
        words = words[length:]
    if len(stamps) == 1 and stamps[0].grain != "day" and "sales" in keys_within("tables", title):
        return round(DAYS_IN[stamps[0].grain])
    if len(stamps) != 2:
        return None
    first, last = stamps
    days = (
        last.day - first.day
        if first.day and last.day
        else (last.swapped or 0) - (first.swapped or 0)
    )
    days += round(DAYS_IN[last.grain])
    return days if 0 < days <= MAX_HORIZON_DAYS and abs(days - DAYS_IN["year"]) > 7 else None


def _period_of_demand(title: str) -> str | None:
    """The period of "Monthly" or of "Monthly usage report", but not of "Monthly meeting"."""
    words = re.findall(r"[^\W\d_]+", title[:200])
    for count in (2, 3):
        for start in range(len(words) - count + 1):
            header = read_header(" ".join(words[start : start + count]))
            if header.field == "demand" and header.period:
                return header.period
    return period_alone(title)


def layout_notes(lines: Lines) -> list[str]:
    """What was unusual about the way in which a table is laid out."""
    columns, table, notes = lines.columns, lines.table, []
    anchor = columns.fields.get("demand", min(columns.periods, default=None))
    read = [i for name, i in columns.fields.items() if name in (*FIELDS, "price")]
    if (
        anchor is not None
        and not table.across
        and (apart := [quoted(columns.header(i)) for i in read if columns.is_apart(i, anchor)])
    ):
        notes.append(f"read with the items, across an empty column: {listed(apart)}")
    if not table.has_header:
        order = ", ".join(text_of(cell) for cell in table.header if cell)
        notes.append(f"no header, so the columns were read as {order}")
    if table.across:
        notes.append(f"{table.grid.label} was read sideways, with an item in each column")
    if totals := lines.sorted.look_like_totals:
        notes.append(
            f"planned as items, though they add up the rows above them: {listed(totals, 3)}"
        )
    return notes


def check_qualifiers(lines: Lines, catalogue: Catalogue) -> None:
    """Refuse a column that gives each row its own currency, price unit or period."""
    table, cost = lines.table, catalogue.fields.get("unit_cost")
    is_priced = (lines is catalogue.main.lines and not lines.is_log) or (
        cost is not None and cost.table is table
    )
    for column, header in enumerate(table.header):
        name = bare(header)
        if name not in ("currency", "통화", "priceunit", "priceper", "period", "per", "기간"):
            continue
        if not is_priced or column == lines.columns.fields.get("date"):
            continue
        coded = lines.columns.coded(column)
        codes, cells = coded.codes, coded.cells
        values = {text_of(cells[code]).casefold() for code in set(codes[lines.live].tolist())} - {
            ""
        }
        if name in ("currency", "통화"):
            wrong = len(values) > 1
        else:
            periods = {period_in(value) for value in values} - {None}
            lots = {value for value in values if looks_numeric(value) and name != "period"} - {"1"}
            wrong = bool(lots or periods - {lines.context.options.get("per") or "year"})
        if wrong:
            raise InputError(
                f"{table.column_place(column)}: {quoted(header)} changes what the figures mean "
                f"({listed(sorted(values), 3)}). Convert them to single units, one currency and "
                "one period, and then remove this column."
            )
