"""Rules that know a column by how its figures follow from others, in any language."""

from itertools import permutations, product

import numpy as np

from jrp_xl.reading.infer.draft import Draft, Finding, Findings, Rules, Scene
from jrp_xl.reading.vocabulary.fields import COUNTS

RULES = Rules()
_ROWS, _MOST_FIGURES = 300, 20
_MOVED = ("demand", "on_hand", "received", "reorder_level", "quantity", "stock_value", "amount")


@RULES.on()
def opening_in_out_closing(draft: Draft, scene: Scene) -> Findings:
    """Opening + in - out = closing. Each may have its price and value beside it."""
    figures = _figures(draft, *_MOVED)
    if draft.has("period") or len(figures) < 4 or not draft.unknown():
        return

    def balances(columns: list[int]) -> bool:
        opening, came, went, closing = (np.nan_to_num(draft.table.rough(i)) for i in columns)
        holds = np.isclose(opening + came - abs(went), closing, atol=0.02)
        holds &= (came != closing) | (opening != went) | (went == 0)  # or two are copies
        return bool(holds.mean() > 0.9 and (holds & (went != 0) & (closing != 0)).sum() > 2)

    for step, start in product((1, 2, 3), range(len(figures))):
        figures = _figures(
            draft, *_MOVED, *(("unit_cost", "selling_price", "price") if step > 2 else ())
        )
        if len(columns := figures[start::step][:4]) == 4 and balances(columns):
            if [draft.value(i) for i in columns[2:]] == ["demand", "on_hand"] or not set(
                draft.all("quantity")[:1]
            ) <= set(figures[start:]):
                return
            out, left = map(draft.header, columns[2:])
            why = f"{out} was read as units sold and {left} as the stock, as they follow from the opening stock and receipts"
            yield Finding(columns[1], "received", "it is what came in")
            yield Finding(columns[2], "demand", why, "check")
            yield Finding(columns[3], "on_hand", why, "check")
            if (
                step > 1
                and len(values := figures[start + step - 1 :: step][:4]) == 4
                and balances(values)
            ):
                yield Finding(values[2], "line_cost", "it is the cost of what went out")
                yield Finding(values[3], "stock_value", "it is the value of the closing stock")
            return


@RULES.on()
def quantity_times_price(draft: Draft, scene: Scene) -> Findings:
    """Of two factors of a total, the quantity is the whole number, or the smaller."""
    table = draft.table
    if draft.has(*COUNTS, "on_hand", "period"):
        return
    figures = {
        i: table.rough(i)[:_ROWS]
        for i in _figures(draft, "unit_cost", "price", "selling_price", "amount")
    }
    found = []
    for count, price, total in permutations(figures, 3):
        rows = (figures[count] > 1) & (figures[total] > 0)
        counts, prices = figures[count][rows], figures[price][rows]
        if not draft.value(count) and draft.value(total) in ("", "amount") and len(set(prices)) > 2:
            if np.isclose(counts * prices, figures[total][rows], 0.002).mean() > 0.8:
                found.append(
                    (
                        (counts % 1 > 0).mean(),
                        np.median(counts) > np.median(prices),
                        count,
                        price,
                        total,
                    )
                )
    if found:
        *_, count, price, total = min(found)
        why = f"{draft.header(count)} was read as a quantity, as it gives {draft.header(total)} when multiplied by {draft.header(price)}"
        yield Finding(count, "quantity", why, "check")
        for column, field in ((price, "price"), (total, "amount")):
            if not (draft.value(column) or field in draft):
                yield Finding(column, field, "it follows from the quantity")


def _figures(draft: Draft, *fields: str) -> list[int]:
    """The columns of numbers that have one of these fields, or no known header."""
    columns = [i for i in sorted(draft.headed(None, *fields)) if draft.table.holds_numbers(i)]
    return columns if len(columns) <= _MOST_FIGURES else []
