"""The paper's methods: published answers, limits, bounds and edge cases."""

import numpy as np
import pytest

from benchmarks.instances import random_problem
from jrp_xl import JrpError, Limit, Problem, solve
from jrp_xl.errors import InputError, MethodError
from jrp_xl.solvers import METHODS
from jrp_xl.solvers.paper.ga import decode
from tests.enumeration import build, cheapest, cost_of, random_spec
from tests.solvers.published import INSTANCES

every_method = pytest.mark.parametrize("method", METHODS)


def published_problem(name):
    data = INSTANCES[name]
    limits = [Limit("budget", data["b"], data["B"])] if "B" in data else []
    return Problem(data["D"], data["h"], data["s"], data["S"], limits)


@pytest.mark.parametrize("name", [name for name in INSTANCES if "published" in INSTANCES[name]])
def test_published_answers_are_reproduced(name):
    answer = INSTANCES[name]["published"]
    method = answer["method"] if answer["method"] in METHODS else "EXACT"
    plan = solve(published_problem(name), method)
    assert list(plan.multiples) == answer["k"]
    assert plan.base_cycle == pytest.approx(answer["T"], rel=1e-5)
    assert plan.cost == pytest.approx(answer["cost"], rel=1e-6)


@pytest.mark.parametrize("method", ["EXACT", "MRAND", "GA"])
@pytest.mark.parametrize("name", INSTANCES)
def test_the_stronger_methods_reach_the_enumerated_optimum(name, method):
    answer = INSTANCES[name]["optimum"]
    plan = solve(published_problem(name), method)
    assert list(plan.multiples) == answer["k"]
    assert (plan.base_cycle, plan.cost) == pytest.approx((answer["T"], answer["cost"]))


@pytest.mark.parametrize("method", ["EXACT", "MRAND", "GA", "GOYAL"])
def test_a_limit_changes_k_and_not_only_the_cycle(method):
    spec = {"demand": [4000, 300], "holding_cost": [2, 0.5], "minor_cost": [10, 40]}
    spec["major_cost"] = 50
    limited = {**spec, "limits": [("volume", [0.1, 8], 600)]}
    free, plan = solve(build(spec), method), solve(build(limited), method)
    assert plan.multiples == cheapest(limited, 10)[2] != free.multiples


@every_method
@pytest.mark.parametrize("seed", range(8))
def test_every_plan_keeps_the_limits_and_has_a_valid_bound(method, seed):
    spec = random_spec(seed, 3, limits=seed % 4)[0]
    plan = solve(build(spec), method, generations=30)
    assert plan.cost == pytest.approx(cost_of(spec, plan.base_cycle, plan.multiples))
    assert all(use.used <= use.capacity for use in plan.limits)
    best = cheapest(spec, 8)[0]
    assert 0.95 * best < plan.lower_bound <= best * (1 + 1e-12)
    assert (plan.status == "optimal") == (plan.gap <= 1e-6)


@pytest.mark.parametrize(("method", "most"), [("MRAND", 0.0005), ("GA", 0.005)])
def test_mean_gap_on_the_random_design(method, most):
    problems = [random_problem(size, 1, seed) for size in (10, 20, 30, 50) for seed in range(6)]
    assert np.mean([solve(p, method).cost / solve(p).cost - 1 for p in problems]) <= most


def test_mrand_gains_from_a_multiplier_for_each_limit():
    problems = [random_problem(30, 3, seed) for seed in range(12)]
    assert np.mean([solve(p, "MRAND").cost / solve(p).cost - 1 for p in problems]) < 0.002
    assert np.mean([solve(p, "RAND").cost / solve(p).cost - 1 for p in problems]) > 0.01


def test_ga_decoding_reaches_both_ends():
    keys = np.array([0, 0.24, 0.26, 0.51, 0.999])
    assert decode(keys, np.array(2.0), np.array(5.0)).tolist() == [2, 2, 3, 4, 5]


def test_ga_follows_its_seed():
    problem = random_problem(40, 1, 0)
    first, again, other = (solve(problem, "GA", generations=5, seed=s) for s in (None, None, 7))
    assert first.multiples == again.multiples != other.multiples


@every_method
def test_one_item_gets_its_eoq(method):
    plan = solve(Problem([1000], [2], [10], 40), method)
    assert plan.multiples == (1,)
    assert plan.quantities[0] == pytest.approx((2 * 50 * 1000 / 2) ** 0.5)


@every_method
def test_an_item_without_minor_cost_is_in_every_order(method):
    assert solve(Problem([10, 5000, 100], [1, 1, 1], [0, 5, 60], 20), method).multiples[0] == 1


@every_method
def test_an_item_without_demand_is_left_out_with_a_note(method):
    plan = solve(Problem([1000, 0, 50], [2, 1, 1], [10, 99, 30], 40), method)
    assert plan.multiples[1] is None
    assert plan.quantities[1] == 0
    assert plan.cost == pytest.approx(solve(Problem([1000, 50], [2, 1], [10, 30], 40), method).cost)
    assert "there is no demand for 1 item: Item 2" in plan.notes


@every_method
def test_no_demand_at_all_is_an_empty_plan(method):
    plan = solve(Problem([0, 0], [1, 1], [1, 1], 5), method)
    assert (plan.multiples, plan.cost, plan.status) == ((None, None), 0, "optimal")


@every_method
def test_without_major_cost_the_bound_is_each_items_own_eoq(method):
    plan = solve(Problem([1000, 370], [2, 1], [10, 30], 0), method)
    infimum = (2 * 10 * 1000 * 2) ** 0.5 + (2 * 30 * 370) ** 0.5
    assert plan.lower_bound == pytest.approx(infimum, rel=1e-6)
    assert plan.cost >= infimum
    if method == "EXACT":
        assert plan.status == "optimal"


@every_method
def test_an_item_that_is_free_to_hold_needs_a_limit(method):
    spec = {"demand": [900, 400], "holding_cost": [2, 0], "minor_cost": [9, 30], "major_cost": 20}
    with pytest.raises(InputError, match="Holding Item 2 costs nothing"):
        solve(build(spec), method)
    spec["limits"] = [("units", [1, 1], 500)]
    plan, best = solve(build(spec), method), cheapest(spec, 15)[0]
    assert plan.lower_bound <= best * (1 + 1e-9)
    assert best * (1 - 1e-9) <= cost_of(spec, plan.base_cycle, plan.multiples) < 2 * best


@every_method
def test_a_limit_that_no_item_uses_changes_nothing(method):
    free = Problem([1000, 50], [2, 1], [10, 30], 40)
    plan = solve(free.changed(limits=[Limit("cold", [0, 0], 1)]), method)
    assert plan.cost == pytest.approx(solve(free, method).cost)
    assert "no item counts towards the limit cold" in plan.notes


@pytest.mark.parametrize("method", ["MRAND", "GOYAL", "RAND", "ITERATIVE", "SILVER"])
@pytest.mark.parametrize(
    ("rule", "name"),
    [({"moq": 5}, "MOQ"), ({"step_days": 7}, "step_days"), ({"multiples": "pow2"}, "pow2")],
)
def test_a_method_refuses_by_name_a_rule_that_it_cannot_keep(method, rule, name):
    with pytest.raises(MethodError, match=name):
        solve(Problem([100], [1], [1], 5, **rule), method)


@pytest.mark.parametrize("spelling", ["m-rand", " M Rand ", "mrand"])
def test_method_names_are_forgiving(spelling):
    assert solve(Problem([100], [1], [1], 5), spelling).method == "MRAND"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda p: solve(p, "MRAN"), "Did you mean MRAND"),
        (lambda p: solve(p, tolerence=0.1), "Did you mean tolerance"),
        (lambda p: solve(p, m=10**9), "from 1 to 10,000"),
        (lambda p: solve(p, m=2.5), "whole number"),
        (lambda p: p.changed(demand=[-1]), "demand of item 1 is -1"),
        (lambda p: p.changed(demand=[float("nan")]), "demand of item 1"),
        (lambda p: p.changed(holding_cost=[1, 2]), "2 values for 1 items"),
        (lambda p: p.changed(min_order=5), "Unit cost"),
        (lambda p: p.changed(unit_cost=2, price_breaks=[(0, 10, 3)]), "raises the price"),
        (lambda p: Limit("budget", [1], 0), "capacity of the limit budget"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(JrpError, match=message):
        call(Problem([100], [1], [1], 5))
