"""What-if runs over one or more suppliers: other methods, and other capacities."""

from collections.abc import Sequence
from typing import NamedTuple

from jrp_xl.errors import JrpError
from jrp_xl.model.inputs import Settings
from jrp_xl.model.plan import Plan, SolverOptions
from jrp_xl.model.problem import Problem
from jrp_xl.solvers import METHODS, solve_with
from jrp_xl.solvers.savings import cost_alone


class Compared(NamedTuple):
    """A method's result. `days` is its T, if there is one problem."""

    method: str
    cost: float | None
    gap: float | None
    days: float | None
    status: str


class Trial(NamedTuple):
    """A plan for each problem, or why there is none for some."""

    plans: list[Plan]
    failure: str = ""

    @classmethod
    def run(cls, problems: Sequence[Problem], method: str, options: SolverOptions) -> "Trial":
        try:
            return cls([solve_with(problem, method, options) for problem in problems])
        except JrpError as error:
            return cls([], str(error))

    @property
    def cost(self) -> float | None:
        return None if self.failure else sum(plan.cost for plan in self.plans)

    @property
    def days(self) -> float | None:
        return self.plans[0].base_cycle_days if len(self.plans) == 1 else None

    @property
    def status(self) -> str:
        proved = all(plan.status == "optimal" for plan in self.plans)
        return self.failure or ("optimal" if proved else "feasible")


def sensitivity(
    problem: Problem, settings: Settings, limit: int, capacities: Sequence[float]
) -> list[tuple[float, Trial]]:
    """A trial at each capacity of the limit with this index."""
    method, options = settings.method, settings.solver_options
    return [
        (capacity, Trial.run([problem.with_capacity(limit, capacity)], method, options))
        for capacity in capacities
    ]


def comparison(exact: Sequence[Plan]) -> list[Compared]:
    """A row for each method, and for ordering alone. Gaps are against the cheapest method."""
    problems, options = [plan.problem for plan in exact], exact[0].options
    trials = {"EXACT": Trial(list(exact))}
    trials |= {method: Trial.run(problems, method, options) for method in METHODS[1:]}
    best = min(trial.cost for trial in trials.values() if trial.cost is not None)

    def gap(cost: float | None) -> float | None:
        return None if cost is None else round(cost / best - 1, 12) if best else 0.0

    rows = [
        Compared(method, trial.cost, gap(trial.cost), trial.days, trial.status)
        for method, trial in trials.items()
    ]
    costs = [cost_alone(problem) for problem in problems]
    alone = None if None in costs else sum(cost.total for cost in costs if cost)
    status = "S is paid for every order"
    return [*rows, Compared("Each item on its own", alone, gap(alone), None, status)]
