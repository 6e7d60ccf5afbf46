"""The signs that tell a log from a list, sales from purchases, and demand from stock."""

import numpy as np

from jrp_xl.reading.cells.grid import is_blank, text_of
from jrp_xl.reading.tables.columns import Columns
from jrp_xl.reading.tables.key_columns import STRAY_DATE
from jrp_xl.reading.tables.words import movement_column
from jrp_xl.reading.vocabulary import key_of, keys_within
from jrp_xl.reading.vocabulary.fields import FIELDS
from jrp_xl.reading.vocabulary.headers import COUNTS, Header, bare

# Only a table that was made for planning has these.
PLANNING = ("holding_cost", "minor_cost", "holding_rate")
PRICES = ("unit_cost", "price")
SUPPLIERS = ("supplier", "supplier_code")
# Rows for each item: with a few repeats a table may still be a list, and with many it is not.
_FEW_ROWS, _MANY_ROWS = 1.2, 2
_TITLE_WORDS = 6


class Evidence:
    """`role` is the option that named the table. `hint` is that, or what a name or title says."""

    def __init__(self, columns: Columns, role: str | None) -> None:
        self.columns, self.role = columns, role
        self._rows_per: dict[tuple[int, ...], float] = {}
        self.hint = role or self._hint()

    def has_items(self) -> bool:
        """In a table of suppliers or orders, "Name" and "ID" are theirs, and not an item's."""
        columns = self.columns
        if "item" not in columns.fields:
            return False
        meaning = columns.meanings[columns.fields["item"]]
        is_sure = columns.is_chosen("item") or (meaning.field is not None and meaning.rank == 0)
        has_figures = columns.has_any(*COUNTS, *PRICES, "on_hand")
        return is_sure or has_figures or not columns.has_any(*SUPPLIERS, "order_no", "customer")

    def lists_suppliers(self) -> bool:
        name = next((name for name in SUPPLIERS if name in self.columns), None)
        return name is not None and self.rows_per(name) == 1

    def is_purchases(self) -> bool:
        columns, has = self.columns, self.columns.has_any
        if self.role:
            return self.role == "open_orders"
        if not (
            has("quantity", "outstanding") or (has("received", "on_order") and not has("on_hand"))
        ):
            return False
        if (
            has("demand", "forecast", "customer", *PLANNING)
            or self.hint == "sales"
            or self._is_ledger()
        ):
            return False
        if self.hint in ("open_orders", "purchases") or has("purchase_no", "outstanding"):
            return True
        if self.hint == "stock" or has("on_hand", "expiry", "reorder_level"):
            return False
        # A shop's export calls its customers' orders purchases too, but it has their prices.
        is_ours = has(*SUPPLIERS) or (has("unit_cost") and not has("price", "order_no"))
        if (
            is_ours
            and not has("selling_price")
            and "purchases" in headers_say(columns, "date", "quantity")
        ):
            return True
        is_due = has("due_date") and ("date" not in columns or has(*SUPPLIERS))
        return is_due or has("received") or (has("received_date") and self.rows_per("item") > 1)

    def quantity_is_stock(self) -> bool:
        has = self.columns.has_any
        if not has("quantity") or has("on_hand"):
            return False
        if self.role:
            return self.role == "stock"
        if self.hint in ("sales", "forecast") or has("order_no", "customer", *PLANNING):
            return False
        if self._is_ledger() or self._is_signed():
            return False
        if self.hint == "stock" or has("expiry", "reorder_level", "received_date"):
            return True
        is_by_place = has("location") and (not has("date") or self._has_stray_date())
        return is_by_place and self.rows_per("item", "location") < _MANY_ROWS

    def is_stock_by_date(self) -> bool:
        has_stock = self.columns.has_any("on_hand", "in_stock", "out_of_stock")
        return has_stock and self._dates_per_item() > 1 and not self._has_stray_date()

    def is_dated_log(self) -> bool:
        columns, has = self.columns, self.columns.has_any
        if not has("date") or self.role or self.hint == "returns":
            return has("date")
        if self._has_stray_date():
            has_many = self.rows_per("item", "supplier", "location") >= _MANY_ROWS
            return has_many or (not has("demand") and self._dates_per_item() > 1)
        if self._counted().period or (has(*PLANNING) and has("demand")):
            # A list may have a row, and a date, for each supplier or store of an item.
            dates = self._dates_per_item("supplier", "location")
            return dates > _FEW_ROWS or self._dates_per_item() > _MANY_ROWS
        if self._dates_per_item() > 1:
            return True
        # No item is there twice. A log leads with its date, and a list of items trails it.
        date = columns.fields["date"]
        is_sale = columns.meanings[date][:2] == ("date", 0) and "sales" in headers_say(
            columns, "date"
        )
        if (
            has("demand")
            and date > columns.fields["demand"]
            and not (is_sale and self._counted().is_past)
        ):
            return False
        cells, field = columns.sample(date), columns.meanings[date].field
        is_rate = has("demand") and not self._counted().is_past
        if field in ("week", "month"):
            return not (is_rate and columns.holds_numbers(date))
        varies = len(set(cells)) > 1 and field != "year"
        return (varies and not is_rate) or (
            self.hint in ("sales", "forecast") and not has("demand")
        )

    def is_undated_log(self) -> bool:
        has, counted = self.columns.has_any, self._counted()
        if (
            counted.period
            or self.role == "forecast"
            or (has("forecast") and not (has("demand") or self.role))
        ):
            return False
        if has(*PLANNING) and not (self.role or has("order_no", "customer")):
            return False
        rows = self.rows_per("item", "supplier", "location")
        if self.role or (has("order_no", "customer") and (rows > 1 or not has("demand"))):
            return True
        if has(*PLANNING):
            return False
        if not has("demand"):
            return rows > _FEW_ROWS or self.hint == "sales"
        # Beside receipts, what was issued is that of a stock report's unknown period.
        return rows >= _MANY_ROWS or (has("received") and counted.is_past and counted.rank > 0)

    def rows_per(self, first: str, *others: str) -> float:
        """How many rows share the same cells in these fields, on average."""
        names = (first, *(name for name in others if name in self.columns.fields))
        key = tuple(self.columns.fields[name] for name in names)
        if key not in self._rows_per:
            self._rows_per[key] = self._count_rows_per(*names)
        return self._rows_per[key]

    def _count_rows_per(self, first: str, *others: str) -> float:
        named = self.columns.coded(self.columns.fields[first]).filled
        groups = np.bincount(self.columns.groups(first, *others)[named])
        return float(named.sum() / max(np.count_nonzero(groups), 1))

    def _hint(self) -> str | None:
        columns, table = self.columns, self.columns.table
        if said := [key for key in headers_say(columns, "date") if key in ("sales", "stock")]:
            return said[0]
        # A long title is a remark, which may mention anything.
        cells = [cell for row in table.above[:5] for cell in row[:5] if isinstance(cell, str)]
        names = [title for title in cells if len(title.split()) <= _TITLE_WORDS]
        if table.grid.kind != "csv":
            names.insert(0, table.grid.name)
        elif keys_within("tables", table.grid.name) and self._dates_per_item() <= 1:
            # With several dates for an item, inventory.csv may well be a log of sales.
            names.append(table.grid.name)
        keys = [key for name in names for key in keys_within("tables", name)]
        # "Orders less refunds" is no table of returns. Only a sheet's own name says that.
        own = keys_within("tables", table.grid.name) if table.grid.kind == "sheet" else []
        return next((key for key in keys if key in own or key not in ("returns", "moves")), None)

    def _counted(self) -> Header:
        columns = self.columns
        return columns.meanings[next(columns.fields[name] for name in COUNTS if name in columns)]

    def _is_ledger(self) -> bool:
        return movement_column(self.columns) is not None

    def _is_signed(self) -> bool:
        """Whether quantities by date are often negative, as a stock's changes are."""
        cells = self.columns.sample(self.columns.fields["quantity"])
        negatives = sum(text_of(cell).startswith("-") for cell in cells)
        return "date" in self.columns and 3 * negatives > len(cells)

    def _has_stray_date(self) -> bool:
        rank = self.columns.meanings[self.columns.fields["date"]].rank
        return rank >= STRAY_DATE and not self.columns.is_chosen("date")

    def _dates_per_item(self, *others: str) -> float:
        if "date" not in self.columns or "item" not in self.columns:
            return 0
        return self.rows_per("item", *others) / self.rows_per("item", *others, "date", "year")


def headers_say(columns: Columns, *names: str) -> list[str]:
    """The kinds of table that these fields' headers name, as "Purchase date" does."""
    indices = [columns.fields[name] for name in names if name in columns]
    return [key for i in indices for key in keys_within("tables", columns.header(i))]


def is_bare_quantity(columns: Columns) -> bool:
    """Whether the header is just Quantity or Units, as opposed to Order quantity or Count."""
    return "quantity" in columns and columns.meanings[columns.fields["quantity"]].rank < 2


def is_plain_quantity(columns: Columns) -> bool:
    """Whether nothing in a list of items suggests that its Quantity is anything but demand."""
    grid = columns.table.grid
    known = {i for name, i in columns.fields.items() if name in (*FIELDS, "quantity", "price")}
    others = [
        cell for i, cell in enumerate(columns.table.header) if not is_blank(cell) and i not in known
    ]
    # A shop's stock list has categories too, but mostly beside its selling price.
    harmless = ("measure", "remark") if "unit_cost" in columns else ("measure",)
    has_others = any(key_of("asides", bare(cell)) not in harmless for cell in others)
    is_ours = grid.kind == "argument" or key_of("sheets", grid.name) == "items"
    return not columns.has_any("date", "amount", "on_hand") and (is_ours or not has_others)
