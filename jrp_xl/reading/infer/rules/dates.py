"""Rules for how dates are written, and what one date stands for."""

import datetime as dt
import re
from collections import Counter

import numpy as np

from jrp_xl.model.mapping import IGNORE, ON_ORDER, ROLE
from jrp_xl.reading.cells.dates import Stamp
from jrp_xl.reading.cells.long_rows import Ints
from jrp_xl.reading.infer.draft import DEMANDS, LISTS, WITH_ITEMS, Draft, Scene
from jrp_xl.reading.infer.rules import Findings, Rules, asked, noted, sure, unsure
from jrp_xl.reading.infer.rules.keys import grain_expected
from jrp_xl.reading.tables.date_columns import MONTHS_IN, days_of, first_days, month_numbers
from jrp_xl.reading.vocabulary.headers import PERIODS_PER_YEAR, periods_across, spaced

RULES = Rules()
_ORDERS = ("day-first", "month-first")
_TELLING = ("status", "received", "received_date", "outstanding", "on_order")
# A table that goes back no further may be a list of late orders.
_LATELY_DAYS = 45
_OTHER_DATES = ("due_date", "valid_from", "valid_to")


@RULES.on()
def day_or_month_first(draft: Draft, scene: Scene) -> Findings:
    stamps = _stamps(draft, *_OTHER_DATES)
    if scene.options.get("date_order") or all(s.swapped in (None, s.day) for s in stamps):
        return
    first, second = (days_of(stamps, order) for order in _ORDERS)
    if (first > 0).sum() != (second > 0).sum():
        yield sure("date_order", _ORDERS[int((second > 0).sum() > (first > 0).sum())])
        return
    scores = [_plausibility(days[days > 0], _expected(draft)) for days in (first, second)]
    at, order = int((first != second).argmax()), _ORDERS[scores[1] > scores[0]]
    if scores[0] == scores[1] or not (first[at] and second[at]):
        example = dt.date.fromordinal(first[at] or second[at])
        yield asked("date_order", order, dates=_place(draft), example=example)
    else:
        yield noted("date_order", order, dates=_place(draft), first=order.partition("-")[0])


@RULES.on()
def half_swapped(draft: Draft, scene: Scene) -> Findings:
    """Opened with the wrong order, 03/06 becomes a date in March, and 13/06 stays text."""
    if not ((order := draft.value("date_order")) and draft.guesses["date_order"].sure):
        return
    stamps = _stamps(draft, *_OTHER_DATES)
    days, is_text = days_of(stamps, order), np.array([s.swapped is not None for s in stamps], bool)
    dates = [dt.date.fromordinal(day) for day in days[~is_text & (days > 0)].tolist()]
    if len(dates) > 2 and all(date.day <= 12 for date in dates):
        swapped = [date.replace(month=date.day, day=date.month).toordinal() for date in dates]
        if np.ptp(np.append(days[is_text & (days > 0)], swapped)) + 28 < np.ptp(days[days > 0]):
            yield asked("date_order", order, dates=_place(draft), example=dates[-1])


@RULES.on("open_orders")
def date_of_open_orders(draft: Draft, scene: Scene) -> Findings:
    """In a table that is called open orders, a lone Date is the due date."""
    if draft.hint == "open_orders" and "date" in draft and "due_date" not in draft:
        column, last = draft["date"], _days(draft, scene).max(initial=0)
        if draft.meanings[column].field and draft.table.names[column].casefold() != "date":
            yield sure(column, IGNORE)
        else:
            yield (unsure if 0 < last < scene.today.toordinal() else sure)(column, "due_date")


@RULES.on("open_orders", for_orders=True)
def mostly_past(draft: Draft, scene: Scene) -> Findings:
    """Where nothing says which lines have come, passed dates make a table a history."""
    tables = [draft, *(other for other in scene.of("purchases") if not other.has_items)]
    if draft.hint == "open_orders" or ROLE in draft.pinned or any(d.has(*_TELLING) for d in tables):
        return
    for dated, field in [(d, f) for f in ("due_date", "date") for d in tables if f in d][:1]:
        cells = dated.table.coded(dated[field])
        order = scene.options.get("date_order") or dated.value("date_order")
        days = days_of(cells.stamps("day"), order)[cells.codes]
        ages = scene.today.toordinal() - days[days > 0]
        if 2 * (ages > 0).sum() > len(ages):
            may_be_late = field == "due_date" and ages.max() <= _LATELY_DAYS
            yield from (
                (unsure if may_be_late else noted)(ROLE, "purchases"),
                sure("recent", ON_ORDER),
            )


@RULES.on(*WITH_ITEMS)
def parts_of_a_date(draft: Draft, scene: Scene) -> Findings:
    is_month = "date" in draft and draft.meaning("date").field == "month" and "year" in draft
    if is_month and "day" in draft and draft.table.holds_numbers(draft["day"]):
        yield sure(draft["date"], "month")


@RULES.on(*LISTS, *DEMANDS)
def spacing_of_dates(draft: Draft, scene: Scene) -> Findings:
    for grain, _ in Counter(stamp.grain for stamp in _stamps(draft)).most_common(1):
        if grain == "day" and (days := _days(draft, scene)).any():
            grain = _grain_of(np.unique(days[days > 0]), _expected(draft))
        is_end = "date" in draft and re.search(r"\bend", spaced(draft.table.names[draft["date"]]))
        yield sure("step", "week ending" if grain == "week" and is_end else grain)


def _stamps(draft: Draft, *others: str) -> list[Stamp]:
    """The dates of the rows or periods, and of other fields, in the order of their first rows."""
    periods = periods_across(draft.table.header) if draft.all("period") else {}
    stamps = [stamp for column, stamp in periods.items() if draft.value(column) == "period"]
    for column in draft.all("date", *others):
        stamps += filter(None, draft.table.coded(column).stamps(grain_expected(draft, column)))
    return stamps


def _days(draft: Draft, scene: Scene) -> Ints:
    return days_of(_stamps(draft), scene.options.get("date_order") or draft.value("date_order"))


def _place(draft: Draft) -> str:
    columns = draft.all("date", *_OTHER_DATES)
    return draft.table.column_place(columns[0]) if columns else draft.table.row_place(-1)


def _expected(draft: Draft) -> str:
    """The grain that the headers lead to expect."""
    grain = grain_expected(draft, draft["date"]) if "date" in draft else "day"
    period = draft.meaning("demand").period if "demand" in draft and draft.is_log else None
    return str(period) if grain == "day" and period in PERIODS_PER_YEAR else grain


def _plausibility(days: Ints, expected: str) -> tuple[bool, bool, bool]:
    """The likelier dates are in order, step by weeks or months, or else lie close together."""
    steps, distinct = np.diff(days), np.unique(days)
    in_order = len(days) > 3 and bool((steps >= 0).all() or (steps <= 0).all())
    if len(distinct) < 3:
        return in_order, False, False
    grain, months = _grain_of(distinct, expected), month_numbers(distinct)
    # The firsts of a few months could as well be a few days of January.
    are_firsts = grain != "day" and bool((distinct == first_days(months)).all())
    is_regular = grain == "week" or (are_firsts and (len(distinct) >= 12 or expected != "day"))
    is_january = len(distinct) <= 12 and not (months % 12).any()
    return in_order, is_regular, bool(np.diff(distinct).max() <= 7) and not is_january


def _grain_of(days: Ints, expected: str) -> str:
    """Whether distinct, sorted dates each stand for a week, a month, a quarter or a year."""
    months = month_numbers(days)
    starts, ends = days == first_days(months), days + 1 == first_days(months + 1)
    same_day = len(days) > 3 and np.ptp(days - first_days(months)) == 0
    gaps = np.diff(months)
    if (starts.all() or ends.all() or same_day) and len(days) > 1:
        steps = [
            grain
            for grain, step in MONTHS_IN.items()
            if np.median(gaps) == step and not (gaps % step).any()
        ]
        if steps and (steps == ["month"] or len(days) > 2):
            return steps[0]
    if expected == "month" and gaps.all():
        return "month"
    gaps = np.diff(days)
    if not (gaps % 7).any() and (expected == "week" or (len(days) > 2 and np.median(gaps) == 7)):
        return "week"
    return "day"
