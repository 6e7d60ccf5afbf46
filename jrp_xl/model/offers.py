"""What suppliers ask for an item, and which of them it is bought from."""

import datetime as dt
import math
from collections.abc import Sequence
from typing import NamedTuple


class Offer(NamedTuple):
    """A lower `preference` is better: the preferred supplier has 1. The dates are inclusive."""

    supplier: str
    unit_cost: float = math.inf
    preference: float = math.inf
    valid_from: dt.date = dt.date.min
    valid_to: dt.date = dt.date.max


def best_offer(offers: Sequence[Offer], today: dt.date, own_supplier: str | None = None) -> Offer:
    """Of the prices in force: the item's own supplier's, else the preferred, else the cheapest.

    A supplier's later price replaces its earlier one. With none in force, all count.
    """
    valid = [offer for offer in offers if offer.valid_from <= today <= offer.valid_to] or offers
    latest = {
        offer.supplier: offer.valid_from for offer in sorted(valid, key=lambda o: o.valid_from)
    }
    return min(
        (offer for offer in valid if offer.valid_from == latest[offer.supplier]),
        key=lambda offer: (offer.supplier != own_supplier, offer.preference, offer.unit_cost),
    )
