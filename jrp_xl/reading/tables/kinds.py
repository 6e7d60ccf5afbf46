"""What a table is: from its content first, and from its name where that leaves a doubt."""

import datetime as dt
from collections.abc import Mapping
from enum import Enum, auto
from typing import NamedTuple

from jrp_xl.reading.cells.grid import Grid, is_blank_row, quoted
from jrp_xl.reading.tables.columns import Columns
from jrp_xl.reading.tables.dates_down import turned
from jrp_xl.reading.tables.evidence import PLANNING, PRICES, SUPPLIERS, Evidence, is_bare_quantity
from jrp_xl.reading.tables.finding import find_table
from jrp_xl.reading.tables.key_columns import find_date, find_item, find_stores, holds_dates
from jrp_xl.reading.tables.money import (
    LOOSE,
    demand_is_below_quantity,
    demand_is_money,
    is_headed_sales,
    periods_are_money,
)
from jrp_xl.reading.tables.split_columns import find_split_columns
from jrp_xl.reading.tables.words import are_flags, movement_column
from jrp_xl.reading.vocabulary.headers import COUNTS


class Kind(Enum):
    ITEMS = auto()  # facts about items: their demand, prices, suppliers or stock
    SALES = auto()  # a log, with or without dates, or periods across
    FORECAST = auto()
    STOCK_HISTORY = auto()  # stock, or whether there was any, by date
    PURCHASES = auto()  # the lines of purchase orders, open or not
    ORDER_HEADS = auto()  # a date for each order number
    SUPPLIERS = auto()
    PRICE_BREAKS = auto()
    EMPTY = auto()  # a header alone
    OTHER = auto()


class Found(NamedTuple):
    """`role` is the option that named the table, and `hint` that or what its name says."""

    kind: Kind
    columns: Columns
    role: str | None
    hint: str | None

    @property
    def grid(self) -> Grid:
        return self.columns.table.grid

    @property
    def gives_demand(self) -> bool:
        is_list = self.kind == Kind.ITEMS and "demand" in self.columns
        return is_list or self.kind in (Kind.SALES, Kind.FORECAST)

    @property
    def has_cost(self) -> bool:
        return self.columns.has_any(*PRICES, "holding_cost")

    @property
    def is_whole(self) -> bool:
        """Whether it is an item table that a plan needs nothing beside."""
        return self.kind == Kind.ITEMS and self.gives_demand and self.has_cost


def survey(grid: Grid, chosen: Mapping[str, str], role: str | None, today: dt.date) -> Found | None:
    """The table in a grid, or None if the grid is empty."""
    if role in ("stock", "open_orders"):
        chosen = {name: header for name, header in chosen.items() if name != "demand"}
    table = find_table(grid, chosen)
    if table is None:
        return None
    columns = Columns(table, chosen)
    find_item(columns)
    find_date(columns, serials=role is not None)
    if down := turned(columns):
        columns = Columns(down, {})
        find_item(columns)
    if periods_are_money(columns):
        columns.periods = {}
    evidence = Evidence(columns, role)
    find_split_columns(columns, is_stock_list=evidence.hint == "stock")
    if all(map(is_blank_row, columns.table.rows)):
        kind = Kind.EMPTY
    elif len(columns.periods) > 2 or (columns.periods and "date" not in columns):
        kind = _kind_of_periods(evidence, today)
    else:
        columns.periods = {}
        kind = _kind_with_items(evidence) if evidence.has_items() else _kind_without_items(evidence)
    _settle_demand(columns, kind, role)
    _settle_other_fields(columns, kind)
    if kind in (Kind.SALES, Kind.STOCK_HISTORY):
        find_stores(columns)
    return Found(kind, columns, role, evidence.hint)


def _kind_of_periods(evidence: Evidence, today: dt.date) -> Kind:
    columns, hint = evidence.columns, evidence.hint
    columns.fields.pop("date", None)
    if are_flags([cell for column in list(columns.periods)[:3] for cell in columns.sample(column)]):
        return Kind.STOCK_HISTORY
    if not any(map(columns.is_filled, columns.periods)):
        columns.periods = {}
        return Kind.ITEMS if columns.has_any("demand", *PRICES) else Kind.EMPTY
    # With costs beside its months, a sheet called Inventory is an item table all the same.
    is_bare_sheet = columns.table.grid.kind == "sheet" and not columns.has_any(*PRICES, *PLANNING)
    named = hint if evidence.role or is_bare_sheet else None
    if named in ("stock", "purchases", "open_orders"):
        return Kind.STOCK_HISTORY if named == "stock" else Kind.OTHER
    starts = [min(filter(None, (s.day, s.swapped)), default=0) for s in columns.periods.values()]
    is_ahead = min(starts) >= today.toordinal() and hint != "sales"
    return Kind.FORECAST if is_ahead or named == "forecast" else Kind.SALES


def _kind_without_items(evidence: Evidence) -> Kind:
    columns = evidence.columns
    if "customer" in columns and "order_no" not in columns and not columns.has_any(*COUNTS):
        columns.rename("item", "order_no")  # headed just "ID"
    if columns.has_any("order_no", "purchase_no") and columns.has_any("date", "due_date"):
        return Kind.ORDER_HEADS
    if not columns.has_any("demand", "quantity"):
        return Kind.SUPPLIERS if evidence.lists_suppliers() else Kind.OTHER
    return Kind.OTHER if "date" in columns or evidence.hint == "purchases" else Kind.ITEMS


def _kind_with_items(evidence: Evidence) -> Kind:
    columns, role = evidence.columns, evidence.role
    if "break_quantity" in columns:
        return Kind.PRICE_BREAKS
    if evidence.hint == "moves" and "quantity" in columns and movement_column(columns) is None:
        return Kind.OTHER
    if evidence.is_purchases():
        return Kind.PURCHASES
    if evidence.quantity_is_stock():
        columns.rename("quantity", "on_hand")
    if role == "stock" or not columns.has_any(*COUNTS):
        return Kind.STOCK_HISTORY if evidence.is_stock_by_date() else Kind.ITEMS
    if "date" not in columns and "due_date" in columns and evidence.rows_per("item") > 1:
        columns.rename("due_date", "date")
    if evidence.is_dated_log():
        # A file's name says little: demand_forecasting.csv holds past sales.
        is_named = evidence.hint == "forecast" and (role or columns.table.grid.kind != "csv")
        is_headed = role != "sales" and not columns.has_any("demand", "quantity")
        return Kind.FORECAST if is_named or is_headed else Kind.SALES
    if evidence.is_undated_log():
        columns.fields.pop("date", None)
        return Kind.SALES
    return Kind.ITEMS


def _settle_demand(columns: Columns, kind: Kind, role: str | None) -> None:
    """Make `demand` the column that counts in a table of this kind."""
    fields = columns.fields
    is_contested = False
    if "demand" in columns and "quantity" in columns and not columns.is_chosen("demand"):
        meaning = columns.meanings[fields["demand"]]
        is_contested = meaning.rank >= LOOSE and (kind != Kind.ITEMS or is_bare_quantity(columns))
    if (
        "demand" in columns
        and not is_contested
        and demand_is_money(columns, is_log=kind != Kind.ITEMS)
    ):
        header = columns.header(fields["demand"])
        columns.questions["demand"] = (
            f"{quoted(header)} looks like money, and demand is in units. Add a column of units "
            f"sold. If it is units, set `column demand={header}`."
        )
    if role == "stock":
        for name in ("demand", *PLANNING):
            fields.pop(name, None)
    elif kind == Kind.ITEMS:
        if is_contested:
            columns.ask("demand", [fields["quantity"], fields["demand"]])
        elif "demand" not in columns:
            columns.rename("forecast", "demand")
    elif columns.periods:
        if kind == Kind.SALES and len(columns.periods) == 12 and "demand" not in columns:
            columns.rename("quantity", "demand")  # it must then agree with the months
    elif kind in (Kind.SALES, Kind.FORECAST):
        if is_contested and is_headed_sales(columns) and demand_is_below_quantity(columns):
            columns.ask("demand", [fields["demand"], fields["quantity"]])
        elif is_contested and is_headed_sales(columns):  # beside a Quantity, that is money
            fields.setdefault("amount", fields.pop("demand"))
            columns.questions.pop("demand", None)
        order = ("forecast", *COUNTS) if kind == Kind.FORECAST else COUNTS
        columns.rename(next(name for name in order if name in columns), "demand")


def _settle_other_fields(columns: Columns, kind: Kind) -> None:
    fields = columns.fields
    is_sales_log = kind in (Kind.SALES, Kind.FORECAST) and not columns.periods
    if not is_sales_log and not columns.has_any(*SUPPLIERS):
        columns.rename("partner", "supplier")
    if "supplier" not in columns and "supplier_code" in columns and not columns.is_off("supplier"):
        fields["supplier"] = fields["supplier_code"]
    if "shelf_life" in columns and holds_dates(columns, fields["shelf_life"]):
        columns.rename("shelf_life", "expiry")
    if "on_hand" in columns and are_flags(columns.sample(fields["on_hand"])):
        columns.rename("on_hand", "in_stock")
