"""Figures that put a plan in context."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from jrp_xl.errors import InputError, JrpError
from jrp_xl.model.plan import Plan
from jrp_xl.model.problem import Floats, Problem
from jrp_xl.model.tariff import trucks_for
from jrp_xl.solvers import solve_with
from jrp_xl.solvers.best_cycle import best_cycles
from jrp_xl.solvers.next_saving import NextSaving as NextSaving
from jrp_xl.solvers.next_saving import next_saving
from jrp_xl.solvers.pieces import LEEWAY, TINY, Pieces
from jrp_xl.solvers.stagger.saving import saving_by_stretching

_MARGIN = 1e-6


class Alone(NamedTuple):
    """Yearly costs. `total` includes purchases where the problem has price breaks."""

    ordering: float
    holding: float
    total: float


@np.errstate(all="ignore")
def cost_alone(problem: Problem) -> Alone | None:
    """The cost of ordering each item on its own, paying S and s for every order.

    Each of those orders keeps the limits and the item's MOQ and shelf life, earns its price breaks
    and pays for its trucks. The supplier's rules on T and on the order value are left aside.
    Returns None if some item cannot be ordered at all.
    """
    if not problem.demand.any():
        return Alone(0.0, 0.0, 0.0)
    if problem.rules:
        problem = problem.changed(step_days=None, cycle_days=None, min_order=0, multiples="any")
    try:
        pieces = Pieces(problem)
    except InputError:
        return None
    room = ((1 + LEEWAY - pieces.offset[1:]) / pieces.slope[1:]).min(axis=0, initial=1 / TINY)
    longest = np.minimum(pieces.longest, room)
    filling = problem.load_shares[: len(problem.truck)].max(axis=0, initial=0) * problem.demand
    filling = filling[pieces.items] * bool(problem.truck_cost)

    def best_cycle(charge: Floats, longest: Floats) -> Floats:
        own = np.sqrt((pieces.setup + pieces.major + charge) / np.maximum(pieces.slope[0], TINY))
        return np.maximum(np.minimum(np.maximum(own, pieces.shortest), longest), TINY)

    # The best number of trucks is next to what the best cycle without their cost would fill.
    trucks = trucks_for(best_cycle(np.zeros(1), longest) * filling)
    trucks = np.maximum([trucks, trucks - 1], 1)
    longest, charge = np.minimum(longest, trucks / filling), trucks * problem.truck_cost
    own = best_cycle(charge, longest)
    costs = (pieces.setup + pieces.major + charge) / own + pieces.slope[0] * own + pieces.offset[0]
    costs = np.where(pieces.shortest <= longest, costs, np.inf).reshape(-1, pieces.size)
    best = costs.argmin(axis=0), pieces.positions
    total, own = float(costs[best].sum()), own.reshape(costs.shape)[best]
    if total == np.inf:
        return None
    per_order = problem.minor_cost[pieces.items] + pieces.major + charge.reshape(costs.shape)[best]
    ordering = float(per_order @ (1 / own))
    purchases = 0.0
    if problem.price_breaks:
        values = problem.prices.value(pieces.items, problem.demand[pieces.items] * own)
        purchases = float(values @ (1 / own))
    return Alone(ordering, total - ordering - purchases, total)


def marginal_savings(plan: Plan) -> tuple[float, ...]:
    """What one more unit of each limit would save a year.

    Where T can stretch, this is the slope of the cost at the present capacity. Where T is on a
    step that slope is always 0, so the problem is solved again with one more unit.
    """
    problem, booked = plan.problem, plan.as_booked
    saving = (
        _saving_by_solving if problem.step_days or problem.cycle_days else _saving_by_stretching
    )
    return tuple(saving(booked, i) if use.used else 0.0 for i, use in enumerate(plan.limits))


def next_savings(plan: Plan) -> tuple[NextSaving | None, ...]:
    """For each limit, the next capacity that saves anything.

    None where no capacity would, and where T can stretch, so that any more saves at once.
    """
    stepped = plan.problem.step_days or plan.problem.cycle_days
    booked = plan.as_booked
    return tuple(
        next_saving(booked, i)
        if use.used and (stepped or not _saving_by_stretching(booked, i))
        else None
        for i, use in enumerate(plan.limits)
    )


@np.errstate(all="ignore")
def _saving_by_stretching(plan: Plan, index: int) -> float:
    if plan.problem.stagger:
        return saving_by_stretching(plan, index)
    use = plan.limits[index]
    if use.slack:
        return 0.0
    k = plan.k[plan.k > 0].astype(float)[None]
    wider = plan.problem.with_capacity(index, use.capacity * (1 + _MARGIN))
    before, after = (best_cycles(Pieces(problem), k) for problem in (plan.problem, wider))
    if after.cycle[0] <= before.cycle[0] * (1 + _MARGIN / 1000):
        return 0.0
    return max(float(before.cost[0] - after.cost[0]), 0.0) / (use.capacity * _MARGIN)


def _saving_by_solving(plan: Plan, index: int) -> float:
    capacity = plan.limits[index].capacity
    options = replace(plan.options, effort=plan.options.effort / 4)
    try:
        wider = solve_with(plan.problem.with_capacity(index, capacity + 1), plan.method, options)
    except JrpError:
        return 0.0
    # A cheaper plan that does not need the extra unit is the search's luck, not a saving.
    return max(plan.cost - wider.cost, 0.0) if wider.limits[index].slack < 1 else 0.0


def break_saving(plan: Plan) -> float | None:
    """What the price breaks save a year against the best plan at list prices.

    Returns None without breaks, or if no plan is found at list prices.
    """
    problem = plan.problem
    if not problem.price_breaks or problem.unit_cost is None or plan.is_empty:
        return None
    try:
        listed = solve_with(problem.changed(price_breaks=()), "EXACT", plan.options)
    except JrpError:
        return None
    return listed.cost + listed.purchases - plan.cost
