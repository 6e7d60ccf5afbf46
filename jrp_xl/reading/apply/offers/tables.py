"""Every offer in force, each read as if it were an item, in its own table's units."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from copy import copy
from typing import NamedTuple

import numpy as np

from jrp_xl.errors import InputError
from jrp_xl.model.offers import in_force
from jrp_xl.model.projection import Ints
from jrp_xl.model.remarks import check, naming
from jrp_xl.reading.apply.items.catalogue import Catalogue
from jrp_xl.reading.apply.items.item_columns import ItemColumns
from jrp_xl.reading.apply.items.unit_cost import unit_cost_of
from jrp_xl.reading.apply.offers.default import (
    OF_ONE_SUPPLIER,
    OFFER_FIELDS,
    offers_on_rows,
    sellers_in,
)
from jrp_xl.reading.apply.rows.joined import Joined
from jrp_xl.reading.apply.rows.numbers import Column
from jrp_xl.reading.apply.terms.supplier_groups import supplier_key
from jrp_xl.reading.apply.terms.supplier_terms import SupplierRow, names_by_code
from jrp_xl.reading.cells.grid import quoted
from jrp_xl.reading.vocabulary.fields import FIELDS, SUPPLIERS
from jrp_xl.reading.vocabulary.units import unit_named

_LAPSED = check("lapsed_price", "no price of {items} is valid today, so one that is not was used")
_NO_SELLER = check("offer_left_out", "an offer for {items} names no supplier, and was not weighed")


class OfferTable(NamedTuple):
    """The entries of `source` are offers, each for one of `items` and from one of `suppliers`."""

    source: ItemColumns
    items: Ints
    suppliers: list[str]
    preferences: list[float]


def offer_tables(source: ItemColumns, terms: Sequence[SupplierRow]) -> list[OfferTable]:
    """Their prices are still in each supplier's own currency, and nothing else is read yet."""
    found = (_table_of(source, part, terms) for part in source.catalogue.price_lists)
    return [table for table in found if table]


def _table_of(source: ItemColumns, part: Joined, terms: Sequence[SupplierRow]) -> OfferTable | None:
    names = names_by_code(sellers_in(part), terms)
    offers, by_item = (
        offers_on_rows(part, list(map(supplier_key, names))),
        defaultdict[int, list[int]](list),
    )
    for row in part.rows[::-1].tolist():
        by_item[int(part.owners[row])] += [row] * bool(names[row])
    owners, firsts = np.full(len(part.owners), -1), dict[tuple[int, str], int]()
    rows, lapsed, today = list[int](), list[int](), source.context.today
    for item, some in sorted(by_item.items()):
        current = set(in_force([offers[row] for row in some], today))
        ended = (one for one in current if one.valid_to > dt.date.min)
        lapsed += [item] * any(not one.valid_from <= today <= one.valid_to for one in ended)
        for row in (row for row in some if offers[row] in current):
            owners[row] = firsts.setdefault((item, offers[row].supplier), len(firsts))
            rows += [row] if owners[row] == len(rows) else []
    unnamed = (
        row for row in part.rows.tolist() if not names[row] and offers[row].unit_cost < np.inf
    )
    sold = [item for item in part.owners[list(unnamed)].tolist() if by_item[item]]
    source.context.remarks += naming(_LAPSED, source.names, lapsed)
    source.context.remarks += naming(_NO_SELLER, source.names, sold)
    if not rows:
        return None
    items = part.owners[rows]
    catalogue = _catalogue_of(source.catalogue, Joined(part.lines, owners, len(rows)), items)
    own = ItemColumns(catalogue)
    try:
        own.units.own = [source.units.own[item] for item in items.tolist()]
    except InputError as error:
        _not_weighed(source, error)
        return None
    _check_units(own, source, items)
    return OfferTable(own, items, [names[r] for r in rows], [offers[r].preference for r in rows])


def read_figures(table: OfferTable, base: ItemColumns) -> bool:
    """Read the offers' figures, with their faults. False if a whole column has one."""
    source = table.source
    try:
        for name in (name for name in OFFER_FIELDS if FIELDS[name].is_figure):
            source.read(name)
    except InputError as error:
        _not_weighed(base, error)
        return False
    cause = "is missing. Type the price of this offer."
    unpriced = ~(source.read("unit_cost") > 0)
    source.figures.require(unpriced, source.fields["unit_cost"], "Unit cost", cause)
    return True


def _not_weighed(source: ItemColumns, error: InputError) -> None:
    source.context.check("offer_left_out", f"offers were not weighed: {str(error)[:-1]}")


def _catalogue_of(whole: Catalogue, part: Joined, items: Ints) -> Catalogue:
    catalogue, at = copy(whole), items.tolist()
    catalogue.context = copy(whole.context)
    catalogue.context.columns_read = {}
    catalogue.names, catalogue.parts = [whole.names[i] for i in at], [part, *whole.parts]
    catalogue.fields = {}
    for name in ("demand", "unit", *OFFER_FIELDS):
        column = whole.fields.get(name)
        if name in OFFER_FIELDS and name in part.columns:
            catalogue.fields[name] = part.field(name)
        elif column and not _is_anothers(name, whole.part_of(column), whole):
            rows, cells = [column.rows[i] for i in at], [column.cells[i] for i in at]
            catalogue.fields[name] = Column(column.table, column.index, rows, cells)
    if cost := unit_cost_of([part], catalogue.names):
        catalogue.fields["unit_cost"] = cost
    return catalogue


def _is_anothers(field: str, part: Joined, whole: Catalogue) -> bool:
    """Whether a table's figure holds for the supplier beside it, and not for the item."""
    if field in OF_ONE_SUPPLIER:
        return part.columns.has_any(*SUPPLIERS)
    return field in OFFER_FIELDS and part in whole.price_lists and "demand" not in part.columns


def _check_units(own: ItemColumns, base: ItemColumns, items: Ints) -> None:
    """A price by the box cannot be weighed against one by the piece."""
    part = own.catalogue.parts[0]
    if "unit" not in part.columns:
        return
    column, usual = part.field("unit"), base.fields["unit"].texts()
    for at, (item, unit) in enumerate(zip(items.tolist(), column.texts(), strict=True)):
        ours, theirs = (unit_named(text) or text.casefold() for text in (usual[item], unit))
        if ours and theirs and ours != theirs:
            text = (
                f"this offer is by the {quoted(unit)}, and the item by the {quoted(usual[item])}."
            )
            own.figures.fault(at, column, f"{text} Give its price in that unit.")
