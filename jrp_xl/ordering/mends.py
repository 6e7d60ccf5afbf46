"""How far to ease the limits and the minimums. A mend is tried before it is printed."""

from collections.abc import Callable, Collection
from dataclasses import replace

import numpy as np

from jrp_xl.model.order_flags import Eased, rule_flags
from jrp_xl.model.orders import Order, Orders
from jrp_xl.model.problem import Problem
from jrp_xl.model.tariff import Totals

# Under rules that some orders only just keep, a search may not find those orders again.
_MARGINS = (1.005, 1.02, 1.05, 1.1, 1.25, 1.5, 2)


def with_tried_mends(
    orders: Orders,
    replan: Callable[[Problem], Orders],
    own_terms: Collection[str] = (),
    rate: float = 1.0,
) -> Orders:
    """The same orders, whose flags advise rules under which `replan` flags none for them."""
    problem = orders.situation.problem
    if not breaks_a_rule(orders):
        return orders
    eased = _admitting(orders)
    for margin in _MARGINS:
        trial = replan(eased.applied_to(problem))
        if not breaks_a_rule(trial):
            break
        if len(trial.situation.problem.min_load) == len(problem.min_load):
            eased = _admitting(trial, margin)
    mend = eased.mend(problem, own_terms, rate)

    def mended(order: Order) -> Order:
        flags = rule_flags(problem, order, mend)
        return order._replace(flags=(*flags, *order.flags[len(flags) :])) if flags else order

    return replace(orders, orders=tuple(map(mended, orders.orders)))


def breaks_a_rule(orders: Orders) -> bool:
    """Whether an order is over a limit or under a minimum."""
    problem = orders.situation.problem
    return any(rule_flags(problem, one, "") for one in orders.orders if one.flags)


def worst_excess(orders: Orders) -> float:
    """The greatest share by which an order is over a limit, to a hundredth."""
    limits = orders.situation.problem.limits
    pairs = (pair for order in orders.orders for pair in zip(order.used, limits, strict=True))
    return round(max([0.0, *(used / limit.capacity - 1 for used, limit in pairs)]), 2)


def _admitting(orders: Orders, margin: float = 1.0) -> Eased:
    used = np.array([order.used for order in orders.orders]).T
    values = np.array([order.value for order in orders.orders])
    totals = Totals(values, np.array([order.loads for order in orders.orders]))
    return Eased.to_admit(orders.situation.problem, used, totals, margin)
