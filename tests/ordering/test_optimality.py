"""The engine against Wagner-Whitin, published lot sizes and enumeration."""

import itertools
import math
import random

import pytest
from stockpyl.wagner_whitin import wagner_whitin

from jrp_xl import Limit, Problem, order
from tests.ordering.simulation import MONDAY

WEEKS_A_YEAR = 365 / 7


def weekly(problem, demand, **more):
    """Orders on Mondays, for a few weeks of demand and none after."""
    result = order(problem, on_hand=0, today=MONDAY, forecast=demand, weekdays=[0], **more)
    quantities = [[0] * len(row) for row in demand]
    for placed in result.orders:
        for item, quantity in zip(placed.lines.items, placed.lines.quantities, strict=True):
            quantities[item][(placed.place_on - MONDAY).days // 7] = quantity
    return result, quantities


# Snyder and Shen's example 3.9 and problem 3.27, from stockpyl's tests, and a capacitated case
# from Rossi's inventoryanalytics. They charge holding on a period's closing stock.
@pytest.mark.parametrize(
    ("demand", "order_cost", "holding", "capacity", "cost", "lots"),
    [
        ([90, 120, 80, 70], 500, 2, 1e6, 1380, [210, 0, 150, 0]),
        ([150, 100, 80, 200], 120, 0.8, 1e6, 424, [150, 180, 0, 200]),
        ([10, 20, 30, 40], 40, 1, 30, 280 - 100, [10, 30, 30, 30]),  # less the purchases
    ],
)
def test_published_lot_sizes(demand, order_cost, holding, capacity, cost, lots):
    problem = Problem([0], holding * WEEKS_A_YEAR, 0, order_cost, [Limit("units", [1], capacity)])
    result, (quantities,) = weekly(problem, [demand])
    assert quantities == lots
    assert result.cost == pytest.approx(cost + holding * sum(demand) / 2)


@pytest.mark.parametrize("seed", range(20))
def test_one_item_matches_wagner_whitin(seed):
    rng = random.Random(seed)
    demand = [50] + [rng.choice([0, rng.randint(1, 200)]) for _ in range(rng.randint(3, 51))]
    major, minor, holding = rng.uniform(10, 900), rng.uniform(0, 50), rng.uniform(0.05, 2)
    _, cost, *_ = wagner_whitin(len(demand), holding, major + minor, demand)
    result, _ = weekly(Problem([0], holding * WEEKS_A_YEAR, minor, major), [demand])
    assert result.cost == pytest.approx(cost + holding * sum(demand) / 2)


def small_case(seed):
    rng = random.Random(seed)
    demand = [[rng.randint(0, 9) for _ in range(4)] for _ in range(2)]
    price = [rng.randint(1, 4), rng.randint(1, 4)]
    problem = Problem(
        [0, 0],
        [each * WEEKS_A_YEAR / 10 for each in price],
        rng.randint(0, 4),
        rng.randint(0, 15),
        [Limit("budget", price, rng.randint(5, 12) * sum(price))],
        unit_cost=price,
        pack=[rng.randint(3, 5), rng.randint(3, 5)],
        moq=[rng.choice([0, 0, 7]), rng.choice([0, 0, 7])],
        min_order=rng.choice([0, 0, 4, 6]) * sum(price),
    )
    return problem, demand


def every_way_to_buy(problem, item, demand):
    """All weekly quantities that meet an item's demand, with at most three packs to spare."""
    pack = int(problem.pack[item])
    most = (math.ceil(sum(demand) / pack) + 3) * pack
    lots = [0, *(lot for lot in range(pack, most + 1, pack) if lot >= problem.moq[item])]
    for bought in itertools.product(lots, repeat=len(demand)):
        stock = itertools.accumulate(lot - sold for lot, sold in zip(bought, demand, strict=True))
        if sum(bought) <= most and min(stock) >= 0:
            yield bought


def least_excess(problem, demand):
    """The least that the worst order can be over the budget, and whether some way is clean."""
    ways = (every_way_to_buy(problem, item, row) for item, row in enumerate(demand))
    (price, other_price), budget = problem.unit_cost.tolist(), problem.limits[0].capacity
    least = math.inf
    for first, second in itertools.product(*ways):
        values = [price * a + other_price * b for a, b in zip(first, second, strict=True) if a or b]
        least = min(least, max(*values, budget) - budget)
        if problem.min_order <= min(values) <= max(values) <= budget:
            return 0, True
    return least, False


def test_small_cases_are_about_as_little_over_the_budget_as_enumeration_finds():
    flagged, missed = 0, 0
    for seed in range(60):
        problem, demand = small_case(seed)
        if (result := weekly(problem, demand, effort=0.2)[0]).flagged:
            budget = problem.limits[0].capacity
            excess = max(budget, *(order.value for order in result.orders)) - budget
            least, is_clean = least_excess(problem, demand)
            assert not is_clean, seed
            assert least <= excess <= least + budget / 5, seed
            flagged, missed = flagged + 1, missed + (excess > least)
    assert missed <= 1
    assert 5 < flagged < 40
