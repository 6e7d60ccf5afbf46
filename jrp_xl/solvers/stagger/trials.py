"""Search for a cheap layout by trials: a T, a menu of multiples and a charge on large lines each.

The first trials walk away from the bound's T until the lines fit. The later ones are drawn at
random, with a fixed seed, around the best layout so far. Promising layouts are polished.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from jrp_xl.model.pattern import Whole, checked_length
from jrp_xl.model.problem import Floats
from jrp_xl.solvers.pieces import TINY, Choice
from jrp_xl.solvers.stagger.layouts import Layout, Lines
from jrp_xl.solvers.stagger.packing import choose, menu_for, own_cycles, packed
from jrp_xl.solvers.stagger.polish import Polisher

# A pattern's length is one of these times a power of two. More factors round the items' cycles
# less, but multiples without a common factor always meet in some order.
_LENGTHS = (6, 2, 12, 30, 18, 12, 90, 10, 60, 360, 420, 2520, 14)
# Where there is room to spare, it pays to let nearly every item have the k that it likes best.
_RICH_LENGTHS = (5040, 55440)
_ROOM_TO_SPARE = 0.8
# Shares of the bound's T. A minimum order needs their inverses too.
_WALK = (1, 0.98, 0.94, 0.87, 0.75, 0.6, 0.45, 0.3, 0.2, 0.1, 0.05, 0.02, 0.005)
_SPREADS = (0.005, 0.02, 0.06, 0.2)
_CHARGES = (0, 0, 0.03, 0.1, 0.3, 1, 3)
_POLISH_SHARE = 0.6
_WORK_BEFORE_POLISH = 4_000
# At the shortest T worth starting from, the slowest item waits this many orders.
_LONGEST_WAIT = 30_000


class Trial(NamedTuple):
    cycle: float
    length: int
    charge: float
    large_first: bool


class Trials:
    """`best` is the cheapest layout found. `work` is counted in about microseconds."""

    def __init__(self, lines: Lines, relaxed: Choice | None, seed: int) -> None:
        self.lines, self.work = lines, 0.0
        self.best: Layout | None = None
        own = own_cycles(lines, lines.holding)
        costs = lines.costs(np.maximum(own, TINY))
        self._own = own[costs.argmin(axis=0), lines.positions]
        cycle = relaxed.cycle if relaxed else min(lines.longest_cycle, float(self._own.min()))
        self._start = self._allowed(max(cycle, float(self._own.max()) / _LONGEST_WAIT))
        self._random = np.random.default_rng(seed)
        self._polish_work = 0.0
        self._best_unpolished = math.inf
        self._trials = self._all_trials()
        if relaxed:
            self._try_as_it_is(relaxed)

    @property
    def cost(self) -> float:
        return self.best.cost if self.best else math.inf

    def run(self, work: float, good_enough: float) -> "Trials":
        """Go on until that much work is done in all, or a layout is good enough."""
        while self.work < work and not (self.best and self.cost <= good_enough):
            self._try(next(self._trials), work)
        return self

    def offer(self, layout: Layout) -> None:
        if layout.cost < self.cost:
            self.best = layout

    def _all_trials(self) -> Iterator[Trial]:
        lines, draw = self.lines, self._random
        powers = [-1] * bool(lines.problem.min_order) + [1] * bool(lines.limit_count)
        walk = [self._allowed(self._start * share**power) for share in _WALK for power in powers]
        for cycle in dict.fromkeys(walk):
            yield Trial(cycle, 6, 0.0, large_first=True)
            yield Trial(cycle, 2, 0.3, large_first=True)
            if cycle == walk[0] and cycle < _ROOM_TO_SPARE * lines.longest_cycle:
                yield from (Trial(cycle, rich, 0.0, large_first=True) for rich in _RICH_LENGTHS)
        while True:
            length, spread, charge, turn, centre = draw.random(5)
            near = self.best.cycle if self.best and centre < 0.7 else self._start
            width = _SPREADS[int(spread * len(_SPREADS))] * (1 if self.best else 8)
            yield Trial(
                self._allowed(near * math.exp(width * draw.normal())),
                _LENGTHS[int(length * len(_LENGTHS))],
                _CHARGES[int(charge * len(_CHARGES))],
                large_first=turn < 0.6,
            )

    def _allowed(self, cycle: float) -> float:
        lines = self.lines
        if lines.step:
            cycle = round(cycle / lines.step) * lines.step
        return min(max(cycle, lines.shortest_cycle), lines.longest_cycle)

    def _try_as_it_is(self, relaxed: Choice) -> None:
        """If the bound's own multiples can be spread to fit, no plan is cheaper."""
        lines, k = self.lines, relaxed.k.astype(np.int64)
        if not (checked_length(k) % k).any():
            tiers = lines.costs(relaxed.k * relaxed.cycle).argmin(axis=0)
            layout = Layout(relaxed.cycle, k, tiers, k)
            self.offer(lines.tuned(packed(lines, layout, large_first=True)))

    def _try(self, trial: Trial, most_work: float) -> None:
        lines = self.lines
        length = 2 if lines.problem.multiples == "pow2" else trial.length
        menu = menu_for(length, 1.2 * float(self._own.max()) / trial.cycle)
        layout = choose(lines, trial.cycle, menu, trial.charge * self._charge(trial.cycle))
        self.work += 150 + 0.15 * lines.setup.size
        if not layout or lines.at_best_cycle(layout, 0.0, math.inf)[1] >= self.cost:
            return
        layout = lines.tuned(packed(lines, layout, large_first=trial.large_first))
        numbers = checked_length(layout.k) * len(lines.rate)
        self.work += 300 + 3 * lines.size + len(set(layout.k.tolist())) * (40 + 0.004 * numbers)
        self.offer(layout)
        promising = layout.cost <= self._best_unpolished + 0.01 * self._scale(trial.cycle)
        self._best_unpolished = min(self._best_unpolished, layout.cost)
        may_fit = layout.cost == math.inf
        in_turn = self._polish_work <= _POLISH_SHARE * (self.work - _WORK_BEFORE_POLISH)
        if (promising or may_fit) and in_turn and trial.length not in _RICH_LENGTHS:
            self._polish(layout, menu, most_work)

    def _polish(self, layout: Layout, menu: Whole, most_work: float) -> None:
        """Price the excess at what a longer T would save, or more where T cannot give way."""
        ordering, holding = self.lines.ordering_and_holding(layout)
        scale = self._scale(layout.cycle)
        price = max(abs(ordering / layout.cycle - holding * layout.cycle), 0.02 * scale)
        if layout.cost == math.inf or self.lines.step:
            price = scale * 10 ** self._random.uniform(-1, 1)
        polisher = Polisher(self.lines, menu, price)
        self.offer(polisher.improved(layout, most_work - self.work))
        self.work += polisher.work
        self._polish_work += polisher.work

    def _scale(self, cycle: float) -> float:
        """About what ordering and holding cost at this T."""
        own = np.maximum(self._own, cycle)
        return float(self.lines.major / cycle + 2 * self.lines.holding[0] @ own)

    def _charge(self, cycle: float) -> Floats:
        """A charge on each item's cycle that grows with the size of its line."""
        lines = self.lines
        rates = np.abs(lines.rate[:, 0])
        # Each row's average order counts as full, so that no row outweighs the rest by its units.
        shares = rates / np.maximum(rates.sum(axis=1, keepdims=True) * cycle, TINY)
        share = shares.max(axis=0)
        size, frequency = share * self._own, cycle / np.maximum(self._own, TINY)
        return self._scale(cycle) * share * np.minimum(size, 1) * np.minimum(frequency, 1)
