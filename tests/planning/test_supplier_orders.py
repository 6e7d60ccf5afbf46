import datetime as dt

import numpy as np
import pytest

from jrp_xl import Limit
from jrp_xl.demand.assessment import outlook_of
from jrp_xl.errors import InputError
from jrp_xl.model.stock import OpenOrder
from jrp_xl.planning.supplier_orders import orders_for
from tests.planning.cases import SETTINGS, TODAY, case_of, history_of, noisy

HISTORY = history_of(noisy(np.full((8, 60), 35), 0.6))


def stocked(first_items_days, rules=None, typed=False):
    """The first item has stock for this many days, and the others ten beyond their needs."""
    case = case_of(HISTORY, rules=rules, lead_time_days=7)
    outlook = outlook_of(case, SETTINGS)
    on_hand = outlook.safety_stock + outlook.rate / 365 * 17
    on_hand[0] = outlook.rate[0] / 365 * first_items_days
    safety_stock = outlook.safety_stock if typed else case.stock.safety_stock
    return case._replace(stock=case.stock._replace(on_hand=on_hand, safety_stock=safety_stock))


def days_to_first_order(case):
    return (orders_for(case, SETTINGS).orders.orders[0].place_on - TODAY).days


def test_one_item_in_its_safety_stock_waits_for_the_others_but_does_not_run_out():
    _, _, orders, remarks, *_ = orders_for(stocked(11.5), SETTINGS)
    assert 0 < (orders.orders[0].place_on - TODAY).days <= 4
    assert orders.shortages == ()
    assert "use their safety stock" in remarks[-1].text


def test_a_typed_safety_stock_is_never_used_to_wait():
    assert days_to_first_order(stocked(11.5, typed=True)) == 0


@pytest.mark.parametrize("rules", [None, {"step_days": 7}])
@pytest.mark.parametrize("days", [5, 0, -1])
def test_an_item_that_is_out_or_owed_is_ordered_today(days, rules):
    assert days_to_first_order(stocked(days, rules)) == 0


@pytest.mark.parametrize(("level", "days"), [(0.95, 7), (0.99, 0)])
def test_weekly_orders_bear_a_few_days_shortage_only_at_a_lower_level(level, days):
    sales = HISTORY.quantities * [[0.1], *[[1]] * 7]
    case = case_of(history_of(sales), rules={"step_days": 7}, lead_time_days=7, service_level=level)
    outlook = outlook_of(case, SETTINGS)
    on_hand = outlook.safety_stock + outlook.rate / 365 * 17
    on_hand[0] = outlook.rate[0] / 365 * 10.5
    assert days_to_first_order(case._replace(stock=case.stock._replace(on_hand=on_hand))) == days


def test_an_item_does_not_wait_for_others_that_are_overstocked():
    case = stocked(11.5)
    on_hand = case.stock.on_hand * [1, *[20] * 7]
    slow = HISTORY.quantities * [[0.02], *[[1]] * 7]
    case = case_of(history_of(slow), lead_time_days=7, on_hand=on_hand * [0, *[1] * 7])
    assert days_to_first_order(case) == 0


@pytest.mark.parametrize("seed", range(4))
def test_placing_todays_order_and_running_again_orders_nothing_more(seed):
    on_hand = np.random.default_rng(seed).uniform(0, 150, 8) * [0, *[1] * 7]
    case = case_of(HISTORY, lead_time_days=7, on_hand=on_hand)
    order = orders_for(case, SETTINGS).orders.orders[0]
    assert order.place_on == TODAY
    lines = zip(order.lines.items, order.lines.quantities, order.lines.arrives, strict=True)
    placed = tuple(OpenOrder(i, units, dt.date.fromordinal(day)) for i, units, day in lines)
    assert days_to_first_order(case._replace(stock=case.stock._replace(open_orders=placed))) > 0


def test_orders_come_where_no_steady_plan_exists_and_the_method_refuses_the_rules():
    rules = {"moq": 100, "limits": [Limit("budget", [5] * 8, 3000)]}
    case = case_of(HISTORY, rules=rules, lead_time_days=7, on_hand=250)
    done = orders_for(case, SETTINGS._replace(method="MRAND"))
    assert done.orders.orders
    assert not done.orders.flagged
    assert done.outlook.safety_stock.all()


def test_faults_in_the_stock_figures_stop_orders():
    case = case_of(demand=[100])
    with pytest.raises(InputError, match="B2"):
        orders_for(case._replace(stock=case.stock._replace(faults=("B2 is blank.",))), SETTINGS)
