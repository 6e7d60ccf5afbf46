"""Move packs between the orders of a batch, in whole packs and keeping every MOQ."""

from typing import NamedTuple

import numpy as np

from jrp_xl.model.problem import Floats
from jrp_xl.model.projection import Ints
from jrp_xl.ordering.search.calendars import Batch
from jrp_xl.ordering.search.needs import TINY


class Offers(NamedTuple):
    """By (calendar, item): `fewest` to `most` packs can leave a line of `source` packs.

    Moving the most costs `cost`.
    """

    fewest: Floats
    most: Floats
    source: Floats
    cost: Floats

    def cost_per_mend(self, each: Floats, wanted: Floats) -> Floats:
        mends = np.minimum(self.most * each, wanted) * (self.most >= self.fewest)
        return np.where(mends > 0, self.cost / np.maximum(mends, TINY), np.inf)


class Moves:
    """A copy of a batch's packs, with its `loads` and its running totals `bought` kept current."""

    def __init__(self, batch: Batch, packs: Floats) -> None:
        self.batch, self.needs, self.packs = batch, batch.needs, packs.copy()
        self.loads = batch.loads(packs)
        self.bought = np.cumsum(packs, axis=0)
        self.items = np.arange(packs.shape[2])
        self.steps = 0

    def choose(
        self, order: int, calendars: Ints, offers: Offers, each: Floats, wanted: Floats
    ) -> Floats:
        """The packs of the best offers that add up to what is `wanted`. A pack mends `each`."""
        fewest, most, source, cost = offers
        bias = self.batch.bias[order, calendars]
        cost = cost * bias + (bias - 1) * self.needs.line_cost
        ratio = Offers(fewest, most, source, cost).cost_per_mend(each, wanted)
        ranked = np.arange(len(cost))[:, None], ratio.argsort(axis=1, kind="stable")
        mends = (most * each)[ranked]
        left = np.empty(cost.shape)
        left[ranked] = wanted - mends.cumsum(axis=1) + mends
        packs = np.minimum(np.maximum(np.ceil(left / np.maximum(each, TINY)), fewest), most)
        packs = np.where(source - packs < self.needs.least, most, packs)
        return np.where((left > 0) & (ratio < np.inf), packs, 0)

    def make(
        self, source: Ints | int, target: Ints | int, calendars: Ints, items: Ints, packs: Floats
    ) -> None:
        """A `source` past the last order stands for packs that were not to be bought at all."""
        self.steps += 1
        orders = np.arange(len(self.packs))[:, None]
        lines = self.packs[:, calendars, items]
        lines += packs * (1.0 * (orders == target) - (orders == source))
        self.packs[:, calendars, items] = lines
        self.bought[:, calendars, items] = lines.cumsum(axis=0)
        changed = np.zeros((len(orders) + 1, self.packs.shape[1]), dtype=bool)
        changed[source, calendars] = changed[target, calendars] = True
        changed = changed[:-1]
        self.loads[changed] = self.needs.loads(self.packs[changed]) - self.batch.allowance[changed]
