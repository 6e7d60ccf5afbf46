"""One supplier's case to its dated orders. `order`, the calendar and the replay all come here."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from jrp_xl.demand.assessment import LEVELS_SHOWN, assess
from jrp_xl.demand.forecasts import overlaid
from jrp_xl.demand.rhythm import common_cycle_days
from jrp_xl.errors import InputError
from jrp_xl.model.inputs import Case, Settings
from jrp_xl.model.orders import Order, Orders
from jrp_xl.model.outlook import Outlook
from jrp_xl.model.placed import PlacedLine
from jrp_xl.model.plan import Plan
from jrp_xl.model.prices import ROUNDING
from jrp_xl.model.problem import DAYS_PER_YEAR, Floats
from jrp_xl.model.remarks import Remark, naming, note
from jrp_xl.model.series import Series
from jrp_xl.model.stock import MAX_SPAN_DAYS, Situation
from jrp_xl.model.wording import figure
from jrp_xl.ordering import plan_orders
from jrp_xl.ordering.mends import worst_excess
from jrp_xl.ordering.renewal import NOT_RENEWED, renewed
from jrp_xl.ordering.size import check_size
from jrp_xl.ordering.usable_stock import OLD_COUNT, with_usable_stock
from jrp_xl.planning.amendments import change_remarks
from jrp_xl.planning.waiting import Wait, wait_for

_LEAST_LINE = 1e-4
_REACH = 1 + ROUNDING


class SupplierOrders(NamedTuple):
    case: Case
    outlook: Outlook
    orders: Orders
    remarks: tuple[Remark, ...] = ()  # on the stock, on waiting and on the buyer's changes
    unamended: Orders | None = None  # what we would order, if the buyer has fixed any line
    for_discount: Mapping[int, float] = {}  # by item, what today's order has only for its discount

    @property
    def on_hand(self) -> Floats:
        """The buyer's own figures, from which the orders' usable stock was worked out."""
        given = self.case.stock.on_hand
        return np.zeros(len(self.case.problem)) if given is None else given

    @property
    def unusable(self) -> Floats:
        """The part of those that is reserved, was sold since or will expire, or else NaN."""
        less = self.on_hand - self.orders.situation.on_hand
        return np.where(less > 0, less, np.nan)


def orders_for(
    case: Case,
    settings: Settings,
    *,
    plan: Plan | None = None,
    stock_price: Floats | None = None,
    effort: float = 1.0,
) -> SupplierOrders:
    """`effort` multiplies that of the settings. The orders are the same with or without `plan`."""
    return _orders_of(_Prepared.of(case, settings, plan, stock_price), settings, effort)


def orders_within(case: Case, settings: Settings, days: int) -> list[Order]:
    """Those of `orders_for` that are placed in so many days. Quick where the first one waits."""
    prepared, problem = _Prepared.of(case, settings, compared=()), case.problem
    may_be_flagged = any(
        [problem.limits, problem.min_order, problem.min_load, *problem.shelf_life_days]
    )
    if prepared.wait.days >= days and not may_be_flagged and case.stock.your_quantity is None:
        return []
    orders = _orders_of(prepared, settings, 1.0).orders
    return [one for one in orders.orders if (one.place_on - orders.situation.today).days < days]


def expected_situation(case: Case, settings: Settings) -> Situation:
    """With the demand and the usable stock that the orders will go by."""
    return _Prepared.of(case, settings, compared=()).situation


class _Prepared(NamedTuple):
    """All that is worked out before the search."""

    case: Case
    outlook: Outlook
    situation: Situation
    wait: Wait
    remarks: list[Remark]

    @classmethod
    def of(
        cls,
        case: Case,
        settings: Settings,
        plan: Plan | None = None,
        stock_price: Floats | None = None,
        compared: Sequence[float] = LEVELS_SHOWN,
    ) -> "_Prepared":
        if case.stock.faults:
            raise InputError.listing(list(case.stock.faults))
        packed = _with_fractions(case)
        check_size(situation := situation_of(packed, settings))
        assessed = assess(packed, settings, plan, compared)
        outlook = assessed.outlook
        situation = replace(
            situation,
            problem=packed.problem.changed(demand=outlook.rate),
            safety_stock=outlook.safety_stock,
            forecast=_ending_stopgaps(case, outlook.forecast),
            stock_price=stock_price,
            evidence_days=outlook.evidence_days,
            holding_factor=outlook.holding_factor,
        )
        count, of_renewal = renewed(situation, case.stock.stock_count, case.stock.placed)
        situation, remarks = with_usable_stock(situation, count, case.stock.history)
        if any(remark.code == NOT_RENEWED for remark in of_renewal):  # which says the same
            remarks = [remark for remark in remarks if remark.code != OLD_COUNT]
        wait = Wait() if case.stock.on_hand is None else wait_for(situation, assessed)
        return cls(case, outlook, situation, wait, [*of_renewal, *remarks])


def _orders_of(prepared: _Prepared, settings: Settings, effort: float) -> SupplierOrders:
    case, outlook, situation, wait, remarks = prepared
    effort *= settings.solver_options.effort
    if placed_on(case, situation.today):  # the buyer has decided, also on what was left out
        situation = replace(situation, fixed_today=np.zeros(len(case.problem)))
    orders, unamended = _planned(situation, wait.days, effort), None
    if (own := case.stock.your_quantity) is not None:
        situation = replace(
            situation, fixed_today=own if situation.fixed_today is None else np.nan_to_num(own)
        )
        wait = Wait() if situation.orders_today else wait
        orders, unamended = _planned(situation, wait.days, effort), orders
        remarks += change_remarks(orders, unamended)
    remarks = [*remarks, *_waiting_notes(orders.situation, wait)]
    if covered := case.sourcing.covered:  # the stopgap's supplier tells what is still short
        left = (one for one in orders.shortages if one.first >= covered.get(one.item, one.first))
        orders = replace(orders, shortages=tuple(left))
    return SupplierOrders(case, outlook, orders, tuple(remarks), unamended)


def _ending_stopgaps(case: Case, forecast: Series | None) -> Series | None:
    """A stopgap has no demand here once its own supplier can deliver."""
    if not (stopgaps := case.sourcing.stopgaps):
        return forecast
    ends = np.full(len(case.problem), np.inf)
    ends[list(stopgaps)] = days = [date.toordinal() for date in stopgaps.values()]
    edges = np.unique([*days, max(days) + 2 * MAX_SPAN_DAYS])
    ended = Series(edges, np.where(edges[:-1] >= ends[:, None], 0, np.nan))
    return ended if forecast is None else overlaid(ended, forecast)


def with_discount_explained(supplier: SupplierOrders, effort: float) -> SupplierOrders:
    """Today's order beside the one that the next lower discount would get.

    A discount is as often reached by a longer cycle as by a top-up, which no line shows by itself.
    """
    situation, due = supplier.orders.situation, supplier.orders.due
    if not (due and due.discount):
        return supplier
    *lower, reached = (one for one in situation.terms.discounts if one.start <= due.value * _REACH)
    terms = situation.terms._replace(discounts=tuple(lower))
    plain = plan_orders(replace(situation, terms=terms), effort).orders
    if not plain or plain[0].value * _REACH >= reached.start:
        return supplier
    more = np.zeros(len(situation.problem))
    more[due.lines.items] = due.lines.quantities
    more[plain[0].lines.items] -= plain[0].lines.quantities
    added = {item: round(float(more[item]), 9) for item in np.flatnonzero(more > 1e-9).tolist()}
    text = (
        f"today's order is {due.value - plain[0].value:,.2f} larger, to reach the discount of "
        f"{figure(100 * reached.share)}%, which takes off {due.discount:,.2f}; added to {{items}}"
    )
    details = {item: f"{figure(units)} more" for item, units in added.items()}
    remarks = naming(note("order_discount", text), situation.problem.names, details)
    return supplier._replace(remarks=(*supplier.remarks, *remarks), for_discount=added)


def placed_on(case: Case, day: dt.date) -> list[tuple[int, PlacedLine]]:
    """The lines of the orders that were placed on a day, each with its item.

    Of an item with several offers, only those count that were placed with this supplier.
    """
    shared, name = (
        {*case.sourcing.next_offers, *case.sourcing.stopgaps},
        (case.supplier or "").split(),
    )
    return [
        (item, line)
        for item, line in case.stock.placed
        if line.is_ours and line.quantity and line.ordered == day
        if item not in shared or line.supplier.split() == name
    ]


def _planned(situation: Situation, wait_days: int, effort: float) -> Orders:
    orders = plan_orders(replace(situation, wait_days=wait_days), effort)
    # Waiting may leave more to buy than one order can hold.
    if wait_days and orders.flagged:
        sooner = plan_orders(situation, effort)
        if (worst_excess(sooner), sooner.flagged) < (worst_excess(orders), orders.flagged):
            return sooner
    return orders


def _waiting_notes(situation: Situation, wait: Wait) -> list[Remark]:
    start = situation.today + dt.timedelta(situation.wait_days)
    why = "the service level allows for that, and a higher one orders sooner"
    if wait.margin is not None:
        why = (
            f"waiting is expected to lose {wait.margin:,.2f} in sales, where an order costs "
            f"{wait.order_cost:,.2f}"
        )
    what = "use their safety stock" if situation.safety_stock.any() else "may run out"
    text = f"some items {what} before the order of {start.day} {start:%b}; {why}"
    return [note("safety_stock_used", text)] if situation.wait_days else []


def situation_of(case: Case, settings: Settings) -> Situation:
    """As the buyer gave it. Without stock figures, stock is 0 on the morning of `start`."""
    stock, today = case.stock, settings.today or dt.date.today()
    nothing = np.zeros(len(case.problem))
    return Situation(
        case.problem,
        (settings.start or today) if stock.on_hand is None else today,
        nothing if stock.on_hand is None else stock.on_hand,
        stock.lead_time_days,
        nothing,
        stock.open_orders,
        terms=case.terms,
        start=settings.start,
        horizon_days=settings.horizon_days,
    )


def _with_fractions(case: Case) -> Case:
    """Goods by weight or volume come in two significant digits, if a unit outlasts a cycle."""
    problem = case.problem
    loose = case.stock.is_measured & (problem.pack == 0) & (problem.demand > 0)
    if not loose.any():
        return case
    cycle = problem.cycle_days or min(common_cycle_days(problem) or DAYS_PER_YEAR, DAYS_PER_YEAR)
    life = np.where(problem.shelf_life_days > 0, problem.shelf_life_days, np.inf)
    line = problem.demand / DAYS_PER_YEAR * np.minimum(cycle, life)
    step = 10 ** (np.floor(np.log10(line.clip(_LEAST_LINE))) - 1)
    return case._replace(
        problem=problem.changed(pack=np.where(loose & (line < 1), step, problem.pack))
    )
