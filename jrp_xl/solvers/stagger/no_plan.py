"""When no staggered plan is found: why, and changes that were tried and give one."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

from jrp_xl.errors import JrpError, NoPlanError, SearchExhaustedError
from jrp_xl.model.plan import SolverOptions
from jrp_xl.model.problem import DAYS_PER_YEAR, Problem
from jrp_xl.model.wording import figure, listed
from jrp_xl.solvers.collisions import no_plan_error
from jrp_xl.solvers.digits import rounded_down, rounded_up, typed
from jrp_xl.solvers.exact.search import Search
from jrp_xl.solvers.pieces import Pieces
from jrp_xl.solvers.stagger.layouts import Lines
from jrp_xl.solvers.stagger.search import search_staggered

# Eases one limit or rule by a factor above 1, and gives the option that does so.
Easing = Callable[[Problem, float], tuple[Problem, str]]

_FACTORS = (1.1, 1.5, 3, 10, 100, 1e4)
_HALVINGS = 12
_CLOSE_ENOUGH = 1.002
_QUICK = 0.05


def no_staggered_plan_error(problem: Problem, options: SolverOptions, *, proved: bool) -> JrpError:
    holding = np.where(problem.holding_cost, problem.holding_cost, 1)
    bare = problem.changed(limits=(), min_order=0, stagger=False, holding_cost=holding)
    if Search(Pieces(bare), 0.5, _QUICK).run(any_plan_will_do=True).lower_bound == math.inf:
        # Offsets have no say in this clash, and what gives an unstaggered plan gives one.
        return no_plan_error(problem.changed(stagger=False))
    easings = list(_easings(problem))
    mends = [mend for easing in easings if (mend := _mend(problem, [easing], options))]
    advice = ", or ".join(mends) or _mend(problem, easings, options)
    advice = advice or "ease the limits, the minimum order or the items' rules"
    advice = f"{advice[0].upper()}{advice[1:]}."
    if proved:
        return NoPlanError(f"No plan exists, even staggered. {_cause(Lines(problem))} {advice}")
    return SearchExhaustedError(
        f"No staggered plan was found that keeps {_conditions(problem)} in every order. {advice} "
        f"One may still exist as things are: set `effort={min(options.effort * 10, 1000):g}`."
    )


def _cause(lines: Lines) -> str:
    problem = lines.problem
    shortest = np.maximum(lines.shortest, lines.step)
    for row, limit in enumerate(problem.limits):
        loads = lines.rate[row] * shortest + lines.extra[row]
        least = np.where(np.isfinite(shortest), loads, np.inf).min(axis=0) * limit.capacity
        limit_is = f"of the {limit.name} limit, which is {figure(limit.capacity)}."
        if not lines.usable[:, item := least.argmax()].any() and least[item] > limit.capacity:
            name = problem.names[lines.items[item]]
            return f"The smallest order of {name} alone takes {figure(least[item])} {limit_is}"
        average = lines.rate[row].min(axis=0).sum() * limit.capacity
        if average * lines.step > limit.capacity:
            orders = f"An order every {figure(lines.step * DAYS_PER_YEAR)} days"
            return f"{orders} takes on average at least {figure(average * lines.step)} {limit_is}"
        cycle = 1 / -lines.rate[-1, 0].sum() if problem.min_order else 0.0
        if problem.min_order and limit.capacity < average * cycle < math.inf:
            orders = f"Orders worth the minimum of {figure(problem.min_order)}"
            return f"{orders} take on average at least {figure(average * cycle)} {limit_is}"
    return f"No choice of multiples and offsets keeps {_conditions(problem)} in every order."


def _conditions(problem: Problem) -> str:
    names = [f"the {limit.name} limit of {figure(limit.capacity)}" for limit in problem.limits]
    names += [f"the minimum order of {figure(problem.min_order)}"] * bool(problem.min_order)
    others = [rule for rule in problem.rules if rule not in ("min_order", "price breaks")]
    return listed(names + ["the other rules"] * bool(others), 7)


def _easings(problem: Problem) -> Iterator[Easing]:
    """The supplier's rules come first, so that a mend keeps them if it can."""
    if problem.step_days or problem.cycle_days:
        yield _shortened
    if problem.min_order:
        yield _lowered_minimum
    yield from (partial(_raised, index) for index in range(len(problem.limits)))


def _raised(index: int, problem: Problem, factor: float) -> tuple[Problem, str]:
    limit = problem.limits[index]
    capacity = rounded_up(limit.capacity * factor)
    return problem.with_capacity(index, capacity), f"limit {limit.name}={typed(capacity)}"


def _lowered_minimum(problem: Problem, factor: float) -> tuple[Problem, str]:
    least = rounded_down(problem.min_order / factor) if factor < _FACTORS[-2] else 0
    return problem.changed(min_order=least), f"min_order={typed(least)}"


def _shortened(problem: Problem, factor: float) -> tuple[Problem, str]:
    rule = "cycle_days" if problem.cycle_days else "step_days"
    unit = (problem.cycle_days and problem.step_days) or 1
    days = max(1, math.floor(getattr(problem, rule) / factor / unit)) * unit
    return problem.changed(**{rule: days}), f"{rule}={typed(days)}"


def _mend(problem: Problem, easings: list[Easing], options: SolverOptions) -> str | None:
    """About the least of these easings together that gives a plan, in a full search too."""
    quick = replace(options, effort=options.effort * _QUICK)

    def eased(factors: list[float]) -> tuple[Problem, str]:
        result, steps = problem, []
        for easing, factor in zip(easings, factors, strict=True):
            if factor > 1:
                result, step = easing(result, factor)
                steps.append(step)
        return result, f"set `{'; '.join(steps)}`"

    def works(factors: list[float], effort: SolverOptions = quick) -> bool:
        try:
            return search_staggered(eased(factors)[0], effort).choice is not None
        except JrpError:
            return False

    working = list(islice(filter(works, ([by] * len(easings) for by in _FACTORS)), 1))
    for place in range(len(easings) if working else 0):
        failing, trial = 1.0, 1.0
        for _ in range(_HALVINGS):
            factors = [*working[-1][:place], trial, *working[-1][place + 1 :]]
            if max(factors) > 1 and works(factors):
                working.append(factors)
            else:
                failing = trial
            if working[-1][place] <= failing * _CLOSE_ENOUGH:
                break
            trial = math.sqrt(failing * working[-1][place])
    return next((eased(by)[1] for by in reversed(working) if works(by, options)), None)
