"""A typed T is judged within its last digit, and no further."""

import pytest

from jrp_xl import Limit, PriceBreak, Problem, solve
from jrp_xl.actions.evaluation import judge
from jrp_xl.errors import NoPlanError
from tests.enumeration import build, random_spec_with_rules

ONE = Problem([3000], [1], [5], 50, unit_cost=[10], names=["Tape"])


def budget(capacity):
    return {"limits": [Limit("budget", [10], capacity)]}


@pytest.mark.parametrize(
    ("rules", "typed", "meant", "named"),
    [
        ({"step_days": 14}, 0.0767, 28 / 365, "the step"),
        ({"step_days": 14}, "0.077", 28 / 365, "the step"),
        ({"step_days": 14}, 0.0767123, 28 / 365, "the step"),
        ({"cycle_days": 1}, 0.0027, 1 / 365, "the cycle"),
        ({"cycle_days": 30}, "4.29 weeks", 30 / 365, "the cycle"),
        ({"price_breaks": [PriceBreak(0, 1000, 9)]}, 0.3333, 1 / 3, "price break of Tape"),
        ({"moq": 1000}, "121.65 days", None, None),
        ({"moq": 1000}, 0.333, 1 / 3, "the MOQ"),
        ({"min_order": 10_000}, 0.3333, 1 / 3, "the minimum order"),
        ({"shelf_life_days": 30}, 0.0822, 30 / 365, "the shelf life"),
        (budget(20_000), 0.6667, 2 / 3, "the budget"),
        (budget(2300), "28 days", 23 / 300, "the budget"),
        (budget(2290), "28 days", None, None),
        (budget(2290), "4 weeks", None, None),
        (budget(574), "7 days", None, None),
        (budget(2995), 0.1, None, None),
        ({"step_days": 7}, 0.1, None, None),
        ({"step_days": 14}, 0.0768, None, None),
        ({"step_days": 14}, 28.000001 / 365, None, None),
    ],
)
def test_an_edge_within_the_last_digit_is_taken_and_one_beyond_is_a_breach(
    rules, typed, meant, named
):
    policy, notes = judge(ONE.changed(**rules), typed, [1])
    if meant is None:
        assert policy.breaches()
        assert notes == ()
    else:
        assert policy.base_cycle == pytest.approx(meant, rel=1e-9)
        assert not policy.breaches()
        assert named in notes[0].text


@pytest.mark.parametrize("typed", ["28 days", "4 weeks", 28 / 365])
def test_a_cycle_that_keeps_the_rules_is_taken_as_it_is(typed):
    policy, notes = judge(ONE.changed(step_days=14), typed, [1])
    assert (policy.base_cycle, policy.breaches(), notes) == (28 / 365, [], ())


def test_a_real_breach_still_shows_beside_a_rounded_step():
    policy, notes = judge(ONE.changed(step_days=14, **budget(2000)), 0.0767, [1])
    assert [breach.rule for breach in policy.breaches()] == ["budget"]
    assert "the step" in notes[0].text


def test_our_own_plans_hold_when_retyped_as_shown():
    moved = 0
    for seed in range(80):
        try:
            plan = solve(build(random_spec_with_rules(seed, 3)), effort=0.03)
        except NoPlanError:
            continue
        for typed in (round(plan.base_cycle, 4), f"{plan.base_cycle_days:.1f} days"):
            policy, notes = judge(plan.problem, typed, plan.k)
            assert not policy.breaches()
            if plan.problem.discount == "all-units":
                assert policy.purchases <= plan.purchases * (1 + 1e-9)
            moved += len(notes)
        assert judge(plan.problem, plan.base_cycle, plan.k).remarks == ()
    assert moved > 25
