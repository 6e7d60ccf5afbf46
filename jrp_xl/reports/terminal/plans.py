"""The steady plans, in a terminal."""

from rich.console import Console

from jrp_xl.model.wording import counted, figure
from jrp_xl.planning.order_book import OrderBook
from jrp_xl.planning.plans import Outcome, Results
from jrp_xl.reports.terminal.printing import (
    print_reading,
    print_table,
    say,
    say_checks,
    say_each,
    say_notes,
)
from jrp_xl.reports.words.orders import item_label
from jrp_xl.reports.words.plans import calendar_notes, next_saving_remark, stagger_advice
from jrp_xl.reports.words.remarks import (
    NO_SUPPLIER,
    Told,
)


def print_plans(
    console: Console, results: Results, calendar: OrderBook | None, *, with_items: bool
) -> None:
    told = Told.of(results, calendar_notes(calendar))
    say_checks(console, told.doubts + told.checks)
    print_reading(console, results.inputs)
    if len(results.outcomes) == 1:
        _print_one(console, results.outcomes[0], with_items)
    else:
        _print_suppliers(console, results)
    if alone := results.cost_alone:
        saving = f"{alone - results.cost:,.2f} per year ({1 - results.cost / alone:.1%})"
        say(console, f"Saving  {saving} against ordering each item on its own")
    if results.is_choice_open:
        say(console, "Choice  of suppliers is the best found; a cheaper one may exist")
    if safety := sum(outcome.safety_cost for outcome in results.outcomes):
        say(console, f"Safety  stock costs {safety:,.2f} per year on top")
    if shared := results.shared:
        uses = [
            f"{use.name}: {figure(use.used)} of {figure(use.capacity)}; one more unit would save "
            f"{figure(use.marginal_saving)} a year"
            for use in shared.limits
        ]
        say_each(console, "Stock", uses)
        say(
            console,
            f"Bound   no plans within the stock limits cost under {shared.lower_bound:,.2f}",
        )
    if advice := stagger_advice(results):
        say(console, f"Tip     {advice}", "cyan")
    if calendar and calendar.flagged:
        say(console, f"Flagged {counted(calendar.flagged, 'order')} in the calendar", "red")
    say_notes(console, told.notes)


def _print_one(console: Console, outcome: Outcome, with_items: bool) -> None:
    plan = outcome.plan
    if with_items and not plan.is_empty:
        headers = ["Item", "k", "Every (days)", "Quantity"]
        rows = [
            [
                item_label(outcome.case, item),
                str(k or "-"),
                f"{k * plan.base_cycle_days:,.1f}" if k else "-",
                f"{plan.quantities[item]:,.1f}",
            ]
            for item, k in enumerate(plan.multiples)
        ]
        if plan.offsets is not None:
            headers.append("First order")
            for row, k, offset in zip(rows, plan.multiples, plan.offsets.tolist(), strict=True):
                row.append(str(offset + 1) if k else "-")
        print_table(console, headers, rows, "item")
    if outcome.case.supplier:
        say(console, f"From    {outcome.case.supplier}")
    say(console, "\n".join(plan.figure_lines()))
    if outcome.break_saving is not None:
        say(console, f"Breaks  save {outcome.break_saving:,.2f} per year against list prices")
    pairs = zip(plan.limits, outcome.next_savings, strict=True)
    say_each(
        console, "Tip", [next_saving_remark(use.name, further) for use, further in pairs if further]
    )


def _print_suppliers(console: Console, results: Results) -> None:
    outcomes = sorted(results.outcomes, key=lambda outcome: -outcome.plan.cost)
    rows = [
        [
            outcome.case.supplier or NO_SUPPLIER,
            figure((plan := outcome.plan).items_planned),
            "-" if plan.is_empty else f"{plan.base_cycle_days:,.1f}",
            f"{plan.cost:,.2f}",
            "no demand" if plan.is_empty else plan.status,
        ]
        for outcome in outcomes
    ]
    print_table(console, ["Supplier", "Items", "T (days)", "Cost", "Status"], rows, "supplier")
    planned = results.items_planned
    proved = sum(outcome.plan.status == "optimal" for outcome in outcomes)
    say(console, f"Planned {counted(planned, 'item')} from {counted(len(outcomes), 'supplier')}")
    status = f"{proved:,} of {len(outcomes):,} plans optimal ({results.inputs.settings.method})"
    if not results.is_optimal:
        status += f"; better ones could save at most {results.cost - results.lower_bound:,.2f}"
    say(console, f"Status  {status}")
    say(console, f"Cost    {results.cost:,.2f} per year")
