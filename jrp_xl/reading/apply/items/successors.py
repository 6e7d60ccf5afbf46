"""Items that are replaced by others, which inherit their demand."""

from typing import TYPE_CHECKING

import numpy as np

from jrp_xl.model.problem import Floats
from jrp_xl.model.remarks import check, naming, note
from jrp_xl.reading.apply.items.item_columns import ItemColumns
from jrp_xl.reading.vocabulary.words import word_of

if TYPE_CHECKING:
    from jrp_xl.reading.apply.history.history import History

NOBODY = -1
_REPLACED = note(
    "replaced",
    "{items} replaced, so not ordered, and the successor takes over the sales",
)
_UNKNOWN = check(
    "successor_unknown",
    "{items} not ordered, as replaced by an item that is not listed (add that)",
)
_STANDS = check(
    "successor_has_demand",
    "the Demand typed for {items} stands, without the replaced item's (empty it to take that)",
)


def read_successors(source: ItemColumns) -> dict[int, int]:
    """For each item that is replaced, the one that is bought in the end, or `NOBODY`."""
    texts = source.texts("replaced_by") or []
    named = {
        item: text
        for item, text in enumerate(texts)
        if text.strip("-0 ") and word_of(text) != "no" and text.casefold() not in ("n/a", "none")
    }
    direct = {item: source.catalogue.index.find(text) for item, text in named.items()}
    direct = {item: heir for item, heir in direct.items() if heir != item}
    successors = {}
    for item, heir in direct.items():
        seen = {item}
        while heir in direct and heir not in seen:
            seen.add(heir)
            heir = direct[heir]
        if heir in seen:
            cause = "Replaced by leads round in a circle. Empty it for the item that you still buy."
            source.figures.fault(item, source.fields["replaced_by"], cause)
        else:
            successors[item] = max(heir, NOBODY)
    known = {item: f"by {source.names[heir]}" for item, heir in successors.items() if heir >= 0}
    unknown = {item: f"by {named[item]}" for item in successors if item not in known}
    source.context.remarks += naming(_REPLACED, source.names, known)
    source.context.remarks += naming(_UNKNOWN, source.names, unknown)
    return successors


def inherit_typed(
    source: ItemColumns, successors: dict[int, int], yearly: Floats, *, adds_up: bool
) -> None:
    """Hand on the typed demand. Totals of past sales add up, but a successor's estimate stands."""
    has_own, stands = (yearly > 0) & (not adds_up), []
    for item, heir in successors.items():
        if heir != NOBODY and yearly[item] > 0:
            if has_own[heir]:
                stands.append(heir)
            else:
                yearly[heir] = np.nan_to_num(yearly[heir]) + yearly[item]
    source.context.remarks += naming(_STANDS, source.names, stands)


def inherit_history(successors: dict[int, int], history: "History") -> None:
    """Hand on the sales or the forecast. A period that one lacks is known if the other sold."""
    quantities = history.series.quantities
    for item, heir in successors.items():
        if heir == NOBODY or history.is_blank[item]:
            continue
        both = quantities[[item] if history.is_blank[heir] else [item, heir]]
        sums = np.nansum(both, axis=0)
        quantities[heir] = np.where(np.isnan(both).any(axis=0) & (sums == 0), np.nan, sums)
        history.totals[heir] += history.totals[item]
        history.present[heir], history.is_blank[heir] = True, False
        if history.promoted is not None:
            history.promoted[heir] |= history.promoted[item]
