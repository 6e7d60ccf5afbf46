"""The sheets of a steady plan with a row for each supplier, and for each item."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from jrp_xl.planning.order_book import OrderBook
from jrp_xl.planning.plans import Outcome, Results
from jrp_xl.reading.cells.grid import Cell, Rows
from jrp_xl.reports.sheets.parts import (
    AS_GIVEN,
    FINE,
    MONEY,
    NEXT_OFFER,
    TENTHS,
    WHOLE,
    Area,
    Column,
    without_empty_columns,
)
from jrp_xl.reports.sheets.report import Report
from jrp_xl.reports.words.remarks import NO_SUPPLIER


def limit_names(outcomes: Sequence[Outcome]) -> list[str]:
    return list(dict.fromkeys(use.name for outcome in outcomes for use in outcome.plan.limits))


def _add_with_details(
    report: Report,
    columns: list[Column],
    body: Rows,
    first_detail: Column,
    flagged: Sequence[int] = (),
) -> None:
    """A table whose columns from `first_detail` on are not printed, to keep the page readable."""
    details = set(columns[columns.index(first_detail) :])
    columns, body = without_empty_columns(columns, body)
    table = report.add_table(columns, body, main=True, flagged=flagged)
    report.print_area = Area(0, 0, table.bottom, sum(one not in details for one in columns) - 1)


def supplier_report(results: Results, calendar: OrderBook | None) -> Report:
    about = "One plan for each supplier, with costs per year. Details are on the right."
    report = Report.titled("Suppliers", "suppliers", about)
    first_detail = Column("Ordering cost", MONEY)
    columns = [
        Column("Supplier", widest=40),
        Column("Status"),
        Column("Items planned", WHOLE),
        Column("T (days)", TENTHS),
        Column("Trucks per order", WHOLE),
        *(Column(name, MONEY) for name in ("Total cost", "Each item on its own", "Saving")),
        *(Column(name, MONEY) for name in ("Staggering would save", "Safety stock cost")),
        first_detail,
        *(Column(name, MONEY) for name in ("Holding cost", "Purchases", "Saved by price breaks")),
        *(
            Column(name, MONEY)
            for name in ("Calendar cost", "Gap, in money", "Major cost per order")
        ),
        Column("T (years)", FINE),
        Column("Rules"),
    ]
    dated = {one.case.supplier: one.orders for one in (calendar.suppliers if calendar else ())}
    body: Rows = []
    for outcome in results.outcomes:
        plan, alone, orders = outcome.plan, outcome.cost_alone, dated.get(outcome.case.supplier)
        problem = plan.problem
        rules = [
            f"{rule}={getattr(problem, rule):.10g}" if hasattr(problem, rule) else rule
            for rule in problem.rules
        ]
        body.append(
            [
                outcome.case.supplier,
                "no demand" if plan.is_empty else plan.status,
                plan.items_planned,
                plan.base_cycle_days or None,
                plan.trucks or None,
                plan.cost,
                alone,
                None if alone is None else alone - plan.cost,
                outcome.stagger_saving,
                outcome.safety_cost or None,
                plan.ordering_cost,
                plan.holding_cost,
                plan.purchases or None,
                outcome.break_saving,
                orders and ("flagged" if orders.flagged else orders.cost),
                plan.cost - plan.lower_bound,
                problem.major_cost,
                plan.base_cycle or None,
                ", ".join(rules) or None,
            ]
        )
    failed = range(len(body), len(body) + len(results.failures))
    body += [
        [supplier or NO_SUPPLIER, "no plan", *[None] * (len(columns) - 2)]
        for supplier, _ in results.failures
    ]
    _add_with_details(report, columns, body, first_detail, failed)
    return report.finished()


def item_report(results: Results) -> Report:
    about = "Each item is in every k-th order. Costs and inputs are on the right."
    report = Report.titled("Items", "items", about)

    def where(values: NDArray[Any], known: NDArray[Any]) -> list[Cell]:
        return np.where(known, values.astype(object), np.array(None)).tolist()

    def given(values: NDArray[Any] | None, outcome: Outcome) -> list[Cell]:
        return [None] * len(outcome.plan.k) if values is None else where(values, values)

    def usage(name: str) -> Callable[[Outcome], list[Cell]]:
        def column(outcome: Outcome) -> list[Cell]:
            found = [
                one.usage
                for one in outcome.plan.problem.limits
                if one.name == name and not one.money
            ]
            return found[0].tolist() if found else given(None, outcome)

        return column

    def first_orders(outcome: Outcome) -> list[Cell]:
        plan = outcome.plan
        return given(None if plan.offsets is None else (plan.offsets + 1) * (plan.k > 0), outcome)

    def next_offers(part: int) -> Callable[[Outcome], list[Cell]]:
        return lambda o: [offer and offer[part] for offer in o.case.next_offers]

    first_detail = Column("Minor cost per year", MONEY)
    parts: dict[Column, Callable[[Outcome], Sequence[Cell]]] = {
        Column("Item", widest=44): lambda o: o.plan.problem.names,
        Column("Description", widest=40): lambda o: [text or None for text in o.case.descriptions],
        Column("k", WHOLE): lambda o: o.plan.multiples,
        Column("First order", WHOLE): first_orders,
        Column("Cycle (days)", TENTHS): lambda o: given(o.plan.k * o.plan.base_cycle_days, o),
        Column("Order quantity (units)", TENTHS): lambda o: o.plan.quantities.tolist(),
        Column("Order value", MONEY): lambda o: given(o.plan.quantities * o.plan.prices_paid, o),
        NEXT_OFFER[0]: next_offers(0),
        NEXT_OFFER[1]: next_offers(1),
        first_detail: lambda o: o.plan.item_ordering_costs.tolist(),
        Column("Holding cost per year", MONEY): lambda o: o.plan.item_holding_costs.tolist(),
        Column("Price paid per unit", FINE): lambda o: where(
            o.plan.prices_paid, o.plan.k * bool(o.plan.problem.price_breaks)
        ),
        Column("Safety stock", TENTHS): lambda o: given(o.outlook.safety_stock, o),
        Column("Demand (units per year)", TENTHS): lambda o: o.plan.problem.demand.tolist(),
        Column("Holding cost (per unit and year)", FINE): lambda o: (
            o.plan.problem.holding_cost.tolist()
        ),
        Column("Minor cost (per line)", MONEY): lambda o: o.plan.problem.minor_cost.tolist(),
        Column("Unit cost", MONEY): lambda o: given(o.plan.problem.unit_cost, o),
        Column("MOQ (units)", AS_GIVEN): lambda o: given(o.plan.problem.moq, o),
        Column("Pack (units)", AS_GIVEN): lambda o: given(o.plan.problem.pack, o),
        Column("Shelf life (days)", WHOLE): lambda o: given(o.plan.problem.shelf_life_days, o),
    }
    parts |= {
        Column(f"{name} per unit", AS_GIVEN): usage(name) for name in limit_names(results.outcomes)
    }
    body: Rows = [
        [outcome.case.supplier, *row]
        for outcome in results.outcomes
        for row in zip(*(part(outcome) for part in parts.values()), strict=True)
    ]
    _add_with_details(report, [Column("Supplier", widest=40), *parts], body, first_detail)
    return report.finished()
