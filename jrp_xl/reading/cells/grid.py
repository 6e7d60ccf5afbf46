"""Cells as every door hands them to the reader."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any, Literal

# A cell holds None, a number, a bool, text, a date or a time. An error cell is its English text,
# such as "#N/A", or the integer that Excel's COM interface gives for it.
Cell = object
Row = Sequence[Cell]
Rows = list[list[Cell]]

# Cell A1 of every sheet that we write starts with this. It tells our sheets from the user's.
REPORT_MARK = "jrp-xl: "
# Stands for a formula whose workbook was saved without its value.
NOT_CALCULATED = "#NOT CALCULATED"

_COM_ERROR_BASE = -2146828288
_ERRORS = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2043: "#GETTING_DATA",
    2045: "#SPILL!",
    2046: "#CONNECT!",
    2047: "#BLOCKED!",
    2048: "#UNKNOWN!",
    2049: "#FIELD!",
    2050: "#CALC!",
    2051: "#BUSY!",
}
_ERROR_TEXTS = frozenset([*_ERRORS.values(), NOT_CALCULATED])
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))


class Percentage(float):
    """A number in a cell that is formatted as a percentage: 0.25 for 25%."""


@dataclass(frozen=True)
class Grid:
    """A sheet, a CSV file or a formula's argument. Rows may differ in length.

    Positions count from 0, at cell A1 of a sheet or at the first cell of an argument.
    """

    name: str
    rows: Sequence[Row]
    kind: Literal["sheet", "csv", "argument"] = "sheet"
    delimiter: str = ""
    hidden: bool = False
    file: str = ""  # named in places, for one of several files
    source: str = ""  # the name of its file, if it has one

    @cached_property
    def tables(self) -> dict[Any, Any]:
        """Its tables by layout, so that a long log's columns are worked out only once."""
        return {}

    def is_called(self, name: str | None) -> bool:
        return self.kind == "sheet" and text_of(self.name).casefold() == text_of(name).casefold()

    def place(self, row: int, column: int) -> str:
        if self.kind == "argument":
            # The hosts' wrappers turn this form into the cell's address.
            return f"{self.name} row {row + 1}, column {column + 1}"
        return f"{self._sheet}cell {column_letters(column)}{row + 1}"

    def row_place(self, row: int) -> str:
        return (
            f"{self.name} row {row + 1}"
            if self.kind == "argument"
            else f"{self._sheet}row {row + 1}"
        )

    def column_place(self, column: int) -> str:
        if self.kind == "argument":
            return f"{self.name} column {column + 1}"
        return f"{self._sheet}column {column_letters(column)}"

    @property
    def label(self) -> str:
        """How a message names the whole grid."""
        return (
            self.name if self.kind == "argument" else self._sheet.removesuffix(", ") or "the file"
        )

    @property
    def _sheet(self) -> str:
        file = f"{self.file}, " if self.file else ""
        return f"{file}sheet {self.name}, " if self.kind == "sheet" else file


def column_letters(column: int) -> str:
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def cell_at(row: Row, column: int) -> Cell:
    return row[column] if column < len(row) else None


def cells_down(rows: Sequence[Row], column: int) -> list[Cell]:
    try:
        return [row[column] for row in rows]
    except IndexError:
        return [cell_at(row, column) for row in rows]


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not (cell[:1].isalnum() or text_of(cell)))


def is_number(cell: Cell) -> bool:
    return isinstance(cell, (float, int, Decimal)) and not isinstance(cell, bool)


def is_blank_row(row: Row) -> bool:
    return all(map(is_blank, row))


def without_blank_end(rows: Sequence[Row]) -> Sequence[Row]:
    """Drop the blank rows at the end, of which a whole-column reference has a million."""
    end = len(rows)
    while end and is_blank_row(blank := rows[end - 1]):
        step = 4096
        while step:
            if step <= end and rows[end - step : end].count(blank) == step:
                end -= step
            else:
                step //= 8
    return rows[:end]


def error_of(cell: Cell) -> str | None:
    """The error that a cell shows, if any."""
    if isinstance(cell, str):
        return cell if cell in _ERROR_TEXTS or cell.startswith("Err:5") else None
    if isinstance(cell, int | float) and 2000 <= cell - _COM_ERROR_BASE < 2100:
        return _ERRORS.get(int(cell) - _COM_ERROR_BASE, "#ERROR!")
    return None


def error_numbered(number: int) -> str:
    """The error that Excel's binary files store as this number."""
    return _ERRORS.get(2000 + number, "#VALUE!")


def text_of(cell: Cell) -> str:
    """A cell as a name: single spaces, and whole numbers without ".0"."""
    if isinstance(cell, str):
        return " ".join((cell if cell.isascii() else cell.translate(_INVISIBLE)).split())
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, dt.datetime) and cell.time() == dt.time():
        return cell.date().isoformat()
    if isinstance(cell, float | Decimal):
        number = float(cell)
        return str(int(number)) if number.is_integer() and abs(number) < 1e16 else f"{number:.15g}"
    return str(cell)


def quoted(cell: Cell) -> str:
    """A cell as it stands in a message."""
    text = text_of(cell)
    return f'"{text}"' if len(text) <= 40 else f'"{text[:37]}..."'
