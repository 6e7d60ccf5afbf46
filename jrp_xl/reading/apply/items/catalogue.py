"""The items, with the columns of all tables joined to them."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from jrp_xl.errors import InputError
from jrp_xl.reading.apply.items.item_list import list_items
from jrp_xl.reading.apply.items.unit_cost import unit_cost_of
from jrp_xl.reading.apply.rows.joined import Joined, join
from jrp_xl.reading.apply.rows.lines import Lines
from jrp_xl.reading.apply.rows.numbers import Column
from jrp_xl.reading.cells.grid import quoted
from jrp_xl.reading.cells.long_rows import last_rows
from jrp_xl.reading.cells.numbers import rough_number
from jrp_xl.reading.tables.item_keys import ItemIndex
from jrp_xl.reading.tables.table import headers_seen
from jrp_xl.reading.vocabulary.fields import FIELDS, ITEM_FIELDS, SUPPLIERS
from jrp_xl.reading.vocabulary.words import without_count_word

_MOST_ITEMS = 0.8
# What a purchase order says of an item. Its other columns are about the order.
_FROM_PURCHASES = ("supplier", "supplier_code", "description")


class Catalogue:
    """`main` defines the items. `fields` has a column for each, from the first table with one.

    `unmatched` are the tables that have none of the items.
    """

    def __init__(self, main: Lines, others: Sequence[Lines]) -> None:
        self.context, items = main.context, list_items(main)
        if not items.names:
            raise InputError(
                f"{main.table.row_place(0)}: there are no items under the header. Add some."
            )
        self.names, descriptions = items.names, items.descriptions
        for lines in others:  # an item may first sell in the second of two logs
            if (
                main.is_log
                and lines.is_log
                and lines.columns.role == main.columns.role
                and lines.columns.mapping.value("sign") != "returns"
            ):
                known = ItemIndex(self.names)
                self.names = self.names + [n for n in list_items(lines).names if known.find(n) < 0]
        descriptions = descriptions and descriptions + [""] * (len(self.names) - len(descriptions))
        self.main = Joined(main, items.owners, len(self.names))
        self.main.copies = items.copies
        self.fields: dict[str, Column] = {}
        self.index = ItemIndex(self.names, _aliases(self.main, self.names, descriptions))
        joined = [join(lines, self.index) for lines in others]
        self.parts = [self.main, *(part for part in joined if part.present.any())]
        self.parts = [_without_tiers(part, self.names) for part in self.parts]
        self.main = self.parts[0]
        self.unmatched = [part for part in joined if not part.present.any()]
        self._choose_fields()
        described = (
            self.fields["description"].texts() if "description" in self.fields else descriptions
        )
        pairs = zip(described or self.names, self.names, strict=True)
        self.descriptions = ["" if text == name else text for text, name in pairs]

    @property
    def rows(self) -> list[int]:
        """Each item's first row in the main table. For a log, its position."""
        if self.main.lines.is_log:
            return list(range(len(self.names)))
        return last_rows(self.main.owners, self.main.rows, len(self.names)).tolist()

    def of(self, *roles: str) -> list[Joined]:
        return [part for part in self.parts if part.role in roles]

    def has(self, name: str) -> bool:
        return name in self.fields and not self.fields[name].is_empty

    def named(self, header: str) -> Column | None:
        """The column with this header, in the first table that has one."""
        for part in self.parts:
            if not part.lines.is_bought and (index := part.table.named(header)) is not None:
                own = (
                    c for c in self.fields.values() if c.table is part.table and c.index == index
                )
                return next(own, None) or part.latest(index)
        return None

    def seen(self) -> str:
        return headers_seen([part.columns.as_written for part in self.parts])

    @cached_property
    def price_lists(self) -> list[Joined]:
        """The tables with offers, unless one alone gives each item its supplier and its price."""
        lists = [
            part
            for part in self.of("items")
            if part.columns.has_any(*SUPPLIERS) and not part.lines.is_log
            # A lone Price beside a vendor may be what customers pay.
            if part.columns.has_any("unit_cost", "pack_cost")
            or (part.preferred is not None and "price" in part.columns)
        ]
        named = next((self.fields[name] for name in SUPPLIERS if self.has(name)), None)
        is_plain = all(
            part.preferred is None and named and named.table is part.table for part in lists
        )
        return [] if is_plain else lists

    def part_of(self, column: Column) -> Joined:
        return next(part for part in self.parts if part.table is column.table)

    def _choose_fields(self) -> None:
        """A list wins over a log, a later log over an earlier, and a stock list for the stock."""
        logs = [part for part in reversed(self.parts) if part.lines.is_log]
        logs.sort(key=lambda part: (part.lines.is_bought, -part.last_day))
        parts = [part for part in self.parts if not part.lines.is_log] + logs
        for part in (part for part in parts if _gives(part, "supplier")):
            if part.has_repeats and part.columns.has_any(*SUPPLIERS, "valid_from", "valid_to"):
                from jrp_xl.reading.apply.offers.default import choose_offers

                choose_offers(part, self.names, self.fields.get("supplier"))
            if "supplier" in part.columns and "supplier" not in self.fields:
                self.fields["supplier"] = part.field("supplier")
        for name in (name for name in (*ITEM_FIELDS, "selling_price") if name != "unit_cost"):
            givers = [part for part in parts if name in part.columns.fields and _gives(part, name)]
            is_stock = name in ("on_hand", "on_order", "reserved")
            givers.sort(
                key=lambda part: (name not in part.columns, is_stock and part.role != "stock")
            )
            if givers and (name != "item" or givers[0] is self.main):
                self.fields[name] = givers[0].field(name)
                self._remark_on(name, givers)
        for part in self.of("stock"):  # with periods across, the last one's stock is on hand
            if (periods := part.columns.periods) and not (self.has("on_hand") or part.holds_flags):
                filled = filter(part.table.is_filled, periods)
                self.fields["on_hand"] = part.total(max(filled, key=lambda i: (periods[i].day, i)))
        # The price of an offer that was chosen wins over the item's general cost.
        chooser = self.part_of(self.fields["supplier"]) if "supplier" in self.fields else None
        parts.sort(key=lambda part: part.preferred is None or part is not chooser)
        if cost := unit_cost_of(parts, self.names):
            self.fields["unit_cost"] = cost
        elif "unit_cost" in self.main.columns.fields:
            self.fields["unit_cost"] = self.main.field("unit_cost")
        for part in self.price_lists if chooser else ():
            from jrp_xl.reading.apply.offers.default import without_others_terms

            if part is not chooser:
                without_others_terms(self.fields, part, self.names)
        self._share_among_repeats()

    def _remark_on(self, name: str, givers: list[Joined]) -> None:
        column, (first, *others) = self.fields[name], givers
        if first is not self.main and FIELDS[name].rule and self.has("demand") and self.has(name):
            self.context.note(
                "rule_from_elsewhere", f"{FIELDS[name].label} is from {first.table.grid.label}"
            )
        for other in others if name == "on_hand" and self.has(name) else ():
            ours, theirs = (
                np.array(list(map(rough_number, c.cells))) for c in (column, other.field(name))
            )
            if not other.lines.is_log and (differs := abs(ours - theirs) > 0).any():
                text = (
                    f"On hand is from {first.table.grid.label}, "
                    f"and {quoted(other.field(name).header)} "
                    f"in {other.table.grid.label} says otherwise for {{items}}"
                )
                self.context.check(
                    "two_stocks",
                    text,
                    (self.names[i] for i in np.flatnonzero(differs)),
                    for_orders=True,
                )

    def _share_among_repeats(self) -> None:
        """Other tables are joined to the first row of a name. Its other rows need them too."""
        if len(self.parts) == 1 or len(set(self.names)) == len(self.names):
            return
        firsts = [self.index.find(name) for name in self.names]
        for name, column in self.fields.items():
            if column.table is not self.main.table and not FIELDS[name].adds_up:
                rows, cells = (
                    [column.rows[at] for at in firsts],
                    [column.cells[at] for at in firsts],
                )
                self.fields[name] = Column(column.table, column.index, rows, cells)
        repeated = sorted({name for at, name in enumerate(self.names) if firsts[at] != at})
        text = "the sales and stock of {items} with several rows count for the first row of each"
        self.context.note("first_row_counts", text, repeated, for_orders=True)


def _without_tiers(part: Joined, names: list[str]) -> Joined:
    columns = part.columns
    is_priced = "moq" in columns and columns.has_any("unit_cost", "price")
    if part.role != "items" or not is_priced or "demand" in columns or not part.has_repeats:
        return part
    from jrp_xl.reading.apply.offers.tiers import without_tiers

    return without_tiers(part, names)


def _gives(part: Joined, name: str) -> bool:
    if part.lines.is_bought:
        # The suppliers of a few open orders must not split the other items off.
        return name in _FROM_PURCHASES and part.present.mean() >= _MOST_ITEMS
    return name != "demand" or not (part.lines.is_log or part.role == "stock")


def _aliases(main: Joined, names: list[str], descriptions: list[str] | None) -> Iterator[list[str]]:
    """The items' other names, which are worked out only if a table needs them."""
    for field in ("description", "other_code", "supplier_item"):
        yield from (main.latest(column).texts() for column in main.columns.all(field))
    if descriptions:
        yield descriptions
    if main.table.across:
        yield [without_count_word(name) or "" for name in names]
