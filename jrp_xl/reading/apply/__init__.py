"""Grids and their Mapping to inputs. Nothing here guesses what a table or a column is."""

from collections.abc import Sequence
from functools import partial

from jrp_xl.errors import InputError
from jrp_xl.model.inputs import Inputs, Sales
from jrp_xl.model.mapping import IGNORE, ROLE, Mapping, main_rank
from jrp_xl.model.placed import PlacedLine
from jrp_xl.model.remarks import Remark
from jrp_xl.model.wording import counted, listed
from jrp_xl.reading.apply.cases import Cases
from jrp_xl.reading.apply.context import Context
from jrp_xl.reading.apply.items.catalogue import Catalogue
from jrp_xl.reading.apply.items.figures import read_items
from jrp_xl.reading.apply.items.item_columns import ItemColumns
from jrp_xl.reading.apply.needs import NO_DEMAND, check_needs, misfit
from jrp_xl.reading.apply.rows.lines import Lines
from jrp_xl.reading.apply.rows.mapped import Mapped
from jrp_xl.reading.apply.rows.one_store import rows_elsewhere
from jrp_xl.reading.apply.terms.limits import BUDGET, gather_limits, has_figures, is_budget
from jrp_xl.reading.apply.terms.price_breaks import read_price_breaks
from jrp_xl.reading.apply.terms.supplier_terms import named_as_items, names_by_code, read_suppliers
from jrp_xl.reading.apply.terms.surroundings import pairs_around, remark_on_layout
from jrp_xl.reading.cells.grid import Grid, quoted
from jrp_xl.reading.cells.numbers import looks_numeric
from jrp_xl.reading.options.given import Options
from jrp_xl.reading.options.settings import settings_of, settings_read
from jrp_xl.reading.options.table import option_named
from jrp_xl.reading.record import Record
from jrp_xl.reading.sources import Sources
from jrp_xl.reading.tables.item_keys import item_key
from jrp_xl.reading.tables.table import headers_seen

_OF_COSTS = ("no_cost", "figure_not_found", "without_cost")


def apply(grids: Sequence[Grid], mapping: Mapping, sources: Sources, context: Context) -> Inputs:
    """Every supplier's problem. Raises `InputError` for a fault that concerns them all."""
    tables, given = mapped_tables(grids, mapping, context), sources.given
    main, *others = item_lines(tables, context)
    if beside := pairs_around(main):
        given = beside + given
        context.options = Options.read(entry for entry in given if not is_budget(entry))
    terms = [row for table in tables if table.role == "suppliers" for row in read_suppliers(table)]
    context.supplier_names = partial(names_by_code, rows=terms)
    catalogue = Catalogue(main, others)
    terms = named_as_items(terms, catalogue)
    own_costs = any(option_named(e.name) == "major_cost" for row in terms for e in row.options)
    check_needs(catalogue, tables, has_major_cost=own_costs)
    limits = gather_limits(
        given, sources.limits, sources.capacities, context.options.get("decimal")
    )
    breaks = [
        row for t in tables if t.role == "price_breaks" for row in read_price_breaks(t, context)
    ]
    breaks += [row for part in catalogue.parts for row in part.breaks]
    record = _read_records(sources, context)
    items = read_items(ItemColumns(catalogue), terms)
    cases = Cases(items, limits, terms, breaks, for_orders=sources.for_orders)
    settings, choice = settings_of(context.options), None
    if items.offers:
        from jrp_xl.reading.apply.offers.sourced import add_sourced_cases

        choice = add_sourced_cases(cases, breaks, settings)
    else:
        for key in cases.wanted:
            cases.add(cases.default, key, cases.groups.positions[key])
    if not cases.cases and not cases.failures:  # every row was skipped
        raise InputError.listing([row.reason for row in context.left_out])
    left_out = [row for part in catalogue.parts for row in part.lines.sorted.left_out]
    if left_out:
        labels = listed([row.item or row.place for row in left_out], 2)
        context.note("not_items", f"{counted(len(left_out), 'row')} not read as items: {labels}")
    # Every table has costs, so they are no sign that a budget was meant.
    unset = (row for row in limits if not row.capacity and row.name.casefold() != BUDGET)
    if idle := [row.name for row in unset if has_figures(row, catalogue)]:
        context.note("no_capacity", f"not in use, for want of a capacity: {listed(idle)}")
    for part in catalogue.parts:
        remark_on_layout(part.lines)
    # A table with only its header counts, as filling it in would change the result.
    used = [
        t for t in tables if t.role != IGNORE or (t.table.is_empty and t.fields.keys() - {IGNORE})
    ]
    _note_unread([table for table in tables if table not in used], context)
    sheets = [
        *(table.table.grid for table in used),
        sources.settings,
        sources.limits,
        sources.columns,
        *sources.records,
    ]
    in_use = {column.header for column in context.columns_read.values()}
    buyer = settings.buyer._replace(currency=items.currencies.buyers)
    return Inputs(
        cases=tuple(cases.cases),
        failures=tuple(cases.failures),
        settings=settings._replace(buyer=buyer),
        data_rows=len(catalogue.names) if main.is_log else len(main.table.rows),
        columns_read=tuple(context.columns_read.values()),
        headers_unread=tuple(
            dict.fromkeys(h for t in used for h in t.unused if h and h not in in_use)
        ),
        settings_read=settings_read(context.options, limits),
        rows_left_out=(*left_out, *context.left_out),
        remarks=remarks_of(mapping, context),
        sheets_read=tuple(
            grid.name for grid in sheets if grid and grid.kind == "sheet" and not grid.file
        ),
        mapping=mapping,
        record=record,
        origin=sources.origin,
        choice=choice,
    )


def apply_to_sales(grids: Sequence[Grid], mapping: Mapping, context: Context) -> Sales:
    """The history in a table of sales, which needs no prices or costs."""
    from jrp_xl.reading.apply.history.history import read_history

    catalogue = Catalogue(item_lines(mapped_tables(grids, mapping, context), context)[0], ())
    history = read_history(ItemColumns(catalogue), "sales")
    if history is None:
        raise InputError(
            "The sales need a Date, an Item and a Quantity column, or periods across. "
            + catalogue.seen()
        )
    if history.faults:
        raise InputError.listing([f"{fault.place}: {fault.cause}" for fault in history.faults])
    remarks = tuple(
        remark for remark in remarks_of(mapping, context) if remark.code not in _OF_COSTS
    )
    names, descriptions = tuple(catalogue.names), tuple(catalogue.descriptions)
    return Sales(
        names,
        descriptions,
        history.series,
        context.options.get("history_days"),
        remarks,
        context.today,
    )


def remarks_of(mapping: Mapping, context: Context) -> tuple[Remark, ...]:
    """The doubts about the reading, and then all others."""
    doubts = [
        remark._replace(for_orders=True) if table.role in context.idle_roles else remark
        for table in mapping.tables
        for remark in table.remarks
        if table.role != IGNORE or remark.code in ("not_understood", "one_source")
    ]
    return tuple(dict.fromkeys(doubts + context.remarks))


def _read_records(sources: Sources, context: Context) -> tuple[PlacedLine, ...]:
    """All the lines of placed orders. Those that count for this input go into the context."""
    lines: list[PlacedLine] = []
    for grid in sources.records:
        try:
            lines += Record(grid).lines
        except InputError as error:
            context.order_faults.append(str(error))
    store = item_key(context.options.get("location") or "")
    context.placed = [
        line
        for line in lines
        if sources.counts(line) and (not store or item_key(line.location) in ("", store))
    ]
    return tuple(lines)


def mapped_tables(grids: Sequence[Grid], mapping: Mapping, context: Context) -> list[Mapped]:
    if faults := [g.why for t in mapping.tables if (g := t.guess(ROLE)) and g.rule == "not_found"]:
        raise InputError.listing(faults)
    tables = list(map(Mapped, grids, mapping.tables))
    context.numbers.marks = {
        id(table.table.grid): table.mapping.value("decimal") for table in tables
    }
    return tables


def item_lines(tables: Sequence[Mapped], context: Context) -> list[Lines]:
    """The tables of items, with the one first that says which items there are."""
    about_items = [t for t in tables if t.role not in (IGNORE, "suppliers", "price_breaks")]
    heads = [
        t
        for t in about_items
        if t.is_log
        and "item" not in t.fields
        and t.has_any("order_no", "purchase_no")
        and not t.has_any("demand", "quantity")
    ]
    usable = []
    for table in (table for table in about_items if table not in heads):
        if (fault := misfit(table)) and table.role == "sales":
            raise InputError(fault)
        if fault:  # of these tables, a plan needs only the sales
            context.order_faults.append(fault)
        elif not table.table.is_empty:
            usable.append(table)
    if not usable:
        empty = [table.table for table in tables if table.table.is_empty]
        if len(empty) == len(tables):
            raise InputError(
                f"{empty[0].row_place(0)}: there are no items under the header. Add some."
            )
        raise InputError.listing(
            [*context.order_faults[:1], NO_DEMAND], headers_seen([t.as_written for t in tables])
        )
    usable.sort(key=lambda table: table.mapping.value("sign") == "returns")
    main = min(usable, key=lambda t: main_rank(t.role, t.mapping.value("complete"), True))
    others = [table for table in usable if table is not main and "item" in table.fields]
    pairs = zip((main, *others), rows_elsewhere([main, *others], context), strict=True)
    return [Lines(table, heads, context, elsewhere) for table, elsewhere in pairs]


def _note_unread(tables: Sequence[Mapped], context: Context) -> None:
    """A sheet of limits under another name must not go unnoticed."""
    names = [
        quoted(table.mapping.name)
        for table in tables
        if table.mapping.sure
        and any(looks_numeric(cell) for row in table.table.grid.rows for cell in row)
    ]
    if names:
        context.note(
            "not_read", f"sheets not read: {listed(names)} (Settings and Limits are read by name)"
        )
