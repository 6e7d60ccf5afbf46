"""Orders that pay by the truck: beside HiGHS, beside one capped truck, and their speed."""

import argparse
import json
import statistics
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.measuring import duration, print_machine, print_table
from benchmarks.order_instances import (
    cost_of,
    quantities_of,
    random_situation,
    solve_with_highs,
    with_trucks,
)
from jrp_xl import JrpError, solve
from jrp_xl.ordering import plan_orders

SMALL_ITEMS, SMALL_WEEKS = 5, 20
PROVED = 2e-4


def compare_with_highs(problems, seconds, cache):
    known = json.loads(cache.read_text()) if cache and cache.exists() else {}
    above = []
    for seed in range(problems):
        situation = with_trucks(random_situation(SMALL_ITEMS, seed, 0), seed, SMALL_WEEKS)
        if (key := f"{seed} {seconds}") not in known:
            known[key] = solve_with_highs(situation, seconds)
            if cache:
                cache.write_text(json.dumps(known))
        optimum, gap = known[key]
        if gap <= PROVED:
            above.append(cost_of(situation, quantities_of(plan_orders(situation, 1))) / optimum - 1)
    row = problems, len(above), f"{np.mean(above):.2%}", f"{max(above):.2%}"
    print_table(("Problems", "HiGHS proved", "Above its optimum", "At worst"), [row])


def compare_with_one_truck(problems):
    """Before, a truck was a limit, and its cost a part of S."""
    steady, dated, refused, flagged = [], [], 0, 0
    for seed in range(problems):
        situation = with_trucks(random_situation(20, seed, 0), seed)
        problem, capped = situation.problem, situation.problem.with_trucks(1, 1)
        try:
            steady.append(1 - solve(problem).cost / solve(capped).cost)
        except JrpError:
            refused += 1
        orders = [plan_orders(replace(situation, problem=one), 1) for one in (problem, capped)]
        ours, before = (cost_of(situation, quantities_of(one)) for one in orders)
        flagged += bool(orders[1].flagged)
        dated += [] if orders[1].flagged else [1 - ours / before]
    rows = [
        (name, f"{np.mean(saved):.1%}", f"{min(saved):.1%}", f"{max(saved):.1%}", failed)
        for name, saved, failed in (("Steady plan", steady, refused), ("Orders", dated, flagged))
    ]
    header = f"{problems} problems of 20 items", "Saving", "Least", "Most", "One truck fails"
    print_table(header, rows)


def measure_speed(problems):
    times = {"Orders without trucks": [], "Orders with trucks": [], "Steady plan with trucks": []}
    proved = 0
    for seed in range(problems):
        plain = random_situation(1000, seed, 1)
        trucked = with_trucks(plain, seed)
        marks = [time.process_time()]
        for situation in (plain, trucked):
            plan_orders(situation, 1)
            marks.append(time.process_time())
        proved += solve(trucked.problem.changed(limits=(), min_order=0)).status == "optimal"
        for some, seconds in zip(
            times.values(), np.diff([*marks, time.process_time()]), strict=True
        ):
            some.append(seconds)
    rows = [(name, duration(statistics.median(s)), duration(max(s))) for name, s in times.items()]
    print_table(("1,000 items", "Median CPU time", "Slowest"), rows)
    print(f"Steady plans proved optimal: {proved} of {problems}.\n")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--problems", type=int, default=40)
    parser.add_argument("--highs-seconds", type=int, default=20, help="of CPU time, for each")
    parser.add_argument("--cache", type=Path, help="a JSON file that keeps HiGHS's results")
    arguments = parser.parse_args()
    print_machine()
    compare_with_highs(arguments.problems, arguments.highs_seconds, arguments.cache)
    compare_with_one_truck(arguments.problems // 2)
    measure_speed(6)


if __name__ == "__main__":
    main()
