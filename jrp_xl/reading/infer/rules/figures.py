"""Rules for what the cells of figures mean: their sign, their gaps and their decimal mark."""

import numpy as np

from jrp_xl.model.mapping import ONE_A_LINE
from jrp_xl.reading.cells.grid import quoted, text_of
from jrp_xl.reading.cells.numbers import marks_shown, number_of, spelling
from jrp_xl.reading.infer.draft import LISTS, WITH_ITEMS, Draft, Scene
from jrp_xl.reading.infer.rules import Findings, Rules, asked, noted, sure, unsure
from jrp_xl.reading.vocabulary.fields import FIELDS
from jrp_xl.reading.vocabulary.headers import DAYS_IN

RULES = Rules()
_FIGURES = tuple(name for name, field in FIELDS.items() if field.is_figure)
# With more of its cells blank, a column is filled in only once for several lines.
_BLANK_SHARE = 0.2
_MOST_COLUMNS = 25


@RULES.on("sales")
def sign_of_sales(draft: Draft, scene: Scene) -> Findings:
    if not ("demand" in draft and draft.is_log):
        return
    quantities, sold = draft.figures("demand"), draft.words_of("sale")
    for column in draft.all("movement") if sold else ():
        quantities = quantities[draft.table.coded(column).each(lambda cell: text_of(cell) in sold)]
    if draft.hint == "returns":
        yield sure("sign", "returns")
    elif (quantities < 0).sum() < max((quantities > 0).sum(), 1):
        yield sure("sign", "positive")
    else:
        yield (sure if sold or draft.meaning("demand").is_past else unsure)("sign", "negative")


@RULES.on("sales")
def no_quantity(draft: Draft, scene: Scene) -> Findings:
    if draft.is_log and "item" in draft and not draft.all("demand"):
        yield asked("sign", ONE_A_LINE)


@RULES.on("sales")
def item_heads_its_lines(draft: Draft, scene: Scene) -> Findings:
    table, is_log = draft.table, draft.is_log and "item" in draft and "demand" in draft
    if not is_log or draft["item"] == table.heading:
        return
    items, named = table.coded(draft["item"]), draft.filled("item", "description")
    lines = draft.filled("demand") & (draft.filled("date") if "date" in draft else True)
    has_many = (lines & ~named).sum() > _BLANK_SHARE * len(named)
    if lines.any() and not (named & lines).any():
        yield sure("blank_item", "as above")
    elif has_many and scene.options.get("skip_bad_rows") != "yes":
        runs = 1 + np.count_nonzero(np.diff(items.codes[items.filled]))
        if 2 < runs < 1.5 * len(items.cells) and named[lines.argmax()]:
            yield unsure("blank_item", "as above")
        else:
            cell = table.place(int(np.argmax(lines & ~named)), draft["item"])
            yield asked("blank_item", "unknown", cell=cell)


@RULES.on(*LISTS, "sales")
def rows_without_item(draft: Draft, scene: Scene) -> Findings:
    is_list = not draft.is_log and "item" in draft and draft.has("period", "demand", "on_hand")
    if is_list and draft.table.has_gaps(draft["item"]):
        rows = draft.table.coded(draft.first("period", "demand", "on_hand")).filled
        count = int((rows & ~draft.filled("item", "description")).sum())
        if count > max(3, 2 * _BLANK_SHARE * rows.sum()):
            yield unsure("blank_item", "unknown", count=count)


@RULES.on(*LISTS)
def empty_is_zero(draft: Draft, scene: Scene) -> Findings:
    """An accounting report prints nothing for 0."""
    columns = list(filter(draft.table.is_filled, draft.all("demand", "on_hand")))
    if any(map(draft.table.has_gaps, columns)):
        has_zeros = any((draft.table.rough(column) == 0).any() for column in columns)
        is_report = draft.has("received", "stock_value") and not has_zeros
        yield noted("blank_figure", "zero") if is_report else sure("blank_figure", "a fault")


@RULES.on(*WITH_ITEMS, "suppliers")
def unit_of_lead_time(draft: Draft, scene: Scene) -> Findings:
    if "lead_time" in draft and (period := draft.meaning("lead_time").period or "day") in DAYS_IN:
        yield sure("lead_time_unit", period)


@RULES.on()
def decimal_mark(draft: Draft, scene: Scene) -> Findings:
    """For a column in which every text is like 1.234, by the other columns or the commas."""
    table, figures = draft.table, draft.all(*_FIGURES)[:_MOST_COLUMNS]
    has_text = any(isinstance(cell, str) for column in figures for cell in table.sample(column))
    shown, unclear = set(), []
    for column in figures if has_text and not scene.options.get("decimal") else ():
        texts = [cell for cell in table.coded(column).cells if isinstance(cell, str)]
        shown |= (own := marks_shown(texts))
        both = (t for t in texts if spelling(t).is_ambiguous and not spelling(t).currency)
        unclear += [(column, text) for text in ([] if own else list(both)[:1])]
    marks = shown or ({"point"} if has_text and table.grid.delimiter == "," else set())
    for mark in marks if len(marks) == 1 else ():
        yield sure("decimal", mark)
        for column, text in unclear[:1]:
            number, where = text_of(number_of(text, mark, signed=True)), table.column_place(column)
            yield noted("decimal", mark, text=quoted(text), number=number, where=where)
    if unclear and len(marks) != 1:
        yield sure("decimal", "")
