"""What staggering would save, and what more of a limit would save a staggered plan."""

import numpy as np

from jrp_xl.errors import JrpError
from jrp_xl.model.plan import Plan
from jrp_xl.solvers.stagger.bound import relaxed_optimum
from jrp_xl.solvers.stagger.layouts import Layout, Lines
from jrp_xl.solvers.stagger.search import fits_unstaggered
from jrp_xl.solvers.stagger.trials import Trials

_WORTH_TELLING = 0.01
_WORK = 3_000
_WORK_PER_ITEM = 10
_MARGIN = 1e-6


@np.errstate(all="ignore")
def stagger_saving(plan: Plan) -> float | None:
    """What `stagger=yes` saves a year at least, if that is over 1% of ordering and holding.

    The figure comes from a real plan: the first trials of those that a staggered solve makes.
    """
    plan = plan.as_booked
    problem, options = plan.problem, plan.options
    if problem.stagger or plan.method != "EXACT" or not any(use.used for use in plan.limits):
        return None
    worth_it = plan.cost - _WORTH_TELLING * (plan.ordering_cost + plan.holding_cost)
    try:
        lines = Lines(problem)
        bound, relaxed = relaxed_optimum(lines, options)
    except JrpError:
        return None
    if bound >= worth_it or not relaxed or fits_unstaggered(lines, relaxed):
        return None
    work = options.effort * (_WORK + _WORK_PER_ITEM * lines.size)
    cost = Trials(lines, relaxed, options.seed).run(work, bound * (1 + options.tolerance)).cost
    return plan.cost - cost if cost < worth_it else None


@np.errstate(all="ignore")
def saving_by_stretching(plan: Plan, index: int) -> float:
    """What one more unit of a limit saves a year, as T stretches with the same k and offsets."""
    use = plan.limits[index]
    if use.slack or plan.offsets is None or plan.pattern is None:
        return 0.0
    lines = Lines(plan.problem.with_capacity(index, use.capacity * (1 + _MARGIN)))
    k = plan.k[lines.items]
    tiers = plan.problem.prices.tier(lines.items, plan.quantities[lines.items])
    layout = Layout(plan.base_cycle, k, tiers, plan.offsets[lines.items])
    cycle = lines.tuned(layout).cycle
    if cycle <= plan.base_cycle * (1 + _MARGIN / 1000):
        return 0.0
    ordering, holding = lines.ordering_and_holding(layout)
    saving = (ordering / (cycle * plan.base_cycle) - holding) * (cycle - plan.base_cycle)
    return max(float(saving), 0.0) / (use.capacity * _MARGIN)
