"""Each item's demand for a year: as the buyer typed it, or else from its sales or its forecast."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from jrp_xl.errors import InputError
from jrp_xl.model.problem import DAYS_PER_YEAR, Floats
from jrp_xl.model.series import Series
from jrp_xl.model.wording import counted, listed
from jrp_xl.reading.cells.grid import quoted
from jrp_xl.reading.cells.long_rows import Mask
from jrp_xl.reading.cells.numbers import currencies_in
from jrp_xl.reading.meaning.item_columns import ItemColumns
from jrp_xl.reading.tables.key_columns import STRAY_DATE
from jrp_xl.reading.tables.kinds import Kind
from jrp_xl.reading.tables.words import word_of
from jrp_xl.reading.vocabulary.headers import UNCLEAR, days_named, read_header

if TYPE_CHECKING:
    from jrp_xl.reading.meaning.history import History


class Demand(NamedTuple):
    yearly: Floats
    is_from_history: Mask
    history: Series | None
    forecast: Series | None
    stopped: Mask  # discontinued


def read_demand(source: ItemColumns) -> Demand:
    yearly = _typed(source)
    stopped = _discontinued(source)
    yearly[stopped] = 0
    sales, forecast, from_history = None, None, np.zeros(len(yearly), dtype=bool)
    if source.catalogue.of_kind(Kind.SALES) or source.catalogue.of_kind(Kind.FORECAST):
        from jrp_xl.reading.meaning.dated_demand import fill_in

        sales, forecast, from_history = fill_in(source, yearly, stopped)
    _settle_missing(source, yearly, sales or forecast)
    return Demand(
        yearly,
        from_history,
        sales.series if sales else None,
        forecast.series if forecast else None,
        stopped,
    )


def _typed(source: ItemColumns) -> Floats:
    if not source.catalogue.has("demand"):
        return np.full(len(source.names), np.nan)
    column = source.fields["demand"]
    if currencies_in(column.cells):
        raise InputError(
            f"{column.place}: {quoted(column.header)} holds money, and Demand is in units. "
            "Name the column of units, as in `column demand=HEADER`."
        )
    header, days = read_header(column.header), source.options.get("history_days")
    columns = source.catalogue.part_of(column).columns
    is_unknown = header.field is None and columns.is_chosen("demand")
    is_total = (header.is_past or is_unknown) and not (header.period or source.options.get("per"))
    # Beside sales, `history_days` is about those.
    if is_total and (sales := source.catalogue.of_kind(Kind.SALES)):
        if sales[0].table is not column.table:
            source.context.notes.append(
                f"{quoted(column.header)} was read as a year's demand, unless it is the sum of the "
                "sales; empty it to plan from those"
            )
        is_total = False
    if header.period != UNCLEAR and not (is_total and days):
        if is_total:
            date = columns.meanings[columns.fields["date"]] if "date" in columns else None
            is_dated = date and date.rank < STRAY_DATE and date.field != "year"
            (source.context.warnings if is_dated else source.context.notes).append(
                f"{quoted(column.header)} was read as a year's demand; `history_days` gives the "
                "days that it covers"
            )
        return source.yearly("demand", source.read("demand"))
    if not days:
        raise InputError(
            f"{column.place}: {quoted(column.header)} names a span of time. Give the days that "
            f"it covers, as in `history_days={days_named(column.header) or 90}`."
        )
    source.record("Demand", column, f"over {counted(days, 'day')}")
    return source.read("demand") * DAYS_PER_YEAR / days


def _discontinued(source: ItemColumns) -> Mask:
    stopped = np.zeros(len(source.names), dtype=bool)
    for name, words in (
        ("status", ["discontinued"]),
        ("discontinued", ["yes", "discontinued"]),
        ("active", ["no", "discontinued"]),
    ):
        if source.catalogue.has(name):
            stopped |= [word_of(cell) in words for cell in source.fields[name].cells]
            source.record("Status", source.fields[name])
    if names := [source.names[item] for item in stopped.nonzero()[0]]:
        source.context.notes.append(
            f"{counted(len(names), 'discontinued item')} listed, and not ordered: "
            f"{listed(names, 3)}"
        )
    return stopped


def _settle_missing(source: ItemColumns, yearly: Floats, table: "History | None") -> None:
    """An empty cell is a fault. An item that a table of sales does not mention has sold nothing."""
    missing, main = np.isnan(yearly), source.catalogue.main
    if source.catalogue.has("demand"):
        column = source.fields["demand"]
        blank: Mask = missing & (np.array(column.rows) >= 0)
        blank &= ~table.present if table else True
        source.figures.require(blank, column, "Demand", "is missing. Type a number, or 0.")
        missing &= ~blank
    if table and main.columns.periods and main.kind != Kind.STOCK_HISTORY:
        column = main.latest(next(iter(main.columns.periods)))
        blank = missing & table.is_blank
        source.figures.require(
            blank, column, "Demand", "is missing in every period. Type a number, or 0."
        )
        missing &= ~blank
    if names := [source.names[item] for item in missing.nonzero()[0]]:
        source.context.warnings.append(
            f"{counted(len(names), 'item')} without sales or demand listed, and not ordered: "
            f"{listed(names, 3)}"
        )
    yearly[np.isnan(yearly)] = 0
