"""The one reader behind formulas, buttons and batch runs."""

import datetime as dt
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress

from jrp_xl.errors import InputError
from jrp_xl.model.inputs import Inputs, Refusal, Sales
from jrp_xl.model.mapping import EXPORT, Mapping
from jrp_xl.model.wording import listed
from jrp_xl.reading.apply import apply, apply_to_sales, remarks_of
from jrp_xl.reading.apply.context import Context
from jrp_xl.reading.apply.terms.limits import gather_limits, is_budget
from jrp_xl.reading.cells.grid import Grid, quoted, text_of, without_blank_end
from jrp_xl.reading.infer import best_sheets, infer
from jrp_xl.reading.infer.draft import Scene, Source
from jrp_xl.reading.options.choices import choices_in
from jrp_xl.reading.options.given import Options
from jrp_xl.reading.sources import Sources
from jrp_xl.reading.vocabulary.headers import bare


def read(sources: Sources) -> Inputs:
    """Every supplier's problem. Raises `Refusal` for a fault that concerns them all."""
    grids, mapping, context = mapped(sources)
    try:
        return apply(grids, mapping, sources, context)
    except InputError as error:
        raise Refusal(str(error), mapping, remarks_of(mapping, context), context.wanted) from None
    finally:
        for grid in grids:  # a table points back at its grid, which would keep both in memory
            grid.tables.clear()


def read_sales_alone(sources: Sources) -> Sales:
    return apply_to_sales(*mapped(sources))


def context_of(sources: Sources) -> Context:
    options = Options.read(entry for entry in sources.given if not is_budget(entry))
    context = Context(options, options.get("today") or dt.date.today())
    context.remarks += sources.remarks
    context.has_record = sources.are_exports or bool(sources.records)
    return context


def mapped(sources: Sources) -> tuple[list[Grid], Mapping, Context]:
    """The grids that hold anything, their mapping, and what there is to say so far."""
    context = context_of(sources)
    options = context.options
    limits = [given.name for some in options.measures.values() for given in some.values()]
    with suppress(InputError):  # `apply` names the fault
        rows = gather_limits((), sources.limits, sources.capacities, options.get("decimal"))
        limits += [row.column or row.name for row in rows]
    scene = Scene(options, context.today, frozenset(map(bare, limits)), sources.are_exports)
    tables = _tables(sources, scene, context)
    if sources.are_exports:
        tables = [table._replace(name=EXPORT + table.name) for table in tables]
    chooses = sources.chooses or (lambda name: name.startswith(EXPORT) == sources.are_exports)
    choices = choices_in(sources.columns) if sources.columns else []
    choices = [choice for choice in choices if chooses(choice.table)]
    mapping = infer(tables, choices, scene)
    kept = {choice.table for choice in choices if choice.column and choice.value != "ignore"}
    # Not every export is loaded every time.
    for name in () if sources.are_exports else sorted(kept - {t.kept_as for t in mapping.tables}):
        context.check(
            "table_gone",
            f"the Columns table has rows for {quoted(name)}, "
            "and no table has that name or those headers",
        )
    whole = Mapping(mapping.tables + sources.exported.tables)
    return [table.grid for table in tables], whole, context


def _tables(sources: Sources, scene: Scene, context: Context) -> list[Source]:
    """Each grid that holds anything, with a name of its own and any role that it is given."""
    options, roles = context.options, dict[int, str]()
    sheets = listed([quoted(grid.name) for grid in sources.tables if grid.kind == "sheet"], 12)
    mend = f"The sheets are {sheets}." if sheets else "Give the table itself."
    wanted = options.get("sheet")
    if wanted and sheets and not any(grid.is_called(wanted) for grid in sources.tables):
        raise InputError(f"There is no item sheet {quoted(wanted)}. {mend}")
    for role, names in options.tables.items():
        for name in names:
            found = [grid for grid in sources.tables if grid.is_called(name)]
            roles |= {id(grid): role for grid in found}
            if not found and role == "sales":  # a plan needs none of the others
                raise InputError(f"There is no sheet {quoted(name)} for `{role}`. {mend}")
            if not found:
                context.order_faults.append(
                    f"There is no sheet {quoted(name)} for `{role}`. {mend}"
                )
    tables = [Source(grid, "", roles.get(id(grid), "")) for grid in _filled(sources.tables)]
    for role, grids in sources.named:
        some = [Source(grid, "", role) for grid in _filled(grids)]
        tables += best_sheets([Source(t.grid, "") for t in some], role, scene) if some[1:] else some
    if not tables:
        raise InputError("The item table is empty. It needs a header row and a row for each item.")
    return list(
        map(lambda t, name: t._replace(name=name), tables, _names([t.grid for t in tables]))
    )


def _filled(grids: Sequence[Grid]) -> list[Grid]:
    return [grid for grid in grids if without_blank_end(grid.rows)]


def _names(grids: Sequence[Grid]) -> list[str]:
    """A sheet's name, or its file's where that has no other. Both where two are alike."""
    sheets, names = Counter(grid.source for grid in grids), Counter(grid.name for grid in grids)
    chosen: list[str] = []
    for grid in grids:
        is_alone = sheets[grid.source] == 1 and (grid.kind == "csv" or len(sheets) > 1)
        name = grid.source if grid.source and is_alone else grid.name
        if not is_alone and grid.source and names[grid.name] > 1:
            name = f"{grid.source}: {grid.name}"
        name = text_of(name)
        chosen.append(f"{name} ({len(chosen) + 1})" if name in chosen else name)
    return chosen
