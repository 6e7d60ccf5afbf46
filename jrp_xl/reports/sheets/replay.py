"""A replay's workbook: the verdict and its charts, then suppliers, items, orders and weeks."""

import datetime as dt

import numpy as np

from jrp_xl.demand.periods import DAYS_PER_WEEK
from jrp_xl.model.remarks import note
from jrp_xl.model.wording import counted
from jrp_xl.planning.replay.run import OURS, Replay
from jrp_xl.planning.replay.shelf import Score
from jrp_xl.reading.cells.grid import Cell, Rows
from jrp_xl.reports.sheets.parts import (
    AS_GIVEN,
    DATE,
    MONEY,
    SHARE,
    TENTHS,
    WHOLE,
    Area,
    Chart,
    Column,
    Style,
    without_empty_columns,
)
from jrp_xl.reports.sheets.remarks import add_checks, add_failures, add_notes
from jrp_xl.reports.sheets.report import Report
from jrp_xl.reports.words.remarks import (
    Told,
)
from jrp_xl.reports.words.replay import lost_to, period_of, stock_label, verdict

_COLUMNS = 8
_CHART_HEIGHT = 270
_MOST_LINES = 50_000


def replay_reports(replay: Replay, source: str) -> list[Report]:
    return [_summary(replay, source), _suppliers(replay), _items(replay), _orders(replay)]


def _summary(replay: Replay, source: str) -> Report:
    items = counted(sum(len(one.case.problem) for one in replay.suppliers), "item")
    report = Report.titled("Replay", "replay", f"{source}: {items}, {period_of(replay)}")
    report.column_widths = [26.0] + [13.0] * (_COLUMNS - 1)
    best = [
        note("replay_best_setting", f"{name}, at its best: {rival.setting}")
        for name, rival in replay.rivals.items()
    ]
    told = Told.of(replay, best)
    add_checks(report, told.doubts + told.checks, _COLUMNS)
    for line in verdict(replay):
        report.add_paragraph(line, _COLUMNS, Style(bold=True))
    report.skip()
    totals = replay.totals
    body: Rows = [[way, *_figures(s, totals[OURS])] for way, s in totals.items()]
    table = report.add_table([Column("Way of ordering"), *_figure_columns(replay)], body)
    report.skip()
    top = report.reserve(_CHART_HEIGHT)
    add_failures(report, replay.failures, _COLUMNS)
    add_notes(report, told.notes, _COLUMNS)
    charted = {way: totals[way] for way in (OURS, *replay.rivals)}
    report.print_area = Area(0, 0, len(report.rows) - 1, _COLUMNS - 1)
    report.add_heading(f"{stock_label(replay)} by week")
    weeks = report.add_table(
        [Column("Week of"), *(Column(w, WHOLE) for w in charted)], _weeks(replay.first, charted)
    )
    costs = table._replace(left=_COLUMNS - 2, right=_COLUMNS - 2)
    cost = Chart.of("bar", "Cost at our fill rate", table, WHOLE, _CHART_HEIGHT)
    stock = Chart.of("line", stock_label(replay), weeks, WHOLE, _CHART_HEIGHT)
    report.add_charts(top, _COLUMNS, cost._replace(values=costs), stock)
    return report.finished()


def _figure_columns(replay: Replay) -> list[Column]:
    breaks = any(one.case.problem.price_breaks for one in replay.suppliers)
    return [
        Column("Fill rate", SHARE),
        Column(stock_label(replay), WHOLE),
        Column("Orders", WHOLE),
        Column("Ordering and missed breaks" if breaks else "Ordering cost", MONEY),
        Column("Holding cost", MONEY),
        Column("Cost", MONEY),
        Column("We save", SHARE),
    ]


def _figures(score: Score, ours: Score) -> list[Cell]:
    saving = 1 - ours.cost / score.cost if score is not ours and score.cost else None
    costs = score.ordering_cost + score.price_cost, score.holding_cost, score.cost
    return [score.fill_rate, score.average_stock, score.orders, *costs, saving]


def _weeks(first: dt.date, scores: dict[str, Score]) -> Rows:
    """The dates are text, which every host's chart shows as it stands."""
    stock = np.array([score.stock for score in scores.values()])
    body: Rows = []
    for day in range(0, stock.shape[1], DAYS_PER_WEEK):
        date = first + dt.timedelta(day)
        week = stock[:, day : day + DAYS_PER_WEEK].mean(axis=1)
        body.append([f"{date.day} {date:%b %y}", *week.tolist()])
    return body


def _suppliers(replay: Replay) -> Report:
    subtitle = "Each supplier's rivals are tuned to our fill rate. Red rows cost less than we did."
    report = Report.titled("By supplier", "replay by supplier", subtitle)
    body: Rows = []
    flagged = set()
    for one in replay.suppliers:
        for way, score in one.scores.items():
            setting = one.rivals[way].setting if way in one.rivals else None
            if way in lost_to(one.scores):
                flagged.add(len(body))
            body.append([one.case.supplier, way, *_figures(score, one.walk.score), setting])
    columns = [Column("Supplier"), Column("Way of ordering"), *_figure_columns(replay)]
    columns.append(Column("Best in hindsight", widest=80))
    report.add_table(*without_empty_columns(columns, body), main=True, flagged=flagged)
    return report.finished()


def _items(replay: Replay) -> Report:
    report = Report.titled(
        "By item", "replay by item", "Our orders. The most units lost come first."
    )
    body: Rows = []
    losses: list[float] = []
    for one in replay.suppliers:
        walk, case = one.walk, one.case
        lines = np.bincount([line.item for line in walk.lines], minlength=len(case.problem))
        losses += walk.lost.tolist()
        for item, name in enumerate(case.problem.names):
            demand, lost = float(walk.demand[item]), float(walk.lost[item])
            figures = demand, lost, 1 - lost / demand if demand else None
            stock = float(walk.average_units[item]), int(lines[item])
            body.append([case.supplier, name, case.descriptions[item] or None, *figures, *stock])
    body = [body[row] for row in np.argsort(np.negative(losses), kind="stable")]
    columns = [
        *map(Column, ("Supplier", "Item", "Description")),
        Column("Units demanded", WHOLE),
        Column("Units lost", WHOLE),
        Column("Fill rate", SHARE),
        Column("Average units in stock", TENTHS),
        Column("Times ordered", WHOLE),
    ]
    report.add_table(*without_empty_columns(columns, body), main=True)
    return report.finished()


def _orders(replay: Replay) -> Report:
    lines = [(line, one.case) for one in replay.suppliers for line in one.walk.lines]
    lines.sort(key=lambda pair: pair[0].place_on)
    subtitle = "What we would have ordered. These orders are in the past: do not send them."
    if len(lines) > _MOST_LINES:
        subtitle += f" The first {_MOST_LINES:,} of {len(lines):,} lines are listed."
    report = Report.titled("Orders replayed", "orders replayed", subtitle)
    body: Rows = [
        [day, case.supplier, case.problem.names[item], case.descriptions[item] or None, *rest]
        for (day, item, *rest), case in lines[:_MOST_LINES]
    ]
    columns = [
        Column("Placed on", DATE),
        *map(Column, ("Supplier", "Item", "Description")),
        Column("Quantity", AS_GIVEN),
        Column("Arrived", DATE),
    ]
    report.add_table(*without_empty_columns(columns, body), main=True)
    return report.finished()
