"""Improve a layout by moving one line at a time to another offset, or a neighbouring k.

A move is judged by its cost plus a price on the worst order's excess. Many orders tie for worst,
so the excess is smoothed, as log(1 + sum exp(sharpness * excess)) / sharpness, and made sharper
with each sweep. A last sweep takes every cheaper k that fits as things stand.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from jrp_xl.model.pattern import Whole, order_totals
from jrp_xl.model.problem import Floats
from jrp_xl.solvers.pieces import LEEWAY
from jrp_xl.solvers.stagger.layouts import Layout, Lines

_SHARPNESS = (25.0, 80.0, 250.0, 600.0, math.inf)
_MOST_LINES_MOVED = 32
_NEIGHBOURS = 2
# Keeps the exponentials inside the range of a float.
_LARGEST_EXPONENT = 650.0


class Move(NamedTuple):
    k: int
    tier: int
    cost: float
    load: Floats


class Polisher:
    """`work` counts what the sweeps so far have taken, in the search's units."""

    def __init__(self, lines: Lines, menu: Whole, price: float) -> None:
        self.lines, self.menu, self.price = lines, menu, price
        self.work = 0.0

    def improved(self, layout: Layout, most_work: float) -> Layout:
        """The cheapest layout met on the way. Its cost is infinite if none fitted."""
        best = layout
        for sharpness in _SHARPNESS:
            if self.work >= most_work:
                break
            start = best if sharpness == math.inf and best.cost < math.inf else layout
            layout = self.lines.tuned(self._swept(start, sharpness))
            best = layout if layout.cost <= best.cost else best
        return best

    def _swept(self, layout: Layout, sharpness: float) -> Layout:
        lines, loads = self.lines, self.lines.loads(layout)
        k, tiers, offsets = layout.k.copy(), layout.tiers.copy(), layout.offsets.copy()
        excess = order_totals(k, offsets, loads, int(self.menu[-1])) - lines.capacity[:, None]
        self.work += 400 + 20 * len(self.menu) + 0.3 * lines.size + 0.02 * excess.size
        largest = np.argsort(-np.abs(loads).max(axis=0), kind="stable")[:_MOST_LINES_MOVED]
        for item, moves in self._moves(layout, largest, only_cheaper=sharpness == math.inf):
            excess[:, offsets[item] :: k[item]] -= loads[:, item, None]
            if sharpness == math.inf:
                found = _cheapest_that_fits(excess, moves)
            else:
                found = self._best_move(excess, moves, sharpness)
            if found:
                (k[item], tiers[item], _, loads[:, item]), offsets[item] = found
            excess[:, offsets[item] :: k[item]] += loads[:, item, None]
            self.work += 20 + 10 * len(moves) + 0.002 * excess.size * (3 + len(moves))
        return Layout(layout.cycle, k, tiers, offsets)

    def _moves(
        self, layout: Layout, items: Whole, *, only_cheaper: bool
    ) -> Iterator[tuple[int, list[Move]]]:
        """For each item, the multiples near its own that its rules allow."""
        lines, reach = self.lines, np.arange(-_NEIGHBOURS, _NEIGHBOURS + 1)[:, None]
        places = self.menu.searchsorted(layout.k[items]) + reach
        k = self.menu.take(places, mode="clip")
        costs = lines.costs(k[:, None].astype(float) * layout.cycle, items)
        tiers, costs = costs.argmin(axis=1), costs.min(axis=1)
        loads = lines.rate[:, tiers, items] * k * layout.cycle + lines.extra[:, tiers, items]
        # A move cannot win back more than the price of the line's whole load.
        gain = 0.0 if only_cheaper else self.price * np.abs(loads[:, _NEIGHBOURS]).max(axis=0)
        worth = (costs < costs[_NEIGHBOURS] + gain) & (places >= 0) & (places < len(self.menu))
        for column, item in enumerate(items.tolist()):
            if near := [(row, column) for row in worth[:, column].nonzero()[0]]:
                yield item, [Move(k[at], tiers[at], costs[at], loads[:, *at]) for at in near]

    def _best_move(self, excess: Floats, moves: list[Move], sharpness: float) -> tuple[Move, int]:
        top = max(float(excess.max()), 0.0)
        weights = np.exp(np.maximum(sharpness * (excess - top), -_LARGEST_EXPONENT))
        total, floor = float(weights.sum()), math.exp(-min(sharpness * top, _LARGEST_EXPONENT))
        scored = []
        for move in moves:
            turns = weights.reshape(len(excess), -1, move.k)
            added = np.expm1(sharpness * move.load) @ (np.ones(turns.shape[1]) @ turns)
            offset = int(added.argmin())
            worst = math.log(floor + max(total + added[offset], 1e-15 * total)) / sharpness
            scored.append((move.cost + self.price * worst, move, offset))
        return min(scored, key=lambda entry: entry[0])[1:]


def _cheapest_that_fits(excess: Floats, moves: list[Move]) -> tuple[Move, int] | None:
    for move in sorted(moves, key=lambda move: move.cost):
        before = excess.reshape(len(excess), -1, move.k).max(axis=1)
        offset = int((before + move.load[:, None]).max(axis=0).argmin())
        before[:, offset] += move.load
        if before.max() <= LEEWAY:
            return move, offset
    return None
