"""The items, with the columns of all tables joined to them."""

from collections.abc import Iterator, Sequence

from jrp_xl.errors import InputError
from jrp_xl.model.wording import counted, listed
from jrp_xl.reading.cells.grid import quoted, text_of
from jrp_xl.reading.cells.long_rows import last_rows
from jrp_xl.reading.meaning.context import Context
from jrp_xl.reading.meaning.cost_column import choose_cost
from jrp_xl.reading.meaning.item_keys import ItemIndex
from jrp_xl.reading.meaning.item_list import list_items
from jrp_xl.reading.meaning.joined import Joined, join
from jrp_xl.reading.meaning.lines import Lines
from jrp_xl.reading.meaning.supplier_groups import supplier_key
from jrp_xl.reading.tables.columns import headers_seen
from jrp_xl.reading.tables.dates_down import without_count_word
from jrp_xl.reading.tables.key_columns import item_labels
from jrp_xl.reading.tables.kinds import Found, Kind
from jrp_xl.reading.tables.number_columns import Column
from jrp_xl.reading.tables.words import word_of
from jrp_xl.reading.vocabulary.fields import ALL_FIELDS, FIELDS

_JOINED = (
    *(name for name in FIELDS if name not in ("date", "unit_cost")),
    "supplier_code",
    "unit",
    "discontinued",
    "active",
)
_MOST_ITEMS = 0.8
# What a purchase order says of an item. Its other columns are about the order.
_FROM_PURCHASES = ("supplier", "supplier_code", "description")


class Catalogue:
    """`main` defines the items. `fields` has a column for each, from the first table with one."""

    def __init__(
        self, main: Lines, others: Sequence[Found], heads: Sequence[Found], context: Context
    ) -> None:
        self.context = context
        self.faults: dict[Joined, str] = {}  # tables whose dates cannot be read
        items = list_items(main)
        if not items.names:
            raise InputError(
                f"{main.table.row_place(0)}: there are no items under the header. Add some."
            )
        self.names, size = items.names, len(items.names)
        self.main = self._dated(Joined(main, items.owners, size))
        self.main.copies = items.copies
        self.fields: dict[str, Column] = {}
        self.questions: dict[str, str] = {}
        self.index = ItemIndex(self.names, _aliases(self.main, self.names, items.descriptions))
        self.parts = [self.main]
        self.strangers: list[str] = []  # tables of demand that have none of the items
        for found in others:
            remarks = context.order_notes if found.kind == Kind.STOCK_HISTORY else context.warnings
            # A price list or a stock list may well have more items than are sold.
            if found.kind == Kind.ITEMS and "demand" not in found.columns:
                remarks = context.notes
            part, unmatched = join(Lines(found, heads, context), self.index)
            # A table without any of the items is named among the sheets that were not read.
            remarks += unmatched if part.present.any() or found.hint else []
            if not part.present.any() and (found.kind == Kind.SALES or "demand" in found.columns):
                self.strangers.append(found.grid.label)
            if part.present.any() or found.role:
                self.parts.append(self._dated(part))
        self._choose_fields()
        described = (
            self.fields["description"].texts()
            if "description" in self.fields
            else items.descriptions
        )
        self.descriptions = [
            "" if text == name else text
            for text, name in zip(described or self.names, self.names, strict=True)
        ]

    @property
    def rows(self) -> list[int]:
        """Each item's first row in the main table. For a log, its position."""
        if self.main.lines.is_log:
            return list(range(len(self.names)))
        return last_rows(self.main.owners, self.main.rows, len(self.names)).tolist()

    def of_kind(self, kind: Kind) -> list[Joined]:
        return [part for part in self.parts if part.kind == kind]

    def has(self, name: str) -> bool:
        return name in self.fields and not self.fields[name].is_empty

    def named(self, header: str) -> Column | None:
        """The column with this header, in the first table that has one."""
        for part in self.parts:
            if part.kind != Kind.PURCHASES and (index := part.columns.named(header)) is not None:
                own = (
                    c for c in self.fields.values() if c.table is part.table and c.index == index
                )
                return next(own, None) or part.latest(index)
        return None

    def seen(self) -> str:
        return headers_seen([part.columns for part in self.parts])

    def headers_unread(self) -> tuple[str, ...]:
        """So that a user sees when a column that matters, an MOQ say, was not recognised."""
        unread = (part.columns.header(i) for part in self.parts for i in self.unread_in(part))
        return tuple(dict.fromkeys(unread))

    def unread_in(self, part: Joined) -> list[int]:
        columns = part.columns
        used = {*columns.used, *columns.periods, *item_labels(columns)[:2]}
        used |= {column.index for column in self.fields.values() if column.table is part.table}
        used |= {columns.fields.get(name, -1) for name in ("location", "status")}
        return [
            i
            for i in range(len(part.table.header))
            if i not in used and columns.header(i) and columns.is_filled(i)
        ]

    def offering(self) -> set[str]:
        """The keys of all suppliers of items with several, also those that were not chosen."""
        parts = (
            part for part in self.parts if part.preferred is not None and "supplier" in part.columns
        )
        return {
            supplier_key(text_of(cell))
            for part in parts
            for cell in part.columns.coded(part.columns.fields["supplier"]).cells
        }

    def part_of(self, column: Column) -> Joined:
        return next(part for part in self.parts if part.table is column.table)

    def _dated(self, part: Joined) -> Joined:
        try:
            part.lines.read_dates()
        except InputError as error:
            self.faults[part] = str(error)
        return part

    def _choose_fields(self) -> None:
        # A table that an option names wins, and a list of items wins over a log.
        parts = sorted(
            self.parts, key=lambda part: (part.kind == Kind.PURCHASES, part.lines.is_log)
        )
        for part in (part for part in parts if _gives(part, "supplier")):
            if part.has_repeats:
                from jrp_xl.reading.meaning.offers import choose_offers

                choose_offers(part, self.names, self.fields.get("supplier"))
            if "supplier" in part.columns and "supplier" not in self.fields:
                self.fields["supplier"] = part.field("supplier")
        for name in _JOINED:
            first = sorted(
                parts,
                key=lambda part: (
                    not (name in ("on_hand", "on_order") and part.lines.found.role == "stock")
                ),
            )
            givers = [part for part in first if name in part.columns.fields and _gives(part, name)]
            givers.sort(key=lambda part: name not in part.columns)
            if givers and (name != "item" or givers[0] is self.main):
                self._take(givers[0], name)
        self._take_stock_by_date()
        # The price of an offer that was chosen wins over the item's general cost.
        chooser = self.part_of(self.fields["supplier"]) if "supplier" in self.fields else None
        offers_first = sorted(parts, key=lambda part: part.preferred is None or part is not chooser)
        has_amounts = self.has("holding_cost") and "%" not in self.fields["holding_cost"].header
        if cost := choose_cost(offers_first, self.context, is_needed=not has_amounts):
            self.fields["unit_cost"] = cost
            asked = self.part_of(cost).columns
            name = next(name for name, index in asked.fields.items() if index == cost.index)
            if name in ("unit_cost", "price") and name in asked.questions:
                self.questions["unit_cost"] = asked.questions[name].replace(
                    "column price", "column unit_cost"
                )
        elif "unit_cost" in self.main.columns.fields:
            self.fields["unit_cost"] = self.main.field("unit_cost")
        self._share_among_repeats()

    def _take(self, part: Joined, name: str) -> None:
        columns = part.columns
        column = self.fields[name] = part.field(name)
        if name in columns.questions and name not in ("item", "description", "status", "on_order"):
            self.questions[name] = columns.questions[name]
        meaning = columns.meanings[column.index]
        is_loose = meaning.rank > 1 or meaning.field in ("quantity", "forecast")
        # A total of past sales has a note on its period, and a bare Quantity may have a warning.
        is_told = meaning.is_past or any(quoted(column.header) in w for w in self.context.warnings)
        if is_loose and ALL_FIELDS[name].is_figure and not (is_told or columns.is_chosen(name)):
            notes = self.context.order_notes if ALL_FIELDS[name].for_orders else self.context.notes
            notes.append(f"{quoted(column.header)} was read as {ALL_FIELDS[name].label}")
        is_whole = self.main.lines.found.is_whole
        if is_whole and part is not self.main and ALL_FIELDS[name].rule and not column.is_empty:
            self.context.notes.append(f"{FIELDS[name].label} is from {part.table.grid.label}")

    def _take_stock_by_date(self) -> None:
        """With stock by period across, the last period's is on hand."""
        for part in self.of_kind(Kind.STOCK_HISTORY):
            periods = part.columns.periods
            if periods and not self.has("on_hand") and not part.columns.holds_flags():
                filled = filter(part.columns.is_filled, periods)
                self.fields["on_hand"] = part.total(max(filled, key=lambda i: (periods[i].day, i)))

    def _share_among_repeats(self) -> None:
        """Other tables are joined to the first row of a name. Its other rows need them too."""
        if len(self.parts) == 1 or len(set(self.names)) == len(self.names):
            return
        firsts = [self.index.find(name) for name in self.names]
        for name, column in self.fields.items():
            if column.table is not self.main.table and not ALL_FIELDS[name].adds_up:
                rows, cells = (
                    [column.rows[at] for at in firsts],
                    [column.cells[at] for at in firsts],
                )
                self.fields[name] = Column(column.table, column.index, rows, cells)
        repeated = sorted({name for at, name in enumerate(self.names) if firsts[at] != at})
        self.context.order_notes.append(
            f"the sales and stock of {counted(len(repeated), 'repeated item')} count for the "
            f"first row of each: {listed(repeated, 3)}"
        )


def _gives(part: Joined, name: str) -> bool:
    if part.kind == Kind.PURCHASES:
        # The suppliers of a few open orders must not split the other items off.
        return name in _FROM_PURCHASES and part.present.mean() >= _MOST_ITEMS
    if name == "status" and part.lines.is_log and name in part.columns:  # mostly a line's own
        return "discontinued" in map(word_of, part.columns.coded(part.columns.fields[name]).cells)
    return not (part.lines.is_log and name == "demand")


def _aliases(main: Joined, names: list[str], descriptions: list[str] | None) -> Iterator[list[str]]:
    """The items' other names, which are worked out only if a table needs them."""
    yield from (main.latest(i).texts() for i in item_labels(main.columns)[1:])
    if descriptions:
        yield descriptions
    if main.table.across:
        yield [without_count_word(name) or "" for name in names]
    # The codes may be under a header that we do not know.
    for i, meaning in enumerate(main.columns.meanings if not main.lines.is_log else ()):
        if not (meaning.field or i in main.columns.periods or main.columns.holds_numbers(i)):
            texts = main.latest(i).texts()
            yield from [texts] * (len(set(texts)) == len(texts))
