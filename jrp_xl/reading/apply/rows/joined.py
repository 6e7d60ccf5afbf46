"""A table joined to the items: for each item the latest cell of a column, or the sum."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from jrp_xl.model.mapping import PROMOTED
from jrp_xl.model.prices import BreakRow
from jrp_xl.model.problem import Floats
from jrp_xl.model.remarks import Level, Remark
from jrp_xl.model.wording import counted, listed
from jrp_xl.reading.apply.context import Context
from jrp_xl.reading.apply.rows.lines import Lines
from jrp_xl.reading.apply.rows.numbers import Column
from jrp_xl.reading.cells.grid import Cell, is_blank, quoted, text_of
from jrp_xl.reading.cells.long_rows import Ints, Mask, groups_of, last_rows
from jrp_xl.reading.tables.item_keys import ItemIndex, is_slip
from jrp_xl.reading.vocabulary.fields import FIELDS
from jrp_xl.reading.vocabulary.words import word_of

# A log has 0 in these where a line has nothing to say of them.
_NEVER_ZERO = ("unit_cost", "price", "selling_price", "amount", "line_cost", "lead_time")


class Joined:
    """`owners` has each row's item, or -1. Rows that are `preferred` win over the others.

    Once the table is read as sales, `sold` has the rows that count, and the units of each.
    """

    def __init__(self, lines: Lines, owners: Ints, size: int) -> None:
        self.lines, self.columns, self.table = lines, lines.columns, lines.table
        self.role, self.owners, self.size = lines.columns.role, owners, size
        self.preferred: Mask | None = None
        self.copies: tuple[int, ...] = ()
        self.breaks: list[BreakRow] = []  # from rows that are left out of `owners`
        self.sold: tuple[Ints, Floats] | None = None
        self._picked: dict[int, Column] = {}

    @cached_property
    def rows(self) -> Ints:
        """The items' rows, from the one that counts least to the one that counts most."""
        rows, days = np.flatnonzero(self.owners >= 0), self.lines.days
        if days is None or not len(rows):
            return rows if self.lines.is_log else rows[::-1]
        rows = rows[::-1] if days[rows[0]] > days[rows[-1]] else rows
        # Small integers sort in linear time.
        since = (days[rows] - days.max()).clip(np.iinfo(np.int16).min).astype(np.int16)
        return rows[since.argsort(kind="stable")]

    @cached_property
    def present(self) -> Mask:
        return np.bincount(self.owners[self.owners >= 0], minlength=self.size) > 0

    @property
    def last_day(self) -> int:
        return 0 if self.lines.days is None else int(self.lines.days.max(initial=0))

    @property
    def has_repeats(self) -> bool:
        return len(self.rows) > self.present.sum()

    @cached_property
    def holds_flags(self) -> bool:
        """Whether the periods hold only yes and no, or 1 and 0."""
        if self.columns.mapping.value("flags") == PROMOTED:
            return True
        cells = (cell for i in list(self.columns.periods)[-20:] for cell in self.table.sample(i))
        return all(word_of(cell) in ("yes", "no") for cell in cells)

    def field(self, name: str) -> Column:
        index = self.columns.fields[name]
        if FIELDS[name].adds_up:
            return self.total(index)
        if name == "demand_sd" and self.has_repeats and not self.lines.is_log:
            return self.total(index, power=2)
        return self.latest(index, never_zero=name in _NEVER_ZERO and self.lines.is_log)

    def latest(self, index: int, *, never_zero: bool = False) -> Column:
        if index in self._picked:
            return self._picked[index]
        rows = self.rows
        chosen, cells = last_rows(self.owners, rows, self.size), None
        if self.has_repeats or self.lines.is_log:
            coded = self.columns.coded(index)
            usable = coded.filled & (self.table.rough(index) != 0 if never_zero else True)
            # A cell that the preferred supplier leaves blank is not another supplier's.
            if self.preferred is not None:
                layers = (
                    [usable, usable & self.preferred]
                    if self.lines.is_log
                    else [usable, self.preferred, usable & self.preferred]
                )
            else:
                layers = [usable]
            for layer in (layer for layer in layers if not layer.all()):
                better = last_rows(self.owners, rows[layer[rows]], self.size)
                chosen = np.where(better >= 0, better, chosen)
            cells = [coded.at(row) if row >= 0 else None for row in chosen.tolist()]
        self._picked[index] = Column(self.table, index, chosen.tolist(), cells)
        return self._picked[index]

    def figures(self, index: int) -> tuple[Ints, Floats]:
        """The rows whose figures make up their items' totals, and those figures."""
        coded, rows = self.columns.coded(index), self.rows
        rows = rows[coded.filled[rows]]
        places = groups_of(self.owners, self.columns.places())
        if self.lines.is_log:
            rows = last_rows(places, rows, int(places.max()) + 1)
        # Each supplier's row may repeat the item's figure.
        elif self.preferred is not None or self.columns.mapping.value("repeats") == "is repeated":
            same = groups_of(places, coded.codes)
            rows = last_rows(same, rows, int(same.max()) + 1)
        rows = rows[rows >= 0]
        found = self.lines.context.numbers.read(coded.cells, self.table, index, "balance")
        values = found.values[coded.codes[rows]]
        return rows, np.where(self._unsellable[rows], 0, values) if self._is_cut(index) else values

    @cached_property
    def _unsellable(self) -> Mask:
        return self.lines.marked("unsellable")

    def _is_cut(self, index: int) -> bool:
        """Whether the column has stock that cannot be sold."""
        return index in self.columns.all("on_hand") and bool(self._unsellable.any())

    def total(self, index: int, power: int = 1) -> Column:
        """Over stores and bins. In a log, each of them counts with its latest figure."""
        if not (self.has_repeats or self._is_cut(index)):
            return self.latest(index)
        coded, (rows, values) = self.columns.coded(index), self.figures(index)
        sums = np.bincount(self.owners[rows], values**power, self.size) ** (1 / power)
        shown = last_rows(
            self.owners, np.concatenate([self.rows, rows, rows[np.isnan(values)]]), self.size
        )
        # Where a cell is blank or faulty, it stands for the sum, so that a message can name it.
        cells: list[Cell] = [
            None
            if row < 0
            else coded.at(row)
            if np.isnan(total) or is_blank(coded.at(row))
            else total
            for row, total in zip(shown.tolist(), sums.tolist(), strict=True)
        ]
        return Column(self.table, index, shown.tolist(), cells)


def join(lines: Lines, index: ItemIndex) -> Joined:
    """Find each row's item, by its code or else its name, and remark on the rows that have none."""
    columns, live, context = lines.columns, lines.live, lines.context
    label = columns.coded(columns.fields["item"])
    owners = label.each(index.find, int)
    for name in map(columns.coded, columns.all("description") if not label.filled.all() else ()):
        # A line without a code may have a name that other lines give with their code.
        known, match = np.flatnonzero((owners >= 0) & name.filled), name.each(index.find, int)
        through = np.append(owners, -1)[last_rows(name.codes, known, len(name.cells))[name.codes]]
        owners = np.where(label.filled, owners, np.where(match >= 0, match, through))
    owners = np.where(live, owners, -1)
    rows_of = np.bincount(owners[owners >= 0], minlength=len(index.names))
    unmatched = np.bincount(label.codes[live & (owners < 0)], minlength=len(label.cells))
    meant, merged, apart, unknown = np.full(len(label.cells), -1), [], [], []
    for code in unmatched.nonzero()[0].tolist():
        text = text_of(label.cells[code])
        alike = index.resembling(text) if text else -1
        if alike >= 0 and columns.role == "sales" and is_slip(unmatched[code], rows_of[alike]):
            meant[code] = alike
            merged.append((text, index.names[alike]))
        else:
            unknown.append(text or "(no code)")
            apart += [(text, index.names[alike])] if alike >= 0 else []
    owners = np.where(live & (owners < 0), meant[label.codes], owners)
    if unknown:
        place = lines.table.row_place(int((live & (owners < 0)).argmax()))
        # A price list or a stock list may well have more items than are sold.
        is_costly = lines.is_bought or columns.role in ("sales", "forecast") or "demand" in columns
        level: Level = "check" if is_costly and columns.role != "purchases" else "note"
        text = "{items} not in the item table, so left out"
        context.remarks.append(
            Remark(
                "not_listed",
                level,
                text,
                tuple(unknown),
                place,
                None,
                columns.role == "open_orders",
            )
        )
    remark_on_slips(context, merged, "counted with the usual spelling")
    remark_on_slips(context, apart, "left out until mended")
    return Joined(lines, owners, len(index.names))


def remark_on_slips(context: Context, pairs: Sequence[tuple[str, str]], outcome: str) -> None:
    if pairs:
        examples = listed([f"{quoted(slip)} for {quoted(code)}" for slip, code in pairs], 3)
        verb = "looks like a slip" if len(pairs) == 1 else "look like slips"
        context.check("slips", f"{counted(len(pairs), 'item code')} {verb}, {outcome}: {examples}")
