"""Find the columns that say which item a row is about, when and where, by header and content."""

import numpy as np

from jrp_xl.reading.cells.dates import TIME_OF_DAY, stamp_of
from jrp_xl.reading.cells.grid import text_of
from jrp_xl.reading.cells.long_rows import groups_of
from jrp_xl.reading.tables.columns import Columns
from jrp_xl.reading.tables.words import movement_column
from jrp_xl.reading.vocabulary.fields import ALL_FIELDS, COSTS
from jrp_xl.reading.vocabulary.headers import COUNTS, period_in

# Two columns name the same things if they have about as many distinct cells.
_ALIKE = 1.25
# The rank of headers such as "Last updated", whose dates are seldom a log's.
STRAY_DATE = 2
# In a snapshot, at least this many rows of an item and day suggest stores.
_ROWS_OF_STORES = 1.5
# In a log, a name is on at least this many lines on average.
_LINES_PER_NAME = 5


def find_item(columns: Columns) -> None:
    """Set `item` to the code, or else the name, and `description` to the name beside a code."""
    fields, fitting = columns.fields, columns.fitting
    chosen = [fields[name] for name in ("item", "description") if columns.is_chosen(name)]
    names = [
        i for name in ("name", "description") for i in fitting.get(name, ()) if i not in chosen
    ]
    labels = [i for i in names if columns.is_filled(i)]
    # In some exports "Item" is the number of an order's line.
    labels.sort(key=columns.holds_numbers if len(fitting.get("name", ())) > 1 else lambda _: False)
    fields.pop("name", None)
    if not columns.is_chosen("item"):
        fields.pop("item", None)
        beside = chosen + labels
        codes = [i for i in fitting.get("item", ()) if _is_code(columns, i, beside)]
        codes.sort(
            key=lambda i: (
                columns.meanings[i].rank,
                columns.holds_numbers(i),
                _is_row_number(columns, i),
            )
        )
        if not labels and (not codes or columns.meanings[codes[0]].rank):
            # With no sure header, the column that tells most items apart has them.
            named = [i for i in codes if not _is_row_number(columns, i)]
            codes = named + _unnamed_text(columns) or codes
            codes.sort(key=lambda i: -_distinct(columns, i))
        keys = codes or labels or names or fitting.get("item")
        if keys and not columns.is_off("item"):
            fields["item"] = keys[0]
    if not columns.is_chosen("description"):
        fields.pop("description", None)
        others = [i for i in labels if i != fields.get("item") and _describes(columns, i)]
        if others and "item" in fields and not columns.is_off("description"):
            fields["description"] = others[0]


def item_labels(columns: Columns) -> list[int]:
    """Every column that another table might know an item by, the key first."""
    fields = [columns.fields.get(name) for name in ("item", "description")]
    others = [
        i
        for name in ("item", "name")
        for i in columns.fitting.get(name, ())
        if columns.meanings[i].rank < 2
    ]
    return list(dict.fromkeys(i for i in (*fields, *others) if i is not None))


def find_date(columns: Columns, *, serials: bool) -> None:
    """Set `date` to the column of dates, whatever its header. Numbers need one, or `serials`."""
    if columns.is_chosen("date") or columns.is_off("date"):
        return
    columns.fields.pop("date", None)
    headed = columns.fitting.get("date", [])
    stray = [i for i in headed if columns.meanings[i].rank >= STRAY_DATE]
    periods = [i for name in ("week", "month", "day") for i in columns.fitting.get(name, ())]
    unknown = [
        i
        for i, meaning in enumerate(columns.meanings)
        if not meaning.field and i not in (*columns.periods, *columns.fields.values())
    ]
    candidates = [(i, grain_expected(columns, i)) for i in headed + periods if i not in stray]
    candidates += [(i, "day" if serials else "") for i in unknown]
    candidates += [(i, grain_expected(columns, i)) for i in stray + columns.fitting.get("year", [])]
    for column, grain in candidates:
        if holds_dates(columns, column, grain):
            columns.fields["date"] = column
            return
    if headed and columns.meanings[headed[0]].rank == 0:
        columns.fields["date"] = headed[0]


def find_stores(columns: Columns) -> None:
    """Under an unknown header, the stores are what sets apart an item's stock figures of a day."""
    if not all(name in columns for name in ("item", "date", "on_hand")):
        return
    places = columns.fitting.setdefault("location", [])
    same = groups_of(columns.groups("item", "date"), *(columns.coded(i).codes for i in places))

    def count_with(column: int) -> int:
        return int(groups_of(same, columns.coded(column).codes).max()) + 1

    days = int(same.max()) + 1
    if len(same) < _ROWS_OF_STORES * days or count_with(columns.fields["on_hand"]) == days:
        return
    taken = {*columns.fields.values(), movement_column(columns)}
    for i, meaning in enumerate(columns.meanings):
        if (
            not (meaning.field or i in taken)
            and not any(TIME_OF_DAY.search(f" {text_of(cell)}") for cell in columns.sample(i)[:3])
            and _distinct(columns, i) <= 2 * len(same) / days
            and count_with(i) == len(same)
        ):
            places.append(i)
            columns.used.add(i)
            return


def grain_expected(columns: Columns, column: int) -> str:
    """What a plain number in a column of dates counts."""
    field = columns.meanings[column].field
    if field in ("week", "month", "year"):
        return "quarter" if period_in(columns.header(column)) == "quarter" else str(field)
    return "day"


def holds_dates(columns: Columns, column: int, grain: str = "") -> bool:
    cells = columns.sample(column)[:40]
    stamps = [stamp for cell in cells if (stamp := stamp_of(cell, grain or None))]
    if not columns.meanings[column].field:
        # "M1" and "W2" are more likely a machine and a warehouse.
        are_dated = all(stamp.day or stamp.swapped for stamp in stamps)
        are_month_names = len(stamps) == len(cells) and all(text_of(c).isalpha() for c in cells)
        if not (are_dated or are_month_names) or any(stamp.grain == "year" for stamp in stamps):
            return False
    return 2 * len(stamps) > len(cells)


def _distinct(columns: Columns, column: int) -> int:
    return len({text_of(cell) for cell in columns.coded(column).cells} - {""})


def _is_code(columns: Columns, column: int, labels: list[int]) -> bool:
    """A loose header such as "ID" may be that of a line, and "Brand" of a group of items."""
    rank = columns.meanings[column].rank
    if not columns.is_filled(column):
        return False
    if not labels:
        return True
    label = columns.meanings[labels[0]]
    is_dated = any(not columns.meanings[i].rank for i in columns.fitting.get("date", ()))
    if rank == 0:
        return not (is_dated and _numbers_the_lines(columns, column, labels[0]))
    if is_dated and _distinct(columns, labels[0]) < _distinct(columns, column) == len(
        columns.table.rows
    ):
        return False
    if rank > 1 and (_is_row_number(columns, column) or label.field == "name" or label.rank == 0):
        return False
    codes, names = _distinct(columns, column), _distinct(columns, labels[0])
    return names <= codes * (1 if rank > 1 else _ALIKE) and codes <= names * _ALIKE


def _numbers_the_lines(columns: Columns, column: int, label: int) -> bool:
    """Even a "Product ID" may count the lines of a log, in which the names repeat."""
    rows = len(columns.table.rows)
    counts = [columns.meanings[columns.fields[name]] for name in COUNTS if name in columns]
    return (
        any(count.is_past or count.field == "quantity" for count in counts)
        and "on_hand" not in columns
        and _is_row_number(columns, column)
        and _distinct(columns, column) == rows >= _LINES_PER_NAME * _distinct(columns, label)
    )


def _is_row_number(columns: Columns, column: int) -> bool:
    first = [text_of(cell) for cell in columns.sample(column)[:5]]
    return any(first == [str(start + i) for i in range(len(first))] for start in (0, 1))


def _describes(columns: Columns, column: int) -> bool:
    """Whether a column stays much the same for an item, as its name does and a remark does not."""
    if "item" not in columns.fields or columns.meanings[column].field == "name":
        return True
    items = columns.coded(columns.fields["item"])
    if len(items.cells) == len(items.codes) or columns.meanings[column].rank == 0:
        return True
    rows = items.filled & columns.coded(column).filled
    pairs = groups_of(items.codes[rows], columns.coded(column).codes[rows])
    return bool(pairs.max(initial=0) < 1.5 * len(np.unique(items.codes[rows])))


def _unnamed_text(columns: Columns) -> list[int]:
    """A column of text left of all the figures: the one that sets the price, or the first."""
    figures = [i for name, i in columns.fields.items() if ALL_FIELDS[name].is_figure]
    first = min([*figures, *columns.periods], default=0)
    texts = [
        i
        for i in range(first)
        if (i not in columns.fields.values() or i == columns.fields.get("movement"))
        and not columns.holds_numbers(i)
        and 2 * len(columns.sample(i)) > len(columns.sample(first))
        and not holds_dates(columns, i)
    ]
    if (
        len(texts) > 1
        and "date" in columns
        and (price := next(filter(columns.has_any, COSTS), None))
    ):
        prices = columns.coded(columns.fields[price]).codes
        # A line's own number has one price too.
        kinds = {i: groups_of(columns.coded(i).codes, prices).max() + 1 for i in texts}
        setting = [i for i in texts if 1 < kinds[i] == len(columns.coded(i).cells)]
        texts = sorted(setting, key=lambda i: (kinds[i] == len(prices), -kinds[i])) or texts
    return texts[:1]
