"""What a column's header says: which field it is, and over what period."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

from jrp_xl.model.problem import DAYS_PER_YEAR
from jrp_xl.reading.cells.dates import Stamp, stamp_of
from jrp_xl.reading.cells.grid import Cell, Row, text_of
from jrp_xl.reading.cells.numbers import looks_numeric
from jrp_xl.reading.vocabulary import entries, folded, key_of, languages, meanings, plain
from jrp_xl.reading.vocabulary.fields import AFFIXES, COUNTS, FIELDS

PERIODS_PER_YEAR = {"year": 1, "quarter": 4, "month": 12, "week": DAYS_PER_YEAR / 7, "day": 365}
DAYS_IN = {period: DAYS_PER_YEAR / times for period, times in PERIODS_PER_YEAR.items()}
UNCLEAR = "unclear"  # the period of a header that names a span, such as "90 days" or "YTD"

_BRACKETS = re.compile(r"[(\[{]([^)\]}]*)[)\]}]?")
_PART_OF_YEAR = r"\b(?:ytd|mtd|qtd|[qh][1-4]|[1-4][qh])\b"
_LETTERS = {"d": "day", "j": "day", "w": "week", "m": "month"}
_WEEK_AHEAD = re.compile(r"(?i)[ _]w\+\d+$")
_MOST_AFFIXES = 4
_LONGEST_AFFIX = 18


def squashed(cell: Cell) -> str:
    """A name without case, spaces or punctuation, for comparing."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text_of(cell)).casefold())


def bare(cell: Cell) -> str:
    """`squashed`, without what stands in brackets."""
    return squashed(_BRACKETS.sub("", unicodedata.normalize("NFKC", text_of(cell))))


def in_brackets(cell: Cell) -> str:
    return " ".join(_BRACKETS.findall(unicodedata.normalize("NFKC", text_of(cell)))).casefold()


def spaced(text: str) -> str:
    """The words of "SalesPerWeek" or "sales_per_week", in lower case."""
    return plain(re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", text))


class Header(NamedTuple):
    """Of two headers for one field, that of the lower `rank` is the surer."""

    field: str | None
    rank: int = 0
    period: str | None = None
    percent: bool = False
    is_past: bool = False  # what was sold or used, as opposed to a rate of demand
    is_average: bool = False


@lru_cache(maxsize=4096)
def read_header(text: str) -> Header:
    text = _WEEK_AHEAD.sub("", unicodedata.normalize("NFKC", text[:200]))
    unit = in_brackets(text)
    found = _match(folded(_BRACKETS.sub("", text)))
    if not found.field:
        found = _without_fillers(_BRACKETS.sub("", text))
    # As in "Quantity (on hand)" and "Stock (min)", the brackets may hold a part of the name.
    if unit and (whole := _match(folded(text))).field and whole.field != found.field:
        found = (
            whole
            if found.field in ("quantity", "price") or folded(text) in meanings("headers")
            else found
        )
    field, period = found.field, found.period
    if field is None or period == UNCLEAR:
        period = period_in(text) or period
    period = period or period_in(unit)
    if not period and unit and (re.search(_PART_OF_YEAR, unit) or _is_month(unit)):
        period = UNCLEAR
    in_money = re.search(r"[$€£₩¥₹원]|usd|eur|gbp|krw", text.casefold()) or unit == "value"
    if field in (*COUNTS, "on_hand") and in_money:
        field = "amount" if field == "demand" else None
    return found._replace(field=field, period=period, percent=found.percent or "%" in text)


def read_headers(header: Row) -> list[Header]:
    """The meaning of each cell of a header row, in the light of the others."""
    texts = [text_of(cell) for cell in header]
    # Power BI and databases put the table's name before each column's.
    parts = [re.fullmatch(r"(.+?)[\[.](.+?)]?", text) for text in texts]
    if len(texts) > 1 and len({part and part[1] for part in parts}) == 1:
        texts = [part[2] if part else text for part, text in zip(parts, texts, strict=True)]
    words = [folded(text) for text in texts]
    special = {word: key for sign in _beside() if sign in words for word, key in _beside()[sign]}
    return [
        Header(special[word] if special[word] in FIELDS else "context")
        if word in special
        else read_header(text)
        for text, word in zip(texts, words, strict=True)
    ]


def meanings_within(header: str) -> list[Header]:
    """The fields that the phrases of a longer header name, those of the longest first."""
    words = re.findall(r"[^\W\d_]+", spaced(re.sub(r"(?<=[A-Z])(?=[A-Z][a-z])", " ", header[:60])))
    phrases = (" ".join(words[i : i + n]) for n in (3, 2, 1) for i in range(len(words) - n + 1))
    return [found for phrase in phrases if len(phrase) > 2 and (found := read_header(phrase)).field]


@cache
def _beside() -> dict[str, list[tuple[str, str]]]:
    return {
        folded(sign): [(word, meaning.key) for word, meaning in entries(section)]
        for file in languages()
        for sign, section in file.get("beside", {}).items()
    }


def _match(word: str) -> Header:
    """The field whose name is left when the fewest affixes are taken off a header."""
    known = meanings("headers")
    layer: list[tuple[str, tuple[str, ...]]] = [(word, ())]
    for _ in range(_MOST_AFFIXES + 1):
        for core, affixes in sorted(layer, key=lambda entry: -len(entry[0])):
            if core in known and (found := _fitting(core, affixes)):
                return found
        layer = [(rest, (*kinds, kind)) for core, kinds in layer for rest, kind in _peeled(core)]
    return Header(None)


def _without_fillers(text: str) -> Header:
    """ "ID del producto" is "ID producto". But "Days of demand" is no daily demand."""
    words = [word for word in spaced(text).split() if key_of("asides", word) != "filler"]
    name, rank = meanings("headers").get(folded("".join(words)), (None, 0))
    is_label = len(words) > 1 and name in FIELDS and FIELDS[str(name)].holds == "text"
    return Header(name, rank) if is_label else Header(None)


def _fitting(core: str, affixes: tuple[str, ...]) -> Header | None:
    name, rank = meanings("headers")[core]
    if is_past := name == "sold":
        name = "demand"
    periods = [period for period in (*PERIODS_PER_YEAR, UNCLEAR) if period in affixes]
    others = {"year" if affix == "dated" else affix for affix in affixes if affix not in periods}
    if "spread" in others and name == "demand":
        name, rank, others = "demand_sd", 0, others - {"spread"}
    if name == "location":  # "Store ID" is a store, but "Product ID" is more than a product
        others -= {"code"}
    field, is_symbol = FIELDS[name], len(core) <= 2 and core.isascii()
    if (periods and not field.timed) or others.difference(
        () if is_symbol else AFFIXES[field.holds]
    ):
        return None
    if name == "quantity" and periods and rank < 2:
        name, rank = "demand", 1
    elif name == "quantity" and "latest" in others:
        name, rank = "on_hand", 1
    # "Sales quantity" is surer than "Sales", and "Last cost" less sure than "Cost".
    rank += "latest" in others and field.holds != "balance"
    rank -= name == "demand" and rank > 1 and bool(periods or others & {"count", "unit"})
    return Header(
        name,
        rank,
        periods[0] if periods else None,
        "percent" in others,
        is_past,
        "average" in others,
    )


def _peeled(word: str) -> Iterator[tuple[str, str]]:
    """Each way to take one affix off either end: what is left, and the affix's kind."""
    known = _affixes()
    for length in range(1, min(len(word), _LONGEST_AFFIX)):
        start, end = word[:length], word[-length:]
        if start in known and start != "un":  # a unit in Portuguese, but "unsold" is not sold
            yield word[length:], known[start]
        if end in known:
            yield word[:-length], known[end]
    for span in _span().finditer(word):
        if span.start() == 0 or span.end() == len(word):
            yield word[: span.start()] + word[span.end() :], UNCLEAR


@cache
def _span() -> re.Pattern[str]:
    """Only English counts months so: 3月 is March."""
    words = [word for word, found in meanings("periods").items() if found.key in ("day", "week")]
    units = "|".join(sorted([*words, "months", "month", *_LETTERS], key=len, reverse=True))
    return re.compile(rf"(?:last|past|in)*\d{{1,3}}(?:{units})|ytd|mtd|qtd")


@cache
def _affixes() -> dict[str, str]:
    words = {word: meaning.key for word, meaning in meanings("affixes").items()}
    links = ["", *(word for word, kind in words.items() if kind == "link")]
    linked = {word: "unit" for word in meanings("units") if len(word) > 1 or not word.isascii()}
    linked |= {word: meaning.key for word, meaning in meanings("periods").items()}
    return (
        {link + word: kind for word, kind in linked.items() for link in links}
        | {link + word: "unit" for word in ("g", "l") for link in links[1:]}
        | {word + "of": kind for word, kind in words.items() if kind in ("spread", "count")}
        | {word: kind for word, kind in words.items() if kind != "link"}
        | {str(year): "dated" for year in range(2000, 2100)}
    )


def period_alone(cell: Cell) -> str | None:
    """The period of a cell that says nothing else, as "Monthly" or "per week" does."""
    word = folded(text_of(cell)[:40])
    rests = [rest for rest, kind in _peeled(word) if kind in ("total", "average")]
    kinds = (_affixes().get(rest) for rest in (word, *rests))
    return next((kind for kind in kinds if kind in PERIODS_PER_YEAR), None)


def span_of(cell: Cell) -> tuple[Cell, str | None]:
    """The number and the period of a cell such as "2 weeks". Any other cell has no period."""
    if isinstance(cell, str) and (span := re.fullmatch(r"([\d.,]+) ?([^\W\d]+)\.?", text_of(cell))):
        word = span[2].casefold()
        if period := key_of("periods", word) or {"d": "day", "w": "week"}.get(word):
            return span[1], period
    return cell, None


def period_in(text: str) -> str | None:
    """The period that some words name, as in "units/month" or "SalesPerWeek"."""
    text = spaced(text).replace("p.a", "pa")
    # "12 months" and "30 days" are spans of time, not units.
    if re.search(r"(?<![\d.])(12 ?m|52 ?w|365 ?d)", text):
        return "year"
    for number, word in re.findall(r"(?:\b(\d{1,3}) ?)?([^\W\d_]+)", text):
        if period := key_of("periods", word):
            return period if number in ("", "1") else UNCLEAR
    return None


def days_named(text: str) -> int | None:
    """The days of a span in a header, such as "Sales_30d" or "Sold (last 6 months)"."""
    for number, word in re.findall(r"(?<!\d)(\d{1,3}) ?([^\W\d_]+)", spaced(text)):
        word = word if word < "\u3000" else word[0]  # 30天销量 has no spaces
        if period := key_of("periods", word) or _LETTERS.get(word):
            return round(int(number) * DAYS_IN[period])
    return None


def periods_across(header: Row) -> dict[int, Stamp]:
    """The columns that are each a period's figures, as "Jan", "Sales 2026-03" or "W12" are."""
    named = {i: found for i, cell in enumerate(header) if (found := _period_named(cell))}
    # Beside "Jan sales", "Jan forecast" is not more of them.
    has_sales = any(not is_forecast for _, is_forecast in named.values())
    stamps = {
        i: stamp for i, (stamp, is_forecast) in named.items() if not (has_sales and is_forecast)
    }
    if len(stamps) < 2:
        return {}
    grain, _ = Counter(stamp.grain for stamp in stamps.values()).most_common(1)[0]
    stamps = {i: stamp for i, stamp in stamps.items() if stamp.grain == grain}
    if len(stamps) > 1 and all(looks_numeric(header[i]) for i in stamps):
        # Numbers are dates only if they step evenly, as figures seldom do.
        days = sorted(stamp.day for stamp in stamps.values())
        steps = [after - before for before, after in pairwise(days)]
        even = 1 <= min(steps) <= 366 and max(steps) - min(steps) <= 3
        return stamps if even and (len(stamps) > 2 or grain == "year") else {}
    return stamps if len(set(stamps.values())) > 1 else {}


@lru_cache(maxsize=4096, typed=True)
def _period_named(cell: Cell) -> tuple[Stamp, bool] | None:
    """The period, and whether the header calls its figures a forecast."""
    fields = set()
    if (
        isinstance(cell, str)
        and not looks_numeric(cell)
        and len(words := re.split(r"[\s_()]+", cell[:40])) > 1
    ):
        counts = [
            word
            for word in words
            if len(word) > 1 and read_header(word).field in COUNTS and not stamp_of(word)
        ]
        fields = {read_header(word).field for word in counts}
        cell = " ".join(word for word in words if word not in counts)
    stamp = stamp_of(cell, "day")
    return (stamp, "forecast" in fields) if stamp else None


def _is_month(text: str) -> bool:
    stamp = stamp_of(text)
    return stamp is not None and stamp.grain == "month"
