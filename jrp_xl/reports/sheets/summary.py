"""The sheet that a reader sees first: the key figures, the limits, and two charts."""

from jrp_xl.model.remarks import Remark
from jrp_xl.model.wording import counted
from jrp_xl.planning.order_book import OrderBook
from jrp_xl.planning.order_remarks import RUNS_OUT, STOPGAP, overrun_check
from jrp_xl.planning.plans import Results
from jrp_xl.reading.cells.grid import Rows
from jrp_xl.reports.sheets.calendar import cost_remark
from jrp_xl.reports.sheets.parts import (
    FINE,
    FLAGGED,
    MONEY,
    SHARE,
    TEAL,
    TENTHS,
    WHOLE,
    Area,
    Chart,
    Column,
    Style,
)
from jrp_xl.reports.sheets.remarks import add_checks, add_failures, add_notes
from jrp_xl.reports.sheets.report import Report
from jrp_xl.reports.words.orders import sentence
from jrp_xl.reports.words.plans import calendar_notes, stagger_advice
from jrp_xl.reports.words.remarks import (
    Told,
)

_COLUMNS = 6
_CHART_HEIGHT = 260


def summary_report(results: Results, calendar: OrderBook | None, source: str) -> Report:
    outcomes = results.outcomes
    whom = counted(len(outcomes), "supplier")
    if len(outcomes) == 1:
        whom = outcomes[0].case.supplier or "one supplier"
    report = Report.titled(
        "Summary", "order plan", f"{source}: {counted(results.items_planned, 'item')} from {whom}"
    )
    report.column_widths = [34.0] + [15.0] * (_COLUMNS - 1)
    told = Told.of(results, [*_of_calendar(results, calendar), *calendar_notes(calendar)])
    add_checks(report, told.doubts, _COLUMNS)
    if results.failures:
        count = counted(len(results.failures), "supplier")
        text = f"Not planned, and not in any total: {count}. The reasons are below."
        report.add_paragraph(text, _COLUMNS, FLAGGED._replace(bold=True))
    add_checks(report, told.checks, _COLUMNS)
    _add_key_figures(report, results, calendar)
    if advice := stagger_advice(results):
        report.add_paragraph(sentence(advice), _COLUMNS, Style(bold=True, colour=TEAL))
    report.skip()
    charts_row = report.reserve(_CHART_HEIGHT)
    costs = _add_costs(report, results)
    parts = costs._replace(right=costs.right - 1)
    charts = [
        Chart.of("column", "Cost per year", parts, WHOLE, _CHART_HEIGHT)._replace(stacked=True)
    ]
    if limits := _add_limits(report, results):
        chart = Chart.of("bar", "Share of each limit used", limits, "0%", _CHART_HEIGHT)
        charts.append(chart._replace(values=limits._replace(left=4, right=4)))
    report.add_charts(charts_row, _COLUMNS if limits else 3, *charts)
    add_failures(report, results.failures, _COLUMNS)
    add_notes(report, told.notes, _COLUMNS)
    return report.finished()


def _of_calendar(results: Results, calendar: OrderBook | None) -> list[Remark]:
    """Its remarks, as notes. What runs out is left to the orders."""
    said = {remark.code for remark in results.remarks} | {RUNS_OUT, STOPGAP}
    return [
        remark._replace(level="note")
        for remark in (calendar.remarks if calendar else ())
        if remark.level == "note" or (remark.items and remark.code not in said)
    ]


def _add_key_figures(report: Report, results: Results, calendar: OrderBook | None) -> None:
    plans = [outcome.plan for outcome in results.outcomes]
    if len(plans) == 1 and not plans[0].is_empty:
        note = f"T = {plans[0].base_cycle:.4f} years"
        report.add_pair("Order every (days)", plans[0].base_cycle_days, TENTHS, note)
    elif cycles := [plan.base_cycle_days for plan in plans if not plan.is_empty]:
        span = " to ".join(
            dict.fromkeys(f"{days:,.0f}" for days in (max(min(cycles), 1), max(*cycles, 1)))
        )
        report.add_pair("Order every (days)", span, None, "each supplier's own is on Suppliers")
    with_purchases = any(plan.problem.price_breaks for plan in plans)
    what = "ordering and holding" + ", and purchases where there are price breaks" * with_purchases
    report.add_pair("Cost per year", results.cost, MONEY, what)
    if alone := results.cost_alone:
        note = f"{1 - results.cost / alone:.1%} against ordering each item on its own"
        report.add_pair("Saving per year", alone - results.cost, MONEY, note)
    if safety := sum(outcome.safety_cost for outcome in results.outcomes):
        report.add_pair("Safety stock per year", safety, MONEY, "on top of the plan's cost")
    if purchases := sum(plan.purchases for plan in plans):
        report.add_pair("Purchases per year", purchases, MONEY, "at the prices paid")
    savings = [o.break_saving for o in results.outcomes if o.break_saving is not None]
    if savings:
        note = "against the best plan at list prices"
        report.add_pair("Saved by price breaks per year", sum(savings), MONEY, note)
    if results.inputs.choice and (saving := results.inputs.choice.saving) is not None:
        note = "against the lowest list prices, with purchases"
        report.add_pair("Saved by the choice of suppliers", saving, MONEY, note)
    if calendar and calendar.flagged:
        report.add_paragraph(f"The calendar's cost is {cost_remark(calendar)}.", _COLUMNS, FLAGGED)
    elif calendar and calendar.overruns:
        report.add_paragraph(sentence(overrun_check(calendar.overruns[0]).text), _COLUMNS, FLAGGED)
    elif calendar and calendar.cost:
        report.add_pair(
            "Cost per year of the calendar", calendar.cost, MONEY, cost_remark(calendar)
        )
    proved = results.is_optimal
    note = "no cheaper plan exists" if proved else "a cheaper plan may exist"
    if proved and results.is_choice_open:
        note = "each supplier's plan is optimal; a cheaper choice of suppliers may exist"
    status = "optimal" if proved and not results.is_choice_open else "feasible"
    report.add_pair("Status", status, None, f"{results.inputs.settings.method}: {note}")
    if not proved:
        gap = results.cost - results.lower_bound
        changeable = sum(plan.ordering_cost + plan.holding_cost for plan in plans)
        note = (
            f"the most that a better plan could save: {gap / changeable:.2%} of "
            "ordering and holding"
        )
        report.add_pair("Gap per year", gap, MONEY, note)


def _add_costs(report: Report, results: Results) -> Area:
    plans = [outcome.plan for outcome in results.outcomes]
    ordering = sum(plan.ordering_cost for plan in plans)
    holding = sum(plan.holding_cost for plan in plans)
    body: Rows = [["This plan", ordering, holding, ordering + holding]]
    if all(outcome.alone for outcome in results.outcomes):
        alone = [outcome.alone for outcome in results.outcomes if outcome.alone]
        ordering, holding = sum(a.ordering for a in alone), sum(a.holding for a in alone)
        body.append(["Each item on its own", ordering, holding, ordering + holding])
    columns = [Column(name, MONEY) for name in ("Ordering", "Holding", "Together")]
    return report.add_table([Column("Cost per year"), *columns], body)


def _add_limits(report: Report, results: Results) -> Area | None:
    """With several suppliers, each limit is shown for the one that fills it most."""
    fullest: dict[str, list[float]] = {}
    for outcome in results.outcomes:
        for use, saving in zip(outcome.plan.limits, outcome.marginal_savings, strict=True):
            row = [use.used, use.capacity, use.slack, use.used / use.capacity, saving]
            fullest[use.name] = max(
                fullest.get(use.name, row), row, key=lambda r: (round(r[3], 9), r[4])
            )
    if not fullest:
        return None
    report.skip()
    several = len(results.outcomes) > 1
    columns = [
        Column("Limit, at the supplier that fills it most" if several else "Limit, per order"),
        *(Column(name, MONEY) for name in ("Used", "Capacity", "Slack")),
        Column("Share used", SHARE),
        Column("Yearly saving per extra unit", FINE),
    ]
    return report.add_table(columns, [[name, *row] for name, row in fullest.items()])
