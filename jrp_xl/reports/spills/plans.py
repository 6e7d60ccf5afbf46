"""Plans as the rows that formulas spill. Users' sheets depend on these positions."""

from collections.abc import Sequence
from typing import NamedTuple

from jrp_xl.model.inputs import Inputs
from jrp_xl.model.plan import Plan
from jrp_xl.model.policy import Policy
from jrp_xl.model.remarks import Level, Remark
from jrp_xl.model.wording import counted
from jrp_xl.planning.studies import Compared, Trial
from jrp_xl.reading.cells.grid import Cell, Rows
from jrp_xl.reports.doors import Door
from jrp_xl.reports.words.remarks import (
    fitted,
    merged,
)

# Excel turns longer text in an array into #VALUE!.
LONGEST_TEXT = 255
ERROR = "#VALUE!"
COMPARISON_HEADER = ("Method", "Cost", "Gap", "T (days)", "Status")


class Message(str):
    """A cell of our own words, in which options are named in the terms of the door."""

    __slots__ = ()


class Status(NamedTuple):
    """A cell of remarks. How many fit is known only once the door has named their options."""

    remarks: Sequence[Remark]
    head: str = ""
    flags: Sequence[str] = ()

    def text(self, door: Door) -> str:
        # A formula has one supplier, which needs no naming.
        said = merged(remark._replace(supplier=None) for remark in self.remarks)
        lines: list[tuple[Level, str]] = [("check", door(flag)) for flag in self.flags]
        lines += [(one.level, door(one.text)) for one in said]
        return fitted(lines, LONGEST_TEXT, self.head)


def rectangular(rows: Rows, door: Door) -> Rows:
    """Rows that a host can show: one width, no long text, and "" where None would show as 0."""

    def shown(cell: Cell) -> Cell:
        if not isinstance(cell, str):
            return "" if cell is None else cell.text(door) if type(cell) is Status else cell
        text = door(cell[:]) if isinstance(cell, Message) else cell
        return text if len(text) <= LONGEST_TEXT else text[: LONGEST_TEXT - 3] + "..."

    width = max(map(len, rows))
    return [
        [cell if type(cell) in (float, int) else shown(cell) for cell in row]
        + [""] * (width - len(row))
        for row in rows
    ]


def error_rows(message: str, door: Door) -> Rows:
    """As many whole lines of the message as fit in a cell."""
    text, *rest = door(message).split("\n")
    while rest and len(text) + len(rest[0]) < LONGEST_TEXT - 20:
        text += " " + rest.pop(0)
    return rectangular([[ERROR, text + (" (There are more.)" if rest else "")]], door)


def chosen_supplier(inputs: Inputs) -> str:
    """A formula's one supplier is named where it was chosen among others."""
    return f"from {inputs.cases[0].supplier}" if inputs.choice else ""


def plan_rows(plan: Plan, remarks: Sequence[Remark], inputs: Inputs) -> Rows:
    """A staggered plan has a sixth column: the first order, counted from 1, that has the item."""
    gap = f"{plan.method}, gap {plan.gap:.4%}"
    if inputs.choice:
        gap += f", {chosen_supplier(inputs)}" + " (a choice not proved)" * (
            not inputs.choice.is_proved
        )
    rows: Rows = [
        ["T", plan.base_cycle or None, f"{plan.base_cycle_days:.1f} days" * (not plan.is_empty)],
        ["Cost", plan.cost, "per year"],
        ["Status", plan.status, Status(remarks, gap)],
        ["Item", "k", "Cycle (days)", "Order quantity", "Cost"],
    ]
    columns = plan.problem.names, plan.multiples, plan.quantities.tolist(), plan.item_costs.tolist()
    rows += [
        [name, k, k and k * plan.base_cycle_days, quantity, cost]
        for name, k, quantity, cost in zip(*columns, strict=True)
    ]
    if plan.offsets is not None:
        rows[3].append("First order")
        for row, offset in zip(rows[4:], plan.offsets.tolist(), strict=True):
            row.append(offset + 1 if row[1] else None)
    return rows


def multiples_rows(plan: Plan, positions: Sequence[int], height: int) -> Rows:
    rows: Rows = [[None] for _ in range(height)]
    for position, k in zip(positions, plan.multiples, strict=True):
        rows[position] = [k]
    return rows


def limit_rows(plan: Plan, savings: Sequence[float]) -> Rows:
    header: Rows = [["Limit", "Used", "Capacity", "Slack", "Saving per extra unit"]]
    return header + [
        [use.name, use.used, use.capacity, use.slack, saving]
        for use, saving in zip(plan.limits, savings, strict=True)
    ]


def evaluation_rows(policy: Policy, remarks: Sequence[Remark]) -> Rows:
    breaches = policy.breaches()
    verdict = counted(len(breaches), "break") if breaches else "keeps every limit and rule"
    rows: Rows = [
        ["Cost", policy.cost, "per year"],
        ["Status", "infeasible" if breaches else "feasible", Status(remarks, verdict)],
    ]
    return rows + [["Breaks", rule, Message(message)] for rule, message in breaches]


def comparison_rows(rows: Sequence[Compared]) -> Rows:
    header: Rows = [list(COMPARISON_HEADER)]
    return header + [[*row[:-1], Message(row.status)] for row in rows]


def sensitivity_rows(limit: str, trials: Sequence[tuple[float, Trial]]) -> Rows:
    header: Rows = [[limit, "Cost", "T", "T (days)", "Status"]]
    return header + [
        [
            value,
            trial.cost,
            trial.plans[0].base_cycle if trial.plans else None,
            trial.days,
            Message(trial.status),
        ]
        for value, trial in trials
    ]
