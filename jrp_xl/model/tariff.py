"""The one function of an order's totals: what it is charged, and whether it is large enough."""

import math
from typing import NamedTuple

import numpy as np

from jrp_xl.model.prices import ROUNDING
from jrp_xl.model.problem import Floats, Problem
from jrp_xl.model.terms import OrderDiscount, Terms


class Totals(NamedTuple):
    """Of one order, or of an array of them. `value` is that of the lines, at their own prices.

    `loads` has one more axis, which runs beside a problem's `loads`. Each is a share of what one
    truck holds, or of the least load.
    """

    value: Floats | float
    loads: Floats

    @classmethod
    def of(cls, problem: Problem, quantities: Floats) -> "Totals":
        """The last axis of `quantities` runs over the problem's items."""
        listed = cls.at_list_prices(problem, quantities)
        if not problem.price_breaks:
            return listed
        items = np.broadcast_to(np.arange(len(problem)), quantities.shape)
        paid = problem.prices.value(items.ravel(), quantities.ravel())
        return cls(paid.reshape(quantities.shape).sum(axis=-1), listed.loads)

    @classmethod
    def at_list_prices(cls, problem: Problem, quantities: Floats) -> "Totals":
        return cls(quantities @ problem.prices.price[0], quantities @ problem.load_shares.T)

    def times(self, factors: Floats) -> "Totals":
        """Of orders that are each of these multiples of one order."""
        return Totals(factors * self.value, np.outer(factors, self.loads))


class Charges(NamedTuple):
    """What orders pay beyond their lines. `freight` includes the cost of the `trucks`."""

    freight: Floats | float
    discount: Floats | float
    trucks: Floats | float

    @property
    def total(self) -> Floats | float:
        return self.freight - self.discount


class Tariff(NamedTuple):
    """A supplier's terms for a whole order. The first `truck_loads` loads fill its trucks.

    An order pays no `freight` from the value `free_from`.
    """

    freight: float = 0.0
    free_from: float = math.inf
    discounts: tuple[OrderDiscount, ...] = ()
    min_order: float = 0.0
    truck_cost: float = 0.0
    truck_loads: int = 0

    @classmethod
    def of(cls, problem: Problem, terms: Terms) -> "Tariff":
        of_terms = terms.freight, terms.free_from, terms.discounts
        return cls(*of_terms, problem.min_order, problem.truck_cost, len(problem.truck))

    def charges(self, totals: Totals, allowance: float = ROUNDING) -> Charges:
        """What orders with these totals pay, if they are placed.

        A total that misses a threshold by no more than the share `allowance` reaches it.
        """
        freight = np.float64(self.freight) * (totals.value < self.free_from * (1 - allowance))
        trucks = trucks_for(self.truckloads(totals), allowance) if self.truck_loads else 0.0
        discount = self.share_off(totals.value, allowance) * totals.value if self.discounts else 0.0
        return Charges(freight + self.truck_cost * trucks, discount, trucks)

    def above_least(self, totals: Totals, allowance: float = ROUNDING) -> Floats | float:
        """The charges, with the discount that is missed in place of the one that is earned.

        They rank ways to buy the same goods as the charges do, and buying more never lowers them.
        """
        total = self.charges(totals, allowance).total
        return total + self.discounts[-1].share * totals.value if self.discounts else total

    def share_off(self, value: Floats | float, allowance: float = ROUNDING) -> Floats:
        starts = [start * (1 - allowance) for start, _ in self.discounts]
        shares = np.array([0.0, *(share for _, share in self.discounts)])
        return shares[np.searchsorted(starts, value, side="right")]

    def truckloads(self, totals: Totals) -> Floats:
        """How many trucks the largest load fills, in fractions of a truck."""
        return totals.loads[..., : self.truck_loads].max(axis=-1, initial=0)

    def lack(self, totals: Totals, allowance: float = ROUNDING) -> Floats:
        """The greatest share by which orders are under the minimum order or a least load."""
        reached = totals.loads[..., self.truck_loads :].min(axis=-1, initial=1)
        if self.min_order:
            reached = np.minimum(reached, totals.value / self.min_order)
        return np.maximum(1 - allowance - reached, 0)

    @property
    def thresholds(self) -> list[float]:
        """The values, from the lowest, at which an order pays less."""
        free = [self.free_from] if 0 < self.free_from < math.inf else []
        return sorted({*free, *(start for start, _ in self.discounts)})


def shares_at_marks(tariff: Tariff, whole: Totals, near: Floats) -> Floats:
    """The shares of `whole` that just reach a threshold or minimum, or fill trucks `near` some."""
    marks = [value / whole.value for value in (tariff.min_order, *tariff.thresholds) if whole.value]
    marks += [1 / load for load in whole.loads[tariff.truck_loads :] if load]
    if truckloads := float(tariff.truckloads(whole)):
        marks += [
            *np.floor(near * truckloads) / truckloads,
            *np.ceil(near * truckloads) / truckloads,
        ]
    return np.unique([mark for mark in marks if mark])


def trucks_for(truckloads: Floats | float, allowance: float = ROUNDING) -> Floats:
    """Whole trucks. Even an order that weighs nothing needs one."""
    return np.maximum(np.ceil(np.multiply(truckloads, 1 - allowance)), 1)
