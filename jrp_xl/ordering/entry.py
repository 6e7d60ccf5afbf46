"""`jrp_xl.order`: dated orders from Python, with every argument checked."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import replace
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from jrp_xl.errors import InputError
from jrp_xl.model.orders import Orders
from jrp_xl.model.plan import SolverOptions
from jrp_xl.model.problem import LARGEST_VALUE, Floats, Problem
from jrp_xl.model.series import Series
from jrp_xl.model.stock import DEFAULT_HORIZON_DAYS, MAX_HORIZON_DAYS, Count, OpenOrder, Situation
from jrp_xl.model.terms import Terms
from jrp_xl.ordering import plan_orders
from jrp_xl.ordering.mends import with_tried_mends
from jrp_xl.ordering.usable_stock import with_usable_stock

_LAST_YEAR = 9900  # so that every arrival still has a date


def order(
    problem: Problem,
    *,
    on_hand: ArrayLike,
    today: dt.date | None = None,
    lead_time_days: ArrayLike = 0,
    safety_stock: ArrayLike = 0,
    open_orders: Iterable[tuple[int, float, dt.date | None]] = (),
    forecast: ArrayLike | None = None,
    forecast_days: int = 7,
    weekdays: Iterable[int] | None = None,
    holidays: Iterable[dt.date] = (),
    freight: float = 0,
    free_freight_from: float | None = None,
    start: dt.date | None = None,
    horizon_days: int = DEFAULT_HORIZON_DAYS,
    effort: float = 1,
) -> Orders:
    """Plan one supplier's dated orders from today's stock, within the problem's limits and rules.

    A single number stands for the same value on every item. An open order is (item index,
    quantity, due date or None). `forecast` has a row for each item and a column for each period
    of `forecast_days` from today; NaN, and days past its end, take the problem's yearly demand.
    `weekdays` count from Monday as 0. Orders that cannot keep a rule are flagged, not refused.
    """
    if not isinstance(problem, Problem):
        raise InputError(f"problem is {problem!r}. Give a Problem.")
    size = len(problem)
    today = dt.date.today() if today is None else _date(today, "today")
    if free_freight_from is not None:
        free_freight_from = _number(free_freight_from, "free_freight_from")
        if problem.unit_cost is None:
            raise InputError("free_freight_from needs the items' prices. Give the unit_cost.")
    terms = Terms(
        None if weekdays is None else _weekdays(weekdays),
        frozenset(_date(day, "A holiday") for day in _several(holidays, "holidays")),
        _number(freight, "freight"),
        free_freight_from,
    )
    situation = Situation(
        problem,
        today,
        _for_each_item(on_hand, "on_hand", size, least=-LARGEST_VALUE),
        _for_each_item(lead_time_days, "lead_time_days", size),
        _for_each_item(safety_stock, "safety_stock", size),
        tuple(_open_order(line, size) for line in _several(open_orders, "open_orders")),
        None if forecast is None else _forecast(forecast, forecast_days, today, size),
        terms,
        None if start is None else _date(start, "start"),
        _whole(horizon_days, "horizon_days", 1, MAX_HORIZON_DAYS),
    )
    situation, remarks = with_usable_stock(situation, Count())
    effort = SolverOptions.checked(effort=effort).effort
    orders = with_tried_mends(
        plan_orders(situation, effort),
        lambda eased: plan_orders(replace(situation, problem=eased), effort),
    )
    return replace(orders, remarks=(*remarks, *orders.remarks))


def _figures(values: object, name: str, least: float = 0, blanks: bool = False) -> Floats:
    try:
        figures = np.array(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be made of numbers.") from None
    usable = ((figures >= least) & (figures <= LARGEST_VALUE)) | (blanks & np.isnan(figures))
    if not usable.all():
        wrong = figures[~usable].flat[0]
        raise InputError(f"{name} has {wrong:g}. Use numbers from {least:g} to {LARGEST_VALUE:g}.")
    return figures


def _number(value: object, name: str) -> float:
    if (figures := _figures(value, name)).ndim:
        raise InputError(f"{name} must be one number.")
    return float(figures)


def _for_each_item(values: ArrayLike, name: str, size: int, least: float = 0) -> Floats:
    figures = _figures(values, name, least)
    if figures.shape not in ((), (size,)):
        raise InputError(f"{name} must be one number, or a list of {size:,}, one for each item.")
    return np.full(size, figures)


def _whole(value: object, name: str, least: int, most: int) -> int:
    if not (isinstance(value, Integral) and least <= int(value) <= most):
        raise InputError(f"{name} is {value!r}. Use a whole number from {least} to {most:,}.")
    return int(value)


def _date(value: object, name: str) -> dt.date:
    if not isinstance(value, dt.date) or value.year > _LAST_YEAR:
        raise InputError(f"{name} is {value!r}. Use a datetime.date, up to the year {_LAST_YEAR}.")
    return dt.date.fromordinal(value.toordinal())


def _several(values: object, name: str) -> list[object]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError(f"{name} is {values!r}. Use a list.")
    return list(values)


def _weekdays(values: object) -> frozenset[int]:
    days = frozenset(_whole(day, "A weekday", 0, 6) for day in _several(values, "weekdays"))
    if not days:
        raise InputError("weekdays is empty. Give at least one day, with Monday as 0.")
    return days


def _open_order(line: object, size: int) -> OpenOrder:
    match _several(line, "An open order"):
        case [item, quantity, due]:
            return OpenOrder(
                _whole(item, "An open order's item index", 0, size - 1),
                _number(quantity, "An open order's quantity"),
                None if due is None else _date(due, "An open order's due date"),
            )
    raise InputError(f"An open order is {line!r}. Use (item index, quantity, due date or None).")


def _forecast(values: ArrayLike, days: int, today: dt.date, size: int) -> Series:
    quantities = _figures(values, "forecast", blanks=True)
    if quantities.ndim != 2 or len(quantities) != size:
        raise InputError(f"forecast must have {size:,} rows, one for each item.")
    days = _whole(days, "forecast_days", 1, MAX_HORIZON_DAYS)
    return Series(today.toordinal() + days * np.arange(quantities.shape[1] + 1), quantities)
