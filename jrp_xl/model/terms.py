"""A supplier's terms, and the one function for what an order is charged."""

import datetime as dt
import math
from typing import NamedTuple

import numpy as np

from jrp_xl.model.prices import ROUNDING
from jrp_xl.model.problem import Floats


class Totals(NamedTuple):
    """All that the charges of orders depend on: one figure, or arrays of one shape.

    `value` is that of an order's lines, at the prices paid for each.
    """

    value: Floats | float


class Charges(NamedTuple):
    """What orders pay beyond their lines, in the shape of their totals."""

    freight: Floats | float

    @property
    def total(self) -> Floats | float:
        return self.freight


class Terms(NamedTuple):
    """When a supplier's orders are placed and received, and what they are charged.

    `weekdays` count from Monday as 0. With None, weekends are only avoided where they can be.
    Freight is never free if `free_freight_from` is None, and always if it is 0. The buyer looks
    at the stock every `review_days` from today, and orders on no other day.
    """

    weekdays: frozenset[int] | None = None
    holidays: frozenset[dt.date] = frozenset()
    freight: float = 0.0
    free_freight_from: float | None = None
    review_days: int = 1

    @property
    def free_from(self) -> float:
        """The value from which an order pays no freight: 0 if none does, infinite if all do."""
        if not self.freight:
            return 0.0
        return math.inf if self.free_freight_from is None else self.free_freight_from

    def charges(self, totals: Totals, allowance: float = ROUNDING) -> Charges:
        """What orders with these totals pay, if they are placed.

        A total that misses a threshold by no more than the share `allowance` reaches it.
        """
        pays_freight = totals.value < self.free_from * (1 - allowance)
        return Charges(np.float64(self.freight) * pays_freight)
