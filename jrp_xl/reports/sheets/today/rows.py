"""Each item's figures for the Today sheet, and why it is ordered or not."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from jrp_xl.model.problem import DAYS_PER_YEAR
from jrp_xl.model.proposal import Draft, Line, Proposal
from jrp_xl.model.wording import counted, day, figure, more_a_year
from jrp_xl.planning import order_remarks
from jrp_xl.planning.cash import PutOff
from jrp_xl.planning.cover import Cover
from jrp_xl.planning.order_book import OrderBook
from jrp_xl.planning.prospects import POINTS, Prospects, recent_sales
from jrp_xl.planning.supplier_orders import SupplierOrders
from jrp_xl.reports.purchase.proposal import todays_quantities
from jrp_xl.reports.words.orders import item_checks

FURTHEST_DAYS = 36_500
_TOP_UPS = {
    "MOQ": "to the MOQ",
    "price break": "to a price break",
    "minimum order": "to reach the minimum order",
    "minimum load": "to reach the minimum load",
    "free freight": "to reach free freight",
    "order discount": "to reach the order discount",
    "truck": "to fill a truck, which spares a later one",
    "limit": "early, as a later order has no room",
}


class ItemRow(NamedTuple):
    """`picture` has the past sales and then the coming stock, whose days are `step` apart."""

    draft: Draft
    line: Line
    weekly: float
    stock: float
    on_order: float
    runs_out: dt.date | None
    first_used: dt.date | None
    daily: float
    step: int
    picture: list[float]
    why: str

    @property
    def is_in_order(self) -> bool:
        return bool(self.line.proposed) or self.line.typed.quantity is not None

    @property
    def lasts_until(self) -> dt.date | None:
        if not (self.first_used and self.daily and self.line.quantity):
            return None
        days = min(int(self.line.quantity / self.daily + 1e-6), FURTHEST_DAYS)
        return self.first_used + dt.timedelta(days)


def item_rows(book: OrderBook, proposal: Proposal) -> list[ItemRow]:
    # A shortage is told with its days and units instead.
    checks = item_checks(book, without=(order_remarks.RUNS_OUT,))
    rows = []

    def date(days: float) -> dt.date | None:
        return book.today + dt.timedelta(int(days + 1e-6)) if days < FURTHEST_DAYS else None

    for supplier, draft in zip(book.suppliers, proposal.drafts, strict=True):
        orders, case = supplier.orders, supplier.case
        ahead = Prospects.of(orders, todays_quantities(orders))
        sold = np.zeros((len(case.problem), POINTS))
        if case.stock.history and (recent := recent_sales(case.stock.history).quantities).size:
            sold[:, -recent.shape[1] :] = recent
        cut = [one for one in book.cash.put_off if one.supplier.case is case] if book.cash else []
        reasons = defaultdict(list)
        for item, text in _reasons(supplier, draft, cut):
            reasons[item].append(text)
        weekly = orders.demand_until([7 * POINTS])[:, 0] / POINTS
        weekly = np.where(weekly > 0, weekly, orders.situation.problem.demand * 7 / DAYS_PER_YEAR)
        columns = (weekly, orders.situation.on_hand, orders.on_order, ahead.runs_out)
        columns += (ahead.first_used, ahead.daily, ahead.step, np.hstack([sold, ahead.stock]))  # type: ignore[assignment]
        for item, figures in enumerate(zip(*(column.tolist() for column in columns), strict=True)):
            why = " ".join([*checks(case, item), *reasons.get(item, ())])
            dated = (*figures[:3], date(figures[3]), date(figures[4]), *figures[5:])
            rows.append(ItemRow._make((draft, draft.lines[item], *dated, why)))
    return rows


def _reasons(
    supplier: SupplierOrders, draft: Draft, put_off: Sequence[PutOff]
) -> Iterator[tuple[int, str]]:
    """Sentences, each with its item."""
    orders, own = supplier.orders, supplier.case.stock.your_quantity
    for item, first, last, units in orders.stockouts:
        when = f"on {day(first)}" if first == last else f"from {day(first)} to {day(last)}"
        yield item, f"{figure(round(units, 1))} short {when}."
    for line in put_off:
        yield line.item, f"{figure(line.quantity)} put off for want of cash; {_risk(line)}."
    told = set()
    for order in orders.orders:
        lines = order.lines
        columns = (lines.items, lines.quantities, lines.needed, lines.top_ups)
        for item, quantity, needed, top_up in zip(*(c.tolist() for c in columns), strict=True):
            if item in told:
                continue
            told.add(item)
            if order is not orders.due:
                yield item, f"Next: {figure(quantity)} on {day(order.place_on)}."
            elif own is not None and own[item] > 0:
                is_typed = draft.lines[item].typed.quantity is not None
                yield item, "As you typed it." if is_typed else "As in your column Your quantity."
            else:
                is_urgent = item in orders.urgent
                yield item, "Cannot wait for the next order." if is_urgent else "Joins the order."
                if safety := round(float(orders.situation.safety_stock[item]), 1):
                    yield item, f"Safety stock: {figure(safety if safety < 10 else round(safety))}."
                if added := supplier.for_discount.get(item):
                    yield item, f"{figure(added)} added to reach the order discount."
                elif top_up:
                    yield item, f"{figure(round(needed, 2))} needed; topped up {_TOP_UPS[top_up]}."
    for item, (other, extra) in supplier.case.sourcing.next_offers.items():
        yield item, f"Next best: {other}, {more_a_year(extra)}."
    for item, date in supplier.case.sourcing.covered.items():
        yield item, f"A stopgap from another supplier lasts until {day(date)}."
    for item, days, _, ample in Cover(orders).overstock():
        lasts = f"{counted(round(days), 'day')}; {ample} would be ample" if days < np.inf else ""
        if item not in supplier.case.sourcing.stopgaps:
            yield item, f"Overstocked: {lasts or 'it has no demand'}."


def _risk(line: PutOff) -> str:
    if line.units_short >= 0.05:
        return f"that loses the sale of {figure(round(line.units_short, 1))}"
    return "it falls under its safety stock" if line.under_safety_stock else "no risk"
