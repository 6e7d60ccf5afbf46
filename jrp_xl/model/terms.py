"""A supplier's terms that shape dated orders, and no steady plan."""

import datetime as dt
import math
from typing import NamedTuple


class OrderDiscount(NamedTuple):
    """An order whose lines are worth `start` or more has this `share` taken off."""

    start: float
    share: float


class Terms(NamedTuple):
    """When a supplier's orders are placed and received, and what they are charged.

    `weekdays` count from Monday as 0. With None, weekends are only avoided where they can be.
    Freight is never free if `free_freight_from` is None, and always if it is 0. The buyer looks
    at the stock every `review_days` from today, and orders on no other day. `discounts` rise.
    """

    weekdays: frozenset[int] | None = None
    holidays: frozenset[dt.date] = frozenset()
    freight: float = 0.0
    free_freight_from: float | None = None
    review_days: int = 1
    discounts: tuple[OrderDiscount, ...] = ()

    @property
    def free_from(self) -> float:
        """The value from which an order pays no freight: 0 if none does, infinite if all do."""
        if not self.freight:
            return 0.0
        return math.inf if self.free_freight_from is None else self.free_freight_from
