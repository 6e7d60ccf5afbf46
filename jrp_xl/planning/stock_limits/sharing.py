"""Limits on the average stock of all suppliers together: half an order, plus safety stock."""

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import NamedTuple

import numpy as np

from jrp_xl.errors import JrpError, NoPlanError, SearchExhaustedError
from jrp_xl.model.inputs import Case, Failure, Settings, StockLimit
from jrp_xl.model.plan import Plan
from jrp_xl.model.policy import Policy
from jrp_xl.model.prices import ROUNDING
from jrp_xl.model.problem import DAYS_PER_YEAR, Floats, Problem
from jrp_xl.model.remarks import note
from jrp_xl.model.wording import figure, listed
from jrp_xl.planning.runner import Runner
from jrp_xl.planning.stock_limits.search import StockSearch, Supplier
from jrp_xl.solvers import plan_of, solve_with
from jrp_xl.solvers.digits import rounded_up, typed

_CURVE_POINTS = 12
_SHORTENED = note(
    "stock_limit_binds",
    "the stock limit shortens its orders; the gap is to plans that hold no more stock",
)


class StockLimitUse(NamedTuple):
    """`used` includes safety stock. `marginal_saving` is a year's saving from one more unit."""

    name: str
    used: float
    capacity: float
    marginal_saving: float


class CurvePoint(NamedTuple):
    capacity: float
    cost: float


class SharedStock(NamedTuple):
    """`plans` run beside the cases, and `curves` beside the limits.

    A limit's marginal saving is also the yearly charge on its use that makes it hold. A curve has
    the cost of the best plans found as its limit changes and the others stay.
    """

    plans: tuple[Plan | Failure, ...]
    limits: tuple[StockLimitUse, ...]
    lower_bound: float
    cost: float
    curves: tuple[tuple[CurvePoint, ...], ...]


def share_stock(
    cases: Sequence[Case], settings: Settings, safety_stocks: Sequence[Floats], run: Runner
) -> SharedStock:
    """Plan all suppliers within the stock limits. One that has no plan takes no stock.

    Raises a `JrpError`, with the least capacities that would do, if the limits cannot be kept.
    """
    limits = settings.stock_limits
    plans = list(run(_solve_alone, [(case, settings) for case in cases]))
    usages = [np.reshape(case.stock_usage, (len(limits), len(case.problem))) for case in cases]
    planned = [index for index, plan in enumerate(plans) if isinstance(plan, Plan)]
    suppliers = [Supplier(plans[index], usages[index]) for index in planned]
    safety = sum((usages[i] @ safety_stocks[i] for i in planned), np.zeros(len(limits)))
    capacities = np.array([limit.capacity for limit in limits])
    search = StockSearch(suppliers, capacities - safety, run)
    floor = sum((usage @ _least_orders(plan.problem) / 2 for plan, usage in suppliers), safety)
    exceeded = floor > capacities * (1 + ROUNDING)
    if not exceeded.any():
        search.run()
    if search.policies is None:
        raise _refusal(limits, search, safety, np.where(exceeded, floor, 0))
    for index, plan in zip(planned, _as_plans(search, search.policies), strict=True):
        plans[index] = plan
    used = np.minimum(safety + search.use(search.policies), capacities)
    figures = zip(limits, used.tolist(), search.prices.tolist(), strict=True)
    return SharedStock(
        plans=tuple(plans),
        limits=tuple(StockLimitUse(name, use, most, price) for (name, most), use, price in figures),
        lower_bound=min(search.lower_bound, search.cost),
        cost=search.cost,
        curves=_curves(search, safety, capacities),
    )


def _solve_alone(case: Case, settings: Settings) -> Plan | Failure:
    try:
        return solve_with(case.problem, settings.method, settings.solver_options)
    except JrpError as error:
        return Failure(case.supplier, f"{error} The stock limits may then stand in the way too.")


def _least_orders(problem: Problem) -> Floats:
    """No plan orders less of each item at a time."""
    daily = problem.demand / DAYS_PER_YEAR
    shortest = daily * (problem.cycle_days or problem.step_days or 0)
    return np.where(daily > 0, np.maximum(problem.moq, shortest), 0)


def _as_plans(search: StockSearch, policies: list[Policy]) -> list[Plan]:
    """Give each supplier a bound on its plans that hold no more stock than this one.

    The bounds are lowered to add up to that of the whole, so that none hides the whole's gap.
    """
    alone = np.array([supplier.alone.lower_bound for supplier in search.suppliers])
    pairs = list(zip(search.suppliers, policies, strict=True))
    charges = np.array([search.prices @ one.use(policy) for one, policy in pairs])
    rises = np.maximum(search.bounds - charges - alone, 0)
    whole_rise = search.lower_bound - alone.sum()
    if len(pairs) == 1:
        rises[0] = whole_rise
    elif rises.sum() > max(whole_rise, 0):
        rises *= max(whole_rise, 0) / rises.sum()
    plans = []
    for (one, policy), bound, rise in zip(pairs, alone, rises, strict=True):
        bare = Policy(**{field.name: getattr(policy, field.name) for field in fields(Policy)})
        plan = plan_of(bare, one.alone.method, one.alone.options, float(bound + rise))
        shortened = rise > ROUNDING * plan.cost or plan.cost > one.alone.cost * (1 + ROUNDING)
        plans.append(replace(plan, remarks=(*plan.remarks, _SHORTENED)) if shortened else plan)
    return plans


def _curves(
    search: StockSearch, safety: Floats, capacities: Floats
) -> tuple[tuple[CurvePoint, ...], ...]:
    if not search.unlimited_use.any():
        return tuple((CurvePoint(capacity, search.cost),) for capacity in capacities.tolist())
    search.look_beyond()
    pool, curves = search.pool(), []
    for row, unlimited in enumerate(search.unlimited_use.tolist()):
        room, prices = search.room.copy(), search.prices * search.unit
        points = {float(capacities[row]): search.cost}
        least = min(room[row], unlimited)
        for room[row] in np.linspace(1.1 * unlimited, 0.6 * least, _CURVE_POINTS):
            prices = pool.best_prices(room / search.unit, prices)
            if not (mix := pool.fitted(room / search.unit, prices)):
                break
            capacity = float(safety[row] + room[row])
            # The plan that is given stays on the curve.
            floor = search.cost if capacity < capacities[row] else 0.0
            points.setdefault(capacity, max(mix.cost, floor))
        sizes = sorted(points)
        costs = np.minimum.accumulate([points[size] for size in sizes])
        curves.append(tuple(map(CurvePoint, sizes, costs.tolist())))
    return tuple(curves)


def _refusal(
    limits: Sequence[StockLimit], search: StockSearch, safety: Floats, floors: Floats
) -> JrpError:
    """`floors` holds the least that any plans take of each limit that is proved too small."""
    leanest = search.leanest()
    needs = (safety + search.use(leanest)) * (1 + ROUNDING)
    problems = [policy.problem for policy in leanest]
    causes = {
        "safety stock": safety.any(),
        "the minimum order quantities": any("MOQ" in problem.rules for problem in problems),
        "the days between orders": any(p.step_days or p.cycle_days for p in problems),
    }
    cause = listed([name for name, present in causes.items() if present])
    facts, mends = [], []
    for (name, capacity), need, floor in zip(limits, needs.tolist(), floors.tolist(), strict=True):
        if need > capacity:
            held = f"{figure(floor)} goes to {cause} alone"
            held = held if floor else f"the leanest plans found hold {figure(need)}"
            facts.append(f"The stock limit on {name} is {figure(capacity)}, but {held}.")
            mends.append(f"stock_limit {name}={typed(rounded_up(need))}")
    advice = f"The least that will do is `{'; '.join(mends)}`."
    if any(0 < policy.base_cycle_days < 1 for policy in leanest):
        advice += " That takes several orders a day and costs far more, so allow a good margin."
    if floors.any():
        return NoPlanError(" ".join(["No plan exists.", *facts, advice]))
    return SearchExhaustedError(" ".join(["No plan was found.", *facts, advice]))
