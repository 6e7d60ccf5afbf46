"""Rules that check the reading against itself. Each makes it unsure, or asks."""

import numpy as np

from jrp_xl.model.mapping import IGNORE, ROLE
from jrp_xl.model.wording import listed
from jrp_xl.reading.cells.dates import stamp_of
from jrp_xl.reading.cells.numbers import looks_numeric
from jrp_xl.reading.infer.draft import (
    BOUGHT,
    DEMANDS,
    LISTS,
    LOOSE,
    WITH_ITEMS,
    Draft,
    Finding,
    Findings,
    Rules,
    Scene,
)
from jrp_xl.reading.infer.headers import credible, say_the_same
from jrp_xl.reading.infer.keys import is_surely_the_item
from jrp_xl.reading.infer.quantities import one_of
from jrp_xl.reading.infer.together import main_table
from jrp_xl.reading.vocabulary import key_of, keys_within
from jrp_xl.reading.vocabulary.fields import CLUES, COSTS, FIELDS, ITEM_FIELDS, PRICES, SUPPLIERS
from jrp_xl.reading.vocabulary.headers import bare, meanings_within, period_in

RULES = Rules()
_LINES = 5000
# Sales rise about as often as they fall. Stock falls until a delivery comes.
_LEAST_FALLS, _FALLS_PER_RISE = 10, 3
_ONE_COLUMN = ITEM_FIELDS.keys() - {"item", "description", "on_order", "unit", "supplier_code"}
_QUALIFIERS = ("priceunit", "priceper", "period", "per", "기간")
_DECISIVE = ("unit_cost", "on_hand", "moq", "pack", "lead_time")
# What each kind of table has no use for.
_IDLE_IN_LISTS = (
    "quantity",
    "order_no",
    "purchase_no",
    "movement",
    "received",
    "returned",
    "received_date",
    "cancelled",
)
_IDLE_IN_SALES = ("quantity", "outstanding", "received_date", "expiry", "valid_from", "valid_to")


@RULES.on(*WITH_ITEMS)
def two_alike(draft: Draft, scene: Scene) -> Findings:
    for field in (name for name in draft.fields() if name in _ONE_COLUMN):
        is_second = (
            draft.is_log
            and field != "demand"
            and any(field in d for d in scene.of(*LISTS) if d is not draft)
        )
        if len(draft.all(field)) == 1 and not is_second and (meaning := draft.meaning(field)).field:
            column = draft[field]
            alike = [
                i for i in draft.headed(meaning.field) if draft.meanings[i].rank == meaning.rank
            ]
            if len(alike) > 1 and column in alike and draft.guesses[column].rule != "fuller_column":
                rivals = [
                    i for i in credible(draft, alike) if i != column and draft.table.is_filled(i)
                ]
                if not all(say_the_same(draft, column, i) for i in rivals):
                    yield from one_of(draft, field, [column, *rivals])


@RULES.on(*LISTS)
def changes_the_figures(draft: Draft, scene: Scene) -> Findings:
    """A column may give each row its own price unit or period."""
    for column, name in enumerate(map(bare, draft.table.names)):
        if (
            name in _QUALIFIERS
            and draft.value(column) in ("", IGNORE, "price", "selling_price")
            and draft.has("demand", *COSTS)
        ):
            words = draft.table.texts(column)
            periods = set(map(period_in, words)) - {None, scene.options.get("per") or "year"}
            if periods or (name != "period" and set(filter(looks_numeric, words)) - {"1"}):
                why = (
                    f"{draft.table.column_place(column)}: {draft.header(column)} changes what the "
                    f"figures mean ({listed(sorted(words), 3)}). Convert them to single units and "
                    "one period, and then remove this column."
                )
                yield Finding(column, IGNORE, why, "question")


@RULES.on("sales")
def may_not_be_sales(draft: Draft, scene: Scene) -> Findings:
    """A column that is just Quantity says nothing of what it counts."""
    has = draft.has
    is_bare = "demand" in draft and "date" in draft and draft.meaning("demand").field == "quantity"
    if (
        not is_bare
        or not has("item")
        or draft.hint in ("sales", "returns")
        or has("customer", "movement")
    ):
        return
    is_order = has("order_no") or "ordered" in draft.table.names[draft["demand"]].casefold()
    if "purchases" in draft.headers_say("date", "demand") and not has("order_no"):
        sign = "the headers speak of purchases"
    elif is_order and has(*SUPPLIERS) and not has("price", "selling_price"):
        sign = "the lines look like orders to suppliers"
    elif not is_order and draft.rows_per("item") == 1 and len(draft.table.rows) > 2:
        sign = "no item has a second line"
    elif not is_order and _mostly_falls(draft):
        sign = "it mostly falls from one date to the next"
    else:
        return
    why = f"{draft.header('demand')} was read as units sold, but {sign}; if it is stock or what you bought, this plan is wrong"
    yield Finding(draft["demand"], "demand", why, "check")


@RULES.on("sales")
def may_not_be_the_item(draft: Draft, scene: Scene) -> Findings:
    if (
        "item" in draft
        and draft is main_table(scene)
        and draft.is_log
        and not is_surely_the_item(draft)
    ):
        rivals = [
            i
            for i in draft.headed(None, "movement", "name", "description")
            if draft.value(i) in ("", IGNORE)
        ]
        if draft.guesses[draft["item"]].sure and any(
            draft.table.is_filled(i) and not draft.table.holds_numbers(i) for i in rivals
        ):
            why = f"{draft.header('item')} was read as the item; if that is another column, name it, as in `column item=HEADER`"
            yield Finding(draft["item"], "item", why, "check")


@RULES.on("sales")
def variants(draft: Draft, scene: Scene) -> Findings:
    """Sizes and colours are bought apart."""
    for column in draft.unknown() if "item" in draft else ():
        if key_of("asides", draft.table.names[column]) == "variant":
            if draft.table.rows_per(draft["item"], column) < draft.rows_per("item"):
                why = f"an item's lines were added up, whatever their {draft.header(column)}; to plan these apart, give each a code of its own"
                yield Finding(column, IGNORE, why, "check")


@RULES.on(*WITH_ITEMS)
def loose_header(draft: Draft, scene: Scene) -> Findings:
    for field, about in ITEM_FIELDS.items():
        if about.is_figure and field in draft and not draft.guesses[column := draft[field]].doubt:
            meaning = draft.meanings[column]
            is_loose = meaning.rank >= (1 if field == "unit_cost" else LOOSE) or meaning.field in (
                "quantity",
                "forecast",
            )
            if is_loose and not meaning.is_past and not (field == "demand" and draft.is_log):
                yield Finding(
                    column,
                    field,
                    f"{draft.header(column)} was read as {about.label}",
                    "note",
                    about.for_orders,
                )


@RULES.on(*LISTS, "sales")
def unused_beside_stock(draft: Draft, scene: Scene) -> Findings:
    """Goods that are on their way, or promised to customers. Each could double an order."""
    if "on_hand" not in draft or (draft.role == "sales" and scene.of("stock")):
        return
    table, is_net = draft.table, "free" in keys_within("stock", draft.table.names[draft["on_hand"]])
    for column in draft.headed(None, "on_order", "outstanding"):
        field, said = draft.meanings[column].field, keys_within("stock", table.names[column])[:1]
        if draft.value(column) not in ("", IGNORE, "outstanding") or not (field or said):
            continue
        # In a log, "Inbound" is what came that day.
        is_coming = field or (said == ("coming",) and draft.role != "sales")
        if is_coming and not (
            scene.of("open_orders") or "on_order" in draft.off or draft.is_settled("on_order")
        ):
            mend = f"on its way to you, set {draft.option('on_order', column)}"
            if "on_order" in draft:
                mend = f"on its way besides {draft.header('on_order')}, read both as on_order on Columns"
        elif said == ("promised",) and not (is_net or draft.is_settled("on_hand")):
            mend = f"owed to customers, take it off {draft.header('on_hand')}"
        else:
            continue
        if table.holds_numbers(column) and (table.rough(column) > 0).any():
            yield Finding(
                column,
                IGNORE,
                f"{draft.header(column)} was not read; if it is {mend}",
                "check",
                True,
            )


@RULES.on(*WITH_ITEMS, "suppliers")
def unused_but_decisive(draft: Draft, scene: Scene) -> Findings:
    """A header that speaks of a figure which no table has may well be that figure."""
    table, decisive = draft.table, _DECISIVE + (("returned",) if draft.role == "sales" else ())
    for column in draft.headed(None, *decisive) if draft.role not in BOUGHT else ():
        meanings = meanings_within(table.names[column]) if _is_idle(draft, column) else []
        fields = [str(m.field) for m in meanings if m.field in decisive and m.rank < LOOSE]
        if fields and (field := fields[0]) not in draft.off and field not in draft:
            has_it = scene.any_has(*((*COSTS, "holding_cost") if field == "unit_cost" else [field]))
            if not has_it and table.holds_numbers(column) and (table.rough(column) > 0).any():
                mend = (
                    "put it among the items"
                    if draft.role == "suppliers"
                    else f"set {draft.option(field, column)}"
                )
                why = f"{draft.header(column)} was not read; if it is the {FIELDS[field].label}, {mend}"
                yield Finding(column, IGNORE, why, "check", FIELDS[field].for_orders)


@RULES.on(IGNORE)
def not_understood(draft: Draft, scene: Scene) -> Findings:
    """A table with figures that no rule could place may be the stock, or the sales."""
    table = draft.table
    if draft.guesses[ROLE].rule == "without_items" and (table.grid.file or _lacking(draft, scene)):
        if any(map(table.holds_numbers, range(table.width))):
            why = f"{table.grid.label} was not read, as no column of it is known to hold items"
            yield Finding(ROLE, IGNORE, why, "check")


@RULES.on(*LISTS, "sales")
def figure_not_found(draft: Draft, scene: Scene) -> Findings:
    """What a plan lacks may stand under one of the headers that are not known."""
    idle = [i for i in range(draft.table.width) if draft.value(i) in ("", "quantity")]
    if draft.guesses[ROLE].sure and (what := _lacking(draft, scene)):
        if any(map(draft.table.holds_numbers, idle)):
            why = f"no column of {draft.table.grid.label} is known to be the {what}"
            yield Finding(ROLE, draft.role, why, "check", for_orders=what == "stock")


@RULES.on()
def not_needed(draft: Draft, scene: Scene) -> Findings:
    """What only helped the other rules. A table that is not read keeps its fields for the user."""
    idle = draft.all(*CLUES, "")
    if draft.role in LISTS:
        idle += draft.all(
            *([] if "demand" in draft else ["amount"]),
            *_IDLE_IN_LISTS,
            *([] if "on_order" in draft else ["due_date"]),
        )
    elif draft.role in DEMANDS and draft.has_items:
        idle += draft.all(*_IDLE_IN_SALES, *([] if "on_order" in draft else ["due_date"]))
    if "month" not in draft or "day" not in draft or "date" in draft:
        idle += draft.all("month", "day")
    if draft.role != IGNORE and any(d.has(*COSTS) and not d.is_log for d in scene.of(*WITH_ITEMS)):
        idle += draft.all("selling_price", "amount", *([] if draft.has(*SUPPLIERS) else ["price"]))
    yield from (Finding(column, IGNORE, "no plan needs it") for column in idle)
    for column in range(len(draft.meanings)):
        if column not in draft.guesses:
            is_known = draft.meanings[column].field
            yield Finding(
                column,
                IGNORE,
                "another column says it better" if is_known else "its header is not known",
            )


def _is_idle(draft: Draft, column: int) -> bool:
    return column not in draft.guesses or (
        draft.value(column) == IGNORE and draft.guesses[column].sure
    )


def _lacking(draft: Draft, scene: Scene) -> str:
    """What no table gives. Stock is missed only in a table that is called stock."""
    if not any(other.gives_demand for other in scene.drafts):
        return "demand"
    if not scene.any_has(*PRICES, "holding_cost"):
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
