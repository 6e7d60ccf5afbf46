"""Replay sales histories, and compare our orders with min/max and a fixed cycle.

    python -m benchmarks.replay --pasta SALES.csv --vn2 SALES.csv IN_STOCK.csv
    python -m benchmarks.replay --invented

Weekly orders, lost sales, a lead time of a week, S = 20, s = 0.5 and a holding rate of 30%, over
52 weeks. Pasta costs 1.5, and each brand is a supplier. VN2's series cost 12, and are dealt in
turn to eight suppliers.
"""

import argparse
import csv
import datetime as dt
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.measuring import duration, print_machine, print_table, timed
from jrp_xl.files.workers import all_cores, run_all
from jrp_xl.model.inputs import Case, Inputs, Settings, StockFigures
from jrp_xl.model.plan import SolverOptions
from jrp_xl.model.problem import Problem
from jrp_xl.model.series import Series
from jrp_xl.planning.replay.rivals import COMMON_RIVALS, FIXED_CYCLE, MIN_MAX, SUPPLIER_RIVALS
from jrp_xl.planning.replay.run import OURS, replay

RIVALS = COMMON_RIVALS + SUPPLIER_RIVALS
YEAR_DAYS = 364
FILL_RANGE = (-0.01, 0.025)
SAVINGS_WANTED = {MIN_MAX: 0.30, FIXED_CYCLE: 0.05}
PASTA_SECONDS = 60


def rows_of(path):
    with Path(path).open(newline="") as file:
        return list(csv.reader(file))


def day_of(text):
    return dt.date.fromisoformat(text).toordinal()


def pasta(path):
    """The history, each item's supplier, and the price. Days not listed had no sales."""
    header, *rows = rows_of(path)
    columns = [place for place, name in enumerate(header) if name.startswith("QTY")]
    days = np.array([day_of(row[0]) for row in rows])
    sales = np.zeros((len(columns), days[-1] - days[0] + 1))
    sales[:, days - days[0]] = [[float(row[place]) for row in rows] for place in columns]
    brands = np.array([header[place].split("_")[1] for place in columns])
    return Series(np.arange(days[0], days[-1] + 2), sales), brands, 1.5


def vn2(sales_path, in_stock_path):
    header, *rows = rows_of(sales_path)
    sales = np.array([row[2:] for row in rows], dtype=float)
    flags = {tuple(row[:2]): row[2 : len(header)] for row in rows_of(in_stock_path)}
    sales[np.array([flags[tuple(row[:2])] for row in rows]) == "False"] = np.nan
    edges = day_of(header[2]) + 7 * np.arange(len(header) - 1)
    return Series(edges, sales), np.arange(len(rows)) % 8, 12.0


def invented(kind, items=60, weeks=157):
    """Two suppliers. Weeks are Poisson around a mean that is itself random."""
    random, week = np.random.default_rng(1), np.arange(weeks)
    means = random.lognormal(-0.5 if kind == "intermittent" else 2, 1, (items, 1)) * np.ones(weeks)
    if kind == "seasonal":
        means *= 1 + 0.6 * np.sin(2 * np.pi * week / 52.18 + random.normal(0, 0.3, (items, 1)))
    if kind == "trending":
        means *= np.exp(random.normal(0, 0.4, (items, 1)) * (week - 104) / 52)
    if kind == "drifting":
        means *= np.exp(random.normal(0, 0.06, means.shape).cumsum(axis=1))
    shape = 0.5 if kind == "intermittent" else 4
    sales = random.poisson(means * random.gamma(shape, 1 / shape, means.shape)).astype(float)
    edges = day_of("2022-01-03") + 7 * np.arange(weeks + 1)
    if kind == "monthly":
        months = [dt.date(2022 + m // 12, m % 12 + 1, 1).toordinal() for m in range(1, 37)]
        running = [np.interp(months, edges, np.append(0, row.cumsum())) for row in sales]
        edges, sales = np.array(months), np.diff(np.round(running))
    return Series(edges, sales), np.arange(items) % 2, 6.0


def inputs_of(history, suppliers, price, level, effort):
    cases = []
    for supplier in np.unique(suppliers):
        items = np.flatnonzero(suppliers == supplier)
        ones = np.ones(len(items))
        problem = Problem(ones, 0.3 * price, 0.5, 20, unit_cost=price, step_days=7)
        stock = StockFigures.absent(len(items))._replace(
            lead_time_days=7 * ones, service_level=level * ones, history=history.of_items(items)
        )
        cases.append(Case(str(supplier), problem, tuple(items), ("",) * len(items), stock))
    settings = Settings("EXACT", SolverOptions(effort=effort), None, 365)
    return Inputs(tuple(cases), (), settings, len(suppliers), (), (), (), (), ())


def result_row(name, level, totals, seconds):
    ours = totals[OURS]
    changes = {way: ours.cost / totals[way].cost - 1 for way in RIVALS}
    missed = [way for way, saving in SAVINGS_WANTED.items() if changes[way] > -saving]
    missed += ["fill rate"] * (not FILL_RANGE[0] <= ours.fill_rate - level <= FILL_RANGE[1])
    missed += ["time"] * (name == "Pasta" and seconds > PASTA_SECONDS)
    figures = f"{level:.0%}", f"{ours.fill_rate:.1%}", ours.orders, f"{ours.cost:,.0f}"
    against = [f"{change:+.1%}" for change in changes.values()]
    return [name, *figures, *against, duration(seconds), ", ".join(missed)]


def plot(results, path):
    import matplotlib.pyplot as plt

    looks = ("C0o-", "C1o-", "C2o-", "C1.--", "C2.--")
    figure, panels = plt.subplots(1, len(results), figsize=(9, 3.7), squeeze=False)
    for panel, (name, runs) in zip(panels[0], results.items(), strict=True):
        for way, look in zip((OURS, *RIVALS), looks, strict=True):
            points = [(100 * totals[way].fill_rate, totals[way].cost) for totals in runs]
            width = 2.5 if way == OURS else 1.2
            panel.plot(*zip(*points, strict=True), look, label=way, linewidth=width)
        panel.set(title=name, xlabel="Fill rate reached (%)", ylim=(0, None))
        panel.yaxis.set_major_formatter("{x:,.0f}")
        panel.spines[["top", "right"]].set_visible(False)
    panels[0, 0].set_ylabel("Ordering and holding cost of 52 weeks")
    panels[0, 0].legend(frameon=False, loc="lower right")
    figure.tight_layout()
    figure.savefig(path, dpi=110)


def main():
    kinds = ["steady", "intermittent", "trending", "drifting", "seasonal", "monthly"]
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--pasta", metavar="SALES")
    parser.add_argument("--vn2", nargs=2, metavar=("SALES", "IN_STOCK"))
    parser.add_argument("--invented", nargs="*", choices=kinds, help="all kinds, or those named")
    parser.add_argument("--levels", nargs="+", type=float, default=[95, 98])
    parser.add_argument("--years-back", type=int, default=0, help="replay an earlier year")
    parser.add_argument("--effort", type=float, default=1.0, help="less is quicker")
    parser.add_argument("--jobs", type=int, default=all_cores())
    parser.add_argument("--plot", metavar="PNG")
    options = parser.parse_args()
    data = {"Pasta": pasta(options.pasta)} if options.pasta else {}
    data |= {"VN2": vn2(*options.vn2)} if options.vn2 else {}
    if options.invented is not None or not data:
        data |= {f"Invented, {kind}": invented(kind) for kind in options.invented or kinds}
    print_machine()
    results = {name: [] for name in data}

    def rows():
        for name, (history, suppliers, price) in data.items():
            history = history.before(history.edges[-1] - YEAR_DAYS * options.years_back)
            for level in np.divide(options.levels, 100):
                inputs = inputs_of(history, suppliers, price, level, options.effort)
                seconds, done = timed(replay, inputs, None, partial(run_all, jobs=options.jobs))
                results[name].append(done.totals)
                yield result_row(name, level, done.totals, seconds)

    against = [f"Against {rival.lower()}" for rival in RIVALS]
    header = ["History", "Asked", "Reached", "Orders", "Cost", *against, "Time", "Targets missed"]
    print_table(header, rows())
    if options.plot:
        plot(results, options.plot)


if __name__ == "__main__":
    main()
