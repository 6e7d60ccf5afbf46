"""Rules that know a column by how its figures follow from others, in any language."""

from itertools import permutations

import numpy as np

from jrp_xl.reading.infer.draft import Draft, Scene
from jrp_xl.reading.infer.rules import Findings, Rules, sure, unsure
from jrp_xl.reading.vocabulary.fields import COUNTS

RULES = Rules()
_ROWS, _MOST_FIGURES = 300, 20
_MOVED = ("demand", "on_hand", "received", "reorder_level", "quantity", "stock_value", "amount")
_EACH = ("unit_cost", "price", "selling_price")


@RULES.on()
def opening_in_out_closing(draft: Draft, scene: Scene) -> Findings:
    """Opening + in - out = closing. Each may have its value beside it, or its price and value."""
    for step in (1, 2, 3) if draft.unknown() and not draft.has("period") else ():
        figures = _figures(draft, *_MOVED, *(_EACH if step == 3 else ()))
        for start in range(len(figures) - 3 * step):
            if not _balances(draft, counts := figures[start::step][:4]):
                continue
            is_known = [draft.value(i) for i in counts[2:]] == ["demand", "on_hand"]
            if is_known or not set(draft.all("quantity")) <= set(figures[start:]):
                return
            words = {"went": draft.header(counts[2]), "left": draft.header(counts[3])}
            yield from (sure(counts[1], "received"), unsure(counts[2], "demand", **words))
            yield unsure(counts[3], "on_hand", field="demand", **words)
            if step > 1 and _balances(draft, values := figures[start + step - 1 :: step][:4]):
                yield from (sure(values[2], "line_cost"), sure(values[3], "stock_value"))
            return


@RULES.on()
def quantity_times_price(draft: Draft, scene: Scene) -> Findings:
    """Of two factors of a total, the quantity is the whole number, or else the smaller."""
    if draft.has(*COUNTS, "on_hand", "period"):
        return
    figures, found = (
        {i: draft.table.rough(i)[:_ROWS] for i in _figures(draft, *_EACH, "amount")},
        [],
    )
    for columns in permutations(figures, 3):
        if not draft.value(columns[0]) and draft.value(columns[2]) in ("", "amount"):
            rows = (figures[columns[0]] > 1) & (figures[columns[2]] > 0)
            counts, prices, totals = (figures[column][rows] for column in columns)
            if len(set(prices)) > 2 and np.isclose(counts * prices, totals, 0.002).mean() > 0.8:
                found.append(((counts % 1 > 0).mean(), np.median(counts - prices) > 0, columns))
    for *_, (count, price, total) in sorted(found)[:1]:
        yield unsure(count, "quantity", each=draft.header(price), total=draft.header(total))
        for column, field in ((price, "price"), (total, "amount")):
            if not (draft.value(column) or field in draft):
                yield sure(column, field)


def _balances(draft: Draft, columns: list[int]) -> bool:
    if len(columns) < 4:
        return False
    opening, came, went, closing = (np.nan_to_num(draft.table.rough(i)) for i in columns)
    holds = np.isclose(opening + came - abs(went), closing, atol=0.02)
    # Two pairs of columns that are copies of each other balance too.
    tells = holds & (went != 0) & (closing != 0) & (came != closing)
    return bool(holds.mean() > 0.9 and tells.sum() > 2)


def _figures(draft: Draft, *fields: str) -> list[int]:
    """The columns of numbers that have one of these fields, or no known header."""
    columns = [i for i in sorted(draft.headed(None, *fields)) if draft.table.holds_numbers(i)]
    return columns if len(columns) <= _MOST_FIGURES else []
