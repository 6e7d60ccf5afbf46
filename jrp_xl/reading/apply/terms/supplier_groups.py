"""Which items belong to which supplier, however its name is spelt."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from difflib import get_close_matches

from jrp_xl.errors import InputError
from jrp_xl.reading.cells.grid import quoted

NO_SUPPLIER = "none"


def supplier_key(supplier: str) -> str:
    return "".join(supplier.casefold().split())


class SupplierGroups:
    """`positions` has the items of each supplier's key. Items without one have the key "".

    The `offering` suppliers may have no item.
    """

    def __init__(
        self, suppliers: list[str] | None, size: int, offering: Iterable[str] = ()
    ) -> None:
        self.suppliers = suppliers
        self.positions: dict[str, list[int]] = defaultdict(list)
        keys = {name: supplier_key(name) for name in set(suppliers or [""])}
        for position, name in enumerate(suppliers or [""] * size):
            self.positions[keys[name]].append(position)
        self._offering = {
            supplier_key(name): name for name, _ in Counter(offering).most_common()[::-1]
        }
        for key in reversed(self._offering):
            self.positions.setdefault(key, [])

    def spellings(self, key: str) -> list[str]:
        """How a supplier's name is written, the commonest way first."""
        suppliers = self.suppliers
        counts = Counter(suppliers[i] for i in self.positions[key]) if suppliers else Counter([""])
        return [name for name, _ in counts.most_common()] or [self._offering[key]]

    def wanted(self, wanted: str | None) -> list[str]:
        if wanted is None or self.suppliers is None:
            return list(self.positions)
        if supplier_key(wanted) not in self.positions:
            if supplier_key(wanted) == NO_SUPPLIER and "" in self.positions:
                return [""]
            (nearest,) = get_close_matches(
                supplier_key(wanted), list(self.positions), n=1, cutoff=0
            )
            raise InputError(
                f"No item has the supplier {quoted(wanted)}. "
                f"Did you mean {quoted(self.spellings(nearest)[0])}?"
            )
        return [supplier_key(wanted)]
