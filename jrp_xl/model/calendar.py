"""Dated orders, in whole days and whole packs."""

import datetime as dt
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from jrp_xl.model.policy import Policy
from jrp_xl.model.problem import Floats

DEFAULT_HORIZON_DAYS = 365
MAX_HORIZON_DAYS = 3_660
# Past this many lines the horizon is shortened. The first order is always listed whole.
MAX_LINES = 30_000


@dataclass(frozen=True)
class Order:
    """One dated order. `used` runs beside the problem's limits; `flags` name what it breaks."""

    date: dt.date
    lines: slice  # its part of the calendar's line arrays
    value: float
    used: tuple[float, ...]
    flags: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Calendar:
    """The orders of one supplier. The `line_` arrays hold every order's lines, by date.

    `policy` is the T in whole days and the k that the dates follow; `notes` say where and why it
    differs from the plan. `cost` is what these orders really cost per year, and is comparable
    with `model_cost`, the plan's. Values are 0 where the items have no unit cost.
    """

    policy: Policy
    start: dt.date
    horizon_days: int
    orders: tuple[Order, ...]
    line_items: NDArray[np.intp]
    line_packs: Floats
    line_quantities: Floats
    line_values: Floats
    cost: float
    model_cost: float
    notes: tuple[str, ...]
