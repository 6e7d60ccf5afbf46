"""Every supplier's dated orders, within the stock limits and the cash that they share."""

import datetime as dt
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import starmap
from typing import NamedTuple

import numpy as np

from jrp_xl.errors import InputError, JrpError
from jrp_xl.model.inputs import Case, Failure, Inputs, Settings, StockFigures
from jrp_xl.model.orders import Order, Orders
from jrp_xl.model.plan import Plan
from jrp_xl.model.problem import Floats, Problem
from jrp_xl.model.proposal import Draft, Proposal
from jrp_xl.model.remarks import Remark, checks_first, note, of_supplier
from jrp_xl.model.tariff import Totals
from jrp_xl.ordering.mends import breaks_a_rule, with_tried_mends
from jrp_xl.planning.amendments import amended
from jrp_xl.planning.cash import CashCut, within_cash
from jrp_xl.planning.order_remarks import (
    cash_check,
    order_day_notes,
    overrun_check,
    peak_notes,
    period_doubts,
    supplier_remarks,
)
from jrp_xl.planning.plans import Results, share_limits
from jrp_xl.planning.runner import Runner
from jrp_xl.planning.stock_limits.ordered import Overrun, Worked, overruns_of, within_stock_limits
from jrp_xl.planning.stock_limits.sharing import SharedStock
from jrp_xl.planning.supplier_orders import SupplierOrders, orders_for, with_discount_explained

# Beside a plan of more items than this, the calendar gets less effort, so that `solve` stays quick.
_FULL_EFFORT_ITEMS = 300
_LEAST_EFFORT = 0.03


class OrderBook(NamedTuple):
    """The orders for one input. A book that `is_calendar` is shown beside plans, and not sent.

    `drafts` has, by supplier, the earlier proposal of today whose changes still hold.
    """

    inputs: Inputs
    suppliers: tuple[SupplierOrders, ...]
    failures: tuple[Failure, ...]
    shared: SharedStock | None
    cash: CashCut | None = None
    is_draft: bool = False
    overruns: tuple[Overrun, ...] = ()
    is_calendar: bool = False
    drafts: Mapping[str, Draft] = {}

    @classmethod
    def of(
        cls, inputs: Inputs, run: Runner = starmap, earlier: Proposal | None = None
    ) -> "OrderBook":
        """Orders that can be sent. A supplier whose stock figures are in doubt gets none."""
        inputs, drafts = amended(inputs, earlier, inputs.settings.today or dt.date.today())
        cases = [case for case in inputs.cases if not case.stock.faults]
        if not inputs.settings.start and any(case.stock.on_hand is None for case in cases):
            raise InputError(
                "There are no stock figures. Fill in a column On hand beside the items, add a "
                "stock export, or name your column as in `column on_hand=HEADER`. To start from "
                "an empty warehouse, give the first order's date, as in "
                f"`start={inputs.settings.today or dt.date.today()}`."
            )
        failures = inputs.failures + tuple(
            Failure(case.supplier, str(InputError.listing(list(case.stock.faults))))
            for case in inputs.cases
            if case.stock.faults
        )
        shared = share_limits(cases, inputs.settings, run)
        book = cls(inputs, (), failures, shared, drafts=drafts)
        return book._filled(cases, [None] * len(cases), 1.0, run)

    @classmethod
    def beside(cls, results: Results, run: Runner = starmap) -> "OrderBook":
        """The calendar that is shown with plans. Figures that only orders need never stop it."""
        plans = [outcome.plan for outcome in results.outcomes]
        cases = [_without_faults(outcome.case) for outcome in results.outcomes]
        effort = min(max(_FULL_EFFORT_ITEMS / max(results.items_planned, 1), _LEAST_EFFORT), 1.0)
        book = cls(results.inputs, (), (), results.shared, is_draft=effort < 1, is_calendar=True)
        return book._filled(cases, plans, effort, run)

    def _filled(
        self, cases: Sequence[Case], plans: Sequence[Plan | None], effort: float, run: Runner
    ) -> "OrderBook":
        # The clock is read once, so that all suppliers share one today.
        settings = self.inputs.settings
        settings = settings._replace(today=settings.today or dt.date.today())

        def orders_at(prices: Sequence[Floats | None]) -> Worked:
            calls = [
                (case, settings, None if self.shared else plan, price, effort)
                for case, plan, price in zip(cases, plans, prices, strict=True)
            ]
            return list(run(_orders_or_failure, calls))

        if self.shared and cases:
            worked = within_stock_limits(cases, self.shared, orders_at)
        else:
            worked = orders_at([None] * len(cases))
        suppliers = tuple(one for one in worked if isinstance(one, SupplierOrders))
        failures = self.failures + tuple(one for one in worked if isinstance(one, Failure))
        cash = None
        if settings.cash is not None:
            left = max(settings.cash - sum(map(_spent_today, suppliers)), 0)
            suppliers, cash = within_cash(suppliers, left, effort, run)
        cut = {line.supplier.case.supplier for line in cash.put_off} if cash else ()
        flagged = [at for at, one in enumerate(suppliers) if breaks_a_rule(one.orders)]
        calls = [
            (suppliers[at], settings, effort, suppliers[at].case.supplier in cut) for at in flagged
        ]
        mended = dict(zip(flagged, run(_with_mends, calls), strict=True))
        suppliers = tuple(mended.get(at, one) for at, one in enumerate(suppliers))
        if not self.is_calendar:
            effort *= settings.solver_options.effort
            suppliers = tuple(with_discount_explained(one, effort) for one in suppliers)
        overruns = overruns_of(suppliers, self.shared) if self.shared else ()
        return self._replace(suppliers=suppliers, failures=failures, cash=cash, overruns=overruns)

    @property
    def today(self) -> dt.date:
        return self.suppliers[0].orders.situation.today

    @property
    def soonest(self) -> list[tuple[SupplierOrders, Order]]:
        """The orders of the first day that has any."""
        firsts = [(one, one.orders.orders[0]) for one in self.suppliers if one.orders.orders]
        date = min((order.place_on for _, order in firsts), default=None)
        return [(one, order) for one, order in firsts if order.place_on == date]

    @property
    def flagged(self) -> int:
        """How many orders break a limit or rule."""
        return sum(supplier.orders.flagged for supplier in self.suppliers)

    @property
    def needs_attention(self) -> bool:
        return bool(self.flagged or self.overruns or self.failures)

    @property
    def cases(self) -> list[Case]:
        return [supplier.case for supplier in self.suppliers]

    @property
    def remarks(self) -> tuple[Remark, ...]:
        """All that there is to say, with the checks first, and of those the inputs'."""
        remarks = list(self.inputs.remarks)
        for case in self.cases:
            remarks += of_supplier(case.supplier, case.remarks)
        if self.is_calendar:  # a doubt about the stock does not touch the plan that was asked for
            remarks = [one._replace(level="note") if one.for_orders else one for one in remarks]
        remarks += map(overrun_check, self.overruns)
        remarks += period_doubts(self.suppliers)
        if self.shared and self.suppliers:
            remarks += peak_notes(self.suppliers, self.shared)
        for supplier in self.suppliers:
            remarks += supplier_remarks(supplier)
            if not self.is_calendar:
                remarks += order_day_notes(supplier)
        if self.cash and self.cash.put_off:
            remarks.append(cash_check(self.cash))
        return checks_first(remarks)

    @property
    def cost(self) -> float:
        return sum(supplier.orders.cost for supplier in self.suppliers)


def _spent_today(supplier: SupplierOrders) -> float:
    """On the orders that were placed already, with their charges."""
    situation, size = supplier.orders.situation, len(supplier.case.problem)
    placed = defaultdict[str, Floats](lambda: np.zeros(size))
    for item, line in supplier.case.stock.placed:
        is_stopgap = item in supplier.case.sourcing.stopgaps  # its own supplier counts it
        if line.is_ours and line.quantity and line.ordered == situation.today and not is_stopgap:
            placed[line.number][item] += line.quantity
    totals = (Totals.of(situation.problem, quantities) for quantities in placed.values())
    return sum(float(one.value + situation.tariff.charges(one).total) for one in totals)


def _without_faults(case: Case) -> Case:
    if not case.stock.faults:
        return case
    text = f"the calendar starts from no stock, with no lead time: {case.stock.faults[0]}"
    # What was said of the stock figures goes with them.
    kept = (remark for remark in case.remarks if not remark.for_orders)
    remarks = (*kept, note("calendar_without_stock", text.removesuffix(".")))
    return case._replace(stock=StockFigures.absent(len(case.problem)), remarks=remarks)


def _orders_or_failure(
    case: Case, settings: Settings, plan: Plan | None, stock_price: Floats | None, effort: float
) -> SupplierOrders | Failure:
    try:
        return orders_for(case, settings, plan=plan, stock_price=stock_price, effort=effort)
    except JrpError as error:
        return Failure(case.supplier, str(error))
    except MemoryError:
        text = (
            "There is too little memory for these orders. Lower `horizon_days`, or split the items."
        )
        return Failure(case.supplier, text)


def _with_mends(
    supplier: SupplierOrders, settings: Settings, effort: float, is_cut: bool
) -> SupplierOrders:
    """A mend is tried on the whole way from the case, as a limit shapes the safety stock too."""
    case, orders = supplier.case, supplier.orders

    def replan(eased: Problem) -> Orders:
        problem = case.problem.changed(
            limits=eased.limits, min_order=eased.min_order, min_load=eased.min_load
        )
        price = orders.situation.stock_price
        again = orders_for(
            case._replace(problem=problem), settings, stock_price=price, effort=effort
        )
        if is_cut:
            cash = orders.due.total if orders.due else 0
            (again,), _ = within_cash([again], cash, effort, starmap)
        return again.orders

    mended = with_tried_mends(orders, replan, case.own_terms, case.seller.rate)
    return supplier._replace(orders=mended)
