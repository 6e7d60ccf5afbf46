"""The problem without rules as SCIP models: the peer for EXACT's speed and answers.

Every model gets the help that a careful modeller would give: T scaled to about 1, the range of T
from the all-ones plan and the items' own EOQ costs, and each k cut to the range that T allows.
"""

import numpy as np
from pyscipopt import SCIP_PARAMEMPHASIS, SCIP_PARAMSETTING, Model, quicksum


def solve_with_scip(problem, formulation, tuned, seconds=20):
    """Return the cost, whether it is proved to 1e-6, and SCIP's own time without model building."""
    data = _Scaled(problem)
    model = Model()
    model.hideOutput()
    if tuned:
        model.setEmphasis(SCIP_PARAMEMPHASIS.EASYCIP)
        model.setHeuristics(SCIP_PARAMSETTING.OFF)
        model.setPresolve(SCIP_PARAMSETTING.FAST)
        model.setSeparating(SCIP_PARAMSETTING.OFF)
    model.setParams({"limits/gap": 1e-6, "limits/time": seconds})
    formulation(model, data)
    model.optimize()
    proved = model.getStatus() in ("optimal", "gaplimit")
    return model.getPrimalbound() * data.cost_unit, proved, model.getSolvingTime()


class _Scaled:
    def __init__(self, problem):
        holding = problem.demand * problem.holding_cost / 2
        uses = np.array([problem.demand * lim.usage / lim.capacity for lim in problem.limits])
        minor, major = problem.minor_cost, problem.major_cost
        longest = min(np.sqrt((major + minor.sum()) / holding.sum()), 1 / uses.sum(axis=1).max())
        upper = (major + minor.sum()) / longest + holding.sum() * longest
        # The best bound on the items' own costs, over a grid of prices for each limit alone.
        prices = np.append(0, np.geomspace(1e-3, 10, 60)) * upper
        own = max(
            2 * np.sqrt(minor * (holding + price * use)).sum() - price
            for use in uses
            for price in prices
        )
        self.cost_unit = upper / 100
        self.low = major / (upper - own) / longest
        self.major, self.minor = (cost / longest / self.cost_unit for cost in (major, minor))
        self.holding, self.uses = holding * longest / self.cost_unit, uses * longest
        # A k above the best one without limits only costs more and uses more.
        tops = np.ceil(np.sqrt(self.minor / self.holding / self.low**2 + 0.25) - 0.5)
        self.options = [range(1, int(top) + 1) for top in np.maximum(tops, 1)]


def integer_multiples(model, data):
    """The model as the paper writes it, with a whole-number variable for each k."""
    k = [model.addVar(vtype="I", lb=1, ub=options[-1]) for options in data.options]
    ordering = model.addVar(lb=data.major)
    model.addCons(
        ordering >= data.major + quicksum(s * m**-1 for s, m in zip(data.minor, k, strict=True))
    )
    _finish_with_sums(model, data, ordering, k)


def binary_sums(model, data):
    """A binary for each k, so that only three sums meet T in a non-linear way."""
    picks = _picks(model, data)
    ordering = model.addVar(lb=data.major)
    model.addCons(ordering >= data.major + _ordering(data, picks))
    _finish_with_sums(model, data, ordering, _multiples(picks))


def convex_hull(model, data):
    """T and 1/T shared out among each item's options: linear, but for one convex constraint."""
    picks = _picks(model, data)
    cycle, rate = model.addVar(lb=data.low, ub=1), model.addVar(lb=1, ub=1 / data.low)
    model.addCons(rate >= cycle**-1)
    cycles, rates = _shares(model, picks, cycle), _shares(model, picks, rate)
    for use in data.uses:
        model.addCons(_weighted(use, _multiples(cycles)) <= 1)
    model.setObjective(
        data.major * rate + _ordering(data, rates) + _weighted(data.holding, _multiples(cycles))
    )


def cones(model, data):
    """T shared out among each item's options, with a second-order cone for each option."""
    picks = _picks(model, data)
    cycle, rate = model.addVar(lb=data.low, ub=1), model.addVar(lb=1, ub=1 / data.low)
    model.addCons(rate >= cycle**-1)
    cycles, rates = _shares(model, picks, cycle), _shares(model, picks, rate)
    for item, options in enumerate(picks):
        for k, pick in options.items():
            model.addCons(pick * pick <= cycles[item][k] * rates[item][k])
    for use in data.uses:
        model.addCons(_weighted(use, _multiples(cycles)) <= 1)
    model.setObjective(
        data.major * rate + _ordering(data, rates) + _weighted(data.holding, _multiples(cycles))
    )


FORMULATIONS = (integer_multiples, binary_sums, convex_hull, cones)


def _picks(model, data):
    picks = [{k: model.addVar(vtype="B") for k in options} for options in data.options]
    for options in picks:
        model.addCons(quicksum(options.values()) == 1)
    return picks


def _shares(model, picks, whole):
    shares = [{k: model.addVar(ub=whole.getUbOriginal()) for k in options} for options in picks]
    for options, parts in zip(picks, shares, strict=True):
        model.addCons(quicksum(parts.values()) == whole)
        for k, pick in options.items():
            model.addCons(parts[k] <= whole.getUbOriginal() * pick)
            model.addCons(parts[k] >= whole.getLbOriginal() * pick)
    return shares


def _multiples(picks):
    return [quicksum(k * pick for k, pick in options.items()) for options in picks]


def _ordering(data, picks):
    inverses = [quicksum(pick / k for k, pick in options.items()) for options in picks]
    return _weighted(data.minor, inverses)


def _weighted(weights, terms):
    return quicksum(weight * term for weight, term in zip(weights, terms, strict=True))


def _finish_with_sums(model, data, ordering, k):
    rate, holding, cost = model.addVar(lb=1, ub=1 / data.low), model.addVar(), model.addVar()
    model.addCons(holding >= _weighted(data.holding, k))
    for use in data.uses:
        model.addCons(_weighted(use, k) <= rate)
    model.addCons(cost >= ordering * rate + holding * rate**-1)
    model.setObjective(cost)
