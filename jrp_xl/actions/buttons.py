"""What each button does, for any host: a workbook's sheets in, reports out."""

import datetime as dt
from collections.abc import Callable, Sequence
from typing import NamedTuple

from jrp_xl.errors import InputError, JrpError
from jrp_xl.model.inputs import Failure, Inputs, Refusal
from jrp_xl.model.mapping import Mapping
from jrp_xl.planning.order_book import OrderBook
from jrp_xl.planning.plans import Results
from jrp_xl.reading.books import is_report, is_template, sources_in_book
from jrp_xl.reading.cells.grid import Grid
from jrp_xl.reading.reader import read
from jrp_xl.reports import doors
from jrp_xl.reports.sheets import purchase_orders as purchase_order_sheets
from jrp_xl.reports.sheets.calendar import calendar_reports
from jrp_xl.reports.sheets.columns import columns_report
from jrp_xl.reports.sheets.freshness import stamp
from jrp_xl.reports.sheets.report import Report
from jrp_xl.reports.sheets.studies import comparison_report, sensitivity_report
from jrp_xl.reports.sheets.workbooks import order_reports, plan_reports

_OURS = "JRP "
_CALENDAR = ("Calendar", "Order lines")


class _Made(NamedTuple):
    reports: list[Report]
    failures: Sequence[Failure]


class _Book(NamedTuple):
    name: str
    has_calendar: bool


def _order(inputs: Inputs, book: _Book) -> _Made:
    orders = OrderBook.of(inputs)
    return _Made(order_reports(orders, book.name) if orders.suppliers else [], orders.failures)


def _planned(
    reports: Callable[[Results, _Book], list[Report]], method: str = ""
) -> Callable[[Inputs, _Book], _Made]:
    def make(inputs: Inputs, book: _Book) -> _Made:
        settings = inputs.settings._replace(method=method or inputs.settings.method)
        results = Results.of(inputs._replace(settings=settings))
        return _Made(reports(results, book) if results.outcomes else [], results.failures)

    return make


def _solve(results: Results, book: _Book) -> list[Report]:
    # A calendar that is there is renewed, so that the two never disagree.
    return plan_reports(
        results, OrderBook.beside(results) if book.has_calendar else None, book.name
    )


class Button(NamedTuple):
    """`macro` is the name that the ribbon, the template and both hosts know it by.

    Sheets of ours whose names begin with one of `renews` go, unless the button writes them again.
    """

    label: str
    macro: str
    help: str
    make: Callable[[Inputs, _Book], _Made]
    renews: tuple[str, ...] = ()


BUTTONS = {
    "order": Button(
        "Order now",
        "JrpOrder",
        "Write today's purchase orders.",
        _order,
        (purchase_order_sheets.PREFIX, *_CALENDAR),
    ),
    "solve": Button(
        "Solve",
        "JrpSolve",
        "Plan every supplier in this workbook.",
        _planned(_solve),
        ("Limits", "Order loads", "Stock limits", *_CALENDAR),
    ),
    "calendar": Button(
        "Order calendar",
        "JrpCalendar",
        "List the dated orders in whole packs.",
        _planned(lambda results, _: calendar_reports(OrderBook.beside(results))),
    ),
    "compare": Button(
        "Compare methods",
        "JrpCompare",
        "Show each method's cost.",
        _planned(lambda results, _: [comparison_report(results)], "EXACT"),
    ),
    "sensitivity": Button(
        "Limit sensitivity",
        "JrpSensitivity",
        "Chart the cost as each limit varies.",
        _planned(lambda results, _: [sensitivity_report(results)]),
    ),
}


class Pressed(NamedTuple):
    """Each report's name is that of a sheet that is ours, is the Columns table, or is new.

    The host shows the first report, and deletes the `obsolete` sheets, which are ours too.
    """

    reports: list[Report]
    warning: str
    obsolete: tuple[str, ...] = ()


def press(button: str, sheets: Sequence[Grid], book_name: str) -> Pressed:
    sources = sources_in_book(sheets)
    sources.for_orders = button == "order"
    door = doors.settings_sheet(sources.settings.rows if sources.settings else None)
    ours = [sheet.name for sheet in sheets if is_report(sheet)]
    taken = {sheet.name.casefold() for sheet in sheets if not is_report(sheet)}
    mapping = Mapping()

    def columns() -> list[Report]:
        """The template's own headers need no such sheet."""
        if not mapping.tables or (mapping.sure and is_template(sheets) and not sources.columns):
            return []
        report = columns_report(mapping, sources.columns, fills_unsure=False).reworded(door)
        if not sources.columns:
            _name([report], taken, "")
        return [report]

    try:
        inputs = read(sources)
        mapping, book = inputs.mapping, _Book(book_name, any(_CALENDAR[0] in name for name in ours))
        reports, failures = BUTTONS[button].make(inputs, book)
        problems = [f"{name}: {text}" if name else text for name, text in failures]
        if not reports:
            raise InputError.listing(problems or ["Nothing is needed, so there are no orders."])
    except JrpError as error:
        mapping = error.mapping if isinstance(error, Refusal) else mapping
        if shown := columns():
            return Pressed(
                shown,
                f"{door(str(error))}\nThe sheet {shown[0].name} shows how your tables were read.",
            )
        raise JrpError(door(str(error))) from None
    _name(reports, taken, _OURS)
    shown = columns()
    read_from = [
        s
        for s in sheets
        if s.name in inputs.sheets_read and not (shown and s.name == shown[0].name)
    ]
    read_from += [Grid(report.name, [row[:3] for row in report.rows]) for report in shown]
    by_the_clock = button == "order" and inputs.settings.today is None
    stamp(
        [report.reworded(door) for report in reports],
        read_from,
        dt.datetime.now(),
        for_today=by_the_clock,
    )
    renewed = tuple(_OURS + name for name in BUTTONS[button].renews)
    written = {report.name.casefold() for report in reports}
    obsolete = tuple(
        name for name in ours if name.startswith(renewed) and name.casefold() not in written
    )
    warning = "These suppliers are not planned, and are in no total.\n" if problems else ""
    return Pressed(reports + shown, warning + door(str(InputError.listing(problems))), obsolete)


def _name(reports: list[Report], taken: set[str], prefix: str) -> None:
    """Where the user has a sheet of that name, ours gets a number."""
    for report in reports:
        names = (f"{prefix}{report.name}{f' {n}' * (n > 1)}" for n in range(1, len(taken) + 2))
        report.name = next(name for name in names if name.casefold() not in taken)
