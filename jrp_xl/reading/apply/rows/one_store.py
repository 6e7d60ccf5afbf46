"""The option `location`: which rows and columns are those of other stores."""

import re
from collections.abc import Sequence

from jrp_xl.errors import InputError
from jrp_xl.model.wording import counted, listed
from jrp_xl.reading.apply.context import Context
from jrp_xl.reading.apply.rows.mapped import Mapped
from jrp_xl.reading.cells.grid import quoted, text_of
from jrp_xl.reading.cells.long_rows import Mask
from jrp_xl.reading.tables.item_keys import item_key
from jrp_xl.reading.vocabulary.headers import spaced

_OF_A_STORE = ("demand", "on_hand", "on_order", "period")


def rows_elsewhere(tables: Sequence[Mapped], context: Context) -> list[Mask | None]:
    """For each table, the rows of other stores. A table with a column for each keeps only one."""
    if not (wanted := context.options.get("location")):
        return [None] * len(tables)
    names = {
        (at, column): {item_key(text): text for text in sorted(table.table.texts(column))}
        for at, table in enumerate(tables)
        for column in table.all("location")
    }
    # A table may lack this store, and still be known for one of stores by the others in it.
    stores = {key for found in names.values() if item_key(wanted) in found for key in found}
    by_header = [_keeps_its_column(table, wanted) for table in tables]
    if not stores and not any(by_header):
        seen = list(
            dict.fromkeys(quoted(text) for found in names.values() for text in found.values())
        )
        mend = "Name the column of stores, as in `column location=HEADER`."
        raise InputError(
            f"No table has the `location` {quoted(wanted)}. "
            + (f"There are {listed(seen, 12)}." if seen else mend)
        )
    masks: list[Mask | None] = []
    for at, table in enumerate(tables):
        columns = [i for i in table.all("location") if stores & names[at, i].keys()]
        columns.sort(key=lambda column: item_key(wanted) not in names[at, column])
        masks.append(_elsewhere(table, columns[0], wanted, context) if columns else None)
        if not (columns or by_header[at]) and (
            table.role == "open_orders" or table.has_any(*_OF_A_STORE)
        ):
            text = f"{table.table.grid.label} names no store, so all of it counts for {wanted}"
            context.check("no_store", text, for_orders=table.role in ("stock", "open_orders"))
    return masks


def names_store(header: str, store: str) -> bool:
    """As "Stock North" does North."""
    return bool(re.search(rf"(?<!\w){re.escape(spaced(store))}(?!\w)", spaced(header)))


def _keeps_its_column(table: Mapped, store: str) -> bool:
    own = [column for column in table.all("on_hand") if names_store(table.header(column), store)]
    if own:
        table.keep_only("on_hand", min(own, key=lambda column: len(table.header(column))))
    return bool(own)


def _elsewhere(table: Mapped, column: int, store: str, context: Context) -> Mask:
    cells = table.coded(column)
    if (
        "item" in table
        and (blank := ~cells.filled & table.coded(table.fields["item"]).filled).any()
    ):
        text = f"{counted(int(blank.sum()), 'row')} without a store left out"
        context.check("no_store", text, place=table.table.place(int(blank.argmax()), column))
    return ~cells.each(lambda cell: item_key(text_of(cell)) == item_key(store))
