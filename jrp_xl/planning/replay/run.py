"""A replay: our orders on a history, beside other service levels and the rivals."""

import datetime as dt
from collections.abc import Callable, Iterable, Sequence
from itertools import starmap
from typing import NamedTuple, TypeVar

import numpy as np

from jrp_xl.errors import InputError
from jrp_xl.model.inputs import Case, Failure, Inputs
from jrp_xl.model.remarks import Remark, checks_first, of_supplier
from jrp_xl.planning.replay.caveats import caveats_of
from jrp_xl.planning.replay.course import span_of
from jrp_xl.planning.replay.rivals import COMMON_RIVALS, OWN_CYCLE, SUPPLIER_RIVALS, Tuned, tuned
from jrp_xl.planning.replay.shelf import Score
from jrp_xl.planning.replay.walk import Walk, score_at_level, walk_of
from jrp_xl.planning.runner import Runner

_Result = TypeVar("_Result")

OURS = "jrp-xl"
LEVELS_TRIED = (0.8, 0.9, 0.95, 0.98, 0.99)
# The walks take about this share of the time, and tuning the rivals the rest.
_WALK_SHARE = 0.85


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
    is_in_money: bool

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
        results.append(walk_of(*calls[0], lambda done: on_progress(share * done)))
    else:
        results += _with_progress(run(walk_of, calls), len(calls), on_progress, 0, share)
    walks = [result for result in results if isinstance(result, Walk)]
    failures = inputs.failures + tuple(one for one in results if isinstance(one, Failure))
    if not walks:
        raise InputError.listing(list(dict.fromkeys(failure.message for failure in failures)))
    courses = [walk.course for walk in walks]
    tries = [(course, level) for level in (LEVELS_TRIED if in_money else ()) for course in courses]
    scores = _with_progress(run(score_at_level, tries), len(tries), on_progress, share, _WALK_SHARE)
    levels = {
        level: Score.total(filter(None, some))
        for at, (_, level) in list(enumerate(tries))[:: len(courses)]
        if None not in (some := scores[at : at + len(courses)])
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
    return Replay(inputs, *days, suppliers, common, failures, caveats, levels, in_money)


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
