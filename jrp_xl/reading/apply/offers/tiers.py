"""Price breaks that are written as further rows of an offer, each with a higher MOQ."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from jrp_xl.model.offers import in_force
from jrp_xl.model.prices import BreakRow
from jrp_xl.reading.apply.offers.default import offers_on_rows, sellers_in
from jrp_xl.reading.apply.rows.joined import Joined
from jrp_xl.reading.apply.terms.supplier_groups import supplier_key
from jrp_xl.reading.vocabulary.units import unit_of


def without_tiers(part: Joined, names: Sequence[str]) -> Joined:
    """The table with only the first tier of each offer, and the others as its `breaks`."""
    index, context = part.columns.fields["moq"], part.lines.context
    if unit_of(part.columns.header(index)).of:
        return part
    sellers, owners, breaks = sellers_in(part), part.owners.copy(), []
    offers, by_offer = offers_on_rows(part, list(map(supplier_key, sellers))), defaultdict(list)
    starts = np.nan_to_num(
        context.numbers.read(part.table.column(index), part.table, index, "count").values
    )
    for row in part.rows.tolist():
        by_offer[int(owners[row]), offers[row].supplier].append(row)
    for (item, _), rows in by_offer.items():
        current = in_force([offers[row] for row in rows], context.today)
        rows = sorted((row for row in rows if offers[row] in current), key=lambda row: starts[row])
        if all(
            starts[one] < starts[other]
            and math.inf > offers[one].unit_cost > offers[other].unit_cost
            for one, other in pairwise(rows)
        ):
            owners[rows[1:]] = -1
            breaks += [
                BreakRow(
                    names[item],
                    sellers[row],
                    float(starts[row]),
                    offers[row].unit_cost,
                    part.table.place(row, index),
                )
                for row in rows[1:]
            ]
    if not breaks:
        return part
    text = "the rows of {items} with a higher MOQ and a lower price were read as price breaks"
    context.note("rows_as_breaks", text, dict.fromkeys(row.item for row in breaks))
    first = Joined(part.lines, owners, part.size)
    first.copies, first.breaks = part.copies, breaks
    return first
