"""Results as JSON. Scripts depend on these keys, so they may only be added to."""

import datetime as dt
import math
from collections.abc import Iterable
from typing import Any

from jrp_xl.model.inputs import Case, Inputs
from jrp_xl.model.mapping import ROLE, Guess, Mapping
from jrp_xl.model.orders import Order
from jrp_xl.model.remarks import Remark
from jrp_xl.planning.order_book import OrderBook
from jrp_xl.planning.plans import Outcome, Results
from jrp_xl.planning.replay.rivals import Tuned
from jrp_xl.planning.replay.run import Replay, SupplierReplay
from jrp_xl.planning.replay.shelf import Score
from jrp_xl.planning.supplier_orders import SupplierOrders
from jrp_xl.reports import doors
from jrp_xl.reports.columns_table import label_of
from jrp_xl.reports.purchase.numbered import purchase_orders
from jrp_xl.reports.words.plans import calendar_notes
from jrp_xl.reports.words.remarks import (
    Said,
    Told,
    by_supplier,
    merged,
    texts,
)
from jrp_xl.reports.words.replay import lost_to

Json = dict[str, Any]


def plans_json(results: Results, calendar: OrderBook | None, source: str) -> dict[str, list[Json]]:
    remarks = (*results.remarks, *calendar_notes(calendar))
    said = by_supplier(remarks, results.cases)
    return {
        "plans": [
            {"source": source} | _plan(one, results, said[one.case.supplier])
            for one in results.outcomes
        ],
        "stock_limits": _stock_limits(results, source),
        "choices": _choices(results.inputs, source),
        "remarks": remarks_json(remarks, source, said),
    }


def orders_json(book: OrderBook, source: str) -> dict[str, list[Json]]:
    numbers = {id(one.order): one.number for one in purchase_orders(book)}
    said = by_supplier(remarks := book.remarks, book.cases)
    return {
        "suppliers": [
            {"source": source} | _supplier(one, book, numbers, said[one.case.supplier])
            for one in book.suppliers
        ],
        "stock_limits": _stock_limits(book, source),
        "choices": _choices(book.inputs, source),
        "remarks": remarks_json(remarks, source, said),
    }


def tables_json(mapping: Mapping, source: str) -> list[Json]:
    """`layout` has whatever else was guessed, by the name of its row in the Columns table."""

    def told(guess: Guess) -> Json:
        return {"sure": guess.sure, "rule": guess.rule, "why": doors.command_line(guess.why)}

    return [
        {
            "source": source,
            "name": table.name,
            "role": table.role,
            "sure": table.sure,
            "columns": [
                {"header": table.labels[column], "field": guess.value} | told(guess)
                for column, guess in table.columns
            ],
            "layout": [
                {"name": label_of(table, subject), "value": guess.value} | told(guess)
                for subject, guess in table.entries
                if not isinstance(subject, int) and subject != ROLE
            ],
        }
        for table in mapping.tables
    ]


def remarks_json(
    remarks: Iterable[Remark], source: str, suppliers: Iterable[str | None] = ()
) -> list[Json]:
    """An entry for each item of a check, and one for anything else, for all its suppliers."""

    def entry(remark: Remark, supplier: str | None, item: str | None, text: str) -> Json:
        return {
            "source": source,
            "code": remark.code,
            "level": remark.level,
            "supplier": supplier or None,
            "item": item,
            "place": remark.place or None,
            "text": doors.command_line(text),
        }

    entries = []
    for said in merged(remarks, suppliers):
        if said.level == "check" and all(part.items for part in said.parts):
            entries += [
                entry(part, part.supplier, item, part.about(label).text)
                for part in said.parts
                for item, label in zip(part.items, part.labels, strict=True)
            ]
            continue
        remark, names = said.remark, {part.supplier for part in said.parts}
        items = {item for part in said.parts for item in part.items}
        only = items.pop() if len(items) == 1 else None
        supplier, text = (names.pop(), remark.text) if len(names) == 1 else (None, said.text)
        entries.append(entry(remark, supplier, only, text))
    return entries


def _said(messages: Iterable[str]) -> list[str]:
    return list(map(doors.command_line, dict.fromkeys(messages)))


def _stock_limits(result: Results | OrderBook, source: str) -> list[Json]:
    if not (shared := result.shared):
        return []
    whole = {"source": source, "cost": shared.cost, "lower_bound": shared.lower_bound}
    return [use._asdict() | whole for use in shared.limits]


def _choices(inputs: Inputs, source: str) -> list[Json]:
    if not (choice := inputs.choice):
        return []
    return [{"source": source, "saving": choice.saving, "proved": choice.is_proved}]


def _next_offers(case: Case) -> dict[str, Iterable[Any]]:
    """A column of the items, if any has another offer."""
    offers = [offer and offer._asdict() for offer in case.next_offers]
    return {"next_offer": offers} if any(offers) else {}


def _reading(inputs: Inputs) -> Json:
    return {
        "columns": {column.field: column.header for column in inputs.columns_read},
        "unused_columns": list(inputs.headers_unread),
        "rows_left_out": [
            row._replace(reason=doors.command_line(row.reason))._asdict()
            for row in inputs.rows_left_out
        ],
    }


def _records(**columns: Iterable[Any]) -> list[Json]:
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _plan(outcome: Outcome, results: Results, said: list[Said]) -> Json:
    plan, case = outcome.plan, outcome.case
    items: dict[str, Iterable[Any]] = {
        "name": plan.problem.names,
        "k": plan.multiples,
        "quantity": plan.quantities.tolist(),
        "demand": plan.problem.demand.tolist(),
    }
    if any(case.descriptions):
        items["description"] = case.descriptions
    if plan.offsets is not None:
        pairs = zip(plan.multiples, plan.offsets.tolist(), strict=True)
        items["offset"] = [k and offset for k, offset in pairs]
    limits = zip(plan.limits, outcome.marginal_savings, outcome.next_savings, strict=True)
    return {
        "supplier": case.supplier,
        "method": plan.method,
        "status": plan.status,
        "T": plan.base_cycle or None,
        "trucks": plan.trucks,
        "cost": plan.cost,
        "lower_bound": plan.lower_bound,
        "notes": _said(texts(said)),
        "items": _records(**items, **_next_offers(case)),
        "limits": [
            use._asdict()
            | {"slack": use.slack, "marginal_saving": saving}
            | {"next_saving": further and further._asdict()}
            for use, saving, further in limits
        ],
    } | _reading(results.inputs)


def _supplier(
    supplier: SupplierOrders, book: OrderBook, numbers: dict[int, str], said: list[Said]
) -> Json:
    case, outlook, orders = supplier.case, supplier.outlook, supplier.orders
    names, costs = case.problem.names, case.problem.unit_cost

    def known(figures: Any) -> list[float | None]:
        return [None if math.isnan(figure) else figure for figure in figures.tolist()]

    cut = book.cash.put_off if book.cash else ()
    put_off = [line for line in cut if line.supplier.case is case]
    return {
        "supplier": case.supplier,
        "currency": case.seller.currency or None,
        "today": book.today.isoformat(),
        "cost": orders.cost,
        "notes": _said(texts(said)),
        "items": _records(
            name=names,
            description=case.descriptions,
            demand=case.problem.demand.tolist(),
            unit_cost=[None] * len(names) if costs is None else known(costs),
            rate=outlook.rate.tolist(),
            demand_sd=known(outlook.spread),
            on_hand=supplier.on_hand.tolist(),
            usable=orders.situation.on_hand.tolist(),
            on_order=orders.on_order.tolist(),
            safety_stock=outlook.safety_stock.tolist(),
            fill_rate=known(outlook.fill_rate),
            shortage_cost=known(case.shortage_costs),
            **_next_offers(case),
        ),
        "saving_against_95": outlook.saving,
        "service_levels": [{"level": level, "cost": cost} for level, cost in outlook.level_costs],
        "orders": [_order(order, names, numbers.get(id(order))) for order in orders.orders],
        "shortages": [
            {
                "name": names[item],
                "from": first.isoformat(),
                "until": last.isoformat(),
                "units": units,
            }
            for item, first, last, units in orders.stockouts
        ],
        "put_off": [
            {"name": names[line.item], "quantity": line.quantity, "units_short": line.units_short}
            for line in put_off
        ],
    } | _reading(book.inputs)


def _order(order: Order, names: tuple[str, ...], number: str | None) -> Json:
    lines = order.lines
    days = {day: dt.date.fromordinal(day).isoformat() for day in set(lines.arrives.tolist())}
    return {
        "place_on": order.place_on.isoformat(),
        "number": number,
        "value": order.value,
        "freight": order.freight,
        "trucks": order.trucks,
        "discount": order.discount,
        "flags": _said(order.flags),
        "lines": [
            {"name": names[item], "quantity": quantity, "arrives": days[day]}
            for item, quantity, day in zip(
                lines.items.tolist(), lines.quantities.tolist(), lines.arrives.tolist(), strict=True
            )
        ],
    }


def replay_json(replay: Replay) -> Json:
    """Costs are for the days replayed. "ways" has ours first."""
    return {
        "from": replay.first.isoformat(),
        "until": replay.last.isoformat(),
        "ways": _ways(replay.totals, replay.rivals, replay),
        "lost_to": lost_to(replay.totals, replay.is_in_money),
        "levels": [
            {"level": level} | _figures(score, replay) for level, score in replay.levels.items()
        ],
        "suppliers": [_replayed_supplier(one, replay) for one in replay.suppliers],
        "notes": [doors.command_line(one.text) for part in Told.of(replay) for one in part],
        "errors": [failure._asdict() for failure in replay.failures],
    }


def _replayed_supplier(one: SupplierReplay, replay: Replay) -> Json:
    names, orders = one.case.problem.names, dict[str, list[Json]]()
    for placed, item, quantity, arrives in one.walk.lines:
        line = {"name": names[item], "quantity": quantity, "arrives": arrives.isoformat()}
        orders.setdefault(placed.isoformat(), []).append(line)
    return {
        "supplier": one.case.supplier,
        "ways": _ways(one.scores, one.rivals, replay),
        "flagged": one.walk.flagged,
        "orders": [{"place_on": placed, "lines": lines} for placed, lines in orders.items()],
    }


def _ways(scores: dict[str, Score], rivals: dict[str, Tuned], replay: Replay) -> list[Json]:
    return [
        {"name": way, "setting": rivals[way].setting if way in rivals else None}
        | _figures(score, replay)
        for way, score in scores.items()
    ]


def _figures(score: Score, replay: Replay) -> Json:
    """Without a shortage cost, the lost margin and the money are null."""
    known = ["fill_rate", "average_stock", "orders", "ordering_cost", "holding_cost", "cost"]
    known += ["fill_rate_by_value", "end_stock"]
    return {name: getattr(score, name) for name in known} | {
        name: getattr(score, name) if replay.is_in_money else None
        for name in ("lost_margin", "money")
    }
