"""Find the rows that add up a group of others, at any depth, by their figures alone."""

from bisect import bisect_right
from collections import defaultdict

import numpy as np

from jrp_xl.model.mapping import IGNORE
from jrp_xl.model.problem import Floats
from jrp_xl.reading.apply.rows.mapped import Mapped

_MOST_COLUMNS, _DEEPEST = 6, 8
# Small sums of few rows agree by chance.
_LEAST_GROUP, _TELLING_SUM = 3, 20


def subtotal_rows(columns: Mapped) -> set[int]:
    """The rows whose figures are the sums of those right below them, or right above."""
    table = columns.table
    counts = [
        i for name in ("demand", "on_hand", "period") for i in columns.all(name)[:_MOST_COLUMNS]
    ]
    others = [
        i for name in ("stock_value", "line_cost", "amount", IGNORE) for i in columns.all(name)
    ]
    others = list(filter(table.holds_numbers, others))[:_MOST_COLUMNS]
    if not counts or len(counts + others) < 2 or len(table.rows) <= _LEAST_GROUP:
        return set()
    values = np.nan_to_num([table.rough(i) for i in counts + others], posinf=0, neginf=0).T.clip(
        -1e12, 1e12
    )
    keys = (100 * values[:, : len(counts)]).round().sum(axis=1)
    last = len(keys) - 1
    sums = _heads(values, keys) | {last - row for row in _heads(values[::-1], keys[::-1])}
    # Where most sums lack a code or a name, a row with both is an item.
    labels = [table.coded(i) for i in columns.all("item") + columns.all("description") if sums]
    bare = {row for row in sums if not all(label.filled[row] for label in labels)}
    return bare if 2 * len(bare) > len(sums) else sums


def _heads(values: Floats, keys: Floats) -> set[int]:
    """The rows that add up those after them. `keys` are whole numbers that add up alike."""
    is_sum, is_member = np.zeros((2, len(keys) + 1), dtype=bool)
    for _ in range(_DEEPEST):
        rows = np.flatnonzero(~is_sum[:-1] & values.any(axis=1))
        own, running, reached = values[rows], values[rows].cumsum(axis=0), keys[rows].cumsum()
        candidates = np.flatnonzero(
            np.isin(reached + keys[rows], reached) & ((abs(own) >= _TELLING_SUM).sum(axis=1) > 1)
        )
        places = defaultdict(list)
        for at, total in enumerate(reached.tolist() if len(candidates) else ()):
            places[total].append(at)
        found, is_grouped = False, is_sum.sum() > 1
        for at in candidates.tolist():
            ends = places[reached[at] + keys[rows[at]]]
            for end in ends[bisect_right(ends, at) :][:_DEEPEST]:
                agrees = np.isclose(running[end] - running[at], own[at], 1e-6, 0.05) & (
                    own[at] != 0
                )
                # Among groups, even one row may be a group, unless both are in another.
                is_long = end - at >= _LEAST_GROUP or (is_grouped and not is_member[rows[at]])
                if (
                    is_long
                    and (agrees & (abs(own[at]) >= _TELLING_SUM)).sum() > 1
                    and 2 * agrees.sum() > (own[at] != 0).sum()
                ):
                    is_sum[rows[at]] = is_member[rows[at] + 1 : rows[end] + 1] = found = True
                    break
        if not found:
            break
    # A report groups all its rows. A sum here and there is chance, among items of one price.
    are_groups = 2 * (is_sum | is_member).sum() > values.any(axis=1).sum()
    return set(np.flatnonzero(is_sum).tolist()) if are_groups else set()
