"""The one reader behind formulas, buttons and batch runs."""

from jrp_xl.errors import InputError
from jrp_xl.model.inputs import Inputs, Sales
from jrp_xl.model.remarks import Remark, check, note
from jrp_xl.model.wording import counted, listed
from jrp_xl.reading.cells.grid import Grid, quoted
from jrp_xl.reading.cells.numbers import looks_numeric
from jrp_xl.reading.meaning.cases import Cases
from jrp_xl.reading.meaning.catalogue import Catalogue
from jrp_xl.reading.meaning.context import Context
from jrp_xl.reading.meaning.item_columns import ItemColumns
from jrp_xl.reading.meaning.items import read_items
from jrp_xl.reading.meaning.limits import gather_limits, has_figures, is_budget
from jrp_xl.reading.meaning.lines import Lines
from jrp_xl.reading.meaning.needs import check_needs
from jrp_xl.reading.meaning.price_breaks import read_price_breaks
from jrp_xl.reading.meaning.supplier_terms import named_as_items, read_suppliers
from jrp_xl.reading.meaning.surroundings import (
    check_qualifiers,
    check_titles,
    layout_notes,
    pairs_around,
)
from jrp_xl.reading.options.given import Given, Options, given_in_grid
from jrp_xl.reading.options.settings import settings_of, settings_read
from jrp_xl.reading.options.table import option_named
from jrp_xl.reading.roles import Tables, assign_roles
from jrp_xl.reading.sources import Sources
from jrp_xl.reading.tables.kinds import Kind


def read(sources: Sources) -> Inputs:
    """Read every supplier's problem. Raises `InputError` for a fault that concerns them all."""
    given = _given(sources)
    options = Options.read(entry for entry in given if not is_budget(entry))
    context = Context(options, for_orders=sources.for_orders)
    tables = assign_roles(sources, context)
    main = Lines(tables.main, tables.heads, context)
    beside, notes = pairs_around(main.columns, main.sorted.settings)
    if beside:
        given = beside + given
        context.options = Options.read(entry for entry in given if not is_budget(entry))
    options, mark = context.options, context.options.get("decimal")
    catalogue = Catalogue(main, tables.others, tables.heads, context)
    suppliers = named_as_items(
        read_suppliers(tables.suppliers) if tables.suppliers else [], catalogue
    )
    own_costs = any(
        option_named(entry.name) == "major_cost" for row in suppliers for entry in row.options
    )
    check_needs(catalogue, has_major_cost=own_costs)
    for part in catalogue.parts:
        if (
            catalogue.has("demand") and catalogue.fields["demand"].table is part.table
        ) or part is catalogue.main:
            notes += check_titles(part.lines, options)
        if part.kind != Kind.PURCHASES:
            notes += layout_notes(part.lines)
            check_qualifiers(part.lines, catalogue)
    limits = gather_limits(given, sources.limits, sources.capacities, mark)
    cases = Cases(
        read_items(ItemColumns(catalogue), suppliers),
        limits,
        suppliers,
        read_price_breaks(tables.prices, mark) if tables.prices else (),
        for_orders=sources.for_orders,
    )
    left_out = [row for part in catalogue.parts for row in part.lines.sorted.left_out]
    if left_out:
        labels = listed([row.item or row.place for row in left_out], 2)
        notes.append(f"{counted(len(left_out), 'row')} not read as items: {labels}")
    if idle := [row.name for row in limits if not row.capacity and has_figures(row, catalogue)]:
        notes.append(f"not in use, for want of a capacity: {listed(idle)}")
    if sources.for_orders:
        from jrp_xl.reading.meaning.stock_doubts import doubts_of_stock

        context.warnings += doubts_of_stock(catalogue)
    used = _grids_used(sources, tables, catalogue)
    return Inputs(
        cases=tuple(cases.cases),
        failures=tuple(cases.failures),
        settings=settings_of(options),
        data_rows=len(catalogue.names) if main.is_log else len(main.table.rows),
        columns_read=tuple(context.columns_read.values()),
        headers_unread=catalogue.headers_unread(),
        settings_read=settings_read(options, limits),
        rows_left_out=(*left_out, *context.left_out),
        remarks=_remarks(context, [*sources.notes, *notes, *_unread(sources, used)]),
        sheets_read=tuple(grid.name for grid in used if grid.kind == "sheet" and not grid.file),
    )


def read_sales_alone(sources: Sources) -> Sales:
    """The history in `sources.named["sales"]`, which needs no prices or costs."""
    from jrp_xl.reading.meaning.history import read_history

    context = Context(Options.read(entry for entry in _given(sources) if not is_budget(entry)))
    tables = assign_roles(sources, context)
    catalogue = Catalogue(Lines(tables.main, (), context), (), (), context)
    # Prices are no concern here, and nor are doubts about them.
    context.warnings[:] = [text for text in context.warnings if "unit cost" not in text]
    history = read_history(ItemColumns(catalogue), Kind.SALES)
    if history is None:
        raise InputError(
            "The sales need a Date, an Item and a Quantity column, or periods across. "
            f"{catalogue.seen()}"
        )
    if history.faults:
        raise InputError.listing([f"{fault.place}: {fault.cause}" for fault in history.faults])
    return Sales(
        tuple(catalogue.names),
        tuple(catalogue.descriptions),
        history.series,
        context.options.get("history_days"),
        _remarks(context, []),
        context.today,
    )


def _remarks(context: Context, notes: list[str]) -> tuple[Remark, ...]:
    found = [check("reading", text) for text in context.warnings]
    found += [note("reading", text) for text in context.notes + notes]
    found += [note("reading", text)._replace(for_orders=True) for text in context.order_notes]
    return tuple(dict.fromkeys(found))


def _given(sources: Sources) -> list[Given]:
    return [*(given_in_grid(sources.settings) if sources.settings else ()), *sources.options]


def _grids_used(sources: Sources, tables: Tables, catalogue: Catalogue) -> list[Grid]:
    """A table with only its header counts, as filling it in would change the result."""
    grids = [part.table.grid for part in catalogue.parts]
    grids += [
        table.grid for table in tables.found if table.kind == Kind.EMPTY and table.columns.fields
    ]
    grids += [head.grid for head in tables.heads if head.columns.used]
    return grids + list(
        filter(None, (sources.settings, sources.limits, tables.suppliers, tables.prices))
    )


def _unread(sources: Sources, used: list[Grid]) -> list[str]:
    """A sheet of limits under another name must not go unnoticed."""
    names = [
        quoted(grid.name)
        for grid in sources.items
        if not any(grid is other for other in used)
        and any(looks_numeric(cell) for row in grid.rows for cell in row)
    ]
    return [f"sheets not read: {listed(names)} (Settings and Limits are read by name)"] * bool(
        names
    )
