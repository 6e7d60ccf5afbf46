"""Trucks, least loads and order discounts among all other rules, against the simulation."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

from jrp_xl import Limit
from jrp_xl.model.terms import OrderDiscount
from jrp_xl.ordering import plan_orders
from tests.ordering.simulation import next_open, random_situation, simulate


def with_order_terms(seed):
    case, rng = random_situation(seed), random.Random(f"terms {seed}")
    problem, daily = case.problem, case.problem.demand / 365
    usage = [rng.uniform(0.1, 3) for _ in daily]
    truck = [Limit("volume", usage, (daily @ usage + 1) * rng.uniform(4, 40))] * (seed % 4 < 3)
    least = [Limit("units", np.ones(len(daily)), (daily.sum() + 1) * rng.uniform(3, 20))]
    start = (daily @ problem.unit_cost + 1) * rng.uniform(10, 40)
    steps = (OrderDiscount(start, 0.02), OrderDiscount(2 * start, 0.05))[: seed % 3]
    problem = problem.changed(
        truck=truck, truck_cost=rng.uniform(20, 500) * len(truck), min_load=least * (seed % 2)
    )
    return replace(case, problem=problem, terms=case.terms._replace(discounts=steps))


@pytest.mark.parametrize("seed", range(48))
def test_flags_and_charges_are_those_of_the_lines(seed):
    case = with_order_terms(seed)
    if seed % 5 == 0 and next_open(case, 0) == 0:
        fixed = np.full(len(case.problem), np.nan)
        fixed[0] = math.ceil(case.problem.moq[0] + 5) * (case.problem.pack[0] or 1) * 2
        case = replace(case, fixed_today=fixed)
    result, problem, terms = plan_orders(case, 0.05), case.problem, case.terms
    assert {one.place_on for one in result.orders if one.flags} == simulate(case, result).broken
    for order in result.orders:
        items, quantities = order.lines[:2]
        loads = [one.usage[items] @ quantities / one.capacity for one in problem.truck]
        trucks = max((max(math.ceil(load - 1e-7), 1) for load in loads), default=0)
        share = max([0, *(off for start, off in terms.discounts if order.value >= start - 1e-6)])
        freight = terms.freight * (order.value < terms.free_from - 1e-6)
        assert order.trucks == trucks
        assert order.total == pytest.approx(
            order.value * (1 - share) + freight + trucks * problem.truck_cost
        )
