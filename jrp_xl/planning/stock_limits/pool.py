"""The cheapest mix of plans already found, one for each supplier, that fits the stock limits.

A plan that keeps its k, offsets and price tiers can still stretch: with T scaled by x, within
the range that its limits and rules allow, it costs ordering / x + holding x + constant, and holds
x times the stock. So prices on the limits can be tried here without solving anything again.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from jrp_xl.model.policy import Policy, cost_policy, holding_costs_at
from jrp_xl.model.prices import ROUNDING
from jrp_xl.model.problem import Floats
from jrp_xl.solvers.exact.master import peak
from jrp_xl.solvers.pieces import TINY, Indices

_LEAST_SCALE = 1e-4
# On a step, T may also move by up to this many steps.
_NEAR_STEPS = 4
_MOST_CUTS = 40
_PRECISION = 1e-10
# Prices are sought between e^-this and e^this times the first guess.
_LOG_RANGE = 20.0
_HALVINGS = 42
_MOST_SWAPS = 100


class Stretch(NamedTuple):
    """A policy of one supplier, good for scales from `low` to `high`. `use` is at a scale of 1."""

    supplier: int
    policy: Policy
    use: Floats
    ordering: float
    holding: float
    constant: float
    low: float
    high: float

    def at(self, scale: float) -> Policy:
        policy = self.policy
        if scale == 1:
            return policy
        k = policy.k.astype(float)
        return cost_policy(policy.problem, policy.base_cycle * scale, k, policy.offsets)


class Mix(NamedTuple):
    """A stretch and its scale for each supplier."""

    chosen: Indices
    scales: Floats
    cost: float
    use: Floats


def stretches_of(supplier: int, policy: Policy, use: Floats) -> list[Stretch]:
    problem = policy.problem
    if not use.any() or problem.cycle_days:
        return [Stretch(supplier, policy, use, 0.0, 0.0, policy.cost, 1.0, 1.0)]
    items = policy.k.nonzero()[0]
    quantities, prices = policy.quantities[items], problem.prices
    tier = prices.tier(items, quantities)
    ordering = policy.ordering_cost + prices.fixed[tier, items] @ (
        problem.demand[items] / quantities
    )
    holding = holding_costs_at(problem, items, prices.price[tier, items]) @ quantities / 2
    constant = float(policy.cost - ordering - holding)
    terms = supplier, policy, use, float(ordering), float(holding), constant
    ends = np.vstack([prices.start, np.full(len(problem), np.inf)])
    life = problem.shelf_life_days[items] / (policy.k[items] * policy.base_cycle_days)
    low = max(
        (np.maximum(ends[tier, items], problem.moq[items]) / quantities).max(),
        problem.min_order / max(policy.smallest_order, TINY),
        _LEAST_SCALE,
    )
    capped = policy.limits + (policy.truck_loads if problem.truck_cost else ())
    high = min(
        (ends[tier + 1, items] / quantities).min() * (1 - 2 * ROUNDING),
        life[life > 0].min(initial=1 / _LEAST_SCALE),
        *(limit.capacity / limit.used * (1 - 1e-14) for limit in capped if limit.used),
    )
    low, high = min(low, 1.0), max(high, 1.0)
    if not problem.step_days:
        return [Stretch(*terms, low, high)]
    steps = round(policy.base_cycle_days / problem.step_days)
    scales = (near / steps for near in range(steps - _NEAR_STEPS, steps + _NEAR_STEPS + 1))
    return [Stretch(*terms, scale, scale) for scale in scales if low <= scale <= high]


class Pool:
    """Uses are in units that make the limits alike in size, so that `prices` are alike too."""

    def __init__(self, stretches: Sequence[Stretch]) -> None:
        self.stretches = sorted(stretches, key=lambda stretch: stretch.supplier)
        suppliers, _, uses, *terms = zip(*self.stretches, strict=True)
        self.suppliers, self.uses = np.array(suppliers), np.array(uses)
        self.ordering, self.holding, self.constant, self.low, self.high = np.array(terms)
        self._firsts = np.flatnonzero(np.diff(self.suppliers, prepend=-1))
        self._scale = max(float((self.ordering + self.holding)[self._firsts].sum()), 1e-6)

    def policies(self, mix: Mix) -> list[Policy]:
        pairs = zip(mix.chosen.tolist(), mix.scales.tolist(), strict=True)
        return [self.stretches[index].at(scale) for index, scale in pairs]

    def at_prices(self, prices: Floats, chosen: Indices | None = None) -> Mix:
        """Each supplier's cheapest stretch, or its `chosen` one, when stock has these prices."""
        holding = self.holding + self.uses @ prices
        scales = np.clip(np.sqrt(self.ordering / np.maximum(holding, TINY)), self.low, self.high)
        if chosen is None:
            priced = self.ordering / scales + holding * scales + self.constant
            chosen = np.lexsort((priced, self.suppliers))[self._firsts]
        return self._mix(chosen, scales[chosen])

    def best_prices(self, room: Floats, start: Floats, chosen: Indices | None = None) -> Floats:
        """The prices with the highest bound, by cutting planes within a box that can grow."""
        prices, radius = start, self._scale + float(start.max())
        best, top, cuts = start, -math.inf, []
        for _ in range(_MOST_CUTS * len(room)):
            mix = self.at_prices(prices, chosen)
            cuts.append([mix.cost, *(mix.use - room)])
            if (value := mix.cost + float(prices @ (mix.use - room))) > top:
                best, top = prices, value
            hope, prices, _, on_box = peak(np.array(cuts), best, radius)
            if on_box and radius < self._scale / _LEAST_SCALE**2:
                radius *= 2
            elif on_box or hope - top <= _PRECISION * self._scale:
                break
        return best

    def fitted(self, room: Floats, prices: Floats) -> Mix | None:
        """The cheapest mix found near these prices that fits, if any does."""
        over, under = self._either_side(room, prices)
        mixes = [under]
        for side in filter(None, (over, under)):
            again = self.best_prices(room, prices, side.chosen) if len(room) > 1 else prices
            mixes.append(self._either_side(room, again, side.chosen)[1])
        filled = (self._filled(mix, room) for mix in mixes if mix)
        return min(filled, key=lambda mix: mix.cost, default=None)

    def _mix(self, chosen: Indices, scales: Floats) -> Mix:
        cost = self._costs(scales, chosen).sum()
        return Mix(chosen, scales, float(cost), scales @ self.uses[chosen])

    def _costs(self, scales: Floats, at: Indices | slice = slice(None)) -> Floats:
        return self.ordering[at] / scales + self.holding[at] * scales + self.constant[at]

    def _either_side(
        self, room: Floats, prices: Floats, chosen: Indices | None = None
    ) -> tuple[Mix | None, Mix | None]:
        """As all prices rise in step: the last mix that is too large, and the first that fits."""
        prices = np.maximum(prices, _PRECISION * (self._scale + prices.max()))
        low, high = -_LOG_RANGE, _LOG_RANGE
        over = under = None
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            mix = self.at_prices(prices * math.exp(middle), chosen)
            if (mix.use <= room).all():
                under, high = mix, middle
            else:
                over, low = mix, middle
        return over, under

    def _filled(self, mix: Mix, room: Floats) -> Mix:
        """Give what room is left to the supplier that saves most by it, again and again."""
        ideal = np.sqrt(self.ordering / np.maximum(self.holding, TINY))
        for _ in range(_MOST_SWAPS):
            chosen, scales = mix.chosen.copy(), mix.scales.copy()
            free = room - mix.use + (scales[:, None] * self.uses[chosen])[self.suppliers]
            most = np.divide(free, self.uses, out=np.full(free.shape, np.inf), where=self.uses > 0)
            new = np.minimum(np.clip(ideal, self.low, self.high), most.min(axis=1))
            savings = self._costs(scales, chosen)[self.suppliers]
            savings -= self._costs(np.maximum(new, self.low))
            best = int(np.where(new >= self.low, savings, 0).argmax())
            if new[best] < self.low[best] or savings[best] <= _PRECISION * self._scale:
                break
            chosen[self.suppliers[best]], scales[self.suppliers[best]] = best, new[best]
            mix = self._mix(chosen, scales)
        return mix
