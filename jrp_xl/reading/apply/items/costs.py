"""What it costs to order an item, and to hold it."""

import numpy as np
from numpy.typing import NDArray

from jrp_xl.errors import InputError
from jrp_xl.model.problem import Floats
from jrp_xl.model.wording import figure
from jrp_xl.reading.apply.items.item_columns import ItemColumns
from jrp_xl.reading.apply.rows.numbers import percentages
from jrp_xl.reading.cells.grid import quoted
from jrp_xl.reading.options.values import Rate
from jrp_xl.reading.vocabulary.headers import PERIODS_PER_YEAR, read_header

_MISSING = "is missing. Type a number."
# Holding a unit for a year seldom costs this many times its price.
_MOST_RATE = 2


def read_minor_cost(source: ItemColumns, ordered: NDArray[np.bool_]) -> Floats:
    costs, default = source.read("minor_cost"), source.options.get("minor_cost")
    if default is not None:
        _note_if_unused(source, ordered, "minor_cost", np.isnan(costs))
        return np.where(np.isnan(costs), default, costs)
    column = source.fields["minor_cost"]
    cause = "is missing. Type a number, or set `minor_cost`."
    source.figures.require(ordered & np.isnan(costs), column, "Minor cost", cause)
    return costs


def read_holding_cost(
    source: ItemColumns, ordered: NDArray[np.bool_], unit_cost: Floats
) -> tuple[Floats, NDArray[np.bool_]]:
    """Each item's h, and whether it comes from a rate."""
    fields, figures = source.fields, source.figures
    amounts = source.read("holding_cost")
    rates = _rates(source, "holding_rate", source.read("holding_rate"))
    if (column := fields.get("holding_cost")) is not None:
        is_rate = percentages(column) | read_header(column.header).percent
        if is_rate.any():
            source.context.note(
                "holding_in_percent", "percentages under Holding cost were read as holding rates"
            )
            as_rates = _rates(source, "holding_cost", np.where(is_rate, amounts, np.nan))
            rates = np.where(np.isnan(as_rates), rates, as_rates)
            cause = "is an amount among percentages. Write them all the same way."
            figures.require(~is_rate & ~np.isnan(amounts), column, "Holding cost", cause)
            amounts = np.full(len(amounts), np.nan)
        else:
            amounts = source.yearly("holding_cost", amounts)
            if (amounts == 0).all():
                source.context.check(
                    "free_holding",
                    f"{quoted(column.header)} is 0 for every item, so stock seems to cost nothing; "
                    "`column holding_cost=none` passes over it",
                )
            if 2 * ((unit_cost > 0) & (amounts > _MOST_RATE * unit_cost)).sum() > len(amounts):
                source.context.check(
                    "dear_holding",
                    f"{quoted(column.header)} is far above the unit cost; if it is a percentage or "
                    "a total, and not the cost of holding one unit, this plan is wrong",
                )
    from_rate = np.isnan(amounts)
    if (default := source.options.get("holding_rate")) is not None:
        _note_if_unused(source, ordered, "holding_rate", from_rate & np.isnan(rates))
        rates = np.where(np.isnan(rates), _yearly_rate(source, default), rates)
    faulty = source.faulty("holding_cost", "holding_rate")
    priced = ordered & from_rate & ~np.isnan(rates) & ~faulty
    if (lacking := ordered & from_rate & np.isnan(rates) & ~faulty).any():
        cause = "is missing. Type a number, or set `holding_rate`."
        figures.require(lacking, column or fields["holding_rate"], "Holding cost", cause)
    if priced.any():
        if "unit_cost" not in fields:
            raise InputError(
                "There is no Unit cost column, which a holding rate needs. Add one, or give "
                "every item a holding cost."
            )
        figures.require(priced & np.isnan(unit_cost), fields["unit_cost"], "Unit cost", _MISSING)
        cause = "is 0, so holding it would cost nothing. Type its price, or a holding cost."
        figures.require(priced & (unit_cost == 0), fields["unit_cost"], "Unit cost", cause)
    return np.where(from_rate, rates * unit_cost, amounts), from_rate


def _rates(source: ItemColumns, name: str, values: Floats) -> Floats:
    """A column of holding rates as yearly fractions. A column of 25s means 25%."""
    if (column := source.fields.get(name)) is None:
        return values
    plain = (values > 0) & ~percentages(column)
    if (large := plain & (values >= 1)).any():
        shown = figure(values[large][0])
        source.context.note("rate_in_percent", f"a holding rate of {shown} was read as {shown}%")
        cause = f"is below 1, while others are like {shown}. Write them all with a % sign."
        source.figures.require(plain & ~large, column, "Holding rate", cause)
        values = np.where(plain, values / 100, values)
    elif plain.any() and read_header(column.header).percent:
        shown = values[plain][0]
        source.context.note(
            "rate_in_percent",
            f"a holding rate of {figure(shown)} was read as {figure(100 * shown)}%",
        )
    yearly = source.yearly(name, values)
    if not read_header(column.header).period:
        cause = "is over 100% a year with `per`. Name the rate's period in its header."
        source.figures.require((yearly > 1) & (yearly > values), column, "Holding rate", cause)
    return yearly


def _yearly_rate(source: ItemColumns, rate: Rate) -> float:
    shown = figure(100 * rate.value)
    if rate.assumed:
        source.context.note("rate_in_percent", f"the holding rate of {shown} was read as {shown}%")
    period = rate.period or source.options.get("per") or "year"
    yearly = rate.value * PERIODS_PER_YEAR[period]
    if not rate.period and period != "year":
        if yearly > 1:
            raise InputError(
                f"With `per={period}`, a holding rate of {shown}% would be {yearly:.0%} a year. "
                f"Write it as {shown}%/year or {shown}%/{period}."
            )
        source.context.note("rate_period", f"the holding rate was read as {shown}% per {period}")
    return yearly


def _note_if_unused(
    source: ItemColumns, ordered: NDArray[np.bool_], option: str, lacking: NDArray[np.bool_]
) -> None:
    if ordered.any() and not (lacking & ordered).any():
        source.context.note(
            "option_unused", f"`{option}` was not used, as every item has its own figure"
        )
