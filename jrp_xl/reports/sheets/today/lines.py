"""The tables of items on the Today sheet. Their formulas do what a `Line` does."""

from collections.abc import Mapping, Sequence
from itertools import groupby

from jrp_xl.reading.cells.grid import Cell
from jrp_xl.reading.today_sheet import (
    ARRIVES,
    ITEM,
    PRICE,
    PROPOSED,
    TOTAL,
    YOUR_QUANTITY,
    line_tag,
)
from jrp_xl.reports.sheets import parts
from jrp_xl.reports.sheets.parts import INPUT, RED, SHORT_DATE, Area, Column, Style, quantity_format
from jrp_xl.reports.sheets.report import Report
from jrp_xl.reports.sheets.today import grid as names
from jrp_xl.reports.sheets.today.grid import Grid
from jrp_xl.reports.sheets.today.picture import packed
from jrp_xl.reports.sheets.today.rows import FURTHEST_DAYS, ItemRow
from jrp_xl.reports.sheets.today.totals import state_of
from jrp_xl.reports.words.remarks import NO_SUPPLIER

# Columns that may be empty until the buyer types.
_ROOM_TO_FILL = {names.MIND: 13, TOTAL: 10, names.LASTS: 9}


def add_lines(
    report: Report, grid: Grid, rows: Sequence[ItemRow], order: Mapping[str, int], *, main: bool
) -> Area:
    """`order` has each supplier's position, by the number of its order."""
    stock_format = quantity_format(round(row.stock, 1) for row in rows if abs(row.stock) < 10)
    kinds = [
        Column(ITEM, widest=30),
        Column(names.DESCRIPTION, widest=30),
        Column(names.SUPPLIER, widest=24),
        Column(PROPOSED, quantity_format(row.line.proposed for row in rows)),
        Column(YOUR_QUANTITY, parts.AS_GIVEN, look=INPUT),
        Column(names.PACKS, parts.AS_GIVEN),
        Column(PRICE, parts.PRICE),
        Column(TOTAL, grid.money_format),
        Column(names.MIND, look=Style(colour=RED, bold=True)),
        *(Column(name, SHORT_DATE) for name in (ARRIVES, names.RUNS_OUT, names.LASTS)),
        Column(names.SALES, parts.TENTHS),
        Column(names.STOCK, stock_format),
        Column(names.ON_ORDER, quantity_format(row.on_order for row in rows)),
        Column(names.WHY, messages=True, widest=70),
    ]
    columns = {column.header: column for column in kinds}
    states = {row.draft.number: row.draft for row in rows if row.line.typed.quantity is not None}
    states_of = {number: state_of(draft) for number, draft in states.items()}
    cells = [_shown(row, states_of.get(row.draft.number, "")) for row in rows]
    flagged = [] if main else [at for at, row in enumerate(rows) if row.line.checks]
    table = report.add_table(
        [columns[header] for header in grid.headers],
        [[row[header] for header in grid.headers] for row in cells],
        main=main,
        marked=flagged,
    )
    for header, characters in _ROOM_TO_FILL.items():
        report.widen(grid[header], characters)
    for at, row in enumerate(rows, start=table.top):
        _put_hidden(report, grid, at, row, order[row.draft.number])
    if report.filter_area and main:  # sorting must take the hidden cells along
        report.filter_area = report.filter_area._replace(right=grid.tag)
    return table


def _shown(row: ItemRow, state: str) -> dict[str, Cell]:
    line, draft = row.line, row.draft
    return {
        ITEM: line.item,
        names.DESCRIPTION: line.description or None,
        names.SUPPLIER: draft.supplier or NO_SUPPLIER,
        PROPOSED: line.proposed or None,
        YOUR_QUANTITY: line.typed.quantity,
        names.PACKS: line.packs and round(line.packs, 2),
        PRICE: line.price or None,
        TOTAL: line.total(draft.decimals) if line.quantity else None,
        names.MIND: (line.misfit or state or None) if line.typed.quantity is not None else None,
        ARRIVES: line.arrives,
        names.SALES: row.weekly,
        names.STOCK: round(row.stock, 1 if abs(row.stock) < 10 else 0),
        names.ON_ORDER: row.on_order or None,
        names.RUNS_OUT: row.runs_out,
        names.LASTS: row.lasts_until,
        names.WHY: row.why or None,
    }


def _put_hidden(report: Report, grid: Grid, at: int, row: ItemRow, supplier: int) -> None:
    line, draft = row.line, row.draft
    scale, picture = packed(row.picture)
    figures = (supplier, line.quantity, line.pack, line.moq, draft.decimals, row.first_used)
    report.put(at, grid["supplier"], *figures, row.daily, line.item, scale, row.step, picture)
    usage = dict(zip(((cap.kind, cap.name) for cap in draft.caps), line.usage, strict=True))
    report.put(at, grid.first_cap, *map(usage.get, grid.caps))
    for part, column in enumerate(zip(*line.tiers, strict=True) if line.tiers[1:] else ()):
        report.put(at, grid.first_tier + part * grid.tiers, *column)
    report.put(at, grid.tag, *line_tag(draft, line))


def add_line_formulas(
    report: Report, grid: Grid, table: Area, rows: Sequence[ItemRow], suppliers: Area
) -> None:
    cell = grid.cell
    typed, quantity, pack = cell(YOUR_QUANTITY), cell("quantity"), cell("pack")
    own = f"MATCH({cell('supplier')},{grid.down('supplier', suppliers)},0)"
    days = f"MIN(INT({quantity}/{cell('daily')}+0.000001),{FURTHEST_DAYS})"
    is_part = f"IF({pack}>0,MOD(ROUND({quantity}/{pack},6),1)>0,FALSE)"
    formulas = {
        "quantity": f'IF(TRIM({typed})="",N({cell(PROPOSED)}),IFERROR(MAX({typed}+0,0),0))',
        names.PACKS: f'IF({quantity}*{pack}=0,"",ROUND({quantity}/{pack},2))',
        TOTAL: f'IF({quantity}=0,"",ROUND({quantity}*N({cell(PRICE)}),{cell("decimals")}))',
        names.MIND: (
            f'IF(TRIM({typed})="","",IF(IFERROR({typed}+0,-1)<0,"Not a quantity",'
            f'IF(AND({quantity}>0,{quantity}<{cell("moq")}*0.999999999),"Under the MOQ",'
            f'IF({is_part},"Part of a pack",INDEX({grid.down("state", suppliers)},{own})))))'
        ),
        names.LASTS: (
            f'IF({quantity}*{cell("daily")}*N({cell("first_used")})=0,"",{cell("first_used")}+{days})'
        ),
    }
    for name, formula in formulas.items():
        if name != names.PACKS or name in grid.headers:
            report.add_formula(table._replace(left=grid[name], right=grid[name]), formula)
    starts, prices, fixed = (
        grid.across(first, grid.tiers)
        for first in range(grid.first_tier, grid.first_tier + 3 * grid.tiers, grid.tiers)
    )
    tier = f"MATCH({quantity}*1.000000001,{starts},1)"
    price = f"INDEX({prices},{tier})+IF({quantity}>0,INDEX({fixed},{tier})/{quantity},0)"

    def has_breaks(at: int) -> bool:
        line = rows[at - table.top].line
        return len(line.tiers) > 1 and line.typed.price is None

    for follows, run in groupby(range(table.top, table.bottom + 1), has_breaks):
        if follows and (indices := list(run)):
            report.add_formula(Area(indices[0], grid[PRICE], indices[-1], grid[PRICE]), price)
