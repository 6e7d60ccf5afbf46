"""All that each supplier offers, as one case, without the offers that have a fault."""

import math
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from jrp_xl.errors import InputError
from jrp_xl.model.inputs import Case
from jrp_xl.model.prices import BreakRow
from jrp_xl.model.remarks import Remark, check, naming, note
from jrp_xl.planning.sourcing.market import Range
from jrp_xl.reading.apply.cases import Cases
from jrp_xl.reading.apply.items.item_columns import ItemColumns
from jrp_xl.reading.apply.offers.default import sellers_in
from jrp_xl.reading.apply.offers.tables import OfferTable, read_figures
from jrp_xl.reading.apply.offers.views import offer_faults, view_of
from jrp_xl.reading.apply.terms.supplier_groups import supplier_key
from jrp_xl.reading.vocabulary.fields import SUPPLIERS

_MOST_FAULTS = 5
_WHOSE_BREAKS = check(
    "whose_breaks",
    "the price breaks of {items} name no supplier, and count for the lowest list price alone "
    "(add a Supplier column to them)",
)


class Ranges:
    """Suppliers go by their keys. `defaults` has each item's, for want of a choice.

    An item stays there if none of its offers can be used, or that supplier's terms have a fault.
    `adopted` are the items whose own Supplier is empty.
    """

    def __init__(self, cases: Cases, breaks: Sequence[BreakRow]) -> None:
        items = cases.default.items
        self._cases, self._source = cases, items.source
        self.defaults = list(map(supplier_key, items.suppliers or [""] * len(items.ordered)))
        self._offers: dict[str, dict[int, tuple[ItemColumns, int]]] = defaultdict(dict)
        self._ranks: dict[int, dict[str, float]] = defaultdict(dict)
        for table in (table for table in items.offers if read_figures(table, items.source)):
            self._take(table)
        self._allowed = self._allowed_suppliers()
        self.adopted = {item for item in self._allowed if not self.defaults[item]}
        for item in self.adopted:
            self.defaults[item] = min(sorted(self._allowed[item]), key=partial(self._price, item))
        own_breaks = self._breaks_of(breaks)
        rivalled = {item for some in self._offers.values() for item in some}
        keys = {*self._offers, *(self.defaults[item] for item in rivalled)}
        self.views = {
            key: view_of(cases.default, self._offers[key], own_breaks[key])
            for key in cases.groups.positions
            if key in keys
        }
        self._faults: list[tuple[int | None, str]] = []
        self._stopped: set[str] = set()
        self.by_supplier = self._ranges()

    @property
    def remarks(self) -> list[Remark]:
        """On the offers that were left out. They matter less where the supplier is named."""
        faults = {
            text.removesuffix("."): check if item is None or item in self._allowed else note
            for item, text in self._faults
        }
        shown = sorted(faults, key=lambda text: faults[text] is note)[:_MOST_FAULTS]
        said = [faults[one]("offer_left_out", f"an offer was not weighed: {one}") for one in shown]
        if more := len(faults) - len(shown):
            said.append(note("offer_left_out", f"further offers left out for a fault: {more:,}"))
        return said

    def _take(self, table: OfferTable) -> None:
        """Of a supplier's two offers for an item, the first counts."""
        rows = zip(table.items.tolist(), table.suppliers, table.preferences, strict=True)
        for at, (item, name, preference) in enumerate(rows):
            key = supplier_key(name)
            self._ranks[item].setdefault(key, preference)
            if key != self.defaults[item]:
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
                ranks = dict.fromkeys({self.defaults[item]} - {""}, math.inf) | offered
                allowed[item] = {key for key, rank in ranks.items() if rank == min(ranks.values())}
        return allowed

    def _price(self, item: int, key: str) -> float:
        table, at = self._offers[key][item]
        return float(np.nan_to_num(table.read("unit_cost")[at], nan=np.inf))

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

    def _ranges(self) -> dict[str, Range]:
        built = {key: found for key in self.views if (found := self._range_of(key))}
        offering = defaultdict[int, set[str]](set)
        for key, (_, items) in built.items():
            for item in items:
                offering[item].add(key)
        # An offer that is less preferred, or dearer, does not step in for one that was named.
        wanted = {
            item: keys & self._allowed.get(item, {self.defaults[item]})
            for item, keys in offering.items()
            if self.defaults[item] not in self._stopped
        }
        # An item that is left with a faulty default has its fault named by that supplier.
        self._faults = [
            (item, text)
            for item, text in self._faults
            if item is None or wanted.get(item) or self.defaults[item] in offering[item]
        ]
        usual = self._usual_suppliers()
        return {
            key: Range(
                case,
                np.array(items),
                np.array([key in wanted.get(item, ()) for item in items]),
                np.array([usual.get(item) == key for item in items]),
            )
            for key, (case, items) in built.items()
        }

    def _range_of(self, key: str) -> tuple[Case, list[int]] | None:
        cases, view = self._cases, self.views[key]
        items, whole = sorted([*cases.groups.positions[key], *self._offers[key]]), None
        with suppress(InputError):  # this also finds the faults
            whole = cases.build(view, key, items, [])
        source, kept = view.items.source, []
        for item in items:
            faults, is_optional = source.figures.faults_in([item]), self._is_optional(key, item)
            if cases.for_orders and is_optional:
                faults += offer_faults(source, item)
            self._faults += [(item, fault) for fault in faults[:1] if is_optional]
            kept += [] if faults else [item]
        if whole and whole[1] == kept:
            return whole
        try:
            return cases.build(view, key, kept, []) if kept else None
        except InputError as error:
            self._stopped.add(key)
            if not self._fails_anyway(key):
                self._faults.append((None, f"{cases.name_of(key)}: {str(error).splitlines()[0]}"))
            return None

    def _is_optional(self, key: str, item: int) -> bool:
        return key != self.defaults[item] or len(self._allowed.get(item, ())) > 1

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
