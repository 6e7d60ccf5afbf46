"""A table joined to the items: for each item the latest cell of a column, or the sum."""

from functools import cached_property

import numpy as np

from jrp_xl.model.wording import counted, listed
from jrp_xl.reading.cells.grid import Cell, is_blank, quoted, text_of
from jrp_xl.reading.cells.long_rows import Coded, Ints, Mask, groups_of, last_rows
from jrp_xl.reading.meaning.item_keys import ItemIndex, is_slip, slips_remark
from jrp_xl.reading.meaning.lines import Lines
from jrp_xl.reading.tables.key_columns import item_labels
from jrp_xl.reading.tables.kinds import Kind
from jrp_xl.reading.tables.number_columns import Column
from jrp_xl.reading.vocabulary.fields import ALL_FIELDS

# A log has 0 in these where a line has nothing to say of them.
_NEVER_ZERO = ("unit_cost", "price", "selling_price", "amount", "lead_time")


class Joined:
    """`owners` has each row's item, or -1. Rows that are `preferred` win over the others."""

    def __init__(self, lines: Lines, owners: Ints, size: int) -> None:
        self.lines, self.columns, self.table = lines, lines.columns, lines.table
        self.kind, self.owners, self.size = lines.found.kind, owners, size
        self.preferred: Mask | None = None
        self.copies: tuple[int, ...] = ()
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
    def has_repeats(self) -> bool:
        return len(self.rows) > self.present.sum()

    def field(self, name: str) -> Column:
        index = self.columns.fields[name]
        if ALL_FIELDS[name].adds_up:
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
            usable = coded.filled & (self.columns.rough(index) != 0 if never_zero else True)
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

    def total(self, index: int, power: int = 1) -> Column:
        """Over stores and bins. In a log, each of them counts with its latest figure."""
        if not self.has_repeats:
            return self.latest(index)
        coded, rows = self.columns.coded(index), self.rows
        rows = rows[coded.filled[rows]]
        places = self._places()
        if self.lines.is_log:
            rows = last_rows(places, rows, int(places.max()) + 1)
        elif self.preferred is not None:  # each supplier's row may repeat the item's figure
            same = groups_of(places, coded.codes)
            rows = last_rows(same, rows, int(same.max()) + 1)
        rows = rows[rows >= 0]
        found = self.lines.context.numbers.read(coded.cells, self.table, index, "balance")
        values = found.values[coded.codes[rows]]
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

    def _places(self) -> Ints:
        """A number for each item in each store. A batch or a bin is a place in a snapshot too."""
        columns = self.columns.fitting.get("location", [])
        return groups_of(self.owners, *(self.columns.coded(i).codes for i in columns))


def _matches(lines: Lines, index: ItemIndex) -> tuple[Coded, Ints]:
    """The column that names the most items, and each row's item by that or, if blank, another."""
    columns, live = lines.columns, lines.live
    labels = [columns.coded(i) for i in item_labels(columns)]
    matches = [label.each(index.find, int) for label in labels]
    if not any((match[live] >= 0).any() for match in matches):
        # The codes may be under a header that we do not know.
        for i, meaning in enumerate(columns.meanings):
            cells = columns.sample(i)
            if (
                not meaning.field
                and not columns.holds_numbers(i)
                and 2 * sum(index.find(cell) >= 0 for cell in cells) > len(cells)
            ):
                labels.append(columns.coded(i))
                matches.append(labels[-1].each(index.find, int))
                columns.used.add(i)
    best = max(range(len(labels)), key=lambda i: (matches[i][live] >= 0).sum())
    owners, blank = matches[best], ~labels[best].filled
    for label, match in zip(labels, matches, strict=True) if blank.any() else ():
        # A line without a code may have a name that other lines give with their code.
        known = np.flatnonzero((owners >= 0) & label.filled)
        through = np.append(owners, -1)[
            last_rows(label.codes, known, len(label.cells))[label.codes]
        ]
        owners = np.where(blank & (owners < 0), np.where(match >= 0, match, through), owners)
    return labels[best], np.where(live, owners, -1)


def join(lines: Lines, index: ItemIndex) -> tuple[Joined, list[str]]:
    """Find each row's item, by its code or else its name, and remark on the rows that have none."""
    label, owners = _matches(lines, index)
    rows_of = np.bincount(owners[owners >= 0], minlength=len(index.names))
    strangers = np.bincount(label.codes[lines.live & (owners < 0)], minlength=len(label.cells))
    meant, merged, apart, unknown = np.full(len(label.cells), -1), [], [], []
    for code in strangers.nonzero()[0].tolist():
        text = text_of(label.cells[code])
        alike = index.resembling(text) if text else -1
        if (
            alike >= 0
            and lines.found.kind == Kind.SALES
            and is_slip(strangers[code], rows_of[alike])
        ):
            meant[code] = alike
            merged.append((text, index.names[alike]))
        else:
            unknown.append(quoted(text))
            apart += [(text, index.names[alike])] if alike >= 0 else []
    owners = np.where(lines.live & (owners < 0), meant[label.codes], owners)
    remarks = []
    if unknown:
        first = lines.table.row_place(int((lines.live & (owners < 0)).argmax()))
        remarks.append(
            f"not in the item table, so left out: {listed(unknown, 3)}"
            + f" ({counted(len(unknown), 'item')})" * (len(unknown) > 3)
            + f". See {first}"
        )
    remarks += slips_remark(merged, "counted with the usual spelling")
    remarks += slips_remark(apart, "left out until mended")
    return Joined(lines, owners, len(index.names)), remarks
