"""Cut today's orders to the cash at hand, keeping first what is needed soonest.

Each line is cut into stages: what prevents a shortage before another order could arrive, then what
keeps the safety stock, then cover that is ever further off. Cash goes to one stage of all lines
before any goes to the next. Within a stage, cheap items come first: they save most units for the
money. The later orders are then planned again around what is left of today's. A quantity that the
buyer has fixed is never cut.
"""

import datetime as dt
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from jrp_xl.demand.rhythm import shortest_gap
from jrp_xl.model.orders import Order, Orders
from jrp_xl.model.prices import ROUNDING
from jrp_xl.model.problem import Floats
from jrp_xl.model.tariff import Totals
from jrp_xl.ordering import plan_orders
from jrp_xl.planning.cover import NEXT_CHANCE_DAYS
from jrp_xl.planning.runner import Runner
from jrp_xl.planning.supplier_orders import SupplierOrders

_FURTHER_COVER_DAYS = (0, 7, 14, 21, 30, 45, 60, 90, 135, 180)


class PutOff(NamedTuple):
    """Part of a line that waits. `units_short` are the sales that this is expected to lose."""

    supplier: SupplierOrders
    item: int
    quantity: float
    value: float
    next_order: dt.date | None
    units_short: float
    under_safety_stock: bool


class CashCut(NamedTuple):
    """`wanted` and `spent` are today's orders before and after the cut, with their charges."""

    capacity: float
    wanted: float
    spent: float
    put_off: tuple[PutOff, ...]


class _Basket:
    """What is kept of one supplier's order. `stages` has the shape (stage, line), in packs."""

    def __init__(self, orders: Orders, order: Order) -> None:
        self.problem, self.tariff = orders.situation.problem, orders.situation.tariff
        self.lines = lines = order.lines
        self.pack = lines.quantities / lines.packs
        self.least = np.maximum(np.ceil(self.problem.moq[lines.items] / self.pack - ROUNDING), 1)
        needs = np.ceil(_staged_needs(orders, order) / self.pack - ROUNDING)
        stages = np.where(needs > 0, np.maximum(needs, self.least), 0)
        stages = np.minimum(np.maximum.accumulate(np.vstack([stages, lines.packs])), lines.packs)
        # Just under a price break, less costs more.
        dearer = np.array([self._values(packs) >= lines.values for packs in stages])
        self.stages = np.maximum.accumulate(np.where(dearer & (stages > 0), lines.packs, stages))
        self.prices = lines.values / lines.quantities
        is_fixed = ~orders.situation.is_free_today[lines.items]
        self.packs, self.values = lines.packs * is_fixed, lines.values * is_fixed
        self._is_opened = False
        self._shares = (self.problem.load_shares[:, lines.items] * self.pack).T
        self.totals = Totals(float(self.values.sum()), self.packs @ self._shares)
        # An order that was under a minimum before the cut need not get any closer.
        self._lack = self.tariff.lack(Totals(order.value, np.array(order.loads)), 0)
        self.is_closed = False

    @property
    def spent(self) -> float:
        return self._paid(self.totals) if self.totals.value else 0.0

    def quantities(self) -> Floats:
        """Today's quantity of each of the supplier's items."""
        quantities = np.zeros(len(self.problem))
        quantities[self.lines.items] = self.packs * self.pack
        return quantities

    def take(self, stage: int, line: int, cash: float) -> float:
        """Bring a line as near to a stage as `cash` allows, and return what that cost."""
        if self.is_closed or self.stages[stage, line] <= self.packs[line]:
            return 0.0
        before = self.spent
        if not self._is_opened and self._is_small():
            self._open(before + cash)
        self._fill(line, self.stages[stage, line], before + cash)
        return self.spent - before

    def _is_small(self) -> bool:
        return bool(self.tariff.lack(self.totals) > self._lack)

    def _open(self, cash: float) -> None:
        """Reach the minimums with the most urgent lines, or else add nothing."""
        self._is_opened, fixed = True, (self.packs.copy(), self.values.copy(), self.totals)
        for packs in self.stages:
            for line in self.prices.argsort(kind="stable").tolist():
                if packs[line] > self.packs[line] and self._is_small():
                    self._fill(line, min(packs[line], self._enough(line)), cash)
        if self._is_small():
            (self.packs, self.values, self.totals), self.is_closed = fixed, True

    def _enough(self, line: int) -> float:
        """The packs with which a line would reach all the minimums that it counts towards."""
        first, (value, loads) = self.tariff.truck_loads, self.totals
        lacking = np.append(1 - loads[first:], self.tariff.min_order - value)
        each = np.append(self._shares[line, first:], self.prices[line] * self.pack[line])
        more = np.ceil(lacking[each > 0] / each[each > 0] * (1 - ROUNDING)).max(initial=0)
        return float(max(self.packs[line] + more, self.least[line]))

    def _fill(self, line: int, wanted: float, most: float) -> None:
        """Take up to `wanted` packs, with the whole order costing no more than `most`."""
        others = self.totals.value - self.values[line]

        def totals(packs: float) -> Totals:
            more = (packs - self.packs[line]) * self._shares[line]
            return Totals(others + self._value(line, packs), self.totals.loads + more)

        def fits(packs: float) -> bool:
            return self._paid(totals(packs)) <= most * (1 + ROUNDING)

        if self.is_closed or wanted <= self.packs[line]:
            return
        if not fits(wanted):
            low, high = max(self.packs[line] + 1, self.least[line]), wanted
            if low >= high or not fits(low):
                return
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (middle, high) if fits(middle) else (low, middle)
            wanted = low
        self.totals = totals(wanted)
        self.packs[line], self.values[line] = wanted, self._value(line, wanted)

    def _paid(self, totals: Totals) -> float:
        return float(totals.value + self.tariff.charges(totals).total)

    def _values(self, packs: Floats) -> Floats:
        return self.problem.prices.value(self.lines.items, packs * self.pack)

    def _value(self, line: int, packs: float) -> float:
        if not self.problem.price_breaks:
            return float(packs * self.pack[line] * self.prices[line])
        quantity = np.array([packs * self.pack[line]])
        return float(self.problem.prices.value(self.lines.items[[line]], quantity)[0])


def _staged_needs(orders: Orders, order: Order) -> Floats:
    """For each stage and line, the units that the stage calls for."""
    situation, lines = orders.situation, order.lines
    problem, today = situation.problem, situation.today.toordinal()
    gap = int(max(shortest_gap(problem, situation.terms), NEXT_CHANCE_DAYS))
    against_shortage = (0, gap // 3, gap - 1)
    spans = np.array([*against_shortage, *(gap - 1 + days for days in _FURTHER_COVER_DAYS)])
    ends = lines.arrives - today + spans[:, None]
    bought = np.zeros((len(problem), ends.max() + 2))
    for later in orders.orders:
        days = np.minimum(later.lines.arrives - today, ends.max() + 1)
        bought[later.lines.items, days] += later.lines.quantities
    stock = orders.closing_stock(np.arange(ends.max() + 1))
    lacking = (bought.cumsum(axis=1)[:, :-1] - stock)[lines.items]
    needs = np.maximum.accumulate(lacking, axis=1)[np.arange(len(lines.items)), ends]
    needs[len(against_shortage) :] += situation.safety_stock[lines.items]
    return needs


def within_cash(
    suppliers: Sequence[SupplierOrders], cash: float, effort: float, run: Runner
) -> tuple[tuple[SupplierOrders, ...], CashCut]:
    due = {at: order for at, one in enumerate(suppliers) if (order := one.orders.due)}
    wanted = sum(order.total for order in due.values())
    if wanted <= cash * (1 + ROUNDING):
        return tuple(suppliers), CashCut(cash, wanted, wanted, ())
    baskets = {at: _Basket(suppliers[at].orders, order) for at, order in due.items()}
    cheapest_first = sorted(
        (price, at, line)
        for at, basket in baskets.items()
        for line, price in enumerate(basket.prices.tolist())
    )
    left = cash - sum(basket.spent for basket in baskets.values())
    for stage in range(len(next(iter(baskets.values())).stages)):
        for _, at, line in cheapest_first:
            left -= baskets[at].take(stage, line, left)
    cut = [at for at, basket in baskets.items() if (basket.packs < basket.lines.packs).any()]
    calls = [
        (replace(suppliers[at].orders.situation, fixed_today=baskets[at].quantities()), effort)
        for at in cut
    ]
    kept, put_off = list(suppliers), []
    for at, orders in zip(cut, run(plan_orders, calls), strict=True):
        kept[at] = suppliers[at]._replace(
            orders=replace(orders, urgent=suppliers[at].orders.urgent)
        )
        put_off += _put_off(suppliers[at].orders, kept[at], baskets[at])
    spent = sum(order.total for one in kept if (order := one.orders.due))
    put_off.sort(key=lambda line: (-line.units_short, not line.under_safety_stock, -line.value))
    return tuple(kept), CashCut(cash, wanted, spent, tuple(put_off))


def _put_off(before: Orders, supplier: SupplierOrders, basket: _Basket) -> list[PutOff]:
    after, lines = supplier.orders, basket.lines
    situation = after.situation
    lost = np.zeros(len(situation.problem))
    for sign, orders in ((1, after), (-1, before)):
        for shortage in orders.shortages:
            lost[shortage.item] += sign * shortage.units
    next_orders: dict[int, dt.date] = {}
    for order in after.orders:
        if order.place_on > situation.today:
            next_orders = dict.fromkeys(order.lines.items.tolist(), order.place_on) | next_orders
    days = np.arange(int(situation.lead_time_days.max()) + _FURTHER_COVER_DAYS[5])
    floor = np.minimum(before.closing_stock(days), situation.safety_stock[:, None])
    dips = (floor - after.closing_stock(days)).max(axis=1) > 1e-6
    return [
        PutOff(
            supplier,
            item,
            float(lines.quantities[line] - basket.packs[line] * basket.pack[line]),
            float(lines.values[line] - basket.values[line]),
            next_orders.get(item),
            max(float(lost[item]), 0.0),
            bool(dips[item]),
        )
        for line, item in enumerate(lines.items.tolist())
        if basket.packs[line] < lines.packs[line]
    ]
