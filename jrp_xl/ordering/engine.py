"""From a situation to checked orders."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from jrp_xl.model.order_check import checked_orders
from jrp_xl.model.order_wording import Eased
from jrp_xl.model.orders import Orders
from jrp_xl.model.problem import Floats
from jrp_xl.model.projection import NO_RECEIPTS, Ints, Receipts
from jrp_xl.model.stock import Situation
from jrp_xl.ordering.days import Days, days_of
from jrp_xl.ordering.easing import least_easing, with_room_for
from jrp_xl.ordering.needs import Needs, needs_of
from jrp_xl.ordering.search import best_calendar
from jrp_xl.ordering.timetable import (
    Shortfall,
    shortfall_of,
    timetables_of,
)


class _Planned(NamedTuple):
    placed: Ints
    lines: Receipts
    eased: Eased | None = None


_NOTHING = _Planned(np.zeros(0, dtype=np.int64), NO_RECEIPTS)


@np.errstate(over="ignore", under="ignore")
def orders_of(situation: Situation, effort: float, placed_today: Floats | None) -> Orders:
    days = days_of(situation)
    on_order = counted_open_orders(situation, days)
    today = NO_RECEIPTS
    if placed_today is not None:
        today = _todays_lines(situation, days, on_order, placed_today)
        days = days._replace(allowed=days.allowed[days.allowed > 0])
    planned = _plan(situation, days, on_order.plus(today), effort)
    placed = np.append(np.zeros_like(today.days), planned.placed)
    eased = planned.eased and with_room_for(planned.eased, situation.problem, today)
    orders = checked_orders(situation, on_order, placed, today.plus(planned.lines), eased)
    return replace(orders, remarks=orders.remarks + days.remarks)


def counted_open_orders(situation: Situation, days: Days) -> Receipts:
    """The open orders that count. One without a date comes when an order placed today would."""
    today, within_lead = situation.today, days.earliest_arrival(0, situation.lead_days)
    lines = [
        (item, quantity, within_lead[item] if due is None else (due - today).days)
        for item, quantity, due in situation.open_orders
        if quantity > 0 and (due is None or due >= today)
    ]
    return Receipts._make(map(np.array, zip(*lines, strict=True))) if lines else NO_RECEIPTS


def _todays_lines(
    situation: Situation, days: Days, on_order: Receipts, quantities: Floats
) -> Receipts:
    items = np.flatnonzero(quantities > 0)
    earliest = days.earliest_arrival(0, situation.lead_days)
    lines = Receipts(items, quantities[items].astype(float), earliest[items])
    shortfall = shortfall_of(situation, on_order, earliest)
    return _off_weekends(situation, days, shortfall, lines, np.zeros(len(items)))


def _off_weekends(
    situation: Situation, days: Days, shortfall: Shortfall, lines: Receipts, had: Floats
) -> Receipts:
    """Let a line wait for a working day, if the packs that its item has `had` last until then."""
    later = days.next_working[lines.days]
    can_wait = shortfall.packs[np.minimum(later, len(shortfall.packs) - 1), lines.items] <= had
    can_wait &= situation.lead_days[lines.items] > 0
    return lines._replace(days=np.where(can_wait, later, lines.days))


def _plan(situation: Situation, days: Days, coming: Receipts, effort: float) -> _Planned:
    if not len(days.allowed):
        return _NOTHING
    reach = days.earliest_arrival(days.allowed[0], situation.lead_days)
    shortfall = shortfall_of(situation, coming, reach)
    if not shortfall.packs[-1].any():
        return _NOTHING

    timetables = timetables_of(situation, days, shortfall)

    @cache
    def needs_on(index: int) -> Needs:
        return needs_of(situation, shortfall, timetables[index])

    # A later timetable is used only to avoid a flag. The last has the most days.
    widest, found = len(timetables) - 1, []
    for index in range(len(timetables)):
        expected = needs_on(index).expected_faults
        if any(expected) and expected > needs_on(widest).expected_faults:
            continue
        calendar = best_calendar(needs_on(index), effort)
        found.append((faults := calendar.score.faults, index, calendar))
        if not any(faults) or faults <= needs_on(widest).expected_faults:
            break
    _, index, calendar = min(found)
    timetable, needs = timetables[index], needs_on(index)
    eased = None
    if calendar.score.breach:
        eased = least_easing(situation.problem, needs_on(widest), calendar)

    order, column = np.nonzero(calendar.packs)
    dates, items, packs = calendar.dates[order], needs.items[column], calendar.packs
    quantities = packs[order, column] * situation.pack_sizes[items]
    lines = Receipts(items, quantities, timetable.arrives[dates, items])
    had = (np.cumsum(packs, axis=0) - packs)[order, column]
    lines = _off_weekends(situation, days, shortfall, lines, had)
    return _Planned(needs.days[dates], lines, eased)
