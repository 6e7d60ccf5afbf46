"""Read any column of the items in the way that its row in `FIELDS` asks for."""

from functools import cached_property

import numpy as np

from jrp_xl.errors import InputError
from jrp_xl.model.inputs import ColumnRead
from jrp_xl.model.problem import Floats
from jrp_xl.model.wording import figure, listed
from jrp_xl.reading.apply.items.catalogue import Catalogue
from jrp_xl.reading.apply.items.item_units import ItemUnits
from jrp_xl.reading.apply.rows.numbers import Column, Figures
from jrp_xl.reading.cells.grid import is_blank, quoted
from jrp_xl.reading.cells.long_rows import Mask
from jrp_xl.reading.options.values import is_best
from jrp_xl.reading.vocabulary.fields import FIELDS, Field
from jrp_xl.reading.vocabulary.headers import DAYS_IN, PERIODS_PER_YEAR, UNCLEAR, read_header
from jrp_xl.reading.vocabulary.units import is_measure, unit_of


class ItemColumns:
    """Figures have one entry for each item, and are NaN where the tables have none.

    `figures` collects the faults that stop a plan, and `order_figures` those that stop orders.
    """

    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue, self.context = catalogue, catalogue.context
        self.names, self.fields = catalogue.names, catalogue.fields
        self.options = self.context.options
        self.figures = Figures(self.names, self.context.numbers)
        self.order_figures = Figures(self.names, self.context.numbers)
        self.sizes: dict[str, Floats] = {}  # by label, for each column that was converted
        self.rates: Floats | float = 1.0  # what turns each item's prices into the buyer's currency
        self._read: dict[str | Column, Floats] = {}

    @cached_property
    def units(self) -> ItemUnits:
        column = self.fields.get("pack")
        packs = self.figures.numbers(column, "Pack") if column else np.zeros(len(self.names))
        return ItemUnits(self.catalogue, packs)

    def read(self, name: str) -> Floats:
        """A field's figures, in the items' units, with spans of time in days."""
        if name not in self._read:
            self._read[name] = self._figures_of(name)
        return self._read[name]

    def usage(
        self, column: Column, limit: str, needed: Mask, *, for_orders: bool = False
    ) -> Floats:
        """What one unit of each item takes of a limit. The `needed` items must have a figure."""
        figures = self.order_figures if for_orders else self.figures
        if column is self.fields.get("unit_cost"):
            self._read[column] = self.read("unit_cost")
        elif column not in self._read:
            values = figures.numbers(column, column.header)
            self._read[column] = values / self._size(column, values, unit_of(column.header).per)
            self.record(f"Use of {limit}", column)
        cause = f"is missing, and {limit} needs it. Type a number, or switch that off."
        figures.require(needed & np.isnan(self._read[column]), column, column.header, cause)
        return self._read[column]

    def record(self, label: str, column: Column, conversion: str = "") -> None:
        if not column.is_empty:
            earlier = self.context.columns_read.get(label)
            steps = dict.fromkeys(filter(None, (earlier.conversion if earlier else "", conversion)))
            self.context.columns_read[label] = ColumnRead(
                label, column.header, column.place, "; ".join(steps)
            )

    def texts(self, name: str) -> list[str] | None:
        if name not in self.fields:
            return None
        self.record(FIELDS[name].label, self.fields[name])
        return self.fields[name].texts()

    def yearly(self, name: str, values: Floats) -> Floats:
        period = self.period(name, self.options.get("per") or "year")
        times = PERIODS_PER_YEAR[period]
        if self.catalogue.has(name):
            conversion = f"per {period}" + (f", times {figure(times)}" if times > 1 else "")
            self.record(FIELDS[name].label, self.fields[name], conversion)
            if times > 1:
                self.context.note("period", f"{FIELDS[name].label} was read as per {period}")
        return values * times

    def period(self, name: str, default: str) -> str:
        """The period of a field's column: the header's, or else the default."""
        if not self.catalogue.has(name):
            return default
        column = self.fields[name]
        aspect = {"demand": "period", "lead_time": "lead_time_unit"}.get(name)
        mapping = self.catalogue.part_of(column).columns.mapping
        period = (aspect and mapping.value(aspect)) or read_header(column.header).period
        if period == "span":
            return "year"
        if period == UNCLEAR:
            raise InputError(
                f"{column.place}: {quoted(column.header)} names a span of time. "
                "Give the figures per day, week, month, quarter or year, and say so in the header."
            )
        return period or default

    def faulty(self, *names: str) -> Mask:
        faulty = np.zeros(len(self.names), dtype=bool)
        wanted = {self.fields.get(name) for name in names}
        faulty[[at for at, found in self.figures.faults.items() if wanted & found.keys()]] = True
        return faulty

    def _figures_of(self, name: str) -> Floats:
        if not self.catalogue.has(name):
            return np.full(len(self.names), np.nan)
        column, field = self.fields[name], FIELDS[name]
        figures = (
            self.order_figures if field.for_orders or name == "selling_price" else self.figures
        )
        if name == "service_level":
            cells = [None if is_best(cell) else cell for cell in column.cells]
            column = Column(column.table, column.index, column.rows, cells)
        unit = unit_of(column.header)
        if name == "moq" and unit.money:
            raise InputError(
                f"{column.place}: {quoted(column.header)} is in money (`min_order` takes that). "
                "Give it in plain units, and say so in the header."
            )
        _check_scale(column)
        self.record(field.label, column)
        period = self.period(name, "day") if field.holds == "days" else "day"
        mapping = self.catalogue.part_of(column).columns.mapping
        # More may have come back than was sold.
        is_net = name == "demand" and mapping.value("period") == "span"
        values = figures.numbers(column, field.label, "balance" if is_net else field.holds, period)
        values = values.clip(0) if is_net else values
        if name in ("demand", "on_hand") and mapping.value("blank_figure") == "zero":
            values[list(map(is_blank, column.cells))] = 0
        if period != "day":
            self.record(field.label, column, f"in {period}s, times {figure(DAYS_IN[period])}")
            return values * DAYS_IN[period]
        if name in ("unit_cost", "holding_cost", "selling_price", "shortage_cost"):
            values = values * (self.rates if name == "unit_cost" else 1)
            return values / self._size(column, values, unit.per or unit.of, field)
        if name == "pack":
            return (
                values * self._size(column, values, unit.of, field)
                if is_measure(unit.of)
                else values
            )
        if field.holds in ("count", "balance"):
            values = values * self._size(column, values, unit.of or self.units.of_counts, field)
            return self._with_addends(name, values)
        return values

    def _with_addends(self, name: str, values: Floats) -> Floats:
        """A blank cell is 0, unless all of an item's are."""
        field, part = FIELDS[name], self.catalogue.part_of(self.fields[name])
        columns = [part.total(index) for index in part.columns.all(name)[1:]]
        for column in columns:
            more = self.order_figures.numbers(column, field.label, field.holds)
            more = more * self._size(
                column, more, unit_of(column.header).of or self.units.of_counts, field
            )
            values = np.where(np.isnan(values), more, values + np.nan_to_num(more))
        if columns:
            headers = [column.header for column in (self.fields[name], *columns)]
            # Available and On hand are two figures for one stock, and not two stores.
            is_twice = name == "on_hand" and any(
                read_header(h).field and "(" not in h for h in headers
            )
            say = self.context.check if is_twice else self.context.note
            say(
                "added_up",
                f"{field.label} is the sum of {listed(list(map(quoted, headers)), 8)}",
                for_orders=True,
            )
        return values

    def _size(
        self, column: Column, values: Floats, unit: str | None, field: Field | None = None
    ) -> Floats:
        """How many of each item's own units are in the unit that a column counts, or is per."""
        _check_scale(column)
        sizes = self.units.sizes(unit, f"{column.place}: {quoted(column.header)}")
        figures = self.order_figures if field and field.for_orders else self.figures
        cause = (
            f"is by the {unit}, which does not convert to the item's unit. Give its Pack, or "
            "convert it."
        )
        figures.require(
            np.isnan(sizes) & (values > 0), column, field.label if field else column.header, cause
        )
        sizes = np.where(np.isnan(sizes), 1, sizes)
        if field and (sizes != 1).any():
            self.sizes[field.label] = sizes
            self.record(field.label, column, f"converted to {self.units.name}")
            self.context.note(
                "converted", f"{quoted(column.header)} was converted to {self.units.name}"
            )
        return sizes


def _check_scale(column: Column) -> None:
    if unit_of(column.header).scaled:
        raise InputError(
            f"{column.place}: {quoted(column.header)} is in thousands, cents or the like. "
            "Give it in plain units, and say so in the header."
        )
