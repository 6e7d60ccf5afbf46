"""Which of the files that are given together are one input. Each whole file is its own."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from jrp_xl.files.input_files import sources_in_files
from jrp_xl.files.workers import run_all
from jrp_xl.model.mapping import IGNORE
from jrp_xl.reading.apply.rows.mapped import Mapped
from jrp_xl.reading.options.given import Given
from jrp_xl.reading.options.table import TABLE_OPTIONS
from jrp_xl.reading.reader import mapped
from jrp_xl.reading.tables.item_keys import item_key
from jrp_xl.reading.vocabulary.fields import PRICES


class _File(NamedTuple):
    """What a look at its first rows shows. `kind` is the same for files of the same kind."""

    path: Path
    stands_alone: bool
    lists_demand: bool
    is_log: bool
    kind: tuple[str, ...]
    items: frozenset[str]
    has_settings: bool

    def goes_with(self, other: "_File") -> bool:
        return self is not other and (bool(self.items & other.items) or self.kind == ("suppliers",))


def joined(
    paths: Sequence[Path],
    options: Sequence[Given],
    columns: Path | None,
    *,
    needs_stock: bool,
    jobs: int,
) -> list[tuple[Path, ...]]:
    """Each input's files, in the order in which they were given."""
    calls = [(path, options, columns, needs_stock) for path in paths if len(paths) > 1]
    files: list[_File] = list(filter(None, run_all(_look_at, calls, jobs)))
    whole = [file for file in files if file.stands_alone and not file.is_log]
    # Beside the one workbook that has Settings, all that is no input of its own is an export.
    books = [file for file in files if file.has_settings]
    exports = [file for file in files if file not in books and file not in whole]
    if len(books) == 1 and exports and len(exports) == len(files) - 1:
        together = (books[0].path, *(file.path for file in exports))
        return list(dict.fromkeys(together if path in together else (path,) for path in paths))
    group = [file for file in files if file not in whole]
    if len(whole) == 1 and (
        helpers := [f for f in group if not f.lists_demand and f.goes_with(whole[0])]
    ):
        group = whole + helpers
    elif whole:  # a file with a fault among good ones is no part of another
        group = [file for file in group if any(map(file.goes_with, group))]
    is_needed = not all(file.stands_alone for file in group)
    is_mixed = len({file.kind for file in group}) > 1 or any(
        one.lists_demand and one.goes_with(other) for one in group for other in group
    )
    are_parts = is_mixed and not all(file.lists_demand for file in group)
    together = tuple(p for p in paths if is_needed and are_parts and p in {f.path for f in group})
    return list(dict.fromkeys(together if path in together else (path,) for path in paths))


def _look_at(
    path: Path, options: Sequence[Given], columns: Path | None, needs_stock: bool
) -> _File | None:
    """None for a file that cannot be read, which its own run then reports."""
    given = {entry.name for entry in options}
    options = [entry for entry in options if entry.name not in (*TABLE_OPTIONS, "sheet")]
    try:
        sources = sources_in_files([path], options, columns=columns, peek=True)
        grids, mapping, context = mapped(sources)
        tables = list(map(Mapped, grids, mapping.tables))
    except Exception:
        return None
    used = [table for table in tables if table.role != IGNORE and not table.table.is_empty]

    def has(*fields: str) -> bool:
        return any(table.has_any(*fields) for table in used)

    lists_demand = any(
        (t.role == "items" and "demand" in t)
        or (t.role == "sales" and t.periods and t.has_any(*PRICES, "holding_cost"))
        for t in used
    )
    has_demand = lists_demand or any(t.role in ("sales", "forecast") and "item" in t for t in used)
    has_stock = has("on_hand") or context.options.get("start") or not needs_stock
    return _File(
        path,
        bool(
            (has_demand or given & {"sales", "forecast"})
            and (has(*PRICES, "holding_cost") or "sales" in given)
            and (has_stock or "stock" in given)
        ),
        bool(lists_demand),
        bool(used) and all(table.is_log and table.role == "sales" for table in used),
        tuple(table.role for table in used)
        if has("item", "supplier")
        else tuple(tables[0].table.names),
        frozenset(
            item_key(text)
            for table in used
            for column in table.all("item") + table.all("description")
            for text in table.table.texts(column)
        ),
        sources.settings is not None,
    )
