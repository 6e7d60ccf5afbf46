"""Rules for how dates are written, and what one date stands for."""

import datetime as dt
import re
from collections import Counter

import numpy as np

from jrp_xl.model.mapping import IGNORE
from jrp_xl.reading.cells.dates import Stamp, stamp_of
from jrp_xl.reading.cells.long_rows import Ints
from jrp_xl.reading.infer.draft import BOUGHT, WITH_ITEMS, Draft, Finding, Findings, Rules, Scene
from jrp_xl.reading.infer.keys import grain_expected
from jrp_xl.reading.tables.date_columns import MONTHS_IN, days_of, first_days, month_numbers
from jrp_xl.reading.vocabulary.headers import PERIODS_PER_YEAR, periods_across, spaced

RULES = Rules()
_ORDERS = ("day-first", "month-first")
_OTHER_DATES = ("due_date", "valid_from", "valid_to")


@RULES.on()
def day_or_month_first(draft: Draft, scene: Scene) -> Findings:
    stamps = _stamps(draft)
    for column in draft.all(*_OTHER_DATES):
        stamps += [stamp for cell in draft.table.coded(column).cells if (stamp := stamp_of(cell))]
    first, second = (days_of(stamps, order) for order in _ORDERS)
    if (first == second).all() or scene.options.get("date_order"):
        return
    columns = draft.all("date", *_OTHER_DATES)
    place = draft.table.column_place(columns[0]) if columns else draft.table.row_place(-1)
    if (first > 0).sum() != (second > 0).sum():
        order = _ORDERS[int((second > 0).sum() > (first > 0).sum())]
        if example := _half_swapped(stamps, days_of(stamps, order)):
            why = (
                f"{place}: some dates are text, and the others, such as {example}, seem to have their "
                "day and month swapped. Give the original export, or import its dates again as text."
            )
            yield Finding("date_order", order, why, "question")
        else:
            yield Finding("date_order", order, "some of the dates allow no other")
        return
    scores = [_plausibility(days[days > 0], _expected(draft)) for days in (first, second)]
    at, order = int((first != second).argmax()), _ORDERS[scores[1] > scores[0]]
    if scores[0] == scores[1] or not (first[at] and second[at]):
        why = (
            f"{place}: a date such as {dt.date.fromordinal(first[at] or second[at]):%d/%m/%Y} could have "
            "its day or its month first. Set `date_order=day-first` or `date_order=month-first`."
        )
        yield Finding("date_order", order, why, "question")
    else:
        why = f"the dates in {place} were read with the {order.replace('-', ' ')}; `date_order` changes that"
        yield Finding("date_order", order, why, "note")


@RULES.on("open_orders")
def date_of_open_orders(draft: Draft, scene: Scene) -> Findings:
    """In a table that is called open orders, a lone Date is the due date."""
    if draft.hint != "open_orders" or "date" not in draft or "due_date" in draft:
        return
    column, header = draft["date"], draft.header("date")
    days = days_of(_stamps(draft), scene.options.get("date_order") or draft.value("date_order"))
    if draft.meanings[column].field and draft.table.names[column].casefold() != "date":
        yield Finding(column, IGNORE, "every line is open, whenever it was ordered")
    elif 0 < days.max(initial=0) < scene.today.toordinal():
        why = f"{header} was read as the due date, and has passed on every line; if it is the day of ordering, head it Order date"
        yield Finding(column, "due_date", why, "check")
    else:
        yield Finding(column, "due_date", "it is the only date of the open orders")


@RULES.on(*WITH_ITEMS)
def parts_of_a_date(draft: Draft, scene: Scene) -> Findings:
    is_month = "date" in draft and draft.meaning("date").field == "month" and "year" in draft
    if is_month and "day" in draft and draft.table.holds_numbers(draft["day"]):
        yield Finding(draft["date"], "month", "the year and the day have columns of their own")


@RULES.on(*WITH_ITEMS)
def spacing_of_dates(draft: Draft, scene: Scene) -> Findings:
    if draft.role in BOUGHT or not (stamps := _stamps(draft)):
        return
    grain = Counter(stamp.grain for stamp in stamps).most_common(1)[0][0]
    days = days_of(stamps, scene.options.get("date_order") or draft.value("date_order"))
    if grain == "day" and days.any():
        grain = _grain_of(np.unique(days[days > 0]), _expected(draft))
    if (
        grain == "week"
        and "date" in draft
        and re.search(r"\bend", spaced(draft.table.names[draft["date"]]))
    ):
        grain = "week ending"
    yield Finding("step", grain, "the dates are spaced so")


def _stamps(draft: Draft) -> list[Stamp]:
    """The dates of the table's rows or periods, each once, in the order of their first rows."""
    if "date" not in draft:
        periods = periods_across(draft.table.header) if draft.all("period") else {}
        return [stamp for i, stamp in periods.items() if draft.value(i) == "period"]
    cells, grain = draft.table.coded(draft["date"]).cells, grain_expected(draft, draft["date"])
    return [stamp for cell in cells if (stamp := stamp_of(cell, grain))]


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


def _half_swapped(stamps: list[Stamp], days: Ints) -> dt.date | None:
    """One such date. Opened with the wrong order, 03/06 becomes one in March, and 13/06 text."""
    is_text = np.array([stamp.swapped is not None for stamp in stamps])
    dates = [dt.date.fromordinal(day) for day in days[~is_text & (days > 0)].tolist()]
    texts = days[is_text & (days > 0)]
    if len(dates) < 3 or not len(texts) or any(date.day > 12 for date in dates):
        return None
    swapped = [date.replace(month=date.day, day=date.month).toordinal() for date in dates]
    return dates[-1] if np.ptp(np.append(texts, swapped)) + 28 < np.ptp(days[days > 0]) else None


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
