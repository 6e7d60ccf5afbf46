"""Which row is the header, and what the rows above and below it add to it."""

from collections.abc import Mapping, Sequence
from itertools import islice, zip_longest

from jrp_xl.reading.cells.dates import stamp_of
from jrp_xl.reading.cells.grid import (
    Cell,
    Row,
    cell_at,
    error_of,
    is_blank,
    is_blank_row,
    text_of,
)
from jrp_xl.reading.cells.numbers import looks_numeric
from jrp_xl.reading.vocabulary.headers import (
    COUNTS,
    bare,
    period_alone,
    period_in,
    periods_across,
    read_header,
    squashed,
)

# The header must be among the first this many rows, or columns, that hold anything.
SEARCH_DEPTH = 60


def best_header(rows: Sequence[Row], columns: Mapping[str, str]) -> tuple[float, int]:
    """The score and index of the first row that looks most like a header."""
    indices = list(islice((i for i, row in enumerate(rows) if not is_blank_row(row)), SEARCH_DEPTH))
    filled = [rows[index] for index in indices]
    scores = [
        _score(row, below, columns) for row, below in zip_longest(filled, filled[1:], fillvalue=())
    ]
    if any(scores):
        return max(scores), indices[scores.index(max(scores))]
    widths = [sum(not is_blank(cell) for cell in row) for row in filled] or [0]
    widest = widths.index(max(widths))
    # A header's corner cell may be empty.
    if widest and widths[widest - 1] == widths[widest] - 1 and is_blank(filled[widest - 1][0]):
        widest -= 1
    return 0, indices[widest] if indices else 0


def _score(row: Row, below: Row, columns: Mapping[str, str]) -> float:
    cells = [cell for cell in row[:500] if not is_blank(cell)]
    texts = [text_of(cell) for cell in cells if not looks_numeric(cell)]
    figures = len(cells) - len(texts)
    has_periods = _has_periods(row[:500], below, figures)
    if 2 * figures >= len(cells) and len(texts) < 2 and not has_periods:
        return 0
    fields = {read_header(text).field for text in texts} - {None}
    if columns:
        names = {squashed(text) for text in texts} | {bare(text) for text in texts}
        fields |= {field for field, header in columns.items() if squashed(header) in names}
    if has_periods:
        fields.add("demand")
    elif figures and (len(fields) <= figures or any(map(stamp_of, cells)) or not _is_sure(texts)):
        return 0  # a row of data, whose item is called "D" or whose unit is "pcs"
    return 1 + len(fields) if fields.intersection(COUNTS) else 2 * len(fields) / (len(fields) + 3)


def _is_sure(texts: list[str]) -> bool:
    return sum(bool(meaning.field) and not meaning.rank for meaning in map(read_header, texts)) > 1


def _has_periods(row: Row, below: Row, figures: int) -> bool:
    """A row of data may hold several dates too, but then so does the next."""
    if figures and not all(stamp_of(cell, "day") for cell in row[-2:] if looks_numeric(cell)):
        return False
    periods = periods_across(row)
    return (
        bool(periods)
        and figures <= sum(looks_numeric(row[i]) for i in periods) + len(periods) // 12
        and not any(stamp_of(cell_at(below, i)) for i in periods)
        and read_header(text_of(cell_at(below, min(periods)))).field not in COUNTS
        and not is_blank_row(below)
    )


def labels_rows(corner: Sequence[Row], index: int) -> bool:
    """Whether a column holds the rows' labels: it comes first, and holds mostly headers."""
    labels = [text_of(cell) for cell in corner[index] if not is_blank(cell)]
    known = sum(read_header(label).field is not None for label in labels)
    is_first = all(sum(not is_blank(cell) for cell in row) < 2 for row in corner[:index])
    return is_first and known > 1 and 2 * known >= len(labels) - len(periods_across(corner[index]))


def with_row_above(header: Row, above: Row) -> Row:
    """Join a header of two rows: a field's name merged over both, or "Monthly" over "Demand"."""
    if periods_across(header):
        return _with_years(header, above)
    if periods_across(above):
        return _with_periods(header, above)
    if any(map(looks_numeric, above)):
        return header
    present = {read_header(text_of(name)).field for name in header} | {None}

    def joined(name: Cell, upper: Cell) -> Cell:
        meaning = read_header(text_of(name))
        if is_blank(name):
            return name if read_header(text_of(upper)).field in present else upper
        if meaning.field and not meaning.period and (period := period_alone(upper)):
            return f"{text_of(name)} (per {period})"
        return name

    return [joined(*pair) for pair in zip_longest(header, above)] if above else header


def _with_periods(header: Row, above: Row) -> Row:
    """Give Qty and Value the month that is merged over them."""
    periods, period, joined = periods_across(above), "", []
    repeated = {name for name in map(text_of, header) if list(map(text_of, header)).count(name) > 1}
    for column, (name, upper) in enumerate(zip_longest(header, above)):
        period = text_of(upper) if column in periods else period * is_blank(upper)
        joined.append(f"{period} {text_of(name)}" if period and text_of(name) in repeated else name)
    return joined


def _with_years(header: Row, above: Row) -> Row:
    """Give months the year that is merged over them, and other columns any name above them."""
    periods, year, joined = periods_across(header), "", []
    for column, (name, upper) in enumerate(zip_longest(header, above)):
        stamp = stamp_of(upper, "year")
        year = text_of(upper) if stamp and stamp.grain == "year" else year
        if year and column in periods and periods[column].number:
            name = f"{text_of(name)} {year}"
        joined.append(upper if is_blank(name) and read_header(text_of(upper)).field else name)
    return joined


def is_unit_row(header: Row, row: Row) -> bool:
    """Whether a row gives the units of the header above it, as in "", "units/month", "$"."""
    if any(looks_numeric(cell) or error_of(cell) for cell in row):
        return False
    cells = {read_header(text_of(name)).field: cell_at(row, i) for i, name in enumerate(header)}
    unit = text_of(cells.get("demand", cells.get("quantity")))
    is_unit = period_in(unit) or squashed(unit) in ("units", "pcs", "ea", "qty", "개")
    labels = [cells[name] for name in ("item", "name", "description") if name in cells]
    return bool(is_unit or (unit and labels and not any(map(squashed, labels))))
