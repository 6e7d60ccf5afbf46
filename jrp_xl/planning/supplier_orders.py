"""One supplier's case to its dated orders. `order`, the calendar and the replay all come here."""

import datetime as dt
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from jrp_xl.demand.assessment import assess
from jrp_xl.errors import InputError
from jrp_xl.model.inputs import Case, Settings
from jrp_xl.model.orders import Orders
from jrp_xl.model.outlook import Outlook
from jrp_xl.model.plan import Plan
from jrp_xl.model.problem import Floats
from jrp_xl.model.remarks import note
from jrp_xl.model.stock import Situation
from jrp_xl.ordering import plan_orders
from jrp_xl.planning.waiting import later_start


class SupplierOrders(NamedTuple):
    case: Case
    outlook: Outlook
    orders: Orders


def orders_for(
    case: Case,
    settings: Settings,
    *,
    plan: Plan | None = None,
    stock_price: Floats | None = None,
    effort: float = 1.0,
) -> SupplierOrders:
    """`effort` multiplies that of the settings. The orders are the same with or without `plan`."""
    if case.stock.faults:
        raise InputError.listing(list(case.stock.faults))
    outlook, levels, cycle = assess(case, settings, plan)
    situation = situation_of(case, settings, outlook, stock_price)
    effort *= settings.solver_options.effort
    may_wait = np.isfinite(levels).any() and case.stock.on_hand is not None
    start = later_start(situation, cycle, levels) if cycle and may_wait else None
    if start is None:
        return SupplierOrders(case, outlook, plan_orders(situation, effort))
    orders = plan_orders(replace(situation, start=start), effort)
    # Waiting may leave more to buy than one order can hold.
    if orders.flagged and (sooner := plan_orders(situation, effort)).flagged < orders.flagged:
        return SupplierOrders(case, outlook, sooner)
    text = (
        f"some items use their safety stock before the order of {start.day} {start:%b}; "
        "the service level allows for that, and a higher one orders sooner"
    )
    remarks = (*orders.remarks, note("safety_stock_used", text))
    return SupplierOrders(case, outlook, replace(orders, remarks=remarks))


def situation_of(
    case: Case, settings: Settings, outlook: Outlook, stock_price: Floats | None = None
) -> Situation:
    """Without stock figures, stock is 0 on the morning of `start`."""
    stock, today = case.stock, settings.today or dt.date.today()
    return Situation(
        case.problem.changed(demand=outlook.rate),
        (settings.start or today) if stock.on_hand is None else today,
        np.zeros(len(case.problem)) if stock.on_hand is None else stock.on_hand,
        stock.lead_time_days,
        outlook.safety_stock,
        stock.open_orders,
        outlook.forecast,
        case.terms,
        settings.start,
        settings.horizon_days,
        stock_price,
    )
