"""Rules for tables side by side: which are used, which lists the items, and how they join."""

from collections.abc import Callable

import numpy as np

from jrp_xl.model.mapping import IGNORE, ROLE
from jrp_xl.model.wording import listed
from jrp_xl.reading.cells.grid import quoted, text_of
from jrp_xl.reading.cells.numbers import looks_numeric
from jrp_xl.reading.infer.draft import (
    DEMANDS,
    LISTS,
    LOOSE,
    WITH_ITEMS,
    Draft,
    Finding,
    Findings,
    Rules,
    Scene,
)
from jrp_xl.reading.tables.item_keys import ItemIndex
from jrp_xl.reading.vocabulary import key_of, keys_within
from jrp_xl.reading.vocabulary.fields import COUNTS, ITEM_FIELDS, PRICES, SUPPLIERS
from jrp_xl.reading.vocabulary.headers import UNCLEAR
from jrp_xl.reading.vocabulary.words import without_count_word

# The first say which tables there are to count, before any quantity is settled.
EARLY_RULES, RULES = Rules(), Rules()
_WORTH_JOINING = (
    *ITEM_FIELDS.keys() - {"item"},
    *PRICES,
    "status",
    "discontinued",
    "active",
    "limit",
)
_TOP_ROWS, _MOSTLY = 50, 0.9


@EARLY_RULES.on()
def hidden_sheet(draft: Draft, scene: Scene) -> Findings:
    if draft.table.grid.hidden and draft.role in WITH_ITEMS and not _is_wanted(draft, scene):
        if any(other.gives_demand and not other.table.grid.hidden for other in scene.drafts):
            yield Finding(ROLE, IGNORE, "the sheet is hidden")


@EARLY_RULES.on(*WITH_ITEMS)
def set_aside(draft: Draft, scene: Scene) -> Findings:
    """Beside a whole item table, sheets such as "Old prices" and "Notes" change nothing."""
    name = draft.table.grid.name
    if "outdated" in keys_within("asides", name) or key_of("asides", name) == "remark":
        if not (draft.is_whole or _is_wanted(draft, scene)) and any(
            d.is_whole for d in scene.drafts
        ):
            yield Finding(ROLE, IGNORE, "by its name, it is no longer in use")


@EARLY_RULES.on(*WITH_ITEMS)
def pivot_table(draft: Draft, scene: Scene) -> Findings:
    def is_pivot(other: Draft) -> bool:
        return any(key_of("asides", name) == "pivot" for name in other.table.names[:9])

    if is_pivot(draft) and not _is_wanted(draft, scene):
        if any(other.has(*COUNTS) and not is_pivot(other) for other in scene.of(*WITH_ITEMS)):
            yield Finding(ROLE, IGNORE, "it is a pivot table, which sums up another")


@EARLY_RULES.on("sales")
def lines_of_purchases(draft: Draft, scene: Scene) -> Findings:
    heads = [d for d in scene.of("sales", "purchases") if not d.has_items]
    are_lines = draft.has_items and "order_no" in draft and "date" not in draft
    if are_lines and heads and all(d.role == "purchases" for d in heads) and draft.hint != "sales":
        yield Finding(ROLE, "open_orders", "its orders are placed with suppliers")


@EARLY_RULES.on("open_orders")
def other_open_orders(draft: Draft, scene: Scene) -> Findings:
    if any(ROLE in other.pinned for other in scene.of("open_orders")):
        yield Finding(ROLE, "purchases", "you named another table as the open orders")


@RULES.on(*DEMANDS)
def one_source(draft: Draft, scene: Scene) -> Findings:
    """Of several tables of sales, one may sum up or copy another."""
    if not draft.has_items:
        return
    best = _sources(draft.role, scene)
    if draft in best or (
        draft.hint == "returns" and "date" in draft and best and "date" in best[0]
    ):
        return
    if draft.has("unit_cost", "on_hand") and not draft.has("date", "order_no"):
        why = "its sales are in another table"
        yield Finding(ROLE, "items", f"{why}, and it has costs or stock")
        yield from (Finding(column, IGNORE, why) for column in draft.all("period", "demand"))
    else:
        why = f"{quoted(draft.name)} was not read, as another table gives the {draft.role}"
        is_guess = "date" in draft and "item" in draft and not any(ROLE in d.pinned for d in best)
        yield Finding(ROLE, IGNORE, why, "check" if is_guess else "")


@RULES.on(*DEMANDS)
def same_columns(draft: Draft, scene: Scene) -> Findings:
    """Tables with the same columns are the parts of one, unless they repeat each other."""
    best, role = _sources(draft.role, scene), draft.role
    if len(best) < 2 or draft not in best or not draft.has_items:
        return
    names = listed([quoted(other.name) for other in best])
    if _are_alike(best) and _are_apart(best):
        yield Finding(
            ROLE, role, f"the {role} of {names} were added up; `{role}` names one alone", "check"
        )
    else:
        why = f"{names} could each be the {role} table. Choose one, as in `{role}={best[0].name}`."
        yield Finding(ROLE, role, why, "question")


@RULES.on(*WITH_ITEMS)
def lists_the_items(draft: Draft, scene: Scene) -> Findings:
    if len(scene.of(*WITH_ITEMS)) < 2 or draft.is_log:
        return
    best = _main_tables(scene)
    if len(best) > 1 and draft in best and all(d.role == "items" and d.gives_demand for d in best):
        why = (
            f"The sheets {listed([quoted(other.name) for other in best])} each hold an item table. "
            f"Choose one, as in `sheet={best[0].name}`."
        )
        yield Finding(ROLE, "items", why, "question")
    if draft is best[0]:
        yield Finding("complete", "yes", "it says most of what a plan needs of each item")
    else:
        yield Finding("complete", "no", f"the items are those of {quoted(best[0].name)}")


@RULES.on("items")
def another_list(draft: Draft, scene: Scene) -> Findings:
    """Another whole item table is an alternative, and a sum of the sales is a report on them."""
    main, sales = main_table(scene), [d for d in scene.of("sales") if d.has_items]
    if "demand" not in draft or not draft.guesses[ROLE].sure:
        return
    column, meaning = draft["demand"], draft.meaning("demand")
    lists = [d for d in scene.of("items") if d.gives_demand]
    if draft is not main and main.gives_demand and main.has_cost and draft.has_cost:
        yield Finding(ROLE, IGNORE, f"the items are those of {quoted(main.name)}")
    elif sales and meaning.period in (None, UNCLEAR):
        # A list's "Sold" covers a time that nobody knows. Its "Usage" may be meant as a year's.
        named = [d for d in sales if d.hint == "sales"]
        gives_way = meaning.is_past and any(d.given_as or meaning.rank for d in named)
        counts = sum(np.nansum(d.table.rough(i)) for d in sales for i in d.all("demand", "period"))
        if (
            draft is not main
            or gives_way
            or np.isclose(counts, np.nansum(draft.table.rough(column)), 0.01)
        ):
            yield Finding(column, IGNORE, "the sales themselves are in another table")
    elif main not in lists and len(lists) > 1 and not main.gives_demand:
        why = (
            f"The sheets {listed([quoted(d.name) for d in lists])} each give a demand. Put their "
            f"rows into one table with a Month or Date column, or choose one, as in `sheet={lists[0].name}`."
        )
        yield Finding(ROLE, "items", why, "question")


@RULES.on(*WITH_ITEMS)
def code_of_other_tables(draft: Draft, scene: Scene) -> Findings:
    """Other tables may know the items by another of the main table's columns."""
    others = [d for d in scene.of(*WITH_ITEMS) if d is not draft and "item" in d]
    if not others or draft is not main_table(scene) or "item" not in draft:
        return
    table, own = draft.table, _index(draft)
    lost = [text for d in others for text in d.table.texts(d["item"])[:500] if own.find(text) < 0]
    for column in _other_labels(draft) if lost else ():
        index = ItemIndex(texts := table.texts(column))
        is_unique = draft.meanings[column].field or 1.1 * len(texts) >= len(
            table.texts(draft["item"])
        )
        if is_unique and 4 * sum(index.find(text) >= 0 for text in lost) > min(
            len(lost), len(texts)
        ):
            yield Finding(column, "other_code", "another table knows the items by it")


@RULES.on(*WITH_ITEMS)
def matches_the_items(draft: Draft, scene: Scene) -> Findings:
    """Of a table's columns, the item is the one that the main table knows best."""
    main = main_table(scene)
    if draft is main or "item" not in draft or not main.has_items:
        return
    index = _index(main)
    share = _share_known(draft, draft["item"], index)
    others = [*draft.all("description"), *_other_labels(draft)] if share < 1 else []
    # A column of categories may match a table of totals.
    others = [
        i
        for i in others
        if 2 * len(draft.table.texts(i)) > len(draft.table.texts(draft["item"])) or not share
    ]
    shares = [_share_known(draft, column, index) for column in others]
    # Any header may hide the codes, but a few matches there are chance.
    if (
        shares
        and max(shares) > share + 0.1
        and (draft.meanings[best := others[shares.index(max(shares))]].field or max(shares) > 0.5)
    ):
        yield Finding(best, "item", f"it matches the items of {quoted(main.name)}")
        if "description" not in draft and draft.meaning("item").field in ("name", "description"):
            yield Finding(draft["item"], "description", "it names the item")


@RULES.on(*WITH_ITEMS)
def finds_no_items(draft: Draft, scene: Scene) -> Findings:
    main = main_table(scene)
    if (
        draft is main
        or not (draft.has_items or draft.role == "items")
        or not draft.guesses[ROLE].sure
    ):
        return
    if not (main.has_items and draft.has_items) or (
        draft.role == "items" and not draft.has(*_WORTH_JOINING)
    ):
        yield Finding(ROLE, IGNORE, "it adds nothing to the items")
    elif (
        "item" in draft
        and draft.role in ("sales", "stock")
        and not (main.is_log and draft.role == main.role)
    ):
        share, label = _share_known(draft, draft["item"], _index(main)), draft.table.grid.label
        if draft.role == "stock" and "item" in main:  # it may well have more items than are sold
            share = max(share, covered := _share_known(main, main["item"], _index(draft)))
            if main.is_log and not draft.is_log and covered < _MOSTLY <= 2 * share:
                why = f"items that have sold and are not in {label} are ordered too, as if they had run out"
                yield Finding("complete", "no", why, "check", for_orders=True)
        if not share and not draft.hint and main.gives_demand:
            yield Finding(ROLE, IGNORE, "it has none of the items")
        elif share < 0.5:
            why = (
                f"{1 - share:.0%} of the rows of {label} match no item of {main.table.grid.label}; "
                f"check that {draft.header('item')} has the items' codes"
            )
            yield Finding(draft["item"], "item", why, "check", for_orders=draft.role == "stock")


def main_table(scene: Scene) -> Draft:
    """The table that says which items there are, as `apply` will choose it."""
    tables = scene.of(*WITH_ITEMS)
    return _narrowed(
        tables,
        lambda d: d.value("complete") == "yes" and not d.is_log,
        lambda d: d.value("complete") == "yes" or (d.role in DEMANDS and d.has_items),
        lambda d: d.role == "sales",
        lambda d: d.hint != "returns",
        lambda d: d.role in LISTS,
    )[0]


def _main_tables(scene: Scene) -> list[Draft]:
    """The lists that say most of what a plan needs, or else the sales. The best is first."""
    tables = [d for d in scene.of(*WITH_ITEMS) if d.has_items or d.role == "items"]
    sales = [d for d in tables if d.role == "sales"]
    sales_have_costs = any(d.gives_demand and "unit_cost" in d for d in tables)

    def is_list(draft: Draft) -> bool:
        return not draft.is_log and (draft.role != "stock" or not draft.all("period"))

    def is_complete(draft: Draft) -> bool:
        """A stock list may lack the items that have run out, unless it shows some."""
        if not (is_list(draft) and draft.role == "stock" and "on_hand" in draft and sales):
            return False
        is_first = draft is scene.drafts[0] and all(d.given_as for d in sales)
        shows_none_left = (draft.table.rough(draft["on_hand"]) == 0).any()
        return bool(is_first or shows_none_left)

    best = _narrowed(
        tables or scene.of(*WITH_ITEMS),
        lambda d: d.value("complete") != "no",
        lambda d: d.value("complete") == "yes" or _is_wanted(d, scene),
        lambda d: is_list(d) and d.is_called("items") and (d.gives_demand or d.has_cost),
        lambda d: is_list(d) and d.gives_demand and (d.has_cost or d.has(*SUPPLIERS)),
        lambda d: is_list(d) and d.has_cost and d.hint != "stock",
        lambda d: (
            is_list(d) and d.has("stock_value", "unit_cost", "price") and not sales_have_costs
        ),
        is_complete,
        lambda d: d.gives_demand,
        lambda d: d.role in LISTS,
        lambda d: d.role != "forecast",
        lambda d: "unit_cost" in d,
    )
    return sorted(best, key=lambda d: -sum(name in d for name in ITEM_FIELDS))


def _narrowed(drafts: list[Draft], *tests: Callable[[Draft], object]) -> list[Draft]:
    """Those that pass each test in turn. A test that none passes is skipped."""
    for test in tests:
        drafts = list(filter(test, drafts)) or drafts if len(drafts) > 1 else drafts
    return drafts


def _is_wanted(draft: Draft, scene: Scene) -> bool:
    return draft.table.grid.is_called(scene.options.get("sheet"))


def _sources(role: str, scene: Scene) -> list[Draft]:
    best = _narrowed(
        [d for d in scene.of(role) if d.has_items and d.hint != "returns"],
        lambda d: ROLE in d.pinned,
        lambda d: _is_wanted(d, scene),
        lambda d: d.has("period", "date", "order_no"),
        lambda d: "item" in d or _names_items(d, scene),
        lambda d: d.is_called("items"),
        lambda d: d.hint == role,
    )
    return (
        best if _are_alike(best) else _narrowed(best, lambda d: "date" in d, lambda d: d.has_cost)
    )


def _names_items(draft: Draft, scene: Scene) -> bool:
    """Whether any header of a table with items across is an item of another table."""
    indices = [_index(other) for other in scene.drafts if "item" in other]
    return any(index.find(name) >= 0 for index in indices for name in draft.table.names)


def _are_alike(drafts: list[Draft]) -> bool:
    """Whether they have the same headers, but for their periods."""
    names = (
        [n for i, n in enumerate(d.table.names) if n and d.value(i) != "period"] for d in drafts
    )
    return len(set(map(tuple, names))) < 2


def _are_apart(drafts: list[Draft]) -> bool:
    """Whether no table is a copy of another, as "Raw" and "Cleaned" are."""
    if drafts[0].all("period"):
        periods = [name for d in drafts for name in {d.table.names[i] for i in d.all("period")}]
        return len(set(periods)) == len(periods)
    tops = [
        [row for row in d.table.rows[:_TOP_ROWS] if any(map(looks_numeric, row))] for d in drafts
    ]
    lines = [{tuple(map(text_of, row)) for row in top} for top in tops]
    return len(set().union(*lines)) > 0.8 * sum(map(len, lines))


def _other_labels(draft: Draft) -> list[int]:
    """Columns without a field that might name an item."""
    known = [
        i for i in draft.headed("item", "name", "description") if draft.value(i) in ("", IGNORE)
    ]
    texts = [
        i for i in draft.unknown() if not draft.table.holds_numbers(i) and i != draft.table.heading
    ]
    texts = [i for i in texts if key_of("asides", draft.table.names[i]) != "remark"]
    return [
        i for i in known if draft.meanings[i].rank < LOOSE or not draft.table.holds_numbers(i)
    ] + texts


def _index(draft: Draft) -> ItemIndex:
    table = draft.table
    names = [table.names[i] for i in draft.all("item_sales")]
    names += [
        text for i in draft.all("item", "description", "other_code") for text in table.texts(i)
    ]
    return ItemIndex(
        names,
        [[without_count_word(name) or "" for name in names]] if draft.all("item_sales") else [],
    )


def _share_known(draft: Draft, column: int, index: ItemIndex) -> float:
    """The share of the table's named rows whose cell in this column is an item of the index."""
    coded = draft.table.coded(column)
    named = coded.filled | draft.table.coded(draft["item"]).filled
    return float((coded.each(index.find, int) >= 0)[named].mean()) if named.any() else 0.0
