"""Spread the items over the orders, by a price on each order's limits.

This is an augmented Lagrangian: an order pays `stiffness` / 2 times the square of how far its
load passes 1 - price / `stiffness`. All items propose new lines at once. They would crowd into
the same orders, so only as many proposals are taken as lower the total.
"""

import numpy as np

from jrp_xl.model.problem import Floats
from jrp_xl.ordering.search.calendars import Batch
from jrp_xl.ordering.search.needs import TINY
from jrp_xl.ordering.search.paths import Tolls, cheapest_lines

_ROUNDS_OF_TAKING = 3


def rebalance(
    batch: Batch, packs: Floats, prices: Floats, stiffness: Floats, most_arcs: int
) -> tuple[Floats, Floats]:
    """One step: better packs, and new prices in shape (order, calendar, limit)."""
    stiff = stiffness[:, None]
    offset = prices / stiff - 1
    pressure = batch.loads(packs) + offset
    proposed = cheapest_lines(batch, most_arcs, _tolls(batch, packs, pressure, stiff))
    packs = _take_best(batch, packs, proposed, pressure, stiff)
    return packs, np.maximum(stiff * (batch.loads(packs) + offset), 0)


def _tolls(batch: Batch, packs: Floats, pressure: Floats, stiff: Floats) -> Tolls:
    """Each item's view of the penalty while the others stay, bent at its tightest limit."""
    each, room, steep = np.zeros(packs.shape), np.full(packs.shape, np.inf), np.zeros(packs.shape)
    for limit, use in enumerate(batch.needs.pack_use):
        others = pressure[..., limit, None] - use * packs
        each += np.maximum(others, 0) * use
        fits = np.where(use > 0, np.maximum(-others, 0) / np.maximum(use, TINY), np.inf)
        steep = np.where(fits < room, use * use / 2, steep)
        room = np.minimum(room, fits)
    return Tolls(each * stiff * batch.bias, room, steep * stiff * batch.bias)


def _take_best(
    batch: Batch, packs: Floats, proposed: Floats, pressure: Floats, stiff: Floats
) -> Floats:
    """Rank the proposals by what each gains alone, and take the best run from the top."""
    needs = batch.needs
    dearer = batch.item_costs(proposed) - batch.item_costs(packs)
    change = needs.use[:, None, None] * (proposed - packs)
    if needs.has_breaks:
        paid = needs.values(proposed) - needs.values(packs)
        change += needs.use_of_value[:, None, None] * paid
    # From here on a row is one limit of one order.
    change = change.reshape(-1, *dearer.shape)
    level = np.moveaxis(pressure, 2, 0).reshape(len(change), -1, 1)
    size = np.sqrt(np.abs(change).sum(axis=0)) + TINY
    taken = np.zeros(dearer.shape, dtype=bool)
    calendars = np.arange(len(dearer))[:, None]

    def penalty(levels: Floats) -> Floats:
        over = np.maximum(levels, 0)
        return np.einsum("rci,rci->ci", over, over) * (stiff / 2)

    for _ in range(_ROUNDS_OF_TAKING):
        now = penalty(level)
        alone = np.where(taken, 0, dearer + penalty(level + change) - now)
        helps = alone < 0
        if not (most := int(helps.sum(axis=1).max())):
            break
        ranked = np.argsort(alone / size, axis=1, kind="stable")[:, :most]
        helps = helps[calendars, ranked]
        levels = level + np.cumsum(change[:, calendars, ranked] * helps, axis=2)
        together = np.cumsum(dearer[calendars, ranked] * helps, axis=1) + penalty(levels)
        last = together.argmin(axis=1)[:, None]
        taken[calendars, ranked] |= helps & (np.arange(most) <= last)
        level = levels[:, calendars, last]
    return np.where(taken, proposed, packs)
