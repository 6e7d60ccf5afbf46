"""The cells of an .xlsx or .xlsm file."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable
from typing import IO, Any, NamedTuple, cast

import openpyxl
from openpyxl.cell.read_only import ReadOnlyCell

from jrp_xl.errors import FileError
from jrp_xl.files import cell_marks
from jrp_xl.files.other_workbooks import read_other_workbook
from jrp_xl.files.workbook_limits import MAX_CELLS, TOO_MANY_CELLS, check_size
from jrp_xl.reading.cells.formats import Money, adds_meaning, as_formatted
from jrp_xl.reading.cells.grid import NOT_CALCULATED, Cell, Grid, Rows, cell_at

# Longer sheets are read with calamine, which is ten times as fast but sees only values.
_LONG_ROWS = 5_000
_CHUNK_BYTES = 1 << 22
_NOT_PLAIN = re.compile(rb' t="e"| r="[A-Z]{2}|<v ?/>|<v></v>|</f></c>|<\w+:c ')
# Cells that name their style elsewhere than right after their address.
_ODD_CELLS = (b'<c s="', b'<c t="', b' t="n" s="')
_ESCAPE = re.compile(r"_x((?![Dd][89A-Fa-f])[0-9A-Fa-f]{4})_")  # but half a character stays
_VALUE_ENDS = (b"</v>", b":v>", b"</is>", b":is>", b"</f>", b":f>")


class _Survey(NamedTuple):
    last_row: int | None
    has_formulas: bool
    is_plain: bool  # no error, uncalculated formula or column past Z


def read_workbook(data: bytes, on_progress: Callable[[float], None] = lambda _: None) -> list[Grid]:
    """Each sheet's cells: from openpyxl, or from calamine where openpyxl cannot read them."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            # openpyxl warns of each feature that it would drop on saving, and we never save.
            warnings.simplefilter("ignore")
            check_size(archive)
            if not _escapes_an_escape(archive):
                asks = cell_marks.asks_for_calculation(archive)
                if grids := _read_sheets(data, asks, on_progress):
                    return grids
    except (FileError, MemoryError):
        raise
    except Exception:  # openpyxl can fail in any way, even on a sound file
        pass
    return read_other_workbook(data)


def _escapes_an_escape(archive: zipfile.ZipFile) -> bool:
    """openpyxl would make the text _x000D_ look like a carriage return's escape."""
    name = "xl/sharedStrings.xml"
    return name in archive.namelist() and b"_x005F_" in archive.read(name)


def _read_sheets(
    data: bytes, asks_for_calculation: bool, on_progress: Callable[[float], None]
) -> list[Grid]:
    book = openpyxl.load_workbook(
        io.BytesIO(data), read_only=True, data_only=True, keep_links=False
    )
    formulas = None
    grids, room = [], MAX_CELLS
    sheet: Any
    for number, sheet in enumerate(book.worksheets):
        with sheet._get_source() as source:
            last_row, has_formulas, is_plain = _survey(source)
        hidden = sheet.sheet_state != "visible"
        is_stale = has_formulas and asks_for_calculation
        if is_plain and not is_stale and (last_row or 0) > _LONG_ROWS:
            import python_calamine

            cells = python_calamine.load_workbook(io.BytesIO(data)).get_sheet_by_name(sheet.title)
            if (room := room - cells.height * cells.width) < 0:
                raise FileError(TOO_MANY_CELLS)
            values = cast(Rows, cells.to_python(skip_empty_area=False))
            _apply_formats(values, sheet)
            grids.append(Grid(sheet.title, values, hidden=hidden))
            continue
        # Many programs store a wrong size, and openpyxl would trust it.
        sheet.reset_dimensions()
        rows: Rows = []
        for row in sheet.iter_rows(max_row=last_row) if last_row != 0 else ():
            rows.append(_values(row))
            if (room := room - len(rows[-1])) < 0:
                raise FileError(TOO_MANY_CELLS)
            if last_row and len(rows) % 4096 == 0:
                on_progress((number + len(rows) / last_row) / len(book.worksheets))
        if has_formulas:
            formulas = formulas or openpyxl.load_workbook(
                io.BytesIO(data), read_only=True, keep_links=False
            )
            _mark_uncalculated(rows, formulas[sheet.title], asks_for_calculation)
        grids.append(Grid(sheet.title, rows, hidden=hidden))
    return grids


def _apply_formats(rows: Rows, sheet: Any) -> None:
    """Give a plain sheet's numbers what their formats add. A search is faster than parsing."""
    formats = {
        b"%d" % style: code
        for style in range(len(sheet.parent._cell_styles))
        if adds_meaning(code := ReadOnlyCell(sheet, 1, 1, 1, style_id=style).number_format)
    }
    if not formats:
        return
    # One currency cannot be mixed with itself, and the first rows suffice to show it.
    samples = [as_formatted(1.0, code) for code in formats.values()]
    first_will_do = all(isinstance(one, Money) and one == samples[0] for one in samples)
    styled = re.compile(rb'<c r="([A-Z])(\d+)" s="(%b)"' % b"|".join(formats))
    with sheet._get_source() as source:
        tail = b""
        while chunk := source.read(_CHUNK_BYTES):
            text, _, tail = (tail + chunk).rpartition(b">")
            for letter, number, style in styled.findall(text):
                row, column = int(number) - 1, letter[0] - ord("A")
                if row < len(rows) and type(value := cell_at(rows[row], column)) is float:
                    rows[row][column] = as_formatted(value, formats[style])
                if first_will_do and row > _LONG_ROWS:
                    return


def _survey(source: IO[bytes]) -> _Survey:
    """Find the last row with a value. Parsing a million formatted, empty rows would take long."""
    last_row: int | None = 0
    has_formulas, is_plain, tail = False, True, b""
    while chunk := source.read(_CHUNK_BYTES):
        text = tail + chunk
        has_formulas = has_formulas or b"</f>" in text or b":f>" in text
        if (end := max(text.rfind(mark) for mark in _VALUE_ENDS)) >= 0:
            is_plain = is_plain and not (
                _NOT_PLAIN.search(text) or any(odd in text for odd in _ODD_CELLS)
            )
            start = _last_row_tag(text, end)
            number = re.match(rb'.row (?:[^>]* )?r="(\d+)"', text[start : start + 300])
            if number is None:
                return _Survey(None, True, False)
            last_row = int(number[1])
        # Keep the row that is still open.
        tail = text[_last_row_tag(text, len(text)) :]
    return _Survey(last_row, has_formulas, is_plain)


def _last_row_tag(text: bytes, end: int) -> int:
    return max(text.rfind(b"<row ", 0, end), text.rfind(b":row ", 0, end), 0)


def _values(row: Iterable[Any]) -> list[Cell]:
    values = [_value(cell) for cell in row]
    while values and values[-1] is None:
        values.pop()
    return values


def _value(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return "" if cell.data_type == "str" else None
    if cell.data_type != "n":
        if isinstance(value, str) and "_x" in value:
            return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), value)
        return value
    return as_formatted(value, cell.number_format if cell.has_style else "")


def _mark_uncalculated(rows: Rows, sheet: Any, asks_for_calculation: bool) -> None:
    """Libraries save a formula with no value, or with 0 and a request to calculate on opening."""
    sheet.reset_dimensions()
    places = [
        (cell.row - 1, cell.column - 1)
        for row in sheet.iter_rows(max_row=len(rows))
        for cell in row
        if cell.data_type == "f"
    ]
    for row, column in places:
        rows[row] += [None] * (column + 1 - len(rows[row]))
    placeholders = asks_for_calculation and not any(rows[row][column] for row, column in places)
    for row, column in places:
        if rows[row][column] is None or (placeholders and rows[row][column] == 0):
            rows[row][column] = NOT_CALCULATED
