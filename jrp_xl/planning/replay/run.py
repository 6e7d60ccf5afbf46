"""Walk through a history, and place what `order` would have said from the past alone."""

import datetime as dt
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import starmap
from typing import NamedTuple, TypeVar

import numpy as np

from jrp_xl.errors import InputError, JrpError
from jrp_xl.model.inputs import Case, Failure, Inputs, Settings, StockFigures
from jrp_xl.model.problem import Floats
from jrp_xl.model.projection import Receipts
from jrp_xl.model.remarks import Remark, checks_first, of_supplier
from jrp_xl.model.stock import MAX_SPAN_DAYS, Count, OpenOrder
from jrp_xl.planning.replay.caveats import caveats_of
from jrp_xl.planning.replay.course import course_of, span_of
from jrp_xl.planning.replay.rivals import COMMON_RIVALS, OWN_CYCLE, SUPPLIER_RIVALS, Tuned, tuned
from jrp_xl.planning.replay.shelf import Course, Placed, Score, Shelves, average_before
from jrp_xl.planning.runner import Runner
from jrp_xl.planning.supplier_orders import orders_within

_Result = TypeVar("_Result")

OURS = "jrp-xl"
LEVELS_TRIED = (0.8, 0.9, 0.95, 0.98, 0.99)
# The other levels are only compared, and more search would change little.
_LEVEL_EFFORT = 0.03
# The walks take about this share of the time, and tuning the rivals the rest.
_WALK_SHARE = 0.85


class Walk(NamedTuple):
    """How our orders did for one supplier. Arrays have one entry for each item."""

    course: Course
    score: Score
    lines: tuple[Placed, ...]
    flagged: int
    demand: Floats
    lost: Floats
    average_units: Floats


class SupplierReplay(NamedTuple):
    """The `rivals` are tuned for this supplier alone."""

    walk: Walk
    rivals: dict[str, Tuned]

    @property
    def case(self) -> Case:
        return self.walk.course.case

    @property
    def scores(self) -> dict[str, Score]:
        return {OURS: self.walk.score} | {name: one.score for name, one in self.rivals.items()}


class Replay(NamedTuple):
    """The days from `first` to `last`, both included. `rivals` have one setting for all.

    Where lost sales have a price, `levels` has how we would have done at each of some levels.
    """

    inputs: Inputs
    first: dt.date
    last: dt.date
    suppliers: tuple[SupplierReplay, ...]
    rivals: dict[str, Tuned]
    failures: tuple[Failure, ...]
    caveats: tuple[Remark, ...]
    levels: dict[float, Score]

    @property
    def is_in_money(self) -> bool:
        return _is_in_money(self.cases)

    @property
    def cases(self) -> list[Case]:
        return [supplier.case for supplier in self.suppliers]

    @property
    def remarks(self) -> tuple[Remark, ...]:
        """All that there is to say, with the checks first, and of those the inputs'."""
        of_cases = [one for case in self.cases for one in of_supplier(case.supplier, case.remarks)]
        return checks_first((*self.inputs.remarks, *of_cases, *self.caveats))

    @property
    def totals(self) -> dict[str, Score]:
        """Each way of ordering over all suppliers, with ours first."""
        sums = {
            way: Score.total(supplier.scores[way] for supplier in self.suppliers)
            for way in (OURS, *SUPPLIER_RIVALS)
        }
        if len(self.suppliers) == 1:
            del sums[OWN_CYCLE]  # the same as the common one
        return {OURS: sums[OURS]} | {name: one.score for name, one in self.rivals.items()} | sums


def replay(
    inputs: Inputs,
    start: dt.date | None = None,
    run: Runner = starmap,
    on_progress: Callable[[float], None] = lambda _: None,
) -> Replay:
    """Replay from `start`, or else the history's last 52 weeks. `on_progress` gets 0 to 1.

    Raises an `InputError` if there is no history to replay. One supplier's failure stops no other.
    """
    if inputs.failures and not inputs.cases:
        raise InputError.listing([failure.message for failure in inputs.failures])
    first, end = span_of(inputs, start)
    calls = [(case, inputs.settings, first, end) for case in inputs.cases]
    in_money = _is_in_money(inputs.cases)
    share = _WALK_SHARE / (2 if in_money else 1)
    results: list[Walk | Failure] = []
    if len(calls) == 1:  # only work in this process can report each week
        results.append(_walk(*calls[0], lambda done: on_progress(share * done)))
    else:
        results += _with_progress(run(_walk, calls), len(calls), on_progress, 0, share)
    walks = [result for result in results if isinstance(result, Walk)]
    failures = inputs.failures + tuple(one for one in results if isinstance(one, Failure))
    if not walks:
        raise InputError.listing(list(dict.fromkeys(failure.message for failure in failures)))
    courses = [walk.course for walk in walks]
    tries = [(course, level) for level in (LEVELS_TRIED if in_money else ()) for course in courses]
    scores = _with_progress(run(_at_level, tries), len(tries), on_progress, share, _WALK_SHARE)
    levels = {
        level: Score.total(scores[at : at + len(courses)])
        for at, (_, level) in list(enumerate(tries))[:: len(courses)]
    }

    def goal(walks: list[Walk]) -> float | None:
        return None if in_money else sum(walk.score.sold for walk in walks)

    contests = [([w.course], rival, goal([w])) for w in walks for rival in SUPPLIER_RIVALS]
    contests += [(courses, rival, goal(walks)) for rival in COMMON_RIVALS]
    best = _with_progress(run(tuned, contests), len(contests), on_progress, _WALK_SHARE, 1)
    found = iter(best)
    suppliers = tuple(
        SupplierReplay(walk, {rival: next(found) for rival in SUPPLIER_RIVALS}) for walk in walks
    )
    common = {rival: next(found) for rival in COMMON_RIVALS}
    days = dt.date.fromordinal(first), dt.date.fromordinal(end - 1)
    caveats = tuple(caveats_of(inputs, courses, in_money))
    return Replay(inputs, *days, suppliers, common, failures, caveats, levels)


def _is_in_money(cases: Sequence[Case]) -> bool:
    """Whether a lost sale has a price for most items. The others' lost sales then count as 0."""
    costs = [cost for case in cases for cost in case.shortage_costs[case.problem.demand > 0]]
    return bool(2 * np.isfinite(costs).sum() > len(costs))


def _with_progress(
    results: Iterable[_Result],
    count: int,
    on_progress: Callable[[float], None],
    low: float,
    high: float,
) -> list[_Result]:
    done: list[_Result] = []
    for result in results:
        done.append(result)
        on_progress(low + (high - low) * len(done) / count)
    return done


def _at_level(course: Course, level: float) -> Score:
    """How our orders do with this level for every item that has no typed safety stock."""
    case, options = course.case, course.settings.solver_options
    stock = case.stock._replace(service_level=np.full(len(case.problem), level))
    options = replace(options, effort=min(options.effort, _LEVEL_EFFORT))
    settings = course.settings._replace(solver_options=options)
    return _walked(course._replace(case=case._replace(stock=stock), settings=settings)).score


def case_on(course: Course, day: int, on_hand: Floats, lines: list[Placed]) -> Case:
    """The case as it would have been read on the morning of `day`.

    Its demand, spread, forecast and stock were all given with hindsight, so none of them is kept.
    """
    case, given = course.case, course.case.stock
    perishable = np.flatnonzero(case.problem.shelf_life_days)
    stock = StockFigures.absent(len(on_hand))._replace(
        on_hand=on_hand.copy(),
        lead_time_days=given.lead_time_days,
        safety_stock=given.safety_stock,
        service_level=given.service_level,
        shortage_cost=given.shortage_cost,
        demand_is_from_history=np.ones(len(on_hand), dtype=bool),
        open_orders=tuple(
            OpenOrder(line.item, line.quantity, line.arrives)
            for line in lines
            if line.arrives.toordinal() >= day
        ),
        history=course.history.before(day),
        promoted=given.promoted,
        # The replay writes nothing off, so its stock must not be taken to expire.
        stock_count=Count(
            batches=Receipts(
                perishable, on_hand[perishable], np.full_like(perishable, day + MAX_SPAN_DAYS)
            )
        ),
    )
    demand = average_before(course.history, day, course.settings.history_days)
    return case._replace(problem=case.problem.changed(demand=demand), stock=stock)


def _walk(
    case: Case,
    settings: Settings,
    first: int,
    end: int,
    on_progress: Callable[[float], None] = lambda _: None,
) -> Walk | Failure:
    try:
        return _walked(course_of(case, settings, first, end), on_progress)
    except JrpError as error:
        return Failure(case.supplier, str(error))


def _walked(course: Course, on_progress: Callable[[float], None] = lambda _: None) -> Walk:
    shelves, flagged = Shelves(course), 0
    lines: list[Placed] = []
    looks = course.looks.tolist()
    for done, (day, next_look) in enumerate(zip(looks, [*looks[1:], course.end], strict=True)):
        shelves.sell_until(day)
        horizon = max(next_look - day, course.settings.horizon_days)
        settings = course.settings._replace(today=dt.date.fromordinal(day), horizon_days=horizon)
        case = case_on(course, day, shelves.on_hand[0], lines)
        for order in orders_within(case, settings, next_look - day):
            items, quantities, arrives = (
                order.lines.items,
                order.lines.quantities,
                order.lines.arrives,
            )
            every_quantity, every_arrival = np.zeros((2, 1, len(case.problem)))
            every_quantity[0, items], every_arrival[0, items] = quantities, arrives
            shelves.sell_until(order.place_on.toordinal())
            shelves.place(every_quantity, every_arrival[0].astype(np.int64))
            flagged += bool(order.flags) and order.place_on.toordinal() >= course.first
            lines += [
                Placed(order.place_on, int(item), float(quantity), dt.date.fromordinal(arrival))
                for item, quantity, arrival in zip(items, quantities, arrives, strict=True)
            ]
        on_progress((done + 1) / len(looks))
    (score,) = shelves.scores()
    average_units = shelves.unit_days[0] / (course.end - course.first)
    scored = tuple(line for line in lines if line.place_on.toordinal() >= course.first)
    return Walk(course, score, scored, flagged, shelves.demand, shelves.lost[0], average_units)
