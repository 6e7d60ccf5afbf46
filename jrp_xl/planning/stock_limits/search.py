"""Find the prices on the stock limits at which the suppliers' own best plans just fit.

A price adds to each item's holding cost, so each supplier is solved alone, as ever. Their bounds,
less the price of all the room there is, bound the whole. Every plan met goes into the pool, which
says what prices to try next, and in the end which plans to take.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from jrp_xl.errors import JrpError
from jrp_xl.model.plan import Plan, SolverOptions
from jrp_xl.model.policy import Policy, cost_policy
from jrp_xl.model.problem import Floats, Limit, Problem
from jrp_xl.planning.runner import Runner
from jrp_xl.planning.stock_limits.pool import Pool, Stretch, stretches_of
from jrp_xl.solvers import solve_with

_MOST_ROUNDS = 16
# One round's prices are at most this many times the last's, give or take the cost of holding.
_MOST_GROWTH = 30
# At these multiples of the cost of holding, suppliers hold hardly more than they must.
_LEAN_PRICES = (1e2, 1e4, 1e6)
# From the first of them on, searches are long and their plans of little use: cut them short.
_LEAN_EFFORT = 0.02
# Another round is not worth it for less than this share of the suppliers' own gaps.
_SHARE_OF_GAP = 0.1
_MOST_TOPPED_UP = 3
_SMALL_GAP = 1e-4
# Keeps a sum in another order from showing a limit as broken in its last digit.
_MARGIN = 1e-12


class Supplier(NamedTuple):
    """The plan without stock limits, and what a unit of each item takes, in shape (limit, item)."""

    alone: Plan
    usage: Floats

    def use(self, policy: Policy) -> Floats:
        return self.usage @ policy.quantities / 2

    def recosted(self, policy: Policy) -> Policy:
        """A policy for a changed problem, at the true costs."""
        k = policy.k.astype(float)
        return cost_policy(self.alone.problem, policy.base_cycle, k, policy.offsets)


class StockSearch:
    """`room` is what safety stock leaves of each limit.

    After `run`, `policies` fit, or are None. No plans that fit cost less than `lower_bound`. For
    each supplier, no plan costs less than its entry in `bounds` once its stock pays `prices`.
    """

    def __init__(self, suppliers: Sequence[Supplier], room: Floats, run: Runner) -> None:
        self.suppliers, self.room, self._run = suppliers, room * (1 - _MARGIN), run
        self.policies: list[Policy] | None = None
        alone = [supplier.alone for supplier in suppliers]
        self._least_costs = np.array([plan.lower_bound for plan in alone])
        self.prices, self.bounds = np.zeros(len(room)), self._least_costs
        self.lower_bound = float(self.bounds.sum())
        # The pool counts in shares of what the suppliers would hold without limits.
        self.unlimited_use = self.use(alone)
        self.unit = np.where(self.unlimited_use, self.unlimited_use, 1)
        self._scale: float = sum(plan.ordering_cost + plan.holding_cost for plan in alone) or 1.0
        self._stretches: list[Stretch] = []
        for index, plan in enumerate(alone):
            self._add(index, plan)

    def use(self, policies: Sequence[Policy]) -> Floats:
        pairs = zip(self.suppliers, policies, strict=True)
        return sum((one.use(policy) for one, policy in pairs), np.zeros(len(self.room)))

    @property
    def cost(self) -> float:
        return math.inf if self.policies is None else sum(one.cost for one in self.policies)

    def pool(self) -> Pool:
        return Pool(self._stretches)

    def run(self) -> None:
        self._offer([supplier.alone for supplier in self.suppliers])
        if self.policies is not None:
            return
        prices = self._rounds(np.zeros(len(self.room)))
        if self.policies is None:
            self._offer(self.leanest())
            prices = self._rounds(prices)
        if self.policies is not None:
            self._top_up(prices)

    def look_beyond(self) -> None:
        """Add some plans for tighter limits to the pool."""
        self._solve_at(2 * self.prices * self.unit + self._scale / len(self.room))

    def leanest(self) -> list[Policy]:
        """Each supplier's plan with the least stock found. It does not depend on the room."""
        found = [
            self._solve_at(np.full(len(self.room), self._scale * price)) for price in _LEAN_PRICES
        ]
        return [
            min([one.alone, *filter(None, others)], key=lambda p: (one.use(p) / self.unit).sum())
            for one, *others in zip(self.suppliers, *found, strict=True)
        ]

    def _rounds(self, prices: Floats) -> Floats:
        """Solve at the pool's best prices, until that finds nothing that the pool lacked."""
        room, pool = self.room / self.unit, self.pool()
        highest = _LEAN_PRICES[-1] * self._scale
        for _ in range(_MOST_ROUNDS):
            ceiling: float = min(_MOST_GROWTH * (float(prices.max()) + self._scale), highest)
            wanted = pool.best_prices(room, prices)
            prices = wanted * min(1, ceiling / max(wanted.max(), _MARGIN))
            before, bound = pool.at_prices(prices), self._priced_bound(prices)
            pool = self.pool()
            after = pool.at_prices(prices)
            value = after.cost + float(prices @ after.use)
            gain = float(before.cost + prices @ before.use - value)
            tolerance = self.suppliers[0].alone.options.tolerance
            settled = gain <= max(tolerance * self._scale / 10, _SHARE_OF_GAP * (value - bound))
            settled = settled or self._is_lean(prices)
            if settled and (float(wanted.max()) <= ceiling or ceiling == highest):
                break
        prices = pool.best_prices(room, prices)
        if mix := pool.fitted(room, prices):
            self._offer(pool.policies(mix))
        return prices

    def _priced_bound(self, prices: Floats) -> float:
        """Solve at these prices, and keep them if they give the best bound so far."""
        bounds = self._least_costs.copy()
        self._solve_at(prices, bounds=bounds)
        whole = float(bounds.sum() - prices @ (self.room / self.unit))
        if whole > self.lower_bound:
            self.lower_bound, self.prices, self.bounds = whole, prices / self.unit, bounds
        return float(bounds.sum())

    def _is_lean(self, prices: Floats) -> bool:
        return bool(prices.max() >= _LEAN_PRICES[0] * self._scale)

    def _solve_at(self, prices: Floats, bounds: Floats | None = None) -> list[Policy | None]:
        """Add each supplier's best plan at these prices to the pool, and raise its bound."""
        effort = _LEAN_EFFORT if self._is_lean(prices) else 1.0
        calls = [
            (plan.problem, prices / self.unit @ usage, plan.method, _with_effort(plan, effort))
            for plan, usage in self.suppliers
        ]
        found: list[Policy | None] = []
        for index, plan in enumerate(self._run(_solve_charged, calls)):
            found.append(plan and self._add(index, self.suppliers[index].recosted(plan)))
            if plan and bounds is not None:
                bounds[index] = max(bounds[index], plan.lower_bound)
        return found

    def _add(self, index: int, policy: Policy) -> Policy:
        use = self.suppliers[index].use(policy) / self.unit
        self._stretches += stretches_of(index, policy, use)
        return policy

    def _offer(self, policies: list[Policy]) -> None:
        fits = (self.use(policies) <= self.room * (1 + _MARGIN)).all()
        cheaper = sum(policy.cost for policy in policies) < self.cost
        if fits and cheaper and not any(policy.breaches() for policy in policies):
            self.policies = policies

    def _top_up(self, prices: Floats) -> None:
        """Where whole steps or multiples leave a gap, solve a few suppliers for the room left.

        Unstaggered, half of all items' orders is the sum that a limit on the fullest order caps.
        A staggered supplier can take such a plan too, with offsets of 0.
        """
        pool, tolerance = self.pool(), self.suppliers[0].alone.options.tolerance
        less, more = (pool.at_prices(prices * factor) for factor in (1.01, 0.99))
        swing = more.scales[:, None] * pool.uses[more.chosen]
        swing -= less.scales[:, None] * pool.uses[less.chosen]
        swinging = np.argsort(-swing @ prices, kind="stable")[:_MOST_TOPPED_UP].tolist()
        # The others hold as little as at a higher price, as much as at a lower, or what they have.
        starts = (less, more, None) if len(self.suppliers) > 1 else (None,)
        for start, index in product(starts, swinging):
            enough = max(tolerance, _SMALL_GAP if start else 0) * self._scale
            if self.cost - self.lower_bound <= enough:
                continue
            one = self.suppliers[index]
            policies = pool.policies(start) if start else list(self.policies or ())
            left = self.room - self.use(policies) + one.use(policies[index])
            if plan := _solve_within(one, left):
                policies[index] = self._add(index, one.recosted(plan))
                self._offer(policies)
                if len(policies) == 1 and not one.alone.problem.stagger:
                    self.lower_bound = max(self.lower_bound, plan.lower_bound)


def _with_effort(plan: Plan, share: float) -> SolverOptions:
    return replace(plan.options, effort=plan.options.effort * share)


def _solve_charged(
    problem: Problem, charge: Floats, method: str, options: SolverOptions
) -> Plan | None:
    try:
        return solve_with(problem.with_stock_charge(charge), method, options)
    except JrpError:
        return None


def _solve_within(supplier: Supplier, room: Floats) -> Plan | None:
    plan = supplier.alone
    try:
        shares = [
            Limit("stock", usage / 2, most, money=False)
            for usage, most in zip(supplier.usage, room, strict=True)
            if usage.any()
        ]
        problem = plan.problem.changed(limits=[*plan.problem.limits, *shares], stagger=False)
        return solve_with(problem, plan.method, plan.options)
    except JrpError:
        return None
