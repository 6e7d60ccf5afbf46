"""Rules for which prices are costs, and for what."""

import numpy as np

from jrp_xl.model.mapping import IGNORE
from jrp_xl.reading.cells.long_rows import groups_of
from jrp_xl.reading.infer.draft import (
    BOUGHT,
    DEMANDS,
    LISTS,
    WITH_ITEMS,
    Draft,
    Finding,
    Findings,
    Rules,
    Scene,
)
from jrp_xl.reading.tables.item_keys import item_key
from jrp_xl.reading.vocabulary import keys_within
from jrp_xl.reading.vocabulary.fields import COSTS, SUPPLIERS

RULES = Rules()
# So many of a log's last lines tell a price from a line's total.
_LINES = 5000
_SELLING = ("selling_price", "amount")


@RULES.on("sales", *BOUGHT)
def price_paid(draft: Draft, scene: Scene) -> Findings:
    """Named open orders may be our own, and placing an order must not change the next plan."""
    if draft.role == "open_orders" and draft.given_as:
        for column in (
            [draft.first("unit_cost", "price")] if draft.has("unit_cost", "price") else ()
        ):
            yield Finding(column, "price", "an open order's price counts only for want of another")
    elif draft.is_log and "unit_cost" not in draft:
        if "price" in draft and (draft.role in BOUGHT or _has_receipts(draft)):
            yield Finding(
                draft["price"],
                "unit_cost",
                f"{draft.header('price')} was read as Unit cost",
                "note",
            )
        elif "amount" in draft and draft.role in BOUGHT:
            yield Finding(draft["amount"], "line_cost", "it is what a line of purchases cost")


@RULES.on(*DEMANDS, *BOUGHT)
def line_total(draft: Draft, scene: Scene) -> Findings:
    """A log's "Cost" or "Price" is a whole line's if it is steadier once divided by the units."""
    if not (draft.is_log and "item" in draft and draft.has("demand", "quantity")):
        return
    table = draft.table
    for column in draft.all("unit_cost", "selling_price", "price"):
        if draft.meanings[column][:2] == ("unit_cost", 0):
            continue
        prices, counts = (
            abs(table.rough(i)[-_LINES:]) for i in (column, draft.first("demand", "quantity"))
        )
        rows = (prices > 0) & (counts > 0) & np.isfinite(prices + counts)
        items, logs = table.coded(draft["item"]).codes[-_LINES:][rows], np.log(prices[rows])
        whole, each = (
            groups_of(items, (1000 * figures).round().astype(int)).max(initial=0) + 1
            for figures in (logs, logs - np.log(counts[rows]))
        )
        if 1.3 * each < whole:
            why = f"{draft.header(column)} is a line's total, and was divided by its quantity"
            yield Finding(
                column, "line_cost" if draft.value(column) == "unit_cost" else "amount", why, "note"
            )


@RULES.on(*LISTS)
def purchase_unit(draft: Draft, scene: Scene) -> Findings:
    """Beside a purchase unit and its size, a purchase price is that of the whole unit."""
    if all(field in draft for field in ("purchase_unit", "pack", "unit_cost")):
        if "purchases" in keys_within("tables", draft.table.names[draft["unit_cost"]]):
            why = f"{draft.header('unit_cost')} was read as the cost of one {draft.header('purchase_unit')}, and divided by {draft.header('pack')}"
            yield Finding(draft["unit_cost"], "pack_cost", why, "check")


@RULES.on(*LISTS)
def value_of_stock(draft: Draft, scene: Scene) -> Findings:
    if (
        "amount" in draft
        and "on_hand" in draft
        and not (draft.has("demand", "price") or scene.any_has(*COSTS))
    ):
        why = f"{draft.header('amount')} was read as the value of the stock, which gives the unit cost"
        yield Finding(draft["amount"], "stock_value", why, "check")


@RULES.on(*WITH_ITEMS)
def bare_price(draft: Draft, scene: Scene) -> Findings:
    """In a list it is the cost, unless there is another. In a log of sales it is not."""
    if "price" not in draft or draft.role in BOUGHT or "unit_cost" in draft.off:
        return
    column, header = draft["price"], draft.header("price")
    is_offer = draft.has(*SUPPLIERS) and not draft.is_log and not draft.has("on_hand", "unit_cost")
    if not draft.is_log and not any(_has_all_costs(d, draft) for d in scene.of(*WITH_ITEMS)):
        # A table that was made for buying has the price that the buyer pays.
        is_typed = "demand" in draft and not draft.meaning("demand").is_past
        is_sure = (
            is_offer
            or is_typed
            or "selling_price" in draft
            or draft.has("holding_cost", "minor_cost")
        )
        if is_sure:
            yield Finding(column, "unit_cost", f"{header} was read as Unit cost", "note")
        else:
            why = f"{header} was read as Unit cost; if it is a selling price, order values and holding costs are too high"
            yield Finding(column, "unit_cost", why, "check")
    elif not is_offer and ("selling_price" not in draft or draft.is_log):
        yield Finding(column, "selling_price", "it is what customers pay")


@RULES.on(*WITH_ITEMS)
def cost_was_named(draft: Draft, scene: Scene) -> Findings:
    """The cost or stock that the user names wins over what other tables seem to have."""
    for fields in (COSTS, ("on_hand",)):
        if any(
            d is not draft and not d.pinned.isdisjoint(d.all(*fields))
            for d in scene.of(*WITH_ITEMS)
        ):
            yield from (Finding(i, IGNORE, "you named another column") for i in draft.all(*fields))


@RULES.on(*WITH_ITEMS)
def no_cost(draft: Draft, scene: Scene) -> Findings:
    has_amounts = any(
        "holding_cost" in d and not d.meaning("holding_cost").percent for d in scene.drafts
    )
    if "unit_cost" in draft.off or has_amounts:
        yield from (
            Finding(i, IGNORE, "no cost is taken from it")
            for i in draft.all(*_SELLING, *(COSTS if "unit_cost" in draft.off else ()))
        )
    elif not scene.any_has(*COSTS):
        field = next(
            (
                f
                for f in _SELLING
                if any(
                    f in d and (d.has("demand", "period") or f != "amount")
                    for d in scene.of(*WITH_ITEMS)
                )
            ),
            "",
        )
        tables = sorted(
            (d for d in scene.of(*WITH_ITEMS) if field in d),
            key=lambda d: d.is_log == (field != "amount"),
            reverse=True,
        )
        if tables and draft is tables[0]:
            why = (
                f"there is no unit cost, so {draft.header(field)} stands in for it; if that is a "
                "selling price, order values and holding costs are too high"
            )
            yield Finding(draft[field], field, why, "check")


@RULES.on(*LISTS)
def cost_above_price(draft: Draft, scene: Scene) -> Findings:
    """A list's "Cost" may be that of all its units."""
    if (
        "unit_cost" in draft
        and draft.meaning("unit_cost").rank
        and draft.has("selling_price", "price")
    ):
        price = draft.first("selling_price", "price")
        costs, prices = draft.table.rough(draft["unit_cost"]), draft.table.rough(price)
        if 2 * ((prices > 0) & (costs > 2 * prices)).sum() > len(costs):
            why = f"{draft.header('unit_cost')} is far above {draft.header(price)}; if it is not the cost of one unit, this plan is wrong"
            yield Finding(draft["unit_cost"], "unit_cost", why, "check")


def _has_receipts(draft: Draft) -> bool:
    kinds = (guess.value for subject, guess in draft.guesses.items() if type(subject) is tuple)
    return (
        "receipt" in kinds
        or draft.value("sign") == "negative"
        or ("received" in draft and "on_hand" not in draft)
    )


def _has_all_costs(other: Draft, draft: Draft) -> bool:
    """Purchases give a cost only for the items that were bought."""
    if not other.has(*COSTS) or (other is draft and not other.has("unit_cost")):
        return False
    if other.role not in BOUGHT or "item" not in draft or "item" not in other:
        return True
    bought, listed = (set(map(item_key, d.table.texts(d["item"]))) for d in (other, draft))
    return listed <= bought
