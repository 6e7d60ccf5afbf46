"""Rules that check the reading against itself, and then put aside what no plan needs."""

from itertools import chain

import numpy as np

from jrp_xl.model.mapping import IGNORE, ROLE
from jrp_xl.model.wording import listed
from jrp_xl.reading.cells.dates import stamp_of
from jrp_xl.reading.cells.numbers import looks_numeric
from jrp_xl.reading.infer.draft import DEMANDS, LISTS, LOOSE, WITH_ITEMS, Draft, Scene
from jrp_xl.reading.infer.rules import Findings, Rules, asked, noted, sure, unsure
from jrp_xl.reading.infer.rules.headers import credible, say_the_same
from jrp_xl.reading.infer.rules.keys import is_surely_the_item
from jrp_xl.reading.infer.rules.quantities import one_of
from jrp_xl.reading.infer.rules.stock import is_net
from jrp_xl.reading.options.values import is_best
from jrp_xl.reading.vocabulary import key_of, keys_within
from jrp_xl.reading.vocabulary.fields import (
    CLUES,
    COSTS,
    COUNTS,
    FIELDS,
    ITEM_FIELDS,
    PRICES,
    SUPPLIERS,
)
from jrp_xl.reading.vocabulary.headers import bare, meanings_within, period_in

RULES, LAST_RULES = Rules(), Rules()
_LINES = 5000
# Sales rise about as often as they fall. Stock falls until a delivery comes.
_LEAST_FALLS, _FALLS_PER_RISE = 10, 3
_ONE_COLUMN = ITEM_FIELDS.keys() - {
    "item",
    "description",
    "on_order",
    "unit",
    "supplier_code",
    "replaced_by",
    "supplier_item",
    "purchase_unit",
}
_QUALIFIERS = ("priceunit", "priceper", "period", "per", "기간")
_DECISIVE = ("unit_cost", "on_hand", "moq", "pack", "lead_time")
_OF_LINES = ("order_no", "purchase_no", "movement", "received", "returned", "cancelled")
_OF_LISTS = ("outstanding", "expiry", "valid_from", "valid_to")


@RULES.on(*WITH_ITEMS)
def two_alike(draft: Draft, scene: Scene) -> Findings:
    for field in (field for field in draft.fields() if field in _ONE_COLUMN):
        column, meaning, lists = draft[field], draft.meaning(field), scene.of(*LISTS)
        is_second = (
            draft.is_log and field != "demand" and any(field in d for d in lists if d is not draft)
        )
        if is_second or draft.all(field)[1:] or draft.guesses[column].rule == "fuller_column":
            continue
        alike = [
            i for i in draft.headed(meaning.field or "") if draft.meanings[i].rank == meaning.rank
        ]
        rivals = (
            [i for i in credible(draft, alike) if i != column]
            if column in alike and alike[1:]
            else []
        )
        rivals = list(filter(draft.table.is_filled, rivals))
        if not all(say_the_same(draft, column, rival) for rival in rivals):
            yield from one_of(draft, field, [column, *rivals])


@RULES.on(*LISTS)
def changes_the_figures(draft: Draft, scene: Scene) -> Findings:
    """A column may give each row its own price unit or period."""
    for column, name in enumerate(map(bare, draft.table.names)):
        if name in _QUALIFIERS and draft.value(column) in ("", IGNORE, "price", "selling_price"):
            words = sorted(draft.table.texts(column)) if draft.has("demand", *COSTS) else []
            periods = set(map(period_in, words)) - {None, scene.options.get("per") or "year"}
            if periods or (name != "period" and set(filter(looks_numeric, words)) - {"1"}):
                yield asked(column, IGNORE, words=listed(words, 3))


@RULES.on("sales")
def may_not_be_sales(draft: Draft, scene: Scene) -> Findings:
    """A column that is just Quantity says nothing of what it counts."""
    has, is_named = draft.has, draft.hint in ("sales", "returns")
    if is_named or has("customer", "movement") or not all(map(has, ("demand", "date", "item"))):
        return
    is_order = has("order_no") or "ordered" in draft.header("demand").casefold()
    if draft.meaning("demand").field != "quantity":
        return
    if "purchases" in draft.headers_say("date", "demand") and not has("order_no"):
        yield unsure(draft["demand"], "demand", sign="the headers speak of purchases")
    elif is_order and has(*SUPPLIERS) and not has("price", "selling_price"):
        yield unsure(draft["demand"], "demand", sign="the lines look like orders to suppliers")
    elif not is_order and draft.rows_per("item") == 1 and len(draft.table.rows) > 2:
        yield unsure(draft["demand"], "demand", sign="no item has a second line")
    elif not is_order and _mostly_falls(draft):
        yield unsure(draft["demand"], "demand", sign="it mostly falls from one date to the next")


@RULES.on("sales")
def may_not_be_the_item(draft: Draft, scene: Scene) -> Findings:
    if "item" in draft and draft is scene.main and draft.is_log and not is_surely_the_item(draft):
        idle = filter(draft.is_idle, draft.headed(None, "movement", "name", "description"))
        has_rival = any(draft.table.is_filled(i) and not draft.table.holds_numbers(i) for i in idle)
        if has_rival and draft.guesses[draft["item"]].sure:
            yield unsure(draft["item"], "item")


@RULES.on("sales")
def variants(draft: Draft, scene: Scene) -> Findings:
    """Sizes and colours are bought apart."""
    for column in draft.unknown() if "item" in draft else ():
        is_variant = key_of("asides", draft.table.names[column]) == "variant"
        if is_variant and draft.table.rows_per(draft["item"], column) < draft.rows_per("item"):
            yield unsure(column, IGNORE, mend=draft.option("variant", column))


@RULES.on(*WITH_ITEMS)
def loose_header(draft: Draft, scene: Scene) -> Findings:
    for field in (field for field in draft.fields() if field in ITEM_FIELDS and field in draft):
        meaning, is_count = draft.meaning(field), field == "demand" and draft.is_log
        is_loose = (
            meaning.rank >= (1 if field == "unit_cost" else LOOSE) or meaning.field in COUNTS[1:]
        )
        is_told = meaning.is_past or is_count or draft.guesses[draft[field]].doubt
        if is_loose and FIELDS[field].is_figure and not is_told:
            yield noted(draft[field], field)


@RULES.on(*LISTS, "sales", for_orders=True)
def unused_coming(draft: Draft, scene: Scene) -> Findings:
    """Goods on their way could double an order. But in a log, "Inbound" is what came that day."""
    if scene.of("open_orders") or draft.is_settled("on_order"):
        return
    named = _beside_stock(draft, scene, "coming") if draft.role != "sales" else []
    for column in named + _beside_stock(draft, scene, ""):
        yield unsure(column, IGNORE, mend=_to_add(draft, "on_order", column))


@RULES.on(*LISTS, "sales", for_orders=True)
def unused_promised(draft: Draft, scene: Scene) -> Findings:
    """Backorders may be owed to customers, or by a supplier."""
    is_settled = draft.is_settled("on_hand") or draft.is_settled("reserved")
    for column in [] if is_settled else _beside_stock(draft, scene, "promised"):
        if not is_net(draft):
            yield unsure(column, IGNORE, mend=_to_add(draft, "reserved", column))


@RULES.on("open_orders", for_orders=True)
def orders_of_customers(draft: Draft, scene: Scene) -> Findings:
    """They take stock away, and would be counted as bringing it."""
    if not draft.has(*SUPPLIERS) and ("purchase_no" not in draft or "order_no" in draft):
        numbers = draft.all("order_no") if "sales" in draft.headers_say("order_no") else []
        columns = [i for i in draft.all("customer") + numbers if draft.table.is_filled(i)]
        yield from (asked(column, IGNORE) for column in columns[:1])


@RULES.on(*LISTS, *DEMANDS, "suppliers")
def unused_but_decisive(draft: Draft, scene: Scene) -> Findings:
    """A header that speaks of a figure which no table has may well be that figure."""
    decisive = {*_DECISIVE, *(["returned"] if draft.role == "sales" else ())} - draft.off
    for column in filter(draft.is_idle, draft.headed(None, *_DECISIVE)):
        said = meanings_within(draft.table.names[column])
        for field in [str(m.field) for m in said if m.field in decisive and m.rank < LOOSE][:1]:
            has_it = scene.any_has(*((*COSTS, "holding_cost") if field == "unit_cost" else [field]))
            if not has_it and _has_figures(draft, column):
                mend = f"set {draft.option(field, column)}"
                mend = "put it among the items" if draft.role == "suppliers" else mend
                yield unsure(column, IGNORE, field=field, mend=mend)


@RULES.on(IGNORE)
def not_understood(draft: Draft, scene: Scene) -> Findings:
    """A table with figures that no rule could place may be the stock, or the sales."""
    table, is_lost = draft.table, draft.guesses[ROLE].rule == "without_items"
    is_missed = is_lost and (table.grid.file or _lacking(draft, scene))
    if is_missed and any(map(table.holds_numbers, range(table.width))):
        yield unsure(ROLE, IGNORE)


@RULES.on(*LISTS, "sales")
def figure_not_found(draft: Draft, scene: Scene) -> Findings:
    """What a plan lacks may stand under one of the headers that are not known."""
    idle = [i for i in range(draft.table.width) if draft.value(i) in ("", "quantity")]
    what = _lacking(draft, scene) if idle and draft.guesses[ROLE].sure else ""
    if what and any(map(draft.table.holds_numbers, idle)):
        yield unsure(ROLE, draft.role, what=what, field="on_hand" if what == "stock" else "")


@LAST_RULES.on()
def not_needed(draft: Draft, scene: Scene) -> Findings:
    """What only helped the other rules. A table that is not read keeps its fields for the user."""
    idle, is_list = list(CLUES), draft.role in LISTS
    if is_list or (draft.role in DEMANDS and draft.has_items):
        idle += ["quantity", "received_date", *(_OF_LINES if is_list else _OF_LISTS)]
        idle += [] if "on_order" in draft else ["due_date"]
        idle += ["amount"] if is_list and "demand" not in draft else []
    if not (draft.role == "sales" and draft.is_log and "date" in draft):
        idle.append("promotion")
    if not (draft.has("month") and draft.has("day")) or "date" in draft:
        idle += ["month", "day"]
    if draft.role != IGNORE and any(d.has(*COSTS) and not d.is_log for d in scene.of(*WITH_ITEMS)):
        idle += ["amount", *([] if draft.has(*SUPPLIERS) else ["price"])]
        idle += [] if _asks_for_best(scene) else ["selling_price"]
    yield from (sure(column, IGNORE) for column in draft.all(*idle))


def _asks_for_best(scene: Scene) -> bool:
    """Whether the option, or any item or supplier, has its service level chosen by the margin."""
    columns = (d.table.texts(column) for d in scene.drafts for column in d.all("service_level"))
    return any(map(is_best, chain([scene.options.get("service_level")], *columns)))


@LAST_RULES.on()
def not_known(draft: Draft, scene: Scene) -> Findings:
    for column, meaning in enumerate(draft.meanings):
        if column not in draft.guesses:
            cause = "another column fits better" if meaning.field else "its header is not known"
            yield sure(column, IGNORE, cause=cause)


def _to_add(draft: Draft, field: str, column: int) -> str:
    """How to have a column counted as the field, beside any that is already."""
    if field in draft:
        return f"read it as {field} on Columns, like {draft.header(field)}"
    return f"set {draft.option(field, column)}"


def _beside_stock(draft: Draft, scene: Scene, word: str) -> list[int]:
    """The unread columns of figures with such a word, or else that are headed as on order."""
    if "on_hand" not in draft or (draft.role == "sales" and scene.of("stock")):
        return []
    columns = [i for i in draft.headed("on_order", "outstanding") if draft.value(i) != "on_order"]
    if word:
        columns = [
            i for i in draft.unknown() if keys_within("stock", draft.table.names[i])[:1] == (word,)
        ]
    return [column for column in columns if _has_figures(draft, column)]


def _has_figures(draft: Draft, column: int) -> bool:
    return draft.table.holds_numbers(column) and bool((draft.table.rough(column) > 0).any())


def _lacking(draft: Draft, scene: Scene) -> str:
    """What no table gives. Stock is missed only in a table that is called stock."""
    if not scene.has_demand:
        return "demand"
    if not (scene.are_exports or scene.any_has(*PRICES, "holding_cost")):
        return "unit cost"
    return "stock" if draft.hint == "stock" and not scene.any_has("on_hand", "period") else ""


def _mostly_falls(draft: Draft) -> bool:
    table = draft.table
    places = table.groups(*draft.all("item", "location"))[-_LINES:]
    order = places.argsort(kind="stable")
    steps = np.diff(table.rough(draft["demand"])[-_LINES:][order])[np.diff(places[order]) == 0]
    days = [stamp_of(cell, "day") for cell in table.sample(draft["date"])]
    steps *= -1 if days[0] and days[-1] and days[0].day > days[-1].day else 1
    return bool((steps < 0).sum() >= max(_LEAST_FALLS, _FALLS_PER_RISE * (steps > 0).sum()))
