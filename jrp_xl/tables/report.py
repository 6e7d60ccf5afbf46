"""A sheet of results, described once for every writer: XlsxWriter, Excel and Calc.

Positions count from 0. Text in `rows` is always text: no writer may turn it into a formula,
a link, a number or a date.
"""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from jrp_xl.tables.grid import Rows

# Cell A1 of every sheet that we write starts with this, so that the reader passes over it.
REPORT_MARK = "jrp-xl: "


class Area(NamedTuple):
    """A block of cells, with both ends included."""

    top: int
    left: int
    bottom: int
    right: int


class Style(NamedTuple):
    """The look of an area. Colours are "#RRGGBB"; a number format is in Excel's English form."""

    number_format: str | None = None
    bold: bool = False
    size: int | None = None
    colour: str | None = None
    fill: str | None = None
    align: Literal["left", "right"] | None = None
    wrap: bool = False


@dataclass(frozen=True)
class Chart:
    """`data` has a header row, the categories (or x values) first, and then a column a series."""

    kind: Literal["bar", "column", "line"]
    title: str
    data: Area
    row: int
    column: int
    value_format: str
    category_title: str = ""
    value_title: str = ""
    stacked: bool = False
    width_px: int = 520
    height_px: int = 280


@dataclass
class Report:
    """`rows` is rectangular, and holds None, text, finite numbers and `datetime.date`.

    Where `styles` overlap, the later one wins whole. `merges` are for long wrapped sentences.
    """

    name: str
    rows: Rows = field(default_factory=list)
    column_widths: list[float] = field(default_factory=list)  # in characters
    row_heights: dict[int, float] = field(default_factory=dict)  # in points
    styles: list[tuple[Area, Style]] = field(default_factory=list)
    merges: list[Area] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)
    frozen_rows: int = 0
    filter_area: Area | None = None
