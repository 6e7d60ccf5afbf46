"""Each store's shares of an item's stock and demand, where both are given by store."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from jrp_xl.model.problem import Floats
from jrp_xl.model.stock import Store
from jrp_xl.reading.apply.items.item_columns import ItemColumns
from jrp_xl.reading.apply.rows.joined import Joined
from jrp_xl.reading.apply.rows.one_store import names_store
from jrp_xl.reading.apply.stock.counts import expiry_days
from jrp_xl.reading.cells.grid import text_of
from jrp_xl.reading.cells.long_rows import Ints
from jrp_xl.reading.tables.item_keys import item_key

# The sales of so many days say how the demand divides.
_RECENT_DAYS = 91
_MOST_STORES = 200

# By store, a figure for each item.
_ByStore = dict[str, Floats]


def read_stores(source: ItemColumns, stock: Joined) -> dict[int, list[Store]]:
    """By item, for those that are in several stores."""
    for demand in _demands(source):
        for held in _stocks(stock, demand):
            # Bins and batches share no name with a store, and a warehouse may sell nothing.
            if 2 * len(demand.keys() & held.keys()) > len(demand):
                return _shares(held, demand, _spellings(source))
    return {}


def _demands(source: ItemColumns) -> Iterator[_ByStore]:
    """One for each column that may name the stores."""
    catalogue = source.catalogue
    typed = [catalogue.part_of(source.fields["demand"])] if catalogue.has("demand") else []
    for part in typed + catalogue.of("sales"):
        for column in part.columns.all("location"):
            if part in typed:
                yield _by_store(part, column, *part.figures(source.fields["demand"].index))
            elif part.sold:
                (rows, units), days = part.sold, part.lines.days
                recent = slice(None) if days is None else days[rows] > part.last_day - _RECENT_DAYS
                yield _by_store(part, column, rows[recent], units[recent])


def _stocks(part: Joined, demand: _ByStore) -> Iterator[_ByStore]:
    """One for each column that may name the stores, or one from a column for each store."""
    counts = part.columns.all("on_hand")
    if len(counts) == 1:
        for column in part.columns.all("location"):
            yield _by_store(part, column, *_free_stock(part))
        return
    held = {}
    for column in counts:
        header = part.columns.header(column)
        store = next((store for store in demand if names_store(header, store)), header)
        held[store] = _sums(part, *part.figures(column))
    yield held


def _free_stock(part: Joined) -> tuple[Ints, Floats]:
    """Rows and their units: the stock that has not expired, and as negatives what is reserved."""
    columns = part.columns
    rows, units = part.figures(columns.fields["on_hand"])
    if "expiry" in columns:
        days = expiry_days(part)[rows]
        units = np.where((days > 0) & (days < part.lines.context.today.toordinal()), 0, units)
    for more, reserved in map(part.figures, columns.all("reserved")):
        rows, units = np.append(rows, more), np.append(units, -reserved)
    return rows, units


def _by_store(part: Joined, column: int, rows: Ints, units: Floats) -> _ByStore:
    coded, found = part.columns.coded(column), defaultdict[str, Floats](lambda: np.zeros(part.size))
    if len(coded.cells) <= _MOST_STORES:
        codes = coded.codes[rows]
        for code, cell in enumerate(coded.cells):
            if store := item_key(text_of(cell)):
                found[store] += _sums(part, rows[here := codes == code], units[here])
    return found


def _sums(part: Joined, rows: Ints, units: Floats) -> Floats:
    return np.bincount(part.owners[rows], np.nan_to_num(units), part.size).clip(0)


def _spellings(source: ItemColumns) -> dict[str, str]:
    parts = source.catalogue.parts
    columns = (part.columns.coded(i).cells for part in parts for i in part.columns.all("location"))
    return {item_key(text_of(c)): text_of(c) for cells in columns for c in cells[:_MOST_STORES]}


def _shares(held: _ByStore, demand: _ByStore, spellings: dict[str, str]) -> dict[int, list[Store]]:
    keys, nothing = list(demand | held), 0 * next(iter(demand.values()))
    stock, sold = (
        np.array([figures.get(key, nothing) for key in keys]) for figures in (held, demand)
    )
    present = (stock > 0) | (sold > 0)
    present &= (present.sum(axis=0) > 1) & stock.any(axis=0) & sold.any(axis=0)
    stock, sold = (figures / figures.sum(axis=0).clip(1e-12) for figures in (stock, sold))
    stores = defaultdict(list)
    for at, item in np.argwhere(present).tolist():
        name = spellings.get(keys[at], keys[at])
        stores[item].append(Store(item, name, float(stock[at, item]), float(sold[at, item])))
    return stores
