"""Read an input file, whatever its name says that it is, and the files that options name."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from jrp_xl.errors import FileError
from jrp_xl.files.csv_input import read_csv
from jrp_xl.files.other_workbooks import is_other_workbook, read_other_workbook
from jrp_xl.files.workbook_input import read_workbook
from jrp_xl.model.inputs import Inputs
from jrp_xl.reading.cells.grid import Grid, text_of
from jrp_xl.reading.meaning.limits import is_budget
from jrp_xl.reading.options.given import Given, Options
from jrp_xl.reading.options.table import option_named
from jrp_xl.reading.reader import read
from jrp_xl.reading.sources import ROLES, input_sheets, is_report, sources_in_book

MAX_FILE_BYTES = 1_000_000_000
_ORDERS_HEADER = ("PO number", "Supplier", "Order date", "Delivery date", "Item", "Description")
# The share of the work that is reading the files, as opposed to making sense of them.
_READING = 0.6

Progress = Callable[[float], None]


def read_file(
    path: Path,
    options: Sequence[Given] = (),
    capacities: Sequence[Given] = (),
    on_progress: Progress | None = None,
    *,
    for_orders: bool = False,
) -> Inputs:
    """`options` and `capacities` win over those in the file. `on_progress` gets a share of 1."""
    chosen = Options.read(entry for entry in options if not is_budget(entry))
    report = on_progress or (lambda _: None)
    names = [name for names in chosen.tables.values() for name in names]
    sizes = [_size(file) for file in (path, *(_beside(path, name) for name in names))]
    notes: list[str] = []
    done = 0

    def grids_of(file: Path) -> list[Grid]:
        nonlocal done
        size, start = _size(file), done
        done += size
        return _grids(
            file,
            chosen,
            notes,
            lambda share: report(_READING * min((start + share * size) / max(sum(sizes), 1), 1)),
        )

    grids = grids_of(path)
    _refuse_our_own(grids)
    sources = sources_in_book(grids)
    sheets = {text_of(grid.name).casefold() for grid in grids if grid.kind == "sheet"}
    files = []
    for entry in options:
        role, name = option_named(entry.name), str(entry.cell or "").strip()
        if role not in ROLES or not name or text_of(name).casefold() in sheets:
            continue
        file = _beside(path, name)
        files.append(entry)
        try:
            if _size(file) and file.samefile(path):
                found, sources.items = list(sources.items), []
            else:
                found = [replace(grid, file=file.name) for grid in input_sheets(grids_of(file))]
        except FileError as error:
            what = "no sheet, and the file" if sheets and not file.exists() else "a file that"
            raise FileError(f"`{role}={name}` names {what} cannot be used. {error}") from None
        sources.named.setdefault(role, []).append(found)
    sources.options = [entry for entry in options if entry not in files]
    sources.capacities, sources.notes, sources.for_orders = capacities, notes, for_orders
    inputs = read(sources)
    report(1.0)
    return inputs


def _beside(path: Path, name: str) -> Path:
    """A file is looked for where the command runs, and then beside the main file."""
    return Path(name) if _size(Path(name)) or not _size(path.parent / name) else path.parent / name


def _size(path: Path) -> int:
    try:
        return path.stat().st_size
    except (OSError, ValueError):
        return 0


def _grids(path: Path, options: Options, notes: list[str], on_progress: Progress) -> list[Grid]:
    data = _bytes_of(path)
    if is_other_workbook(data):
        grids = read_other_workbook(data)
    elif data.startswith(b"PK\x03\x04"):
        grids = read_workbook(data, on_progress)
    elif path.suffix.lower() in (".xlsx", ".xlsm", ".xlsb", ".ods") or data[:200].lstrip()[
        :5
    ].lower() in (b"<?xml", b"<html", b"<!doc", b"<tabl"):
        raise FileError("This is not an .xlsx workbook, or is damaged. Save it again as .xlsx.")
    else:
        grid, remarks = read_csv(data, options.get("encoding"), options.columns, on_progress)
        grids = [replace(grid, name=path.stem)]
        notes += remarks
    on_progress(1.0)
    return grids


def _refuse_our_own(grids: list[Grid]) -> None:
    if grids and all(map(is_report, grids)):
        raise FileError("This is a plan that jrp-xl wrote. Name the file that it was made from.")
    if (
        grids
        and grids[0].rows
        and tuple(grids[0].rows[0][: len(_ORDERS_HEADER)]) == _ORDERS_HEADER
        and grids[0].kind == "csv"
    ):
        raise FileError(
            "This is an order that jrp-xl wrote. Name the file that it was made from, and this "
            "one as `open_orders`."
        )


def _bytes_of(path: Path) -> bytes:
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise FileError(
                f"The file is over {MAX_FILE_BYTES // 10**6:,} MB. Export fewer years or columns."
            )
        data = path.read_bytes()
    except FileNotFoundError:
        raise FileError("There is no such file or folder. Check the name.") from None
    except OSError as error:
        raise FileError(
            f"The file cannot be read ({error.strerror}). Close it, or check its permissions."
        ) from None
    if not data or data.isspace():
        raise FileError("The file is empty. It needs a header row and a row for each item.")
    return data
