"""The plain average of a history, which the steady plan takes as an item's demand."""

import datetime as dt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jrp_xl.model.problem import DAYS_PER_YEAR, Floats
from jrp_xl.model.remarks import Remark, note
from jrp_xl.model.series import Series
from jrp_xl.model.wording import counted

LONG_HISTORY_DAYS = 91
_SHORTEST_MONTH_DAYS = 28
# An item counts as new only on this much evidence.
_SHORTEST_GAP_DAYS = 28
FEWEST_SELLING_PERIODS = 3
_CHANCE_OF_GAP = 1e-4


class Average(NamedTuple):
    """`yearly` is never negative. It is NaN for an item without a known period."""

    yearly: Floats
    days: int
    remarks: tuple[Remark, ...] = ()


def plain_average(
    history: Series, history_days: int | None, today: dt.date | None = None
) -> Average:
    """Units a year over the last `history_days`, or the last 365.

    With `today`, a last week or month that is only partly over is left out.
    """
    notes = []
    if today and (over := without_partial_period(history, today)) is not history:
        history = over
        notes.append(
            note("period_not_over", "the history's last period is not over yet, and is left out")
        )
    whole = last_days(history, history_days or DAYS_PER_YEAR)
    recent = last_days(since_launch(history), history_days or DAYS_PER_YEAR)
    known = ~np.isnan(recent.quantities)
    if new := int((known != ~np.isnan(whole.quantities)).any(axis=1).sum()):
        notes.append(
            note(
                "late_launch",
                f"{counted(new, 'item')} began to sell late in the history; "
                "the days before the first sale are not counted",
            )
        )
    if unsure := int(may_be_new(recent).sum()):
        notes.append(
            note(
                "maybe_new",
                f"{counted(unsure, 'item')} sold only at the very end of the history, "
                "and may be new; the average is over the whole history, "
                "so type a Demand if that is too low",
            )
        )
    with np.errstate(invalid="ignore"):
        daily = np.nansum(recent.quantities, axis=1) / (known @ _lengths(recent))
    return Average(np.maximum(daily, 0) * DAYS_PER_YEAR, int(recent.days.sum()), tuple(notes))


def without_partial_period(history: Series, today: dt.date) -> Series:
    """A period whose last day is today counts as over."""
    edges = history.edges
    if len(edges) > 2 and edges[-2] <= today.toordinal() < edges[-1] - 1:
        return history.before(today.toordinal())
    return history


def last_days(history: Series, days: int) -> Series:
    """The periods that lie mostly within the last `days`, and at least one."""
    middles = history.edges[:-1] + history.days / 2
    first = int(np.searchsorted(middles, history.edges[-1] - days))
    first = max(min(first, len(middles) - 1), 0)
    return Series(history.edges[first:], history.quantities[:, first:])


def since_launch(history: Series) -> Series:
    """The history with each new item's periods before its first sale marked as not known."""
    if history.edges[-1] - history.edges[0] < LONG_HISTORY_DAYS:
        return history
    first_sale = (history.quantities > 0).argmax(axis=1)
    late = np.flatnonzero(history.edges[first_sale] - history.edges[0] >= _SHORTEST_GAP_DAYS)
    gap = np.arange(len(history.days)) < first_sale[late, None]
    new = is_no_chance(history.of_items(late), gap)
    if not new.any():
        return history
    quantities = history.quantities.copy()
    quantities[late[new]] = np.where(gap[new], np.nan, quantities[late[new]])
    return Series(history.edges, quantities)


def may_be_new(history: Series) -> NDArray[np.bool_]:
    """Items that sold only in the last four weeks of a long history, and do not count as new."""
    early = history.edges[1:] <= history.edges[-1] - _SHORTEST_GAP_DAYS
    sales = history.quantities
    long = (~np.isnan(sales) @ history.days >= LONG_HISTORY_DAYS) & early.any()
    return long & (sales[:, ~early] > 0).any(axis=1) & ~(sales[:, early] > 0).any(axis=1)


def _lengths(history: Series) -> Floats:
    """Each period's days. Calendar months count as equal twelfths of a year."""
    if history.days.min() >= _SHORTEST_MONTH_DAYS:
        dates = list(map(dt.date.fromordinal, history.edges.tolist()))
        if all(date.day == 1 for date in dates):
            return np.diff([12 * date.year + date.month for date in dates]) * DAYS_PER_YEAR / 12
    return history.days.astype(float)


def is_no_chance(history: Series, gap: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """n sales at random times all miss the gap with the chance (share of days outside it)^n.

    A period may hold many sales. Steady quantities show it: there are at least mean² / variance.
    """
    known = ~np.isnan(history.quantities)
    sales, after = np.nan_to_num(history.quantities).clip(0), known & ~gap
    periods, selling = after.sum(axis=1), (sales > 0).sum(axis=1)
    mean = sales.sum(axis=1) / periods
    variance = ((sales - mean[:, None]) ** 2 * after).sum(axis=1) / np.maximum(periods - 1, 1)
    count = np.maximum(selling, periods * mean**2 / np.maximum(variance, mean))
    gap_days, days_after = (known & gap) @ history.days, after @ history.days
    chance = (days_after / (days_after + gap_days)) ** count
    return (selling >= FEWEST_SELLING_PERIODS) & (chance < _CHANCE_OF_GAP)
