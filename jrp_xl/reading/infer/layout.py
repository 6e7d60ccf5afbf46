"""Find the table in a grid: below titles, away from A1, or with items across the columns."""

from collections.abc import Collection, Sequence
from itertools import islice, zip_longest

from jrp_xl.reading.cells.dates import stamp_of
from jrp_xl.reading.cells.grid import (
    Cell,
    Grid,
    Row,
    cell_at,
    error_of,
    is_blank,
    is_blank_row,
    is_number,
    text_of,
    without_blank_end,
)
from jrp_xl.reading.cells.numbers import looks_numeric
from jrp_xl.reading.tables.table import table_in
from jrp_xl.reading.vocabulary.fields import COUNTS
from jrp_xl.reading.vocabulary.headers import (
    bare,
    periods_across,
    read_header,
    read_headers,
    squashed,
)

# The header must be among the first this many rows, or columns, that hold anything.
SEARCH_DEPTH = 60
_MOST_SIDEWAYS_ROWS = 1000
# A demand and three more fields, with figures below: no later row is looked at.
_PLAIN_HEADER = 5


def find_layout(
    grid: Grid, named: Collection[str], across: bool | None = None
) -> tuple[int | None, bool]:
    """The header's index, if there is a header, and whether the items run across.

    `named` are the squashed headers that the user speaks of.
    """
    rows = without_blank_end(grid.rows)
    score, index = best_header(rows, named)
    if across or (across is None and score < 3 and len(rows) <= _MOST_SIDEWAYS_ROWS):
        corner = list(islice(zip_longest(*rows[: 2 * SEARCH_DEPTH]), SEARCH_DEPTH))
        score_across, index_across = best_header(corner, named)
        if across or (score_across > max(score, 2) and _labels_rows(corner, index_across)):
            return index_across, True
    return None if score < 2 and header_by_position(rows) else index, False


def has_items_with(grid: Grid, *fields: str) -> bool:
    """Whether a sheet surely has one of these columns, whatever its name says."""
    if not without_blank_end(grid.rows):
        return False
    index, across = find_layout(grid, ())
    meanings = () if across else read_headers(table_in(grid, index, across=False).header)
    sure = [meaning.field for meaning in meanings if meaning.field and not meaning.rank]
    return len(sure) > 1 and any(name in sure for name in fields)


def header_by_position(rows: Sequence[Row]) -> list[Cell]:
    """For a table that is just figures: name (optional), D, h, s, b (optional). Else empty.

    Three columns with a date among them are a log's.
    """
    first = next((i for i, row in enumerate(rows) if not is_blank_row(row)), 0)
    sample = rows[first : first + SEARCH_DEPTH]
    used = [i for row in sample for i, cell in enumerate(row) if not is_blank(cell)]
    if not used or not 3 <= (width := max(used) - (left := min(used)) + 1) <= 5:
        return []
    top = [cell_at(sample[0], left + i) for i in range(width)]
    figures = sum(looks_numeric(cell) or bool(error_of(cell)) for cell in top)
    if width == 3 and figures and (log := _log_header(top)):
        return [None] * left + log
    is_header = not _is_name(top[0]) or read_header(text_of(top[0])).field
    if figures < 2 or (is_header and any(stamp_of(cell_at(row, left)) for row in sample[1:2])):
        return []
    names = [cell_at(row, left) for row in sample if not is_blank(cell_at(row, left))]
    named = width == 5 or 2 * sum(map(_is_name, names)) > len(names)
    return [*[None] * left, *["Item"] * named, *"Dhsb"[: width - named]]


def best_header(rows: Sequence[Row], named: Collection[str] = ()) -> tuple[float, int]:
    """The score and index of the first row that looks most like a header."""
    indices = list(islice((i for i, row in enumerate(rows) if not is_blank_row(row)), SEARCH_DEPTH))
    filled = [rows[index] for index in indices]
    scores: list[float] = []
    for row, below in zip_longest(filled, filled[1:], fillvalue=()):
        if max(scores, default=0) >= _PLAIN_HEADER and any(map(is_number, row)):
            break
        scores.append(_score(row, below, named))
    filled = filled[: len(scores) + 1]
    widths = [sum(not is_blank(cell) for cell in row) for row in filled] or [0]
    widest = widths.index(max(widths))
    # A known word in a title does not make it the header of a far wider table.
    scores = [
        s if s >= 2 or 3 * width > widths[widest] else 0
        for s, width in zip(scores, widths, strict=False)
    ]
    if any(scores):
        best = scores.index(max(scores))
        return max(scores), indices[best + any(map(_is_second_row, filled[best + 1 : best + 2]))]
    # A header's corner cell may be empty.
    if widest and widths[widest - 1] == widths[widest] - 1 and is_blank(filled[widest - 1][0]):
        widest -= 1
    return 0, indices[widest] if indices else 0


def _is_second_row(row: Row) -> bool:
    """Whether it repeats a group of headers, as Quantity and Value do under Opening and Closing."""
    names = [text_of(cell) for cell in row if not is_blank(cell)]
    repeated = {name for name in names if names.count(name) > 1}
    return (
        len(repeated) > 1
        and not any(map(looks_numeric, row))
        and any(read_header(name).field in COUNTS for name in repeated)
    )


def _score(row: Row, below: Row, named: Collection[str]) -> float:
    cells = [cell for cell in row[:500] if not is_blank(cell)]
    texts = [text_of(cell) for cell in cells if not looks_numeric(cell)]
    figures = len(cells) - len(texts)
    has_periods = _has_periods(row[:500], below, figures)
    if 2 * figures >= len(cells) and len(texts) < 2 and not has_periods:
        return 0
    fields = {read_header(text).field for text in texts} - {None}
    if named:
        unknown = [text for text in texts if not read_header(text).field]
        fields |= {text for text in unknown if squashed(text) in named or bare(text) in named}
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


def _labels_rows(corner: Sequence[Row], index: int) -> bool:
    """Whether a column holds the rows' labels: it comes first, and holds mostly headers."""
    labels = [text_of(cell) for cell in corner[index] if not is_blank(cell)]
    known = sum(read_header(label).field is not None for label in labels)
    is_first = all(sum(not is_blank(cell) for cell in row) < 2 for row in corner[:index])
    return is_first and known > 1 and 2 * known >= len(labels) - len(periods_across(corner[index]))


def _log_header(row: Row) -> list[Cell] | None:
    """The names for a row of a date, an item and a quantity. The date may be in any place."""
    # A serial could be a demand, unless the item's name follows it.
    stamps = [
        stamp_of(cell, "day" if i == 0 and _is_name(row[1]) else None) for i, cell in enumerate(row)
    ]
    dates = [i for i, stamp in enumerate(stamps) if stamp and stamp.day]
    if len(dates) != 1:
        return None
    header: list[Cell] = ["Item", "Quantity"]
    header.insert(dates[0], "Date")
    return header


def _is_name(cell: Cell) -> bool:
    text = text_of(cell)
    return (text.isdigit() and len(text) > 1 and text[0] == "0") or not (
        looks_numeric(cell) or error_of(cell)
    )
