"""How often each item will be ordered, which its safety stock depends on."""

import math
from typing import NamedTuple

import numpy as np

from jrp_xl.demand.periods import DAYS_PER_WEEK
from jrp_xl.model.plan import Plan, SolverOptions
from jrp_xl.model.problem import DAYS_PER_YEAR, LARGEST_VALUE, SMALLEST_VALUE, Floats, Problem
from jrp_xl.model.tariff import Tariff, Totals, shares_at_marks
from jrp_xl.model.terms import Terms
from jrp_xl.solvers import solve_with

_DAYS_TRIED = 100


class Rhythm(NamedTuple):
    """The supplier gets an order every `interval` days, and an item a line every `item_days`."""

    interval: float
    item_days: Floats


def rhythm_of(problem: Problem, terms: Terms, options: SolverOptions, plan: Plan | None) -> Rhythm:
    """The steady plan's rhythm. There is one even where no plan keeps all limits and rules.

    Dated orders spread their items out, so a limit caps the average order and not the fullest.
    `plan` only saves solving again: the rhythm is the same without it, and for every method.
    """
    free = _without_caps(problem)
    if plan is None or plan.problem is not free or plan.method != "EXACT":
        plan = solve_with(free, "EXACT", options)
    planned = plan.k > 0
    interval = plan.base_cycle_days * plan.k[planned].min() if planned.any() else DAYS_PER_WEEK
    daily = problem.demand / DAYS_PER_YEAR
    if purchases := float(daily @ problem.prices.price[0]):
        interval = max(interval, problem.min_order / purchases)
    if problem.truck_cost or problem.min_load or terms.discounts:
        interval = _under_tariff(problem, terms, plan.base_cycle_days or interval)
    lives = np.where(planned & (problem.shelf_life_days > 0), problem.shelf_life_days, np.inf)
    rooms = [lim.capacity / use for lim in problem.limits if (use := float(daily @ lim.usage))]
    interval = min(interval, lives.min(), *rooms)
    gap = shortest_gap(problem, terms)
    if problem.step_days or terms.review_days > 1:
        interval = gap * np.floor(interval / gap + 1e-9)
    interval = float(max(problem.cycle_days or max(interval, gap), terms.review_days))
    return Rhythm(interval, np.minimum(plan.k * plan.base_cycle_days, lives).clip(interval))


def _under_tariff(problem: Problem, terms: Terms, days: float) -> float:
    """The best days between orders that pay their charges, where `days` are best without them."""
    daily, tariff = problem.demand / DAYS_PER_YEAR, Tariff.of(problem, terms)
    holding = max(float(daily @ problem.holding_cost) / DAYS_PER_YEAR / 2, SMALLEST_VALUE)
    a_day = Totals.at_list_prices(problem, daily)
    tried = np.append(days, np.geomspace(1, max(days, DAYS_PER_YEAR), _DAYS_TRIED))
    tried = np.append(tried, shares_at_marks(tariff, a_day, tried))
    totals = a_day.times(tried)
    costs = (holding * days**2 + tariff.above_least(totals)) / tried + holding * tried
    return float(tried[np.lexsort((costs, tariff.lack(totals)))[0]])


def shortest_gap(problem: Problem, terms: Terms) -> float:
    """The usual days from one day on which an order may be placed to the next."""
    weekdays = len(terms.weekdays) if terms.weekdays else DAYS_PER_WEEK
    step = problem.cycle_days or problem.step_days or 1.0
    return max(step, DAYS_PER_WEEK / weekdays, terms.review_days)


def common_cycle_days(problem: Problem) -> float:
    """The economic cycle with all items in every order, or 0 if there is none."""
    ordering = problem.major_cost + float(problem.minor_cost[problem.demand > 0].sum())
    holding = float(problem.demand @ problem.holding_cost)
    return math.sqrt(2 * ordering / holding) * DAYS_PER_YEAR if holding else 0.0


def _without_caps(problem: Problem) -> Problem:
    """A problem that always has a plan. What is free to hold is bought about once a year."""
    capped = problem.limits or problem.min_order or problem.shelf_life_days.any()
    if not (capped or problem.stagger or problem.truck_cost) and problem.holding_cost.all():
        return problem
    yearly = 2 * (problem.major_cost + problem.minor_cost) / problem.demand.clip(SMALLEST_VALUE)
    holding = np.where(
        problem.holding_cost > 0, problem.holding_cost, yearly.clip(SMALLEST_VALUE, LARGEST_VALUE)
    )
    return problem.changed(
        holding_cost=holding, limits=(), min_order=0, shelf_life_days=0, stagger=False, truck_cost=0
    )
