"""The day, week, month, quarter or year that one cell names, in any usual spelling."""

import datetime as dt
import re
from functools import cache, lru_cache
from typing import NamedTuple

from jrp_xl.reading.cells.grid import Cell, text_of
from jrp_xl.reading.vocabulary import key_of, meanings, plain

FIRST_YEAR, LAST_YEAR = 1950, 2200
# What follows a date. It stops at a NUL, which parts the cells of a long column.
TIME_OF_DAY = re.compile(r"[ Tt]\d\d?:\d\d[^\0]*")
_SERIAL_ZERO = dt.date(1899, 12, 30).toordinal()
_SERIALS = range(30_000, 100_000)
_LETTERS = {"d": "day", "w": "week", "kw": "week", "cw": "week", "m": "month", "q": "quarter"}
_MONTHS_IN = {"month": 1, "quarter": 3}
_FILLERS = ("de", "st", "nd", "rd", "th", "mon", "tue", "wed", "thu", "fri", "sat", "sun")


class Stamp(NamedTuple):
    """A period of the length `grain`, which starts on the date ordinal `day`.

    For 03/04/2025, `day` is the reading with the day first and `swapped` that with the month first;
    either is 0 if there is no such date. "May" and "Week 3" have no year, and so only a `number`.
    """

    grain: str
    day: int
    swapped: int | None = None
    number: int = 0


def lone_date(cell: Cell) -> dt.date | None:
    """A date that is clear without a column to learn from."""
    stamp = stamp_of(cell, "day")
    if stamp is None or stamp.grain != "day" or stamp.number:
        return None
    days = {stamp.day, stamp.swapped or 0} - {0}
    return dt.date.fromordinal(days.pop()) if len(days) == 1 else None


def stamp_of(cell: Cell, numbers: str | None = None) -> Stamp | None:
    """A plain number is a date only with `numbers`, the grain that its header leads to expect."""
    if isinstance(cell, dt.date):
        return Stamp("day", cell.toordinal()) if cell.year >= FIRST_YEAR else None
    if cell is None or (numbers is None and not isinstance(cell, str)):
        return None
    return _from_text(text_of(cell)[:60], numbers)


def numbered(grain: str, count: int, year: int | None) -> Stamp | None:
    """The `count`th week, month or quarter of a year."""
    if year is None or grain == "day":
        return Stamp(grain, 0, number=count) if count and year is None else None
    if grain == "week":
        if not (FIRST_YEAR <= year <= LAST_YEAR and 1 <= count <= 53):
            return None
        return Stamp(grain, dt.date.fromisocalendar(year, 1, 1).toordinal() + 7 * (count - 1))
    return _stamp(grain, year, (count - 1) * _MONTHS_IN.get(grain, 0) + 1, 1)


@lru_cache(maxsize=16_384)
def _from_text(text: str, numbers: str | None) -> Stamp | None:
    text = TIME_OF_DAY.sub("", plain(text)).strip(" ,'")
    if re.fullmatch(r"\d+(?:[.,]\d+)?", text, re.ASCII):
        if month := re.fullmatch(r"(20\d\d)\.(\d\d)|(\d\d)\.(20\d\d)", text):
            year, count = int(month[1] or month[4]), int(month[2] or month[3])
            return numbered("month", count, year) if numbers else None
        return _from_number(int(re.split("[.,]", text)[0]), numbers) if numbers else None
    if found := re.fullmatch(
        r"(\d{4})[-/.年년] ?(\d\d?)[-/.月월] ?(\d\d?)[日일.]?(?: ?\(.*\))?", text
    ):
        return _stamp("day", *map(int, found.groups()))
    if found := re.fullmatch(r"(\d\d?)([-/.])(\d\d?)\2(\d\d|\d{4})", text):
        one, two, year = int(found[1]), int(found[3]), _year(found[4])
        day, swapped = _ordinal(year, two, one), _ordinal(year, one, two) * (found[2] != ".")
        return Stamp("day", day, swapped) if day or swapped else None
    if found := re.fullmatch(r"(\d{4})[-/](\d\d?)|(\d\d?)[-/](\d{4})", text):
        return numbered("month", int(found[2] or found[3]), int(found[1] or found[4]))
    return _from_words(text)


def _from_number(number: int, grain: str) -> Stamp | None:
    if number in _SERIALS:
        return Stamp("day", _SERIAL_ZERO + number)
    if len(str(number)) == 8:
        return _stamp("day", number // 10_000, number // 100 % 100, number % 100)
    if len(str(number)) == 6:
        return numbered("week" if grain == "week" else "month", number % 100, number // 100)
    if FIRST_YEAR <= number <= LAST_YEAR:
        return _stamp("year", number, 1, 1)
    return numbered(grain, number, None) if grain not in ("day", "year") and number < 1000 else None


def _from_words(text: str) -> Stamp | None:
    """For example "5 Jan 2025", "Jan-25", "2025-W03", "Q1 2025", "Week 3" or "2025년 3월"."""
    digits = re.findall(r"\d+", text, re.ASCII)
    words = [
        word
        for word in re.findall(r"[^\W\d_]+", text)
        if word not in (*_FILLERS, "년", "年", "г", "год")
        and not (len(word) > 5 and word.endswith("day"))
    ]
    if len(words) != 1 or len(digits) > 2:
        return None
    years = [number for number in digits if len(number) == 4] or digits[:1] * (len(digits) == 2)
    if month := _months().get(words[0]):
        if len(digits) < 2:
            named = not digits or len(digits[0]) in (2, 4)
            return numbered("month", month, _year(digits[0]) if digits else None) if named else None
        year, day = digits if len(digits[0]) == 4 else digits[::-1]
        return _stamp("day", _year(year), month, int(day))
    grain = _LETTERS.get(words[0]) or key_of("periods", words[0].removesuffix("차"))
    if not grain or grain == "year" or not digits or re.fullmatch(r"\d+ ?[a-z]+", text):
        return None
    if len(digits) == 1:
        return numbered(grain, int(digits[0]), None) if len(digits[0]) < 5 else None
    if len(years[0]) != 4 and not text[0].isdigit():
        years = digits[1:]
    digits.remove(years[0])
    return numbered(grain, int(digits[0]), _year(years[0]))


@cache
def _months() -> dict[str, int]:
    return {
        name[:length]: int(meaning.key)
        for name, meaning in meanings("months").items()
        for length in range(3, len(name) + 1)
    }


def _year(digits: str) -> int:
    year = int(digits)
    return year if year >= 100 else year + (2000 if year < 70 else 1900)


def _ordinal(year: int, month: int, day: int) -> int:
    try:
        return dt.date(year, month, day).toordinal() if FIRST_YEAR <= year <= LAST_YEAR else 0
    except (ValueError, OverflowError):
        return 0


def _stamp(grain: str, year: int, month: int, day: int) -> Stamp | None:
    ordinal = _ordinal(year, month, day)
    return Stamp(grain, ordinal) if ordinal else None
