"""The best safety stock, against simulation, and the past's say in it."""

import numpy as np
import pytest

from jrp_xl.demand.assessment import outlook_of
from jrp_xl.demand.best_stock import Stakes, best_safety_stock
from jrp_xl.demand.fill_rate import Cycle
from jrp_xl.demand.spread import Spread
from tests.planning.cases import SETTINGS, case_of, history_of, noisy


def simulated_money(tops, deviation, margin, lead, every, weeks=30_000):
    """A year's holding at 1.5 and lost margin, for 70 a week, with lost sales."""
    sales = np.random.default_rng(0).gamma((70 / deviation) ** 2, deviation**2 / 70, weeks)
    on_hand, coming, money = tops.copy(), [0 * tops] * lead, 0 * tops
    for week, wanted in enumerate(sales):
        coming.append((tops - on_hand - sum(coming)) * (week % every == 0))
        on_hand = on_hand + coming.pop(0)
        sold = np.minimum(on_hand, wanted)
        money += margin * (wanted - sold) + 1.5 * 7 / 365 * (on_hand - sold / 2)
        on_hand -= sold
    return money * 365 / 7 / weeks


@pytest.mark.parametrize(
    ("deviation", "margin", "lead", "every"), [(20, 2, 1, 4), (70, 2, 2, 2), (35, 0.4, 1, 3)]
)
def test_no_stock_earns_two_percent_more_in_simulation(deviation, margin, lead, every):
    def one(value):
        return np.array([float(value)])

    cycle = Cycle(one(10), Spread.of_weeks(one(deviation)), one(7 * lead), one(7 * every), one(0))
    (best,) = best_safety_stock(cycle, Stakes(one(1.5), one(margin)))
    tops = 70 * (lead + every) + best * np.array([1, 0, 0.25, 0.5, 0.75, 0.9, 1.1, 1.25, 1.5, 2])
    money = simulated_money(tops, deviation, margin, lead, every)
    assert money[0] <= 1.02 * money.min()
    assert min(money[1], money[-1]) > 1.05 * money[0]


def outlook(sales, **figures):
    return outlook_of(case_of(history_of(sales), lead_time_days=7, **figures), SETTINGS)


STEADY = noisy(np.full((12, 80), 40), 0.4)


def test_a_higher_margin_keeps_more_and_sells_more():
    low, usual, high = (outlook(STEADY, shortage_cost=cost) for cost in (0.1, 2, 50))
    assert (low.safety_stock < usual.safety_stock).all()
    assert (usual.safety_stock < high.safety_stock).all()
    assert (low.fill_rate < 0.95).all()
    assert (high.fill_rate > 0.995).all()
    assert high.saving > usual.saving > 0


def test_a_typed_level_or_safety_stock_wins_over_the_margin():
    plain, priced = (outlook(STEADY, service_level=0.9, **k) for k in ({}, {"shortage_cost": 50}))
    assert priced.safety_stock.tolist() == plain.safety_stock.tolist()
    assert priced.saving is None
    assert outlook(STEADY, safety_stock=7, shortage_cost=50).safety_stock.tolist() == [7] * 12


def corrections(sales):
    remarks = outlook(sales, shortage_cost=2).remarks
    return [one.text for one in remarks if one.code == "safety_stock_corrected"]


def test_the_past_lowers_the_stock_of_a_fading_range_and_leaves_a_steady_one_alone():
    fading = noisy(np.outer(np.ones(30), 200 * 0.98 ** np.arange(110)), 0.3)
    assert "less safety stock" in corrections(fading)[0]
    assert corrections(noisy(np.full((30, 110), 40), 0.4)) == []


def test_the_past_of_one_item_is_no_proof():
    assert corrections(noisy(200 * 0.98 ** np.arange(110)[None], 0.3)) == []


def test_an_item_with_a_lucky_year_borrows_spread_from_the_others():
    sales = STEADY.copy()
    sales[0] = noisy(np.full(80, 40), 0.05)
    sales[0] = 40 + (sales[0] - 40) / 2
    together, alone = (outlook(x, service_level=0.995).safety_stock[0] for x in (sales, sales[:1]))
    others = outlook(sales, service_level=0.995).safety_stock[1:]
    assert alone < together < others.min()


def sold_in(weeks, units=2):
    sales = np.zeros(208)
    sales[list(weeks)] = units
    return sales


@pytest.mark.parametrize(
    ("sales", "low", "high"),
    [
        (sold_in([5, 60, 110, 150]), 1.5, 2.5),  # a pause of a year is usual
        (sold_in(range(0, 150, 4)), 0, 0),  # it stopped
        (sold_in([100]), 0, 0),  # it sold once
        (sold_in(range(150), 20) + sold_in([170, 200], 1), 1, 6),  # its old sales are gone
    ],
)
def test_a_slow_items_rate_remembers_what_is_still_believable(sales, low, high):
    assert low <= outlook([sales, np.full(208, 10)]).rate[0] <= high
