"""Give each supplier the items that are best bought there, and its stopgaps."""

import math
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from jrp_xl.errors import InputError
from jrp_xl.model.inputs import Case, Settings
from jrp_xl.model.offers import Sourcing, SupplierChoice
from jrp_xl.model.remarks import Remark, check, naming, note
from jrp_xl.planning.sourcing.choice import SEVERAL_SUPPLIERS, Chosen, choose
from jrp_xl.planning.sourcing.market import Range
from jrp_xl.planning.sourcing.stopgaps import Stopgap, stopgap_checks, stopgaps_for
from jrp_xl.reading.apply.cases import Cases
from jrp_xl.reading.apply.items.item_columns import ItemColumns
from jrp_xl.reading.apply.offers.default import sellers_in
from jrp_xl.reading.apply.offers.tables import OfferTable, read_figures
from jrp_xl.reading.apply.offers.views import view_of
from jrp_xl.reading.apply.terms.price_breaks import BreakRow
from jrp_xl.reading.apply.terms.supplier_groups import supplier_key
from jrp_xl.reading.vocabulary.fields import SUPPLIERS

_MOST_FAULTS = 5
_WHOSE_BREAKS = check(
    "whose_breaks",
    "the price breaks of {items} name no supplier, and count for the lowest list price alone "
    "(add a Supplier column to them)",
)


class Sourced:
    """Suppliers go by their keys. An item stays with a default supplier that has a fault."""

    def __init__(
        self, cases: Cases, tables: Sequence[OfferTable], breaks: Sequence[BreakRow]
    ) -> None:
        self._cases, self._source = cases, cases.default.items.source
        named = cases.default.items.suppliers or [""] * len(self._source.names)
        self._defaults = list(map(supplier_key, named))
        self._offers: dict[str, dict[int, tuple[ItemColumns, int]]] = defaultdict(dict)
        self._ranks: dict[int, dict[str, float]] = defaultdict(dict)
        for table in (table for table in tables if read_figures(table, self._source)):
            self._take(table)
        self._allowed = self._allowed_suppliers()
        own_breaks = self._breaks_of(breaks)
        rivalled = {item for some in self._offers.values() for item in some}
        keys = {*self._offers, *(self._defaults[item] for item in rivalled)} - {""}
        self._views = {
            key: view_of(cases.default, self._offers[key], own_breaks[key])
            for key in cases.groups.positions
            if key in keys
        }
        self._faults: list[tuple[int | None, str]] = []
        self._ranges = self._ranges_of()

    def add_cases(self, settings: Settings) -> SupplierChoice | None:
        """Add the cases to the `Cases`, and return what the choice came to, if there was any."""
        cases, keys, ranges = self._cases, list(self._ranges), list(self._ranges.values())
        chosen = Chosen({}, {}, None, [])
        if any(one.is_allowed.any() for one in ranges):
            chosen = choose(ranges, settings, for_orders=cases.for_orders)
        positions: dict[str, list[int]] = {key: [] for key in cases.groups.positions}
        for item, default in enumerate(self._defaults):
            positions[keys[chosen.sellers[item]] if item in chosen.sellers else default].append(
                item
            )
        cases.orphans = len(positions.get("", ()))
        stopgaps = self._stopgaps(positions, settings) if cases.for_orders else []
        ordered = [one for one in stopgaps if one.is_ordered]
        for key in cases.wanted:
            extra = [one for one in ordered if keys[one.seller] == key]
            own = set(positions[key])
            late = [one for one in stopgaps if one.item in own and not one.is_ordered]
            items = sorted([*own, *(one.item for one in extra)])
            if items and (built := cases.add(self._views.get(key, cases.default), key, items)):
                case = _with_sourcing(*built, own, chosen, ordered)
                remarks = (*case.remarks, *stopgap_checks(extra + late, ranges))
                cases.cases[-1] = case._replace(remarks=remarks)
        if not (cases.cases or cases.failures or self._source.context.left_out):
            raise InputError(
                f"{cases.name_of(cases.wanted[0])} has the best offer for no item. Leave out "
                "`supplier` to see who has, or name it as an item's own Supplier."
            )
        self._remark(chosen)
        return chosen.choice

    def _take(self, table: OfferTable) -> None:
        """Of a supplier's two offers for an item, the first counts."""
        rows = zip(table.items.tolist(), table.suppliers, table.preferences, strict=True)
        for at, (item, name, preference) in enumerate(rows):
            key = supplier_key(name)
            self._ranks[item].setdefault(key, preference)
            if key != self._defaults[item]:
                self._offers[key].setdefault(item, (table.source, at))

    def _allowed_suppliers(self) -> dict[int, set[str]]:
        """An item's own supplier wins, and then the most preferred. Others have only a default."""
        catalogue, allowed = self._source.catalogue, {}
        part = catalogue.part_of(catalogue.fields[next(filter(catalogue.has, SUPPLIERS))])
        sellers = defaultdict[int, set[str]](set)
        for item, name in zip(part.owners.tolist(), sellers_in(part), strict=True):
            sellers[item] |= {supplier_key(name)} - {""}
        names_own = part is catalogue.main or part not in catalogue.price_lists
        for item, offered in self._ranks.items():
            if not (names_own and len(sellers[item]) == 1):
                ranks = dict.fromkeys({self._defaults[item]} - {""}, math.inf) | offered
                allowed[item] = {key for key, rank in ranks.items() if rank == min(ranks.values())}
        return allowed

    def _breaks_of(self, breaks: Sequence[BreakRow]) -> dict[str, dict[int, list[BreakRow]]]:
        """Those of the offers that are no item's default, by supplier and item."""
        found: dict[str, dict[int, list[BreakRow]]] = defaultdict(lambda: defaultdict(list))
        unnamed = []
        for row in breaks:
            key, item = supplier_key(row.supplier), self._source.catalogue.index.find(row.item)
            if item in self._offers.get(key, ()):
                found[key][item].append(row)
            unnamed += [item] * (not key and len(self._allowed.get(item, ())) > 1)
        self._source.context.remarks += naming(_WHOSE_BREAKS, self._source.names, unnamed)
        return found

    def _ranges_of(self) -> dict[str, Range]:
        built = {key: found for key in self._views if (found := self._range_of(key))}
        at_home = {(key, item) for key, (_, items) in built.items() for item in items}
        is_open = [not key or (key, item) in at_home for item, key in enumerate(self._defaults)]
        self._faults = [
            (item, text) for item, text in self._faults if item is None or is_open[item]
        ]
        offering = defaultdict(set)
        for key, item in at_home:
            offering[item].add(key)
        usual = self._usual_suppliers()

        def may_serve(key: str, item: int) -> bool:
            wanted = self._allowed.get(item, set()) & offering[item] or {self._defaults[item]}
            return is_open[item] and key in wanted

        return {
            key: Range(
                case,
                np.array(items),
                np.array([may_serve(key, item) for item in items]),
                np.array([usual.get(item) == key for item in items]),
            )
            for key, (case, items) in built.items()
        }

    def _range_of(self, key: str) -> tuple[Case, list[int]] | None:
        """All that a supplier offers, without the faulty offers that are no item's default."""
        cases, view, offered = self._cases, self._views[key], list(self._offers[key])
        own, whole = cases.groups.positions[key], None
        with suppress(InputError):  # this also finds the faults
            whole = cases.build(view, key, sorted(own + offered), [])
        source, default = view.items.source, self._source
        known = set(default.order_figures.faults_in(offered))
        for item in offered:
            for_orders = source.order_figures.faults_in([item] * cases.for_orders)
            faults = [*source.figures.faults_in([item]), *(f for f in for_orders if f not in known)]
            self._faults += [(item, fault) for fault in faults[:1]]
            own = own if faults else [*own, item]
        if whole and whole[1] == sorted(own):
            return whole
        try:
            return cases.build(view, key, sorted(own), []) if own else None
        except InputError as error:
            if not self._fails_anyway(key):
                self._faults.append((None, f"{cases.name_of(key)}: {str(error).splitlines()[0]}"))
            return None

    def _fails_anyway(self, key: str) -> bool:
        try:
            if own := self._cases.groups.positions[key]:
                self._cases.build(self._cases.default, key, own, [])
        except InputError:
            return True
        return False

    def _usual_suppliers(self) -> dict[int, str]:
        """By item: that of the placed line which is due last, or else of the latest purchase."""
        catalogue, usual = self._source.catalogue, dict[int, str]()
        for part in catalogue.of("purchases") + catalogue.of("open_orders"):
            names = sellers_in(part)
            usual |= {int(part.owners[row]): names[row] for row in part.rows.tolist() if names[row]}
        placed = (line for line in self._source.context.placed if line.supplier and line.quantity)
        for line in sorted(
            placed, key=lambda line: line.due or line.ordered or catalogue.context.today
        ):
            usual[catalogue.index.find(line.item)] = line.supplier
        return {item: supplier_key(name) for item, name in usual.items()}

    def _stopgaps(self, positions: dict[str, list[int]], settings: Settings) -> list[Stopgap]:
        built = []
        for key in (key for key in self._ranges if positions[key]):
            with suppress(InputError):
                built.append(self._cases.build(self._views[key], key, positions[key], []))
        return stopgaps_for(list(filter(None, built)), list(self._ranges.values()), settings)

    def _remark(self, chosen: Chosen) -> None:
        """What was said of the default offers gives way to what is said of the choice."""
        context, names = self._source.context, self._source.names
        found = {names[item] for item in chosen.sellers if not self._defaults[item]}
        kept: list[Remark] = []
        for remark in context.remarks:
            if remark.code == "cost_from_elsewhere":
                rest = [name for name in remark.items if name not in found]
                kept += [remark.about(*rest)] * bool(rest)
            elif remark.code != SEVERAL_SUPPLIERS or not chosen.choice:
                kept.append(remark)
        kept += chosen.remarks
        # A fault matters less where the buyer has named the supplier.
        faults = {
            text.removesuffix("."): check if item is None or item in self._allowed else note
            for item, text in self._faults
        }
        shown = sorted(faults, key=lambda text: faults[text] is note)[:_MOST_FAULTS]
        kept += [
            faults[text]("offer_left_out", f"an offer was not weighed: {text}") for text in shown
        ]
        if more := len(faults) - len(shown):
            kept.append(
                note("offer_left_out", f"further offers with a fault, not weighed: {more:,}")
            )
        context.remarks[:] = kept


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
