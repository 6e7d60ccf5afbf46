"""The days that a replay covers, and each supplier's order days."""

import datetime as dt
import math

import numpy as np

from jrp_xl.demand.average import LONG_HISTORY_DAYS, without_partial_period
from jrp_xl.demand.periods import DAYS_PER_WEEK
from jrp_xl.demand.rhythm import rhythm_of
from jrp_xl.errors import InputError
from jrp_xl.model.inputs import Case, Inputs, Settings
from jrp_xl.model.problem import DAYS_PER_YEAR, Problem
from jrp_xl.model.series import Series
from jrp_xl.model.stock import MAX_HORIZON_DAYS, Situation
from jrp_xl.model.wording import counted
from jrp_xl.ordering.days import days_of
from jrp_xl.planning.replay.shelf import Course, average_before

_USUAL_DAYS = 52 * DAYS_PER_WEEK
_FEWEST_DAYS_BEFORE, _FEWEST_DAYS = 28, 14
_OPENING_COVER_DAYS = 28
# The warm-up lets each way replace the opening stock with its own: a quarter, or two lead times.
_WARM_UP_DAYS, _WARM_UP_LEAD_TIMES = 91, 2


def span_of(inputs: Inputs, start: dt.date | None) -> tuple[int, int]:
    """The replay's first day, and the day after its last."""
    today = inputs.settings.today or dt.date.today()
    histories = [case.stock.history for case in inputs.cases if case.stock.history is not None]
    if not histories or len(histories[0].days) < 2:
        raise InputError(
            "A replay needs a sales history with dates. Add a sheet of sales by day, "
            "week or month, or say where it is with `sales`."
        )
    edges = without_partial_period(histories[0], today).edges
    begin, end = int(edges[0]), int(edges[-1])
    earliest = _earliest(histories[0], end)
    latest = end - _FEWEST_DAYS
    if earliest > latest:
        raise InputError(
            f"The sales history covers {counted(end - begin, 'day')}. A replay needs at least "
            "four weeks to learn from and two to replay, and tells more with a year or two."
        )
    if start is None:
        wanted = max(end - _USUAL_DAYS, begin + min(LONG_HISTORY_DAYS, (end - begin) // 2))
        whole_periods = int(edges[np.searchsorted(edges, wanted, "right") - 1])
        return min(max(whole_periods, earliest), latest), end
    if not earliest <= start.toordinal() <= latest:
        raise InputError(
            f"The replay cannot begin on {start}: it needs four weeks of sales before that day, "
            f"and two after. Choose a day from {dt.date.fromordinal(earliest)} "
            f"to {dt.date.fromordinal(latest)}."
        )
    return start.toordinal(), end


def course_of(case: Case, settings: Settings, first: int, end: int) -> Course:
    history = case.stock.history
    if case.stock.faults or history is None:
        raise InputError.listing(
            list(case.stock.faults) or ["There is no sales history to replay."]
        )
    lead_time = case.stock.lead_time_days
    wanted = max(_WARM_UP_DAYS, _WARM_UP_LEAD_TIMES * int(lead_time.max()))
    weeks = min(wanted, first - _earliest(history, end)) // DAYS_PER_WEEK
    begin = first - max(weeks, 0) * DAYS_PER_WEEK
    yearly = average_before(history, begin, settings.history_days)
    problem = case.problem.changed(demand=yearly)
    if not (problem.step_days or problem.cycle_days):
        interval = rhythm_of(problem, case.terms, settings.solver_options, None).interval
        problem = problem.changed(step_days=DAYS_PER_WEEK if interval >= DAYS_PER_WEEK else None)
    nothing, today = np.zeros(len(problem)), dt.date.fromordinal(begin)
    start = settings.start or _first_order_day(dt.date.fromordinal(first), case.terms.weekdays)
    start = _in_step(problem, start, today)
    situation = Situation(
        problem, today, nothing, lead_time, nothing, (), None, case.terms, start, end - begin
    )
    days = days_of(situation)
    within = days.allowed < end - begin
    avoids_weekends = not problem.cycle_days and days.is_usual[within].any()
    allowed = days.allowed[within & days.is_usual if avoids_weekends else within]
    if not (allowed >= first - begin).any():
        raise InputError("No day of the replay is an order day. Begin it earlier.")
    _, firsts_of_weeks = np.unique((allowed - allowed[0]) // DAYS_PER_WEEK, return_index=True)
    opening = np.ceil(yearly / DAYS_PER_YEAR * (lead_time + allowed[0] + _OPENING_COVER_DAYS))
    return Course(
        case._replace(problem=problem),
        settings._replace(start=start),
        history,
        begin,
        first,
        end,
        begin + allowed,
        begin + days.arrival(allowed[:, None], situation.lead_days),
        begin + allowed[firsts_of_weeks],
        opening,
    )


def _earliest(history: Series, end: int) -> int:
    """The first day that has enough sales before it."""
    first, second = history.edges[:2].tolist()
    return int(max(first + _FEWEST_DAYS_BEFORE, second, end - MAX_HORIZON_DAYS))


def _first_order_day(first: dt.date, weekdays: frozenset[int] | None) -> dt.date:
    week = (first + dt.timedelta(day) for day in range(DAYS_PER_WEEK))
    return next(day for day in week if day.weekday() in (weekdays or range(5)))


def _in_step(problem: Problem, start: dt.date, begin: dt.date) -> dt.date:
    """The first day from `begin` that is whole steps or cycles from `start`."""
    step = problem.cycle_days or problem.step_days or 1
    return start - dt.timedelta(round(math.floor((start - begin).days / step) * step))
