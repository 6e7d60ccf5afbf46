"""The flags and remarks of dated orders. Each flag says which rule to ease, and how far."""

import math
from collections.abc import Iterable
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import NamedTuple

import numpy as np

from jrp_xl.model.problem import Floats, Limit, Problem
from jrp_xl.model.projection import Ints
from jrp_xl.model.remarks import Remark, note
from jrp_xl.model.stock import Situation
from jrp_xl.model.wording import counted, figure, listed

_MOST_NAMED = 3
_DIGITS = 4
_ALLOWANCE = 1e-12


class Eased(NamedTuple):
    """The limits' capacities and the minimum order with which no order would break them."""

    capacities: tuple[float, ...]
    minimum: float

    def mend(self, problem: Problem) -> str:
        """All that has to change. It was tried as a whole, and a part may not do."""
        options = [
            f"limit {limit.name}={_typed(enough)}"
            for limit, enough in zip(problem.limits, self.capacities, strict=True)
            if enough > limit.capacity
        ]
        options += [f"min_order={_typed(self.minimum)}"] * (self.minimum < problem.min_order)
        return f"set `{'; '.join(options)}`"


def limit_flag(limit: Limit, used: float, enough: float, mend: str) -> str:
    why = ", as this order takes what the others cannot hold" if used > enough * 1.01 else ""
    return f"{limit.name} is over by {figure(used - limit.capacity)}{why}: {mend}"


def minimum_flag(minimum: float, value: float, mend: str) -> str:
    return f"{figure(minimum - value)} short of the minimum order: {mend}"


def shelf_life_flag(problem: Problem, items: Ints, days: Floats) -> str:
    """`days` is how long each item's line stays on the shelf."""
    needs = [
        f"{problem.names[item]} needs {counted(math.ceil(round(lasts, 9)), 'day')}, "
        f"not {figure(problem.shelf_life_days[item])}"
        if math.isfinite(lasts)
        else f"{problem.names[item]} is never used up"
        for item, lasts in zip(items.tolist(), days.tolist(), strict=True)
    ]
    return f"outlasts the shelf life: {listed(needs, _MOST_NAMED)}"


def line_flag(problem: Problem, items: Ints) -> str:
    return f"under the MOQ, or not in whole packs: {listed(_names(problem, items), _MOST_NAMED)}"


def rounded_up(value: float) -> float:
    """To a few digits, and still enough."""
    return _rounded(value * (1 - _ALLOWANCE), ROUND_CEILING)


def rounded_down(value: float) -> float:
    return _rounded(value * (1 + _ALLOWANCE), ROUND_FLOOR)


def _rounded(value: float, direction: str) -> float:
    return float(Context(_DIGITS, direction).create_decimal_from_float(float(value)))


def _typed(value: float) -> str:
    return np.format_float_positional(value, trim="-")


def stock_remarks(situation: Situation, long_lasting: Ints) -> tuple[Remark, ...]:
    """Notes on open orders, on stock that may expire, and on the items with very long lines."""
    problem, life = situation.problem, situation.problem.shelf_life_days
    lines = [line for line in situation.open_orders if line.quantity > 0]
    used = situation.demand.of_items(np.arange(len(problem)), life)
    remarks = (
        note(
            "open_order_undated",
            "what is on order without a due date is taken to arrive within the lead time",
            _names(problem, (line.item for line in lines if line.due is None)),
        ),
        note(
            "open_order_overdue",
            "an open order is not counted, as the due date has passed "
            "(give a new one if it is still coming)",
            _names(
                problem, (line.item for line in lines if line.due and line.due < situation.today)
            ),
        ),
        note(
            "stock_expires",
            "the stock on hand is counted in full, but will outlast its shelf life",
            _names(problem, np.flatnonzero((life > 0) & (situation.on_hand > np.ceil(used)))),
        ),
        note("long_line", "one line lasts over a year", _names(problem, long_lasting)),
    )
    return tuple(remark for remark in remarks if remark.items)


def _names(problem: Problem, items: Iterable[int]) -> list[str]:
    return [problem.names[item] for item in dict.fromkeys(items)]
