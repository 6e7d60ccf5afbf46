"""The last 26 weeks of the VN2 inventory planning competition's sales, under its own costs.

    python -m benchmarks.vn2 SALES.csv IN_STOCK.csv

A unit costs 0.2 for each week's end that it is left, a lost sale costs 1, and an order serves the
week two after its own. The peer follows the competition's benchmark: it orders up to four weeks of
a seasonal 13-week mean. Both start empty, eight unscored weeks earlier.
"""

import argparse
import datetime as dt

import numpy as np

from benchmarks.measuring import print_machine, print_table
from benchmarks.replay import vn2
from jrp_xl.files.workers import all_cores, run_all
from jrp_xl.model.inputs import Case, Settings, StockFigures
from jrp_xl.model.plan import SolverOptions
from jrp_xl.model.problem import DAYS_PER_YEAR, Problem
from jrp_xl.model.stock import OpenOrder
from jrp_xl.planning.replay.shelf import average_before
from jrp_xl.planning.supplier_orders import orders_for

WEEKS, WARM_UP, LEAD_WEEKS = 26, 8, 2
HOLDING, SHORTAGE, TARGET = 0.2, 1.0, 22_000


def peer(past, on_hand, coming, level):
    weeks = np.arange(past.quantities.shape[1] + 4) % 52
    means = np.nanmean(past.quantities, axis=0)
    season = np.bincount(weeks[:-4], means) / np.bincount(weeks[:-4])
    recent = (past.quantities / season[weeks[:-4]])[:, -13:]
    rate = np.nansum(recent, axis=1) / np.isfinite(recent).sum(axis=1).clip(1)
    return np.rint(rate * season[weeks[-4:]].sum() - on_hand - sum(coming)).clip(0)


def ours(past, on_hand, coming, level):
    day, ones = int(past.edges[-1]), np.ones(len(on_hand))
    today = dt.date.fromordinal(day)
    problem = Problem(
        average_before(past, day, None), HOLDING * DAYS_PER_YEAR / 7, 0, 1, cycle_days=7
    )
    stock = StockFigures.absent(len(ones))._replace(
        on_hand=on_hand,
        lead_time_days=7 * LEAD_WEEKS * ones,
        service_level=level * ones,
        shortage_cost=SHORTAGE,
        demand_is_from_history=ones > 0,
        history=past,
        open_orders=tuple(
            OpenOrder(item, lines[item], today + dt.timedelta(weeks=week))
            for week, lines in enumerate(coming)
            for item in np.flatnonzero(lines).tolist()
        ),
    )
    case = Case(None, problem, tuple(range(len(ones))), ("",) * len(ones), stock)
    due = orders_for(case, Settings("EXACT", SolverOptions(), today, 365, today)).orders.due
    return np.bincount(due.lines.items, due.lines.quantities, len(ones)) if due else 0 * ones


def costs(history, way, level=np.nan):
    """Of holding, and of lost sales."""
    on_hand, *coming = np.zeros((1 + LEAD_WEEKS, len(history.quantities)))
    scored = np.zeros(2)
    for week in range(-WEEKS - WARM_UP, 0):
        coming.append(way(history.before(history.edges[week - 1]), on_hand, coming, level))
        left = on_hand + coming.pop(0) - np.nan_to_num(history.quantities[:, week])
        on_hand = left.clip(0)
        if week >= -WEEKS:
            scored += HOLDING * on_hand.sum(), SHORTAGE * (on_hand - left).sum()
    return scored


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("files", nargs=2, metavar="CSV")
    history, *_ = vn2(*parser.parse_args().files)
    ways = {"Best level": (ours,), "95%": (ours, 0.95), "Peer": (peer,)}
    print_machine()
    results = run_all(costs, [(history, *way) for way in ways.values()], all_cores(), slow=True)
    rows = [
        [name, *(f"{cost:,.0f}" for cost in (*parts, parts.sum()))]
        for name, parts in zip(ways, results, strict=True)
    ]
    print_table(["Way", "Holding", "Lost sales", f"Total (target {TARGET:,})"], rows)


if __name__ == "__main__":
    main()
