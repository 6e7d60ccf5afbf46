"""Every supplier's steady plan, with the figures that a report shows beside it."""

from collections.abc import Sequence
from itertools import starmap
from typing import NamedTuple

from jrp_xl.demand.assessment import outlook_of
from jrp_xl.errors import JrpError
from jrp_xl.model.inputs import Case, Failure, Inputs, Settings
from jrp_xl.model.outlook import Outlook
from jrp_xl.model.plan import Plan
from jrp_xl.model.problem import Floats
from jrp_xl.model.remarks import Remark, note, of_supplier
from jrp_xl.planning.plan_remarks import plan_remarks, steady_remarks
from jrp_xl.planning.runner import Runner
from jrp_xl.planning.stock_limits.sharing import SharedStock, share_stock
from jrp_xl.solvers import solve_with
from jrp_xl.solvers.savings import (
    Alone,
    NextSaving,
    break_saving,
    cost_alone,
    marginal_savings,
    next_savings,
)
from jrp_xl.solvers.stagger.saving import stagger_saving


class Outcome(NamedTuple):
    """A solved case. `marginal_savings` and `next_savings` run beside the plan's limits."""

    case: Case
    plan: Plan
    alone: Alone | None
    marginal_savings: tuple[float, ...]
    next_savings: tuple[NextSaving | None, ...]
    break_saving: float | None
    stagger_saving: float | None
    outlook: Outlook

    @property
    def cost_alone(self) -> float | None:
        return self.alone.total if self.alone else None

    @property
    def safety_cost(self) -> float:
        """What holding the safety stock costs a year. It is no part of the plan's cost."""
        return float(self.plan.problem.holding_cost @ self.outlook.safety_stock)

    @property
    def remarks(self) -> list[Remark]:
        """Those on the plan, and why an optimal one can cost more than separate orders."""
        plan, remarks = self.plan, plan_remarks(self.case, self.plan)
        if self.alone and plan.status == "optimal" and self.alone.total < 0.9999 * plan.cost:
            text = (
                "separate orders look cheaper because each gets the limits to itself, "
                "and is free of the supplier's rules"
            )
            remarks += of_supplier(self.case.supplier, [note("separate_orders_cheaper", text)])
        return remarks


class Results(NamedTuple):
    """The plans for one input. `shared` is there if the suppliers share a stock limit."""

    inputs: Inputs
    outcomes: tuple[Outcome, ...]
    failures: tuple[Failure, ...]
    shared: SharedStock | None

    @classmethod
    def of(cls, inputs: Inputs, run: Runner = starmap) -> "Results":
        settings, shared = inputs.settings, share_limits(inputs.cases, inputs.settings, run)
        plans = shared.plans if shared else [None] * len(inputs.cases)
        calls = [(case, settings, plan) for case, plan in zip(inputs.cases, plans, strict=True)]
        worked = list(run(_work_out, calls))
        outcomes = tuple(one for one in worked if isinstance(one, Outcome))
        failures = tuple(one for one in worked if isinstance(one, Failure))
        return cls(inputs, outcomes, inputs.failures + failures, shared)

    @property
    def items_planned(self) -> int:
        return sum(outcome.plan.items_planned for outcome in self.outcomes)

    @property
    def cost(self) -> float:
        return sum(outcome.plan.cost for outcome in self.outcomes)

    @property
    def lower_bound(self) -> float:
        if self.shared:
            return self.shared.lower_bound
        return sum(outcome.plan.lower_bound for outcome in self.outcomes)

    @property
    def is_choice_open(self) -> bool:
        """Whether another choice of suppliers may cost less."""
        return self.inputs.choice is not None and not self.inputs.choice.is_proved

    @property
    def is_optimal(self) -> bool:
        """For the items that each supplier has."""
        if self.shared:
            return (
                self.cost - self.lower_bound
                <= self.inputs.settings.solver_options.tolerance * self.cost
            )
        return all(outcome.plan.status == "optimal" for outcome in self.outcomes)

    @property
    def cost_alone(self) -> float | None:
        costs = [outcome.cost_alone for outcome in self.outcomes]
        return None if None in costs else sum(filter(None, costs))

    @property
    def stagger_saving(self) -> float:
        return sum(outcome.stagger_saving or 0 for outcome in self.outcomes)

    @property
    def cases(self) -> list[Case]:
        return [outcome.case for outcome in self.outcomes]

    @property
    def remarks(self) -> tuple[Remark, ...]:
        """All that there is to say, with the checks first, and of those the inputs'."""
        own = (remark for outcome in self.outcomes for remark in outcome.remarks)
        return steady_remarks(self.inputs, self.cases, own)


def share_limits(cases: Sequence[Case], settings: Settings, run: Runner) -> SharedStock | None:
    """The plans that keep the stock limits together, if there are any."""
    if not settings.stock_limits or not cases:
        return None
    safety_stocks = list(run(_safety_stock, [(case, settings) for case in cases]))
    return share_stock(cases, settings, safety_stocks, run)


def _safety_stock(case: Case, settings: Settings) -> Floats:
    return outlook_of(case, settings).safety_stock


def _work_out(case: Case, settings: Settings, shared: Plan | Failure | None) -> Outcome | Failure:
    """`shared` is the supplier's plan under the stock limits, if there are any."""
    if isinstance(shared, Failure):
        return shared
    try:
        plan = shared or solve_with(case.problem, settings.method, settings.solver_options)
        outlook = outlook_of(case, settings, None if shared else plan)
        if shared:
            # What a supplier could save on its own might break a limit that all of them share.
            unknown = (None,) * len(plan.limits)
            return Outcome(case, plan, None, marginal_savings(plan), unknown, None, None, outlook)
        return Outcome(
            case,
            plan,
            cost_alone(case.problem),
            marginal_savings(plan),
            next_savings(plan),
            break_saving(plan),
            stagger_saving(plan),
            outlook,
        )
    except JrpError as error:
        return Failure(case.supplier, str(error))
