"""The figures that a steady plan needs of each item, with every fault noted."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from jrp_xl.model.problem import Floats
from jrp_xl.reading.cells.grid import cell_at, error_of, is_blank
from jrp_xl.reading.cells.long_rows import Mask
from jrp_xl.reading.cells.numbers import looks_numeric
from jrp_xl.reading.meaning.costs import read_holding_cost, read_minor_cost
from jrp_xl.reading.meaning.demand import Demand, read_demand
from jrp_xl.reading.meaning.item_columns import ItemColumns
from jrp_xl.reading.meaning.joined import Joined
from jrp_xl.reading.meaning.supplier_terms import SupplierRow, names_by_code
from jrp_xl.reading.vocabulary.fields import FIELDS


class Items(NamedTuple):
    """`figures` holds an array for each of `Problem`'s arguments that varies by item."""

    source: ItemColumns
    suppliers: list[str] | None
    demand: Demand
    ordered: Mask
    figures: dict[str, Floats]


def read_items(source: ItemColumns, terms: Sequence[SupplierRow]) -> Items:
    for name in ("item", "description", "supplier"):
        if name in source.fields:
            source.record(FIELDS[name].label, source.fields[name])
    suppliers = (
        names_by_code(source.fields["supplier"].texts(), terms)
        if source.catalogue.has("supplier")
        else None
    )
    _check_labels(source)
    for part in source.catalogue.parts:
        _check_row_lengths(source, part)
    demand = read_demand(source)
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
    return Items(source, suppliers, demand, ordered, figures)


def _check_labels(source: ItemColumns) -> None:
    for name in ("item", "supplier"):
        for position, cell in enumerate(source.fields[name].cells if name in source.fields else ()):
            if error := error_of(cell):
                message = f"the {name} shows {error}. Mend or calculate its formula."
                source.figures.fault(position, source.fields[name], message)


def _check_row_lengths(source: ItemColumns, part: Joined) -> None:
    """An unquoted 1,200 in a CSV file moves every later figure one column along."""
    table, width = part.table, len(part.table.header)
    if table.grid.kind != "csv" or table.across or not table.has_header:
        return
    beyond = part.columns.coded(width)
    if all(map(is_blank, beyond.cells)):
        return
    is_for_orders = (
        part.lines.found.role in ("stock", "open_orders") and part is not source.catalogue.main
    )
    figures = source.order_figures if is_for_orders else source.figures
    ends_in_number = part.columns.holds_numbers(width - 1)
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
