"""The demand that the buyer did not type, from the sales or else from the forecast."""

from typing import NamedTuple

import numpy as np

from jrp_xl.demand.average import plain_average
from jrp_xl.errors import InputError
from jrp_xl.model.problem import DAYS_PER_YEAR, Floats
from jrp_xl.model.series import Series
from jrp_xl.model.wording import counted
from jrp_xl.reading.apply.history.history import History, read_history
from jrp_xl.reading.apply.items.item_columns import ItemColumns
from jrp_xl.reading.apply.items.successors import inherit_history
from jrp_xl.reading.cells.grid import quoted
from jrp_xl.reading.cells.long_rows import Mask
from jrp_xl.reading.tables.date_columns import first_days, month_numbers


class Dated(NamedTuple):
    sales: History | None
    forecast: History | None
    is_from_history: Mask


def fill_in(
    source: ItemColumns, yearly: Floats, stopped: Mask, successors: dict[int, int]
) -> Dated:
    """Fill in `yearly` where it is NaN. `stopped` marks the items that are no longer ordered."""
    sales = _table(source, "sales", yearly, successors)
    from_history = np.zeros(len(yearly), dtype=bool)
    if sales:
        from_history = np.isnan(yearly) & sales.present & ~source.faulty("demand")
        if from_history.any():
            yearly[from_history] = _average(source, sales)[from_history]
        from_history &= not _is_a_typical_year(source)
    forecast = _table(source, "forecast", yearly, successors)
    if forecast and (lacking := np.isnan(yearly) & forecast.present).any():
        yearly[lacking] = _coming_year(source, forecast.series)[lacking]
        source.context.note(
            "from_forecast",
            f"the yearly demand of {counted(int(lacking.sum()), 'item')} is that of the forecast",
        )
    for table in filter(None, (sales, forecast)):
        table.series.quantities[stopped] = np.nan
    return Dated(sales, forecast, from_history)


def _table(
    source: ItemColumns, role: str, yearly: Floats, successors: dict[int, int]
) -> History | None:
    """A fault stops the plan only where the plan needs the table. Otherwise it stops orders."""
    needed, context = np.isnan(yearly), source.context
    said = len(context.remarks)
    if not needed.any():
        context.idle_roles.add(role)
    try:
        table = read_history(source, role)
    except InputError as error:
        if (needed & ~source.faulty("demand")).any():
            raise
        source.context.order_faults.append(str(error))
        return None
    if not needed.any():
        context.remarks[said:] = [one._replace(for_orders=True) for one in context.remarks[said:]]
    for item, place, cause in table.faults if table else ():
        figures = source.figures if needed[item] else source.order_figures
        figures.fault(item, place, f"for {quoted(source.names[item])}, {cause}")
    if table:
        inherit_history(successors, table)
    return table


def _has_twelve_months(source: ItemColumns) -> bool:
    parts = source.catalogue.of("sales")
    stamps = list(parts[0].columns.periods.values())
    return (
        len(parts) == 1 and len(set(stamps)) == len(stamps) == 12 and "year" not in parts[0].columns
    )


def _is_a_typical_year(source: ItemColumns) -> bool:
    """January to December of no year in particular: December is not the latest news."""
    periods = source.catalogue.of("sales")[0].columns.periods
    return _has_twelve_months(source) and all(
        s.number and s.grain == "month" for s in periods.values()
    )


def _is_a_whole_year(source: ItemColumns, sales: History) -> bool:
    days = sales.series.days
    return _has_twelve_months(source) and len(days) == 12 and int(days.sum()) in (365, 366)


def _average(source: ItemColumns, sales: History) -> Floats:
    days = source.options.get("history_days")
    if not days and _is_a_whole_year(source, sales):
        return np.where(sales.is_blank, np.nan, np.maximum(sales.totals, 0))
    average = plain_average(sales.series, days, source.context.today)
    source.context.remarks += average.remarks
    return average.yearly


def _coming_year(source: ItemColumns, forecast: Series) -> Floats:
    """The forecast's average over its first year from today. Whole months count as twelfths."""
    today, edges = source.context.today.toordinal(), forecast.edges
    ahead = edges[1:] > today if edges[-1] > today else np.ones(len(edges) - 1, dtype=bool)
    ahead &= edges[:-1] + forecast.days / 2 < edges[:-1][ahead][0] + DAYS_PER_YEAR
    quantities, days = forecast.quantities[:, ahead], forecast.days[ahead]
    are_months = (first_days(month_numbers(edges)) == edges).all()
    years = np.diff(month_numbers(edges))[ahead] / 12 if are_months else days / DAYS_PER_YEAR
    with np.errstate(invalid="ignore"):
        return np.maximum(np.nansum(quantities, axis=1) / (~np.isnan(quantities) @ years), 0)
