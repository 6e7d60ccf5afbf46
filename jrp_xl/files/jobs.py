"""What each command does with one input, and which files it writes."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from rich.console import Console

from jrp_xl.files import paths
from jrp_xl.files.order_csv import order_csv
from jrp_xl.files.order_day.desk import earlier_proposal
from jrp_xl.files.workbook_output import workbook_of
from jrp_xl.model.inputs import Failure, Inputs
from jrp_xl.model.mapping import Mapping
from jrp_xl.model.remarks import Level, Remark
from jrp_xl.planning.order_book import OrderBook
from jrp_xl.planning.plans import Results
from jrp_xl.planning.replay.run import Replay, replay
from jrp_xl.planning.runner import Runner
from jrp_xl.reading.apply import remarks_of
from jrp_xl.reading.cells.grid import Rows
from jrp_xl.reading.reader import mapped, read
from jrp_xl.reading.sources import Sources
from jrp_xl.reports import doors
from jrp_xl.reports.json_output import orders_json, plans_json, remarks_json, replay_json
from jrp_xl.reports.sheets.columns import columns_report
from jrp_xl.reports.sheets.parts import DATE, MONEY, TENTHS, WHOLE, Column
from jrp_xl.reports.sheets.replay import replay_reports
from jrp_xl.reports.sheets.report import Report
from jrp_xl.reports.sheets.workbooks import order_reports, plan_reports
from jrp_xl.reports.terminal.columns import print_columns
from jrp_xl.reports.terminal.orders import print_orders
from jrp_xl.reports.terminal.plans import print_plans
from jrp_xl.reports.terminal.printing import say_checks
from jrp_xl.reports.terminal.replay import print_replay
from jrp_xl.reports.words.orders import next_orders
from jrp_xl.reports.words.remarks import (
    NO_SUPPLIER,
    Said,
    by_supplier,
    fitted,
    merged,
)

_LONGEST_NOTES = 600


class Done(Protocol):
    """The result for one input."""

    @property
    def failures(self) -> tuple[Failure, ...]: ...

    @property
    def is_empty(self) -> bool:
        """Whether every supplier failed."""

    def contents(self, source: str) -> tuple[bytes, ...]:
        """What goes into each file, beside the job's `suffixes`."""

    def json(self, source: str) -> dict[str, list[Any]]: ...

    def print(self, console: Console, *, with_items: bool) -> None: ...

    def summary_rows(self) -> Rows:
        """A row for each supplier: its name, a status, the job's `summary_columns`, and notes."""


class Means(NamedTuple):
    """`run` moves the progress bar by itself. With `run_quietly`, `on_progress` does."""

    run: Runner
    run_quietly: Runner
    on_progress: Callable[[float], None]
    writes: bool
    target: Path  # the first of the files that are written


@dataclass(frozen=True)
class Job:
    """A job `for_orders` needs the stock figures, so faults in them count."""

    noun: str
    suffixes: tuple[str, ...]
    json_keys: tuple[str, ...]
    work: Callable[[Any, Means], Done]
    summary_columns: tuple[Column, ...]
    for_orders: bool = False
    read: Callable[[Sources], "Inputs | _Reading"] = read


def workbook(reports: list[Report]) -> bytes:
    return workbook_of([report.reworded(doors.command_line) for report in reports])


def _summary_notes(said: list[Said], flags: str = "") -> str | None:
    """A supplier's flags and remarks, as far as they fit in a row of the summary."""
    lines: list[tuple[Level, str]] = [("check", flags)] if flags else []
    return fitted(lines + [(one.level, one.text) for one in said], _LONGEST_NOTES) or None


@dataclass(frozen=True)
class _Plans:
    results: Results
    calendar: OrderBook | None

    @classmethod
    def of(cls, inputs: Inputs, means: Means) -> "_Plans":
        results = Results.of(inputs, means.run)
        return cls(results, OrderBook.beside(results, means.run) if means.writes else None)

    @property
    def failures(self) -> tuple[Failure, ...]:
        return self.results.failures

    @property
    def is_empty(self) -> bool:
        return not self.results.outcomes

    def contents(self, source: str) -> tuple[bytes, ...]:
        return (workbook(plan_reports(self.results, self.calendar, source)),)

    def json(self, source: str) -> dict[str, list[Any]]:
        return plans_json(self.results, self.calendar, source)

    def print(self, console: Console, *, with_items: bool) -> None:
        print_plans(console, self.results, self.calendar, with_items=with_items)

    def summary_rows(self) -> Rows:
        said = by_supplier(self.results.remarks, self.results.cases)
        return [
            [
                *(outcome.case.supplier, (plan := outcome.plan).status, plan.items_planned),
                *(plan.base_cycle_days or None, plan.cost),
                None if outcome.cost_alone is None else outcome.cost_alone - plan.cost,
                _summary_notes(said[outcome.case.supplier]),
            ]
            for outcome in self.results.outcomes
        ]


@dataclass(frozen=True)
class _Orders:
    book: OrderBook

    @classmethod
    def of(cls, inputs: Inputs, means: Means) -> "_Orders":
        return cls(OrderBook.of(inputs, means.run, earlier_proposal(means.target)))

    @property
    def failures(self) -> tuple[Failure, ...]:
        return self.book.failures

    @property
    def is_empty(self) -> bool:
        return not self.book.suppliers

    def contents(self, source: str) -> tuple[bytes, ...]:
        return workbook(order_reports(self.book, source)), order_csv(self.book)

    def json(self, source: str) -> dict[str, list[Any]]:
        return orders_json(self.book, source)

    def print(self, console: Console, *, with_items: bool) -> None:
        print_orders(console, self.book, with_items=with_items)

    def summary_rows(self) -> Rows:
        theirs = by_supplier(self.book.remarks, self.book.cases)
        said = {name or NO_SUPPLIER: own for name, own in theirs.items()}
        return [
            [
                first.supplier,
                "flagged" if first.flags else first.status,
                *(first.place_on, first.lines, first.total),
                _summary_notes(said[first.supplier], first.flags),
            ]
            for first in next_orders(self.book)
        ]


@dataclass(frozen=True)
class _Replayed:
    replay: Replay

    @classmethod
    def of(cls, start: dt.date | None, inputs: Inputs, means: Means) -> "_Replayed":
        return cls(replay(inputs, start, means.run_quietly, means.on_progress))

    @property
    def failures(self) -> tuple[Failure, ...]:
        return self.replay.failures

    @property
    def is_empty(self) -> bool:
        return not self.replay.suppliers

    def contents(self, source: str) -> tuple[bytes, ...]:
        return (workbook(replay_reports(self.replay, source)),)

    def json(self, source: str) -> dict[str, list[Any]]:
        suppliers = [case.supplier for case in self.replay.cases]
        return {
            "replays": [{"source": source} | replay_json(self.replay)],
            "remarks": remarks_json(self.replay.remarks, source, suppliers),
        }

    def print(self, console: Console, *, with_items: bool) -> None:
        print_replay(console, self.replay)

    def summary_rows(self) -> Rows:
        said = by_supplier(self.replay.remarks, self.replay.cases)
        return [[name, "replayed", _summary_notes(own)] for name, own in said.items()]


@dataclass(frozen=True)
class _Reading:
    """How an input is read, whether or not it can be planned."""

    mapping: Mapping
    remarks: tuple[Remark, ...]
    failures: tuple[Failure, ...] = ()
    is_empty: bool = False

    @classmethod
    def of(cls, sources: Sources) -> "_Reading":
        _, mapping, context = mapped(sources)
        return cls(mapping, remarks_of(mapping, context))

    def contents(self, source: str) -> tuple[bytes, ...]:
        return (workbook([columns_report(self.mapping, fills_unsure=True)]),)

    def json(self, source: str) -> dict[str, list[Any]]:
        return {"remarks": remarks_json(self.remarks, source)}

    def print(self, console: Console, *, with_items: bool) -> None:
        say_checks(console, (one for one in merged(self.remarks) if one.level == "check"))
        print_columns(console, self.mapping)

    def summary_rows(self) -> Rows:
        return [[None, "sure" if self.mapping.sure else "not sure", None]]


def _as_it_is(reading: _Reading, means: Means) -> _Reading:
    return reading


COLUMNS = Job("Columns table", (paths.COLUMNS,), ("remarks",), _as_it_is, (), True, _Reading.of)


def replay_job(start: dt.date | None) -> Job:
    return Job("replay", (paths.REPLAY,), ("replays", "remarks"), partial(_Replayed.of, start), ())


SOLVE = Job(
    "plan",
    (paths.PLAN,),
    ("plans", "stock_limits", "choices", "remarks"),
    _Plans.of,
    (
        Column("Items planned", WHOLE),
        Column("T (days)", TENTHS),
        Column("Cost per year", MONEY),
        Column("Saving per year", MONEY),
    ),
)
ORDER = Job(
    "order workbook",
    (paths.ORDERS, paths.ORDER_LINES),
    ("suppliers", "stock_limits", "choices", "remarks"),
    _Orders.of,
    (Column("Next order", DATE), Column("Lines", WHOLE), Column("Total", MONEY)),
    for_orders=True,
)
