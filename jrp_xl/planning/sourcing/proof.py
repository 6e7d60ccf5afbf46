"""What a choice costs by the suppliers' own plans, and the proof that none costs less."""

import math
from dataclasses import replace

import numpy as np

from jrp_xl.errors import JrpError, NoPlanError
from jrp_xl.model.problem import Floats
from jrp_xl.model.projection import Ints
from jrp_xl.planning.sourcing.market import Market, Mask
from jrp_xl.solvers import solve_with

_MOST_CHOICES = 20_000
# A plan counts as its items and so many more.
_MOST_WORK, _PLAN_WORK = 20_000, 40
_EFFORT = 0.05
_TIE = 1e-9


class Plans:
    """Each set of a supplier's offers is planned once. `are_proved` while all plans so far are."""

    def __init__(self, market: Market) -> None:
        self.market, self.are_proved, self.work = market, True, 0
        options = market.settings.solver_options
        self._options = replace(options, effort=options.effort * _EFFORT)
        self._known: dict[tuple[int, bytes], float] = {}

    def costs(self, choice: Ints) -> Floats:
        """By supplier. One without a plan costs the market's penalty."""
        taken, costs = self.market.taken(choice), []
        for seller in range(len(self.market.curves)):
            own = taken[self.market.span(seller)]
            if (key := (seller, own.tobytes())) not in self._known:
                self._known[key] = self._cost(seller, own)
            costs.append(self._known[key])
        return np.array(costs)

    def total(self, choice: Ints) -> float:
        return float(self.costs(choice).sum())

    def _cost(self, seller: int, own: Mask) -> float:
        market, curves = self.market, self.market.curves[seller]
        if not curves.problem.demand[own].any():
            return 0.0
        sums = curves.sums(own)
        estimate, steady = float(curves.cost(sums)), float(curves.cost(sums, steady=True))
        if curves.problem.stagger or steady >= market.penalty:
            return min(estimate, market.penalty)
        problem = curves.problem.of_items(own.nonzero()[0])
        self.work += len(problem) + _PLAN_WORK
        try:
            plan = solve_with(problem, "EXACT", self._options)
        except JrpError as error:
            self.are_proved &= isinstance(error, NoPlanError)
            return market.penalty
        self.are_proved &= plan.status == "optimal"
        purchases = 0 if problem.price_breaks else plan.purchases
        safety = float(market.safety[market.span(seller)] @ own)
        return min(plan.cost + purchases + safety + estimate - steady, market.penalty)


def best_of_all(plans: Plans, found: Ints, handicaps: Floats) -> tuple[Ints, bool]:
    """The best choice that is known after trying all, if they are few, and whether it is proved.

    Some item must have a rival offer.
    """
    market = plans.market
    offers = np.flatnonzero(market.is_allowed)
    counts = np.bincount(market.item[offers])
    if np.log(counts).sum() > math.log(_MOST_CHOICES):
        return found, False
    free = np.flatnonzero(counts > 1)
    rivals = [offers[market.item[offers] == item] for item in free]
    every = np.stack(np.meshgrid(*rivals, indexing="ij"), axis=-1).reshape(-1, len(free))
    settled = market.taken(np.delete(found, free))
    bounds = handicaps[every].sum(axis=1) + handicaps[settled].sum()
    for seller, curves in enumerate(market.curves):
        span = market.span(seller)
        own = np.intersect1d(np.concatenate(rivals), np.arange(span.start, span.stop))
        holds = every[:, free.searchsorted(market.item[own])] == own
        _, firsts, sets = np.unique(holds @ 2 ** np.arange(len(own)), True, True)
        sums = curves.sums(settled[span]) + holds[firsts] @ curves.rows[own - span.start]
        bounds += curves.cost(sums).clip(max=market.penalty)[sets]
    best, least = found, plans.total(found) + handicaps[found].sum()
    for at in bounds.argsort(kind="stable").tolist():
        if bounds[at] >= least * (1 - _TIE):
            break
        if plans.work > _MOST_WORK:
            return best, False
        choice = found.copy()
        choice[free] = every[at]
        if (total := plans.total(choice) + handicaps[choice].sum()) < least * (1 - _TIE):
            best, least = choice, total
    is_estimated = any(one.has_order_terms or one.problem.stagger for one in market.curves)
    # Suppliers that share a stock limit do not each take their own best plan.
    return best, plans.are_proved and not (is_estimated or market.settings.stock_limits)
