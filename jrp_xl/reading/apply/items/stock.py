"""What orders need of each item, and a steady plan does not. No fault here stops a plan."""

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from jrp_xl.errors import InputError
from jrp_xl.model.inputs import StockFigures
from jrp_xl.model.problem import Floats
from jrp_xl.model.remarks import Remark
from jrp_xl.model.stock import MAX_HORIZON_DAYS, OpenOrder
from jrp_xl.reading.apply.items.demand import Demand
from jrp_xl.reading.apply.items.item_columns import ItemColumns
from jrp_xl.reading.apply.rows.joined import Joined
from jrp_xl.reading.apply.rows.numbers import percentages
from jrp_xl.reading.cells.dates import stamp_of
from jrp_xl.reading.cells.long_rows import Mask
from jrp_xl.reading.options.values import NEVER_SHORT
from jrp_xl.reading.tables.date_columns import days_of
from jrp_xl.reading.tables.table import headers_seen
from jrp_xl.reading.vocabulary.fields import FIELDS, ITEM_FIELDS
from jrp_xl.reading.vocabulary.headers import DAYS_IN

if TYPE_CHECKING:
    from jrp_xl.reading.apply.items.open_orders import OpenLine

_STALE_DAYS = 7
# By this age, orders have a note of their own on a history by day, week or month.
_OLD_HISTORY_DAYS = 100


class ItemStock:
    """The stock figures of all items, from which each supplier takes its own."""

    def __init__(self, source: ItemColumns, demand: Demand) -> None:
        self.source, self.demand, self.context = source, demand, source.context
        self.ordered = demand.yearly > 0
        self._has = source.catalogue.has
        self.columns = {
            name: self._read(name) for name, field in ITEM_FIELDS.items() if field.for_orders
        }
        self._require(
            self.columns["lead_time"] > MAX_HORIZON_DAYS, "lead_time", "is over ten years."
        )
        self._check_stock()
        self._leave_discontinued_debts()
        self._convert_levels()
        self._convert_spread()
        self.columns["safety_stock"] = np.where(
            demand.stopped, np.nan, self.columns["safety_stock"]
        )
        self._due = self._due_beside_on_order()
        self._lines: dict[int, list[OpenLine]] = defaultdict(list)
        if source.catalogue.of("open_orders"):
            from jrp_xl.reading.apply.items.open_orders import read_open_lines

            for line in read_open_lines(source):
                self._lines[line.item].append(line)

    def check_lead_times(self, items: Mask, values: Mapping[str, Any]) -> list[Remark]:
        """A remark if these items have none at all. `values` are the options in force for them."""
        if "lead_time_days" in values or not items.any():
            return []
        if self._has("lead_time"):
            lacking = items & np.isnan(self.columns["lead_time"])
            self._require(lacking, "lead_time", "is missing. Type it, or set `lead_time_days`.")
            return []
        text = "no lead time is given, so orders arrive at once: set `lead_time_days`"
        return [Remark("no_lead_time", "note", text, for_orders=True)]

    def of(
        self, positions: list[int], values: Mapping[str, Any], faults: list[str]
    ) -> StockFigures:
        """`values` are the options in force for these items, and `faults` what is wrong in them."""
        at = np.array(positions)
        part = {name: column[at] for name, column in self.columns.items()}
        demand = self.demand
        lead_time, level = (
            np.where(np.isnan(part[name]), values.get(option, np.nan), part[name])
            for name, option in (
                ("lead_time", "lead_time_days"),
                ("service_level", "service_level"),
            )
        )
        lead_time = np.ceil(np.nan_to_num(lead_time).round(6)).clip(0, MAX_HORIZON_DAYS)
        return StockFigures(
            on_hand=np.nan_to_num(part["on_hand"]) if self._has("on_hand") else None,
            lead_time_days=lead_time,
            safety_stock=part["safety_stock"],
            demand_sd=part["demand_sd"],
            service_level=level,
            demand_is_from_history=demand.is_from_history[at],
            open_orders=self._open_orders(positions, part["on_order"], lead_time),
            history=demand.history.of_items(positions) if demand.history else None,
            forecast=demand.forecast.of_items(positions) if demand.forecast else None,
            faults=(
                *self.context.order_faults,
                *faults,
                *self.source.order_figures.faults_in(positions),
            ),
        )

    def _open_orders(
        self, positions: list[int], on_order: Floats, lead_time: Floats
    ) -> tuple[OpenOrder, ...]:
        """An On order column counts for what the table of open orders does not explain."""
        orders, unexplained = [], np.nan_to_num(on_order)
        for index, position in enumerate(positions if self._lines else ()):
            for _, quantity, due, placed in self._lines.get(position, ()):
                due = placed + dt.timedelta(int(lead_time[index])) if placed else due
                orders.append(OpenOrder(index, quantity, due))
                unexplained[index] -= quantity * (due is None or due >= self.context.today)
        rest = np.flatnonzero(unexplained > 0).tolist()
        dues = (self._due.get(positions[index]) for index in rest)
        return (*orders, *map(OpenOrder, rest, unexplained[rest].tolist(), dues))

    def _due_beside_on_order(self) -> dict[int, dt.date]:
        """By item. A date that has passed may be that of the last delivery, and says nothing."""
        if not self._has("on_order"):
            return {}
        part = self.source.catalogue.part_of(self.source.fields["on_order"])
        if "due_date" not in part.columns:
            return {}
        column = part.latest(part.columns.fields["due_date"])
        stamps = [stamp_of(cell, "day") for cell in column.cells]
        days = days_of(stamps, part.lines.date_order)
        coming = np.flatnonzero(days >= self.context.today.toordinal()).tolist()
        return {item: dt.date.fromordinal(int(days[item])) for item in coming}

    def _read(self, name: str) -> Floats:
        try:
            return self.source.read(name)
        except InputError as error:
            self.context.order_faults.append(str(error))
            return np.zeros(len(self.ordered))

    def _require(self, wrong: Mask, name: str, cause: str) -> None:
        if wrong.any():
            self.source.order_figures.require(
                wrong, self.source.fields[name], FIELDS[name].label, cause
            )

    def _check_stock(self) -> None:
        """An empty cell is a fault. A stock list leaves out the items that have run out."""
        if not self._has("on_hand"):
            for part in self.source.catalogue.parts + self.source.catalogue.unmatched:
                if part.role == "stock" and not (
                    part.columns.periods or part.columns.has_any("in_stock", "out_of_stock")
                ):
                    self.context.order_faults.append(
                        f"{part.table.grid.label} gives no stock for these items. Check its item "
                        "codes, or name its column, as in `column on_hand=HEADER`. "
                        f"{headers_seen([part.table])}"
                    )
            return
        column = self.source.fields["on_hand"]
        missing, absent = (
            self.ordered & np.isnan(self.columns["on_hand"]),
            np.array(column.rows) < 0,
        )
        self._require(missing & ~absent, "on_hand", "is missing. Type a number, or 0.")
        if names := [self.source.names[item] for item in np.flatnonzero(missing & absent)]:
            text = f"{{items}} not in {column.table.grid.label}, taken to have no stock"
            self.context.check("not_in_stock_list", text, names, for_orders=True)
        part = self.source.catalogue.part_of(column)
        self._note_age(part)
        self._check_expiry(part)
        if part.role == "sales" and part.lines.is_log:
            from jrp_xl.reading.apply.history.ledger import moved_since_count

            if (moved := moved_since_count(part)).any():
                self.columns["on_hand"] = np.where(
                    moved, (self.columns["on_hand"] + moved).clip(0), self.columns["on_hand"]
                )
                text = "the last lines of {items} have no stock, so it was worked out from earlier"
                self.context.note(
                    "stock_worked_out",
                    text,
                    (self.source.names[i] for i in np.flatnonzero(moved)),
                    for_orders=True,
                )

    def _check_expiry(self, part: Joined) -> None:
        columns, today = part.columns, self.context.today.toordinal()
        if part.lines.is_log or not ("expiry" in columns and "on_hand" in columns):
            return
        dates = columns.coded(index := columns.fields["expiry"])
        stamps = [stamp_of(cell, "day") for cell in dates.cells]
        days = np.maximum(*(days_of(stamps, order) for order in ("", "month-first")))[dates.codes]
        is_past = (days > 0) & (days < today) & (part.owners >= 0)
        if len(rows := np.flatnonzero(is_past & (columns.rough("on_hand") > 0))):
            names = (self.source.names[item] for item in np.unique(part.owners[rows]))
            text = "expired stock is counted for {items}; set what you cannot sell to 0"
            place = part.table.place(int(rows[0]), index)
            self.context.check("expired", text, names, place, for_orders=True)

    def _note_age(self, part: Joined) -> None:
        if not (last := part.last_day):
            return
        age = self.context.today.toordinal() - last
        is_history = part.role == "sales" and self.demand.is_from_history.any()
        if age > _STALE_DAYS and not (is_history and age > _OLD_HISTORY_DAYS):
            self.context.note(
                "old_stock",
                f"the stock figures are those of {dt.date.fromordinal(last)}; "
                "`today` sets the day to order from",
                for_orders=True,
            )

    def _leave_discontinued_debts(self) -> None:
        owed = self.demand.stopped & (self.columns["on_hand"] < 0)
        if names := [self.source.names[item] for item in np.flatnonzero(owed)]:
            self.columns["on_hand"] = np.where(owed, 0, self.columns["on_hand"])
            text = "units are owed of {items} discontinued, and are not ordered"
            self.context.note("owed_and_discontinued", text, names, for_orders=True)

    def _convert_levels(self) -> None:
        if self._has("service_level"):
            levels, plain = (
                self.columns["service_level"],
                ~percentages(self.source.fields["service_level"]),
            )
            levels = self.columns["service_level"] = np.where(
                plain & (levels > 1), levels / 100, levels
            )
            self._require(levels >= 1, "service_level", NEVER_SHORT)

    def _convert_spread(self) -> None:
        """The variances of periods add up, so an SD grows with the root of their length."""
        if not self._has("demand_sd"):
            return
        source = self.source
        try:
            if not (period := source.period("demand_sd", "")):
                if not self._has("demand"):
                    raise InputError(
                        f"{source.fields['demand_sd'].place}: Demand SD names no period. Add (per "
                        "day) or (per week) to its header."
                    )
                period = source.period("demand", source.options.get("per") or "year")
                self.context.note(
                    "spread_period",
                    f"Demand SD names no period, and was read as per {period}, like the demand",
                    for_orders=True,
                )
        except InputError as error:
            self.context.order_faults.append(str(error))
            return
        times = math.sqrt(DAYS_IN["week"] / DAYS_IN[period])
        conversion = f"per {period}" + f", times {times:.3g} for a week" * (period != "week")
        source.record("Demand SD", source.fields["demand_sd"], conversion)
        self.columns["demand_sd"] = self.columns["demand_sd"] * times
