"""A staggered problem as order lines: what each costs a year, and what it adds to its orders.

As in `pieces`, an item is a few price tiers, each valid on a range of its own cycle t = kT:

    cost = setup / t + holding t + constant        load on row r = rate[r] t + extra[r]

A row is a limit, scaled to a capacity of 1, or the minimum order, negated, with a capacity of -1.
Every order must keep every row.
"""

from typing import NamedTuple

import numpy as np

from jrp_xl.model.pattern import Whole, checked_length, order_totals
from jrp_xl.model.problem import Floats, Problem
from jrp_xl.solvers.pieces import LEEWAY, TINY, Indices, Pieces


class Layout(NamedTuple):
    """T, and the k, price tier and offset of each item with demand."""

    cycle: float
    k: Whole
    tiers: Indices
    offsets: Whole
    cost: float = np.inf  # infinite until T is known to keep every row and rule


class Lines:
    """Arrays of shape (tier, item) or (row, tier, item), over the items with demand."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        pieces = Pieces(problem.changed(min_order=0, stagger=False))
        self.items, self.size, self.positions = pieces.items, pieces.size, pieces.positions
        self.major, self.step, self.on_steps = pieces.major, pieces.step, pieces.on_steps
        self.limit_count = len(problem.limits)
        self.setup, self.holding, self.constant = pieces.setup, pieces.slope[0], pieces.offset[0]
        self.rate, self.extra = pieces.slope[1:], pieces.offset[1:]
        # A line must fit the limits even in an order of its own.
        room = ((1 + LEEWAY - self.extra) / self.rate).min(axis=0, initial=np.inf)
        self.shortest, self.longest = pieces.shortest, np.minimum(pieces.longest, room)
        self.usable = (self.shortest <= self.longest) & np.isfinite(self.shortest)
        self.capacity = np.ones(self.limit_count)
        if least := problem.min_order:
            spend = problem.demand * problem.prices.price
            self.rate = np.vstack([self.rate, [-spend[:, self.items] / least]])
            self.extra = np.vstack([self.extra, [-problem.prices.fixed[:, self.items] / least]])
            self.capacity = np.append(self.capacity, -1)
        self.shortest_cycle, self.longest_cycle = self._cycle_range()

    def loads(self, layout: Layout) -> Floats:
        """What each item's line adds to each row, in shape (row, item)."""
        at = layout.tiers, self.positions
        return self.rate[:, *at] * (layout.k * layout.cycle) + self.extra[:, *at]

    def costs(self, cycles: Floats, items: Indices | slice = slice(None)) -> Floats:
        """Each tier's yearly cost at the given own cycles: infinite where it does not apply."""
        allowed = (self.shortest[:, items] <= cycles) & (cycles <= self.longest[:, items])
        costs = self.setup[:, items] / cycles + self.holding[:, items] * cycles
        return np.where(allowed, costs + self.constant[:, items], np.inf)

    def ordering_and_holding(self, layout: Layout) -> tuple[float, float]:
        """F and G of the layout's cost, F / T + G T + a constant."""
        at = layout.tiers, self.positions
        ordering = self.major + float(self.setup[at] @ (1 / layout.k))
        return ordering, float(self.holding[at] @ layout.k)

    def tuned(self, layout: Layout) -> Layout:
        """The layout at the best T that keeps every order and rule, if there is one."""
        k, at = layout.k, (layout.tiers, self.positions)
        terms = np.vstack([self.rate[:, *at] * k, self.extra[:, *at]])
        used, length = terms.any(axis=1), checked_length(k)
        totals = np.zeros((len(terms), length))
        totals[used] = order_totals(k, layout.offsets, terms[used], length)
        cycle, cost = self.at_best_cycle(layout, *self.cycles_that_fit(*np.split(totals, 2)))
        if cost == np.inf:
            return layout._replace(cost=np.inf)
        return layout._replace(cycle=float(cycle), cost=float(cost))

    def cycles_that_fit(self, rates: Floats, extras: Floats) -> tuple[Floats, Floats]:
        """The least and most T at which loads in shape (row, ..., order) all keep their rows."""
        limits = slice(self.limit_count)
        high = ((1 - extras[limits]) / rates[limits]).min(axis=(0, -1), initial=np.inf)
        if not self.problem.min_order:
            return np.zeros_like(high), high
        return ((1 + extras[-1]) / np.maximum(-rates[-1], TINY)).max(axis=-1), high

    def at_best_cycle(
        self, layout: Layout, low: Floats | float, high: Floats | float
    ) -> tuple[Floats, Floats]:
        """The best T in a range for the layout's k and tiers, and the cost there."""
        at = layout.tiers, self.positions
        low = np.maximum(low, (self.shortest[at] / layout.k).max())
        high = np.minimum(high, (self.longest[at] / layout.k).min())
        cycle, cost = self.least_cost(*self.ordering_and_holding(layout), low, high)
        return cycle, cost + self.constant[at].sum()

    def least_cost(
        self,
        ordering: Floats | float,
        holding: Floats | float,
        low: Floats | float,
        high: Floats | float,
    ) -> tuple[Floats, Floats]:
        """The allowed T in a range at which ordering / T + holding T is least, and that least."""
        low, high = np.maximum(low, self.shortest_cycle), np.minimum(high, self.longest_cycle)
        cycle = np.sqrt(ordering / np.maximum(holding, TINY))
        if step := self.step:
            low = np.ceil(low / step * (1 - LEEWAY)) * step
            high = np.floor(high / step * (1 + LEEWAY)) * step
            cycle = np.ceil(np.sqrt((cycle / step) ** 2 + 0.25) - 0.5) * step
        cycle = np.minimum(np.maximum(cycle, low), high)
        cost = ordering / cycle + holding * cycle
        return cycle, np.where((low <= high * (1 + LEEWAY)) & (high > 0), cost, np.inf)

    def _cycle_range(self) -> tuple[float, float]:
        """The T at which the average order keeps the rows: it takes T sum D b, whatever k is."""
        problem = self.problem
        if not self.usable.any(axis=0).all():
            return 1.0, 0.0
        rates = np.where(self.usable, self.rate, np.inf).min(axis=1).sum(axis=1)
        high = (1 + LEEWAY) / max(float(rates[: self.limit_count].max(initial=0)), TINY)
        high = min(high, float(np.where(self.usable, self.longest, 0).max(axis=0).min()))
        low = TINY
        if problem.min_order:
            # No line costs more a unit than the first tier's price.
            low = (1 - LEEWAY) / max(-float(self.rate[-1, 0].sum()), TINY)
        if problem.cycle_days:
            low, high = max(low, self.step), min(high, self.step)
        return self.on_steps(low, high)
