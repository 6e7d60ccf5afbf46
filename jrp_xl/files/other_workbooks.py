"""The cells of an .xls, .xlsb or .ods file, or of an .xlsx that openpyxl cannot read.

Calamine reads the values, and `cell_marks` the rest.
"""

import io
import zipfile
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, cast

from jrp_xl.errors import FileError
from jrp_xl.files import cell_marks
from jrp_xl.files.workbook_limits import DAMAGED, MAX_CELLS, TOO_MANY_CELLS, check_size
from jrp_xl.reading.cells.formats import as_formatted
from jrp_xl.reading.cells.grid import Grid, Rows, cell_at, is_number

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_PASSWORD = "The workbook has a password. In Excel, save a copy without it."


def is_other_workbook(data: bytes) -> bool:
    if not data.startswith(b"PK\x03\x04"):
        return data.startswith(_OLD_OFFICE)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            check_size(archive)
            return bool({"xl/workbook.bin", "content.xml"}.intersection(archive.namelist()))
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return False


def read_other_workbook(data: bytes, most_rows: int | None = None) -> list[Grid]:
    """Each sheet of any workbook. With `most_rows`, only the bare values of its first rows."""
    import python_calamine as calamine

    if data.startswith(_OLD_OFFICE) and "EncryptedPackage".encode("utf-16-le") in data:
        raise FileError(_PASSWORD)
    try:
        if not data.startswith(_OLD_OFFICE):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                check_size(archive)
        book: Any = calamine.load_workbook(io.BytesIO(data))
        grids, room = [], MAX_CELLS
        marks = _marks_in(data) if most_rows is None else {}
        for about in book.sheets_metadata:
            if about.typ != calamine.SheetTypeEnum.WorkSheet:
                continue
            sheet = book.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            height = last_row + 1 if most_rows is None else min(last_row + 1, most_rows)
            if (room := room - height * (last_column + 1)) < 0:
                raise FileError(TOO_MANY_CELLS)
            rows = sheet.to_python(skip_empty_area=False, nrows=most_rows)[:most_rows]
            _mark(rows, marks.get(about.name, ()))
            hidden = about.visible != calamine.SheetVisibleEnum.Visible
            grids.append(Grid(about.name, rows, hidden=hidden))
    except calamine.PasswordError:
        raise FileError(_PASSWORD) from None
    except (FileError, MemoryError, KeyboardInterrupt):
        raise
    except BaseException:  # a panic in the library is no Exception
        raise FileError(DAMAGED) from None
    return grids


def _marks_in(data: bytes) -> cell_marks.Marks:
    if data.startswith(_OLD_OFFICE):
        with suppress(Exception):  # xlrd refuses some exports whose values calamine reads
            return cell_marks.of_xls(data)
        return {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "content.xml" in (parts := archive.namelist()):
            return cell_marks.of_ods(archive)
        return (cell_marks.of_xlsb if "xl/workbook.bin" in parts else cell_marks.of_xlsx)(archive)


def _mark(rows: Rows, marks: Iterable[cell_marks.Mark]) -> None:
    for row, column, number_format, error in marks:
        if error:
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += [None] * (column + 1 - len(rows[row]))
            rows[row][column] = error
        elif row < len(rows) and is_number(number := cell_at(rows[row], column)):
            rows[row][column] = as_formatted(cast(float, number), number_format)
