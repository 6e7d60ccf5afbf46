"""The flags of dated orders. Each flag says which rule to ease, and how far."""

import math
from collections.abc import Collection
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import NamedTuple

import numpy as np

from jrp_xl.model.orders import Order
from jrp_xl.model.prices import ROUNDING
from jrp_xl.model.problem import Floats, Limit, Problem
from jrp_xl.model.projection import Ints
from jrp_xl.model.remarks import NAMED
from jrp_xl.model.tariff import Totals
from jrp_xl.model.wording import counted, figure, listed

MIN_ORDER = "Min order"
_DIGITS = 4
_ALLOWANCE = 1e-12


class Eased(NamedTuple):
    """The limits' capacities and the minimums with which no order would break them."""

    capacities: tuple[float, ...]
    minimum: float
    least_loads: tuple[float, ...]

    @classmethod
    def to_admit(
        cls, problem: Problem, used: Floats, totals: Totals, margin: float = 1.0
    ) -> "Eased":
        """The problem's own, or what these orders need. `used` has the shape (limit, order)."""

        def least(share: float, minimum: float) -> float:
            return _rounded_down(share * minimum / margin) if _is_under(share) else minimum

        fullest, smallest = used.max(axis=1, initial=0), np.min(totals.value, initial=math.inf)
        lightest = totals.loads[:, len(problem.truck) :].min(axis=0, initial=1).tolist()
        return cls(
            tuple(
                _rounded_up(use * margin) if _is_over(use, limit) else limit.capacity
                for limit, use in zip(problem.limits, fullest.tolist(), strict=True)
            ),
            problem.min_order and least(smallest / problem.min_order, problem.min_order),
            tuple(map(least, lightest, (load.capacity for load in problem.min_load))),
        )

    def applied_to(self, problem: Problem) -> Problem:
        limits = zip(problem.limits, self.capacities, strict=True)
        loads = zip(problem.min_load, self.least_loads, strict=True)
        return problem.changed(
            limits=[replace(limit, capacity=capacity) for limit, capacity in limits],
            min_order=self.minimum,
            # Whatever an order holds, it may hold nothing of a load.
            min_load=[replace(load, capacity=least) for load, least in loads if least],
        )

    def mend(self, problem: Problem, own_terms: Collection[str] = (), rate: float = 1.0) -> str:
        """All that has to change. No option reaches the `own_terms` of a Suppliers table.

        A minimum order there is in the supplier's currency, of which one unit costs `rate`.
        """
        changes = [
            (limit.name, f"limit {limit.name}", enough)
            for limit, enough in zip(problem.limits, self.capacities, strict=True)
            if enough > limit.capacity
        ]
        if self.minimum < problem.min_order:
            minimum = _rounded_down(self.minimum / rate) if MIN_ORDER in own_terms else self.minimum
            changes.append((MIN_ORDER, "min_order", minimum))
        changes += [
            (min_load_label(load.name), f"min_load {load.name}", least)
            for load, least in zip(problem.min_load, self.least_loads, strict=True)
            if least < load.capacity
        ]
        options = [f"{key}={_typed(to)}" for name, key, to in changes if name not in own_terms]
        cells = [f"{name} to {_typed(to)}" for name, _, to in changes if name in own_terms]
        parts = [f"`{'; '.join(options)}`"] if options else []
        if cells:
            parts.append(f"{listed(cells, len(cells))} in this supplier's row of Suppliers")
        return f"set {', and '.join(parts)}"


def min_load_label(name: str) -> str:
    return f"Min load ({name})"


def rule_flags(problem: Problem, order: Order, mend: str) -> list[str]:
    """One for each limit that an order is over, and for each minimum that it is under."""
    flags = [
        f"{limit.name} is over by {figure(use - limit.capacity)}: {mend}"
        for limit, use in zip(problem.limits, order.used, strict=True)
        if _is_over(use, limit)
    ]
    if problem.min_order and _is_under(order.value / problem.min_order):
        lack = figure(problem.min_order - order.value)
        flags.append(f"{lack} short of the minimum order: {mend}")
    return flags + [
        f"{figure((1 - share) * load.capacity)} short of the minimum load in {load.name}: {mend}"
        for load, share in zip(problem.min_load, order.loads[len(problem.truck) :], strict=True)
        if _is_under(share)
    ]


def _is_over(used: float, limit: Limit) -> bool:
    return used > limit.capacity * (1 + ROUNDING)


def _is_under(share: float) -> bool:
    return share < 1 - ROUNDING


def shelf_life_flag(problem: Problem, items: Ints, days: Floats) -> str:
    """`days` is how long each item's line stays on the shelf."""
    needs = [
        f"{problem.names[item]} needs {counted(math.ceil(round(lasts, 9)), 'day')}, "
        f"not {figure(problem.shelf_life_days[item])}"
        if math.isfinite(lasts)
        else f"{problem.names[item]} is never used up"
        for item, lasts in zip(items.tolist(), days.tolist(), strict=True)
    ]
    return f"outlasts the shelf life: {listed(needs, NAMED)}"


def line_flag(problem: Problem, items: Ints) -> str:
    names = [problem.names[item] for item in items]
    return f"under the MOQ, or not in whole packs: {listed(names, NAMED)}"


def _rounded_up(value: float) -> float:
    """To a few digits, and still enough."""
    return _rounded(value * (1 - _ALLOWANCE), ROUND_CEILING)


def _rounded_down(value: float) -> float:
    return _rounded(value * (1 + _ALLOWANCE), ROUND_FLOOR)


def _rounded(value: float, direction: str) -> float:
    return float(Context(_DIGITS, direction).create_decimal_from_float(float(value)))


def _typed(value: float) -> str:
    return np.format_float_positional(value, trim="-")
