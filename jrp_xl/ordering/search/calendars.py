"""Several sets of order dates side by side, so that one numpy call serves them all."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jrp_xl.model.problem import Floats
from jrp_xl.model.projection import Ints
from jrp_xl.model.tariff import Totals, trucks_for
from jrp_xl.ordering.search.needs import FORBIDDEN, NEEDLESS, SLACK, TINY, Freshness, Needs

# Breaches that differ by less than this share of a limit count as equal, and the cost decides.
_BREACH_STEP = 0.002


class Score(NamedTuple):
    """Lower is better, field by field. An excess is over a limit, and a lack under a minimum."""

    needlessly_stale: float
    worst_excess: float
    total_excess: float
    worst_lack: float
    total_lack: float
    stale_orders: int
    reluctant: int
    cost: float
    is_past_allowance: bool

    @property
    def faults(self) -> tuple[float, ...]:
        return self[: self._fields.index("reluctant")]

    def may_be_needless(self, needs: Needs) -> bool:
        """Whether there is a flag that is not known to be unavoidable."""
        is_broken = self.needlessly_stale or self.is_past_allowance or self.worst_lack
        return bool(is_broken or self.stale_orders > needs.stale_lines)


class Batch:
    """Arrays have the shape (order, calendar, item), and short calendars are padded at the end.

    `before` has one more row, for the end of the span. A `bias` other than 1 distorts the costs
    of a move, to shake the search out of a dead end.
    """

    def __init__(self, needs: Needs, date_sets: Sequence[Ints]) -> None:
        dates = np.full((max(map(len, date_sets)) + 1, len(date_sets)), needs.end)
        for column, chosen in zip(dates.T, date_sets, strict=True):
            column[: len(chosen)] = chosen
        self.needs = needs
        self.before = needs.before[dates]
        self.dates = dates = dates[:-1]
        self.is_real = dates < needs.end
        self.allowance = needs.allowance[dates]
        self.more_trucks = np.zeros_like(self.allowance)
        self.carry = needs.carry[dates]
        self.line_cost = needs.discount[dates][..., None] * needs.line_cost
        self.bias = np.ones_like(self.carry)
        self.freshness = needs.freshness and Freshness(*(most[dates] for most in needs.freshness))
        self.evidence = needs.evidence and needs.evidence.on(dates)

    def book(self, trucks: Floats) -> None:
        """Let each order, by (order, calendar), fill so many trucks."""
        self.more_trucks[..., self.needs.limit_count :] = trucks[..., None] - 1
        self.allowance = self.needs.allowance[self.dates] + self.more_trucks

    def loads(self, packs: Floats) -> Floats:
        """What each order takes of each limit, less its allowance. Over 1 is too much."""
        return self.needs.loads(packs) - self.allowance

    def item_costs(self, packs: Floats) -> Floats:
        """What each item's lines cost in each calendar, with stale lines all but forbidden."""
        costs = self._line_costs(packs)
        if self.freshness:
            stale, needless = self._staleness(packs, self.freshness)
            costs += FORBIDDEN * (stale + NEEDLESS * needless).sum(axis=0)
        return costs

    def scores(self, packs: Floats) -> list[Score]:
        needs = self.needs
        placed = np.asarray(packs.any(axis=2))
        totals, limits = needs.totals(packs), slice(needs.limit_count)
        excess = np.maximum(needs.loads(packs)[..., limits] - (1 + SLACK), 0)
        lack = needs.tariff.lack(totals, SLACK)
        stale_orders = needless = np.zeros(packs.shape[1])
        if self.freshness:
            stale, surplus = self._staleness(packs, self.freshness)
            stale_orders, needless = stale.any(axis=2).sum(axis=0), surplus.sum(axis=(0, 2))
        per_order = needs.order_cost + needs.charges(totals)
        cost = (placed * per_order * needs.discount[self.dates]).sum(axis=0)
        cost += self._line_costs(packs).sum(axis=1) - needs.idle_cost
        if needs.books_trucks and needs.runs_on:
            cost -= self._room_left(totals, placed) * needs.tariff.truck_cost / needs.scale
        columns = (
            needless,
            *_worst_and_total(excess),
            *_worst_and_total((lack * placed)[..., None]),
            stale_orders,
            (placed & needs.reluctant[self.dates]).sum(axis=0),
            cost,
            (excess > self.allowance[..., limits]).any(axis=(0, 2)),
        )
        return list(map(Score._make, zip(*(column.tolist() for column in columns), strict=True)))

    def _room_left(self, totals: Totals, placed: NDArray[np.bool_]) -> Floats:
        """The trucks of the last order that demand past the span would fill, as well as others are.

        Were they charged, the span's odd part of a truck would go out today, and again every time.
        """
        loads = self.needs.tariff.truckloads(totals) * placed
        trucks = trucks_for(loads, SLACK) * placed
        last = len(placed) - 1 - placed[::-1].argmax(axis=0), np.arange(placed.shape[1])
        filled = loads.sum(axis=0) - loads[last]
        per_load = (trucks.sum(axis=0) - trucks[last]) / np.maximum(filled, TINY)
        return np.where(filled > 0, np.maximum(trucks[last] - loads[last] * per_load, 0), 0)

    def _line_costs(self, packs: Floats) -> Floats:
        """Packs past the span's need are waste, unless the MOQ explains them."""
        needs = self.needs
        costs = ((packs > 0) * self.line_cost + packs * self.carry).sum(axis=0)
        if needs.has_breaks:
            costs += (needs.values(packs) - packs * needs.best_price).sum(axis=0) * needs.money_cost
        if self.evidence:
            costs += self.evidence.cost(packs, packs.cumsum(axis=0)).sum(axis=0)
        waste = np.maximum(packs.sum(axis=0) - needs.total - (needs.least - 1), 0)
        if waste.any():
            last_line = (self.dates[..., None] * (packs > 0)).max(axis=0)
            costs += waste * needs.best_price * needs.waste_cost[last_line]
        return costs

    def _staleness(self, packs: Floats, most: Freshness) -> tuple[NDArray[np.bool_], Floats]:
        """Which lines outlast their shelf life, and by how many packs that was needless."""
        bought, ordered = np.cumsum(packs, axis=0), packs > 0
        return ordered & (bought > most.fresh), np.maximum(bought - most.tolerated, 0) * ordered


def _worst_and_total(breaches: Floats) -> Floats:
    """For each calendar, in steps. Each rule's worst order counts."""
    worst, total = breaches.max(axis=0).sum(axis=1), breaches.sum(axis=(0, 2))
    return np.ceil(np.array([worst, total]) / _BREACH_STEP)
