"""How much searching an effort buys.

Work is counted from the sizes of the arrays, never by the clock, so the same input gives the
same orders. A unit is one arc of one item's path, and the rest was measured against that.
"""

import math

import numpy as np

from jrp_xl.model.problem import Floats
from jrp_xl.ordering.search.needs import Needs
from jrp_xl.ordering.search.paths import arc_lengths

_LEAST_BUDGET = 13e6
_BUDGET_PER_ITEM = 130e3
_BUDGET_FOR_A_FLAG = 10e6
# numpy's overhead for each order of a pass and each step of a repair, whatever the batch's size.
_PER_ORDER = 4000
_PER_REPAIR_STEP = 15_000
_PER_CALENDAR = 4000
_PER_LINE = 6
_GENERATIONS = 12
_LARGEST_BATCH = 200
_FEWEST_ARCS = 14
# Paths get more arcs only while the budget holds this many of them.
_FEWEST_PASSES = 240


class Work:
    def __init__(self, needs: Needs, effort: float) -> None:
        self.needs, self.effort, self.done = needs, effort, 0.0
        self.budget = effort * max(_LEAST_BUDGET, _BUDGET_PER_ITEM * len(needs.items))

    @property
    def share_done(self) -> float:
        return self.done / self.budget

    @property
    def is_left_for_a_flag(self) -> bool:
        """A flag that may be needless gets some work, however low the effort."""
        return self.done < _BUDGET_FOR_A_FLAG * (1 + 2 * min(self.effort, 1))

    def arcs(self, orders: int) -> int:
        """How many arcs may lead into each node of a path."""
        affordable = self.budget / _FEWEST_PASSES / (orders * len(self.needs.items))
        return max(int(affordable), _FEWEST_ARCS)

    def batch_size(self, orders: int, passes: int) -> int:
        """How many calendars to try at once, where each takes so many passes."""
        overhead = orders * _PER_ORDER
        each_pass = self.budget / (_GENERATIONS * math.sqrt(self.effort) * passes)
        size = max(each_pass - overhead, overhead) / self._of_calendar(orders)
        return min(max(int(size), 1), _LARGEST_BATCH)

    def count_pass(self, packs: Floats) -> None:
        orders, calendars, _ = packs.shape
        self.done += orders * _PER_ORDER + calendars * self._of_calendar(orders)

    def count_repair(self, packs: Floats, steps: int) -> None:
        self.done += steps * (_PER_REPAIR_STEP + _PER_LINE * packs[0].size)

    def _of_calendar(self, orders: int) -> float:
        needs = self.needs
        arcs = int(np.sum(orders + 1 - arc_lengths(orders, self.arcs(orders))))
        lines = orders * _PER_LINE * (1 + len(needs.use))
        return (arcs * len(needs.tiers.start) + lines) * len(needs.items) + _PER_CALENDAR
