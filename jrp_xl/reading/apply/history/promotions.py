"""Which of an item's past periods were promotions."""

import numpy as np

from jrp_xl.model.mapping import PROMOTED
from jrp_xl.model.series import Series
from jrp_xl.reading.apply.history.entries import Entries, entries_across
from jrp_xl.reading.apply.history.periods import added_up, count_in
from jrp_xl.reading.apply.items.catalogue import Catalogue
from jrp_xl.reading.apply.rows.joined import Joined
from jrp_xl.reading.cells.grid import Cell, is_blank, text_of
from jrp_xl.reading.cells.long_rows import Mask
from jrp_xl.reading.cells.numbers import rough_number
from jrp_xl.reading.vocabulary.words import word_of

_NONE = ("none", "-", "n/a", "na", "null", "regular", "normal", "no promo", "no promotion")


def promoted_periods(sales: Series, catalogue: Catalogue) -> Mask | None:
    """In the shape of the sales, or None if nothing is marked. Most of a period's units must be."""
    size, promoted = len(sales.quantities), np.zeros(sales.quantities.shape, dtype=bool)
    for part in catalogue.of("sales", "stock"):
        if part.columns.mapping.value("flags") == PROMOTED and part.columns.periods:
            flags = entries_across(part)
            promoted |= count_in(flags, sales.edges, size, flags.quantities > 0)
        elif "promotion" in part.columns and (lines := _promoted_lines(part, sales)):
            units = added_up(lines, sales.edges, size).quantities
            promoted |= (units > 0) & (2 * units >= sales.quantities)
    return promoted if promoted.any() else None


def _promoted_lines(part: Joined, sales: Series) -> Entries | None:
    if part.sold is None or part.lines.days is None:
        return None
    rows, units = part.sold
    days = part.lines.days[rows]
    kept = part.columns.coded(part.columns.fields["promotion"]).each(_marks)[rows]
    kept &= (days >= sales.edges[0]) & (days < sales.edges[-1])
    return Entries(part.owners[rows[kept]], days[kept], units[kept], days[:0], "day")


def _marks(cell: Cell) -> bool:
    """A yes, a discount or a campaign's name."""
    is_none = word_of(cell) == "no" or rough_number(cell) == 0 or text_of(cell).casefold() in _NONE
    return not (is_blank(cell) or is_none)
