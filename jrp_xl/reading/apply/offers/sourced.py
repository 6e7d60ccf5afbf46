"""Give each supplier the items that are best bought there, and its stopgaps."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from jrp_xl.errors import InputError
from jrp_xl.model.inputs import Case, Settings
from jrp_xl.model.offers import Sourcing, SupplierChoice
from jrp_xl.model.prices import BreakRow
from jrp_xl.model.remarks import Remark
from jrp_xl.planning.sourcing.choice import SEVERAL_SUPPLIERS, Chosen, choose
from jrp_xl.planning.sourcing.stopgaps import Stopgap, quicker_checks, stopgaps_for
from jrp_xl.reading.apply.cases import Cases
from jrp_xl.reading.apply.offers.ranges import Ranges


def add_sourced_cases(
    cases: Cases, breaks: Sequence[BreakRow], settings: Settings
) -> SupplierChoice | None:
    """Add the wanted suppliers' cases. Returns what the choice came to, if there was any."""
    offered = Ranges(cases, breaks)
    keys, ranges = list(offered.by_supplier), list(offered.by_supplier.values())
    chosen = Chosen({}, {}, None, [])
    if any(one.is_allowed.any() for one in ranges):
        chosen = choose(ranges, settings, for_orders=cases.for_orders)
    positions: dict[str, list[int]] = {key: [] for key in cases.groups.positions}
    for item, default in enumerate(offered.defaults):
        key = keys[chosen.sellers[item]] if item in chosen.sellers else default
        positions[key].append(item)
    cases.orphans, built = len(positions.get("", ())), []
    for key in (key for key in keys if positions[key] and cases.for_orders):
        with suppress(InputError):
            built.append(cases.build(offered.views[key], key, positions[key], []))
    stopgaps = stopgaps_for(list(filter(None, built)), ranges, settings) if built else []
    ordered = [one for one in stopgaps if one.is_ordered]
    for key in cases.wanted:
        own = set(positions[key])
        items = sorted([*own, *(one.item for one in ordered if keys[one.seller] == key)])
        if items and (added := cases.add(offered.views.get(key, cases.default), key, items)):
            case = _with_sourcing(*added, own, chosen, ordered)
            late = [one for one in stopgaps if one.item in own and not one.is_ordered]
            cases.cases[-1] = case._replace(remarks=(*case.remarks, *quicker_checks(late, ranges)))
    if not (cases.cases or cases.failures or cases.context.left_out):
        raise InputError(
            f"{cases.name_of(cases.wanted[0])} has the best offer for no item. Leave out "
            "`supplier` to see who has, or name it as an item's own Supplier."
        )
    _remark(cases, offered, chosen)
    return chosen.choice


def _remark(cases: Cases, offered: Ranges, chosen: Chosen) -> None:
    """What was said of the default offers gives way to what is said of the choice."""
    names = cases.default.items.source.names
    found = {names[item] for item in offered.adopted}
    shown = {name for case in cases.cases for name in case.problem.names}
    kept: list[Remark] = []
    for remark in cases.context.remarks:
        if remark.code == "cost_from_elsewhere":
            kept += remark.only_of(set(remark.items) - found)
        elif remark.code != SEVERAL_SUPPLIERS:
            kept.append(remark)
    kept += [part for remark in chosen.remarks for part in remark.only_of(shown)]
    cases.context.remarks[:] = kept + offered.remarks


def _with_sourcing(
    case: Case, items: list[int], own: set[int], chosen: Chosen, stopgaps: Sequence[Stopgap]
) -> Case:
    """A stopgap has no safety stock, and the buyer's own quantity is for the usual supplier."""
    index, until = {item: at for at, item in enumerate(items)}, {s.item: s.until for s in stopgaps}
    sourcing = Sourcing(
        {
            at: chosen.next_offers[i]
            for i, at in index.items()
            if i in own and i in chosen.next_offers
        },
        {at: until[item] for item, at in index.items() if item not in own},
        {at: until[item] for item, at in index.items() if item in own and item in until},
    )
    if not sourcing.stopgaps:
        return case._replace(sourcing=sourcing)
    is_own, stock = np.array([item in own for item in items]), case.stock
    typed = None if stock.your_quantity is None else np.where(is_own, stock.your_quantity, np.nan)
    stock = stock._replace(
        safety_stock=np.where(is_own, stock.safety_stock, 0), your_quantity=typed
    )
    usage = tuple(one * is_own for one in case.stock_usage)
    return case._replace(stock=stock, stock_usage=usage, sourcing=sourcing)
