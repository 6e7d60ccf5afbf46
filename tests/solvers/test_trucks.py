"""The number of trucks in a steady plan, against enumeration."""

import math
import random

import pytest

from jrp_xl import Limit, Problem, solve
from jrp_xl.errors import InputError
from jrp_xl.model.policy import evaluate
from tests.enumeration import build, cheapest, random_spec, random_spec_with_rules


def with_truck(seed, spec):
    rng, size = random.Random(f"truck {seed}"), len(spec["demand"])
    usage = [rng.uniform(0.2, 5) for _ in range(size)]
    yearly = sum(map(math.prod, zip(usage, spec["demand"], strict=True)))
    return usage, yearly / rng.uniform(6, 20), spec["major_cost"] * rng.uniform(0.2, 4)


def by_enumeration(spec, usage, holds, cost):
    def booking(trucks):
        limits = [*spec["limits"], ("room", usage, trucks * holds)]
        return spec | {"limits": limits, "major_cost": spec["major_cost"] + trucks * cost}

    return min(cheapest(booking(trucks), 5)[0] for trucks in range(1, 13))


@pytest.mark.parametrize("seed", range(24))
def test_the_plan_is_proved_and_no_number_of_trucks_costs_less(seed):
    spec = random_spec_with_rules(seed, 2) if seed % 2 else random_spec(seed, 3, seed % 3)[0]
    usage, holds, cost = with_truck(seed, spec)
    if (least := by_enumeration(spec, usage, holds, cost)) == math.inf:
        spec = random_spec(seed, 2, 0)[0]
        least = by_enumeration(spec, usage, holds, cost)
    plan = solve(build(spec).changed(truck=[Limit("load", usage, holds)], truck_cost=cost))
    assert (plan.status, plan.breaches()) == ("optimal", [])
    assert plan.lower_bound <= least * (1 + 1e-9)
    is_enumerated = max(plan.k) <= 5 and plan.trucks <= 12
    assert plan.cost == pytest.approx(least, rel=2e-6) if is_enumerated else plan.cost < least
    assert plan.trucks == max(math.ceil(plan.quantities @ usage / holds - 1e-8), 1)


SOFAS = Problem(
    [730, 2920], [75, 15], 5, 5000, truck=[Limit("volume", [1.2, 0.25], 66)], truck_cost=400
)


@pytest.mark.parametrize("method", ["MRAND", "GA", "GOYAL", "COMMON"])
def test_every_method_pays_for_the_trucks_that_it_fills(method):
    best, plan = solve(SOFAS), solve(SOFAS, method)
    assert plan.trucks > 1
    assert plan.cost == pytest.approx(evaluate(SOFAS, plan.base_cycle, plan.k).cost)
    assert best.cost * (1 - 1e-9) <= plan.cost < 1.01 * best.cost


def test_a_staggered_plan_costs_no_more():
    assert solve(SOFAS.changed(stagger=True)).cost <= solve(SOFAS).cost * (1 + 1e-6)


def test_a_truck_cost_needs_a_truck():
    with pytest.raises(InputError, match="what a truck holds"):
        SOFAS.changed(truck=())
