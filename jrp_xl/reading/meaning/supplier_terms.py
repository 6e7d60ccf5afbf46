"""The Suppliers table, which gives each supplier its own options and capacities."""

from collections.abc import Sequence
from typing import NamedTuple

from jrp_xl.errors import InputError
from jrp_xl.model.wording import listed
from jrp_xl.reading.cells.grid import (
    Cell,
    Grid,
    Row,
    cell_at,
    is_blank,
    quoted,
    text_of,
)
from jrp_xl.reading.cells.numbers import looks_numeric
from jrp_xl.reading.meaning.catalogue import Catalogue
from jrp_xl.reading.meaning.item_columns import ItemColumns
from jrp_xl.reading.meaning.item_keys import item_key
from jrp_xl.reading.meaning.limits import (
    LimitRow,
    is_limit,
    is_supplier_header,
    limit_row,
)
from jrp_xl.reading.meaning.supplier_groups import SupplierGroups, supplier_key
from jrp_xl.reading.options.given import Given
from jrp_xl.reading.options.table import OPTIONS, option_named
from jrp_xl.reading.tables.finding import filled_rows
from jrp_xl.reading.vocabulary.headers import bare, read_header

_SUPPLIER_OPTIONS = [name for name, option in OPTIONS.items() if option.per_supplier]
# What one order costs with a supplier is its major cost.
_OPTION_OF = {
    "lead_time": "Lead time",
    "service_level": "Service level",
    "minor_cost": "Major cost",
}


class SupplierRow(NamedTuple):
    """What a Suppliers table says of one supplier. `others` may be capacities of limits."""

    name: str
    options: list[Given]
    others: list[Given]
    code: str = ""


def read_suppliers(grid: Grid) -> list[SupplierRow]:
    rows = list(filled_rows(grid))
    for place, (_, header) in enumerate(rows[:20]):
        names = [i for i, cell in enumerate(header) if is_supplier_header(cell)]
        if names and sum(not is_blank(cell) for cell in header) > 1:
            codes = [i for i, cell in enumerate(header) if _is_code(cell)]
            name = next((i for i in names if i not in codes), names[0])
            return [
                _supplier_row(grid, header, name, [*codes, name][0], *row)
                for row in rows[place + 1 :]
            ]
    if any(looks_numeric(cell) for _, row in rows for cell in row):
        raise InputError(f"Sheet {grid.name} has no Supplier column. Add that header.")
    return []


def names_by_code(suppliers: list[str], rows: Sequence[SupplierRow]) -> list[str]:
    """The suppliers' names, where items know them by their codes."""
    names = {
        item_key(row.code): row.name for row in rows if row.code != row.name or row.code.isdigit()
    }
    return (
        [names.get(item_key(supplier), supplier) for supplier in suppliers] if names else suppliers
    )


def named_as_items(rows: list[SupplierRow], catalogue: Catalogue) -> list[SupplierRow]:
    """Name the rows that have only a code, where the items have both."""
    if not (rows and catalogue.has("supplier") and catalogue.has("supplier_code")):
        return rows
    codes, names = (catalogue.fields[name].texts() for name in ("supplier_code", "supplier"))
    name_of = {
        item_key(code): name for code, name in zip(codes, names, strict=True) if code != name
    }
    return [row._replace(name=name_of.get(item_key(row.code)) or row.name) for row in rows]


def match_terms(
    suppliers: Sequence[SupplierRow],
    groups: SupplierGroups,
    limits: Sequence[LimitRow],
    source: ItemColumns,
) -> dict[str, SupplierRow]:
    terms: dict[str, SupplierRow] = {}
    notes = source.context.notes
    for row in suppliers:
        if terms.setdefault(supplier_key(row.name), row) is not row and row.name:
            raise InputError(f"The Suppliers table has {quoted(row.name)} twice. Keep one row.")
    if groups.suppliers is None and supplier_key(source.options.get("supplier") or "") in terms:
        return {"": terms[supplier_key(source.options.get("supplier") or "")]}
    if strangers := [row.name for key, row in terms.items() if key and key not in groups.positions]:
        notes.append(f"in the Suppliers table but on no item: {listed(strangers)}")
    others = dict.fromkeys(given.name for row in suppliers for given in row.others)
    if unread := [name for name in others if not is_limit(name, limits, source.catalogue)]:
        notes.append(f"Suppliers columns that name no limit or rule: {listed(unread)}")
    return terms


def limits_of(
    terms: SupplierRow | None, general: Sequence[LimitRow], source: ItemColumns
) -> list[LimitRow]:
    limits = {bare(limit.name): limit for limit in general}
    for given in terms.others if terms else ():
        if is_limit(given.name, general, source.catalogue):
            own = limit_row(given, source.options.get("decimal"))
            shared = limits.get(bare(given.name), own)
            limits[bare(given.name)] = shared._replace(capacity=own.capacity, place=own.place)
    return [limit for limit in limits.values() if limit.capacity]


def _is_code(header: Cell) -> bool:
    return read_header(text_of(header)).field == "supplier_code" or bare(header) in (
        "id",
        "code",
        "no",
    )


def _as_option(header: str) -> str:
    """A column may be headed as it would be among the items, in any language."""
    meaning = read_header(header)
    if (option_named(header) or "") in OPTIONS or meaning.field not in _OPTION_OF:
        return header
    return _OPTION_OF[meaning.field] + (f" ({meaning.period}s)" if meaning.period else "")


def _supplier_row(
    grid: Grid, header: Row, name: int, code: int, index: int, row: Row
) -> SupplierRow:
    found = SupplierRow(
        text_of(cell_at(row, name)) or text_of(cell_at(row, code)),
        [],
        [],
        text_of(cell_at(row, code)),
    )
    for column, label in enumerate(header):
        cell = cell_at(row, column)
        if column in (name, code) or is_blank(label) or is_blank(cell):
            continue
        given = Given(_as_option(text_of(label)), cell, grid.place(index, column))
        (found.options if option_named(given.name) in _SUPPLIER_OPTIONS else found.others).append(
            given
        )
    if not found.name and found.options + found.others:
        raise InputError(f"{grid.place(index, name)}: the supplier's name is missing. Type it.")
    return found
