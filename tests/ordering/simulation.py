"""Random situations, and a day-by-day check of their orders that shares no code with the engine."""

import datetime as dt
import math
import random
from collections import defaultdict, deque
from typing import NamedTuple

import numpy as np

from jrp_xl import Limit, PriceBreak, Problem
from jrp_xl.model.series import Series
from jrp_xl.model.stock import OpenOrder, Situation
from jrp_xl.model.terms import Terms

MONDAY = dt.date(2027, 1, 4)
TINY = 1e-6


def situation(problem, on_hand=0, lead=0, safety=0, today=MONDAY, **more):
    columns = (np.full(len(problem), figure, dtype=float) for figure in (on_hand, lead, safety))
    return Situation(problem, today, *columns, **more)


def random_situation(seed):
    """Up to six items under any mix of the rules."""
    rng = random.Random(seed)
    size, today = rng.randint(1, 6), MONDAY + dt.timedelta(rng.randrange(7))

    def sometimes(chance, value, otherwise=None):
        return value if rng.random() < chance else otherwise

    def column(chance, draw):
        used = rng.random() < chance
        return [draw(i) if used and rng.random() < 0.7 else 0 for i in range(size)]

    daily = [sometimes(0.93, rng.lognormvariate(1, 1.2), 0) for _ in range(size)]
    price = [sometimes(0.95, round(rng.uniform(1, 30), 2), 0) for _ in range(size)]
    weight = [rng.uniform(0.1, 5) for _ in range(size)]
    spend, load = (np.dot(daily, each) + 1 for each in (price, weight))
    limits = sometimes(0.4, [Limit("budget", price, spend * rng.uniform(15, 60))], [])
    limits += sometimes(0.3, [Limit("weight", weight, load * rng.uniform(15, 60))], [])
    breaks = [
        PriceBreak(i, math.ceil(daily[i] * days + 1), price[i] * share)
        for i in range(size)
        for days, share in ((rng.uniform(10, 30), 0.97), (rng.uniform(60, 90), 0.93))
        if price[i] and daily[i] > 0.2 and rng.random() < 0.5
    ]
    problem = Problem(
        [365 * rate for rate in daily],
        [sometimes(0.95, 0.25 * each + 0.1, 0) for each in price],
        column(0.9, lambda i: rng.uniform(1, 30)),
        sometimes(0.9, rng.uniform(10, 200), 0),
        limits,
        unit_cost=price,
        pack=column(0.7, lambda i: rng.choice([0.5, 2.5, 6, 12])),
        moq=column(0.4, lambda i: round(daily[i] * rng.uniform(3, 25))),
        shelf_life_days=column(0.3, lambda i: rng.randint(25, 120)),
        price_breaks=sometimes(0.25, breaks, ()),
        discount=rng.choice(["all-units", "incremental"]),
        min_order=sometimes(0.3, spend * rng.uniform(3, 14), 0),
        **rng.choice([{}, {}, {}, {"step_days": 7}, {"step_days": 3}, {"cycle_days": 14}]),
    )
    edges = today.toordinal() - 10 + 30 * np.arange(9)
    months = [[rate * 30 * rng.choice([0, 0.5, 1, 2, np.nan]) for _ in range(8)] for rate in daily]
    due = [None, *(today + dt.timedelta(days) for days in (-3, 0, 5, 40))]
    coming = [OpenOrder(i, round(daily[i] * 15), rng.choice(due)) for i in range(size)]
    terms = Terms(
        sometimes(0.4, frozenset(rng.choice([range(5), range(7), (0, 3)]))),
        sometimes(0.3, frozenset(today + dt.timedelta(rng.randrange(90)) for _ in range(6)), ()),
        *sometimes(0.3, (rng.uniform(10, 80), spend * rng.uniform(10, 50)), ()),
    )
    return situation(
        problem,
        column(0.8, lambda i: round(daily[i] * rng.uniform(-3, 40))),
        column(0.7, lambda i: rng.randint(1, 20)),
        column(0.5, lambda i: daily[i] * rng.uniform(0, 7)),
        today,
        open_orders=sometimes(0.4, tuple(coming), ()),
        forecast=sometimes(0.3, Series(edges, np.array(months))),
        terms=terms,
    )


def demand_on(case, item, day):
    ordinal, forecast = case.today.toordinal() + day, case.forecast
    if forecast is not None and forecast.edges[0] <= ordinal < forecast.edges[-1]:
        period = sum(edge <= ordinal for edge in forecast.edges.tolist()) - 1
        if not math.isnan(quantity := forecast.quantities[item, period]):
            return quantity / (forecast.edges[period + 1] - forecast.edges[period])
    return case.problem.demand[item] / 365


def value_of(problem, item, quantity):
    price, value, counted = problem.unit_cost[item], 0, 0
    for _, start, lower in sorted(b for b in problem.price_breaks if b.item == item):
        if quantity >= start - TINY:
            value, counted, price = value + (start - counted) * price, start, lower
    if problem.discount == "all-units":
        return quantity * price
    return value + (quantity - counted) * price


def next_open(case, day):
    def is_open(date):
        return (
            date.weekday() in (case.terms.weekdays or range(7)) and date not in case.terms.holidays
        )

    while not is_open(case.today + dt.timedelta(day)):
        day += 1
    return day


def arrival(case, placed, item):
    lead = int(case.lead_time_days[item])
    day = next_open(case, placed + lead)
    while lead and not case.terms.weekdays and (case.today + dt.timedelta(day)).weekday() > 4:
        day = next_open(case, day + 1)
    return day


class Outcome(NamedTuple):
    broken: set  # the dates of orders that break a rule
    lost: list
    closing: np.ndarray


def simulate(case, result):
    """Fail on what no order may do, flagged or not, and return what happened."""
    problem, today, fixed = case.problem, case.today, case.fixed_today
    first, step = next_open(case, 0), problem.cycle_days or problem.step_days or 1
    arrivals, broken = defaultdict(list), set()
    for item, quantity, due, *_ in case.open_orders:
        is_dated = due and due >= today
        day = (due - today).days if is_dated else next_open(case, int(case.lead_time_days[item]))
        arrivals[item, day].append([None, day, quantity])
    moved = any("moves to the next open day" in note for note in result.notes)
    for order in result.orders:
        day = (order.place_on - today).days
        assert day >= 0
        assert next_open(case, day) == day
        assert moved or (day - first) % step == 0
        value, used = 0, [0] * len(problem.limits)
        for item, quantity, _, _, arrives, *_ in zip(*order.lines, strict=True):
            packs = quantity / (problem.pack[item] or 1)
            assert abs(packs - round(packs)) < TINY < quantity >= problem.moq[item] - TINY
            arrives -= today.toordinal()
            earliest = next_open(case, day + int(case.lead_time_days[item]))
            if arrives != earliest:  # only a weekend that nobody asked for may be waited out
                assert case.terms.weekdays is None
                assert (today + dt.timedelta(earliest)).weekday() > 4
                assert earliest < arrives == next_open(case, int(arrives))
            assert day or arrives == arrival(case, 0, item)
            arrivals[item, arrives].append([order.place_on, arrives, quantity])
            paid = value_of(problem, item, quantity) if problem.unit_cost is not None else 0
            value += paid
            for index, limit in enumerate(problem.limits):
                used[index] += paid if limit.name == "budget" else limit.usage[item] * quantity
        assert abs(order.value - value) <= TINY * value
        over = (
            use > limit.capacity + TINY for use, limit in zip(used, problem.limits, strict=True)
        )
        least = [
            one.usage[order.lines.items] @ order.lines.quantities - one.capacity
            for one in problem.min_load
        ]
        if any(over) or value < problem.min_order - TINY or min(least, default=0) < -TINY:
            broken.add(order.place_on)

    lost, closing = [0] * len(problem), np.zeros((len(problem), case.horizon_days))
    for item in range(len(problem)):
        reach = arrival(case, first, item)
        if fixed is not None and not np.isnan(fixed[item]):
            reach = arrival(case, first + 2 * int(step) + 7, item)
        life, owed = problem.shelf_life_days[item], max(-case.on_hand[item], 0)
        shelf = deque([[None, 0, max(case.on_hand[item], 0)]])
        for day in range(case.horizon_days + int(life) + 30):
            shelf += arrivals[item, day]
            demand = demand_on(case, item, day)
            wanted = owed + demand
            while shelf and shelf[0][2] <= wanted + TINY:
                wanted -= shelf.popleft()[2]
            if shelf:
                shelf[0][2] -= wanted
                wanted = 0
            owed = max(wanted - demand, 0)
            if life:
                broken |= {date for date, came, _ in shelf if date and day + 1 >= came + life}
            if day < case.horizon_days:
                lost[item] += wanted - owed
                closing[item, day] = sum(lot[2] for lot in shelf) - owed
                if day >= reach:
                    assert wanted < 10 * TINY, f"item {item} runs out on day {day}"
                    assert closing[item, day] >= case.safety_stock[item] - 10 * TINY
    return Outcome(broken, lost, closing)
