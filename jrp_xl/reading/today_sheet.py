"""Read a Today sheet back: what we proposed, and what the buyer made of it.

Each row that we wrote ends in a hidden tag, which is its part of the Proposal as JSON. So rows may
be sorted, moved or deleted, and no formula needs to have been calculated.
"""

import datetime as dt
import json
import math
from collections.abc import Sequence
from typing import Any

from jrp_xl.model.parties import Buyer, Seller
from jrp_xl.model.proposal import Cap, Draft, Line, Proposal, Typed
from jrp_xl.model.terms import OrderDiscount
from jrp_xl.reading.books import is_report
from jrp_xl.reading.cells.dates import lone_date
from jrp_xl.reading.cells.grid import (
    Cell,
    Grid,
    cell_at,
    error_of,
    is_blank,
    is_number,
    quoted,
    text_of,
)
from jrp_xl.reading.cells.numbers import NotANumberError
from jrp_xl.reading.options.values import amount
from jrp_xl.reading.vocabulary.words import word_of

ITEM, PROPOSED, YOUR_QUANTITY = "Item", "Proposed", "Your quantity"
PRICE, TOTAL, ARRIVES, PLACE = "Unit price", "Line total", "Arrives", "Place"
_PROPOSAL, _DRAFT, _LINE = "jrp-xl proposal 1", "order", "line"
_LONGEST_CELL = 8_000
_AGAIN = "Undo that, or make the sheet again."


def proposal_tag(proposal: Proposal) -> list[Cell]:
    return _tag(_PROPOSAL, *proposal[:5])


def draft_tag(draft: Draft) -> list[Cell]:
    """It lists the lines that are ordered, so that one whose row is deleted is missed."""
    listed = [(line.key, line.proposed) for line in draft.ordered]
    return _tag(_DRAFT, listed, *draft[:-2])


def line_tag(draft: Draft, line: Line) -> list[Cell]:
    return _tag(_LINE, draft.number, *line)


def _tag(*parts: object) -> list[Cell]:
    """Without spaces, which a spreadsheet might trim where the text is cut into cells."""
    text = json.dumps(parts, default=str, separators=(",", ":")).replace(" ", "\\u0020")
    return [f"~{text[at : at + _LONGEST_CELL]}" for at in range(0, len(text), _LONGEST_CELL)]


def find_today(book: Sequence[Grid]) -> Grid | None:
    """Our Today sheet. Of a sheet and its copy, the first."""
    return next((sheet for sheet in book if is_report(sheet) and _head_of(sheet)), None)


def read_today(book: Sequence[Grid]) -> Proposal | None:
    sheet = find_today(book)
    return _Reader(sheet).proposal() if sheet else None


def _head_of(sheet: Grid) -> tuple[int, int] | None:
    start = str(_tag(_PROPOSAL)[0])[:-1]
    places = (
        (index, column)
        for index, row in enumerate(sheet.rows[:20])
        for column, cell in enumerate(row)
        if isinstance(cell, str) and cell.startswith(start)
    )
    return next(places, None)


def _tuples(value: Any) -> Any:
    return tuple(map(_tuples, value)) if isinstance(value, list) else value


class _Reader:
    def __init__(self, sheet: Grid) -> None:
        self.sheet, self.faults = sheet, list[str]()
        self._head_row, self._tags = _head_of(sheet) or (0, 0)
        self._columns: dict[str, int] = {}
        self._row = 0

    def proposal(self) -> Proposal:
        drafts: dict[str, tuple[Draft, Any]] = {}
        lines: dict[str, dict[Any, Line]] = {}
        for index, row in enumerate(self.sheet.rows):
            self._row = index
            kind, *parts = self._tag_in(index)
            if kind == _DRAFT:
                draft = self._draft(parts[1:], is_due=bool(parts[0]))
                drafts[draft.number] = draft, parts[0]
            elif kind == _LINE:
                line = self._line(parts[1:])
                if lines.setdefault(parts[0], {}).setdefault(line.key, line) is not line:
                    self._refuse(ITEM, f"{quoted(line.item)} has a second row. Delete one.")
            elif YOUR_QUANTITY in row or PLACE in row:
                self._columns = {text_of(cell): at for at, cell in enumerate(row)}
            elif is_number(self._cell(YOUR_QUANTITY)):
                self._refuse(
                    YOUR_QUANTITY, "this row is no item's. Type the quantity in the item's own row."
                )
        _, day, is_by_the_clock, buyer, source, checks = self._tag_in(self._head_row)
        whole = tuple(
            _with_lines(draft, listed, lines.pop(number, {}))
            for number, (draft, listed) in drafts.items()
        )
        if any(line.quantity for rest in lines.values() for line in rest.values()):
            self.faults.append(f"{self.sheet.label}: a supplier's row was deleted. {_AGAIN}")
        day, buyer = dt.date.fromisoformat(day), Buyer(*buyer)
        return Proposal(day, is_by_the_clock, buyer, source, checks, whole, tuple(self.faults))

    def _tag_in(self, row: int) -> Any:
        cells = (cell for cell in self.sheet.rows[row][self._tags :] if isinstance(cell, str))
        try:
            return _tuples(json.loads("".join(cell[1:] for cell in cells if cell[:1] == "~")))
        except ValueError:
            return (None,)

    def _draft(self, parts: Any, *, is_due: bool) -> Draft:
        draft = Draft(*parts)
        word = word_of(cell := self._cell(PLACE))
        if word not in ("yes", "no") and not is_blank(cell):
            self._refuse(PLACE, f"{PLACE} is {quoted(cell)}. Type yes or no.")
        return draft._replace(
            seller=Seller(*draft.seller),
            caps=tuple(Cap(*cap) for cap in draft.caps),
            discounts=tuple(OrderDiscount(*step) for step in draft.discounts),
            is_chosen=word == "yes" or (is_blank(cell) and not is_due),
        )

    def _line(self, parts: Any) -> Line:
        """Typing over the proposed quantity, the price or the date counts as meant."""
        line, (written, written_price, _) = Line(*parts[:-1]), parts[-1]
        line = line._replace(lead_day=dt.date.fromisoformat(str(line.lead_day)))
        if text_of(self._cell(ITEM)) != text_of(line.item):
            self._refuse(ITEM, f"this row is that of {quoted(line.item)}. {_AGAIN}")
        quantity, proposed = self._number(YOUR_QUANTITY), self._number(PROPOSED) or 0.0
        if quantity is None and not math.isclose(proposed, line.proposed):
            quantity = proposed
        before = line._replace(typed=Typed(written, written_price))
        line = line._replace(typed=Typed(quantity))
        # A formula shows its value for the quantity now, or for the one that it was written with.
        price = None if error_of(self._cell(PRICE)) else self._number(PRICE)
        if price is not None and not _is_among(
            price, line.price, before.list_price(before.quantity)
        ):
            line = line._replace(typed=line.typed._replace(price=price))
        if is_number(total := self._cell(TOTAL)):
            totals = (one.total(decimals) for one in (line, before) for decimals in (0, 2, 3))
            if not _is_among(float(str(total)), *totals):
                self._refuse(TOTAL, f"the total was typed over. Change {YOUR_QUANTITY}. {_AGAIN}")
        if (arrives := lone_date(cell := self._cell(ARRIVES))) is None and not is_blank(cell):
            self._refuse(ARRIVES, f"{ARRIVES} is {quoted(cell)}. Type it as 2027-01-04.")
        return line._replace(
            typed=line.typed._replace(arrives=None if arrives == line.lead_day else arrives)
        )

    def _cell(self, header: str) -> Cell:
        column = self._columns.get(header)
        return None if column is None else cell_at(self.sheet.rows[self._row], column)

    def _number(self, header: str) -> float | None:
        if is_blank(cell := self._cell(header)):
            return None
        try:
            return amount(cell, None)
        except NotANumberError as cause:
            self._refuse(header, f"{header} {cause}")
            return None

    def _refuse(self, header: str, cause: str) -> None:
        self.faults.append(f"{self.sheet.place(self._row, self._columns.get(header, 0))}: {cause}")


def _is_among(figure: float, *others: float) -> bool:
    return any(math.isclose(figure, other, rel_tol=1e-9, abs_tol=1e-9) for other in others)


def _with_lines(draft: Draft, listed: Any, lines: dict[Any, Line]) -> Draft:
    """A line whose row is gone is left out."""
    gone = (
        Line(key, "", "", "", "", 0, 0, proposed, dt.date.min, (), (), 0, (), typed=Typed(0.0))
        for key, proposed in listed
        if key not in lines
    )
    return draft._replace(lines=(*lines.values(), *gone))
