"""For a few items: try every k and every offset that could beat the best plan so far.

The items get their k one by one, and a set of multiples is dropped as soon as its bound reaches
the best cost. The sets that are left have all their offsets tried, the lowest bound first.
Whatever is left untried for want of work still counts in the bound, so the bound always holds.
"""

import math
from typing import NamedTuple

import numpy as np

from jrp_xl.model.offsets import MOST_TRIED, all_offsets, size_of_all_offsets
from jrp_xl.model.pattern import LONGEST_PATTERN, Whole
from jrp_xl.model.problem import Floats
from jrp_xl.solvers.pieces import LEEWAY, TINY
from jrp_xl.solvers.stagger.layouts import Layout, Lines
from jrp_xl.solvers.stagger.packing import own_cycles

MOST_ITEMS = 8
_LARGEST_K = 256
_MOST_NUMBERS = 300_000


class Sets(NamedTuple):
    """Multiples and tiers for some of the items, in shape (set, item), and each set's bound."""

    k: Whole
    tiers: Whole
    bounds: Floats

    def at(self, chosen: Whole) -> "Sets":
        return Sets(self.k[chosen], self.tiers[chosen], self.bounds[chosen])


class Enumeration:
    """After `run`, no plan costs less than `bound`, and `best` is any that beat `cost`."""

    def __init__(self, lines: Lines, cost: float, tolerance: float) -> None:
        self.lines, self.cost, self.tolerance = lines, cost, tolerance
        self.best: Layout | None = None
        self.bound = math.inf
        own = np.maximum(own_cycles(lines, lines.holding), TINY)
        self._least = lines.costs(own).min(axis=0)
        self._own = own
        self._turn = np.argsort(-(np.abs(lines.rate) * own).max(axis=(0, 1)), kind="stable")

    @property
    def _cutoff(self) -> float:
        return self.cost * (1 - self.tolerance / 2)

    def run(self, work: float) -> "Enumeration":
        sets = Sets(np.zeros((1, 0), dtype=np.int64), np.zeros((1, 0), dtype=np.int64), np.zeros(1))
        for item in self._turn.tolist():
            sets = self._extended(sets, item, work)
        back = self._turn.argsort()
        for k, tiers, bound in zip(sets.k[:, back], sets.tiers[:, back], sets.bounds, strict=True):
            if bound >= self._cutoff or work <= 0:
                self.bound = min(self.bound, bound)
                break
            size = size_of_all_offsets(k) * len(self.lines.rate)
            if size > MOST_TRIED or math.lcm(*k.tolist()) > LONGEST_PATTERN:
                self.bound, work = min(self.bound, bound), work - 10
            else:
                self._try_offsets(Layout(0.0, k, tiers, k))
                work -= 120 + 0.015 * size
        self.bound = min(self.bound, self.cost)
        return self

    def _options(self, item: int) -> tuple[Whole, Whole]:
        """Each k and tier that the item could have in a better plan."""
        lines = self.lines
        spare = self.cost - self._least.sum()
        low = max(lines.shortest_cycle, lines.major / max(spare, TINY))
        k = np.arange(1, _LARGEST_K + 2)
        first, last = k[:, None] * low, k[:, None] * lines.longest_cycle
        last[-1] = math.inf  # the last k stands for all larger ones
        own = np.clip(self._own[:, item], first, last)
        own = np.clip(own, lines.shortest[:, item], lines.longest[:, item])
        costs = lines.costs(own[:, :, None], np.array([item]))[:, :, 0]
        # The T that this own cycle needs, at the most, sets the least that S can cost.
        longest = np.minimum(lines.longest_cycle, lines.longest[:, item] / k[:, None])
        bounds = costs + self._least.sum() - self._least[item]
        bounds[(own < first * (1 - LEEWAY)) | (own > last * (1 + LEEWAY))] = math.inf
        bounds = np.maximum(bounds + lines.major / longest, self._with_major(item, k))
        if lines.problem.multiples == "pow2":
            bounds[:-1][k[:-1] & (k[:-1] - 1) > 0] = math.inf
        alive = bounds < self._cutoff
        alive[-1] = False
        self.bound = min(self.bound, bounds[~alive].min())
        places, tiers = alive.nonzero()
        return k[places], tiers

    def _with_major(self, item: int, k: Whole) -> Floats:
        """A bound for each k or any larger one, from S / T = k S / t."""
        lines = self.lines
        setup, holding = lines.setup[:, item] + lines.major * k[:, None], lines.holding[:, item]
        own = np.sqrt(setup / np.maximum(holding, TINY))
        own = np.clip(np.maximum(own, TINY), lines.shortest[:, item], lines.longest[:, item])
        costs = setup / own + holding * own + lines.constant[:, item]
        return (
            np.where(lines.usable[:, item], costs, math.inf) + self._least.sum() - self._least[item]
        )

    def _extended(self, sets: Sets, item: int, work: float) -> Sets:
        """The sets with each option of one more item, cheapest first."""
        k, tiers = self._options(item)
        numbers = max(len(k), 1) * (sets.k.shape[1] + 1) ** 2
        room = max(1, int(min(_MOST_NUMBERS, 2 * work) * 4 // numbers))
        if len(sets.k) > room:
            self.bound = min(self.bound, sets.bounds[room])
        old, new = np.indices((min(len(sets.k), room), len(k))).reshape(2, -1)
        all_k, all_tiers = np.c_[sets.k[old], k[new]], np.c_[sets.tiers[old], tiers[new]]
        bounds = np.maximum(self._bounds(all_k, all_tiers), sets.bounds[old])
        alive = bounds < self._cutoff
        self.bound = min(self.bound, bounds[~alive].min(initial=math.inf))
        kept = alive.nonzero()[0]
        return Sets(all_k, all_tiers, bounds).at(kept[bounds[kept].argsort(kind="stable")])

    def _bounds(self, k: Whole, tiers: Whole) -> Floats:
        """The least cost of each set, with the items that it lacks at their own least.

        Besides the average order, the average of the orders that hold any one item must fit. An
        item whose k has no factor in common with that item's is in every k-th of them.
        """
        lines, count = self.lines, k.shape[1]
        at = tiers, self._turn[:count]
        meets = np.where(np.gcd(k[:, :, None], k[:, None]) == 1, 1 / k[:, :, None], 0.0)
        meets[:, range(count), range(count)] = 1
        meets = np.concatenate([meets, 1 / k[:, :, None]], axis=2)
        rates, extras = (
            (terms[:, :, None] @ meets)[:, :, 0]
            for terms in (lines.rate[:, *at] * k, lines.extra[:, *at])
        )
        high = lines.cycles_that_fit(rates, extras)[1]
        high = np.minimum(high * (1 + LEEWAY), (lines.longest[at] / k).min(axis=1))
        low = (lines.shortest[at] / k).max(axis=1)
        if count == lines.size:
            low = np.maximum(low, lines.cycles_that_fit(rates[..., -1:], extras[..., -1:])[0])
        ordering = lines.major + (lines.setup[at] / k).sum(axis=1)
        costs = lines.least_cost(ordering, (lines.holding[at] * k).sum(axis=1), low, high)[1]
        return costs + lines.constant[at].sum(axis=1) + self._least[self._turn[count:]].sum()

    def _try_offsets(self, layout: Layout) -> None:
        lines, at = self.lines, (layout.tiers, self.lines.positions)
        offsets, present = all_offsets(layout.k)
        rates, extras = (
            (terms @ present).swapaxes(0, 1)
            for terms in (lines.rate[:, *at] * layout.k, lines.extra[:, *at])
        )
        cycles, costs = lines.at_best_cycle(layout, *lines.cycles_that_fit(rates, extras))
        best = int(costs.argmin())
        if costs[best] < self.cost:
            self.cost = float(costs[best])
            self.best = Layout(
                float(cycles[best]), layout.k, layout.tiers, offsets[best], self.cost
            )
