"""Replay sales histories, and compare our orders with min/max and a fixed cycle.

    python -m benchmarks.replay --histories FOLDER --pasta SALES.csv --shortage-cost 40
    python -m benchmarks.replay --pasta SALES.csv --vn2 SALES.csv IN_STOCK.csv --levels 90 95
    python -m benchmarks.replay --invented

Weekly orders, lost sales, S = 20, s = 0.5 and a holding rate of 30%, over 52 weeks. Pasta costs
1.5, and each brand is a supplier. VN2's series cost 12, and are dealt in turn to eight suppliers.
Both have a lead time of a week. FOLDER has pairs of NAME_items.csv and NAME_sales.csv.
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
from jrp_xl.planning.replay.rivals import COMMON_RIVALS, FIXED_CYCLE, SUPPLIER_RIVALS
from jrp_xl.planning.replay.run import OURS, replay
from jrp_xl.reports.words.replay import total_of

RIVALS = COMMON_RIVALS + SUPPLIER_RIVALS
YEAR_DAYS = 364
FILL_RANGE = (-0.01, 0.025)
# In money against the fixed cycle: at most this on any history, and this as their geometric mean.
MOST_ABOVE, MEAN_WANTED = 0.05, -0.05
PASTA_SECONDS = 60


def rows_of(path):
    with Path(path).open(newline="") as file:
        return list(csv.reader(file))


def day_of(text):
    return dt.date.fromisoformat(text).toordinal()


def pasta(path):
    """The history, the suppliers, the price and the lead time. Days not listed had no sales."""
    header, *rows = rows_of(path)
    columns = [place for place, name in enumerate(header) if name.startswith("QTY")]
    days = np.array([day_of(row[0]) for row in rows])
    sales = np.zeros((len(columns), days[-1] - days[0] + 1))
    sales[:, days - days[0]] = [[float(row[place]) for row in rows] for place in columns]
    brands = np.array([header[place].split("_")[1] for place in columns])
    return Series(np.arange(days[0], days[-1] + 2), sales), brands, 1.5, 7


def vn2(sales_path, in_stock_path):
    header, *rows = rows_of(sales_path)
    sales = np.array([row[2:] for row in rows], dtype=float)
    flags = {tuple(row[:2]): row[2 : len(header)] for row in rows_of(in_stock_path)}
    sales[np.array([flags[tuple(row[:2])] for row in rows]) == "False"] = np.nan
    edges = day_of(header[2]) + 7 * np.arange(len(header) - 1)
    return Series(edges, sales), np.arange(len(rows)) % 8, 12.0, 7


def paired(items_path):
    """Items have a name, supplier, unit cost and lead time. Sales have their dates across."""
    _, *items = rows_of(items_path)
    header, *rows = rows_of(str(items_path).replace("_items.csv", "_sales.csv"))
    sales = {name: [float(cell or "nan") for cell in cells] for name, *cells in rows}
    edges = [day_of(text) for text in header[1:]]
    last = dt.date.fromordinal(edges[-1])
    next_month = (last + dt.timedelta(31)).replace(day=1).toordinal()
    edges.append(edges[-1] + 7 if edges[-1] - edges[-2] == 7 else next_month)
    names, suppliers, prices, lead_times = zip(*items, strict=True)
    history = Series(np.array(edges), np.array([sales[name] for name in names]))
    return history, np.array(suppliers), np.array(prices, float), np.array(lead_times, float)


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
    return Series(edges, sales), np.arange(items) % 2, 6.0, 7


def inputs_of(history, suppliers, price, lead_time, level, margin, effort):
    """`level` is NaN for the best one, and `margin` NaN for none."""
    cases = []
    for supplier in np.unique(suppliers):
        items = np.flatnonzero(suppliers == supplier)
        ones = np.ones(len(items))
        prices, lead_times = (np.full(len(suppliers), x, float)[items] for x in (price, lead_time))
        problem = Problem(ones, 0.3 * prices, 0.5, 20, unit_cost=prices, step_days=7)
        stock = StockFigures.absent(len(items))._replace(
            lead_time_days=lead_times,
            service_level=level * ones,
            shortage_cost=margin * prices,
            history=history.of_items(items),
        )
        cases.append(Case(str(supplier), problem, tuple(items), ("",) * len(items), stock))
    settings = Settings("EXACT", SolverOptions(effort=effort), None, 365)
    return Inputs(tuple(cases), (), settings, len(suppliers), (), (), (), (), ())


def changes_of(done):
    """Against each rival: in money where there is a margin, and else in cost at our fill rate."""
    totals = {way: total_of(score, done.is_in_money) for way, score in done.totals.items()}
    return {way: totals[OURS] / totals[way] - 1 for way in RIVALS}


def result_row(name, level, done, seconds):
    ours, changes = done.totals[OURS], changes_of(done)
    checks = {
        "money": done.is_in_money and changes[FIXED_CYCLE] > MOST_ABOVE,
        "fill rate": ours.fill_rate - level < FILL_RANGE[0]
        or ours.fill_rate - level > FILL_RANGE[1],
        "time": name == "Pasta" and seconds > PASTA_SECONDS,
    }
    return [
        *(name, "best" if np.isnan(level) else f"{level:.0%}", f"{ours.fill_rate:.1%}"),
        *(ours.orders, f"{total_of(ours, done.is_in_money):,.0f}"),
        *(f"{change:+.1%}" for change in changes.values()),
        f"{ours.money / done.levels[0.95].money - 1:+.1%}" if done.is_in_money else "",
        duration(seconds),
        ", ".join(target for target, is_missed in checks.items() if is_missed),
    ]


def plot(results, path):
    """Money against the fill rate reached, at each level tried and at the best one."""
    import matplotlib.pyplot as plt

    figure, panels = plt.subplots(1, len(results), figsize=(2.3 * len(results), 3.2), squeeze=False)
    for panel, (name, done) in zip(panels[0], results.items(), strict=True):
        points = [(100 * score.fill_rate, score.money) for score in done.levels.values()]
        panel.plot(*zip(*points, strict=True), "C7.-", label="Levels 80 to 99%")
        for way, label, look in ((FIXED_CYCLE, FIXED_CYCLE, "C1s"), (OURS, "Best level", "C0o")):
            panel.plot(100 * done.totals[way].fill_rate, done.totals[way].money, look, label=label)
        panel.set(title=name, xlabel="Fill rate (%)", ylim=(0, None))
        panel.yaxis.set_major_formatter("{x:,.0f}")
        panel.spines[["top", "right"]].set_visible(False)
    panels[0, 0].set_ylabel("Ordering, holding and lost margin")
    panels[0, 0].legend(frameon=False, loc="lower right", fontsize="small")
    figure.tight_layout()
    figure.savefig(path, dpi=100)


def main():
    kinds = ["steady", "intermittent", "trending", "drifting", "seasonal", "monthly"]
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--histories", metavar="FOLDER", type=Path)
    parser.add_argument("--shortage-cost", type=float, default=np.nan, help="percent of the cost")
    parser.add_argument("--pasta", metavar="SALES")
    parser.add_argument("--vn2", nargs=2, metavar=("SALES", "IN_STOCK"))
    parser.add_argument("--invented", nargs="*", choices=kinds, help="all kinds, or those named")
    parser.add_argument("--levels", nargs="+", type=float, help="else the best, or 95")
    parser.add_argument("--years-back", type=int, default=0, help="replay an earlier year")
    parser.add_argument("--effort", type=float, default=1.0, help="less is quicker")
    parser.add_argument("--jobs", type=int, default=all_cores())
    parser.add_argument("--plot", metavar="PNG", help="needs a shortage cost")
    options = parser.parse_args()
    pairs = sorted(options.histories.glob("*_items.csv")) if options.histories else []
    data = {path.name.removesuffix("_items.csv").title(): paired(path) for path in pairs}
    data |= {"Pasta": pasta(options.pasta)} if options.pasta else {}
    data |= {"VN2": vn2(*options.vn2)} if options.vn2 else {}
    if options.invented is not None or not data:
        data |= {f"Invented, {kind}": invented(kind) for kind in options.invented or kinds}
    print_machine()
    margin, results = options.shortage_cost / 100, {}
    levels = np.divide(options.levels or [95 if np.isnan(margin) else np.nan], 100)

    def rows():
        for name, (history, *terms) in data.items():
            history = history.before(history.edges[-1] - YEAR_DAYS * options.years_back)
            for level in levels:
                inputs = inputs_of(history, *terms, level, margin, options.effort)
                run = partial(run_all, jobs=options.jobs)
                seconds, results[name] = timed(replay, inputs, None, run)
                yield result_row(name, level, results[name], seconds)

    against = [f"Against {rival.lower()}" for rival in (*RIVALS, "95%")]
    total = "Cost" if np.isnan(margin) else "Money"
    header = ["History", "Asked", "Reached", "Orders", total, *against, "Time", "Targets missed"]
    print_table(header, rows())
    for rival in RIVALS:
        mean = np.expm1(np.mean([np.log1p(changes_of(done)[rival]) for done in results.values()]))
        is_missed = margin > 0 and rival == FIXED_CYCLE and mean > MEAN_WANTED
        print(
            f"Geometric mean against {rival.lower()}: {mean:+.1%}", "(missed)" if is_missed else ""
        )
    if options.plot:
        plot(results, options.plot)


if __name__ == "__main__":
    main()
