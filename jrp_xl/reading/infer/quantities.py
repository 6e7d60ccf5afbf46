"""Rules for which column is the demand, and what a bare Quantity counts."""

import numpy as np

from jrp_xl.model.mapping import IGNORE
from jrp_xl.model.wording import figure, listed
from jrp_xl.reading.cells.grid import quoted
from jrp_xl.reading.cells.numbers import rough_number
from jrp_xl.reading.infer.draft import (
    BOUGHT,
    DEMANDS,
    LOOSE,
    PLANNING,
    Draft,
    Finding,
    Findings,
    Rules,
    Scene,
)
from jrp_xl.reading.infer.roles import quantity_is_stock
from jrp_xl.reading.vocabulary import key_of, keys_within
from jrp_xl.reading.vocabulary.fields import COUNTS, FIELDS, ITEM_FIELDS
from jrp_xl.reading.vocabulary.headers import PERIODS_PER_YEAR, UNCLEAR, bare, periods_across

RULES = Rules()
_ROWS = 100
# A count is a multiple of a smaller price too often by chance.
_TELLING_PRICE = 5


@RULES.on("stock", "items")
def quantity_in_stock(draft: Draft, scene: Scene) -> Findings:
    is_stock = draft.role == "stock" or (draft.all("item") and quantity_is_stock(draft))
    if is_stock and "quantity" in draft and "on_hand" not in draft:
        yield Finding(draft["quantity"], "on_hand", "in a table of stock, a quantity is on hand")


@RULES.on("stock", *BOUGHT)
def no_demand_here(draft: Draft, scene: Scene) -> Findings:
    for column in draft.all("demand", "forecast", *PLANNING):
        yield Finding(column, IGNORE, "the table is not about demand")


@RULES.on("items", *DEMANDS)
def sales_or_quantity(draft: Draft, scene: Scene) -> Findings:
    """Beside a Quantity, Sales is mostly money. But takings are seldom less than the units."""
    if not ("demand" in draft and "quantity" in draft and draft.meaning("demand").rank >= LOOSE):
        return
    both = [draft["demand"], draft["quantity"]]
    if draft.is_log and _is_headed_sales(draft):
        sales, quantities = (abs(draft.table.rough(i)[:_ROWS]) for i in both)
        if 2 * (sales < quantities).sum() <= len(sales):
            yield Finding(
                both[0], IGNORE if "amount" in draft else "amount", "beside a quantity, it is money"
            )
            return
    elif draft.role != "items" or not _is_bare(draft):
        return
    yield from one_of(draft, "demand", both if draft.is_log else both[::-1])


@RULES.on("items", *DEMANDS)
def sales_in_money(draft: Draft, scene: Scene) -> Findings:
    if "demand" not in draft or "quantity" in draft or not _is_headed_sales(draft):
        return
    table, column, meaning = draft.table, draft["demand"], draft.meaning("demand")
    is_loose = meaning.rank >= LOOSE or (draft.role != "items" and meaning.period and meaning.rank)
    if not is_loose or meaning.is_average:
        return
    cells = table.sample(column)
    is_money = 2 * sum(rough_number(cell) % 1 > 0 for cell in cells) > len(cells)
    # A table with a profit has a revenue too.
    is_money |= "amount" not in draft and any(key_of("asides", n) == "profit" for n in table.names)
    if draft.has("selling_price", "price"):
        sales, prices = (
            table.rough(i)[:_ROWS] for i in (column, draft.first("selling_price", "price"))
        )
        counts = sales[telling := (sales > 0) & (prices >= _TELLING_PRICE)] / prices[telling]
        is_money |= len(counts) > 2 and np.allclose(counts, counts.round())
    if is_money:
        why = (
            f"{draft.header(column)} looks like money, and demand is in units. Add a column of "
            f"units sold. If it is units, set {draft.option('demand', column)}."
        )
        yield Finding(column, "demand", why, "question")


@RULES.on("sales")
def quantity_beside_periods(draft: Draft, scene: Scene) -> Findings:
    """If it is far from their sum, and has a value, it is the stock."""
    if (
        draft.has("period")
        and _is_bare(draft)
        and draft.has("amount", "stock_value")
        and "on_hand" not in draft
    ):
        sums = np.nansum([draft.table.rough(i) for i in draft.all("period")], axis=0)
        if np.isclose(sums, draft.table.rough(draft["quantity"]), 0.05).mean() < 0.5:
            why = f"{draft.header('quantity')} is not the sum of the periods, and was read as the stock"
            yield Finding(draft["quantity"], "on_hand", why, "check", for_orders=True)


@RULES.on("items", *DEMANDS)
def quantity_sold(draft: Draft, scene: Scene) -> Findings:
    if draft.role == "items":
        order = ["demand", "forecast"]
    elif draft.is_log:
        order = ["forecast", *COUNTS] if draft.role == "forecast" else list(COUNTS)
    else:  # it must then agree with the months
        order = ["demand", "quantity"] if len(draft.all("period")) == 12 else []
    if draft.has(*order) and draft.value(column := draft.first(*order)) != "demand":
        yield Finding(column, "demand", "it is what the table counts")


@RULES.on("items")
def bare_quantity(draft: Draft, scene: Scene) -> Findings:
    """In a list of items, it is demand only if nothing speaks against that."""
    if "demand" in draft or not _is_bare(draft):
        return
    column, has_demand = draft["quantity"], any(other.gives_demand for other in scene.drafts)
    if not has_demand and "sales" in draft.headers_say("amount"):
        yield Finding(
            column,
            "demand",
            f"{draft.header(column)} was read as units sold, as it stands beside takings",
            "check",
        )
    elif draft.has(*PLANNING):
        yield Finding(column, "demand", "the table has the costs of a plan beside it")
    elif scene.any_has("on_hand"):
        return
    elif has_demand and draft.has("unit_cost", "price", "selling_price"):
        why = f"{draft.header(column)} in {draft.table.grid.label} was read as the stock on hand"
        yield Finding(column, "on_hand", why, "check", for_orders=True)
    elif not has_demand and _is_plain_list(draft):
        why = (
            f"{draft.header(column)} was read as demand per {scene.options.get('per') or 'year'}; "
            "if it is stock or one order, this plan is wrong"
        )
        yield Finding(column, "demand", why, "check")


@RULES.on("sales")
def total_of_periods(draft: Draft, scene: Scene) -> Findings:
    """Beside six months, their sum is no year's demand. Beside twelve, it must agree."""
    table, periods = draft.table, draft.all("period")
    if not (periods and "demand" in draft):
        return
    column, period = draft["demand"], draft.meaning("demand").period
    if period == UNCLEAR:
        yield Finding(column, IGNORE, "the periods say more")
        return
    cells = np.array([table.rough(i) for i in periods])
    sums, totals, is_blank = (
        np.nansum(cells, axis=0),
        table.rough(column),
        np.isnan(cells).all(axis=0),
    )
    stamps = set(periods_across(table.header).values())
    first, *_, last = sorted(stamp.day for stamp in stamps) if len(stamps) > 1 else (0, 0)
    if not (
        len(stamps) == 12
        and "year" not in draft
        and (330 < last - first < 340 or {s.grain for s in stamps} == {"month"})
    ):
        if not period and sums.any() and np.allclose(sums, np.nan_to_num(totals), rtol=0.01):
            yield Finding(column, IGNORE, "it is the sum of the periods")
        return
    # Each month may have been rounded.
    times = PERIODS_PER_YEAR.get(period or "year", 1)
    differs = (abs(totals * times - sums) > np.minimum(6, 0.05 * sums) + times / 2) & ~is_blank
    if differs.any():
        row = int(differs.argmax())
        why = (
            f"{table.place(row, column)}: {draft.header(column)}"
            + (f" of {quoted(table.coded(draft['item']).at(row))}" if "item" in draft else "")
            + f" is {figure(totals[row])}, but its months add up to {figure(sums[row])}. "
            f"Choose {draft.option('demand', column)} or `column demand=months`."
        )
        yield Finding(column, "demand", why, "question")
    elif not (is_blank & (totals > 0)).any():
        yield Finding(column, IGNORE, "it is the sum of the months")


def one_of(draft: Draft, field: str, columns: list[int]) -> Findings:
    """The question which of these columns is the field."""
    why = (
        f"{listed([draft.header(column) for column in columns])} could each be the "
        f"{FIELDS[field].label} column. Choose one, as in {draft.option(field, columns[0])}."
    )
    for column in columns:
        value = field if column == columns[0] else IGNORE
        yield Finding(column, value, why, "question", FIELDS[field].for_orders)


def _is_headed_sales(draft: Draft) -> bool:
    """Whether the demand's header is one that revenue has too, as "Used" is not."""
    return "sales" in keys_within("tables", draft.table.names[draft["demand"]])


def _is_bare(draft: Draft) -> bool:
    """Whether a header is just Quantity or Units, as opposed to Order quantity or Count."""
    return "quantity" in draft and draft.meaning("quantity").rank < LOOSE


def _is_plain_list(draft: Draft) -> bool:
    known = draft.all(*ITEM_FIELDS, "status", "quantity", "price", "limit")
    others = [name for i, name in enumerate(draft.table.names) if name and i not in known]
    # A shop's stock list has categories too, but mostly beside its selling price.
    harmless = ("measure", "remark") if "unit_cost" in draft else ("measure",)
    has_others = any(key_of("asides", bare(name)) not in harmless for name in others)
    is_ours = draft.table.grid.kind == "argument" or draft.is_called("items")
    return not draft.has("date", "amount") and (is_ours or not has_others)
