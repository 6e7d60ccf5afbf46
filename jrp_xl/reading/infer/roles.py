"""Rules for what a table is: by its content first, and by its name where that leaves a doubt.

The first that fits gives the role.
"""

from jrp_xl.model.mapping import IGNORE, ROLE
from jrp_xl.reading.cells.dates import stamp_of
from jrp_xl.reading.cells.grid import text_of
from jrp_xl.reading.infer.draft import LOOSE, PLANNING, Draft, Finding, Findings, Rules, Scene
from jrp_xl.reading.infer.layout import has_items_with
from jrp_xl.reading.vocabulary.fields import COUNTS, SUPPLIERS
from jrp_xl.reading.vocabulary.headers import periods_across
from jrp_xl.reading.vocabulary.words import are_flags

RULES = Rules()
# Rows for each item: with a few repeats a table may still be a list, and with many it is not.
_FEW_ROWS, _MANY_ROWS = 1.2, 2
_DATES = ("date", "due_date")


@RULES.on("")
def header_alone(draft: Draft, scene: Scene) -> Findings:
    periods = draft.all("period")
    is_bare = periods and not draft.has("period", "demand", "unit_cost", "price")
    if draft.table.is_empty or is_bare:
        yield Finding(ROLE, IGNORE, "it has only its header")


@RULES.on("")
def name_of_sheet(draft: Draft, scene: Scene) -> Findings:
    grid = draft.table.grid
    if len(scene.drafts) > 1:
        if draft.is_called("suppliers") and not has_items_with(grid, "demand", "item", "name"):
            yield Finding(ROLE, "suppliers", "its name says so")
        elif (
            draft.is_called("price_breaks")
            and not has_items_with(grid, "demand")
            and (draft.all("item") or draft.table.width <= 5)
        ):
            yield Finding(ROLE, "price_breaks", "its name says so")


@RULES.on("")
def figures_by_period(draft: Draft, scene: Scene) -> Findings:
    table, hint = draft.table, draft.hint
    if not draft.has("period", "item_sales"):
        return
    columns = draft.all("period", "item_sales")
    stamps = list(periods_across(table.header).values())
    if "item_sales" in draft:
        stamps = [stamp for cell in table.sample(draft["date"]) if (stamp := stamp_of(cell))]
    first = min((min(filter(None, (s.day, s.swapped)), default=0) for s in stamps), default=0)
    # With costs beside its months, a sheet called Inventory is an item table all the same.
    is_bare = (table.grid.kind == "sheet" or table.grid.file) and not draft.has(
        "unit_cost", "price", *PLANNING
    )
    if are_flags([cell for column in columns[:3] for cell in table.sample(column)]):
        yield Finding(ROLE, "stock", "it says for each period whether there was stock")
    elif is_bare and hint in ("stock", "forecast", "purchases", "open_orders"):
        yield Finding(ROLE, hint if hint in ("stock", "forecast") else IGNORE, "its name says so")
    elif first >= scene.today.toordinal() and hint != "sales":
        yield Finding(ROLE, "forecast", "all its periods lie ahead")
    else:
        yield Finding(ROLE, "sales", "it has figures for past periods")


@RULES.on("")
def without_items(draft: Draft, scene: Scene) -> Findings:
    """In a table of suppliers or of orders, "Name" and "ID" are theirs, and not an item's."""
    has = draft.has
    if draft.all("item") and (
        (draft.meaning("item").field and not draft.meaning("item").rank)
        or has(*COUNTS, "unit_cost", "price", "on_hand")
        or not has(*SUPPLIERS, "order_no", "customer")
        or draft.rows_per("item") >= _MANY_ROWS
    ):
        return
    if has("customer") and has("item") and has(*_DATES) and not has("order_no"):
        yield Finding(draft["item"], "order_no", "beside a customer, it numbers the orders")
    elif not (has("order_no", "purchase_no") and has(*_DATES)):
        if has("demand", "quantity") and not (has("date") or draft.hint == "purchases"):
            yield Finding(ROLE, "items", "it has a quantity on each row")
        elif (
            not has(*COUNTS)
            and has(*SUPPLIERS)
            and draft.table.rows_per(draft.first(*SUPPLIERS)) == 1
        ):
            yield Finding(ROLE, "suppliers", "it has a row for each supplier")
        else:
            yield Finding(ROLE, IGNORE, "no column of it is known to hold items")
        return
    yield from (
        Finding(column, IGNORE, "it is no item")
        for column in draft.all("item")
        if has("order_no", "purchase_no")
    )
    role = "purchases" if has(*SUPPLIERS, "purchase_no") and not has("customer") else "sales"
    yield Finding(ROLE, role, "it has a date for each order, which its lines take")


@RULES.on("")
def from_quantity(draft: Draft, scene: Scene) -> Findings:
    if "break_quantity" in draft:
        yield Finding(ROLE, "price_breaks", f"it has a {draft.header('break_quantity')} column")


@RULES.on("")
def moves_only(draft: Draft, scene: Scene) -> Findings:
    if draft.hint == "moves" and "quantity" in draft and "movement" not in draft:
        yield Finding(ROLE, IGNORE, "by its name, it has moves that are no demand")


@RULES.on("")
def from_suppliers(draft: Draft, scene: Scene) -> Findings:
    if not _is_bought(draft):
        return
    has, table = draft.has, draft.table
    names = f"{table.grid.name} {table.names[draft['date']] if has('date') else ''}".casefold()
    are_orders = has("purchase_no", "order_no") or "order" in names
    tells = has("status", "outstanding", "on_order", "received_date") or (
        has("received") and has("quantity")
    )
    if draft.hint == "open_orders" or tells or has("due_date") or (are_orders and has("date")):
        yield Finding(ROLE, "open_orders", "it has lines of orders to suppliers")
    else:
        why = f"{table.grid.label} was read as past purchases; `open_orders={draft.name}` counts them as on order"
        yield Finding(ROLE, "purchases", why, "note", for_orders=True)


@RULES.on("")
def has_stock(draft: Draft, scene: Scene) -> Findings:
    has = draft.has
    if quantity_is_stock(draft) and not has("demand", "forecast"):
        yield Finding(ROLE, "stock", f"{draft.header('quantity')} looks like stock")
    elif has("on_hand", "in_stock", "out_of_stock") and not has(*COUNTS):
        is_item_table = draft.is_called("items") or draft.all("demand")
        yield Finding(ROLE, "items" if is_item_table else "stock", "it has the stock, and no sales")


@RULES.on("")
def dated_lines(draft: Draft, scene: Scene) -> Findings:
    has = draft.has
    if has(*COUNTS) and has("due_date") and not has("date") and draft.rows_per("item") > 1:
        yield Finding(draft["due_date"], "date", "it is the only date of the lines")
    elif not (has(*COUNTS) and (_is_dated_log(draft) or _is_one_of_several(draft, scene))):
        return
    # A file's name says little: demand_forecasting.csv holds past sales.
    if not has("demand", "quantity") or (
        draft.hint == "forecast" and draft.table.grid.kind != "csv"
    ):
        yield Finding(ROLE, "forecast", "it has dated lines, and is called a forecast")
    else:
        yield Finding(ROLE, "sales", "it has dates, items and quantities")


@RULES.on("")
def lines_without_quantity(draft: Draft, scene: Scene) -> Findings:
    is_wanted = not any(other.has(*COUNTS, "period", "item_sales") for other in scene.drafts)
    if is_wanted and draft.dates_per_item() > 1 and not has_stray_date(draft):
        yield Finding(ROLE, "sales", "it has several dates for an item")


@RULES.on("")
def undated_lines(draft: Draft, scene: Scene) -> Findings:
    has = draft.has
    if not has("demand", "quantity") or draft.meanings[draft.first(*COUNTS)].period:
        return
    rows = draft.rows_per("item", "supplier", "location")
    has_orders = has("order_no", "customer") and (rows > 1 or not has("demand"))
    repeats = rows >= _MANY_ROWS if has("demand") else rows > _FEW_ROWS or draft.hint == "sales"
    if has_orders or (repeats and not has(*PLANNING, "forecast")):
        yield Finding(ROLE, "sales", "it has several lines for an item")
        yield from (Finding(i, IGNORE, "it does not date the lines") for i in draft.all("date"))


@RULES.on("")
def row_for_each_item(draft: Draft, scene: Scene) -> Findings:
    yield Finding(ROLE, "items", "it has a row for each item")


def _is_bought(draft: Draft) -> bool:
    has, hint = draft.has, draft.hint
    if not (has("quantity", "outstanding") or (has("received", "on_order") and not has("on_hand"))):
        return False
    if has("demand", "forecast", "customer", "movement", *PLANNING) or hint == "sales":
        return False
    if hint in ("open_orders", "purchases") or has("purchase_no", "outstanding"):
        return True
    if hint == "stock" or has("on_hand", "expiry", "reorder_level", "stock_value"):
        return False
    # A shop's export calls its customers' orders purchases too, but it has their prices.
    is_ours = has(*SUPPLIERS) or (has("unit_cost") and not has("price", "order_no"))
    if (
        is_ours
        and not has("selling_price")
        and "purchases" in draft.headers_say("date", "quantity")
    ):
        return True
    is_due = has("due_date") and (not has("date") or has(*SUPPLIERS))
    return is_due or has("received") or (has("received_date") and draft.rows_per("item") > 1)


def quantity_is_stock(draft: Draft) -> bool:
    has = draft.has
    if not has("quantity") or has("on_hand", "order_no", "customer", "movement", *PLANNING):
        return False
    # Quantities by date that are often negative are a stock's changes.
    cells = draft.table.sample(draft["quantity"])
    is_signed = has("date") and 3 * sum(text_of(c).startswith("-") for c in cells) > len(cells)
    if is_signed or draft.hint in ("sales", "forecast"):
        return False
    if draft.hint == "stock" or has("expiry", "reorder_level", "received_date", "stock_value"):
        return True
    is_by_place = has("location") and (not has("date") or has_stray_date(draft))
    return is_by_place and draft.rows_per("item", "location") < _MANY_ROWS


def has_stray_date(draft: Draft) -> bool:
    """Whether its header is one such as "Last updated", whose dates are seldom a log's."""
    return draft.meaning("date").rank >= LOOSE


def _is_one_of_several(draft: Draft, scene: Scene) -> bool:
    """Whether other tables have its headers, and each may be one period's."""
    return "date" in draft and sum(d.table.names == draft.table.names for d in scene.drafts) > 1


def _is_dated_log(draft: Draft) -> bool:
    has, counted = draft.has, draft.meanings[draft.first(*COUNTS)]
    if not has("date") or draft.hint == "returns":
        return has("date")
    if has_stray_date(draft):
        has_many = draft.rows_per("item", "supplier", "location") >= _MANY_ROWS
        return has_many or (not has("demand") and draft.dates_per_item() > 1)
    if counted.period or (has(*PLANNING) and has("demand")):
        # A list may have a row, and a date, for each supplier or store of an item.
        dates = draft.dates_per_item("supplier", "location")
        return dates > _FEW_ROWS or draft.dates_per_item() > _MANY_ROWS
    if draft.dates_per_item() > 1:
        return True
    # No item is there twice. A log leads with its date, and a list of items trails it.
    date, meaning = draft["date"], draft.meaning("date")
    is_sale = meaning[:2] == ("date", 0) and "sales" in draft.headers_say("date")
    if has("demand") and date > draft["demand"] and not (is_sale and counted.is_past):
        return False
    is_rate = has("demand") and not counted.is_past
    if meaning.field in ("week", "month"):
        return not (is_rate and draft.table.holds_numbers(date))
    varies = len(set(draft.table.sample(date))) > 1 and meaning.field != "year"
    return (varies and not is_rate) or (draft.hint in ("sales", "forecast") and not has("demand"))
