"""Random situations for dated orders, and the same as an integer programme for HiGHS."""

import datetime as dt
import time
from dataclasses import replace

import highspy
import numpy as np

from jrp_xl import Limit, Problem
from jrp_xl.model.series import Series
from jrp_xl.model.stock import Situation
from jrp_xl.model.terms import Terms

MONDAY = dt.date(2027, 1, 4)
WEEKS = 53
LEAD_WEEKS = 2
HOLDING_RATE = 0.25


def random_situation(size, seed, limits=None):
    """Orders on Mondays. Unless `limits` says how many, three in four have a budget."""
    rng = np.random.default_rng([size, seed])
    price, weekly = rng.lognormal(2.3, 0.8, size), rng.lognormal(2.5, 1.2, size)
    season = np.sin(2 * np.pi * (np.arange(WEEKS) / 52 + rng.random()))
    demand = weekly[:, None] * (1 + 0.5 * (seed % 2) * season)
    safety = weekly * rng.uniform(0, 1.5, size)
    on_hand = safety + demand[:, :LEAD_WEEKS].sum(axis=1) + weekly * rng.uniform(0, 10, size)
    purchases = weekly @ price
    major_cost = purchases * rng.uniform(0.02, 0.12)
    usages = {"budget": price} | {name: rng.lognormal(0, 0.8, size) for name in ("kg", "litres")}
    count = int(seed % 8 < 6) if limits is None else limits
    caps = [Limit(name, use, weekly @ use * rng.uniform(3, 6)) for name, use in usages.items()]
    problem = Problem(
        weekly * 365 / 7,
        HOLDING_RATE * price,
        major_cost * rng.uniform(0.03, 0.2, size),
        major_cost,
        caps[:count],
        unit_cost=price,
        pack=rng.choice([1, 6, 12], size),
        moq=np.ceil(weekly * rng.uniform(2, 6, size)) * (rng.random(size) < 0.3),
        min_order=caps[0].capacity / 2 if count and seed % 3 == 2 else 0,
    )
    return Situation(
        problem,
        MONDAY,
        on_hand,
        np.full(size, 7.0 * LEAD_WEEKS),
        safety,
        forecast=Series(MONDAY.toordinal() + 7 * np.arange(WEEKS + 1), demand),
        terms=Terms(weekdays=frozenset({0})),
        horizon_days=7 * WEEKS,
    )


def with_trucks(situation, seed, weeks=WEEKS):
    """A truck holds one to five weeks' demand, by one or two measures, and costs 0.5 to 8 times S.

    Demand ends after so many `weeks`.
    """
    problem, rng = situation.problem, np.random.default_rng([seed, 1])
    weekly, size = problem.demand * 7 / 365, rng.uniform(1, 5)
    usages = {name: rng.lognormal(0, 0.8, len(problem)) for name in ("weight", "volume")}
    truck = [
        Limit(name, use, weekly @ use * size * rng.uniform(1, 1.2)) for name, use in usages.items()
    ]
    problem = problem.changed(
        truck=truck[: 1 + seed // 2 % 2], truck_cost=problem.major_cost * 0.5 * 16 ** rng.random()
    )
    demand = situation.forecast.quantities * (np.arange(WEEKS) < weeks)
    return replace(situation, problem=problem, forecast=Series(situation.forecast.edges, demand))


def cost_of(situation, quantities):
    """Ordering, and holding above the safety stock, of `quantities` by (item, week placed)."""
    problem, demand = situation.problem, situation.forecast.quantities
    arrived = np.zeros(demand.shape)
    arrived[:, LEAD_WEEKS:] = quantities
    closing = (situation.on_hand - situation.safety_stock)[:, None] + (arrived - demand).cumsum(1)
    assert closing.min() > -1e-6
    holding = problem.holding_cost @ (closing + demand / 2).sum(axis=1) * 7 / 365
    lines = quantities > 0
    ordering = problem.minor_cost @ lines.sum(axis=1) + problem.major_cost * lines.any(0).sum()
    loads = [np.ceil(one.usage @ quantities / one.capacity - 1e-7) for one in problem.truck]
    return holding + ordering + problem.truck_cost * np.max(loads, axis=0, initial=0).sum()


def quantities_of(orders):
    quantities = np.zeros((len(orders.situation.problem), WEEKS - LEAD_WEEKS))
    for order in orders.orders:
        quantities[order.lines.items, (order.place_on - MONDAY).days // 7] = order.lines.quantities
    return quantities


def solve_with_highs(situation, seconds):
    """A facility-location model. Returns the best cost found, or infinity, and the gap."""
    problem, weeks = situation.problem, range(WEEKS - LEAD_WEEKS)
    lacking = situation.forecast.quantities.cumsum(axis=1)[:, LEAD_WEEKS:]
    lacking += (situation.safety_stock - situation.on_hand)[:, None]
    needs = np.diff(np.ceil(lacking.clip(min=0) / problem.pack[:, None]), prepend=0)
    weeks = weeks[: needs.any(axis=0).nonzero()[0][-1] + 1]
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("threads", 1)
    placed = [model.addBinary(obj=problem.major_cost) for _ in weeks]
    packs = []
    for item, need in enumerate(needs):
        least = np.ceil(problem.moq[item] / problem.pack[item])
        weekly = problem.holding_cost[item] * problem.pack[item] * 7 / 365
        packs.append(
            [model.addIntegral(obj=weekly * (WEEKS - LEAD_WEEKS - week)) for week in weeks]
        )
        serving = {week: [] for week in np.flatnonzero(need)}
        for week, bought in zip(weeks, packs[-1], strict=True):
            line = model.addBinary(obj=problem.minor_cost[item])
            parts = {later: model.addVariable() for later in serving if later >= week}
            for later, part in parts.items():
                model.addConstr(part <= need[later] * line)
                serving[later].append(part)
            model.addConstr(line <= placed[week])
            model.addConstr(bought - model.qsum(parts.values()) >= 0)
            model.addConstr(bought >= least * line)
            model.addConstr(bought <= max(least, need[week:].sum()) * line)
        for week, parts in serving.items():
            model.addConstr(model.qsum(parts) == need[week])

    def total(week, usage):
        return model.qsum(
            row[week] * use for row, use in zip(packs, usage * problem.pack, strict=True)
        )

    for week in weeks:
        for limit in problem.limits:
            model.addConstr(total(week, limit.usage) <= limit.capacity * placed[week])
        trucks = model.addIntegral(obj=problem.truck_cost) if problem.truck else 0
        for truck in problem.truck:
            model.addConstr(total(week, truck.usage / truck.capacity) <= trucks)
            model.addConstr(trucks >= placed[week])
        if problem.min_order:
            model.addConstr(total(week, problem.unit_cost) >= problem.min_order * placed[week])
    # Processor time, so that a busy machine does not weaken the peer.
    stop = time.process_time() + seconds
    model.cbMipInterrupt.subscribe(lambda event: event.interrupt(time.process_time() > stop))
    model.run()
    info = model.getInfo()
    if not np.isfinite(info.objective_function_value):
        return np.inf, np.inf
    quantities = np.zeros(needs.shape)
    quantities[:, weeks] = np.rint([model.vals(row) for row in packs]) * problem.pack[:, None]
    cost = cost_of(situation, quantities)
    return cost, (info.objective_function_value - info.mip_dual_bound) / cost
