"""A supplier's yearly cost for any set of its offers, from sums that are quick to change.

Each offer has a row with its least cost in each short range of T, so a set's cost is the least
sum over those ranges. No steady plan of the set costs less.
"""

import numpy as np
from numpy.typing import NDArray

from jrp_xl.model.policy import holding_costs_at
from jrp_xl.model.prices import ROUNDING
from jrp_xl.model.problem import DAYS_PER_YEAR, Floats, Problem
from jrp_xl.model.tariff import Tariff, Totals
from jrp_xl.model.terms import Terms

_EDGES = np.concatenate([[1e-9], np.geomspace(0.5 / DAYS_PER_YEAR, 20, 240), [1e9]])
_TINY = 1e-100


class Curves:
    """`constants` are added to the offers' costs. What breaks a rule costs a `penalty` or more."""

    def __init__(self, problem: Problem, terms: Terms, constants: Floats, penalty: float) -> None:
        self.problem, self.penalty = problem, penalty
        self.short, self.long = _ranges(problem)
        self._dated = Tariff.of(problem, terms)
        self._steady = Tariff.of(problem, Terms())
        self.has_order_terms = bool(problem.min_load) or self._dated != self._steady
        self._is_plain = not (self.has_order_terms or problem.min_order or problem.truck_cost)
        self.alone = _item_costs(problem, self.short, self.long).clip(max=penalty)
        self.alone += constants[:, None]
        demand, prices = problem.demand, problem.prices
        shares = [
            np.where(limit.money & prices.has_breaks, prices.price.min(axis=0), limit.usage)
            / limit.capacity
            for limit in problem.limits
        ]
        least = problem.moq * (demand > 0) * (not problem.stagger)
        self.rows = np.column_stack(
            [
                self.alone,
                demand > 0,
                demand * prices.price[0],
                *(problem.load_shares * demand),
                *(share * demand for share in shares),
                *(share * least for share in shares),
            ]
        )

    def sums(self, taken: NDArray[np.bool_]) -> Floats:
        return self.rows[taken].sum(axis=0)

    def cost(self, sums: Floats, *, steady: bool = False) -> Floats:
        """For sums of rows. A `steady` cost leaves out the terms that shape dated orders only."""
        problem, size, loads = self.problem, len(self.short), len(self.problem.loads)
        costs = sums[..., :size] + problem.major_cost / self.long
        is_used, value, rest = sums[..., size] > 0.5, sums[..., size + 1], sums[..., size + 2 :]
        excess: Floats | float = 0.0
        if problem.limits:
            yearly, least = (
                one.max(axis=-1)[..., None] for one in np.split(rest[..., loads:], 2, -1)
            )
            excess = 1 - (1 + ROUNDING) / np.maximum(yearly * self.short, least).clip(1 + ROUNDING)
        if not self._is_plain:
            tariff, trucks = self._steady if steady else self._dated, len(problem.truck)
            cycles = np.where(np.arange(loads) < trucks, self.short[:, None], self.long[:, None])
            carried = (rest[..., None, :loads] * cycles)[..., : trucks if steady else loads]
            totals = Totals(value[..., None] * self.long, carried)
            costs = costs + tariff.charges(totals).total / self.long
            excess = excess + tariff.lack(totals)
        if isinstance(excess, np.ndarray):
            costs = costs + self.penalty * (excess + (excess > 0))
        return np.where(is_used, costs.min(axis=-1), 0.0)


def _ranges(problem: Problem) -> tuple[Floats, Floats]:
    """The shortest and the longest T of each range that the supplier's days allow."""
    if problem.cycle_days:
        return (np.array([problem.cycle_days / DAYS_PER_YEAR]),) * 2
    if not problem.step_days:
        return _EDGES[:-1], _EDGES[1:]
    step = problem.step_days / DAYS_PER_YEAR
    short, long = np.ceil(_EDGES[:-1] / step) * step, np.floor(_EDGES[1:] / step) * step
    return short[short <= long], long[short <= long]


def _item_costs(problem: Problem, short: Floats, long: Floats) -> Floats:
    """Purchases, lines and holding at the best multiple and price, in shape (item, range)."""
    items = problem.demand.nonzero()[0]
    demand, life = problem.demand[items, None], problem.shelf_life_days[items, None]
    longest = np.where(life > 0, life / DAYS_PER_YEAR * (1 + ROUNDING), np.inf)
    best = np.full((len(items), len(short)), np.inf)
    for start, price, fixed in zip(*(part[:, items] for part in problem.prices[:3]), strict=True):
        is_tier = np.isfinite(start)[:, None]
        least = np.maximum(np.where(is_tier[:, 0], start, 0), problem.moq[items])[:, None]
        shortest = least / demand * (1 - ROUNDING)
        holding = holding_costs_at(problem, items, price)
        # Under incremental breaks, what the first units cost more is paid and held in each line.
        held = (holding_costs_at(problem, items, price + fixed) - holding)[:, None] / 2
        setup, slope = (problem.minor_cost[items] + fixed)[:, None], holding[:, None] * demand / 2
        wanted = np.sqrt(setup / slope.clip(_TINY)).clip(np.maximum(shortest, _TINY), longest)
        k = np.floor(wanted / short)
        for cycle in (np.minimum(wanted, k * long), (k + 1) * short):
            fits = is_tier & (cycle > 0) & (cycle >= shortest) & (cycle <= longest)
            cost = setup / cycle.clip(_TINY) + slope * cycle + held + demand * price[:, None]
            best = np.where(fits, np.minimum(best, cost), best)
    costs = np.zeros((len(problem), len(short)))
    costs[items] = best
    return costs
