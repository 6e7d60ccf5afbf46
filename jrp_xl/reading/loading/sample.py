"""What the template holds: invented stock and sales of a packaging store."""

import datetime as dt
import zlib
from collections.abc import Iterable, Sequence

from jrp_xl.reading.cells.grid import Cell, Grid, Rows, cell_at
from jrp_xl.reading.edits import Edit

BOXES, WRAPS = "Sample Box Works", "Sample Wrap Supply"
LIMITS = {"budget": 9_000, "weight": 4_000, "volume": 30}
SETTINGS: dict[str, Cell] = {
    "major_cost": 240,
    "minor_cost": 18,
    "holding_rate": 0.24,
    "shortage_cost": 0.4,
    "review_days": 7,
    "method": "EXACT",
}
SUPPLIERS: list[dict[str, Cell]] = [
    {"Supplier": BOXES, "Email": "orders@boxes.example", "Payment terms": "30 days net"},
    {
        "Supplier": WRAPS,
        "Email": "sales@wraps.example",
        "Payment terms": "14 days net",
        "Major cost": 90,
        "Freight": 45,
        "Free freight from": 1_500,
    },
]
_HISTORY_WEEKS = 26
_WITH_ITEMS = ("Items", "Sales", "Suppliers")

_OF_ITEMS = ("Item", "Unit cost", "On hand", "Lead time", "Supplier", "Pack", "Weight", "Volume")
# After its name, each has the yearly demand from which its sales are made up.
_ITEMS = (
    ("Shipping box, small", 48_000, 0.42, 1_150, 7, BOXES, 25, 0.12, 0.0009),
    ("Shipping box, medium", 36_000, 0.78, 900, 7, BOXES, 25, 0.28, 0.0021),
    ("Shipping box, large", 9_500, 1.45, 420, 7, BOXES, 20, 0.55, 0.0044),
    ("Padded envelope", 30_000, 0.19, 1_400, 7, BOXES, 100, 0.02, 0.0005),
    ("Kraft paper, roll", 260, 28, 47, 14, BOXES, None, 12, 0.03),
    ("Corner guards, bundle", 110, 14.5, 9, 14, BOXES, None, 4, 0.012),
    ("Packing tape, roll", 5_200, 1.35, 216, 7, WRAPS, 36, 0.15, 0.0005),
    ("Bubble wrap, roll", 420, 21.5, 10, 7, WRAPS, None, 3.2, 0.2),
    ("Stretch film, roll", 900, 11.8, 36, 7, WRAPS, 6, 2.4, 0.005),
    ("Address labels, roll", 640, 6.9, 132, 7, WRAPS, 12, 0.6, 0.001),
    ("Strapping, coil", 52, 39, 14, 14, WRAPS, None, 9, 0.03),
    ("Fragile stickers, roll", 90, 4.6, 40, 7, WRAPS, 10, 0.3, 0.0006),
)
_NAMES = frozenset(name for name, *_ in _ITEMS)


def items() -> list[dict[str, Cell]]:
    return [dict(zip(_OF_ITEMS, (name, *figures), strict=True)) for name, _, *figures in _ITEMS]


def sales(today: dt.date) -> Rows:
    """A line for each item in each of the last whole weeks. The ups and downs never change."""
    monday = today - dt.timedelta(today.weekday())
    rows: Rows = []
    for week in range(_HISTORY_WEEKS):
        date = monday - dt.timedelta(weeks=_HISTORY_WEEKS - week)
        for name, demand, *_ in _ITEMS:
            chance = zlib.crc32(f"{week * week} {name}".encode()) % 1000 / 1000
            rows.append([date, name, round(demand / 52 * (0.55 + 0.9 * chance))])
    return rows


def has_any(names: Iterable[Cell]) -> bool:
    return not _NAMES.isdisjoint(names)


def is_in(book: Sequence[Grid]) -> bool:
    """Whether Items has one of the sample's items, from one of its suppliers."""
    rows = (row for sheet in book if sheet.name == "Items" for row in sheet.rows)
    return any(has_any(row) and (BOXES in row or WRAPS in row) for row in rows)


def cleared(book: Sequence[Grid]) -> list[Edit]:
    """The edits that empty each row of the sample, and each limit that is still the sample's."""
    edits = []
    for sheet in book:
        edit = Edit(sheet, 0)
        for index, row in enumerate(sheet.rows):
            is_ours = has_any(row) or (sheet.name == "Suppliers" and (BOXES in row or WRAPS in row))
            if is_ours and sheet.name in _WITH_ITEMS:
                for column in range(len(row)):
                    edit.set(index, column, None)
            elif sheet.name == "Limits" and (cell_at(row, 0), cell_at(row, 1)) in LIMITS.items():
                edit.set(index, 1, None)
        edits += [edit] if edit.cells else []
    return edits
