"""Judge a buyer's own T and k.

A T that was retyped from a sheet is rounded, and a good plan sits on an edge: a step, a limit or a
price break. So a typed T stands for any T within its last digit, and a note says which was taken.
"""

import re
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from jrp_xl.actions.formula_arguments import read_cycle, single
from jrp_xl.model.policy import Policy, evaluate
from jrp_xl.model.prices import ROUNDING
from jrp_xl.model.problem import DAYS_PER_YEAR, Problem
from jrp_xl.model.remarks import Remark, note
from jrp_xl.model.wording import counted, listed

# Half of the last digit of T as the reports show it: 0.0767 years, or 28.0 days. In years.
_SHOWN_IN_YEARS = 0.00005
_SHOWN_IN_DAYS = 0.05 / DAYS_PER_YEAR
# A figure with fewer decimals than this, in years, was chosen and not rounded: 0.1 or 0.25.
_FEWEST_DECIMALS = 3
# Shares of T: the most leeway for a figure that is coarser than the reports', and for whole days.
_WIDEST = 0.005
_WIDEST_FOR_WHOLE = 0.002
_MOST_EDGES_TRIED = 200
# The share of T over which a slope is measured.
_NUDGE = 1e-6
_RULE_NAMES = {"step_days": "the step", "cycle_days": "the cycle", "min_order": "the minimum order"}


class Judged(NamedTuple):
    policy: Policy
    remarks: tuple[Remark, ...]


def judge(
    problem: Problem, cycle: object, multiples: ArrayLike, offsets: ArrayLike | None = None
) -> Judged:
    """Cost and check a policy. `cycle` is T as it was typed: years, or text such as "28 days"."""
    typed = evaluate(problem, read_cycle(cycle), multiples, offsets)
    leeway = _leeway(single(cycle, "T"), typed.base_cycle)
    if typed.is_empty or leeway <= ROUNDING * typed.base_cycle:
        return Judged(typed, ())
    nearby = [evaluate(problem, edge, multiples, offsets) for edge in _edges(typed, leeway)]
    # Of equals the first is taken, so T moves no further than it must.
    best = min(
        [typed, *nearby], key=lambda one: (len(one.breaches()), one.trucks, -_tiers(one).sum())
    )
    return Judged(best, () if best is typed else (_note(typed, best),))


def _leeway(cell: object, years: float) -> float:
    """How far, in years, the T that is meant may lie from the typed one."""
    text = cell.lower() if isinstance(cell, str) else ""
    if days := 7 * ("week" in text) or int("day" in text):
        fraction = re.search(r"[.,](\d+)", text)
        if not fraction:
            return min(_SHOWN_IN_DAYS, _WIDEST_FOR_WHOLE * years)
        half_digit, shown = 0.5 * 10.0 ** -len(fraction[1]) * days / DAYS_PER_YEAR, _SHOWN_IN_DAYS
    else:
        decimals = -int(Decimal(f"{years:.15g}").as_tuple().exponent)
        if fraction := re.search(r"[.,](\d+)", text):
            decimals = max(decimals, len(fraction[1]))
        half_digit, shown = 0.5 * 10.0**-decimals, _SHOWN_IN_YEARS
        if decimals < _FEWEST_DECIMALS:
            return shown
    return min(half_digit, max(shown, _WIDEST * years))


def _tiers(policy: Policy) -> NDArray[np.intp]:
    """The price tier of each line, where reaching one changes the price of the whole line."""
    problem = policy.problem
    tiers = problem.prices.tier(np.arange(len(problem)), policy.quantities)
    return tiers * (problem.discount == "all-units")


@np.errstate(all="ignore")
def _edges(typed: Policy, leeway: float) -> list[float]:
    """The values of T within the leeway at which a rule or a price changes, the nearest first."""
    problem, cycle = typed.problem, typed.base_cycle
    reach = leeway * (1 + ROUNDING)
    rates = problem.demand * typed.k
    breaks = (problem.prices.start[1:] / rates).ravel()
    breaks = np.unique(breaks[np.abs(breaks - cycle) <= reach])[:_MOST_EDGES_TRIED]
    step = (problem.cycle_days or problem.step_days or 0) / DAYS_PER_YEAR
    edges = np.concatenate(
        [
            [round(cycle / step) * step] if step else [],
            problem.shelf_life_days / DAYS_PER_YEAR / typed.k,
            problem.moq / rates,
            breaks,
            *(_filling(typed, start) for start in (max(cycle - leeway, cycle / 2), *breaks)),
        ]
    )
    edges = np.unique(edges[(edges > 0) & (np.abs(edges - cycle) <= reach)])
    return edges[np.abs(edges - cycle).argsort(kind="stable")][:_MOST_EDGES_TRIED].tolist()


def _filling(typed: Policy, cycle: float) -> list[float]:
    """The T that fills each limit, truck and minimum order, at the prices that hold at `cycle`."""
    problem = typed.problem
    # Between two price breaks each of these is a straight line in T.
    near, far = (
        evaluate(problem, t, typed.k, typed.offsets) for t in (cycle, cycle * (1 + _NUDGE))
    )
    lines = [(a.used, b.used, a.capacity) for a, b in zip(near.limits, far.limits, strict=True)]
    for truck, a, b in zip(problem.truck, near.truck_loads, far.truck_loads, strict=True):
        lines.append((a.used, b.used, truck.capacity * round(a.used / truck.capacity)))
    lines.append((near.smallest_order, far.smallest_order, problem.min_order))
    return [cycle * (1 + _NUDGE * (goal - a) / (b - a)) for a, b, goal in lines if b > a]


def _note(typed: Policy, judged: Policy) -> Remark:
    broken = {breach.rule for breach in judged.breaches()}
    kept = list(dict.fromkeys(rule for rule, _ in typed.breaches() if rule not in broken))
    gains = [f"keep {listed([_RULE_NAMES.get(r, f'the {r}') for r in kept], 3)}"] if kept else []
    if judged.trucks < typed.trucks:
        gains.append(f"fit {counted(judged.trucks, 'truck')}")
    if reached := (_tiers(judged) > _tiers(typed)).nonzero()[0].tolist():
        names = listed([typed.problem.names[i] for i in reached], 2)
        gains.append(f"reach the price break of {names}")
    return note(
        "cycle_rounded",
        f"T is taken as {judged.base_cycle:.8g} years ({judged.base_cycle_days:.6g} days), "
        f"within the last digit typed, to {' and '.join(gains) or 'break fewer rules'}",
    )
