"""What the buyer is told of open orders, and of lines that last for years."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from jrp_xl.model.orders import Order, Orders
from jrp_xl.model.problem import DAYS_PER_YEAR, Floats
from jrp_xl.model.remarks import NAMED, Remark, check, naming, note
from jrp_xl.model.stock import OpenOrder, Situation
from jrp_xl.model.wording import counted, figure, listed

YEARS_OF_SUPPLY, OVERDUE = "years_of_supply", "open_order_overdue"
# A line that lasts this long is a check, and one that lasts over a year a note.
_MANY_YEARS = 1.5
# A safety stock is dear if it costs as much as placing this many orders.
_DEAR_ORDERS = 10
_FEW_PACKS = 2

_UNDATED = note(
    "open_order_undated",
    "what is on order without a due date is taken to arrive within the lead time",
)
_OVERDUE = check(
    OVERDUE,
    "a delivery of {items} is overdue, and is counted as still coming "
    "(chase it; if it has come, or never will, close its line)",
)
_GIVEN_UP = check(
    "open_order_given_up",
    "a delivery of {items} is so late that it is not counted "
    "(if it is still coming, give it a new due date; if not, close its line)",
)
_YEARS = check(YEARS_OF_SUPPLY, "the next order buys years of supply of {items}")
_DEAR_SAFETY = check(
    "dear_safety_stock",
    "the next order buys months of safety stock of {items} (check the sales, or type a lower one)",
)
_OVER_A_YEAR = note("long_line", "one line lasts over a year")
_RULES = {
    "MOQ": "the MOQ",
    "price break": "a price break",
    "minimum order": "the minimum order",
    "minimum load": "the minimum load",
    "free freight": "free freight",
    "order discount": "the order discount",
    "truck": "filling a truck",
}


def open_order_remarks(situation: Situation) -> list[Remark]:
    names = situation.problem.names
    lines = [line for line in situation.open_orders if line.quantity > 0]
    late = sorted(filter(situation.days_late, lines), key=situation.days_late, reverse=True)

    def details(some: Iterable[OpenOrder]) -> dict[int, str]:
        by_item = defaultdict(list)
        for line in some:
            days = counted(situation.days_late(line), "day")
            order = f" on {line.number}" if line.number else ""
            by_item[line.item].append(f"{figure(line.quantity)}{order}, {days} late")
        return {item: listed(texts, NAMED) for item, texts in by_item.items()}

    return [
        *naming(_OVERDUE, names, details(filter(situation.counts_on, late))),
        *naming(_GIVEN_UP, names, details(one for one in late if not situation.counts_on(one))),
        *naming(_UNDATED, names, (line.item for line in lines if line.due is None)),
    ]


def long_line_remarks(orders: Orders) -> list[Remark]:
    """A check on the next order's lines, the dearest first. Later ones get theirs when due."""
    if not orders.orders:
        return []
    situation, first = orders.situation, orders.orders[0]
    lines = first.lines
    owed = np.maximum(-situation.on_hand - orders.on_order, 0)
    kept, yearly = lines.quantities - owed[lines.items], _years_demand(situation, first)
    long = np.flatnonzero(kept > _MANY_YEARS * yearly + 1e-9 * lines.quantities)
    checked = {}
    for line in long[np.argsort(-lines.values[long], kind="stable")].tolist():
        years = (
            f"{figure(round(kept[line] / yearly[line], 1))} years" if yearly[line] else "no demand"
        )
        money = f", {lines.values[line]:,.2f}" if lines.values[line] else ""
        cause = _cause(situation, first, line, kept[line] - yearly[line])
        checked[int(lines.items[line])] = f"{years}{money}, because of {cause}"
    noted = []
    for order in orders.orders:
        items, quantities = order.lines[:2]
        most = np.ceil(_years_demand(situation, order) + (situation.safety_stock + owed)[items])
        noted += items[quantities > most].tolist()
    names = situation.problem.names
    others = sorted(set(noted) - checked.keys())
    safe = {
        item: text for item, text in _dear_safety(situation, first).items() if item not in checked
    }
    return [
        *naming(_YEARS, names, checked),
        *naming(_DEAR_SAFETY, names, safe),
        *naming(_OVER_A_YEAR, names, others),
    ]


def _dear_safety(situation: Situation, order: Order) -> dict[int, str]:
    """The items whose line buys over half a year's demand as safety stock, if that is dear."""
    lines, problem = order.lines, situation.problem
    lacking = (situation.safety_stock - situation.on_hand.clip(0))[lines.items]
    units, yearly = np.minimum(lacking, lines.quantities), _years_demand(situation, order)
    values = lines.values * units / lines.quantities
    dear = np.flatnonzero(
        (2 * units > yearly) & (yearly > 0) & (values > _DEAR_ORDERS * problem.major_cost)
    )
    return {
        int(lines.items[line]): f"{52 * units[line] / yearly[line]:.0f} weeks, {values[line]:,.2f}"
        for line in dear[np.argsort(-values[dear], kind="stable")].tolist()
    }


def _years_demand(situation: Situation, order: Order) -> Floats:
    """For each line, in the year from its arrival."""
    items, arrives = order.lines.items, order.lines.arrives - situation.today.toordinal()
    until = situation.demand.of_items
    return until(items, arrives + DAYS_PER_YEAR) - until(items, arrives)


def _cause(situation: Situation, order: Order, line: int, surplus: float) -> str:
    """Why a line has `surplus` units more than a year's demand."""
    item, top_up = order.lines.items[line], order.lines.top_ups[line]
    if top_up in _RULES:
        return _RULES[top_up]
    if situation.safety_stock[item] >= surplus / 2:
        return "the safety stock"
    if order.lines.packs[line] > _FEW_PACKS:
        return "the cost of ordering it again"
    pack = situation.problem.pack[item]
    return f"the pack of {figure(pack)}" if pack not in (0, 1) else "buying whole units"
