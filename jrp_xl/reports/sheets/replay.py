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
from jrp_xl.reports.words.replay import lost_to, period_of, stock_label, total_of, verdict

_CHART_HEIGHT = 270
_MOST_LINES = 50_000


def replay_reports(replay: Replay, source: str) -> list[Report]:
    return [_summary(replay, source), _suppliers(replay), _items(replay), _orders(replay)]


def _summary(replay: Replay, source: str) -> Report:
    items = counted(sum(len(one.case.problem) for one in replay.suppliers), "item")
    report = Report.titled("Replay", "replay", f"{source}: {items}, {period_of(replay)}")
    columns = [Column("Way of ordering"), *_figure_columns(replay)]
    width = len(columns)
    report.column_widths = [26.0] + [11.5] * (width - 1)
    best = [
        note("replay_best_setting", f"{name}, at its best: {rival.setting}")
        for name, rival in replay.rivals.items()
    ]
    told = Told.of(replay, best)
    add_checks(report, told.doubts + told.checks, width)
    for line in verdict(replay):
        report.add_paragraph(line, width, Style(bold=True))
    report.skip()
    totals = replay.totals
    body: Rows = [[way, *_figures(s, totals[OURS], replay)] for way, s in totals.items()]
    table = report.add_table(columns, body)
    report.skip()
    top = report.reserve(_CHART_HEIGHT)
    if replay.levels:
        _add_levels(report, replay, columns)
    add_failures(report, replay.failures, width)
    add_notes(report, told.notes, width)
    charted = {way: totals[way] for way in (OURS, *replay.rivals)}
    report.print_area = Area(0, 0, len(report.rows) - 1, width - 1)
    report.add_heading(f"{stock_label(replay)} by week")
    weeks = report.add_table(
        [Column("Week of"), *(Column(w, WHOLE) for w in charted)], _weeks(replay.first, charted)
    )
    costs = table._replace(left=width - 2, right=width - 2)
    cost = Chart.of(
        "bar",
        "Money, with lost margin" if replay.is_in_money else "Cost at our fill rate",
        table,
        WHOLE,
        _CHART_HEIGHT,
    )
    stock = Chart.of("line", stock_label(replay), weeks, WHOLE, _CHART_HEIGHT)
    report.add_charts(top, width, cost._replace(values=costs), stock)
    return report.finished()


def _add_levels(report: Report, replay: Replay, columns: list[Column]) -> None:
    """What each service level would have come to, as a table and as stacked columns."""
    ours = replay.totals[OURS]
    scores = {f"Level {level:.0%}": score for level, score in replay.levels.items()}
    body: Rows = [
        [name, *_figures(score, ours, replay)]
        for name, score in (scores | {"As set": ours}).items()
    ]
    report.add_heading("Our orders at other service levels")
    table = report.add_table([Column("Service level"), *columns[1:]], body)
    report.skip()
    parts = table._replace(left=table.right - 4, right=table.right - 2)
    chart = Chart.of(
        "column", "Money by service level: less is better", table, WHOLE, _CHART_HEIGHT
    )
    top = report.reserve(_CHART_HEIGHT)
    report.add_charts(top, len(columns), chart._replace(values=parts, stacked=True))


def _figure_columns(replay: Replay) -> list[Column]:
    breaks = any(one.case.problem.price_breaks for one in replay.suppliers)
    totals = ["Lost margin", "Money"] if replay.is_in_money else ["Cost"]
    return [
        Column("Fill rate", SHARE),
        Column("Fill rate by value", SHARE),
        Column(stock_label(replay), WHOLE),
        Column("Stock at the end", WHOLE),
        Column("Orders", WHOLE),
        Column("Ordering and missed breaks" if breaks else "Ordering cost", MONEY),
        *(Column(name, MONEY) for name in ("Holding cost", *totals)),
        Column("We save", SHARE),
    ]


def _figures(score: Score, ours: Score, replay: Replay) -> list[Cell]:
    total, our_total = (total_of(one, replay.is_in_money) for one in (score, ours))
    return [
        *(score.fill_rate, score.fill_rate_by_value, score.average_stock, score.end_stock),
        *(score.orders, score.ordering_cost + score.price_cost, score.holding_cost),
        *([score.lost_margin] if replay.is_in_money else []),
        total,
        1 - our_total / total if score is not ours and total else None,
    ]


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
    goal = "for the least money" if replay.is_in_money else "to our fill rate"
    subtitle = f"Each supplier's rivals are tuned {goal}. Red rows cost less than we did."
    report = Report.titled("By supplier", "replay by supplier", subtitle)
    body: Rows = []
    flagged = set()
    for one in replay.suppliers:
        for way, score in one.scores.items():
            setting = one.rivals[way].setting if way in one.rivals else None
            if way in lost_to(one.scores, replay.is_in_money):
                flagged.add(len(body))
            body.append([one.case.supplier, way, *_figures(score, one.walk.score, replay), setting])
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
            margin = lost * float(walk.course.margins[item]) if replay.is_in_money else None
            stock = margin, float(walk.average_units[item]), int(lines[item])
            body.append([case.supplier, name, case.descriptions[item] or None, *figures, *stock])
    body = [body[row] for row in np.argsort(np.negative(losses), kind="stable")]
    columns = [
        *map(Column, ("Supplier", "Item", "Description")),
        Column("Units demanded", WHOLE),
        Column("Units lost", WHOLE),
        Column("Fill rate", SHARE),
        Column("Lost margin", MONEY),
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
