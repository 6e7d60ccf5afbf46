"""The figures that a steady plan needs of each item, with every fault noted."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from jrp_xl.model.problem import Floats
from jrp_xl.reading.apply.items.costs import read_holding_cost, read_minor_cost
from jrp_xl.reading.apply.items.demand import Demand, read_demand
from jrp_xl.reading.apply.items.item_columns import ItemColumns
from jrp_xl.reading.apply.rows.joined import Joined
from jrp_xl.reading.apply.terms.currencies import Currencies
from jrp_xl.reading.apply.terms.supplier_terms import SupplierRow, names_by_code
from jrp_xl.reading.cells.grid import cell_at, error_of, is_blank
from jrp_xl.reading.cells.long_rows import Mask, coded
from jrp_xl.reading.cells.numbers import looks_numeric, rough_number
from jrp_xl.reading.vocabulary.fields import FIELDS, SUPPLIERS

if TYPE_CHECKING:
    from jrp_xl.reading.apply.offers.tables import OfferTable

_FEW_UNPRICED = 0.05


class Items(NamedTuple):
    """`figures` holds an array for each of `Problem`'s arguments that varies by item."""

    source: ItemColumns
    suppliers: list[str] | None
    demand: Demand
    ordered: Mask
    figures: dict[str, Floats]
    currencies: Currencies
    offers: list["OfferTable"]


def read_items(source: ItemColumns, terms: Sequence[SupplierRow]) -> Items:
    for name in ("item", "description", "supplier"):
        if name in source.fields:
            source.record(FIELDS[name].label, source.fields[name])
    named = next(filter(source.catalogue.has, SUPPLIERS), None)
    if named == "supplier_code":
        source.record("Supplier", source.fields[named])
    suppliers = names_by_code(source.fields[named].texts(), terms) if named else None
    _check_labels(source)
    for part in source.catalogue.parts:
        _check_row_lengths(source, part)
    offers: list[OfferTable] = []
    if source.catalogue.price_lists:
        from jrp_xl.reading.apply.offers.tables import offer_tables

        offers = offer_tables(source, terms)
    priced = [(source, suppliers), *((table.source, table.suppliers) for table in offers)]
    currencies = Currencies([(one.catalogue, names) for one, names in priced], terms)
    for (one, _), rates in zip(priced, currencies.rates, strict=True):
        one.rates = rates
    demand = read_demand(source)
    ordered, unit_cost = demand.yearly > 0, source.read("unit_cost")
    unpriced = _without_cost(source, ordered, unit_cost)
    demand.yearly[unpriced], ordered = 0, ordered & ~unpriced
    for series in filter(None, (demand.history, demand.forecast)):
        series.quantities[unpriced] = np.nan
    return Items(source, suppliers, demand, ordered, figures_of(source, demand), currencies, offers)


def figures_of(source: ItemColumns, demand: Demand) -> dict[str, Floats]:
    ordered, unit_cost = demand.yearly > 0, source.read("unit_cost")
    figures = {
        "demand": demand.yearly,
        "unit_cost": unit_cost,
        "minor_cost": read_minor_cost(source, ordered),
    }
    figures["holding_cost"], from_rate = read_holding_cost(source, ordered, unit_cost)
    figures["holding_follows_price"] = from_rate.astype(float)
    figures |= {field.rule: source.read(name) for name, field in FIELDS.items() if field.rule}
    # A discontinued item needs no figures.
    for item in np.flatnonzero(demand.stopped).tolist():
        source.figures.faults.pop(item, None)
    return figures


def _without_cost(source: ItemColumns, ordered: Mask, unit_cost: Floats) -> Mask:
    """The items that are asked about, and stop no others.

    A stock report values what is there, so it has no cost for what has run out. And among an
    export's many items, a few are samples or fees.
    """
    has, unpriced = source.catalogue.has, ordered & ~(unit_cost > 0) & ~source.faulty("unit_cost")
    if has("holding_cost") or not has("unit_cost") or (unpriced == ordered).all():
        return unpriced & False
    part = source.catalogue.part_of(column := source.fields["unit_cost"])
    is_typed = not part.lines.is_log and part.columns.mapping.value(column.index) == "unit_cost"
    if is_typed and unpriced.sum() > _FEW_UNPRICED * ordered.sum():
        stock = source.fields["on_hand"].cells if has("on_hand") else [1] * len(ordered)
        unpriced &= [is_blank(cell) or rough_number(cell) <= 0 for cell in stock]
    if names := [source.names[i] for i in np.flatnonzero(unpriced)]:
        place = column.place_of(int(unpriced.argmax()))
        source.context.check(
            "without_cost",
            "{items} with demand but no cost, so not ordered until you give one",
            names,
            place,
        )
    return unpriced


def _check_labels(source: ItemColumns) -> None:
    for name in ("item", "supplier"):
        for position, cell in enumerate(source.fields[name].cells if name in source.fields else ()):
            if error := error_of(cell):
                message = f"the {name} shows {error}. Mend or calculate its formula."
                source.figures.fault(position, source.fields[name], message)


def _check_row_lengths(source: ItemColumns, part: Joined) -> None:
    """An unquoted 1,200 in a CSV file moves every later figure one column along."""
    table, width = part.table, len(part.table.header)
    if table.grid.kind != "csv" or table.across or not table.header:
        return
    beyond = coded(table.rows, width)
    if all(map(is_blank, beyond.cells)):
        return
    is_for_orders = part.role in ("stock", "open_orders") and part is not source.catalogue.main
    figures = source.order_figures if is_for_orders else source.figures
    ends_in_number = table.holds_numbers(width - 1)
    for row in np.flatnonzero(beyond.filled & (part.owners >= 0))[:1000].tolist():
        if (
            looks_numeric(beyond.at(row))
            or looks_numeric(cell_at(table.rows[row], width - 1)) != ends_in_number
        ):
            figures.fault(
                int(part.owners[row]),
                table.place(row, width),
                f"the row has more fields than the header. Put quotes around any name or "
                f'number that holds a "{table.grid.delimiter}".',
            )
