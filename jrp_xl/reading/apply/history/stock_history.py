"""When items were out of stock, and what a table of stock by date says is on hand now."""

import numpy as np

from jrp_xl.errors import InputError
from jrp_xl.model.mapping import PROMOTED
from jrp_xl.model.series import Series
from jrp_xl.model.wording import counted
from jrp_xl.reading.apply.history.entries import Entries, entries_across
from jrp_xl.reading.apply.history.periods import count_in
from jrp_xl.reading.apply.items.catalogue import Catalogue
from jrp_xl.reading.apply.rows.joined import Joined
from jrp_xl.reading.vocabulary.words import word_of


def mark_stockouts(sales: Series, catalogue: Catalogue) -> None:
    """Demand is not known where no store had the item: by a flag, or by no stock and no sale."""
    size, marked = len(sales.quantities), 0
    for part in catalogue.of("sales", "stock"):
        try:
            stock, is_flag = _stock_by_date(part)
        except InputError as error:
            catalogue.context.order_faults.append(str(error))
            continue
        if stock is not None:
            out = count_in(stock, sales.edges, size, stock.quantities <= 0)
            out &= ~count_in(stock, sales.edges, size, stock.quantities > 0)
            out &= (sales.quantities == 0) | (is_flag & ~np.isnan(sales.quantities))
            sales.quantities[out] = np.nan
            marked += int(out.any(axis=1).sum())
    if marked:
        catalogue.context.note(
            "stockouts",
            f"{counted(marked, 'item')} ran out of stock at times, which are left out of the "
            "average",
        )


def _stock_by_date(part: Joined) -> tuple[Entries | None, bool]:
    """The stock, and whether it is only a flag of 1 or 0."""
    columns, days, rows = part.columns, part.lines.days, part.rows
    if columns.periods:
        is_stock = part.role == "stock" and columns.mapping.value("flags") != PROMOTED
        return (entries_across(part), part.holds_flags) if is_stock else (None, False)
    name = next((name for name in ("in_stock", "out_of_stock", "on_hand") if name in columns), None)
    if name is None or days is None:
        return None, False
    coded = columns.coded(columns.fields[name])
    if name == "on_hand":
        levels = columns.rough(name)
    else:
        level = {"yes": name == "in_stock", "no": name != "in_stock", "none_left": False}
        levels = coded.each(lambda cell: level.get(word_of(cell) or "", np.nan), float)
    return Entries(part.owners[rows], days[rows], levels[rows], days[:0], "day"), name != "on_hand"
