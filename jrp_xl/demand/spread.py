"""How far an item's sales stray from its level, over a week and over longer spans."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jrp_xl.demand.average import LONG_HISTORY_DAYS
from jrp_xl.demand.level import Misses, best_levels, misses
from jrp_xl.demand.periods import DAYS_PER_WEEK, Periods
from jrp_xl.model.problem import Floats
from jrp_xl.model.series import Series

FEWEST_PERIODS = 4
# With too little history, a week's standard deviation is taken as this share of its demand.
ASSUMED_SHARE = 0.5
_FEWEST_PERIODS_TO_TRY = 8
_SHORTEST_SPAN_DAYS, _LONGEST_SPAN_DAYS = 28, 91
# Variance goes with sales to a power between 1 (pure chance) and 2 (a share of sales).
POWER = 1.5
# A quiet spell does not make an item safe, so its year's average counts beside its level.
_AVERAGE_SHARE = 0.5
_OWN_GROWTH_SHARE = 0.3
# One item's errors are a small sample, so the typical item of its size counts for this share.
_TYPICAL_SHARE, _FEWEST_ALIKE = 0.3, 4
_ERROR_HALF_LIFE_DAYS = 730
_TINY = 1e-12


class Spread(NamedTuple):
    """The error over `days` has the variance `base`. From a week on it goes with t^`growth`.

    A growth of 1 is that of independent weeks, and 2 that of a level which is simply wrong.
    """

    base: Floats
    growth: Floats
    days: Floats

    @classmethod
    def of_weeks(cls, deviation: Floats) -> "Spread":
        """Independent weeks, each with this standard deviation."""
        ones = np.ones(len(deviation))
        return cls(deviation**2, ones, ones * DAYS_PER_WEEK)

    @classmethod
    def assumed(cls, rate: Floats) -> "Spread":
        """A guess from the `rate` per day alone. It is never less than pure chance."""
        weekly = rate * DAYS_PER_WEEK
        return cls.of_weeks(np.maximum(ASSUMED_SHARE * weekly, np.sqrt(weekly)))

    @property
    def known(self) -> NDArray[np.bool_]:
        return ~np.isnan(self.base)

    def variance(self, days: Floats | float) -> Floats:
        week = np.minimum(self.days, DAYS_PER_WEEK)
        spans = np.maximum(days, week) / self.days
        return self.base * spans**self.growth * np.minimum(days / week, 1)

    def replaced(self, where: NDArray[np.bool_], other: "Spread") -> "Spread":
        return Spread(*np.where(where, other, self))


def weekly_spread(history: Series, history_days: int | None) -> Floats:
    """The standard deviation of a week's demand. NaN where there is too little history."""
    return plain_spread(Periods.of(history, history_days))


def plain_spread(periods: Periods) -> Floats:
    return np.sqrt(_daily_variance(periods) * DAYS_PER_WEEK)


def measured_spread(periods: Periods, season: Floats, rate: Floats, span_days: float) -> Spread:
    """The errors to expect at `rate` per day, from those that the level made in the last year.

    They are measured over one period and over about `span_days`. An item with a short history
    has its plain variance instead, and one with next to none has NaN.
    """
    recent = periods.last_year()
    count = recent.known_counts
    span = max(periods.count_in(np.clip(span_days, _SHORTEST_SPAN_DAYS, _LONGEST_SPAN_DAYS)), 2)
    lengths = np.full(len(rate), periods.length)
    # An average of n periods is itself off, which adds t / n to the variance of each of t periods.
    first, last = 1 + 1 / count.clip(1), span * (1 + span / count.clip(1))
    plain = Spread(_daily_variance(periods) * lengths * first, _growth(first, last, span), lengths)
    tried = (
        (recent.known_days.sum(axis=1) >= LONG_HISTORY_DAYS)
        & (count >= _FEWEST_PERIODS_TO_TRY)
        & (recent.average > 0)
    )
    if not tried.any():
        return plain
    span = min(span, int(count.max()) // 3)
    level = best_levels(periods, season)
    short, long = (
        _relative_variance(
            misses(periods, level, season, n, periods.first_of_last_year),
            recent.average,
            n * periods.length,
        )
        for n in (1, span)
    )
    growth = _growth(short, long, span)
    growth = _OWN_GROWTH_SHARE * growth + (1 - _OWN_GROWTH_SHARE) * np.median(growth[tried])
    alike = tried & (short > _TINY)
    if alike.sum() >= _FEWEST_ALIKE:
        usual_error = _relative_error(misses(periods, level, season, 1, 0), periods)
        short[alike] = _steadied(short[alike], usual_error[alike], recent.average[alike])
    base = short * _size(rate, recent.average)
    return plain.replaced(tried, Spread(base, growth.clip(1, 2), lengths))


def spread_like_others(
    spread: Spread, their_rate: Floats, models: NDArray[np.bool_], rate: Floats
) -> Spread:
    """The spread that is usual among the items marked as `models`, scaled to each `rate`."""
    usual = np.median(spread.base[models] / their_rate[models] ** POWER)
    growth = np.full(len(rate), np.median(spread.growth[models]))
    return Spread(usual * rate**POWER, growth, spread.days)


def _daily_variance(periods: Periods) -> Floats:
    recent = periods.last_year()
    days, count = recent.known_days, recent.known_counts
    squares = ((recent.sales - recent.average[:, None] * days) ** 2 / days.clip(1)).sum(axis=1)
    return np.where(count >= FEWEST_PERIODS, squares / (count - 1).clip(1), np.nan)


def _size(rate: Floats, average: Floats) -> Floats:
    return ((1 - _AVERAGE_SHARE) * rate + _AVERAGE_SHARE * average) ** POWER


def _relative_variance(missed: Misses, average: Floats, span_days: float) -> Floats:
    sizes = _size(missed.expected / missed.days.clip(1), average[:, None]) * missed.days / span_days
    return missed.squares.sum(axis=1) / sizes.sum(axis=1).clip(_TINY)


def _relative_error(missed: Misses, periods: Periods) -> Floats:
    """The mean size of a period's error, on the scale of `_relative_variance`'s root."""
    weights = 0.5 ** ((periods.edges[-1] - periods.middles) / _ERROR_HALF_LIFE_DAYS)
    sizes = _size(missed.expected / missed.days.clip(1), periods.average[:, None])
    errors = abs(missed.sold - missed.expected) @ weights
    return errors / (np.sqrt(sizes * missed.days / periods.length) @ weights).clip(_TINY)


def _steadied(variance: Floats, usual_error: Floats, average: Floats) -> Floats:
    """A variance hangs on one or two large errors, and their mean size does not.

    So each item keeps its own mean error, and takes from the others what variance goes with that.
    """
    own = usual_error**2 * np.median(variance / usual_error**2)
    logs, sizes = np.log(own), np.log(average) - np.log(average).mean()
    trend = sizes * (sizes @ logs) / (sizes @ sizes + 1)  # the 1 steadies items of one size
    typical = trend + np.median(logs - trend)
    return np.exp((1 - _TYPICAL_SHARE) * logs + _TYPICAL_SHARE * typical)


def _growth(short: Floats, long: Floats, span: int) -> Floats:
    return np.log(long.clip(_TINY) / short.clip(_TINY)) / np.log(span)
