"""Rules for the time that a demand covers."""

import re

from jrp_xl.model.stock import MAX_HORIZON_DAYS
from jrp_xl.reading.cells.dates import Stamp, stamp_of
from jrp_xl.reading.cells.grid import quoted, text_of
from jrp_xl.reading.infer.draft import DEMANDS, Draft, Scene
from jrp_xl.reading.infer.rules import Findings, Rules, asked, noted, sure, unsure
from jrp_xl.reading.vocabulary import keys_within
from jrp_xl.reading.vocabulary.headers import (
    DAYS_IN,
    UNCLEAR,
    days_named,
    meanings_within,
    period_alone,
    read_header,
)

RULES = Rules()
_YEAR = 365


@RULES.on("items", *DEMANDS)
def period_in_header(draft: Draft, scene: Scene) -> Findings:
    if "demand" not in draft or (meaning := draft.meaning("demand")).period not in DAYS_IN:
        return
    # "Daily usage" once a week is a rate, and not that week's demand. So is one in a snapshot.
    is_snapshot = "on_hand" in draft and "order_no" not in draft
    if draft.is_log and meaning.period != draft.value("step").partition(" ")[0]:
        yield noted("period", meaning.period)
    elif not draft.is_log or is_snapshot or meaning.is_average:
        yield sure("period", meaning.period)


@RULES.on("items", "sales")
def period_in_title(draft: Draft, scene: Scene) -> Findings:
    is_open = _is_timeless(draft) and not (draft.is_log or scene.options.get("per"))
    for place, title in _titles(draft) if is_open else ():
        # "Monthly usage report" names a period, and "Monthly meeting" does not.
        periods = [m.period for m in meanings_within(title) if m.field == "demand" and m.period]
        if (period := periods[0] if periods else period_alone(title)) in DAYS_IN.keys() - {"year"}:
            yield asked("period", period, cell=place, title=quoted(title))


@RULES.on("items")
def total_beside_sales(draft: Draft, scene: Scene) -> Findings:
    """Beside sales, `history_days` is about those."""
    has_sales = any(other.has_items for other in scene.of("sales"))
    if has_sales and _is_timeless(draft) and _is_past(draft, scene) and not _has_span(draft):
        yield noted("period", "year")


@RULES.on("items", "sales")
def span_of_total(draft: Draft, scene: Scene) -> Findings:
    """What was sold or used is a total over some days: those of an option, a title or a header."""
    if not _is_timeless(draft):
        return
    undated = [d for d in scene.of("sales") if d.is_log and _is_undated(d, scene)]
    is_total = _has_span(draft) or (draft.role == "items" and _is_past(draft, scene))
    if not (draft in undated if draft.is_log else is_total):
        return
    meaning, name = draft.meaning("demand"), draft.table.names[draft["demand"]]
    yield from [] if draft.is_log else [sure("period", "span")]
    if days := scene.options.get("history_days"):
        yield sure("span", str(days))
    elif not undated[1:] and (days := (meaning.period and days_named(name)) or _days_titled(draft)):
        yield noted("span", str(days))
    elif meaning.period:
        yield asked("span", "", cause="names a span of time", days=90)
    elif draft.is_log or ("received" in draft and meaning.rank):
        yield asked("span", "", cause="has no dates, and may not be a year's demand", days=_YEAR)
    else:
        yield unsure("span", str(_YEAR))


def _has_span(draft: Draft) -> bool:
    is_named = draft.value("period") == "span" or "span" in draft.pinned
    return is_named or draft.meaning("demand").period == UNCLEAR


def _is_past(draft: Draft, scene: Scene) -> bool:
    """Whether the demand is what was sold, as opposed to a rate. An unknown header may be that."""
    meaning, own = draft.meaning("demand"), read_header(draft.table.names[draft["demand"]])
    is_sold = meaning.field == "quantity" and "sales" in draft.headers_say("amount")
    return bool(meaning.is_past or is_sold or not own.field) and not scene.options.get("per")


def _is_undated(draft: Draft, scene: Scene) -> bool:
    heads = (other for other in scene.of("sales") if not other.has_items and "date" in other)
    has_heads = "order_no" in draft and next(heads, None) is not None
    return draft.has_items and not (draft.has("date", "month") or has_heads)


def _is_timeless(draft: Draft) -> bool:
    return "demand" in draft and draft.value("period") in ("", "span")


def _titles(draft: Draft) -> list[tuple[str, str]]:
    """The place and text of each cell above the header."""
    table = draft.table
    return [
        (table.place(index - table.first_row, column), text)
        for index, row in enumerate(table.above)
        for column, cell in enumerate(row)
        if (text := text_of(cell))
        and not isinstance(cell, float | int)
        and not any(text in name for name in table.names)
    ]


def _days_titled(draft: Draft) -> int | None:
    """The days of "1 Jan 2025 to 31 Mar 2025", in one cell or two, or of "Sales for March 2025"."""
    titles = [title for _, title in _titles(draft)]
    titles.append(" ".join(re.findall(r"\d{4}-\d\d-\d\d", draft.table.grid.source)))
    found = list(map(_stamps_in, titles))
    for stamps in (*found, [stamp for some in found for stamp in some]):
        if len(stamps) == 2:
            first, last = stamps
            ends = [(first.day, last.day), (first.swapped or 0, last.swapped or 0)]
            spans = [b - a + round(DAYS_IN[last.grain]) for a, b in ends if 0 < a <= b]
            if 0 < (days := max(spans, default=0)) <= MAX_HORIZON_DAYS:
                return _YEAR if abs(days - _YEAR) <= 7 else days
    for title, stamps in zip(titles, found, strict=True):
        if (
            len(stamps) == 1
            and stamps[0].grain != "day"
            and "sales" in keys_within("tables", title)
        ):
            return round(DAYS_IN[stamps[0].grain])
    return None


def _stamps_in(title: str) -> list[Stamp]:
    words = [
        word for word in re.split(r"[\s~–]+|(?<!\d):|:(?=\d+[./-])", title[:200]) if word not in "-"
    ]
    stamps: list[Stamp] = []
    while words:
        found = ((n, stamp_of(" ".join(words[:n]).strip("().;"))) for n in (3, 2, 1))
        length, stamp = next(((n, s) for n, s in found if s and not s.number), (1, None))
        stamps += [stamp] if stamp else []
        words = words[length:]
    return stamps
