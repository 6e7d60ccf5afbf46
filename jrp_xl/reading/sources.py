"""Where a job's inputs are, and a workbook's sheets told apart by their names."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from jrp_xl.reading.cells.grid import REPORT_MARK, Grid, cell_at, text_of
from jrp_xl.reading.options.given import Given
from jrp_xl.reading.tables.finding import find_table
from jrp_xl.reading.tables.own_spills import without_own_spills
from jrp_xl.reading.vocabulary import key_of
from jrp_xl.reading.vocabulary.headers import read_headers

# The options that name a table.
ROLES = ("sales", "stock", "open_orders", "forecast")
# The template's sheets of results. One of these names alone may be a user's.
_RESULTS = ("Today", "Plan", "Formulas", "Start here")


@dataclass
class Sources:
    """`items` may hold tables of any kind. `options` and `capacities` win over what the grids say.

    `named` has the files or arguments that were given for each of `ROLES`. With `for_orders`,
    `skip_bad_rows` also skips the items that have a fault in their stock figures.
    """

    items: Sequence[Grid]
    settings: Grid | None = None
    limits: Grid | None = None
    suppliers: Grid | None = None
    prices: Grid | None = None
    options: Sequence[Given] = ()
    capacities: Sequence[Given] = ()
    notes: list[str] = field(default_factory=list)
    for_orders: bool = False
    named: dict[str, list[Sequence[Grid]]] = field(default_factory=dict)


def is_report(grid: Grid) -> bool:
    return bool(grid.rows) and text_of(cell_at(grid.rows[0], 0)).startswith(REPORT_MARK)


def input_sheets(book: Sequence[Grid]) -> list[Grid]:
    """Without the sheets that jrp-xl wrote, the template's sheets of results, and our spills."""
    is_template = sum(sheet.name in _RESULTS for sheet in book) > 1
    return [
        without_own_spills(sheet)
        for sheet in book
        if not is_report(sheet) and not (is_template and sheet.name in _RESULTS)
    ]


def sources_in_book(book: Sequence[Grid]) -> Sources:
    sheets = input_sheets(book)

    def take(kind: str, unless: tuple[str, ...] = ("demand",)) -> Grid | None:
        named = (sheet for sheet in sheets if key_of("sheets", sheet.name) == kind)
        found = next((sheet for sheet in named if not _has_items_with(sheet, unless)), None)
        if found is None or len(sheets) == 1:
            return None
        sheets.remove(found)
        return found

    return Sources(
        settings=take("settings"),
        limits=take("limits"),
        suppliers=take("suppliers", unless=("demand", "item", "name")),
        prices=take("price_breaks"),
        items=sheets,
    )


def _has_items_with(sheet: Grid, fields: tuple[str, ...]) -> bool:
    table = find_table(sheet, {})
    if table is None or not table.has_header or table.across:
        return False
    sure = [
        meaning.field
        for meaning in read_headers(table.header)
        if meaning.field and not meaning.rank
    ]
    return len(sure) > 1 and any(name in sure for name in fields)
