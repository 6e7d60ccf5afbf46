"""The items as one supplier offers them: its figures stand in for those of their default offers."""

from collections.abc import Mapping, Sequence
from copy import copy
from functools import cached_property

import numpy as np

from jrp_xl.model.prices import BreakRow
from jrp_xl.model.problem import Floats
from jrp_xl.reading.apply.cases import View
from jrp_xl.reading.apply.items.figures import figures_of
from jrp_xl.reading.apply.items.item_columns import ItemColumns
from jrp_xl.reading.apply.offers.default import OFFER_FIELDS
from jrp_xl.reading.apply.rows.numbers import Column
from jrp_xl.reading.cells.grid import Cell

# By item, the table that has the supplier's offer, and the offer's entry in it.
Offers = Mapping[int, tuple[ItemColumns, int]]


def view_of(default: View, offers: Offers, breaks: Mapping[int, Sequence[BreakRow]]) -> View:
    """`breaks` are the supplier's own."""
    if not offers:
        return default
    source = _Offered(default.items.source, offers)
    items = default.items._replace(source=source, figures=figures_of(source, default.items.demand))
    kept = {item: rows for item, rows in default.breaks.items() if item not in offers}
    return View(items, default.stock.with_terms_of(source), {**kept, **breaks})


def offer_faults(source: ItemColumns, item: int) -> list[str]:
    """Those of an item's faults for orders that lie in its offer, and not in its stock."""
    columns = [source.fields.get(name) for name in OFFER_FIELDS]
    faults = source.order_figures.faults.get(item, {})
    return [text for column, text in faults.items() if column in columns]


class _Offered(ItemColumns):
    def __init__(self, base: ItemColumns, offers: Offers) -> None:
        catalogue, names = copy(base.catalogue), base.fields.keys() & OFFER_FIELDS
        catalogue.fields = base.fields | {
            name: _OfferedColumn(base.fields[name], name, offers) for name in names
        }
        super().__init__(catalogue)
        self._base, self._offers, self.units = base, offers, base.units
        self.sizes = base.sizes | {
            "Unit cost": base.sizes.get("Unit cost", np.ones(len(base.names))).copy()
        }
        replaced = {base.fields[name] for name in names}
        for kind in ("figures", "order_figures"):
            faults = getattr(self, kind).faults
            faults |= {item: dict(some) for item, some in getattr(base, kind).faults.items()}
            for item, (table, at) in offers.items():
                kept = {c: text for c, text in faults.pop(item, {}).items() if c not in replaced}
                fields = {c: catalogue.fields[n] for n, c in table.fields.items() if n in names}
                theirs = getattr(table, kind).faults.get(at, {}).items()
                if kept := kept | {fields.get(column, column): text for column, text in theirs}:
                    faults[item] = kept
        for item, (table, at) in offers.items():
            sizes = table.sizes.get("Unit cost")
            self.sizes["Unit cost"][item] = 1 if sizes is None else sizes[at]

    def _figures_of(self, name: str) -> Floats:
        if name not in OFFER_FIELDS:
            return self._base.read(name)
        figures = self._base.read(name).copy()
        figures[list(self._offers)] = [table.read(name)[at] for table, at in self._offers.values()]
        return figures


class _OfferedColumn(Column):
    def __init__(self, base: Column, field: str, offers: Offers) -> None:
        super().__init__(base.table, base.index, base.rows)
        self._base, self._field, self._offers = base, field, offers

    @cached_property
    def cells(self) -> list[Cell]:
        cells = list(self._base.cells)
        for item, (table, at) in self._offers.items():
            column = table.fields.get(self._field)
            cells[item] = column.cells[at] if column else None
        return cells

    @cached_property
    def is_empty(self) -> bool:
        """A cell that an offer leaves blank is missing, where the other offers have one."""
        return self._base.is_empty and super().is_empty

    def place_of(self, position: int) -> str:
        if position not in self._offers:
            return self._base.place_of(position)
        table, at = self._offers[position]
        if column := table.fields.get(self._field):
            return column.place_of(at)
        price = table.fields["unit_cost"]
        return price.table.row_place(price.rows[at])
