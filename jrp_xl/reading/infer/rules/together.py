"""Rules for tables side by side: which are used, and which lists the items."""

from collections.abc import Callable

import numpy as np

from jrp_xl.model.mapping import IGNORE, ROLE
from jrp_xl.model.wording import listed
from jrp_xl.reading.cells.grid import quoted, text_of
from jrp_xl.reading.cells.numbers import looks_numeric
from jrp_xl.reading.infer.draft import DEMANDS, LISTS, WITH_ITEMS, Draft, Scene
from jrp_xl.reading.infer.rules import Findings, Rules, asked, sure, unsure
from jrp_xl.reading.infer.rules.matches import index_of
from jrp_xl.reading.vocabulary import key_of, keys_within
from jrp_xl.reading.vocabulary.fields import COSTS, COUNTS, ITEM_FIELDS, SUPPLIERS
from jrp_xl.reading.vocabulary.headers import UNCLEAR

# The first say which tables count, before any quantity is settled.
EARLY_RULES, RULES = Rules(), Rules()
_TOP_ROWS = 50


@EARLY_RULES.on(*WITH_ITEMS)
def hidden_sheet(draft: Draft, scene: Scene) -> Findings:
    is_shown = any(other.gives_demand and not other.table.grid.hidden for other in scene.drafts)
    if draft.table.grid.hidden and is_shown and not scene.wants(draft):
        yield sure(ROLE, IGNORE)


@EARLY_RULES.on(*WITH_ITEMS)
def set_aside(draft: Draft, scene: Scene) -> Findings:
    """Beside a whole item table, sheets such as "Old prices" and "Notes" change nothing."""
    name, is_wanted = draft.table.grid.name, draft.is_whole or scene.wants(draft)
    is_aside = "outdated" in keys_within("asides", name) or key_of("asides", name) == "remark"
    if is_aside and not is_wanted and any(other.is_whole for other in scene.drafts):
        yield sure(ROLE, IGNORE)


@EARLY_RULES.on(*WITH_ITEMS)
def pivot_table(draft: Draft, scene: Scene) -> Findings:
    def is_pivot(other: Draft) -> bool:
        return any(key_of("asides", name) == "pivot" for name in other.table.names[:9])

    sources = (other for other in scene.of(*WITH_ITEMS) if other.has(*COUNTS))
    if is_pivot(draft) and not scene.wants(draft) and not all(map(is_pivot, sources)):
        yield sure(ROLE, IGNORE)


@EARLY_RULES.on("sales")
def lines_of_purchases(draft: Draft, scene: Scene) -> Findings:
    heads = {other.role for other in scene.of("sales", "purchases") if not other.has_items}
    are_lines = draft.has_items and "order_no" in draft and "date" not in draft
    if are_lines and heads == {"purchases"} and draft.hint != "sales":
        yield sure(ROLE, "open_orders")


@EARLY_RULES.on("open_orders")
def other_open_orders(draft: Draft, scene: Scene) -> Findings:
    if any(ROLE in other.pinned for other in scene.of("open_orders")):
        yield sure(ROLE, "purchases")


@RULES.on(*DEMANDS)
def one_source(draft: Draft, scene: Scene) -> Findings:
    """Of several tables of sales, one may sum up or copy another, and still list the items."""
    best, role = _sources(draft.role, scene), draft.role
    are_returns = draft.hint == "returns" and all("date" in d for d in (draft, *best)) and best
    if not draft.has_items or draft in best or are_returns:
        return
    if draft.has("unit_cost", "on_hand") and not draft.has("date", "order_no"):
        yield sure(ROLE, "items", role=role)
        yield from (sure(column, IGNORE, role=role) for column in draft.all("period", "demand"))
    else:
        is_guess = "date" in draft and "item" in draft and not any(ROLE in d.pinned for d in best)
        yield (unsure if is_guess else sure)(ROLE, IGNORE, role=role)


@RULES.on(*DEMANDS)
def same_columns(draft: Draft, scene: Scene) -> Findings:
    """Tables with the same columns are the parts of one, unless they repeat each other."""
    if len(best := _sources(draft.role, scene)) > 1 and draft in best:
        find = unsure if _are_alike(best) and _are_apart(best) else asked
        yield find(ROLE, draft.role, **_names(best))


@RULES.on(*WITH_ITEMS)
def lists_the_items(draft: Draft, scene: Scene) -> Findings:
    if len(scene.of(*WITH_ITEMS)) > 1 and not draft.is_log:
        best = _main_tables(scene)
        if best[1:] and draft in best and all(d.role == "items" and d.gives_demand for d in best):
            yield asked(ROLE, "items", **_names(best))
        yield sure("complete", "yes" if draft is best[0] else "no", **_names(best))


@RULES.on("items")
def another_list(draft: Draft, scene: Scene) -> Findings:
    """Another whole item table is an alternative, and a sum of the sales is a report on them."""
    if "demand" not in draft or not draft.guesses[ROLE].sure:
        return
    main, meaning = scene.main, draft.meaning("demand")
    sales, lists = ([d for d in scene.of(role) if d.gives_demand] for role in ("sales", "items"))
    if draft is not main and main.gives_demand and main.has_cost and draft.has_cost:
        yield sure(ROLE, IGNORE)
    elif sales and meaning.period in (None, UNCLEAR):
        # A list's "Sold" covers a time that nobody knows. Its "Usage" may be meant as a year's.
        named = (d.given_as or meaning.rank for d in sales if d.hint == "sales")
        sold = sum(np.nansum(d.table.rough(i)) for d in sales for i in d.all("demand", "period"))
        is_sum = np.isclose(sold, np.nansum(draft.figures("demand")), 0.01)
        if draft is not main or is_sum or (meaning.is_past and any(named)):
            yield sure(draft["demand"], IGNORE)
    elif len(lists) > 1 and not main.gives_demand:
        yield asked(ROLE, "items", **_names(lists))
    elif draft is not main and main in lists:
        yield unsure(ROLE, "items", main=main.table.grid.label)


def _names(drafts: list[Draft]) -> dict[str, str]:
    return {"names": listed([quoted(draft.name) for draft in drafts]), "first": drafts[0].name}


def _main_tables(scene: Scene) -> list[Draft]:
    """The lists that say most of what a plan needs, or else the sales. The best is first."""
    tables = [d for d in scene.of(*WITH_ITEMS) if d.has_items or d.role == "items"]
    sales = [d for d in tables if d.role == "sales"]
    sales_have_costs = any(d.gives_demand and "unit_cost" in d for d in tables)
    lists = [d for d in tables if not d.is_log and (d.role != "stock" or not d.all("period"))]

    def is_complete(draft: Draft) -> bool:
        """A stock list may lack the items that have run out, unless it shows some."""
        is_first = draft is scene.drafts[0] and all(d.given_as for d in sales)
        is_stock = draft in lists and draft.role == "stock" and "on_hand" in draft and sales
        return bool(is_stock and (is_first or (draft.figures("on_hand") == 0).any()))

    def is_one_suppliers(draft: Draft) -> bool:
        """Of price lists with the same headers, none has all the items."""
        twins = sum(other.table.names == draft.table.names for other in lists)
        return twins > 1 and draft.role == "items" and draft.has_cost and not draft.gives_demand

    best = _narrowed(
        tables or scene.of(*WITH_ITEMS),
        lambda d: d.value("complete") != "no",
        lambda d: d.value("complete") == "yes" or scene.wants(d),
        lambda d: not is_one_suppliers(d),
        lambda d: d in lists and d.is_called("items") and (d.gives_demand or d.has_cost),
        lambda d: d in lists and d.gives_demand and (d.has_cost or d.has(*SUPPLIERS)),
        lambda d: d in lists and d.has_cost and d.hint != "stock",
        lambda d: d in lists and d.has(*COSTS, "price") and not sales_have_costs,
        is_complete,
        lambda d: d.gives_demand,
        lambda d: d.role in LISTS,
        lambda d: d.role != "forecast",
        lambda d: "unit_cost" in d,
    )
    return sorted(best, key=lambda d: -sum(name in d for name in ITEM_FIELDS))


def _sources(role: str, scene: Scene) -> list[Draft]:
    def names_items(draft: Draft) -> bool:
        indices = (index_of(other) for other in scene.drafts if "item" in other)
        return any(index.find(name) >= 0 for index in indices for name in draft.table.names)

    best = _narrowed(
        [d for d in scene.of(role) if d.has_items and d.hint != "returns"],
        lambda d: ROLE in d.pinned,
        scene.wants,
        lambda d: d.has("period", "date", "order_no"),
        lambda d: "item" in d or names_items(d),
        lambda d: d.is_called("items"),
        lambda d: d.hint == role,
    )
    return (
        best if _are_alike(best) else _narrowed(best, lambda d: "date" in d, lambda d: d.has_cost)
    )


def _narrowed(drafts: list[Draft], *tests: Callable[[Draft], object]) -> list[Draft]:
    """Those that pass each test in turn. A test that none passes is skipped."""
    for test in tests:
        drafts = list(filter(test, drafts)) or drafts if len(drafts) > 1 else drafts
    return drafts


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
