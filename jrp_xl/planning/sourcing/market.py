"""All suppliers' offers in one row, supplier after supplier."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jrp_xl.demand.assessment import assess
from jrp_xl.model.inputs import Case, Settings
from jrp_xl.model.problem import DAYS_PER_YEAR, Floats, Problem
from jrp_xl.model.projection import Ints
from jrp_xl.planning.sourcing.curves import Curves

Mask = NDArray[np.bool_]

_PENALTY_TIMES = 1000


class Range(NamedTuple):
    """A supplier's case with every item that it offers. `items` numbers them over all suppliers.

    An offer `is_allowed` unless the buyer has named another supplier for the item, and `is_usual`
    if the item was last ordered here.
    """

    case: Case
    items: Ints
    is_allowed: Mask
    is_usual: Mask


class Market:
    """A choice has the index of one offer for each item. An item that none may serve is -1.

    `safety` is the yearly cost of each offer's safety stock, and `daily` the demand of these weeks.
    `alone` is each offer's least yearly cost, without its supplier's S.
    """

    def __init__(self, ranges: Sequence[Range], settings: Settings) -> None:
        self.ranges, self.settings = ranges, settings
        sizes = [len(one.items) for one in ranges]
        self.starts, self.seller = np.cumsum([0, *sizes]), np.repeat(range(len(sizes)), sizes)
        self.is_allowed = np.concatenate([one.is_allowed for one in ranges])
        numbers = np.concatenate([one.items for one in ranges])
        self.numbers = np.unique(numbers[self.is_allowed])
        self.item = np.where(np.isin(numbers, self.numbers), self.numbers.searchsorted(numbers), -1)
        problems = [_with_packs_as_moq(one.case.problem) for one in ranges]
        outlooks = [assess(one.case, settings, compared=()).outlook for one in ranges]
        pairs = list(zip(problems, outlooks, strict=True))
        self.safety = np.concatenate([p.holding_cost * o.safety_stock for p, o in pairs])
        self.daily = np.concatenate([one.rate for one in outlooks]) / DAYS_PER_YEAR
        self.prices = np.concatenate([one.prices.price[0] for one in problems])
        self.has_demand = np.concatenate([one.demand for one in problems]) > 0
        self.penalty = _PENALTY_TIMES * (sum(map(_scale, problems)) + self.safety.sum())
        self.curves = [
            Curves(problem, one.case.terms, self.safety[self.span(at)], self.penalty)
            for at, (problem, one) in enumerate(zip(problems, ranges, strict=True))
        ]
        self.alone = np.concatenate([one.alone.min(axis=1) for one in self.curves])

    def span(self, seller: int) -> slice:
        return slice(self.starts[seller], self.starts[seller + 1])

    def taken(self, choice: Ints) -> Mask:
        taken = np.zeros(len(self.item), dtype=bool)
        taken[choice] = True
        return taken

    def moved(self, choice: Ints, offer: int) -> Ints:
        return np.where(self.item[choice] == self.item[offer], offer, choice)

    def least(self, figures: Floats, among: Mask) -> Ints:
        """For each item that has any offer `among` these, the one with the least figure."""
        offers = np.flatnonzero(among & (self.item >= 0))
        offers = offers[np.lexsort((figures[offers], self.item[offers]))]
        return offers[np.diff(self.item[offers], prepend=-1) > 0]


def _with_packs_as_moq(problem: Problem) -> Problem:
    """A steady plan knows no packs, but a line is never under one."""
    life = np.where(problem.shelf_life_days > 0, problem.shelf_life_days, np.inf)
    fits = problem.pack / life <= problem.demand / DAYS_PER_YEAR
    return problem.changed(moq=np.maximum(problem.moq, problem.pack * fits))


def _scale(problem: Problem) -> float:
    """About the most that any plan costs."""
    ordering = DAYS_PER_YEAR * (problem.major_cost + problem.truck_cost + problem.minor_cost.sum())
    units = problem.demand + problem.moq
    return float(ordering + units @ (problem.holding_cost + problem.prices.price[0])) + 1
