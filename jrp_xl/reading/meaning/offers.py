"""Whom an item is bought from, where several suppliers offer it."""

from collections.abc import Sequence

import numpy as np

from jrp_xl.model.wording import counted, listed
from jrp_xl.reading.cells.grid import Cell, is_blank, text_of
from jrp_xl.reading.cells.long_rows import Ints, groups_of, last_rows
from jrp_xl.reading.cells.numbers import rough_number
from jrp_xl.reading.meaning.joined import Joined
from jrp_xl.reading.meaning.supplier_groups import supplier_key
from jrp_xl.reading.tables.number_columns import Column
from jrp_xl.reading.tables.words import word_of
from jrp_xl.reading.vocabulary.fields import COSTS


def choose_offers(part: Joined, names: Sequence[str], settled: Column | None) -> None:
    """Prefer each item's rows of one supplier: the `settled` one, the preferred or the cheapest."""
    columns, rows, owners = part.columns, part.rows, part.owners
    if "supplier" not in columns:
        return
    coded = columns.coded(columns.fields["supplier"])
    keys = {key: at for at, key in enumerate(supplier_key(text_of(cell)) for cell in coded.cells)}
    suppliers = coded.each(lambda cell: keys[supplier_key(text_of(cell))], int)
    rows = rows[coded.filled[rows]]
    offers = groups_of(owners[rows], suppliers[rows])
    offered = owners[rows][last_rows(offers, np.arange(len(rows)), int(offers.max(initial=-1)) + 1)]
    several = np.flatnonzero(np.bincount(offered, minlength=part.size) > 1).tolist()
    if not several:
        return
    how = "the latest"
    if not part.lines.is_log:
        how = "the preferred or else the cheapest" if "preferred" in columns else "the cheapest"
        if not columns.has_any("preferred", *COSTS[:2]):
            how = "the first"
        rows = rows[np.lexsort((-_unit_prices(part)[rows], -_preference(part)[rows]))]
    if settled is not None:
        wanted = np.array([keys.get(supplier_key(text), -1) for text in settled.texts()])
        rows = rows[(suppliers[rows] == wanted[owners[rows]]).argsort(kind="stable")]
    else:
        part.lines.context.notes.append(
            f"{counted(len(several), 'item')} with several suppliers, bought from {how}: "
            f"{listed([names[item] for item in several], 3)}"
        )
    best = last_rows(owners, rows, part.size)[owners]
    part.preferred = (best < 0) | (suppliers == suppliers[best])


def _unit_prices(part: Joined) -> Ints:
    """Each row's place among the prices, with the unpriced last."""
    name = next((name for name in COSTS[:2] if name in part.columns), None)
    if name is None:
        return np.zeros(len(part.owners), dtype=np.int64)
    index = part.columns.fields[name]
    coded = part.columns.coded(index)
    codes, cells = coded.codes, coded.cells
    prices = part.lines.context.numbers.read(cells, part.table, index, "money").values
    return np.unique(np.where(prices > 0, prices, np.inf), return_inverse=True)[1][codes]


def _preference(part: Joined) -> Ints:
    """Lower is better: a yes, or a priority of 1."""

    def rank(cell: Cell) -> int:
        if word_of(cell) == "yes":
            return 1
        number = rough_number(cell)
        return int(number) if not is_blank(cell) and 1 <= number < 1000 else 1000

    if "preferred" not in part.columns:
        return np.zeros(len(part.owners), dtype=np.int64)
    part.columns.used.add(part.columns.fields["preferred"])
    return part.columns.coded(part.columns.fields["preferred"]).each(rank, int)
