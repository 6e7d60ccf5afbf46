"""Where a limit cannot be kept: by how little the orders of each day can go over it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from jrp_xl.model.problem import Floats
from jrp_xl.ordering.search.generations import Calendar, best_calendar
from jrp_xl.ordering.search.needs import Needs

# Packs seldom fit the least loads exactly, so those are raised by these factors until they do.
_FACTORS = (1.003, 1.01, 1.03, 1.06, 1.1, 1.2, 1.35, 1.6, 2, 3)
_TRIAL_EFFORT = 0.02
_TRIES_FOR_LESS, _LESS = 3, 0.03


def with_least_allowance(needs: Needs) -> Needs:
    """The needs, with the excess that no calendar can avoid.

    A line that is over a limit at its smallest counts as just filling it. It then travels alone,
    and excuses no other order.
    """
    if not needs.limit_count:
        return needs
    smallest = needs.use * needs.least + needs.use_of_value * needs.values(needs.least)
    over = np.maximum(smallest, 1)
    over[needs.limit_count :] = 1
    needs = replace(needs, use=needs.use / over, use_of_value=needs.use_of_value / over)
    return _allowing(needs, _least_loads(needs))


def least_excess(needs: Needs) -> tuple[float, float]:
    """The worst and the total allowance, rounded so that equal ones compare as equal."""
    return round(needs.allowance.max(initial=0), 6), round(needs.allowance.sum(), 6)


def least_over(needs: Needs, first: Calendar, effort: float) -> Calendar:
    """The calendar with the least excess found. The `first` may have gone past its allowance."""
    found, fitting = [first], None
    easings = list(_easings(needs)) if first.score.is_past_allowance else []
    # The first tries are near the bound, where the answer mostly is.
    while easings:
        at = len(easings) // 3
        found.append(best_calendar(easings[at], _TRIAL_EFFORT, persists=False))
        if found[-1].score.is_past_allowance:
            easings = easings[at + 1 :]
        else:
            fitting, easings = easings[at], easings[:at]
    if fitting:
        found.append(best_calendar(fitting, effort, persists=False))
    best = min(found, key=lambda calendar: calendar.score)
    # Large packs leave wide steps between the loads that are possible. Try for the next below.
    for _ in range(_TRIES_FOR_LESS):
        worst = (needs.loads(best.packs).max(axis=0) - 1) * (1 - _LESS)
        worst[needs.limit_count :] = 0
        if not fitting or (worst <= needs.allowance.max(axis=0) + _LESS).all():
            break
        capped = np.minimum(fitting.allowance, np.maximum(worst, needs.allowance))
        tighter = best_calendar(replace(fitting, allowance=capped), _TRIAL_EFFORT)
        if tighter.score.faults >= best.score.faults:
            break
        best = tighter
    return best


def _easings(needs: Needs) -> Iterator[Needs]:
    least = _least_loads(needs)
    for factor in _FACTORS:
        loads = least * factor
        # What the first day must bring is known exactly.
        loads[0] = np.maximum(least[0], loads[1])
        if ((eased := _allowing(needs, loads)).allowance > needs.allowance).any():
            yield eased


def _allowing(needs: Needs, loads: Floats) -> Needs:
    return replace(needs, allowance=np.maximum(loads - 1, 0))


def _least_loads(needs: Needs) -> Floats:
    """By (day, limit): the most even loads that bring everything in time, with an order a day.

    They never rise, since a later day's surplus can be brought forward and not the reverse.
    """
    use = needs.use + needs.use_of_value * needs.best_price
    due = use @ np.maximum(needs.before, needs.least * (needs.before > 0)).T
    loads = np.zeros(needs.allowance.shape)
    for limit, so_far in enumerate(due[: needs.limit_count]):
        day = 0
        while day < needs.end:
            averages = (so_far[day + 1 :] - so_far[day]) / np.arange(1, needs.end - day + 1)
            days = len(averages) - int(averages[::-1].argmax())
            loads[day : day + days, limit] = averages[days - 1]
            day += days
    return loads
