import datetime as dt
import json
from collections import Counter

import numpy as np
import pytest

from jrp_xl import PriceBreak
from jrp_xl.errors import InputError
from jrp_xl.files.workbook_output import workbook_of
from jrp_xl.model.inputs import Inputs
from jrp_xl.model.plan import SolverOptions
from jrp_xl.model.terms import Terms
from jrp_xl.planning.replay.course import course_of
from jrp_xl.planning.replay.rivals import (
    COMMON_RIVALS,
    FIXED_CYCLE,
    MIN_MAX,
    OWN_CYCLE,
    OWN_LOTS,
    tuned,
)
from jrp_xl.planning.replay.run import OURS, replay
from jrp_xl.reports.json_output import replay_json
from jrp_xl.reports.sheets.replay import replay_reports
from jrp_xl.reports.terminal.replay import replay_lines
from tests.planning.cases import SETTINGS, TODAY, case_of, history_of, noisy

QUICK = SETTINGS._replace(solver_options=SolverOptions(effort=0.05))
SALES = noisy(np.outer([80, 30, 10, 2], np.ones(60)), 0.5)
START = TODAY - dt.timedelta(weeks=16)
RULES = {"pack": [12, 6, 0, 0], "moq": [0, 0, 50, 0], "price_breaks": [PriceBreak(0, 240, 4.9)]}


def inputs_of(*cases):
    return Inputs(cases, (), QUICK, 0, (), (), (), (), ())


def replayed(sales, **figures):
    case = case_of(history_of(sales), rules=RULES, lead_time_days=[7, 7, 14, 0], **figures)
    return replay(inputs_of(case._replace(terms=Terms(freight=9, free_freight_from=1500))), START)


@pytest.fixture(scope="module")
def done():
    return replayed(SALES)


def test_changing_later_sales_changes_no_earlier_order(done):
    """The demand, spread and stock that the reader finds change with them."""
    sales = SALES.copy()
    sales[:, -8:] *= [[5], [0], [3], [20]]
    other = replayed(sales, demand_sd=500, on_hand=9999)
    turn = TODAY - dt.timedelta(weeks=8)
    lines, other_lines = (one.suppliers[0].walk.lines for one in (done, other))
    earlier = [line for line in lines if line.place_on <= turn]
    assert len(earlier) > 3
    assert earlier == [line for line in other_lines if line.place_on <= turn]
    assert lines != other_lines


def test_the_figures_match_a_plain_count_of_the_orders_listed():
    """Four weeks of history leave no room for a warm-up."""
    walk = replayed(SALES[:, 40:], shortage_cost=[1, 2, 3, 4]).suppliers[0].walk
    margin = 0
    stock, sold, unit_days = walk.course.opening_stock.tolist(), 0, 0
    for day in range(16 * 7):
        for line in walk.lines:
            stock[line.item] += line.quantity * (line.arrives == START + dt.timedelta(day))
        for item in range(4):
            sale = min(stock[item], SALES[item, 44 + day // 7] / 7)
            sold, unit_days = sold + sale, unit_days + stock[item] - sale / 2
            stock[item] -= sale
            margin += (item + 1) * (SALES[item, 44 + day // 7] / 7 - sale)
    values, cost = Counter(), 1.5 * unit_days / 365
    for day, item, quantity, _ in (line for line in walk.lines if line.arrives < TODAY):
        cut = item == 0 and quantity >= 240
        values[day] += quantity * (4.9 if cut else 5)
        cost += 1 + 0.1 * quantity * (item == 0 and not cut)
    cost += sum(30 + 9 * (value < 1500) for value in values.values())
    assert walk.score.fill_rate == pytest.approx(sold / SALES[:, 44:].sum())
    assert walk.score.orders == len({line.place_on for line in walk.lines})
    assert (walk.score.cost, walk.score.money) == pytest.approx((cost, cost + margin))
    assert walk.score.end_stock == pytest.approx(5 * sum(stock))
    assert margin > 0


def test_the_warm_up_is_not_scored(done):
    walk = done.suppliers[0].walk
    assert walk.course.first - walk.course.begin == 91
    assert walk.score.demand == pytest.approx(SALES[:, 44:].sum())
    assert min(line.place_on for line in walk.lines) >= START
    assert len(walk.score.stock) == 16 * 7


def test_with_a_margin_rivals_seek_the_least_money_and_each_level_is_tried():
    done = replayed(SALES, shortage_cost=0.05)
    course = done.suppliers[0].walk.course
    full = tuned([course], FIXED_CYCLE, 0.99 * SALES[:, 44:].sum()).score
    assert done.totals[FIXED_CYCLE].money < full.money
    assert done.levels[0.99].average_stock > done.levels[0.8].average_stock
    assert done.levels[0.99].lost_margin < done.levels[0.8].lost_margin
    data = json.loads(json.dumps(replay_json(done), allow_nan=False))
    assert [one["level"] for one in data["levels"]] == [0.8, 0.9, 0.95, 0.98, 0.99]
    summary, *_ = reports = replay_reports(done, "a.csv")
    assert any("by service level" in chart.title for chart in summary.charts)
    assert workbook_of(reports).startswith(b"PK")


def test_fill_by_value_weighs_the_dear_item():
    sales = np.array([[10] * 30, [0] * 26 + [10] * 4])
    case = case_of(history_of(sales), rules={"unit_cost": [1, 3]}, lead_time_days=60)
    ours = replay(inputs_of(case), TODAY - dt.timedelta(weeks=4)).totals[OURS]
    assert (ours.fill_rate, ours.fill_rate_by_value) == pytest.approx((0.5, 0.25), abs=0.01)


def test_a_missed_level_is_explained():
    sales = np.vstack([SALES, [0] * 50 + [200] * 10])
    case = case_of(history_of(sales), lead_time_days=14)
    said = " ".join(replay_lines(replay(inputs_of(case), START)))
    assert "falls short of the 95% asked" in said
    assert "had not sold in the year before" in said


def test_every_rival_is_tuned_to_our_fill_rate(done):
    ours, *rivals = done.totals.values()
    assert all(-1e-6 <= rival.fill_rate - ours.fill_rate < 0.03 for rival in rivals)
    assert done.totals[OWN_LOTS].cost <= done.totals[MIN_MAX].cost


def test_a_rival_finds_the_economic_cycle_of_steady_demand():
    """30 + 1 an order, and 1.5 a year for 70 a week, make about 39 days and 583 a year."""
    case = case_of(history_of([70] * 104), lead_time_days=7)
    course = course_of(case, SETTINGS, TODAY.toordinal() - 364, TODAY.toordinal())
    best = tuned([course], FIXED_CYCLE, 70 * 52)
    assert best.score.cost == pytest.approx(583, rel=0.08)
    assert best.setting.startswith(("every 28 days", "every 35 days", "every 42 days"))


@pytest.mark.parametrize("rival", COMMON_RIVALS)
def test_a_rival_keeps_the_minimum_order_quantity(rival):
    case = case_of(history_of([70] * 104), rules={"moq": 2000})
    course = course_of(case, SETTINGS, TODAY.toordinal() - 364, TODAY.toordinal())
    assert tuned([course], rival, 70 * 52).score.orders == 2


def test_a_cycle_for_each_supplier_beats_one_for_all_where_they_differ():
    fast = case_of(history_of(noisy(np.full((2, 30), 2000), 0.1)), lead_time_days=7)
    slow = case_of(history_of(noisy(np.full((2, 30), 20), 0.1)), lead_time_days=7)
    totals = replay(inputs_of(fast, slow._replace(supplier="Elm"))).totals
    assert totals[OWN_CYCLE].cost < totals[FIXED_CYCLE].cost


def test_a_year_reaches_the_level_asked():
    """One year of twelve items can be a point or two off."""
    means = np.outer(np.geomspace(2, 100, 12), np.ones(104))
    cases = (case_of(history_of(noisy(means, 0.5, seed)), lead_time_days=7) for seed in range(4))
    rates = [replay(inputs_of(case)).totals[OURS].fill_rate for case in cases]
    assert min(rates) >= 0.94
    assert np.mean(rates) <= 0.975


def test_a_loss_is_reported_and_a_win_is_not_called_one(done):
    def with_our_holding_cost(cost):
        (one,) = done.suppliers
        score = one.walk.score._replace(holding_cost=cost, ordering_cost=0)
        return done._replace(suppliers=(one._replace(walk=one.walk._replace(score=score)),))

    lost, won = with_our_holding_cost(1e6), with_our_holding_cost(1)
    assert "We lose" in replay_lines(lost)[-1]
    assert "We lose" in str(replay_reports(lost, "a.csv")[0].rows)
    assert replay_json(lost)["lost_to"] == [MIN_MAX, FIXED_CYCLE, OWN_LOTS]
    assert "lose" not in str(replay_lines(won))
    least = min(score.cost for way, score in done.totals.items() if way != OURS)
    tied = with_our_holding_cost(1.015 * least - done.totals[OURS].price_cost)
    assert "a tie" in replay_lines(tied)[-1]
    assert replay_json(tied)["lost_to"] == []


def test_a_history_that_no_order_can_serve_is_replayed_too():
    case = case_of(history_of([0] * 10 + [10, 3.3]), lead_time_days=60)
    totals = replay(inputs_of(case), TODAY - dt.timedelta(14)).totals
    assert [score.fill_rate for score in totals.values()] == pytest.approx([0] * 4)
    assert totals[OURS].orders
    assert totals[OURS].ordering_cost == 0


def test_the_reports_can_be_written(done):
    assert workbook_of(replay_reports(done, "a.csv")).startswith(b"PK")
    data = json.loads(json.dumps(replay_json(done), allow_nan=False))
    assert len(data["suppliers"][0]["orders"]) == data["ways"][0]["orders"]


def test_one_suppliers_failure_stops_no_other_and_progress_reaches_the_end():
    good, seen = case_of(history_of(SALES)), []
    bad = good._replace(supplier="Elm", stock=good.stock._replace(faults=("B2 is no number.",)))
    result = replay(inputs_of(bad, good), TODAY - dt.timedelta(21), on_progress=seen.append)
    assert result.failures == (("Elm", "B2 is no number."),)
    assert [one.case.supplier for one in result.suppliers] == ["Cedar"]
    assert seen == sorted(seen)
    assert seen[-1] == pytest.approx(1)


@pytest.mark.parametrize(
    ("case", "start", "words"),
    [
        (case_of(demand=[100]), None, "needs a sales history"),
        (case_of(history_of([5] * 5)), None, "covers 35 days"),
        (case_of(history_of(SALES)), TODAY, "Choose a day from 2024-12-09 to 2025-12-22"),
        (case_of(history_of(SALES)), dt.date(2020, 1, 1), "Choose a day from"),
    ],
)
def test_what_cannot_be_replayed_is_refused(case, start, words):
    with pytest.raises(InputError, match=words):
        replay(inputs_of(case), start)


def test_freight_that_is_free_from_0_is_never_charged():
    def ordering_costs(**terms):
        case = case_of(history_of(SALES), lead_time_days=7)._replace(terms=Terms(**terms))
        totals = replay(inputs_of(case), TODAY - dt.timedelta(weeks=8)).totals
        return [score.ordering_cost for score in totals.values()]

    assert ordering_costs(freight=40, free_freight_from=0) == ordering_costs()
    assert ordering_costs(freight=40) != ordering_costs()
