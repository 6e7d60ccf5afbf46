"""The sheets behind the Compare methods and Limit sensitivity buttons."""

from jrp_xl.errors import InputError
from jrp_xl.model.problem import Problem
from jrp_xl.model.wording import counted
from jrp_xl.planning.plans import Results
from jrp_xl.planning.studies import Trial, comparison
from jrp_xl.reading.cells.grid import Rows
from jrp_xl.reports.sheets.parts import (
    GAP,
    MONEY,
    TENTHS,
    WHOLE,
    Chart,
    Column,
    without_empty_columns,
)
from jrp_xl.reports.sheets.plans import limit_names
from jrp_xl.reports.sheets.report import Report
from jrp_xl.reports.spills.plans import COMPARISON_HEADER

_SHARES = [tenths / 10 for tenths in range(5, 16)]
_CHART_HEIGHT = 240


def _scope(results: Results) -> str:
    count = len(results.outcomes)
    return "Costs are per year" + (
        f", added up over {counted(count, 'supplier')}." if count > 1 else "."
    )


def comparison_report(results: Results) -> Report:
    """`results` must be EXACT's."""
    plans = [outcome.plan for outcome in results.outcomes]
    subtitle = f"{_scope(results)} The gap is against the cheapest method."
    report = Report.titled("Methods", "methods compared", subtitle)
    rows: Rows = list(map(list, comparison(plans)))
    *figures, status = COMPARISON_HEADER
    columns = [*map(Column, figures, (None, MONEY, GAP, TENTHS)), Column(status, messages=True)]
    charts_row = report.reserve(_CHART_HEIGHT)
    columns, rows = without_empty_columns(columns, rows)
    costs = report.add_table(columns, rows)._replace(right=1)
    report.add_charts(
        charts_row, len(columns), Chart.of("bar", "Cost per year", costs, WHOLE, _CHART_HEIGHT)
    )
    return report.finished()


def sensitivity_report(results: Results) -> Report:
    names, settings = limit_names(results.outcomes), results.inputs.settings
    if not names:
        raise InputError("There is no limit to vary. Give one a capacity, on a sheet named Limits.")
    subtitle = f"One limit varies at a time. {_scope(results)} An empty cell means no plan."
    report = Report.titled("Sensitivity", "limit sensitivity", subtitle)
    report.column_widths = [22.0] * 4
    charts_row = report.reserve(_CHART_HEIGHT)
    problems = [outcome.plan.problem for outcome in results.outcomes]
    body: Rows = []
    for share in _SHARES:
        scaled = [[_scaled(problem, name, share) for problem in problems] for name in names]
        trials = [Trial.run(each, settings.method, settings.solver_options) for each in scaled]
        body.append([share, *(trial.cost for trial in trials)])
        for name, each, trial in zip(names, scaled, trials, strict=True):
            capacities = {lim.capacity for one in each for lim in one.limits if lim.name == name}
            body[-1] += [capacities.pop() if len(capacities) == 1 else None, trial.days]
    columns = [Column("Capacity, against today's", "0%")]
    columns += [Column(f"Cost as {name} varies", MONEY) for name in names]
    for name in names:
        columns += [Column(f"{name} capacity", MONEY), Column(f"T (days) as {name} varies", TENTHS)]
    table = report.add_table(*without_empty_columns(columns, body))
    chart = Chart.of(
        "line", "Cost per year", table._replace(right=len(names)), WHOLE, _CHART_HEIGHT
    )
    report.add_charts(
        charts_row, len(report.column_widths), chart._replace(category_title=columns[0].header)
    )
    return report.finished()


def _scaled(problem: Problem, name: str, share: float) -> Problem:
    for index, limit in enumerate(problem.limits):
        if limit.name == name:
            return problem.with_capacity(index, limit.capacity * share)
    return problem
