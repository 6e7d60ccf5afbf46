"""Rules for what a table is, by its content and then by its name. The first that fits wins."""

from jrp_xl.model.mapping import IGNORE, ROLE
from jrp_xl.reading.cells.dates import stamp_of
from jrp_xl.reading.cells.grid import text_of
from jrp_xl.reading.infer.draft import BOUGHT, LOOSE, PLANNING, Draft, Scene
from jrp_xl.reading.infer.layout import has_items_with
from jrp_xl.reading.infer.rules import Findings, Rules, noted, sure
from jrp_xl.reading.vocabulary.fields import COUNTS, SUPPLIERS
from jrp_xl.reading.vocabulary.headers import periods_across
from jrp_xl.reading.vocabulary.words import are_flags

RULES = Rules()
# Rows for each item: with a few repeats a table may still be a list, and with many it is not.
_FEW_ROWS, _MANY_ROWS = 1.2, 2
_ORDERS = ("order_no", "purchase_no")


@RULES.on("")
def header_alone(draft: Draft, scene: Scene) -> Findings:
    is_bare = draft.all("period") and not draft.has("period", "demand", "unit_cost", "price")
    if draft.table.is_empty or is_bare:
        yield sure(ROLE, IGNORE)


@RULES.on("")
def name_of_sheet(draft: Draft, scene: Scene) -> Findings:
    grid, is_narrow = draft.table.grid, draft.all("item") or draft.table.width <= 5
    for role, others in (("suppliers", ("item", "name")), ("price_breaks", ())):
        is_called = scene.drafts[1:] and draft.is_called(role) and (others or is_narrow)
        if is_called and not has_items_with(grid, "demand", *others):
            yield sure(ROLE, role)


@RULES.on("")
def figures_by_period(draft: Draft, scene: Scene) -> Findings:
    if not draft.has("period", "item_sales"):
        return
    table, hint, stamps = draft.table, draft.hint, periods_across(draft.table.header).values()
    dated = (
        filter(None, map(stamp_of, table.sample(draft["date"])))
        if "item_sales" in draft
        else stamps
    )
    first = min((min(filter(None, (s.day, s.swapped)), default=0) for s in dated), default=0)
    # With costs beside its months, a sheet called Inventory is an item table all the same.
    is_named = table.grid.kind == "sheet" or table.grid.file
    is_bare = is_named and not draft.has("unit_cost", "price", *PLANNING)
    if are_flags([cell for i in draft.all("period", "item_sales")[:3] for cell in table.sample(i)]):
        yield sure(ROLE, "stock")
    elif is_bare and hint in ("stock", "forecast", *BOUGHT):
        yield sure(ROLE, IGNORE if hint in BOUGHT else hint)
    else:
        yield sure(
            ROLE, "forecast" if first >= scene.today.toordinal() and hint != "sales" else "sales"
        )


@RULES.on("")
def order_dates(draft: Draft, scene: Scene) -> Findings:
    """Beside a customer, a bare "ID" numbers the orders."""
    has = draft.has
    is_numbered = has(*_ORDERS) or (has("customer") and has("item"))
    if is_numbered and has("date", "due_date") and not _has_items(draft):
        yield from (sure(i, IGNORE if has(*_ORDERS) else "order_no") for i in draft.all("item"))
        is_bought = has(*SUPPLIERS, "purchase_no") and not has("customer")
        yield sure(ROLE, "purchases" if is_bought else "sales")


@RULES.on("")
def without_items(draft: Draft, scene: Scene) -> Findings:
    has = draft.has
    if _has_items(draft):
        return
    if has("demand", "quantity") and not (has("date") or draft.hint == "purchases"):
        yield sure(ROLE, "items")
    elif (
        not has(*COUNTS) and has(*SUPPLIERS) and draft.table.rows_per(draft.first(*SUPPLIERS)) == 1
    ):
        yield sure(ROLE, "suppliers")
    else:
        yield sure(ROLE, IGNORE)


@RULES.on("")
def from_quantity(draft: Draft, scene: Scene) -> Findings:
    if "break_quantity" in draft:
        yield sure(ROLE, "price_breaks")


@RULES.on("")
def moves_only(draft: Draft, scene: Scene) -> Findings:
    if draft.hint == "moves" and "quantity" in draft and "movement" not in draft:
        yield sure(ROLE, IGNORE)


@RULES.on("", for_orders=True)
def from_suppliers(draft: Draft, scene: Scene) -> Findings:
    if _is_bought(draft):
        has, names = draft.has, [draft.table.grid.name, *map(draft.header, draft.all("date"))]
        are_orders = has("date") and (has(*_ORDERS) or "order" in "".join(names).casefold())
        tells = has("status", "outstanding", "on_order", "received_date", "due_date")
        is_open = draft.hint == "open_orders" or tells or (has("received") and has("quantity"))
        yield sure(ROLE, "open_orders") if is_open or are_orders else noted(ROLE, "purchases")


@RULES.on("")
def has_stock(draft: Draft, scene: Scene) -> Findings:
    if quantity_is_stock(draft) and not draft.has("demand", "forecast"):
        yield sure(ROLE, "stock")
    elif draft.has("on_hand", "in_stock", "out_of_stock") and not draft.has(*COUNTS):
        yield sure(ROLE, "items" if draft.is_called("items") or draft.all("demand") else "stock")


@RULES.on("")
def dated_lines(draft: Draft, scene: Scene) -> Findings:
    has = draft.has
    # Of several tables with the same headers, each may be one period's.
    is_part = has("date") and sum(d.table.names == draft.table.names for d in scene.drafts) > 1
    if has(*COUNTS) and has("due_date") and not has("date") and draft.rows_per("item") > 1:
        yield sure(draft["due_date"], "date")
    elif not (has(*COUNTS) and (is_part or _is_dated_log(draft))):
        return
    # A file's name says little: demand_forecasting.csv holds past sales.
    is_named = draft.hint == "forecast" and draft.table.grid.kind != "csv"
    yield sure(ROLE, "forecast" if is_named or not has("demand", "quantity") else "sales")


@RULES.on("")
def lines_without_quantity(draft: Draft, scene: Scene) -> Findings:
    is_wanted = not any(other.has(*COUNTS, "period", "item_sales") for other in scene.drafts)
    if is_wanted and draft.dates_per_item() > 1 and not has_stray_date(draft):
        yield sure(ROLE, "sales")


@RULES.on("")
def undated_lines(draft: Draft, scene: Scene) -> Findings:
    has = draft.has
    if not has("demand", "quantity") or draft.meanings[draft.first(*COUNTS)].period:
        return
    if has(*PLANNING, "forecast") and not has("order_no", "customer"):
        return
    rows = draft.rows_per("item", "supplier", "location")
    has_orders = has("order_no", "customer") and (rows > 1 or not has("demand"))
    repeats = rows >= _MANY_ROWS if has("demand") else rows > _FEW_ROWS or draft.hint == "sales"
    if has_orders or (repeats and not has(*PLANNING, "forecast")):
        yield from (sure(ROLE, "sales"), *(sure(i, IGNORE) for i in draft.all("date")))


@RULES.on("")
def row_for_each_item(draft: Draft, scene: Scene) -> Findings:
    yield sure(ROLE, "items")


def _has_items(draft: Draft) -> bool:
    """In a table of suppliers or of orders, "Name" and "ID" are theirs, and not an item's."""
    return bool(draft.all("item")) and bool(
        (draft.meaning("item").field and not draft.meaning("item").rank)
        or draft.has(*COUNTS, "unit_cost", "price", "on_hand")
        or not draft.has(*SUPPLIERS, "order_no", "customer")
        or draft.rows_per("item") >= _MANY_ROWS
    )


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
