"""The one cost function and feasibility check of dated orders. Every result is made here."""

import datetime as dt
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from jrp_xl.model.order_flags import Eased, line_flag, rule_flags, shelf_life_flag
from jrp_xl.model.orders import Lines, Order, Orders, Shortage
from jrp_xl.model.policy import holding_costs_at, usage_of
from jrp_xl.model.prices import ROUNDING
from jrp_xl.model.problem import DAYS_PER_YEAR, Floats
from jrp_xl.model.projection import Ints, Projection, Receipts, project
from jrp_xl.model.stock import Situation
from jrp_xl.model.tariff import Charges, Totals, trucks_for

# Where a limit might explain an early line too, trucks do if they are this full.
_FULL = 0.9


class _Ledger(NamedTuple):
    """Every line by date, then item, with its place in its item's queue of stock."""

    placed: Ints
    items: Ints
    quantities: Floats
    arrives: Ints
    values: Floats
    starts: Ints  # each order's first line
    used_up_at: Floats  # the item's cumulative demand at which the line is gone
    needed: Floats
    is_last: NDArray[np.bool_]

    def by_order(self, figures: Floats) -> Floats:
        return np.add.reduceat(figures, self.starts, axis=-1)

    def by_line(self, figures: Floats) -> Floats:
        return np.repeat(figures, np.diff(self.starts, append=len(self.items)))


def checked_orders(situation: Situation, on_order: Receipts, placed: Ints, new: Receipts) -> Orders:
    """Cost and flag the `new` lines, which are `placed` on those days, by date and then item.

    Flags advise the rules that these very orders would keep.
    """
    problem = situation.problem
    receipts = on_order.plus(new)
    length = max(int(situation.span_days.max()), int(new.days.max(initial=0)) + 1)
    stock = project(situation.on_hand, receipts, situation.demand, length)
    closing = stock.closing
    ledger = _ledger(situation, stock, closing, placed, new)
    totals = _totals(situation, ledger, ledger.quantities)
    charges = situation.tariff.charges(totals)
    return Orders(
        situation,
        _orders(situation, ledger, totals, charges),
        _shortages(situation, stock),
        on_order.by_item(len(problem)),
        _yearly_cost(situation, stock, closing, ledger, charges),
        (),
        receipts,
    )


def _ledger(
    situation: Situation, stock: Projection, closing: Floats, placed: Ints, new: Receipts
) -> _Ledger:
    items, quantities, arrives = new
    queue = np.argsort(items, kind="stable")
    is_last = np.ones(len(items), dtype=bool)
    is_last[queue[:-1]] = np.diff(items[queue]) > 0
    until = situation.span_days[items]
    until[queue[:-1]] = np.where(is_last[queue[:-1]], until[queue[:-1]], arrives[queue[1:]])
    # The lowest stock from each line's arrival to the next line's shows how much of it is spare.
    cells = items * len(closing) + np.array([arrives, np.maximum(until, arrives)])
    by_item = np.append(closing.T, 0)
    lowest = np.empty(len(items))
    lowest[queue] = np.minimum.reduceat(by_item, cells.T[queue].ravel())[::2]
    spare = np.clip(lowest - situation.safety_stock[items], 0, quantities)
    return _Ledger(
        placed,
        items,
        quantities,
        arrives,
        situation.problem.prices.value(items, quantities),
        np.flatnonzero(np.diff(placed, prepend=-1)),
        stock.supply[arrives, items] + stock.lost[arrives, items],
        quantities - spare,
        is_last,
    )


def _totals(situation: Situation, ledger: _Ledger, quantities: Floats) -> Totals:
    """Each order's, if its lines had these quantities."""
    problem = situation.problem
    loads = ledger.by_order(problem.load_shares[:, ledger.items] * quantities).T
    return Totals(ledger.by_order(problem.prices.value(ledger.items, quantities)), loads)


def _orders(
    situation: Situation, ledger: _Ledger, totals: Totals, charges: Charges
) -> tuple[Order, ...]:
    problem, items, quantities = situation.problem, ledger.items, ledger.quantities
    packs = quantities / situation.pack_sizes[items]
    whole = np.abs(packs - np.rint(packs)) <= ROUNDING * packs
    packs = np.where(whole, np.rint(packs), packs)
    misfit = ~whole | (quantities < problem.moq[items] * (1 - ROUNDING))
    life = problem.shelf_life_days[items]
    used_in_time = situation.demand.of_items(items, ledger.arrives + life)
    expires = (life > 0) & (ledger.used_up_at > used_in_time * (1 + ROUNDING))
    usage = ledger.by_order(usage_of(problem, items, quantities, ledger.values))
    used, loads = usage.T.tolist(), totals.loads.tolist()
    figures = np.array(np.broadcast_arrays(totals.value, *charges)).T.tolist()
    arrives = ledger.arrives + situation.today.toordinal()
    top_ups = _top_ups(situation, ledger, packs, totals)
    columns = items, quantities, packs, ledger.values, arrives, ledger.needed, top_ups
    faulty = np.logical_or.reduceat(expires | misfit, ledger.starts)

    orders, mend = [], Eased.to_admit(problem, usage, totals).mend(problem)
    for number, (first, last) in enumerate(pairwise([*ledger.starts.tolist(), len(items)])):
        if ledger.placed[first] >= situation.horizon_days:
            break
        date = situation.today + dt.timedelta(int(ledger.placed[first]))
        lines = Lines._make(column[first:last] for column in columns)
        value, freight, discount, trucks = figures[number]
        charged = discount, int(trucks), tuple(loads[number])
        order = Order(date, lines, value, freight, tuple(used[number]), (), *charged)
        flags = rule_flags(problem, order, mend)
        if faulty[number]:
            if len(old := first + np.flatnonzero(expires[first:last])):
                gone = situation.demand.days_to_use(items[old], ledger.used_up_at[old])
                flags.append(shelf_life_flag(problem, items[old], gone - ledger.arrives[old]))
            if misfit[first:last].any():
                flags.append(line_flag(problem, items[first:last][misfit[first:last]]))
        orders.append(order._replace(flags=tuple(flags)))
    return tuple(orders)


def _top_ups(
    situation: Situation, ledger: _Ledger, packs: Floats, totals: Totals
) -> NDArray[np.str_]:
    """Why each line has more packs than it needs, if it has."""
    problem, items, tariff = situation.problem, ledger.items, situation.tariff
    size, prices = situation.pack_sizes[items], problem.prices
    needed = np.ceil(ledger.needed / size - ROUNDING * packs) * size
    extra = needed < ledger.quantities * (1 - ROUNDING)
    at_moq = (packs <= situation.packs_for(problem.moq)[items]) & (needed < problem.moq[items])
    at_break = prices.tier(items, ledger.quantities) > prices.tier(items, needed)
    other = extra & ~at_moq & ~at_break
    bare = _totals(situation, ledger, np.where(other, needed, ledger.quantities))
    is_free = np.asarray(totals.value) >= tariff.free_from * (1 - ROUNDING)
    is_full = tariff.truckloads(totals) >= _FULL * trucks_for(tariff.truckloads(totals))
    of_orders = {
        "minimum order": bare.value < problem.min_order,
        "minimum load": tariff.lack(bare) > 0,
        "free freight": (bare.value < tariff.free_from) & is_free,
        "order discount": tariff.share_off(bare.value) < tariff.share_off(totals.value),
        "truck": (is_full | (not problem.limits)) & bool(problem.truck_cost),
        "limit": np.full(len(is_free), bool(problem.limits)),
    }
    reasons: dict[str, ArrayLike] = {"": ~extra, "MOQ": at_moq, "price break": at_break}
    reasons |= {name: ledger.by_line(np.asarray(is_so)) for name, is_so in of_orders.items()}
    return np.array(list(reasons))[np.array(list(reasons.values())).argmax(axis=0)]


def _shortages(situation: Situation, stock: Projection) -> tuple[Shortage, ...]:
    found = []
    ends = situation.span_days - 1, np.arange(len(situation.problem))
    noise = ROUNDING / 100 * (stock.demand[ends] + np.abs(situation.on_hand))
    for item in np.flatnonzero(stock.lost[ends] > noise).tolist():
        span = situation.span_days[item]
        lost = np.diff(stock.lost[:span, item], prepend=0)
        days = np.flatnonzero(lost > noise[item])
        # Days without demand do not end a shortage; a sale does.
        sold = (stock.demand[days, item] - stock.lost[days, item]).tolist()
        for run in np.split(days, np.flatnonzero(np.diff(sold) > noise[item]) + 1):
            if len(run):
                first, last = (situation.today + dt.timedelta(int(day)) for day in run[[0, -1]])
                found.append(Shortage(item, first, last, float(lost[run].sum())))
    return tuple(found)


def _yearly_cost(
    situation: Situation, stock: Projection, closing: Floats, ledger: _Ledger, charges: Charges
) -> float:
    """Holding is on each day's average stock. A line that outlasts the span counts in part."""
    problem, span, items = situation.problem, situation.span_days, ledger.items
    every = np.arange(len(problem))
    held = np.maximum(closing, 0)
    sold = (stock.demand - stock.lost)[span - 1, every]
    unit_days = held.sum(axis=0, where=np.arange(len(held))[:, None] < span) + sold / 2

    last = np.flatnonzero(ledger.is_last)
    left = ledger.quantities[last] - ledger.needed[last]
    share = np.ones(len(items))
    share[last] -= left / ledger.quantities[last]
    # Over its whole life such a line averages half its size, which is less than in its first days.
    ahead = ledger.used_up_at[last] - ledger.quantities[last] - situation.safety_stock[items[last]]
    first_used = np.maximum(situation.demand.days_to_use(items[last], ahead), ledger.arrives[last])
    unit_days[items[last]] -= left / 2 * np.maximum(span[items[last]] - first_used, 0)

    holding = problem.holding_cost
    line_costs = problem.minor_cost[items]
    if problem.price_breaks:
        line_costs = line_costs + ledger.values
        bought = np.bincount(items, ledger.quantities, len(problem))
        paid = np.bincount(items, ledger.values, len(problem))
        price = np.divide(paid, bought, out=problem.prices.price[0].copy(), where=bought > 0)
        holding = holding_costs_at(problem, every, price)
    order_shares = np.maximum.reduceat(share / span[items], ledger.starts)
    if len(ledger.starts) > 1:
        # The last order may be cut short by the span while one of its lines runs on.
        final, (before, placed) = slice(ledger.starts[-1], None), ledger.placed[ledger.starts[-2:]]
        gaps = (span[items[final]] - ledger.arrives[final]).max() / (placed - before)
        order_shares[-1] *= np.clip(gaps, share[final].min(), 1)
    per_day = (
        line_costs @ (share / span[items])
        + np.add(problem.major_cost, charges.total) @ order_shares
    )
    return float(per_day * DAYS_PER_YEAR + holding @ (unit_days / span))
