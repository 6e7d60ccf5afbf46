"""Choose how many trucks every order books, by branch and bound on ranges of that number.

A plan with `low` to `high` trucks costs no less than the best plan that pays for `low` and may
fill `high`. That is the paper's problem, with a larger S and one more limit for each load.
"""

import heapq
import math
from collections.abc import Callable

import numpy as np

from jrp_xl.model.policy import Policy, cost_policy, holding_costs_at
from jrp_xl.model.prices import tolerated_gap
from jrp_xl.model.problem import DAYS_PER_YEAR, Problem

# Returns a problem's best plan if one costs less than the ceiling, and a bound on all its plans.
Solver = Callable[[Problem, float], tuple[Policy | None, float]]

_CYCLES = np.concatenate([[0], np.geomspace(0.01 / DAYS_PER_YEAR, 100, 8000), [np.inf]])


def with_best_trucks(
    problem: Problem, solve: Solver, tolerance: float, most_solves: int
) -> tuple[Policy | None, float]:
    """The cheapest plan found, and a bound on the plans with any number of trucks."""
    floor = _Floor(problem)
    likely = floor.likeliest
    ranges = [(1, likely - 1)] * (likely > 1) + [(likely + 1, math.inf)]
    queue = sorted([(0.0, likely, likely), *((floor.under(*ends), *ends) for ends in ranges)])
    best, ceiling, settled = None, math.inf, math.inf
    for _ in range(most_solves):
        if not queue or queue[0][0] >= ceiling:
            break
        inherited, low, high = heapq.heappop(queue)
        relaxed, bound = solve(problem.with_trucks(low, high), best.cost if best else math.inf)
        bound = max(bound, inherited, floor.under(low, high))
        real = relaxed and cost_policy(
            problem, relaxed.base_cycle, relaxed.k.astype(float), relaxed.offsets
        )
        if real and (not best or real.cost < best.cost):
            gap = tolerated_gap(tolerance, real.cost, real.ordering_cost + real.holding_cost)
            best, ceiling = real, real.cost * (1 - gap / 2)
        if not real or real.trucks <= low or bound >= ceiling:
            settled = min(settled, bound)
            continue
        middle = min(2 * low, (low + real.trucks - 1) // 2)
        for ends in ((low, middle), (middle + 1, high)):
            heapq.heappush(queue, (max(bound, floor.under(*ends)), *ends))
    return best, min([settled, *(bound for bound, _, _ in queue)])


class _Floor:
    """A quick bound for each short range of T, without limits, rules or whole multiples.

    Whatever the plan, the year's demand fills `yearly` trucks, so n trucks last n / `yearly`.
    """

    def __init__(self, problem: Problem) -> None:
        self.truck_cost = problem.truck_cost
        self.yearly = float((problem.load_shares[: len(problem.truck)] @ problem.demand).max())
        items = problem.demand.nonzero()[0]
        lowest, demand = problem.prices.price.min(axis=0)[items], problem.demand[items]
        setup, slope = problem.minor_cost[items], holding_costs_at(problem, items, lowest) * demand
        own = np.sqrt(2 * setup / np.maximum(slope, 1e-100))
        ranked = own.argsort()
        setups, slopes, leasts = (
            np.append(0, figures[ranked].cumsum())
            for figures in (setup, slope / 2, np.sqrt(2 * setup * slope))
        )
        self.short, self.long = _CYCLES[:-1], _CYCLES[1:]
        # These items would rather be ordered more often than every T.
        held = np.searchsorted(own[ranked], self.short)
        self.others = setups[held] / np.maximum(self.short, 1e-100) + slopes[held] * self.short
        self.others += leasts[-1] - leasts[held] + problem.major_cost / self.long
        self.others += float(demand @ lowest) if problem.price_breaks else 0
        cycle = self.short[self._costs(1).argmin()]
        self.likeliest = max(round(cycle * self.yearly), 1)

    def under(self, low: float, high: float) -> float:
        """No plan with so many trucks costs less."""
        return float(self._costs(low)[self.short * self.yearly <= high].min())

    def _costs(self, trucks: float) -> np.ndarray:
        return self.others + self.truck_cost * np.maximum(trucks / self.long, self.yearly)
