"""What there is to say of dated orders, beyond the remarks that the engine makes."""

import datetime as dt
import math
from collections.abc import Iterable, Sequence

import numpy as np

from jrp_xl.model.inputs import Case
from jrp_xl.model.problem import DAYS_PER_YEAR, Problem
from jrp_xl.model.remarks import Remark, check, note, of_supplier
from jrp_xl.model.wording import counted, day, figure
from jrp_xl.planning.cash import CashCut
from jrp_xl.planning.cover import Cover
from jrp_xl.planning.stock_limits.ordered import Overrun
from jrp_xl.planning.stock_limits.sharing import SharedStock
from jrp_xl.planning.supplier_orders import SupplierOrders
from jrp_xl.planning.unlikely_cycles import period_checks

# The codes that a report gives a place of their own.
RUNS_OUT, STOPGAP, CASH_CUT, OVERSTOCKED = "runs_out", "stopgap", "cash_cut", "overstocked"
STOCK_LIMIT_BROKEN, STOCK_PEAK = "stock_limit_broken", "stock_peak"

_LOOSE_CYCLE = check(
    "loose_cycle",
    "order days count from today, so a run on another day may order again; to keep the same days, "
    "set `start` to the date of any one order",
)
_RUNS_OUT = check(RUNS_OUT, "the stock of {items} runs out before an order can arrive")
_STOPGAP = check(
    STOPGAP,
    "an open order comes too late for {items} (if the supplier can bring it forward, change its "
    "due date, and you may not need today's line)",
)
_OVERSTOCKED = note(OVERSTOCKED, "there is more stock than is needed of {items}")


def supplier_remarks(supplier: SupplierOrders) -> list[Remark]:
    """Those on one supplier's orders and outlook, with the supplier filled in."""
    case, outlook, orders = supplier
    remarks = period_checks(_common_cycle_days(case.problem))
    if _restarts_its_cycle(supplier):
        remarks.append(_LOOSE_CYCLE)
    remarks += _naming(_RUNS_OUT, case, (shortage.item for shortage in orders.shortages))
    remarks += _naming(_STOPGAP, case, Cover(orders).stopgaps())
    return of_supplier(case.supplier, [*remarks, *orders.remarks, *outlook.remarks])


def overstock_notes(supplier: SupplierOrders) -> list[Remark]:
    case, items = supplier.case, (one.item for one in Cover(supplier.orders).overstock())
    return of_supplier(case.supplier, _naming(_OVERSTOCKED, case, items))


def overrun_check(overrun: Overrun) -> Remark:
    return check(
        STOCK_LIMIT_BROKEN,
        f"these orders break the stock limit {overrun.name} of {figure(overrun.capacity)}: they "
        f"hold {overrun.average:,.0f} on average. No smaller ones were found. Raise the limit, "
        "or ease the packs, MOQs or other rules",
    )


def cash_check(cash: CashCut) -> Remark:
    lost = sum(line.units_short for line in cash.put_off)
    risk = f"{figure(round(lost, 1))} units of sales" if lost >= 0.05 else "no sales"
    return check(
        CASH_CUT,
        f"cash of {cash.capacity:,.2f} cuts today's orders from {cash.wanted:,.2f} to "
        f"{cash.spent:,.2f}. That puts off {counted(len(cash.put_off), 'line')}, in whole or "
        f"in part, and loses {risk} if the next orders are placed as listed",
    )


def peak_notes(suppliers: Sequence[SupplierOrders], shared: SharedStock) -> list[Remark]:
    """A note for each stock limit: it caps the average, so its peak is worth knowing."""
    situation = suppliers[0].orders.situation
    days = np.arange(situation.horizon_days)
    uses = sum(np.array(one.case.stock_usage) @ one.orders.closing_stock(days) for one in suppliers)
    return [
        note(
            STOCK_PEAK,
            f"the stock limit {limit.name} is {figure(limit.capacity)}; with what you hold now, "
            f"the stock averages {use.mean():,.0f}, and peaks at {use.max():,.0f} on "
            f"{day(situation.today + dt.timedelta(int(use.argmax())))}",
        )
        for limit, use in zip(shared.limits, np.atleast_2d(uses), strict=True)
    ]


def _naming(remark: Remark, case: Case, items: Iterable[int]) -> list[Remark]:
    """The remark about these items, or nothing if there are none."""
    if not (indices := list(dict.fromkeys(items))):
        return []
    names = tuple(case.problem.names[item] for item in indices)
    descriptions = tuple(case.descriptions[item] for item in indices)
    return [remark._replace(items=names, descriptions=descriptions)]


def _restarts_its_cycle(supplier: SupplierOrders) -> bool:
    """Whether an order is due today on a step or cycle that nothing ties to the calendar."""
    situation = supplier.orders.situation
    step = situation.problem.cycle_days or situation.problem.step_days or 1
    is_tied = situation.start is not None or len(situation.terms.weekdays or ()) == 1
    has_stock = supplier.case.stock.on_hand is not None
    return step > 1 and has_stock and not is_tied and supplier.orders.due is not None


def _common_cycle_days(problem: Problem) -> float:
    """The economic cycle with all items in every order, or 0 if there is none."""
    ordering = problem.major_cost + float(problem.minor_cost[problem.demand > 0].sum())
    holding = float(problem.demand @ problem.holding_cost)
    return math.sqrt(2 * ordering / holding) * DAYS_PER_YEAR if holding else 0.0
