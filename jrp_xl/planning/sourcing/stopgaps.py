"""Where an item runs out before its supplier can deliver, and another supplier is quicker."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from jrp_xl.errors import JrpError
from jrp_xl.model.inputs import Case, Settings
from jrp_xl.model.problem import DAYS_PER_YEAR, Floats
from jrp_xl.model.projection import Ints, project
from jrp_xl.model.remarks import Remark, check
from jrp_xl.model.stock import Situation
from jrp_xl.model.tariff import Totals
from jrp_xl.model.wording import counted, day
from jrp_xl.ordering.days import days_of
from jrp_xl.ordering.engine import counted_open_orders
from jrp_xl.planning.sourcing.market import Market, Range
from jrp_xl.planning.supplier_orders import expected_situation, situation_of

# To choose a supplier without a shortage cost, a lost sale counts as this share of the unit cost.
_ASSUMED_MARGIN = 0.4
# An order that is brought forward for a stopgap is, on average, half an order more.
_EARLIER_ORDER = 0.5

_NOT_WORTH_IT = check(
    "quicker_supplier",
    "another supplier can deliver {items} in time, but an order there is not worth its cost",
)
_NOT_WEIGHED = check(
    "quicker_supplier",
    "another supplier can deliver {items} in time (order it there yourself, or give your margin "
    "as `shortage_cost`, and it is ordered there if that pays)",
)


class Stopgap(NamedTuple):
    """The range `seller` can bring `units` that the item would be short of `until` a day.

    `at` is the item's index in that range, and `gain` is NaN without a shortage cost.
    """

    item: int
    seller: int
    at: int
    units: float
    first: dt.date
    until: dt.date
    gain: float
    is_ordered: bool = False


def losses_until_delivery(market: Market) -> Floats:
    """What each offer would lose beyond the item's quickest, roughly, or its stopgap would cost."""
    cases = [one.case for one in market.ranges]
    if any(case.stock.on_hand is None for case in cases):
        return np.zeros(len(market.item))
    lead = np.concatenate([case.stock.lead_time_days for case in cases])
    lost = np.maximum(market.daily * lead - np.concatenate(list(map(_position, cases))).clip(0), 0)
    quickest = market.least(lost, market.is_allowed)[market.item]
    lost = np.maximum(lost - lost[quickest], 0)
    margins = np.concatenate([case.shortage_costs for case in cases])
    orders = np.concatenate([c.problem.major_cost + c.problem.minor_cost for c in cases])
    bridged = orders[quickest] + lost * np.maximum(market.prices[quickest] - market.prices, 0)
    assumed = lost * _ASSUMED_MARGIN * market.prices
    return np.where(np.isnan(margins), assumed, np.minimum(lost * margins, bridged))


def _position(case: Case) -> Floats:
    assert case.stock.on_hand is not None
    position = case.stock.on_hand - case.stock.stock_count.reserved
    for line in case.stock.open_orders:
        position[line.item] += line.quantity
    return position


def stopgaps_for(
    chosen: Sequence[tuple[Case, Sequence[int]]], ranges: Sequence[Range], settings: Settings
) -> list[Stopgap]:
    """`chosen` has each supplier's case with its items' numbers. At most one for each item."""
    sellers = {
        seller: situation_of(one.case, settings)
        for seller, one in enumerate(ranges)
        if one.case.stock.on_hand is not None
    }
    reach = {seller: _reach(situation) for seller, situation in sellers.items()}
    rivals = defaultdict(list)
    for seller in sellers:
        for at, item in enumerate(ranges[seller].items.tolist()):
            rivals[item].append((seller, at, int(reach[seller][at])))
    found = defaultdict(list)
    for case, items in chosen if sellers else ():
        for stopgap in _of_case(case, items, rivals, ranges, settings):
            found[stopgap.seller].append(stopgap)
    in_use = {case.supplier for case, _ in chosen if case.problem.demand.any()}
    stopgaps = []
    for seller, some in found.items():
        gaining = [one for one in some if one.gain > 0]
        pays = _pays(sellers[seller], gaining, ranges[seller].case.supplier in in_use)
        stopgaps += [one._replace(is_ordered=pays and one.gain > 0) for one in some]
    return stopgaps


def _reach(situation: Situation) -> Ints:
    """The first day on which an order can bring each item."""
    days = days_of(situation)
    return (
        days.arrival(days.allowed[0], situation.lead_days)
        if len(days.allowed)
        else situation.span_days
    )


def _of_case(
    case: Case,
    items: Sequence[int],
    rivals: dict[int, list[tuple[int, int, int]]],
    ranges: Sequence[Range],
    settings: Settings,
) -> Iterator[Stopgap]:
    reach = _reach(situation_of(case, settings))
    quicker = {
        index: some
        for index, item in enumerate(items)
        if (some := [rival for rival in rivals.get(item, ()) if rival[2] < reach[index]])
    }
    if not quicker:
        return
    try:
        situation = expected_situation(case, settings)
    except JrpError:  # which the supplier's orders will name
        return
    coming = counted_open_orders(situation, days_of(situation))
    lost = project(situation.on_hand, coming, situation.demand, int(reach.max())).lost
    lost = np.vstack([np.zeros(len(items)), lost])  # by the morning of each day
    for index, some in quicker.items():
        options = []
        for seller, at, first in some:
            units = float(lost[reach[index], index] - lost[first, index])
            if units >= situation.least_units[index]:
                price = case.problem.prices.price[0, index]
                gain = units * case.shortage_costs[index] - _extra(
                    ranges[seller].case, at, units, price
                )
                start = situation.today + dt.timedelta(first)
                until = situation.today + dt.timedelta(int(reach[index]))
                options.append(Stopgap(items[index], seller, at, units, start, until, gain))
        if options:
            yield max(options, key=lambda one: (np.nan_to_num(one.gain), one.units))


def _quantity(case: Case, at: int, units: float) -> float:
    pack = case.problem.pack[at] or 1
    return float(np.ceil(max(units, case.problem.moq[at]) / pack - 1e-9) * pack)


def _extra(case: Case, at: int, units: float, usual_price: float) -> float:
    """What a line for so many units costs beyond the usual price, with the holding of its rest."""
    problem, quantity = case.problem, _quantity(case, at, units)
    paid = float(problem.prices.value(np.array([at]), np.array([quantity]))[0])
    yearly = max(problem.demand[at], units / DAYS_PER_YEAR)
    holding = problem.holding_cost[at] * quantity * (quantity - units) / yearly / 2
    return float(paid - usual_price * quantity + problem.minor_cost[at] + holding)


def _pays(situation: Situation, stopgaps: Sequence[Stopgap], is_in_use: bool) -> bool:
    """Whether the lines gain more than their order costs. Alone, they must reach its minimum."""
    problem, quantities = situation.problem, np.zeros(len(situation.problem))
    for one in stopgaps:
        quantities[one.at] = max(one.units, problem.moq[one.at])
    totals = Totals.of(problem, situation.packs_for(quantities) * situation.pack_sizes)
    cost = problem.major_cost + float(situation.tariff.charges(totals).total)
    gain = sum(one.gain for one in stopgaps)
    if is_in_use:
        return gain > _EARLIER_ORDER * cost
    return gain > cost and not situation.tariff.lack(totals)


def quicker_checks(stopgaps: Sequence[Stopgap], ranges: Sequence[Range]) -> list[Remark]:
    """On stopgaps that are not ordered, for the supplier that is too slow."""
    details: dict[Remark, dict[str, str]] = defaultdict(dict)
    for one in stopgaps:
        case, units = ranges[one.seller].case, counted(round(one.units), "unit")
        remark = _NOT_WEIGHED if np.isnan(one.gain) else _NOT_WORTH_IT
        text = f"{case.supplier} by {day(one.first)}, or else {units} short"
        details[remark][case.problem.names[one.at]] = text
    return [
        remark._replace(items=tuple(some), details=tuple(some.values()), for_orders=True)
        for remark, some in details.items()
    ]
