"""Decide what each table is for, and which of them defines the items."""

from collections.abc import Callable
from typing import NamedTuple

from jrp_xl.errors import InputError
from jrp_xl.model.wording import listed
from jrp_xl.reading.cells.grid import Grid, quoted, text_of
from jrp_xl.reading.cells.numbers import looks_numeric
from jrp_xl.reading.meaning.context import Context
from jrp_xl.reading.meaning.price_breaks import mentions_quantities
from jrp_xl.reading.sources import Sources
from jrp_xl.reading.surveying import WITH_ITEMS, is_called, survey_all
from jrp_xl.reading.tables.evidence import PLANNING, SUPPLIERS, is_bare_quantity, is_plain_quantity
from jrp_xl.reading.tables.kinds import Found, Kind
from jrp_xl.reading.vocabulary import key_of, keys_within
from jrp_xl.reading.vocabulary.fields import FIELDS

_WORTH_JOINING = (
    *FIELDS.keys() - {"item", "date"},
    "price",
    "selling_price",
    "discontinued",
    "active",
)


class Tables(NamedTuple):
    """`others` are joined to the items of `main`. `found` has every table, used or not."""

    main: Found
    others: list[Found]
    heads: list[Found]
    suppliers: Grid | None
    prices: Grid | None
    found: list[Found]


def assign_roles(sources: Sources, context: Context) -> Tables:
    found, wanted = survey_all(sources, context), context.options.get("sheet")
    shown = [t for t in found if not t.grid.hidden or t.role or is_called(t.grid, wanted)]
    tables = shown if any(table.gives_demand for table in shown) else found
    tables = [_reconsidered(table, tables) for table in tables]
    usable = [table for table in tables if table.kind in WITH_ITEMS]
    usable = _without_asides(usable, wanted)
    _settle_quantities(usable, context)
    usable = _one_source(usable, Kind.SALES, "sales", context)
    usable = _one_source(usable, Kind.FORECAST, "forecast", context)
    if any(table.role == "open_orders" for table in found):
        usable = [table for table in usable if table.role or table.kind != Kind.PURCHASES]
    if usable:
        main = _main_table(usable, wanted)
    else:  # to say what it lacks
        main = max(tables, key=lambda table: table.columns.table.score)._replace(kind=Kind.ITEMS)
    others = [table for table in usable if table is not main and _adds_to(table, main, usable)]
    _check_one_demand([main, *others])
    _prefer_dated_sales(main, others)
    grids = {table.kind: table.grid for table in reversed(tables) if table.grid is not main.grid}
    return Tables(
        main,
        others,
        [table for table in tables if table.kind == Kind.ORDER_HEADS],
        sources.suppliers or grids.get(Kind.SUPPLIERS),
        sources.prices or grids.get(Kind.PRICE_BREAKS),
        found,
    )


def _is_named(table: Found, name: str) -> bool:
    return table.grid.kind != "csv" and key_of("sheets", table.grid.name) == name


def _narrowed(tables: list[Found], *tests: Callable[[Found], object]) -> list[Found]:
    """Those that pass each test in turn. A test that none passes is skipped."""
    for test in tests:
        tables = [table for table in tables if test(table)] or tables
    return tables


def _reconsidered(table: Found, tables: list[Found]) -> Found:
    """Two kinds depend on what else there is."""
    columns, others = table.columns, [other for other in tables if other is not table]
    if _is_named(table, "prices") and others:
        has_breaks = any(t.has_cost for t in others) and mentions_quantities(columns.table.header)
        if not columns.table.has_header or (has_breaks and "demand" not in columns):
            return table._replace(kind=Kind.PRICE_BREAKS)
    heads = [other.columns for other in others if other.kind == Kind.ORDER_HEADS]
    are_bought = heads and all(h.has_any(*SUPPLIERS) and "customer" not in h for h in heads)
    are_lines = table.kind == Kind.SALES and "order_no" in columns and "date" not in columns
    if are_bought and are_lines and table.hint != "sales":
        columns.rename("demand", "quantity")
        return table._replace(kind=Kind.PURCHASES)
    return table


def _without_asides(tables: list[Found], wanted: str | None) -> list[Found]:
    """Beside a whole item table, sheets such as "Old prices" and "Notes" change nothing."""

    def is_aside(table: Found) -> bool:
        keys = keys_within("asides", table.grid.name)
        is_wanted = table.role or table.is_whole or is_called(table.grid, wanted)
        return not is_wanted and (
            "outdated" in keys or key_of("asides", table.grid.name) == "remark"
        )

    kept = [table for table in tables if not is_aside(table)]
    return kept if any(table.is_whole for table in kept) else tables


def _prefer_dated_sales(main: Found, others: list[Found]) -> None:
    """A list's "Sold" covers a time that nobody knows. Its "Usage" may be meant as a year's."""
    columns = main.columns
    if main.kind != Kind.ITEMS or "demand" not in columns or columns.is_chosen("demand"):
        return
    meaning = columns.meanings[columns.fields["demand"]]
    sales = [table for table in others if table.kind == Kind.SALES and table.hint == "sales"]
    if meaning.is_past and not meaning.period and any(t.role or meaning.rank for t in sales):
        del columns.fields["demand"]


def _settle_quantities(tables: list[Found], context: Context) -> None:
    """A bare Quantity in a list of items is demand only if nothing speaks against that."""
    has_demand = any(table.gives_demand for table in tables)
    has_stock = any("on_hand" in table.columns for table in tables)
    for table in tables:
        columns = table.columns
        if table.kind != Kind.ITEMS or "quantity" not in columns or "demand" in columns:
            continue
        if columns.has_any(*PLANNING) and is_bare_quantity(columns):
            columns.rename("quantity", "demand")
        elif (
            not (has_demand or has_stock)
            and is_bare_quantity(columns)
            and is_plain_quantity(columns)
        ):
            header = quoted(columns.header(columns.fields["quantity"]))
            context.warnings.append(
                f"{header} was read as demand per {context.options.get('per') or 'year'}; if it "
                "is stock or one order, this plan is wrong"
            )
            columns.rename("quantity", "demand")
        elif (
            has_demand
            and not has_stock
            and table.has_cost
            and is_bare_quantity(columns)
            and "amount" not in columns
        ):
            columns.rename("quantity", "on_hand")


def _one_source(tables: list[Found], kind: Kind, role: str, context: Context) -> list[Found]:
    """Tables with the same columns are parts of one. Of others, one may sum up the other."""
    best = _narrowed(
        [table for table in tables if table.kind == kind and table.hint != "returns"],
        lambda table: table.role,
        lambda table: is_called(table.grid, context.options.get("sheet")),
        lambda table: table.columns.periods or table.columns.has_any("date", "order_no"),
        lambda table: _is_named(table, "items"),
    )
    best = _narrowed(best, lambda table: table.hint == role)
    if not _are_alike(best):
        best = _narrowed(best, lambda t: "date" in t.columns, lambda t: t.has_cost)
    names = listed([quoted(table.grid.file or table.grid.name) for table in best])
    if len(best) > 1 and (best[0].role or (_are_alike(best) and _are_apart(best))):
        context.warnings.append(f"the {role} of {names} were added up; `{role}` names one alone")
    elif len(best) > 1:
        question = (
            f"The sheets {names} could each be the {role} table. Choose one, as in "
            f"`{role}={best[0].grid.name}`."
        )
        if not any(table.is_whole for table in tables):
            raise InputError(question)
        context.order_faults.append(question)
        best = []
    if best and "date" in best[0].columns:
        best += [
            t for t in tables if t.kind == kind and t.hint == "returns" and "date" in t.columns
        ]
    kept = [t if t.kind != kind or any(t is one for one in best) else _as_list(t) for t in tables]
    return sorted(filter(None, kept), key=lambda table: table.hint == "returns")


def _as_list(table: Found) -> Found | None:
    """A table whose sales are not used may still be the list of items, with costs and stock."""
    columns = table.columns
    if columns.has_any("date", "order_no") or not columns.has_any("unit_cost", "on_hand"):
        return None
    columns.periods = {}
    columns.fields.pop("demand", None)
    return table._replace(kind=Kind.ITEMS)


def _are_alike(tables: list[Found]) -> bool:
    """Whether they have the same headers, but for their periods."""
    headers = {
        tuple(
            filter(
                None,
                (
                    text_of(cell)
                    for i, cell in enumerate(columns.table.header)
                    if i not in columns.periods
                ),
            )
        )
        for columns in (table.columns for table in tables)
    }
    return len(headers) < 2


def _are_apart(tables: list[Found]) -> bool:
    """Whether no table is a copy of another, as "Raw" and "Cleaned" are."""
    if tables[0].columns.periods:
        stamps = [stamp for table in tables for stamp in set(table.columns.periods.values())]
        return len(set(stamps)) == len(stamps)
    tops = [table.columns.table.rows[:50] for table in tables]
    lines = [
        {tuple(map(text_of, row)) for row in top if any(map(looks_numeric, row))} for top in tops
    ]
    return len(set().union(*lines)) > 0.8 * sum(map(len, lines))


def _main_table(tables: list[Found], wanted: str | None) -> Found:
    """The list that says most of what a plan needs, or else the sales."""
    sales_have_costs = any(t.gives_demand and "unit_cost" in t.columns for t in tables)

    def is_list(table: Found) -> bool:
        return table.kind == Kind.ITEMS or (table.gives_demand and bool(table.columns.periods))

    best = _narrowed(
        tables,
        lambda t: is_called(t.grid, wanted),
        lambda t: is_list(t) and _is_named(t, "items") and (t.gives_demand or t.has_cost),
        lambda t: is_list(t) and t.gives_demand and (t.has_cost or "supplier" in t.columns),
        # A stock list may lack the items that have run out.
        lambda t: is_list(t) and t.has_cost and t.hint != "stock",
        lambda t: is_list(t) and t.has_cost and not sales_have_costs,
        lambda t: t.gives_demand,
        lambda t: t.kind == Kind.ITEMS,
        lambda t: t.kind != Kind.FORECAST,
        lambda t: "unit_cost" in t.columns,
    )
    if len(best) > 1 and all(table.kind == Kind.ITEMS and table.gives_demand for table in best):
        raise InputError(
            f"The sheets {listed([quoted(table.grid.name) for table in best])} each hold an item "
            f"table. Choose one, as in `sheet={best[0].grid.name}`."
        )
    return max(best, key=lambda table: sum(name in table.columns for name in FIELDS))


def _check_one_demand(tables: list[Found]) -> None:
    """Sheets such as May and June each have a part of the demand."""
    lists = [table for table in tables if table.kind == Kind.ITEMS and table.gives_demand]
    if len(lists) > 1 and lists[0] is not tables[0]:
        raise InputError(
            f"The sheets {listed([quoted(table.grid.name) for table in lists])} each give a "
            "demand. Put their rows into one table with a Month or Date column, or choose one, as "
            f"in `sheet={lists[0].grid.name}`."
        )


def _adds_to(table: Found, main: Found, tables: list[Found]) -> bool:
    """Another whole item table is an alternative, and a sum of the sales is a report on them."""
    columns = table.columns
    if "item" not in columns.fields or "item" not in main.columns.fields:
        return False
    if table.kind != Kind.ITEMS or table.role:
        return True
    if "demand" in columns:
        if main.gives_demand and main.has_cost and table.has_cost:
            return False
        has_sales = any(other.kind == Kind.SALES for other in tables)
        if has_sales and not columns.meanings[columns.fields["demand"]].period:
            del columns.fields["demand"]
    return columns.has_any(*_WORTH_JOINING)
