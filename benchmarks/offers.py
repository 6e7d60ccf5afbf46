"""The choice of suppliers: beside enumeration, beside the lowest list price, and its speed."""

import argparse
import math
import statistics
import time
from unittest.mock import patch

from benchmarks.measuring import duration, print_machine, print_table
from benchmarks.offer_instances import random_instance, suppliers_chosen
from jrp_xl.planning.plans import Results
from jrp_xl.reading.reader import read

SMALL_ITEMS, SMALL_SUPPLIERS = 6, 4


def compare_with_enumeration(problems):
    """The search alone is what larger inputs get."""
    above, proved, savings = {"As it runs": [], "The search alone": []}, 0, []
    for seed in range(problems):
        instance = random_instance(SMALL_ITEMS, SMALL_SUPPLIERS, seed)
        totals, inputs = instance.totals(), read(instance.sources())
        with patch("jrp_xl.planning.sourcing.proof._MOST_CHOICES", 1):
            searched = read(instance.sources())
        for excesses, one in zip(above.values(), (inputs, searched), strict=True):
            excesses.append(totals[suppliers_chosen(one)] / min(totals.values()) - 1)
        proved += inputs.choice.is_proved
        savings.append(inputs.choice)
    rows = [
        (name, sum(one < 1e-9 for one in excesses), f"{max(excesses):.3%}", count)
        for (name, excesses), count in zip(above.items(), (proved, 0), strict=True)
    ]
    print_table((f"{problems} problems", "Same choice", "Most above", "Proved"), rows)
    return savings


def measure_speed(problems):
    times = {"Read and choose": [], "And plan": [], "Read and choose, for orders": []}
    choices = []
    for seed in range(problems):
        instance = random_instance(2000, 50, seed)
        sources, for_orders = instance.sources(), instance.sources()
        for_orders.for_orders = True
        start = time.perf_counter()
        inputs = read(sources)
        times["Read and choose"].append(time.perf_counter() - start)
        Results.of(inputs)
        times["And plan"].append(time.perf_counter() - start)
        start = time.perf_counter()
        read(for_orders)
        times["Read and choose, for orders"].append(time.perf_counter() - start)
        # At this size, the lowest list prices always break some supplier's budget.
        free = [seller._replace(budget=0) for seller in instance.sellers]
        choices.append(read(instance._replace(sellers=free).sources()).choice)
    rows = [(name, duration(statistics.median(t)), duration(max(t))) for name, t in times.items()]
    print_table(("2,000 items, 6,000 offers, 50 suppliers", "Median", "Slowest"), rows)
    return choices


def saving_row(name, choices):
    shares = [one.saving / one.at_list_prices for one in choices if one.at_list_prices < math.inf]
    figures = (f"{share:.2%}" for share in (statistics.mean(shares), min(shares), max(shares)))
    return name, *figures, len(choices) - len(shares)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--small", type=int, default=100)
    parser.add_argument("--large", type=int, default=5)
    arguments = parser.parse_args()
    print_machine()
    large = saving_row("2,000 items, no budgets", measure_speed(arguments.large))
    small = saving_row(f"{SMALL_ITEMS} items", compare_with_enumeration(arguments.small))
    header = "Against the lowest list price", "Saving", "Least", "Most", "That had no plan"
    print_table(header, [small, large])


if __name__ == "__main__":
    main()
