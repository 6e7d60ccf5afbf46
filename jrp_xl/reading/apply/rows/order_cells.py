"""What a line takes from its order: from the order's first line, or from a table of orders."""

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

import numpy as np

from jrp_xl.reading.apply.rows.mapped import Mapped
from jrp_xl.reading.cells.grid import text_of
from jrp_xl.reading.cells.long_rows import Coded, Ints, Mask, first_rows, last_rows
from jrp_xl.reading.tables.item_keys import item_key


class LineCells(NamedTuple):
    """A cell for each line, and the table and column that they are from."""

    cells: Coded
    columns: Mapped
    column: int


class OrderCells:
    """`heads` are tables with a row for each order."""

    def __init__(self, columns: Mapped, heads: Sequence[Mapped]) -> None:
        self.columns, self._heads = columns, heads

    def of(self, name: str) -> list[LineCells]:
        """Each column of a field. A blank cell takes that of its order's other lines."""
        return self._cells(lambda table: list(filter(table.table.is_filled, table.all(name))))

    def with_words(self, kinds: Collection[str]) -> list[LineCells]:
        """Each column in which some word makes a row one of these kinds."""
        return self._cells(
            lambda table: [
                i for i, words in table.words.items() if any(k in kinds for k in words.values())
            ]
        )

    def _cells(self, wanted: Callable[[Mapped], list[int]]) -> list[LineCells]:
        own = self.columns
        found = [LineCells(self._by_order(own.coded(i)), own, i) for i in wanted(own)]
        for head in self._heads:
            for index in wanted(head):
                if (rows := self._head_rows(head)) is not None:
                    codes, cells = head.coded(index).codes, head.coded(index).cells
                    joined = Coded(np.append(codes, len(cells))[rows], [*cells, None])
                    found.append(LineCells(joined, head, index))
        return found

    def _orders(self) -> Coded | None:
        """Each line's order number, which some exports give only on an order's first line."""
        name = next((name for name in ("purchase_no", "order_no") if name in self.columns), None)
        if name is None:
            return None
        orders = self.columns.coded(self.columns.fields[name])
        return filled_down(orders, ~orders.filled)

    def _by_order(self, cells: Coded) -> Coded:
        filled = cells.filled
        if filled.all() or not filled.any() or (orders := self._orders()) is None:
            return cells
        # Only what stands on an order's first line alone is the whole order's.
        first = first_rows(orders.codes)[orders.codes]
        if (filled & ~filled[first]).any():
            return cells
        return Coded(np.where(filled, cells.codes, cells.codes[first]), cells.cells)

    def _head_rows(self, head: Mapped) -> Ints | None:
        """The row of each line's order, or -1. None if the table is not about these orders."""
        if (orders := self._orders()) is None:
            return None
        index = next(head.fields[name] for name in ("purchase_no", "order_no") if name in head)
        coded = head.coded(index)
        codes, cells = coded.codes, coded.cells
        rows = last_rows(codes, np.arange(len(codes)), len(cells)).tolist()
        known = {item_key(text_of(cell)): row for cell, row in zip(cells, rows, strict=True)}
        found = orders.each(lambda cell: known.get(item_key(text_of(cell)), -1), int)
        if 2 * (found >= 0).sum() < len(found):
            return None
        return found


def filled_down(cells: Coded, blank: Mask) -> Coded:
    above = np.maximum.accumulate(np.where(blank, 0, np.arange(len(blank))))
    return Coded(cells.codes[above], cells.cells)
