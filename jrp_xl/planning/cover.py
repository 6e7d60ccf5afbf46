"""How long stock lasts, and where there is more of it than is needed."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jrp_xl.model.orders import Orders
from jrp_xl.model.problem import DAYS_PER_YEAR, Floats
from jrp_xl.model.stock import Store
from jrp_xl.model.wording import counted, figure

# Stock is too much if it outlasts this many lead times and own order cycles, within these days.
_AMPLE_CYCLES = 2
_AMPLE_DAYS = (90, 365)
# A line is a stopgap if the open order after it lasts this long.
_STOPGAP_DAYS = 28
# Unless a step, a cycle or the review days say more, another order can be placed within these.
NEXT_CHANCE_DAYS = 7


class Overstock(NamedTuple):
    """`excess` is what is left after `ample_days`, beyond the safety stock."""

    item: int
    days_of_cover: float
    excess: float
    ample_days: int


class Cover:
    def __init__(self, orders: Orders) -> None:
        self.orders = orders
        self._demand = orders.situation.demand
        self.position: Floats = orders.situation.on_hand + orders.on_order

    def days(self, items: NDArray[np.intp], added: Floats | float = 0.0) -> Floats:
        """How long the stock on hand and on order lasts, with `added` units; perhaps for ever."""
        return self._demand.days_to_use(items, np.maximum(self.position[items] + added, 0))

    def stopgaps(self) -> dict[int, float]:
        """By item, the units ordered today only because a large open order comes too late."""
        situation, order = self.orders.situation, self.orders.due
        if order is None:
            return {}
        today = situation.today.toordinal()
        arrives = dict(zip(order.lines.items.tolist(), order.lines.arrives - today, strict=True))
        late, due_in = np.zeros((2, len(self.position)))
        for item, quantity, due, *_ in situation.open_orders:
            if due and (days := due.toordinal() - today) > arrives.get(item, np.inf):
                late[item] += quantity
                due_in[item] = min(due_in[item] or days, days)
        spare = self.position - situation.safety_stock
        dips, lasts = spare - late < self._by(due_in), spare >= self._by(due_in + _STOPGAP_DAYS)
        lines = zip(order.lines.items.tolist(), order.lines.quantities.tolist(), strict=True)
        return {item: units for item, units in lines if late[item] and dips[item] and lasts[item]}

    def stores_running_out(self, stores: Sequence[Store]) -> dict[int, str]:
        """By item: the first store to run out before an order can help, if the pool has enough."""
        if not stores:
            return {}
        situation = self.orders.situation
        items, names, of_stock, of_demand = map(np.array, zip(*stores, strict=True))
        pool = situation.on_hand[items]
        until = situation.lead_days[items] + max(situation.terms.review_days, NEXT_CHANCE_DAYS)
        wanted = self._demand.of_items(items, until)
        spare = pool * of_stock - wanted * of_demand
        is_short = (spare <= -situation.least_units[items]) & (pool >= wanted)
        lasts = self._demand.days_to_use(items, pool * of_stock / of_demand.clip(1e-12))
        # An open order that comes in time may be for that store, and can be sent there if not.
        helps = np.full(len(situation.problem), np.inf)
        for line in filter(situation.counts_on, situation.open_orders):
            arrives = situation.days_until(line, situation.lead_days)
            helps[line.item] = min(helps[line.item], arrives)
        is_short &= helps[items] > lasts
        richest = {int(items[at]): at for at in spare.argsort(kind="stable").tolist()}
        found: dict[int, str] = {}
        for at in sorted(np.flatnonzero(is_short).tolist(), key=lambda at: lasts[at]):
            item, days = int(items[at]), int(lasts[at] + 1e-9)
            when = f"runs out in {counted(days, 'day')}" if days else "runs out today"
            other = f"{names[richest[item]]} can spare {figure(round(spare[richest[item]], 1))}"
            found.setdefault(item, f"{names[at]} {when}, and {other}")
        return found

    @np.errstate(all="ignore")
    def overstock(self) -> list[Overstock]:
        situation = self.orders.situation
        problem, items = situation.problem, np.arange(len(situation.problem))
        ordering = problem.major_cost + problem.minor_cost
        own_cycle = np.sqrt(2 * ordering / (problem.demand * problem.holding_cost))
        cycle = np.nan_to_num(own_cycle * DAYS_PER_YEAR, nan=np.inf, posinf=np.inf)
        ample = np.clip(_AMPLE_CYCLES * (situation.lead_time_days + cycle), *_AMPLE_DAYS)
        excess, days = self.position - situation.safety_stock - self._by(ample), self.days(items)
        return [
            Overstock(item, days[item], excess[item], int(ample[item]))
            for item in (excess >= 1).nonzero()[0].tolist()
        ]

    def _by(self, days: Floats) -> Floats:
        ends, column = np.unique(days.astype(int), return_inverse=True)
        return self.orders.demand_until(ends)[np.arange(len(days)), column]
