"""What suppliers ask for an item, and what the choice among them came to."""

import datetime as dt
import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple


class Offer(NamedTuple):
    """A lower `preference` is better: the preferred supplier has 1. The dates are inclusive."""

    supplier: str
    unit_cost: float = math.inf
    preference: float = math.inf
    valid_from: dt.date = dt.date.min
    valid_to: dt.date = dt.date.max


class NextOffer(NamedTuple):
    """Buying one item from `supplier` instead would cost `extra` more a year, or less."""

    supplier: str
    extra: float


class Sourcing(NamedTuple):
    """What the choice of suppliers says of one supplier's items, by their indices.

    `stopgaps` are bought here only until the day on which their own supplier can deliver.
    `covered` has that day for the items whose stopgap is bought elsewhere.
    """

    next_offers: Mapping[int, NextOffer] = {}
    stopgaps: Mapping[int, dt.date] = {}
    covered: Mapping[int, dt.date] = {}


class SupplierChoice(NamedTuple):
    """The yearly `cost` of the suppliers with rival offers, and that at the lowest list prices.

    The second is infinite if those prices leave a supplier without a plan.
    """

    cost: float
    at_list_prices: float
    is_proved: bool

    @property
    def saving(self) -> float | None:
        return self.at_list_prices - self.cost if self.at_list_prices < math.inf else None


def in_force(offers: Sequence[Offer], today: dt.date) -> list[Offer]:
    """A supplier's later price replaces its earlier one. With none in force, all count."""
    valid = [offer for offer in offers if offer.valid_from <= today <= offer.valid_to] or offers
    latest = {
        offer.supplier: offer.valid_from for offer in sorted(valid, key=lambda o: o.valid_from)
    }
    return [offer for offer in valid if offer.valid_from == latest[offer.supplier]]


def best_offer(offers: Sequence[Offer], today: dt.date, own_supplier: str | None = None) -> Offer:
    """Of the prices in force: the item's own supplier's, else the preferred, else the cheapest."""
    return min(
        in_force(offers, today),
        key=lambda offer: (offer.supplier != own_supplier, offer.preference, offer.unit_cost),
    )
