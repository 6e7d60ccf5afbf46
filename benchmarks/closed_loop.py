"""Half a year of a buyer who places what `jrp-xl order` says is due, with unreliable suppliers.

Each morning goods arrive, the buyer may export the stock and the open orders and run the command,
and then the day's random demand is served. What finds no stock is lost. The peer of each troubled
run is the same one in which the buyer knows and types the true dates.
"""

import argparse
import csv
import datetime as dt
import json
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
from click.testing import CliRunner

from benchmarks.measuring import print_machine, print_table
from jrp_xl.cli import commands

MONDAY = dt.date(2027, 1, 4)
DAYS, ITEMS, LEAD_DAYS = 182, 12, 14
NEVER = 10_000
COSTS = ["--major-cost", "100", "--minor-cost", "5", "--holding-rate", "25%"]
MARGIN = ("--shortage-cost", "40%")


class Habits(NamedTuple):
    """`share` of each line comes `late` days late. Every `lost_every`th order never comes."""

    late: int = 0
    share: float = 1.0
    lost_every: int = 0
    knows: bool = False  # the buyer corrects a line once its date has passed
    chases_for: int = NEVER  # days after which the buyer closes a line that has not come
    looks_every: int = 1
    flags: tuple[str, ...] = ()
    typed_days: int = 0  # of safety stock, typed in place of the spread


RUNS = {
    "On time": Habits(),
    "A week late, dates corrected": Habits(late=7, knows=True),
    "A week late": Habits(late=7),
    "Half of each line a week late, dates corrected": Habits(late=7, share=0.5, knows=True),
    "Half of each line a week late": Habits(late=7, share=0.5),
    "Every third order lost, closed at once": Habits(lost_every=3, knows=True),
    "Every third order lost, closed after a week": Habits(lost_every=3, chases_for=7),
    "Every third order lost, never closed": Habits(lost_every=3),
    "Mondays only": Habits(looks_every=7),
    "Mondays only, with review_days": Habits(looks_every=7, flags=("--review-days", "7")),
    "Typed safety stock": Habits(typed_days=7),
    "Typed safety stock, with a shortage cost": Habits(typed_days=7, flags=MARGIN),
}


@dataclass
class Line:
    item: int
    quantity: float
    due: int
    comes: int


def date_of(day):
    return (MONDAY + dt.timedelta(day)).isoformat()


def saved(path, rows):
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    return str(path)


def todays_lines(folder, day, items, coming, habits):
    """The item, quantity and arrival of each line that is due, and the orders foreseen."""
    header = ["Item", "Demand", "Unit cost", "Demand SD (per week)", "On hand"]
    header[3] = "Safety stock" if habits.typed_days else header[3]
    open_lines = [[f"P{line.item}", line.quantity, date_of(line.due)] for line in coming]
    arguments = [
        *("order", saved(folder / "items.csv", [header, *items]), *COSTS, *habits.flags),
        "--open-orders",
        saved(folder / "open.csv", [["Item", "Quantity", "Due date"], *open_lines]),
        *("--today", date_of(day), "--lead-time-days", str(LEAD_DAYS), "--json", "--jobs", "1"),
    ]
    (supplier,) = json.loads(CliRunner().invoke(commands, arguments).stdout)["suppliers"]
    foreseen = sum(order["place_on"] < date_of(DAYS) for order in supplier["orders"])
    lines = [
        (
            int(line["name"][1:]),
            line["quantity"],
            (dt.date.fromisoformat(line["arrives"]) - MONDAY).days,
        )
        for order in supplier["orders"]
        if order["place_on"] == date_of(day)
        for line in order["lines"]
    ]
    return lines, foreseen


def half_year(habits, seed):
    """Orders placed and first foreseen, the stock's mean and peak value, units sold and wanted."""
    random = np.random.default_rng(seed)
    rate, price = random.lognormal(1.5, 0.6, ITEMS), random.lognormal(2.5, 0.6, ITEMS).round(2)
    demand = random.poisson(rate * random.gamma(1, 1, (DAYS, ITEMS)))
    spread = rate * habits.typed_days if habits.typed_days else np.sqrt(7 * (rate + rate**2))
    stock, coming, values, orders, sold = np.round(rate * 2 * LEAD_DAYS), [], [], 0, 0
    first_foreseen = 0
    with tempfile.TemporaryDirectory() as folder:
        for day in range(DAYS):
            for line in coming:
                stock[line.item] += line.quantity * (line.comes == day)
                line.due = line.comes if habits.knows and line.due <= day else line.due
            coming = [one for one in coming if day < one.comes and one.due < NEVER]
            coming = [one for one in coming if day - one.due <= habits.chases_for]
            if day % 7 < 5 and day % habits.looks_every == 0:
                figures = np.c_[rate * 365, price, spread, stock].round(2).tolist()
                items = [[f"P{item}", *row] for item, row in enumerate(figures)]
                lines, foreseen = todays_lines(Path(folder), day, items, coming, habits)
                first_foreseen = foreseen if day == 0 else first_foreseen
                orders += bool(lines)
                is_lost = habits.lost_every and orders % habits.lost_every == 2
                for item, quantity, due in lines:
                    delayed = round(quantity * habits.share)
                    parts = [
                        (quantity - delayed, due),
                        (delayed, NEVER if is_lost else due + habits.late),
                    ]
                    coming += [Line(item, part, due, comes) for part, comes in parts if part]
            served = np.minimum(stock, demand[day])
            stock -= served
            sold += served.sum()
            values.append(stock @ price)
    return orders, first_foreseen, np.mean(values), max(values), sold, demand.sum()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--only", default="", help="the runs with these words in their name")
    arguments = parser.parse_args()
    print_machine()
    rows, seeds = [], range(arguments.seeds)
    with ProcessPoolExecutor() as pool:
        runs = {
            name: pool.map(half_year, [habits] * len(seeds), seeds)
            for name, habits in RUNS.items()
            if arguments.only in name
        }
        for name, results in runs.items():
            orders, foreseen, mean, peak, sold, wanted = np.mean(list(results), axis=0)
            rows.append(
                (
                    name,
                    f"{orders:.1f}",
                    f"{foreseen:.1f}",
                    f"{mean:,.0f}",
                    f"{peak:,.0f}",
                    f"{sold / wanted:.1%}",
                )
            )
    print_table(
        ("Deliveries and habits", "Orders", "Foreseen", "Mean stock", "Peak stock", "Fill rate"),
        rows,
    )


if __name__ == "__main__":
    main()
