"""How much a history vouches for, and what the buyer is asked where that is little."""

import datetime as dt
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jrp_xl.demand.average import FEWEST_SELLING_PERIODS
from jrp_xl.demand.periods import DAYS_PER_WEEK, Periods
from jrp_xl.model.problem import Floats
from jrp_xl.model.remarks import Remark, check, naming, note
from jrp_xl.model.wording import counted, day, figure

# These are checks only for an item that is about to be ordered.
SPIKE, THIN, MAY_BE_NEW = "sales_spike", "thin_evidence", "first_sale_recent"
PAUSE = "sales_paused"
_NEW_DAYS = 28
# An item that stopped longer ago than this is no news.
_NEWS_DAYS = 182
# One or two sales are worth a question if they were of more units than this.
_FEW_UNITS = 12

_MEND = "type a Demand or give a `forecast`"
PROMOTED = note(
    "promotions_left_out",
    "promotions are left out of the rate and spread of {items} (give coming ones as a `forecast`)",
)
PAUSED = check(
    PAUSE,
    "a year has passed without a sale of {items}, but such pauses are usual, so the earlier years "
    "give the rate (if it is no longer sold, type a Demand of 0)",
)


class Evidence(NamedTuple):
    """The `days` in which each item's sales are known, and the `units` that it sold in them.

    The best period's units are left out, since they prove no need for a second such sale. Both are
    infinite for an item whose rate does not come from its history.
    """

    days: Floats
    units: Floats

    @classmethod
    def of(cls, periods: Periods, items: NDArray[np.bool_]) -> "Evidence":
        units = periods.sales.sum(axis=1) - periods.sales.max(axis=1)
        return cls(*np.where(items, [periods.known_days.sum(axis=1), units], np.inf))


def stopped_remarks(names: Sequence[str], days: Floats) -> list[Remark]:
    """`days` are those since each item stopped selling, or 0."""
    text = (
        "sales of {items} stopped, so none are expected "
        f"(if that was for want of stock, or a season, {_MEND})"
    )
    lately = {
        item: f"none in {counted(int(days[item] // DAYS_PER_WEEK), 'week')}"
        for item in np.flatnonzero((days > 0) & (days <= _NEWS_DAYS)).tolist()
    }
    return [
        *naming(check("sales_stopped", text), names, lately),
        *naming(note("sales_stopped", text), names, np.flatnonzero(days > _NEWS_DAYS)),
    ]


def faded_remarks(names: Sequence[str], recent: Floats, usual: Floats) -> list[Remark]:
    """Both are sales a day. `recent` is NaN for the items that have not faded."""
    text = (
        "sales of {items} have fallen far, so the last quarter's are expected "
        f"(if that is a season, {_MEND})"
    )
    details = {
        item: f"{figure(round(DAYS_PER_WEEK * recent[item], 1))} a week, in place of "
        f"{figure(round(DAYS_PER_WEEK * usual[item], 1))}"
        for item in np.flatnonzero(~np.isnan(recent)).tolist()
    }
    return naming(check("sales_faded", text), names, details)


def spike_remarks(
    names: Sequence[str], periods: Periods, spikes: Mapping[int, int]
) -> list[Remark]:
    """`spikes` has the period of each item that had one. Only the last year's are asked about."""
    text = (
        "one period's sales of {items} were over five times any other's, and are not bought for "
        "(give a `forecast` if that will recur)"
    )
    recent = {
        item: f"{figure(round(periods.sales[item, at], 1))} in the "
        f"{counted(int(periods.edges[at + 1] - periods.edges[at]), 'day')} from "
        f"{day(dt.date.fromordinal(periods.edges[at]))}"
        for item, at in spikes.items()
        if at >= periods.first_of_last_year
    }
    older = (item for item in spikes if item not in recent)
    return [*naming(check(SPIKE, text), names, recent), *naming(note(SPIKE, text), names, older)]


def thin_remarks(
    names: Sequence[str], periods: Periods, evidence: Evidence, may_be_new: NDArray[np.bool_]
) -> list[Remark]:
    """On items that are new, or whose rate rests on one or two large sales."""
    sold, selling = periods.sales.sum(axis=1), (periods.sales > 0).sum(axis=1)
    # A history that is short for all items has a check of its own.
    is_new = (evidence.days < _NEW_DAYS) & (periods.edges[-1] - periods.edges[0] >= _NEW_DAYS)
    is_rare = (selling < FEWEST_SELLING_PERIODS) & (periods.known_counts > 2 * selling)
    is_thin = np.isfinite(evidence.days) & (is_new | (is_rare & (sold > _FEW_UNITS)))
    details = {
        item: f"{figure(round(sold[item], 1))} sold in {counted(int(evidence.days[item]), 'day')}"
        + ("" if is_new[item] else f", {'all at once' if selling[item] < 2 else 'in two lots'}")
        for item in np.flatnonzero(is_thin & ~may_be_new).tolist()
    }
    thin = f"few sales stand behind the rate of {{items}} (if you know better, {_MEND})"
    recent = f"the first sale of {{items}} is too recent to tell a rate (for a new item, {_MEND})"
    return [
        *naming(check(THIN, thin), names, details),
        *naming(check(MAY_BE_NEW, recent), names, np.flatnonzero(may_be_new)),
    ]
