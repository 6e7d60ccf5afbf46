"""Staggered plans, against enumeration of every k and offset."""

import math
import re

import numpy as np
import pytest

from jrp_xl import Limit, Problem, solve
from jrp_xl.errors import JrpError, MethodError, NoPlanError, SearchExhaustedError
from jrp_xl.solvers import METHODS
from jrp_xl.solvers.stagger.saving import saving_by_stretching, stagger_saving
from tests.enumeration import build, random_spec, random_spec_with_rules
from tests.staggered_enumeration import cheapest_staggered, staggered_cost


def staggered(spec, **options):
    return solve(build({**spec, "stagger": True}), **options)


def tighter(spec, share):
    return {**spec, "limits": [(name, b, share * most) for name, b, most in spec["limits"]]}


def unstaggered_cost(spec):
    try:
        return solve(build(spec)).cost
    except JrpError:
        return math.inf


def assert_sound(spec, plan):
    if plan.offsets.any():
        cost = staggered_cost(spec, plan.base_cycle, plan.k.tolist(), plan.offsets.tolist())
        assert plan.cost == pytest.approx(cost)
    assert ((plan.offsets >= 0) & (plan.offsets < plan.k)).all()
    assert plan.cost <= unstaggered_cost(spec) * (1 + 1e-12)


def mended(problem, error):
    """The problem after each mend in a message."""
    for mend in re.findall(r"et `([^`]+)`", str(error)):
        result = problem
        for name, value in (option.split("=") for option in mend.split("; ")):
            if name.startswith("limit "):
                index = [limit.name for limit in problem.limits].index(name[6:])
                result = result.with_capacity(index, float(value))
            elif name != "effort":
                result = result.changed(**{name: float(value)})
        if result is not problem:
            yield result


@pytest.mark.parametrize("seed", range(45))
def test_small_cases_reach_the_enumerated_optimum_and_prove_it(seed):
    spec = random_spec_with_rules(seed, 3) if seed % 3 else random_spec(seed, 3, 1 + seed % 2)[0]
    spec = tighter(spec, 0.6)
    best = cheapest_staggered(spec, 4)
    try:
        plan = staggered(spec)
    except (NoPlanError, SearchExhaustedError) as error:
        assert best == unstaggered_cost(spec) == math.inf
        if "staggered" in str(error):
            plans = list(map(solve, mended(build({**spec, "stagger": True}), error)))
            assert plans and not any(plan.breaches() for plan in plans)
        return
    assert_sound(spec, plan)
    assert plan.lower_bound <= best * (1 + 1e-8)
    assert plan.cost <= best * (1 + 1e-6)
    assert plan.status == "optimal"


@pytest.mark.parametrize("seed", range(12))
def test_the_bound_holds_when_the_search_is_cut_short(seed):
    spec = tighter(random_spec(seed, 4, 2)[0], 0.5)
    assert staggered(spec, effort=0.001).lower_bound <= staggered(spec).cost * (1 + 1e-9)


@pytest.mark.parametrize(
    "rules", [{}, {"multiples": "pow2"}, {"step_days": 1}, {"moq": [40] * 40, "min_order": 3000}]
)
def test_many_items_come_close_to_the_bound(rules):
    spec = {**tighter(random_spec(1, 40, 2)[0], 0.5), **rules}
    plan = staggered(spec)
    assert_sound(spec, plan)
    assert plan.gap < 0.02
    assert plan.cost < 0.95 * unstaggered_cost(spec)
    assert np.array_equal(plan.offsets, staggered(spec).offsets)


def four_pallets(budget, **rules):
    """Each item sells a pallet, its MOQ, in 28 days. A fifth has no demand."""
    limits = [Limit("budget", [10] * 5, budget)]
    return Problem([365] * 4 + [0], 1, 5, 10, limits, unit_cost=10, moq=28, **rules)


def test_a_plan_that_only_staggering_makes_possible():
    with pytest.raises(NoPlanError):
        solve(four_pallets(280, step_days=7, min_order=280))
    plan = solve(four_pallets(280, step_days=7, min_order=280, stagger=True))
    assert (plan.multiples, plan.status) == ((4, 4, 4, 4, None), "optimal")
    assert sorted(plan.offsets[:4]) == [0, 1, 2, 3]
    assert plan.pattern.values == pytest.approx([280] * 4)
    assert plan.notes == ("there is no demand for 1 item: Item 5",)


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        (four_pallets(200), "The smallest order of Item 1 alone takes 280 of the budget"),
        (four_pallets(500, step_days=14), "every 14 days takes on average at least 560"),
        (four_pallets(500, min_order=600), "the minimum of 600 take on average at least 600"),
    ],
)
def test_no_plan_has_a_true_cause_and_mends_that_work(problem, cause):
    problem = problem.changed(stagger=True)
    with pytest.raises(NoPlanError, match=cause) as error:
        solve(problem)
    plans = list(map(solve, mended(problem, error.value)))
    assert plans and not any(plan.breaches() for plan in plans)


@pytest.mark.parametrize("method", METHODS[1:])
def test_other_methods_refuse_by_name(method):
    with pytest.raises(MethodError, match=f"{method} does not take `stagger=yes`"):
        staggered(random_spec(0, 3, 1)[0], method=method)


@pytest.mark.parametrize("limits", [0, 1])
def test_where_no_limit_binds_it_is_the_plain_plan(limits):
    spec = tighter(random_spec(2, 20, limits)[0], 100)
    plain, plan = solve(build(spec)), staggered(spec)
    assert (plan.cost, plan.status, plan.offsets.any()) == (plain.cost, "optimal", False)
    assert plain.offsets is plain.pattern is stagger_saving(plain) is None


@pytest.mark.parametrize("seed", range(4))
def test_the_saving_told_is_nearly_all_that_staggering_gives(seed):
    spec = tighter(random_spec(seed, 30, 1)[0], 0.7)
    plain = solve(build(spec))
    real = plain.cost - staggered(spec).cost
    assert 0.9 * real < stagger_saving(plain) <= real * (1 + 1e-9)


def test_one_more_unit_of_a_limit_saves_what_solving_again_finds():
    spec = tighter(random_spec(5, 3, 1)[0], 0.5)
    plan = staggered(spec)
    wider = solve(plan.problem.with_capacity(0, plan.limits[0].capacity + 1))
    assert 0 < saving_by_stretching(plan, 0) == pytest.approx(plan.cost - wider.cost, rel=0.01)
