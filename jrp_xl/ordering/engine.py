"""From a situation to checked orders."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from jrp_xl.model.order_check import checked_orders
from jrp_xl.model.orders import Orders
from jrp_xl.model.problem import Floats
from jrp_xl.model.projection import NO_RECEIPTS, Ints, Receipts
from jrp_xl.model.stock import Situation
from jrp_xl.ordering.days import Days, days_of
from jrp_xl.ordering.remarks import long_line_remarks, open_order_remarks
from jrp_xl.ordering.search.easing import least_excess, least_over, with_least_allowance
from jrp_xl.ordering.search.generations import best_calendar
from jrp_xl.ordering.search.needs import Needs, needs_of
from jrp_xl.ordering.size import check_size
from jrp_xl.ordering.timetable import (
    Shortfall,
    shortfall_of,
    timetables_of,
)

_DECIMALS = 13


class _Planned(NamedTuple):
    placed: Ints
    lines: Receipts
    urgent: tuple[int, ...] = ()


_NOTHING = _Planned(np.zeros(0, dtype=np.int64), NO_RECEIPTS)


@np.errstate(over="ignore", under="ignore")
def orders_of(situation: Situation, effort: float, placed_today: Floats | None) -> Orders:
    check_size(situation)
    days = days_of(situation)
    on_order = counted_open_orders(situation, days)
    today = NO_RECEIPTS
    if placed_today is not None:
        today = _todays_lines(situation, days, on_order, placed_today)
        days = days_of(replace(situation, wait_days=max(situation.wait_days, 1)))
    planned = _plan(situation, days, on_order.plus(today), effort)
    placed = np.append(np.zeros_like(today.days), planned.placed)
    orders = checked_orders(situation, on_order, placed, today.plus(planned.lines))
    remarks = (*open_order_remarks(situation), *long_line_remarks(orders), *days.remarks)
    return replace(orders, remarks=remarks, urgent=planned.urgent)


def counted_open_orders(situation: Situation, days: Days) -> Receipts:
    """The open orders that count. One that is late or has no date comes within the lead time."""
    within_lead = days.next_open[situation.lead_days]
    lines = filter(situation.counts_on, situation.open_orders)
    return Receipts.of(
        [(one.item, one.quantity, situation.days_until(one, within_lead)) for one in lines]
    )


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
        return with_least_allowance(needs_of(situation, shortfall, timetables[index]))

    def least_faults(index: int) -> tuple[float, ...]:
        return *least_excess(needs_on(index)), needs_on(index).stale_lines

    # A later timetable is used only to avoid a flag, or to lessen it. The last has the most days.
    widest, found = len(timetables) - 1, []
    for index in range(len(timetables)):
        if any(least_faults(index)) and least_faults(index) > least_faults(widest):
            continue
        # Where the demand itself is too much for a limit, an exact fit is not worth a long search.
        is_swamped = bool(needs_on(index).allowance[1:].any())
        calendar = best_calendar(needs_on(index), effort, persists=not is_swamped)
        if index == widest:
            calendar = least_over(needs_on(index), calendar, effort)
        found.append((calendar.score.faults, index, calendar))
        if not calendar.score.may_be_needless(needs_on(index)):
            break
    _, index, calendar = min(found)
    timetable, needs = timetables[index], needs_on(index)

    order, column = np.nonzero(calendar.packs)
    dates, items, packs = calendar.dates[order], needs.items[column], calendar.packs
    quantities = packs[order, column] * situation.pack_sizes[items]
    fractions = (quantities % 1 > 0) & (quantities > 1e-6)  # 7 times 0.01 is not quite 0.07
    quantities[fractions] = quantities[fractions].round(_DECIMALS)
    lines = Receipts(items, quantities, timetable.arrives[dates, items])
    had = (np.cumsum(packs, axis=0) - packs)[order, column]
    lines = _off_weekends(situation, days, shortfall, lines, had)
    urgent = needs.items[needs.before[1] > 0].tolist() if needs.days[0] == 0 else ()
    return _Planned(needs.days[dates], lines, tuple(urgent))
