"""An item's level: its sales a day, weighted to recent weeks, and how far off that has been."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jrp_xl.demand.periods import Periods
from jrp_xl.model.problem import Floats

# A memory is two half-lives in days: the short one follows a change, and the long one steadies it.
_USUAL_MEMORY, _LONG_MEMORY = (42, 182), (182, 365)
_MEMORIES = (_USUAL_MEMORY, (14, 56), _LONG_MEMORY)
_MOST_HALF_LIVES = 600  # beyond which a weight would be too small for a float
_TRIAL_SPAN_DAYS = 28
# A year's errors say little about one item, so its supplier's other items count as well.
_OWN_SHARE = 0.3
_LEAST_GAIN = 0.03
# A slow or lumpy item leans on the long memory: by half, if its year is as unsure as so many sales.
_HALF_SURE_SALES = 25
# Older years may raise a level to this many times the last year's, with one more sale in that.
_MOST_RISE = 1.5


class Misses(NamedTuple):
    """What the level foretold for a span from each period on, and what was sold in that span.

    Arrays have the shape (item, period). All are 0 where there was no level yet.
    """

    expected: Floats
    sold: Floats
    days: Floats

    @property
    def squares(self) -> Floats:
        return (self.sold - self.expected) ** 2


def levels(periods: Periods, season: Floats, memory: tuple[int, int] = _USUAL_MEMORY) -> Floats:
    """The level on the morning of each edge, from the periods before it. NaN without any.

    `season` is each period's demand as a multiple of the level.
    """
    ages, found = periods.edges[-1] - periods.middles, []
    figures = np.pad([periods.sales, periods.known_days * season], ((0, 0), (0, 0), (1, 0)))
    for half_life in memory:
        # The weights need no shift to each edge, as that would cancel in the ratio.
        weights = 0.5 ** np.minimum(ages / max(half_life, periods.length), _MOST_HALF_LIVES)
        sales, exposure = (figures * np.append(0, weights)).cumsum(axis=2)
        with np.errstate(invalid="ignore", divide="ignore"):
            found.append(sales / exposure)
    return np.mean(found, axis=0).clip(0)


def best_levels(periods: Periods, season: Floats) -> Floats:
    """`levels`, with the memory that served each item best, and a longer one for slow items."""
    candidates = np.array([levels(periods, season, memory) for memory in _MEMORIES])
    best = best_of(periods, [(level, season) for level in candidates], periods.first_of_last_year)
    recent = periods.last_year()
    # Steps from one period to the next measure chance, and take little notice of a change of level.
    steps = np.diff(recent.sales) * (recent.known_days[:, 1:] * recent.known_days[:, :-1] > 0)
    chance = _HALF_SURE_SALES * (steps**2).sum(axis=1, keepdims=True) / 2 + 1e-200
    lean = chance / (chance + recent.sales.sum(axis=1, keepdims=True) ** 2)
    long = candidates[-1].copy()
    long[:, -1] = np.minimum(long[:, -1], highest_level(periods))
    return lean * long + (1 - lean) * candidates[best, np.arange(len(best))]


def highest_level(periods: Periods) -> Floats:
    """The most sales a day that the last year leaves believable, whatever came before it."""
    recent = periods.last_year()
    sold = recent.sales.sum(axis=1)
    lately, ever = (x.sum(1) / (x > 0).sum(1).clip(1) for x in (recent.sales, periods.sales))
    one_sale = np.where(sold > 0, lately, ever)
    return _MOST_RISE * (sold + one_sale) / recent.known_days.sum(axis=1).clip(1)


def best_of(
    periods: Periods, candidates: Sequence[tuple[Floats, Floats]], first: int, proof: float = 0
) -> NDArray[np.intp]:
    """For each item, which pair of levels and season foretold best from period `first` on.

    The first pair stands unless another is clearly better. With `proof`, its gain must also be that
    many times what luck gives, for the item or for the supplier's typical one.
    """
    span = periods.count_in(_TRIAL_SPAN_DAYS)
    errors = np.array([misses(periods, *one, span, first).squares.sum(1) for one in candidates])
    judged = errors[0] > 1e-9 * (periods.sales**2).sum(axis=1)
    scores = np.zeros(errors.shape)
    if judged.any():
        losses = np.log((errors[:, judged] / errors[0, judged]).clip(1e-3))
        usual = np.median(losses, axis=1, keepdims=True)
        luck = proof / np.sqrt(max((len(periods.middles) - first) / span, 1))
        proved = (losses <= -luck) | (usual <= -luck / np.sqrt(judged.sum()))
        scores[:, judged] = (_OWN_SHARE * losses + (1 - _OWN_SHARE) * usual) * proved
    scores[0] -= _LEAST_GAIN
    return scores.argmin(axis=0)


def misses(periods: Periods, level: Floats, season: Floats, span: int, first: int) -> Misses:
    """All spans of `span` periods that begin at period `first` or later."""
    starts = np.arange(first, len(periods.middles) - span + 1)
    then = level[:, starts]

    def summed(values: Floats) -> Floats:
        running = np.hstack([np.zeros((len(values), 1)), values.cumsum(axis=1)])
        return (running[:, starts + span] - running[:, starts]) * ~np.isnan(then)

    expected = np.nan_to_num(then) * summed(periods.known_days * season)
    return Misses(expected, summed(periods.sales), summed(periods.known_days))
