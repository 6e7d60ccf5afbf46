"""A lower bound on every staggered plan, whatever its multiples and offsets.

Two things hold in any plan: the average order keeps the limits and the minimum order, which
bounds T; and each line fits on its own, which bounds its cycle as a shelf life does. EXACT solves
the problem that has only these, in place of the limits and the minimum order.
"""

from typing import NamedTuple

import numpy as np

from jrp_xl.model.plan import SolverOptions
from jrp_xl.model.problem import DAYS_PER_YEAR, LARGEST_VALUE, SMALLEST_VALUE, Problem
from jrp_xl.solvers.exact.search import Search
from jrp_xl.solvers.pieces import Choice, Pieces
from jrp_xl.solvers.stagger.layouts import Lines

_SHARE_OF_EFFORT = 0.25


class Relaxed(NamedTuple):
    """An infinite `bound` proves that there is no plan. `choice` is the relaxed problem's best."""

    bound: float
    choice: Choice | None


def relaxed_optimum(lines: Lines, options: SolverOptions) -> Relaxed:
    if lines.shortest_cycle > lines.longest_cycle:
        return Relaxed(np.inf, None)
    problem = lines.problem.changed(limits=(), min_order=0, stagger=False)
    reach = np.where(lines.usable, lines.longest, 0).max(axis=0)
    if lines.holding.all():
        # Without shelf lives the search is far quicker, and the lines often fit anyway.
        found = _search(problem, lines, options)
        if not found.choice or (found.choice.k * found.choice.cycle <= reach).all():
            return found
    days = np.zeros(len(problem))
    days[lines.items] = np.maximum(reach * DAYS_PER_YEAR, SMALLEST_VALUE)
    days[days > LARGEST_VALUE] = 0
    return _search(problem.changed(shelf_life_days=days), lines, options)


def _search(problem: Problem, lines: Lines, options: SolverOptions) -> Relaxed:
    pieces = Pieces(problem)
    if pieces.shortest_cycle > pieces.longest_cycle:
        return Relaxed(np.inf, None)
    if lines.problem.min_order:
        pieces.shortest_cycle = max(pieces.shortest_cycle, lines.shortest_cycle)
    # Past the problem's own longest T the cost only rises, so the least allowed T will do there.
    longest = max(pieces.longest_cycle, pieces.shortest_cycle)
    pieces.longest_cycle = min(longest, lines.longest_cycle)
    search = Search(pieces, options.tolerance / 2, options.effort * _SHARE_OF_EFFORT).run()
    return Relaxed(search.lower_bound, search.best)
