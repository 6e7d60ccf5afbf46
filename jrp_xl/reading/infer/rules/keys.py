"""Rules for the columns that say which item a row is about, and when."""

import numpy as np

from jrp_xl.model.mapping import IGNORE
from jrp_xl.reading.cells.dates import stamp_of
from jrp_xl.reading.cells.grid import text_of
from jrp_xl.reading.cells.long_rows import groups_of
from jrp_xl.reading.infer.draft import LOOSE, Draft, Scene
from jrp_xl.reading.infer.rules import Findings, Rules, noted, sure, unsure
from jrp_xl.reading.tables.table import MAX_ROWS
from jrp_xl.reading.vocabulary.fields import COSTS, COUNTS, FIELDS, PRICES, SUPPLIERS
from jrp_xl.reading.vocabulary.headers import meanings_within, period_in, spaced
from jrp_xl.reading.vocabulary.words import are_flags, is_total, without_count_word

RULES = Rules()
# Two columns name the same things if they have about as many distinct cells.
_ALIKE = 1.25
# In a log, a name is on at least this many lines on average.
_LINES_PER_NAME = 5
_OF_ORDERS = ("order_no", "purchase_no", "customer", *SUPPLIERS)


@RULES.on()
def holds_the_dates(draft: Draft, scene: Scene) -> Findings:
    """Plain numbers are dates only under a date's header, or in a table that was named."""
    headed, unknown = draft.headed("date"), draft.unknown()
    stray = [i for i in headed if draft.meanings[i].rank >= LOOSE]
    likely = [i for i in headed + draft.headed("week", "month", "day") if i not in stray]
    for column in (*likely, *unknown, *stray, *draft.headed("year")):
        is_bare = column in unknown and not draft.given_as
        if holds_dates(draft, column, "" if is_bare else grain_expected(draft, column)):
            yield sure(column, "date")
            return
    yield from (sure(column, "date") for column in headed[:1] if not draft.meanings[column].rank)


@RULES.on()
def words_in_header(draft: Draft, scene: Scene) -> Findings:
    """For want of any quantity, cost or stock, a longer header with its name in it will do."""
    table, ranks = draft.table, dict[str, int]()  # the loosest rank that counts for each field
    if draft.headed("item", "name", "description") and not draft.has(*COUNTS, "period", "on_hand"):
        ranks |= {"quantity": 0} if "date" in draft or not scene.drafts[1:] else {}
        ranks |= {"demand": 0} if "date" in draft else {}
        ranks |= (
            {"on_hand": LOOSE} if draft.hint == "stock" and not scene.any_has("on_hand") else {}
        )
    if not scene.any_has(*COSTS, "holding_cost"):
        ranks["unit_cost"] = 0 if scene.any_has(*PRICES) else 1
    # The header of the fewest words wins. Of stock by month, that is the last.
    columns = sorted(draft.unknown(), key=lambda i: -len(spaced(table.names[i]).split()))
    found = {
        meaning.field: column
        for column in filter(table.holds_numbers, columns if ranks else ())
        for meaning in meanings_within(table.names[column])[:2]
        if meaning.rank <= ranks.get(str(meaning.field), -1)
    }
    yield from (unsure(column, field) for field, column in found.items())


@RULES.on()
def item_code(draft: Draft, scene: Scene) -> Findings:
    """The code is the key, or else the name."""
    table, labels = draft.table, _labels(draft)
    beside = draft.all("description") + labels
    codes = [i for i in draft.headed("item") if _is_code(draft, i, beside)]
    codes.sort(key=lambda i: (draft.meanings[i].rank, table.holds_numbers(i), _counts_up(draft, i)))
    if not labels and (not codes or draft.meanings[codes[0]].rank):
        # With no sure header, the column that tells most items apart has them.
        codes = [i for i in codes if not _counts_up(draft, i)] + _unnamed_text(draft) or codes
        codes.sort(key=lambda i: -len(table.texts(i)))
    if keys := codes or labels or draft.headed("name", "description", "item"):
        yield sure(keys[0], "item")


@RULES.on()
def item_in_headings(draft: Draft, scene: Scene) -> Findings:
    has_lines = draft.table.heading is not None and draft.has(*COUNTS) and "date" in draft
    if has_lines and not ("item" in draft and is_surely_the_item(draft)):
        yield unsure(draft.table.heading, "item")


@RULES.on()
def item_on_every_line(draft: Draft, scene: Scene) -> Findings:
    """What stands only on a voucher's first line is its party."""
    if not (draft.has("item") and draft.has(*COUNTS)) or draft["item"] == draft.table.heading:
        return
    if draft.meaning("item").field != "item" and draft.meaning("item")[:2] != ("name", 0):
        lines = draft.table.coded(draft.first(*COUNTS)).filled
        columns = (draft["item"], *_labels(draft), *_unnamed_text(draft))
        shares = {i: draft.table.coded(i).filled[lines].mean() for i in columns}
        if (
            shares[draft["item"]] < 0.7
            and shares[best := max(shares, key=shares.__getitem__)] > 0.9
        ):
            yield (noted if draft.meanings[best].field else unsure)(best, "item")


@RULES.on()
def item_name(draft: Draft, scene: Scene) -> Findings:
    """It stays much the same for an item, as a remark or a customer does not."""
    for column in _labels(draft) if draft.all("item") else ():
        if column != draft["item"] and _describes(draft, column):
            yield sure(column, "description")
            return


@RULES.on()
def items_across(draft: Draft, scene: Scene) -> Findings:
    """With dates down and no item column, each column of figures is an item: even A, B or D."""
    table, names = draft.table, draft.table.names
    if draft.all("item") or "date" not in draft or table.across or len(table.rows) > MAX_ROWS:
        return
    counts = [i for i in draft.all(*COUNTS) if len(names[i]) > 1]
    if len(draft.unknown()) < 10 * len(counts) or draft.has(*_OF_ORDERS):
        return
    date, grain = draft["date"], grain_expected(draft, draft["date"])
    dates = [cell for cell in table.sample(date) if (s := stamp_of(cell, grain)) and not s.number]
    is_log = "location" not in draft and 4 * len(set(dates)) < 3 * len(dates)
    figures = [
        i
        for i, name in enumerate(names)
        if name and i != date and not is_total(name) and not (draft.meanings[i].field and name[1:])
        if table.holds_numbers(i) or are_flags(table.sample(i)) or not table.is_filled(i)
    ]
    words = [i for i in draft.unknown() if i not in figures and len(table.texts(i)) > 1]
    if holds_dates(draft, date, grain) and not is_log and 3 * len(words) < len(figures):
        # Beside QTY_B1 and QTY_B2, PROMO_B1 is no item.
        marked = [i for i in figures if without_count_word(names[i])]
        items = marked if len(marked) > 1 else figures
        firsts = {names[i]: i for i in reversed(items)}
        find = unsure if 2 * len(firsts) <= len(items) else sure
        yield from (find(i, "item_sales") for i in (items if find is sure else firsts.values()))
        yield from (sure(column, IGNORE) for column in counts)


@RULES.on()
def date_beside_periods(draft: Draft, scene: Scene) -> Findings:
    """Two dated headers may be chance. Beside more, a date is a remark on the item."""
    if "date" in draft and (periods := draft.all("period")):
        yield from (sure(i, IGNORE) for i in (draft.all("date") if len(periods) > 2 else periods))


def is_surely_the_item(draft: Draft) -> bool:
    """A header that we do not know, or just "Name", may be a customer's or a region's."""
    field, rank = draft.meaning("item")[:2]
    return (field, rank) in (("item", 0), ("item", 1), ("name", 0), ("name", 1), ("description", 0))


def grain_expected(draft: Draft, column: int) -> str:
    """What a plain number in a column of dates counts."""
    field = draft.meanings[column].field
    if field in ("week", "month", "year"):
        return "quarter" if period_in(draft.table.names[column]) == "quarter" else str(field)
    return "day"


def holds_dates(draft: Draft, column: int, grain: str = "") -> bool:
    cells = draft.table.sample(column)[:40]
    stamps = [stamp for cell in cells if (stamp := stamp_of(cell, grain or None))]
    if not draft.meanings[column].field:
        # "M1" and "W2" are more likely a machine and a warehouse.
        are_dated = all(stamp.day or stamp.swapped for stamp in stamps)
        are_month_names = len(stamps) == len(cells) and all(text_of(c).isalpha() for c in cells)
        if not (are_dated or are_month_names) or any(stamp.grain == "year" for stamp in stamps):
            return False
    return 2 * len(stamps) > len(cells)


def _labels(draft: Draft) -> list[int]:
    labels = [i for i in draft.headed("name", "description") if draft.table.is_filled(i)]
    # In some exports "Item" is the number of an order's line.
    return sorted(labels, key=draft.table.holds_numbers) if draft.headed("name")[1:] else labels


def _is_code(draft: Draft, column: int, labels: list[int]) -> bool:
    """A loose header such as "ID" may be that of a line, and "Brand" of a group of items."""
    table, rank = draft.table, draft.meanings[column].rank
    if not (labels and table.is_filled(column)):
        return table.is_filled(column)
    is_dated = any(not draft.meanings[i].rank for i in draft.headed("date"))
    if rank == 0 and not (is_dated and _counts_up(draft, column) and "on_hand" not in draft):
        return True
    codes, names, label = (
        len(table.texts(column)),
        len(table.texts(labels[0])),
        draft.meanings[labels[0]],
    )
    if rank == 0:  # even a "Product ID" may count the lines of a log, in which the names repeat
        is_sold = "quantity" in draft or ("demand" in draft and draft.meaning("demand").is_past)
        return not (is_sold and codes == len(table.rows) >= _LINES_PER_NAME * names)
    if is_dated and names < codes == len(table.rows):
        return False
    if rank > 1 and (_counts_up(draft, column) or label.field == "name" or label.rank == 0):
        return False
    return names <= codes * (1 if rank > 1 else _ALIKE) and codes <= names * _ALIKE


def _counts_up(draft: Draft, column: int) -> bool:
    first = [text_of(cell) for cell in draft.table.sample(column)[:5]]
    return any(first == [str(start + i) for i in range(len(first))] for start in (0, 1))


def _describes(draft: Draft, column: int) -> bool:
    items, meaning = draft.table.coded(draft["item"]), draft.meanings[column]
    is_sure = meaning.rank == 0 or (meaning.field == "name" and is_surely_the_item(draft))
    if is_sure or len(items.cells) == len(items.codes):
        return True
    cells = draft.table.coded(column)
    rows = items.filled & cells.filled
    pairs = groups_of(items.codes[rows], cells.codes[rows])
    return bool(pairs.max(initial=0) < 1.5 * len(np.unique(items.codes[rows])))


def _unnamed_text(draft: Draft) -> list[int]:
    """A column of text left of all the figures: the one that sets the price, or the first."""
    table = draft.table
    figures = draft.all(*(name for name, field in FIELDS.items() if field.is_figure))
    first = min(figures, default=0)
    texts = [
        i
        for i in range(first)
        if draft.value(i) in ("", "movement") and not table.holds_numbers(i)
        if 2 * len(table.sample(i)) > len(table.sample(first)) and not holds_dates(draft, i)
    ]
    if len(texts) > 1 and "date" in draft and draft.has(*PRICES):
        # A line's own number has one price too.
        prices = draft.first("unit_cost", "price", *PRICES)
        kinds = {i: table.groups(i, prices).max() + 1 for i in texts}
        setting = [i for i in texts if 1 < kinds[i] == len(table.coded(i).cells)]
        texts = sorted(setting, key=lambda i: (kinds[i] == len(table.rows), -kinds[i])) or texts
    return texts[:1]
