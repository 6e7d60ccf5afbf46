"""Keep dated orders within the stock limits.

The steady plans' price on each limit usually does that. But orders also round to packs and top up
for free freight, so where they hold too much the price is raised, and what is left over is said.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from jrp_xl.model.inputs import Case, Failure
from jrp_xl.model.problem import DAYS_PER_YEAR, Floats
from jrp_xl.planning.stock_limits.sharing import SharedStock
from jrp_xl.planning.supplier_orders import SupplierOrders

Worked = list[SupplierOrders | Failure]

# A year's average moves by about this share with where the year ends.
_LEEWAY = 0.03
_MOST_RAISES = 4
_LEAST_RAISE, _GREATEST_RAISE = 1.5, 5.0
_YEAR = np.arange(DAYS_PER_YEAR)


class Overrun(NamedTuple):
    name: str
    average: float
    capacity: float


def within_stock_limits(
    cases: Sequence[Case], shared: SharedStock, orders_at: Callable[[list[Floats]], Worked]
) -> Worked:
    """`orders_at` plans all cases, given each one's yearly charge on a unit of each item."""
    capacities = np.array([limit.capacity for limit in shared.limits])
    prices = np.array([limit.marginal_saving for limit in shared.limits])
    usages = [np.array(case.stock_usage) for case in cases]
    # Holding costs what this price on a limit would, so a raise means something from 0 too.
    holding = sum(float(case.problem.demand @ case.problem.holding_cost) for case in cases)
    moved = sum(usage @ case.problem.demand for usage, case in zip(usages, cases, strict=True))
    natural = holding / np.maximum(moved, 1e-100)
    trials = []
    for _ in range(1 + _MOST_RAISES):
        worked = orders_at([prices @ usage for usage in usages])
        shares = _average_stock(worked, len(capacities)) / capacities
        trials.append((worked, shares))
        if shares.max() <= 1 + _LEEWAY:
            break
        # Stock falls with the square root of what holding costs.
        raised = (natural + prices) * np.clip(shares**2, _LEAST_RAISE, _GREATEST_RAISE) - natural
        prices = np.where(shares > 1 + _LEEWAY, raised, prices)
    # A higher price means more orders, which is worth it only if it holds clearly less.
    least = min(shares.max() for _, shares in trials)
    enough = 1 + _LEEWAY if least <= 1 + _LEEWAY else least * (1 + _LEEWAY)
    return next(worked for worked, shares in trials if shares.max() <= enough)


def overruns_of(suppliers: Sequence[SupplierOrders], shared: SharedStock) -> tuple[Overrun, ...]:
    averages = _average_stock(list(suppliers), len(shared.limits)).tolist()
    return tuple(
        Overrun(limit.name, average, limit.capacity)
        for limit, average in zip(shared.limits, averages, strict=True)
        if average > limit.capacity * (1 + _LEEWAY)
    )


def _average_stock(worked: Worked, limit_count: int) -> Floats:
    """Over the coming year, without the surplus that is on hand or on order already."""
    total = np.zeros(limit_count)
    for supplier in worked:
        if isinstance(supplier, SupplierOrders):
            orders, situation = supplier.orders, supplier.orders.situation
            spare = situation.on_hand + orders.on_order - situation.safety_stock
            surplus = np.maximum(spare[:, None] - orders.demand_until(_YEAR + 1), 0)
            held = np.maximum(orders.closing_stock(_YEAR) - surplus, 0).mean(axis=1)
            total += np.array(supplier.case.stock_usage) @ held
    return total
