"""One supplier's plan and orders for the formulas. Those with equal arguments share the work.

A formula's first answer waits for imports, so what only some of them need is imported where used.
"""

import datetime as dt
from contextlib import suppress
from functools import lru_cache
from itertools import starmap
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from jrp_xl.actions.formula_arguments import CACHE_SIZE, Job
from jrp_xl.errors import InputError, JrpError
from jrp_xl.model.inputs import Failure, Inputs
from jrp_xl.model.plan import Plan
from jrp_xl.solvers import method_named, solve_with

if TYPE_CHECKING:
    from jrp_xl.planning.order_book import OrderBook


class _Key:
    """Equal arguments are read into the very same job, which holds arrays and has no hash."""

    def __init__(self, job: Job, method: str) -> None:
        settings = job.inputs.settings
        self.job, self.method = job, method_named(method) if method else settings.method

    @property
    def inputs(self) -> Inputs:
        inputs = self.job.inputs
        return inputs._replace(settings=inputs.settings._replace(method=self.method))

    def __hash__(self) -> int:
        return hash((id(self.job), self.method))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Key) and self.job is other.job and self.method == other.method


def plan_of(job: Job, method: str) -> Plan:
    """`method` is as the user typed it. If it is empty, the options decide."""
    return _plan(_Key(job, method))


def known_offsets(job: Job, multiples: list[float]) -> NDArray[np.int64] | None:
    """Those of our own staggered plan, if it has these multiples. They are hard to find again."""
    if job.case.problem.stagger:
        with suppress(JrpError):
            plan = plan_of(job, "EXACT")
            if np.array_equal(plan.k, np.nan_to_num(multiples)):
                return plan.offsets
    return None


def calendar_of(job: Job, method: str) -> "OrderBook":
    return _calendar(_Key(job, method), dt.date.today())


def orders_of(job: Job) -> "OrderBook":
    return _orders(_Key(job, ""), dt.date.today())


@lru_cache(maxsize=CACHE_SIZE)
def _plan(key: _Key) -> Plan:
    settings, case = key.inputs.settings, key.job.case
    if not settings.stock_limits:
        return solve_with(case.problem, settings.method, settings.solver_options)
    from jrp_xl.planning.plans import share_limits

    shared = share_limits([case], settings, starmap)
    assert shared is not None
    if isinstance(plan := shared.plans[0], Failure):
        raise InputError(plan.message)
    return plan


# The clock's date is part of these keys, as a spreadsheet may stay open for days.
@lru_cache(maxsize=CACHE_SIZE)
def _calendar(key: _Key, _today: dt.date) -> "OrderBook":
    from jrp_xl.planning.order_book import OrderBook
    from jrp_xl.planning.plans import Results

    return _whole(OrderBook.beside(Results.of(key.inputs)))


@lru_cache(maxsize=CACHE_SIZE)
def _orders(key: _Key, _today: dt.date) -> "OrderBook":
    from jrp_xl.planning.order_book import OrderBook

    return _whole(OrderBook.of(key.inputs))


def _whole(book: "OrderBook") -> "OrderBook":
    if book.failures:
        raise InputError(book.failures[0].message)
    return book
