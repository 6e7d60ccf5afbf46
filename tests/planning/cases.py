"""Cases with invented sales histories, for the tests of outlooks and replays."""

import datetime as dt

import numpy as np

from jrp_xl.demand.average import plain_average
from jrp_xl.model.inputs import Case, Settings, StockFigures
from jrp_xl.model.plan import SolverOptions
from jrp_xl.model.problem import Problem
from jrp_xl.model.series import Series

TODAY = dt.date(2026, 1, 5)
SETTINGS = Settings("EXACT", SolverOptions(), None, 365, TODAY)


def history_of(sales, days=7):
    """Periods of `days` that end this morning."""
    sales = np.atleast_2d(np.array(sales, dtype=float))
    return Series(TODAY.toordinal() - days * np.arange(sales.shape[1], -1, -1), sales)


def noisy(means, share=0.3, seed=0):
    """Whole units around `means`, off by about `share` of them."""
    random = np.random.default_rng(seed)
    return random.poisson(means * random.gamma(share**-2, share**2, np.shape(means))) * 1.0


def case_of(history=None, demand=None, rules=None, **figures):
    """Without `demand`, it is the history's average. `figures` are fields of StockFigures."""
    from_history = demand is None
    if from_history:
        demand = np.nan_to_num(plain_average(history, None).yearly)
    size = len(demand)
    problem = Problem(demand, 1.5, 1, 30, unit_cost=5).changed(**rules or {})
    arrays = {name: np.full(size, value, dtype=float) for name, value in figures.items()}
    stock = StockFigures.absent(size)._replace(
        history=history, demand_is_from_history=np.full(size, from_history), **arrays
    )
    return Case("Cedar", problem, tuple(range(size)), ("",) * size, stock)
