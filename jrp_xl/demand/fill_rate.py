"""The share of demand that a safety stock serves, and the safety stock that serves a share.

An order arrives a lead time L after it is placed, and the next one T later. If stock on hand and on
order is y after ordering, the units short between the two arrivals are E(D[L+T] - y)+ less
E(D[L] - y)+, where D[t] is the demand of t days. D is taken as gamma distributed: never negative,
skewed for slow items and close to normal for fast ones.
"""

import math
from typing import NamedTuple

import numpy as np

from jrp_xl.demand.spread import Spread
from jrp_xl.model.problem import Floats

# Above this shape, the cube root of a gamma variable is as good as normal (Wilson and Hilferty).
_LARGE_SHAPE = 25.0
_SERIES_TERMS = 110
_TINY = 1e-12
_POSITIONS = np.array([1, 3, 5, 7])[:, None] / 8
_MOST_STEPS = 40
_FILL_TOLERANCE = 1e-5

_log_gamma = np.vectorize(math.lgamma, otypes=[float])
_erfc = np.vectorize(math.erfc, otypes=[float])


class Gamma:
    """Demands with these means and variances."""

    def __init__(self, mean: Floats, variance: Floats) -> None:
        self.mean = np.maximum(mean, _TINY)
        self.shape = np.clip(self.mean**2 / np.maximum(variance, _TINY**2), _TINY, 1e9)
        self._log_factorial = _log_gamma(self.shape + 1)

    def beyond(self, stock: Floats) -> tuple[Floats, Floats]:
        """The chance that demand exceeds `stock`, and the expected units by which it does."""
        x = np.maximum(stock * self.shape / self.mean, 1e-300)
        shape = np.broadcast_to(self.shape, x.shape)
        term = np.exp(shape * np.log(x) - x - self._log_factorial)
        chance = np.zeros(x.shape)
        large = shape > _LARGE_SHAPE
        ninth = 1 / (9 * shape[large])
        root = np.cbrt(x[large] / shape[large])
        chance[large] = _erfc((root - 1 + ninth) / np.sqrt(2 * ninth)) / 2
        near = ~large & (x < shape + 7 * np.sqrt(shape) + 18)  # further out, the chance is 0
        ratios = x[near, None] / (shape[near, None] + np.arange(1, _SERIES_TERMS))
        chance[near] = 1 - term[near] * (1 + ratios.cumprod(axis=1).sum(axis=1))
        chance = np.where(stock > 0, chance.clip(0), 1)
        units = (self.mean - stock) * chance + self.mean * term * (stock > 0)
        return chance, units.clip(0)


class Cycle(NamedTuple):
    """How items are replenished. `rate` is per day, and the times are in days.

    An item that skips orders, or comes in packs, has up to `surplus` units more than it needs.
    """

    rate: Floats
    spread: Spread
    lead_time: Floats
    interval: Floats
    surplus: Floats

    @classmethod
    def unknown(cls, size: int) -> "Cycle":
        blank = np.full(size, np.nan)
        return cls(blank, Spread.of_weeks(blank), blank, blank, blank)

    def demand_over(self, days: Floats) -> Gamma:
        return Gamma(self.rate * days, self.spread.variance(days))

    def positions(self, safety_stock: Floats) -> Floats:
        """Likely amounts on hand and on order after an order, in shape (..., amount, item)."""
        need = self.rate * (self.lead_time + self.interval)
        return (safety_stock + need)[..., None, :] + _POSITIONS * self.surplus


def fill_rate(cycle: Cycle, safety_stock: Floats) -> Floats:
    """The expected share of units that is sold from stock."""
    return 1 - Shortage(cycle).share(safety_stock)[0].clip(0, 1)


def safety_stock_for(cycle: Cycle, level: Floats) -> Floats:
    """The least safety stock, from 0, whose fill rate reaches `level`, by Newton's method.

    The last axis of `level` runs over the items.
    """
    shortage, allowed = Shortage(cycle), 1 - level
    stock = np.zeros(level.shape)
    for _ in range(_MOST_STEPS):
        share, fall = shortage.share(stock)
        off = (share > allowed + _FILL_TOLERANCE) | (stock > 0) & (
            share < allowed - _FILL_TOLERANCE
        )
        if not off.any():
            break
        # The logarithm of the share is nearly a straight line.
        share = share.clip(_TINY)
        step = np.log(share / allowed) * share / fall.clip(_TINY**2)
        reach = 3 * shortage.deviation + stock
        stock = np.where(off, stock + step.clip(-stock / 2, reach), stock)
    return stock


class Shortage:
    """The demand that a cycle's stock does not meet."""

    def __init__(self, cycle: Cycle) -> None:
        self._cycle = cycle
        self._early = cycle.demand_over(cycle.lead_time)
        self._late = cycle.demand_over(cycle.lead_time + cycle.interval)
        self.deviation = self._late.mean / np.sqrt(self._late.shape)

    def at_both_ends(self, safety_stock: Floats) -> Floats:
        """At one arrival and at the next: the chance to be out of stock, and the units short."""
        positions = self._cycle.positions(safety_stock)
        return np.mean([self._early.beyond(positions), self._late.beyond(positions)], axis=-2)

    def share(self, safety_stock: Floats) -> tuple[Floats, Floats]:
        """The share of demand that is short, and how fast more safety stock lowers it."""
        early, late = self.at_both_ends(safety_stock)
        chance, units = (late - early) / np.maximum(self._cycle.rate * self._cycle.interval, _TINY)
        return units, chance
