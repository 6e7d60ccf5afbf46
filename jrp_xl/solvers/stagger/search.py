"""The cheapest staggered plan that can be found with a given effort, and a bound on all."""

import math
from typing import NamedTuple

import numpy as np

from jrp_xl.model.pattern import Whole
from jrp_xl.model.plan import SolverOptions
from jrp_xl.model.policy import cost_policy
from jrp_xl.model.problem import Problem
from jrp_xl.solvers.exact.search import Search
from jrp_xl.solvers.pieces import Choice, Pieces
from jrp_xl.solvers.stagger.bound import relaxed_optimum
from jrp_xl.solvers.stagger.enumeration import MOST_ITEMS, Enumeration
from jrp_xl.solvers.stagger.layouts import Layout, Lines
from jrp_xl.solvers.stagger.trials import Trials

# Work is counted in units of about a microsecond on the benchmark machine.
_WORK = 14_000
_WORK_PER_ITEM = 250
_MOST_WORK = 1_500_000
_ENUMERATION_WORK = 100_000
# Without any plan yet, the trials go on for this many times as long.
_PERSISTENCE = 5
# Enough of EXACT's search to bound the unstaggered plans.
_GLANCE = 0.003


class BestPlan(NamedTuple):
    """T, k and offsets of the items with demand. An infinite bound proves that there is no plan."""

    choice: Choice | None = None
    offsets: Whole | None = None
    cost: float = math.inf
    lower_bound: float = math.inf

    @classmethod
    def of(cls, layout: Layout | None) -> "BestPlan":
        if not layout:
            return cls()
        return cls(Choice(layout.cycle, layout.k.astype(float)), layout.offsets, layout.cost)


def search_staggered(problem: Problem, options: SolverOptions) -> BestPlan:
    lines = Lines(problem)
    bound, relaxed = relaxed_optimum(lines, options)
    if bound == math.inf:
        return BestPlan()
    good_enough, found = bound * (1 + options.tolerance / 2), BestPlan()
    if not (relaxed and fits_unstaggered(lines, relaxed)):
        trials = Trials(lines, relaxed, options.seed)
        work = options.effort * min(_WORK + _WORK_PER_ITEM * lines.size, _MOST_WORK)
        if not trials.run(work, good_enough).best:
            trials.run(_PERSISTENCE * work, math.inf).run(trials.work + work, good_enough)
        found = BestPlan.of(trials.best)
    found = _or_unstaggered(found, problem, options)
    if lines.size <= MOST_ITEMS and found.cost > bound * (1 + options.tolerance):
        listing = Enumeration(lines, found.cost, options.tolerance)
        bound = max(bound, listing.run(options.effort * _ENUMERATION_WORK).bound)
        found = BestPlan.of(listing.best) if listing.best else found
    return found._replace(lower_bound=bound)


def fits_unstaggered(lines: Lines, choice: Choice) -> bool:
    k = np.zeros(len(lines.problem))
    k[lines.items] = choice.k
    return not cost_policy(lines.problem.changed(stagger=False), choice.cycle, k).breaches()


def _or_unstaggered(found: BestPlan, problem: Problem, options: SolverOptions) -> BestPlan:
    """An unstaggered plan is a staggered one with offsets of 0, and any multiples will do in it."""
    pieces = Pieces(problem.changed(stagger=False))
    if found.choice:
        glance = Search(pieces, options.tolerance, options.effort * _GLANCE).run()
        if glance.lower_bound > found.cost:
            return found
    search = Search(pieces, options.tolerance, options.effort).run()
    if search.best and search.cost <= found.cost:
        return BestPlan(search.best, np.zeros(pieces.size, np.int64), search.cost)
    return found
