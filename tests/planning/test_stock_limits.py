"""Stock limits shared among suppliers, against a published answer and against enumeration."""

import math
import random
import re
from itertools import product, starmap

import numpy as np
import pytest

from jrp_xl import Limit, PriceBreak, Problem, solve
from jrp_xl.errors import JrpError, NoPlanError
from jrp_xl.model.inputs import Case, Failure, Settings, StockFigures, StockLimit
from jrp_xl.model.plan import Plan, SolverOptions
from jrp_xl.planning.stock_limits.sharing import share_stock
from tests.enumeration import build, cost_of, random_spec, random_spec_with_rules
from tests.staggered_enumeration import staggered_cost


def usages(problem):
    return np.array([problem.unit_cost, np.ones(len(problem))])


def share(problems, *capacities, safety=0.0, method="EXACT"):
    """The first limit is on value, and the second on units."""
    cases = [
        Case(f"S{i}", p, (), (), StockFigures.absent(len(p)), stock_usage=tuple(usage))
        for i, p in enumerate(problems)
        for usage in [usages(p)[: len(capacities)]]
    ]
    limits = tuple(map(StockLimit, ("value", "units"), capacities))
    settings = Settings(method, SolverOptions(), None, 365, stock_limits=limits)
    return share_stock(cases, settings, [np.full(len(p), safety) for p in problems], starmap)


def held(plans):
    return sum(usages(plan.problem) @ plan.quantities / 2 for plan in plans)


def capacities_in(error):
    return {name: float(value) for name, value in re.findall(r"limit (\w+)=([\d.]+)", str(error))}


def one_item_suppliers(**rules):
    """Rossetti, RossettiInventoryBookCode, multiitem/ChapterExamplesTest.kt."""
    items = (12_000, 20), (25_000, 10), (8_000, 15)
    return [Problem([d], 0.3 * price, 0, 50, unit_cost=price, **rules) for d, price in items]


def test_the_published_shared_budget():
    shared = share(one_item_suppliers(), 10_000)
    (limit,) = shared.limits
    assert shared.cost == pytest.approx(7464.2984, abs=1e-3)
    assert shared.lower_bound == pytest.approx(7464.2984, abs=1e-2)
    assert limit.marginal_saving == pytest.approx(0.14643, abs=1e-5)
    assert 9_999.999 < limit.used <= 10_000
    assert [plan.status for plan in shared.plans] == ["optimal"] * 3
    assert all("stock limit" in plan.notes[-1] for plan in shared.plans)


def test_the_curve_is_what_other_capacities_really_cost():
    (curve,) = share(one_item_suppliers(), 10_000).curves
    assert curve[0].capacity < 10_000 < 12_199 < curve[-1].capacity
    for capacity, cost in curve[::3]:
        assert cost == pytest.approx(share(one_item_suppliers(), capacity).cost)


def test_a_limit_that_does_not_bind_changes_nothing():
    problems = one_item_suppliers()
    shared = share(problems, 20_000, safety=10)
    alone = list(map(solve, problems))
    assert [(p.cost, p.notes) for p in shared.plans] == [(p.cost, p.notes) for p in alone]
    assert shared.limits[0].used == pytest.approx(held(alone)[0] + 450)
    assert shared.limits[0].marginal_saving == 0


def test_safety_stock_takes_its_room_first():
    with_safety = share(one_item_suppliers(), 10_000 + 4_500, safety=100)
    assert with_safety.cost == pytest.approx(7464.2984, abs=1e-3)


def test_a_supplier_without_a_plan_or_without_demand_stops_nothing():
    hopeless = Problem([365], 1, 1, 1, unit_cost=1, moq=100, shelf_life_days=10)
    idle = Problem([0], 1, 1, 1, unit_cost=1)
    shared = share([hopeless, idle, *one_item_suppliers()], 10_000)
    assert [type(plan) for plan in shared.plans] == [Failure] + [Plan] * 4
    assert shared.cost == pytest.approx(7464.2984, abs=1e-3)
    assert share([hopeless], 10).limits[0].used == 0


@pytest.mark.parametrize(
    ("rules", "safety", "least"),
    [
        ({}, 100, 4_500),
        ({"moq": 200}, 100, 9_000),
        ({"step_days": 7}, 0, 610_000 * 7 / 365 / 2),
        ({"min_order": 3_000}, 0, 4_500),
    ],
)
def test_a_limit_that_is_too_small_is_refused_with_the_least_that_works(rules, safety, least):
    problems = one_item_suppliers(**rules)
    with pytest.raises(JrpError, match="stock limit on value is 4,000") as refusal:
        share(problems, 4_000, safety=safety)
    assert isinstance(refusal.value, NoPlanError) == ("min_order" not in rules)
    capacity = capacities_in(refusal.value)["value"]
    assert least <= capacity <= 1.003 * least
    assert share(problems, capacity, safety=safety).limits[0].used <= capacity


def test_the_price_of_stock_does_not_fall_with_a_discount():
    breaks = [PriceBreak(0, 10, 5)]
    problem = Problem(
        [1e4], 2, 0, 50, unit_cost=10, holding_follows_price=True, price_breaks=breaks
    )
    plan = solve(problem.with_stock_charge(np.array([3.0])))
    assert plan.quantities[0] == pytest.approx(math.sqrt(2 * 50 * 1e4 / (1 + 3)))


def every_plan(spec, most=4):
    """The cost, value and units held of each plan in whole weeks."""
    for days, k in product(range(7, 190, 7), product(range(1, most + 1), repeat=2)):
        if (cost := cost_of(spec, days / 365, k)) < math.inf:
            halves = np.array(spec["demand"]) * k * days / 365 / 2
            yield cost, halves @ spec["unit_cost"], halves.sum()


def check_against_enumeration(seed):
    """Returns how far the plans are above the best enumerated, if there are any."""
    rng = random.Random(seed)
    specs = [{**random_spec_with_rules(2 * seed + i, 2), "step_days": 7} for i in range(2)]
    first, second = (np.array(list(every_plan(spec))) for spec in specs)
    if not (len(first) and len(second)):
        return None
    pairs = (first[:, None] + second).reshape(-1, 3)
    count = 1 + seed % 2
    capacities = pairs[pairs[:, 0].argmin(), 1 : 1 + count] * rng.uniform(0.55, 1)
    best = pairs[(pairs[:, 1 : 1 + count] <= capacities).all(axis=1), 0].min(initial=math.inf)
    problems = list(map(build, specs))
    try:
        shared = share(problems, *capacities)
    except JrpError as error:
        assert best == math.inf
        mended = dict(zip(("value", "units"), capacities, strict=False)) | capacities_in(error)
        share(problems, *mended.values())
        return None
    assert (held(shared.plans)[:count] <= capacities).all()
    assert sum(plan.lower_bound for plan in shared.plans) <= best * (1 + 1e-9)
    assert shared.lower_bound <= best * (1 + 1e-9)
    for spec, plan, others in zip(specs, shared.plans, (first, second), strict=True):
        assert plan.cost == pytest.approx(cost_of(spec, plan.base_cycle, plan.k.tolist()))
        no_more = (others[:, 1 : 1 + count] <= held([plan])[:count] * (1 + 1e-9)).all(axis=1)
        assert plan.lower_bound <= others[no_more, 0].min(initial=math.inf) * (1 + 1e-9)
    return shared.cost / best - 1


def test_two_suppliers_with_rules_against_enumeration():
    excess = [one for one in map(check_against_enumeration, range(60)) if one is not None]
    assert len(excess) > 12
    assert max(excess) < 0.01
    assert np.median(excess) < 1e-9


@pytest.mark.parametrize(
    ("method", "stagger"), [("EXACT", True), ("EXACT", False), ("RAND", False)]
)
def test_two_stock_limits_with_order_limits(method, stagger):
    specs = [{**random_spec(seed, 4, 1)[0], "stagger": stagger} for seed in range(4)]
    problems = list(map(build, specs))
    capacities = held(solve(problem, method) for problem in problems) * [0.7, 0.65]
    shared = share(problems, *capacities, method=method)
    assert (held(shared.plans) <= capacities).all()
    assert shared.lower_bound <= shared.cost <= 1.02 * shared.lower_bound
    for spec, plan in zip(specs, shared.plans, strict=True):
        offsets = plan.offsets.tolist() if stagger else [0] * 4
        cost = staggered_cost(spec, plan.base_cycle, plan.k.tolist(), offsets)
        assert (plan.method, plan.cost) == (method, pytest.approx(cost))


def test_one_supplier_on_a_step_gets_the_proved_optimum():
    problem = build({**random_spec(3, 12, 0)[0], "step_days": 7})
    capacity = 0.7 * held([solve(problem)])[0]
    (plan,) = share([problem], capacity).plans
    capped = solve(problem.changed(limits=[Limit("stock", problem.unit_cost / 2, capacity)]))
    assert (plan.status, plan.cost) == ("optimal", pytest.approx(capped.cost))
