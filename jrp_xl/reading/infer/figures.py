"""Rules for what the figures mean: their period, span, sign and decimal mark."""

import re

import numpy as np

from jrp_xl.model.mapping import ONE_A_LINE
from jrp_xl.model.stock import MAX_HORIZON_DAYS
from jrp_xl.reading.cells.dates import Stamp, stamp_of
from jrp_xl.reading.cells.grid import quoted, text_of
from jrp_xl.reading.cells.numbers import marks_shown, number_of, spelling
from jrp_xl.reading.infer.draft import DEMANDS, WITH_ITEMS, Draft, Finding, Findings, Rules, Scene
from jrp_xl.reading.vocabulary import keys_within
from jrp_xl.reading.vocabulary.fields import FIELDS
from jrp_xl.reading.vocabulary.headers import (
    DAYS_IN,
    UNCLEAR,
    days_named,
    meanings_within,
    period_alone,
    read_header,
)

RULES = Rules()
_FIGURES = tuple(name for name, field in FIELDS.items() if field.is_figure)
# With more of its cells blank, a column is filled in only once for several lines.
_BLANK_SHARE = 0.2
_YEAR = 365


@RULES.on("sales")
def sign_of_sales(draft: Draft, scene: Scene) -> Findings:
    if "demand" not in draft or not draft.is_log:
        return
    table, quantities = draft.table, draft.table.rough(draft["demand"])
    sold = [
        s[1] for s, guess in draft.guesses.items() if type(s) is tuple and guess.value == "sale"
    ]
    if is_ledger := bool(sold) and "movement" in draft:
        quantities = quantities[table.coded(draft["movement"]).each(lambda c: text_of(c) in sold)]
    if draft.hint == "returns":
        yield Finding("sign", "returns", "its name says so")
    elif (quantities < 0).sum() < max((quantities > 0).sum(), 1):
        yield Finding("sign", "positive", "most are")
    else:
        why = f"negative figures under {draft.header('demand')} were read as demand, and the others as receipts"
        yield Finding(
            "sign", "negative", why, "" if is_ledger or draft.meaning("demand").is_past else "check"
        )


@RULES.on("sales")
def no_quantity(draft: Draft, scene: Scene) -> Findings:
    if draft.is_log and "item" in draft and not draft.all("demand"):
        why = (
            f"There is no demand, as {draft.table.grid.label} has no Quantity column. Name it, as in "
            "`column demand=HEADER`, or say on Columns that the sales are 1 on every line."
        )
        yield Finding("sign", ONE_A_LINE, why, "question")


@RULES.on("sales")
def item_heads_its_lines(draft: Draft, scene: Scene) -> Findings:
    if (
        not (draft.is_log and "item" in draft and "demand" in draft)
        or draft["item"] == draft.table.heading
    ):
        return
    items, lines = draft.table.coded(draft["item"]), draft.table.coded(draft["demand"]).filled
    named = items.filled | (
        draft.table.coded(draft["description"]).filled if "description" in draft else False
    )
    dated = draft.table.coded(draft["date"]).filled & lines if "date" in draft else lines
    if dated.any() and not (named & dated).any():
        yield Finding("blank_item", "as above", "each item heads its lines")
    elif (dated & ~named).sum() > _BLANK_SHARE * len(named) and scene.options.get(
        "skip_bad_rows"
    ) != "yes":
        runs = 1 + np.count_nonzero(np.diff(items.codes[items.filled]))
        if 2 < runs < 1.5 * len(items.cells) and named[dated.argmax()]:
            why = f"{draft.header('item')} is empty on many lines, which were taken to be of the item above"
            yield Finding("blank_item", "as above", why, "check")
            return
        why = (
            f"{draft.table.place(int(np.argmax(dated & ~named)), draft['item'])}: many lines have no "
            "item. Name it on every line, say on Columns that it is as above, or set `skip_bad_rows=yes`."
        )
        yield Finding("blank_item", "unknown", why, "question")


@RULES.on("items", "stock", "sales")
def rows_without_item(draft: Draft, scene: Scene) -> Findings:
    if not draft.is_log and "item" in draft and draft.has("period", "demand", "on_hand"):
        figures = draft.table.coded(draft.first("period", "demand", "on_hand")).filled
        named = [draft.table.coded(i).filled for i in draft.all("item", "description")]
        if (unnamed := (figures & ~np.any(named, axis=0)).sum()) > max(
            3, 2 * _BLANK_SHARE * figures.sum()
        ):
            why = f"{unnamed:,} rows of {draft.table.grid.label} have figures and no item"
            yield Finding("blank_item", "unknown", why, "check")


@RULES.on("items", "stock")
def empty_is_zero(draft: Draft, scene: Scene) -> Findings:
    """An accounting report prints nothing for 0."""
    figures = [
        draft.table.rough(i) for i in draft.all("demand", "on_hand") if draft.table.is_filled(i)
    ]
    if any(np.isnan(column).any() for column in figures):
        if draft.has("received", "stock_value") and not any(
            (column == 0).any() for column in figures
        ):
            yield Finding(
                "blank_figure",
                "zero",
                f"{draft.table.grid.label} has no 0, so its empty cells were read as 0",
                "note",
            )
        else:
            yield Finding("blank_figure", "a fault", "it may have been forgotten")


@RULES.on("items", *DEMANDS)
def period_in_header(draft: Draft, scene: Scene) -> Findings:
    if "demand" not in draft or (period := draft.meaning("demand").period) not in DAYS_IN:
        return
    if not draft.is_log:
        yield Finding("period", str(period), "the header says so")
        return
    # "Daily usage" once a week is a rate, and not that week's demand. So is one in a snapshot.
    is_snapshot = "on_hand" in draft and "order_no" not in draft
    if (
        period != (step := draft.value("step").partition(" ")[0])
        or is_snapshot
        or draft.meaning("demand").is_average
    ):
        why = f"{draft.header('demand')} was read as a rate per {period}"
        yield Finding("period", str(period), why, "note" if period != step else "")


@RULES.on("items", "sales")
def period_in_title(draft: Draft, scene: Scene) -> Findings:
    if not _is_timeless(draft) or draft.is_log or scene.options.get("per"):
        return
    for place, title in _titles(draft):
        # "Monthly usage report" names a period, and "Monthly meeting" does not.
        periods = [m.period for m in meanings_within(title) if m.field == "demand" and m.period]
        if (period := periods[0] if periods else period_alone(title)) in DAYS_IN.keys() - {"year"}:
            why = (
                f"{place}: {quoted(title)} suggests demand per {period}, but the header does not "
                f"say so. Set `per={period}` or `per=year`."
            )
            yield Finding("period", str(period), why, "question")


@RULES.on("items", "sales")
def span_of_total(draft: Draft, scene: Scene) -> Findings:
    """What was sold or used is a total over some days: those of an option, a title or a header."""
    if not _is_timeless(draft) or (
        draft.is_log and (draft.has("date", "month") or _has_heads(draft, scene))
    ):
        return
    meaning, header, asked = draft.meaning("demand"), draft.header("demand"), scene.options.get
    is_total = (
        draft.is_log
        or meaning.period == UNCLEAR
        or draft.value("period") == "span"
        or "span" in draft.pinned
    )
    is_past = meaning.is_past or not read_header(draft.table.names[draft["demand"]]).field
    is_past |= "sales" in draft.headers_say("amount") and meaning.field == "quantity"
    undated = [d for d in scene.of("sales") if d.is_log and d.has_items and "date" not in d]
    has_sales = any(other.has_items for other in scene.of("sales"))
    if not is_total and (not is_past or asked("per") or has_sales):
        if is_past and not asked("per") and draft.role == "items":
            why = f"{header} was read as a year's demand, unless it is the sum of the sales; empty it to plan from those"
            yield Finding("period", "year", why, "note")
        return
    if not draft.is_log:
        yield Finding("period", "span", "it is a total over some days")
    name = draft.table.names[draft["demand"]]
    if days := asked("history_days"):
        yield Finding("span", str(days), "`history_days` says so")
    elif not undated[1:] and (
        days := (days_named(name) if meaning.period else None) or _days_in_titles(draft)
    ):
        yield Finding(
            "span",
            str(days),
            f"{header} was read as the total of {days:,} days, as its header or title says",
            "note",
        )
    elif draft.is_log or meaning.period or ("received" in draft and meaning.rank):
        what = (
            "names a span of time"
            if meaning.period
            else f"in {draft.table.grid.label} has no dates, and may not be a year's demand"
        )
        why = f"{header} {what}. Give the days that it covers, as in `history_days={90 if meaning.period else _YEAR}`."
        yield Finding("span", "", why, "question")
    else:
        why = f"{header} was read as a year's demand; `history_days` gives the days that it covers"
        yield Finding("span", str(_YEAR), why, "check")


@RULES.on(*WITH_ITEMS, "suppliers")
def unit_of_lead_time(draft: Draft, scene: Scene) -> Findings:
    if "lead_time" in draft and (period := draft.meaning("lead_time").period or "day") in DAYS_IN:
        yield Finding(
            "lead_time_unit",
            period,
            "the header says so" if draft.meaning("lead_time").period else "that is usual",
        )


@RULES.on()
def decimal_mark(draft: Draft, scene: Scene) -> Findings:
    """For a column in which every text is like 1.234, by the other columns or the commas."""
    table, figures = draft.table, draft.all(*_FIGURES)
    if scene.options.get("decimal") or not any(
        isinstance(c, str) for i in figures for c in table.sample(i)
    ):
        return
    shown, unclear = set(), []
    for column in figures[:20] + figures[20:][-5:]:
        texts = [cell for cell in table.coded(column).cells if isinstance(cell, str)]
        shown |= (own := marks_shown(texts))
        unclear += (
            []
            if own
            else [
                (column, t) for t in texts if spelling(t).is_ambiguous and not spelling(t).currency
            ][:1]
        )
    shown = shown or ({"point"} if table.grid.delimiter == "," else set())
    if len(shown) == 1 and (mark := shown.pop()):
        why = "the other figures are written so"
        for column, text in unclear[:1]:
            value = text_of(number_of(text, mark, signed=True))
            why = f"in {table.column_place(column)}, {quoted(text)} was read as {value}, with a decimal {mark}"
        yield Finding("decimal", mark, why, "note" if unclear else "")
    elif unclear:
        yield Finding(
            "decimal",
            "",
            f"{quoted(unclear[0][1])} could have either decimal mark; `decimal` says which",
            "note",
        )


def _is_timeless(draft: Draft) -> bool:
    return "demand" in draft and draft.value("period") in ("", "span")


def _has_heads(draft: Draft, scene: Scene) -> bool:
    return "order_no" in draft and any(not d.has_items and "date" in d for d in scene.of("sales"))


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


def _days_in_titles(draft: Draft) -> int | None:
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
