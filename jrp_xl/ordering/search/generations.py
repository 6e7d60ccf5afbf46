"""Search for the order dates: try a batch of calendars, keep the best few, and vary those.

The random numbers are seeded, so the same input gives the same orders.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import islice
from random import Random
from typing import NamedTuple

import numpy as np

from jrp_xl.model.problem import Floats
from jrp_xl.model.projection import Ints
from jrp_xl.ordering.search.balancing import rebalance
from jrp_xl.ordering.search.booking import trucks_needed, trucks_to_book
from jrp_xl.ordering.search.calendars import Batch, Score
from jrp_xl.ordering.search.dates import Dates
from jrp_xl.ordering.search.moves import Moves
from jrp_xl.ordering.search.needs import SLACK, Needs
from jrp_xl.ordering.search.paths import cheapest_lines, lines_on
from jrp_xl.ordering.search.repair import hand_back, keep_limits
from jrp_xl.ordering.search.top_ups import top_up
from jrp_xl.ordering.search.work import Work

_PARENTS = 6
# Until this share of the work is done, few parents may have the same number of orders.
_EXPLORING = 0.6
_MOST_ALIKE = 2
# The share of children that keep their dates, and only go on balancing.
_UNCHANGED = 0.1
# The share of children with as many orders as their parent that start from its trucks.
_SAME_TRUCKS = 0.5
# Steps of balancing for a first guess, and for a child.
_FIRST_STEPS = 4
_STEPS = 2
# Stiffness starts at this many times the cost of an order, and drifts from parent to child.
_STIFFNESS = 3.0
_DRIFT = 0.6
_RIGID = np.array([1e6])
# In a dead end, costs are distorted and lines are added or dropped at random, up to this much.
_MOST_BIAS = 3.0
_MOST_FLIPPED = 0.3
# The search ends early after this many tries for each order bring nothing.
_PATIENCE = 80
_WORTH_AN_UNEVEN_GAP = 0.02


class Calendar(NamedTuple):
    """`packs` has the shape (order, item). The last three let the search go on from here."""

    score: Score
    dates: Ints
    packs: Floats
    unrepaired: Floats
    prices: Floats
    stiffness: float

    @property
    def used_dates(self) -> Ints:
        return self.dates[self.packs.any(axis=1)]


def best_calendar(needs: Needs, effort: float, *, persists: bool = True) -> Calendar:
    """The best one found. A search that `persists` works on past its effort to avoid a flag."""
    return _Search(needs, effort).run(persists)


class _Search:
    def __init__(self, needs: Needs, effort: float) -> None:
        self.needs, self.work, self.random = needs, Work(needs, effort), Random(0)
        self.noise = np.random.default_rng(0)
        self.dates = Dates(needs, self.random)
        self.limited = bool((needs.pack_use @ (needs.total + needs.least) > 1).any())
        self.best: list[Calendar] = []
        self.tried: set[bytes] = set()

    def run(self, persists: bool) -> Calendar:
        needs, work = self.needs, self.work
        if len(needs.items) == 1 or not (needs.order_cost or needs.small_order_charges):
            self._try_every_day()
            tied = self.limited or needs.has_minimum or needs.small_order_charges
            tied = tied or bool(needs.tariff.discounts)
            if not (tied or needs.has_breaks or (needs.least > 1).any()):
                return self.best[0]
        guesses = self.dates.guesses()
        first = next(guesses)
        self._try([first, *islice(guesses, self._batch_size(first) - 1)])
        if self._is_stuck():
            self._try_every_day()
        failures = 0
        while (persists and self._is_stuck() and work.is_left_for_a_flag) or (
            work.share_done < 1 and failures < _PATIENCE * work.effort * len(self.best[0].dates)
        ):
            score, size = self.best[0].score, self._batch_size(self.best[0].dates)
            self._next_generation(size)
            failures = 0 if self.best[0].score < score else failures + size
        best = self._polished()
        return self._in_rhythm(best) if needs.keeps_rhythm else best

    def _is_stuck(self) -> bool:
        """Whether the best calendar has a flag that may be needless."""
        return self.best[0].score.may_be_needless(self.needs)

    def _batch_size(self, dates: Ints) -> int:
        return self.work.batch_size(len(dates), _STEPS + 1 if self.limited else 2)

    def _try(self, date_sets: Sequence[Ints]) -> None:
        batch = Batch(self.needs, date_sets)
        self._start(batch, cheapest_lines(batch, self.work.arcs(len(batch.dates))), _FIRST_STEPS)

    def _try_every_day(self) -> None:
        """Let the items share S and choose among all days. For one item that is exact."""
        needs, dates = self.needs, self.dates.every_day()
        batch, sharing = Batch(needs, [dates]), Batch(needs, [dates])
        share = (needs.order_cost + needs.small_order_charges) / len(needs.items)
        sharing.line_cost += share * needs.discount[dates][:, None, None]
        arcs = len(dates) if len(needs.items) == 1 else self.work.arcs(len(dates))
        self._start(batch, cheapest_lines(sharing, arcs), _FIRST_STEPS)
        if self.limited and self._is_stuck():
            self._start(batch, lines_on(batch, np.ones(batch.carry.shape, dtype=bool)), 0)

    def _start(self, batch: Batch, packs: Floats, steps: int) -> None:
        self._book(batch, packs)
        loads = batch.loads(packs)
        stiffness = _STIFFNESS * self.dates.cost / batch.is_real.sum(axis=0)
        steps *= bool((loads > 1 + SLACK).any())
        self._balance(batch, packs, np.zeros(loads.shape), stiffness, steps)

    def _next_generation(self, size: int) -> None:
        # Without limits the lines follow from the dates, and no set is worth a second try.
        random, best, resumes = self.random, self.best, self.limited or self._is_stuck()
        children: list[tuple[Ints, Calendar]] = []
        for _ in range(2 * size):
            parent = best[int(random.random() ** 2 * len(best))]
            dates = parent.dates
            if not resumes or random.random() > max(_UNCHANGED, 0.5 / size):
                dates = self.dates.changed(parent.used_dates, random.choice(best).dates)
            if resumes or dates.tobytes() not in self.tried:
                self.tried.add(dates.tobytes())
                children.append((dates, parent))
            if len(children) == size:
                break
        if resumes:
            self._resume(children)
        elif children:
            self._try([dates for dates, _ in children])

    def _resume(self, children: list[tuple[Ints, Calendar]]) -> None:
        """Each order starts with the items and the prices of its parent's nearest."""
        batch = Batch(self.needs, [dates for dates, _ in children])
        pattern = np.zeros(batch.carry.shape, dtype=bool)
        prices = np.zeros((*batch.dates.shape, len(self.needs.use)))
        for column, (dates, parent) in enumerate(children):
            nearest = np.searchsorted(parent.dates[1:] + parent.dates[:-1], 2 * dates)
            pattern[: len(dates), column] = parent.unrepaired[nearest] > 0
            prices[: len(dates), column] = parent.prices[nearest]
        if self._is_stuck():
            noise = np.random.default_rng(self.random.getrandbits(32))
            spread = noise.uniform(0, _MOST_BIAS, (len(children), 1))
            batch.bias = np.exp(spread * noise.standard_normal(pattern.shape))
            pattern ^= noise.random(pattern.shape) < _MOST_FLIPPED * spread / _MOST_BIAS
            prices *= batch.bias[..., :1] > 1
        stiffness = np.array([parent.stiffness for _, parent in children])
        packs = lines_on(batch, pattern)
        self._book(batch, packs, children)
        self._balance(batch, packs, prices, stiffness, _STEPS * self.limited)

    def _book(
        self, batch: Batch, packs: Floats, children: Sequence[tuple[Ints, Calendar]] = ()
    ) -> None:
        """Some children keep their parent's trucks, or nearly. A flag may need ample ones."""
        if not self.needs.books_trucks:
            return
        trucks = trucks_to_book(batch, packs, self.noise)
        for column, (dates, parent) in enumerate(children):
            if len(dates) == len(parent.dates) and self.random.random() < _SAME_TRUCKS:
                kept = trucks_needed(batch, parent.packs)
                for change in self.random.choice(((), (), (-1,), (1,), (-1, 1))):
                    kept[self.random.randrange(len(kept))] += change
                trucks[: len(dates), column] = np.maximum(kept, 1)
        if self.best and self._is_stuck():
            trucks += self.noise.integers(2, size=trucks.shape[1]) * trucks.sum(axis=0)
        batch.book(trucks)

    def _balance(
        self, batch: Batch, packs: Floats, prices: Floats, stiffness: Floats, steps: int
    ) -> None:
        stiffness = stiffness * np.exp([self.random.gauss(0, _DRIFT) for _ in stiffness])
        self.work.count_pass(packs)
        for _ in range(steps):
            packs, prices = rebalance(batch, packs, prices, stiffness, self.work.arcs(len(packs)))
            self.work.count_pass(packs)
        self._keep_best(batch, packs, prices, stiffness)

    def _keep_best(self, batch: Batch, packs: Floats, prices: Floats, stiffness: Floats) -> None:
        moves = Moves(batch, packs)
        keep_limits(moves, prices)
        top_up(moves)
        mended = moves.packs
        self.work.count_repair(packs, moves.steps)
        counts = batch.is_real.sum(axis=0).tolist()
        for column, score in enumerate(batch.scores(mended)):
            own = slice(counts[column]), column
            state = packs[own], prices[own], stiffness[column]
            self.best.append(Calendar(score, batch.dates[own], mended[own], *state))
        most_alike = _MOST_ALIKE if self.work.share_done < _EXPLORING else _PARENTS
        distinct: dict[bytes, Calendar] = {}
        alike: Counter[int] = Counter()
        for calendar in sorted(self.best, key=lambda calendar: calendar.score):
            key, count = calendar.dates.tobytes(), len(calendar.dates)
            if key not in distinct and alike[count] < most_alike:
                distinct[key] = calendar
                alike[count] += 1
        self.best = list(distinct.values())[: min(_PARENTS, 1 + len(counts) // 4)]

    def _polished(self) -> Calendar:
        """Let each item take any cheaper lines for which the orders have room."""
        best = self.best[0]
        if self.limited and (best.prices.any() or (best.packs != best.unrepaired).any()):
            batch, free = Batch(self.needs, [best.dates]), np.zeros_like(best.prices[:, None])
            batch.book(trucks_needed(batch, best.packs[:, None]))
            arcs = self.work.arcs(len(best.dates))
            packs, _ = rebalance(batch, best.packs[:, None], free, _RIGID, arcs)
            self._keep_best(batch, packs, free, np.array([best.stiffness]))
        best = self.best[0]
        batch = Batch(self.needs, [best.dates])
        batch.book(trucks_needed(batch, best.packs[:, None]))
        moves = Moves(batch, best.packs[:, None])
        hand_back(moves)
        (score,) = batch.scores(moves.packs)
        return best._replace(score=score, packs=moves.packs[:, 0]) if score < best.score else best

    def _in_rhythm(self, best: Calendar) -> Calendar:
        """A calendar with equal gaps, if one is nearly as cheap."""
        self.best = []
        self._try(self.dates.rhythms(best.used_dates))
        regular = self._polished()
        allowed = best.score._replace(cost=best.score.cost * (1 + _WORTH_AN_UNEVEN_GAP))
        return regular if regular.score <= allowed else best
