"""Solve one supplier's case, with the figures that a report shows beside the plan."""

import datetime as dt
from typing import NamedTuple

from jrp_xl.errors import JrpError
from jrp_xl.model.calendar import MAX_LINES, Calendar
from jrp_xl.model.plan import Plan
from jrp_xl.solvers import solve_with
from jrp_xl.solvers.analysis import Alone, break_saving, cost_alone, marginal_savings
from jrp_xl.solvers.scheduling import schedule
from jrp_xl.tables.inputs import Case, Failure, Inputs, Settings


class Outcome(NamedTuple):
    """A solved case. `marginal_savings` runs beside the plan's limits."""

    case: Case
    plan: Plan
    alone: Alone | None
    marginal_savings: tuple[float, ...]
    break_saving: float | None
    calendar: Calendar | None

    @property
    def cost_alone(self) -> float | None:
        return self.alone.total if self.alone else None

    @property
    def notes(self) -> tuple[str, ...]:
        return self.plan.notes + self.case.notes


class Results(NamedTuple):
    """All that came of one item table."""

    inputs: Inputs
    outcomes: tuple[Outcome, ...]
    failures: tuple[Failure, ...]

    @classmethod
    def gather(cls, inputs: Inputs, worked: list[Outcome | Failure]) -> "Results":
        outcomes = tuple(one for one in worked if isinstance(one, Outcome))
        failures = tuple(one for one in worked if isinstance(one, Failure))
        return cls(inputs, outcomes, inputs.failures + failures)

    @classmethod
    def of(cls, inputs: Inputs, *, dated: bool) -> "Results":
        shares = calendar_shares(inputs, dated=dated)
        pairs = zip(inputs.cases, shares, strict=True)
        return cls.gather(inputs, [work_out(case, inputs.settings, lines) for case, lines in pairs])

    @property
    def cost(self) -> float:
        return sum(outcome.plan.cost for outcome in self.outcomes)

    @property
    def cost_alone(self) -> float | None:
        costs = [outcome.cost_alone for outcome in self.outcomes]
        return None if None in costs else sum(filter(None, costs))


def calendar_shares(inputs: Inputs, *, dated: bool) -> list[int]:
    """Each case's share of the lines that one calendar sheet may hold; all 0 if not `dated`."""
    items = sum(len(case.problem) for case in inputs.cases)
    return [dated * max(1, MAX_LINES * len(case.problem) // items) for case in inputs.cases]


def calendar_of(plan: Plan, settings: Settings, lines: int = MAX_LINES) -> Calendar:
    return schedule(plan, settings.start or dt.date.today(), settings.horizon_days, lines)


def work_out(case: Case, settings: Settings, calendar_lines: int) -> Outcome | Failure:
    """Plan a case, with a calendar of about `calendar_lines` lines at most, or none for 0."""
    try:
        plan = solve_with(case.problem, settings.method, settings.solver_options)
        dated = calendar_lines and not plan.is_empty
        return Outcome(
            case=case,
            plan=plan,
            alone=cost_alone(case.problem),
            marginal_savings=marginal_savings(plan),
            break_saving=break_saving(plan),
            calendar=calendar_of(plan, settings, calendar_lines) if dated else None,
        )
    except JrpError as error:
        return Failure(case.supplier, str(error))
