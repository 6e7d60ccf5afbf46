"""Cells as every door hands them to the reader."""

from collections.abc import Sequence
from dataclasses import dataclass

# A cell holds None, a number (int, float or Decimal), a bool, text, a date or a time.
# An error cell is its English text, such as "#N/A", or the integer that Excel's COM gives for it.
Cell = object
Rows = list[list[Cell]]


@dataclass(frozen=True)
class Grid:
    """A sheet or a range. Rows may differ in length. `top` and `left` count from 1."""

    name: str
    rows: Sequence[Sequence[Cell]]
    top: int = 1
    left: int = 1
