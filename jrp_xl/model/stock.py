"""Where a buyer stands with one supplier today: stock, what is on its way, and the order days."""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from jrp_xl.model.problem import DAYS_PER_YEAR, Floats, Problem
from jrp_xl.model.projection import DemandCurve, Ints
from jrp_xl.model.series import Series
from jrp_xl.model.terms import Terms

DEFAULT_HORIZON_DAYS = 365
MAX_HORIZON_DAYS = 3_660
MAX_SPAN_DAYS = 2 * MAX_HORIZON_DAYS


class OpenOrder(NamedTuple):
    """`quantity` units of the item at index `item` are on order. `due` may be unknown, or past."""

    item: int
    quantity: float
    due: dt.date | None = None


@dataclass(frozen=True, eq=False)
class Situation:
    """All that dated orders depend on. Arrays have one entry for each item of the problem.

    Demand is the `forecast` where that has a figure, and otherwise the problem's yearly rate.
    `start`, if given, is the first order day, from which steps and cycles count. `stock_price`
    is a yearly charge on each unit in stock, which steers the orders but is no part of their cost.
    """

    problem: Problem
    today: dt.date
    on_hand: Floats
    lead_time_days: Floats
    safety_stock: Floats
    open_orders: tuple[OpenOrder, ...] = ()
    forecast: Series | None = None
    terms: Terms = Terms()  # noqa: RUF009
    start: dt.date | None = None
    horizon_days: int = DEFAULT_HORIZON_DAYS
    stock_price: Floats | None = None

    @cached_property
    def demand(self) -> DemandCurve:
        """Each item's demand over any days from today."""
        daily = self.problem.demand / DAYS_PER_YEAR
        return DemandCurve.build(daily, self.forecast, self.today.toordinal())

    @cached_property
    def lead_days(self) -> Ints:
        """Lead times, rounded up to whole days."""
        days = np.ceil(np.round(self.lead_time_days, 6))
        return np.clip(days, 0, MAX_SPAN_DAYS).astype(np.int64)

    @cached_property
    def span_days(self) -> Ints:
        """For how many days from today the orders cover each item's demand."""
        return np.clip(2 * self.lead_days, max(self.horizon_days, DAYS_PER_YEAR), MAX_SPAN_DAYS)

    @cached_property
    def pack_sizes(self) -> Floats:
        """An item without a pack is ordered in single units."""
        return np.where(self.problem.pack > 0, self.problem.pack, 1.0)

    def packs_for(self, quantities: Floats) -> Floats:
        """The fewest packs that hold each quantity. The last axis runs over the items."""
        return np.ceil(quantities / self.pack_sizes * (1 - 1e-12))
