"""Load open orders, suppliers, offers and price breaks. Each row has a key, and so comes once."""

from collections import defaultdict
from collections.abc import Sequence

from jrp_xl.model.placed import PlacedLine
from jrp_xl.model.wording import counted
from jrp_xl.reading.apply.terms.supplier_groups import supplier_key
from jrp_xl.reading.cells.grid import Cell, is_blank, text_of
from jrp_xl.reading.cells.numbers import looks_numeric, rough_number
from jrp_xl.reading.loading.exports import Export
from jrp_xl.reading.loading.lists import COLUMN_HEADERS, OFFERS, ItemLists, has_offers
from jrp_xl.reading.loading.own_tables import OwnTables, Target
from jrp_xl.reading.options.table import CONTACT, OPTIONS, measure_named, option_named
from jrp_xl.reading.options.values import lead_time
from jrp_xl.reading.record import HEADERS, record_of
from jrp_xl.reading.tables.item_keys import item_key
from jrp_xl.reading.vocabulary.headers import DAYS_IN, period_in, read_header, span_of

_LOADED = "export"


def load_open_orders(own: OwnTables, export: Export, lists: ItemLists) -> list[str]:
    """An export replaces the lines of the last one. To a line of the buyer's it adds what came."""
    record = record_of(own.book)
    own.add(record.edit)
    coming = defaultdict(list)
    for line in export.open_lines or ():
        name = lists.name_of(export.names[line.item]) or export.names[line.item]
        if not line.is_history:
            placed = PlacedLine(line.number, "", line.placed, line.due, name, line.quantity)
            placed = placed._replace(received=line.received)
            coming[line.number.casefold(), item_key(name)].append(placed._replace(source=_LOADED))
    count, freed = sum(bool(one.quantity) for some in coming.values() for one in some), []
    for kept in record.lines:
        key = kept.number.casefold(), item_key(kept.item)
        if kept.source == _LOADED:
            freed.append(kept.row)
        elif kept.number and (same := coming.pop(key, None)):
            if (left := sum(one.quantity for one in same)) < kept.outstanding:
                # What is neither left nor received by the export's own count was cut.
                counts = [one.received for one in same if one.received is not None]
                came = max(sum(counts), kept.received or 0) if counts else kept.quantity - left
                now = kept._replace(quantity=min(came + left, kept.quantity), received=came or None)
                record.change(now, "quantity", "received")
            record.change(kept._replace(due=same[0].due or kept.due), "due")
    new = [one._replace(received=None) for some in coming.values() for one in some if one.quantity]
    for at, row in enumerate(freed):
        record.replace(row, new[at] if at < len(new) else None)
    record.add(new[len(freed) :])
    text = f"{record.grid.name}: {counted(count, 'open line')} in {export.label}"
    return [text + f", in place of the {len(freed):,} loaded before" * bool(freed) + "."]


def load_suppliers(own: OwnTables, export: Export, lists: ItemLists) -> list[str]:
    target = own.one("Suppliers", "suppliers", ["Supplier"])
    rows = _Rows(target, [target.column("Supplier", "supplier", "supplier_code")])
    for supplier in (supplier for supplier in export.suppliers if supplier.name):
        row = rows.of(supplier.name)
        cells: list[tuple[str, str, Cell]] = [
            (CONTACT[f], f, text) for f, text in supplier.contact.items()
        ]
        cells += [(name, name, cell) for name, cell, _ in supplier.capacities]
        for name, cell, _ in supplier.options:
            option = option_named(name) or name
            if option == "lead_time_days":
                days = 1 if span_of(cell)[1] else DAYS_IN.get(period_in(name) or "day", 1)
                cells.append((OPTIONS[option].label, "lead_time", lead_time(cell, None) * days))
            elif measure_named(name):
                cells.append((name, name, cell))
            else:
                cells.append((OPTIONS[option].label, option, cell))
        for header, field, cell in (one for one in cells if one[2]):
            lists.fill(target, row, target.column(header, field), cell, supplier.name)
    return [f"{target.name}: {counted(len(export.suppliers), 'row')} of {export.label}."]


def list_suppliers(own: OwnTables, exports: Sequence[Export]) -> list[str]:
    """On a Suppliers sheet that is there, each of the items' suppliers gets a row to fill in."""
    columns = (
        one.cells.get("supplier", []) + [o["supplier"] for o in one.offers] for one in exports
    )
    names = dict.fromkeys(name for column in columns for name in column if name)
    tables = own.with_role("Suppliers", "suppliers")
    if not (names and tables) or tables[0].table.across or "supplier_code" in tables[0]:
        return []
    target = own.one("Suppliers", "suppliers", ())
    rows = _Rows(target, [target.column("Supplier", "supplier")])
    known = len(rows)
    for name in names:
        rows.of(name)
    new = len(rows) - known
    return [f"{target.name}: {counted(new, 'new row')}, for email and terms."] if new else []


def load_offers(own: OwnTables, export: Export, lists: ItemLists) -> list[str]:
    tables = [
        table for table in own.tables if has_offers(table) and table.table.grid.kind == "sheet"
    ]
    target = own.target(tables[0]) if tables else own.new(OFFERS, ["Item", "Supplier"])
    rows = _Rows(
        target, [target.column(COLUMN_HEADERS[name], name) for name in ("item", "supplier")]
    )
    for offer in export.offers:
        name = lists.name_of(str(offer["item"])) or str(offer["item"])
        row = rows.of(name, offer["supplier"])
        for field in (field for field in list(offer)[2:] if not is_blank(offer[field])):
            header = "Preferred" if field == "preferred" else COLUMN_HEADERS[field]
            column, cell = target.column(header, field), offer[field]
            if field == "lead_time" and isinstance(cell, float):
                cell /= DAYS_IN.get(read_header(target.header_of(column)).period or "", 1)
            lists.fill(target, row, column, cell, name)
    return [f"{target.name}: {counted(len(export.offers), 'offer')} of {export.label}."]


def load_price_breaks(own: OwnTables, export: Export, lists: ItemLists) -> list[str]:
    target = own.one("Price breaks", "price_breaks", ["Item", "From quantity", "Unit price"])
    keys = [target.column("Item", "item"), target.column("From quantity", "break_quantity")]
    keys += [target.column(HEADERS["supplier"], "supplier")]
    rows, prices = _Rows(target, keys), target.column("Unit price", "unit_cost")
    for one in export.breaks:
        name = lists.name_of(one.item) or one.item
        lists.fill(
            target, rows.of(name, one.quantity, one.supplier or None), prices, one.price, name
        )
    return [f"{target.name}: {counted(len(export.breaks), 'row')} of {export.label}."]


class _Rows:
    """A table's rows by the cells in some of its columns."""

    def __init__(self, target: Target, columns: list[int]) -> None:
        self._edit, self._columns = target.edit, columns
        rows = range(target.edit.header + 1, len(target.edit.applied().rows))
        self._rows = {_key([target.edit.get(row, at) for at in columns]): row for row in rows}

    def __len__(self) -> int:
        return len(self._rows)

    def of(self, *cells: Cell) -> int:
        """A row is added for cells that are new."""
        if (key := _key(list(cells))) not in self._rows:
            self._rows[key] = self._edit.add_row()
            for column, cell in zip(self._columns, cells, strict=True):
                self._edit.set(self._rows[key], column, cell)
        return self._rows[key]


def _key(cells: list[Cell]) -> tuple[str | float, ...]:
    return tuple(rough_number(c) if looks_numeric(c) else supplier_key(text_of(c)) for c in cells)
