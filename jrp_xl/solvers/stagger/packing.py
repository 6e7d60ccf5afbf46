"""One quick layout at a given T: choose multiples that repeat soon, then spread the lines."""

from functools import cache

import numpy as np

from jrp_xl.model.offsets import spread
from jrp_xl.model.pattern import LONGEST_PATTERN, Whole
from jrp_xl.model.problem import Floats
from jrp_xl.solvers.pieces import TINY
from jrp_xl.solvers.stagger.layouts import Layout, Lines

# Lines within this ratio of one another count as alike in size.
_SIZE_BAND = 3.0


def menu_for(length: int, largest: float) -> Whole:
    """The multiples that divide `length`, once it is doubled to reach `largest`."""
    while length < largest and 2 * length <= LONGEST_PATTERN:
        length *= 2
    return _divisors(length)


@cache
def _divisors(length: int) -> Whole:
    numbers = np.arange(1, length + 1)
    return numbers[length % numbers == 0]


def own_cycles(lines: Lines, holding: Floats) -> Floats:
    """Each tier's best t, if it need not be a multiple of T."""
    ideal = np.sqrt(lines.setup / np.maximum(holding, TINY))
    return np.where(lines.usable, np.clip(ideal, lines.shortest, lines.longest), 0)


def choose(lines: Lines, cycle: float, menu: Whole, charge: Floats) -> Layout | None:
    """Each item's cheapest k from the menu, with `charge` added to its cost of holding.

    The offsets are left at 0. Returns None if some item may take no k from the menu.
    """
    above = menu.searchsorted(own_cycles(lines, lines.holding + charge) / cycle)
    k = menu.take([above - 1, above], mode="clip")
    own = k.astype(float) * cycle
    costs = (lines.costs(own) + charge * own).reshape(-1, lines.size)
    best = costs.argmin(axis=0)
    if costs[best, lines.positions].max() == np.inf:
        return None
    chosen = k.reshape(-1, lines.size)[best, lines.positions]
    return Layout(cycle, chosen, best % len(lines.setup), np.zeros_like(chosen))


def tightness(lines: Lines, layout: Layout) -> Floats:
    """How near the average order comes to each row's capacity, with 1 for the nearest."""
    average = np.abs(lines.loads(layout) @ (1 / layout.k))
    near = np.maximum(average, TINY) ** lines.capacity
    return near / near.max()


def packed(lines: Lines, layout: Layout, *, large_first: bool) -> Layout:
    """The layout with offsets. The frequent lines go in first, or else the large ones."""
    loads = lines.loads(layout) * tightness(lines, layout)[:, None] ** 2
    size = np.abs(loads).max(axis=0)
    keys = [-size, layout.k]
    if large_first:
        keys.append(np.floor(np.log(size.max() / np.maximum(size, TINY)) / np.log(_SIZE_BAND)))
    return layout._replace(offsets=spread(layout.k, loads, np.lexsort(keys)))
