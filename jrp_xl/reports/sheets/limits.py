"""The sheets on limits: each supplier's use of them, each staggered order's load, and the stock."""

import numpy as np

from jrp_xl.model.wording import figure
from jrp_xl.planning.plans import Outcome, Results
from jrp_xl.planning.stock_limits.sharing import SharedStock
from jrp_xl.reading.cells.grid import Rows
from jrp_xl.reports.sheets.parts import (
    FINE,
    MONEY,
    SHARE,
    WHOLE,
    Chart,
    Column,
    without_empty_columns,
)
from jrp_xl.reports.sheets.report import Report

_CHART_HEIGHT = 260
_MOST_ORDERS_CHARTED = 48
_MOST_SUPPLIERS_CHARTED = 4


def limit_reports(results: Results) -> list[Report]:
    limited = [one for one in results.outcomes if one.plan.limits and not one.plan.is_empty]
    staggered = [one for one in limited if one.plan.pattern is not None]
    reports = [_use_report(limited)] if limited else []
    reports += [_load_report(staggered)] if staggered else []
    return reports + ([_stock_report(results.shared)] if results.shared else [])


def _use_report(outcomes: list[Outcome]) -> Report:
    about = "What the fullest order uses, and what more capacity would save a year."
    report = Report.titled("Limits", "limits", about)
    columns = [
        Column("Supplier", widest=40),
        Column("Limit"),
        Column("Used", MONEY),
        Column("Capacity", MONEY),
        Column("Share used", SHARE),
        Column("Saving per extra unit", FINE),
        Column("Next capacity that saves", MONEY),
        Column("It would save", MONEY),
    ]
    body: Rows = [
        [
            outcome.case.supplier,
            *(use.name, use.used, use.capacity, use.used / use.capacity, saving),
            *(further or (None, None)),
        ]
        for outcome in outcomes
        for use, saving, further in zip(
            outcome.plan.limits, outcome.marginal_savings, outcome.next_savings, strict=True
        )
    ]
    report.add_table(*without_empty_columns(columns, body), main=True)
    return report.finished()


def _load_report(outcomes: list[Outcome]) -> Report:
    """The suppliers whose limits are worth most get the charts."""
    about = (
        "The share of each limit that each staggered order uses, for up to "
        f"{_MOST_ORDERS_CHARTED} orders."
    )
    report = Report.titled("Order loads", "the load of each order", about)
    report.column_widths = [30.0] + [14.0] * 5
    outcomes = sorted(outcomes, key=lambda one: (-max(one.marginal_savings), -one.plan.cost))
    charted = outcomes[:_MOST_SUPPLIERS_CHARTED]
    rows = [report.reserve(_CHART_HEIGHT) for _ in charted]
    for row, outcome in zip(rows, charted, strict=True):
        plan, supplier = outcome.plan, outcome.case.supplier
        assert plan.pattern is not None
        capacities = np.array([[use.capacity] for use in plan.limits])
        shares = (
            (plan.pattern.loads[: len(plan.limits)] / capacities).T[:_MOST_ORDERS_CHARTED].tolist()
        )
        columns = [Column(supplier or "Order"), *(Column(use.name, SHARE) for use in plan.limits)]
        table = report.add_table(columns, [[str(n), *each] for n, each in enumerate(shares, 1)])
        report.skip()
        title = "Share of each limit in each order" + (f": {supplier}" if supplier else "")
        chart = Chart.of("column", title, table, "0%", _CHART_HEIGHT)
        report.add_charts(row, 6, chart._replace(category_title="Order"))
    return report.finished()


def _stock_report(shared: SharedStock) -> Report:
    about = "Caps on the average stock of all suppliers together, with safety stock."
    report = Report.titled("Stock limits", "stock limits", about)
    report.column_widths = [24.0] + [17.0] * 4
    columns = [Column("Stock limit"), Column("Used", MONEY), Column("Capacity", MONEY)]
    columns.append(Column("Yearly saving per extra unit", FINE))
    report.add_table(
        columns, [[use.name, use.used, use.capacity, use.marginal_saving] for use in shared.limits]
    )
    report.add_paragraph(
        f"These plans cost {shared.cost:,.2f} a year. None within the limits costs less than "
        f"{shared.lower_bound:,.2f}.",
        5,
    )
    curves = [
        (use, curve)
        for use, curve in zip(shared.limits, shared.curves, strict=True)
        if len(curve) > 1
    ]
    rows = [report.reserve(_CHART_HEIGHT) for _ in curves]
    for row, (use, curve) in zip(rows, curves, strict=True):
        # A chart spaces its points evenly, so the curve is read off at even capacities.
        known = np.array(sorted(curve))
        capacities = np.linspace(known[0, 0], known[-1, 0], 11)
        labels = [figure(float(f"{capacity:.4g}")) for capacity in capacities]
        points = zip(labels, np.interp(capacities, *known.T).tolist(), strict=True)
        columns = [Column(f"Stock limit: {use.name}"), Column("Cost per year, about", WHOLE)]
        table = report.add_table(columns, list(map(list, points)))
        report.skip()
        title = f"Cost per year against the stock limit, now {figure(use.capacity)}"
        chart = Chart.of("line", title, table, WHOLE, _CHART_HEIGHT)
        report.add_charts(row, 5, chart._replace(category_title=use.name))
    return report.finished()
