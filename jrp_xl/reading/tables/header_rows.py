"""What the rows above and below a header add to it."""

from itertools import zip_longest

from jrp_xl.reading.cells.dates import stamp_of
from jrp_xl.reading.cells.grid import Cell, Row, cell_at, error_of, is_blank, text_of
from jrp_xl.reading.cells.numbers import looks_numeric
from jrp_xl.reading.vocabulary.headers import (
    period_alone,
    period_in,
    periods_across,
    read_header,
    squashed,
)


def with_row_above(header: Row, above: Row) -> Row:
    """Join a header of two rows: a field's name merged over both, or "Monthly" over "Demand"."""
    if periods_across(header):
        return _with_years(header, above)
    if periods_across(above):
        return _with_groups(header, above)
    if any(map(looks_numeric, above)):
        return header
    if sum(not is_blank(cell) for cell in above) > 1:
        header = _with_groups(header, above)
    present = {read_header(text_of(name)).field for name in header} | {None}

    def joined(name: Cell, upper: Cell) -> Cell:
        meaning = read_header(text_of(name))
        if is_blank(name):
            return name if read_header(text_of(upper)).field in present else upper
        if meaning.field and not meaning.period and (period := period_alone(upper)):
            return f"{text_of(name)} (per {period})"
        return name

    return [joined(*pair) for pair in zip_longest(header, above)] if above else header


def _with_groups(header: Row, above: Row) -> Row:
    """Tell each Qty and Value from the others by what is merged over it, such as Closing or May."""
    names, group, joined = list(map(text_of, header)), "", []
    for name, upper in zip_longest(header, above):
        is_repeated = not is_blank(name) and names.count(text_of(name)) > 1
        group = text_of(upper) or ("" if is_blank(name) else group)
        is_aside = text_of(name).startswith("(") and not is_blank(upper)
        joined.append(f"{group} {text_of(name)}" if group and (is_repeated or is_aside) else name)
    # Titles that are centred over their groups, and not merged, would each take a part of the next.
    given = [new for new, old in zip_longest(joined, header) if new != old]
    kept = [text_of(new) for new, old in zip_longest(joined, header) if new == old]
    starts_late = any(name and names.count(name) > 1 for name in kept)
    return header if starts_late and len(set(given)) < len(given) else joined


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
