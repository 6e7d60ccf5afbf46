"""Rules for which column is the demand, and what a bare Quantity counts."""

import numpy as np

from jrp_xl.model.mapping import IGNORE
from jrp_xl.model.wording import figure, listed
from jrp_xl.reading.cells.grid import quoted
from jrp_xl.reading.cells.numbers import rough_number
from jrp_xl.reading.infer.draft import BOUGHT, DEMANDS, LISTS, LOOSE, PLANNING, Draft, Scene
from jrp_xl.reading.infer.rules import Findings, Rules, asked, noted, sure, unsure
from jrp_xl.reading.infer.rules.roles import quantity_is_stock
from jrp_xl.reading.vocabulary import key_of
from jrp_xl.reading.vocabulary.fields import COUNTS, ITEM_FIELDS
from jrp_xl.reading.vocabulary.headers import PERIODS_PER_YEAR, UNCLEAR, bare, periods_across

RULES = Rules()
_ROWS = 100
# A count is a multiple of a smaller price too often by chance.
_TELLING_PRICE = 5


@RULES.on(*LISTS)
def quantity_in_stock(draft: Draft, scene: Scene) -> Findings:
    is_stock = draft.role == "stock" or (draft.all("item") and quantity_is_stock(draft))
    if is_stock and "quantity" in draft and "on_hand" not in draft:
        yield noted(draft["quantity"], "on_hand")


@RULES.on("stock", *BOUGHT)
def no_demand_here(draft: Draft, scene: Scene) -> Findings:
    yield from (sure(column, IGNORE) for column in draft.all("demand", "forecast", *PLANNING))


@RULES.on("items", *DEMANDS)
def sales_or_quantity(draft: Draft, scene: Scene) -> Findings:
    """Beside a Quantity, Sales is mostly money. But takings are seldom less than the units."""
    if not ("demand" in draft and "quantity" in draft and draft.meaning("demand").rank >= LOOSE):
        return
    both = [draft["demand"], draft["quantity"]]
    if draft.is_log and "sales" in draft.headers_say("demand"):
        sales, quantities = (abs(draft.table.rough(i)[:_ROWS]) for i in both)
        if 2 * (sales < quantities).sum() > len(sales):
            yield from one_of(draft, "demand", both)
        else:
            yield sure(both[0], IGNORE if "amount" in draft else "amount")
    elif draft.role == "items" and _is_bare(draft):
        yield from one_of(draft, "demand", both[::-1])


@RULES.on("items", *DEMANDS)
def sales_in_money(draft: Draft, scene: Scene) -> Findings:
    if "quantity" in draft or "sales" not in draft.headers_say("demand"):
        return
    table, column, meaning = draft.table, draft["demand"], draft.meaning("demand")
    is_loose = meaning.rank >= LOOSE or (draft.role != "items" and meaning.period and meaning.rank)
    is_money = 2 * sum(rough_number(c) % 1 > 0 for c in table.sample(column)) > len(
        table.sample(column)
    )
    # A table with a profit has a revenue too.
    is_money |= "amount" not in draft and any(key_of("asides", n) == "profit" for n in table.names)
    if is_loose and draft.has("selling_price", "price"):
        sales, prices = (
            draft.figures("demand")[:_ROWS],
            draft.figures("selling_price", "price")[:_ROWS],
        )
        counts = sales[telling := (sales > 0) & (prices >= _TELLING_PRICE)] / prices[telling]
        is_money |= len(counts) > 2 and np.allclose(counts, counts.round())
    if is_money and is_loose and not meaning.is_average:
        yield asked(column, "demand")


@RULES.on("sales")
def quantity_beside_periods(draft: Draft, scene: Scene) -> Findings:
    """If it is far from their sum, and has a value, it is the stock."""
    has_value = draft.has("period") and draft.has("amount", "stock_value")
    if has_value and _is_bare(draft) and "on_hand" not in draft:
        sums = np.nansum([draft.table.rough(i) for i in draft.all("period")], axis=0)
        if np.isclose(sums, draft.figures("quantity"), 0.05).mean() < 0.5:
            yield unsure(draft["quantity"], "on_hand")


@RULES.on("items", *DEMANDS)
def quantity_sold(draft: Draft, scene: Scene) -> Findings:
    if draft.role == "items":
        order = ["demand", "forecast"]
    elif draft.is_log:
        order = ["forecast", *COUNTS] if draft.role == "forecast" else list(COUNTS)
    else:  # it must then agree with the months
        order = ["demand", "quantity"] if len(draft.all("period")) == 12 else []
    if draft.has(*order) and draft.value(column := draft.first(*order)) != "demand":
        yield sure(column, "demand")


@RULES.on("items")
def quantity_beside_takings(draft: Draft, scene: Scene) -> Findings:
    if _is_bare(draft) and not scene.has_demand and "sales" in draft.headers_say("amount"):
        yield unsure(draft["quantity"], "demand")


@RULES.on("items")
def bare_quantity(draft: Draft, scene: Scene) -> Findings:
    """In a list of items, it is demand only if nothing speaks against that."""
    if "demand" not in draft and _is_bare(draft):
        if draft.has(*PLANNING):
            yield sure(draft["quantity"], "demand")
        elif not (scene.has_demand or scene.any_has("on_hand")) and _is_plain_list(draft):
            yield unsure(draft["quantity"], "demand", per=scene.options.get("per") or "year")


@RULES.on("items")
def quantity_beside_sales(draft: Draft, scene: Scene) -> Findings:
    is_priced = "demand" not in draft and draft.has("unit_cost", "price", "selling_price")
    if is_priced and _is_bare(draft) and scene.has_demand and not scene.any_has("on_hand"):
        yield unsure(draft["quantity"], "on_hand")


@RULES.on("sales")
def total_of_periods(draft: Draft, scene: Scene) -> Findings:
    """Beside six months, their sum is no year's demand. Beside twelve, it must agree."""
    if not (draft.all("period") and "demand" in draft):
        return
    table, column, period = draft.table, draft["demand"], draft.meaning("demand").period
    cells, totals = np.array([table.rough(i) for i in draft.all("period")]), table.rough(column)
    sums, is_blank = np.nansum(cells, axis=0), np.isnan(cells).all(axis=0)
    if period == UNCLEAR or not _has_twelve_months(draft):
        is_sum = not period and sums.any() and np.allclose(sums, np.nan_to_num(totals), rtol=0.01)
        yield from [sure(column, IGNORE)] if is_sum or period == UNCLEAR else ()
        return
    # Each month may have been rounded.
    times = PERIODS_PER_YEAR.get(period or "year", 1)
    differs = (abs(totals * times - sums) > np.minimum(6, 0.05 * sums) + times / 2) & ~is_blank
    for row in np.flatnonzero(differs)[:1].tolist():
        words = {"cell": table.place(row, column), "total": figure(totals[row])}
        words["of"] = "".join(f" of {quoted(table.coded(i).at(row))}" for i in draft.all("item"))
        yield asked(column, "demand", sum=figure(sums[row]), **words)
    if not (differs | (is_blank & (totals > 0))).any():
        yield sure(column, IGNORE)


def one_of(draft: Draft, field: str, columns: list[int]) -> Findings:
    """The question which of these columns is the field."""
    words = {"columns": listed(list(map(draft.header, columns))), "field": field}
    for column in columns:
        value = field if column == columns[0] else IGNORE
        yield asked(column, value, first=draft.option(field, columns[0]), **words)


def _has_twelve_months(draft: Draft) -> bool:
    stamps = set(periods_across(draft.table.header).values())
    if len(stamps) != 12 or "year" in draft:
        return False
    return all(s.grain == "month" for s in stamps) or 330 < np.ptp([s.day for s in stamps]) < 340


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
