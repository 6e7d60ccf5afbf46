"""Which column gives the unit cost, where the tables have several prices."""

from collections.abc import Sequence

import numpy as np

from jrp_xl.model.problem import Floats
from jrp_xl.model.wording import counted
from jrp_xl.reading.cells.grid import quoted
from jrp_xl.reading.cells.long_rows import groups_of
from jrp_xl.reading.meaning.context import Context
from jrp_xl.reading.meaning.joined import Joined
from jrp_xl.reading.tables.kinds import Kind
from jrp_xl.reading.tables.number_columns import Column
from jrp_xl.reading.vocabulary.fields import COSTS
from jrp_xl.reading.vocabulary.units import unit_of

# How surely a column is a cost, the surest first.
_COST, _COST_IN_LOG, _PAID, _PRICE, _PARTLY_PAID, _PRICE_IN_LOG, _SELLING, _LINE_TOTAL = range(8)
# Open orders may be our own, and placing an order must not change the next plan.
_ON_ORDER = 8
# So many of a log's last lines tell a price from a line's total.
_SAMPLE_LINES = 5000


def choose_cost(parts: Sequence[Joined], context: Context, *, is_needed: bool) -> Column | None:
    """The surest cost, from the first table that has one. A selling price is a last resort."""
    candidates = [
        (_sureness(part, name), order, part, name)
        for order, part in enumerate(parts)
        for name in COSTS
        if name in part.columns
        and not part.columns.is_off("unit_cost")
        and (name != "amount" or (part.lines.is_log and "demand" in part.columns))
    ]
    candidates.sort(key=lambda candidate: candidate[:2])
    for at, (sureness, _, part, name) in enumerate(candidates):
        may_be_selling = _PRICE_IN_LOG <= sureness < _ON_ORDER
        if may_be_selling and not is_needed:
            break
        column = _per_unit(part, name)
        header = quoted(column.header)
        if column.is_empty:
            continue
        if may_be_selling:
            context.warnings.append(
                f"there is no unit cost, so {header} stands in for it; if that is a selling "
                "price, order values and holding costs are too high"
            )
        elif column is part.field(name) and (
            name != "unit_cost"
            or (part.columns.meanings[column.index].rank and not part.columns.is_chosen(name))
        ):
            context.notes.append(f"{header} was read as Unit cost")
        if sureness == _PAID and part.kind == Kind.SALES and part.preferred is not None:
            unpaid = [row for row in column.rows if row >= 0 and not part.preferred[row]]
            context.warnings += [
                f"{counted(len(unpaid), 'item')} without a receipt took a selling price as the "
                "unit cost"
            ] * bool(unpaid)
        _warn_of_rivals(part, column, context)
        _warn_if_above_price(part, column)
        if part.lines.is_log and is_needed:
            for *_, other, other_name in candidates[at + 1 :]:
                column = _filled_from(column, other, other_name) if other is not part else column
        return column
    return None


def _filled_from(column: Column, other: Joined, name: str) -> Column:
    """A log has no price for an item that is on none of its lines. The next table may have one."""
    lacking = [
        item for item, row in enumerate(column.rows) if row < 0 and column.cells[item] is None
    ]
    if not lacking or unit_of(other.field(name).header) != unit_of(column.header):
        return column
    source, context = _per_unit(other, name), other.lines.context
    prices = context.numbers.read(source.cells, source.table, source.index, "money").values
    found = {item: float(prices[item]) for item in lacking if prices[item] > 0}
    if found:
        context.warnings.append(
            f"{counted(len(found), 'item')} without a cost in {column.table.grid.label} took "
            f"{quoted(source.header)} of {source.table.grid.label}"
            + ", which may be a selling price"
            * (name != "unit_cost" and other.kind != Kind.PURCHASES)
        )
    cells = [found.get(item, cell) for item, cell in enumerate(column.cells)]
    return Column(column.table, column.index, column.rows, cells)


def _sureness(part: Joined, name: str) -> int:
    is_log = part.lines.is_log
    if part.lines.found.role == "open_orders":
        return _ON_ORDER
    if name == "unit_cost":
        return _COST_IN_LOG if is_log else _COST
    if name != "price":
        return _SELLING if name == "selling_price" else _LINE_TOTAL
    if part.kind == Kind.PURCHASES:
        return _PAID if part.present.all() else _PARTLY_PAID
    if is_log and part.kind == Kind.SALES:
        from jrp_xl.reading.meaning.ledger import receipts

        if not (paid := receipts(part.lines)).any():
            return _PRICE_IN_LOG
        part.preferred = paid
        return _PAID
    return _PRICE


def _per_unit(part: Joined, name: str) -> Column:
    """A log's "Cost" or "Price" may be that of a whole line."""
    column, columns, context = part.field(name), part.columns, part.lines.context
    count = next((key for key in ("demand", "quantity") if key in columns), None)
    if not part.lines.is_log or count is None:
        return column
    quantities = abs(columns.rough(columns.fields[count]))
    is_sure = name == "unit_cost" and columns.meanings[column.index].rank == 0
    if name != "amount" and (is_sure or not _grows_with(part, column.index, quantities)):
        return column
    totals = context.numbers.read(column.cells, part.table, column.index, "balance").values
    cells = list(column.cells)
    for item in np.flatnonzero(~np.isnan(totals)).tolist():
        quantity = quantities[column.rows[item]]
        cells[item] = float(abs(totals[item]) / quantity) if quantity > 0 else None
    context.notes.append(
        f"{quoted(column.header)} is a line's total, and was divided by its quantity"
    )
    return Column(part.table, column.index, column.rows, cells)


def _grows_with(part: Joined, column: int, quantities: Floats) -> bool:
    """Whether an item's prices are clearly more alike once they are divided by the quantities."""
    rows, prices = part.rows[-_SAMPLE_LINES:], part.columns.rough(column)
    for values in (prices, quantities):
        rows = rows[(values[rows] > 0) & np.isfinite(values[rows])]

    def variety(logs: Floats) -> int:
        return (
            int(groups_of(part.owners[rows], (1000 * logs).round().astype(int)).max(initial=0)) + 1
        )

    logs = np.log(prices[rows])
    return 1.3 * variety(logs - np.log(quantities[rows])) < variety(logs)


def _warn_if_above_price(part: Joined, column: Column) -> None:
    """A list's "Cost" may be that of all its units."""
    columns = part.columns
    name = next(filter(columns.has_any, ("selling_price", "price")), None)
    if not name or part.lines.is_log or not columns.meanings[column.index].rank:
        return
    price = columns.fields[name]
    costs, prices = (columns.rough(i)[part.rows] for i in (column.index, price))
    if 2 * ((prices > 0) & (costs > 2 * prices)).sum() > len(costs):
        part.lines.context.warnings.append(
            f"{quoted(column.header)} is far above {quoted(columns.header(price))}; if it is not "
            "the cost of one unit, this plan is wrong"
        )


def _warn_of_rivals(part: Joined, column: Column, context: Context) -> None:
    """In a list, two rows for one item and supplier may give two costs."""
    if part.lines.is_log or not part.has_repeats:
        return
    rows, costs = part.rows, part.columns.rough(column.index)
    rows = rows if part.preferred is None else rows[part.preferred[rows]]
    taken = costs[np.array(column.rows)[part.owners[rows]]]
    if len(rivals := rows[(costs[rows] > 0) & (costs[rows] != taken)]):
        context.warnings.append(
            f"{counted(len(set(part.owners[rivals].tolist())), 'item')} with several costs took "
            f"the first, and not that in {part.table.place(int(rivals[-1]), column.index)}"
        )
