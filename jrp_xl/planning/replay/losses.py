"""Why a replay lost sales: each item's lost units go to the first cause that fits it."""

import numpy as np

from jrp_xl.model.problem import DAYS_PER_YEAR, Floats
from jrp_xl.planning.replay.shelf import Course, average_before

_RISE, _BURST, _FEW_A_YEAR = 1.5, 2, 12


def lost_by_cause(course: Course, lost: Floats) -> dict[str, float]:
    """Units, under words that follow a share, as in "40% were of items that ..."."""
    history, days = course.history, course.end - course.first
    before = average_before(history, course.first, None)
    yearly = course.daily_sales()[course.first - course.begin :].sum(axis=0) * DAYS_PER_YEAR / days
    rates = np.nan_to_num(history.quantities / history.days)
    is_scored = history.edges[1:] > course.first
    peak, earlier_peak = (rates[:, part].max(axis=1, initial=0) for part in (is_scored, ~is_scored))
    causes = {
        "were of items that had not sold in the year before": before == 0,
        "were of items that sell under one a month": yearly < _FEW_A_YEAR,
        "were of items whose sales rose by half or more": yearly >= _RISE * before,
        "were of items with a burst of twice any earlier one": peak >= _BURST * earlier_peak,
        "fell in ordinary swings of demand": np.ones(len(lost), dtype=bool),
    }
    first = np.argmax(list(causes.values()), axis=0)
    return dict(zip(causes, np.bincount(first, lost, len(causes)).tolist(), strict=True))
