"""The cells of real workbooks, and the agreement of the two readers of .xlsx."""

import datetime as dt
import io
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

from jrp_xl.errors import FileError
from jrp_xl.files import workbook_input
from jrp_xl.files.other_workbooks import read_other_workbook
from jrp_xl.files.workbook_input import read_workbook
from jrp_xl.reading.cells.grid import NOT_CALCULATED, Percentage, text_of
from jrp_xl.reading.cells.numbers import currencies_shown

HERE = Path(__file__).parent
STRICT = (
    (b"schemas.openxmlformats.org/spreadsheetml/2006", b"purl.oclc.org/ooxml/spreadsheetml"),
    (b"schemas.openxmlformats.org/officeDocument/2006", b"purl.oclc.org/ooxml/officeDocument"),
)
ODD_COLOUR = ((b'<color theme="1"/>', b'<color rgb="0"/>'),)
FORMATTED = [(0.25, "0%"), (42, "00000"), (5, "[$€-407]0.00"), (dt.date(2026, 3, 1), "d/m/yy")]


def book_of(*cells):
    """The cells stand in a row from B2. Each is a value, a format, and a formula's result."""
    with xlsxwriter.Workbook(data := io.BytesIO()) as book:
        sheet = book.add_worksheet("Items")
        for column, (value, code, *result) in enumerate(cells, start=1):
            sheet.write(1, column, value, book.add_format({"num_format": code}), *result)
        book.add_worksheet("Old").hide()
    return data.getvalue()


def edited(data, *changes):
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out := io.BytesIO(), "w") as new:
        for name in old.namelist():
            part = old.read(name)
            for before, after in changes:
                part = part.replace(before, after)
            new.writestr(name, part)
    return out.getvalue()


def row_of(data, read=read_workbook):
    return read(data)[0].rows[1][1:]


def meanings(cells):
    return [(text_of(c), isinstance(c, Percentage), currencies_shown([c])) for c in cells]


@pytest.mark.parametrize("read", [read_workbook, read_other_workbook])
def test_escapes_are_decoded_once(read):
    assert row_of(book_of(("Acme\r", "")), read) == ["Acme\r"]
    assert row_of(book_of(("a_x000D_", ""), ("b\r", "")), read) == ["a_x000D_", "b\r"]


@pytest.mark.parametrize("read", [read_workbook, read_other_workbook])
def test_zeros_are_placeholders_only_in_a_file_that_asks_for_calculation(read):
    asking = book_of(("=1-1", "", 0), ("=2-2", "", 0))
    calculated = edited(asking, (b' fullCalcOnLoad="1"', b""))
    assert row_of(asking, read) == [NOT_CALCULATED] * 2
    assert row_of(calculated, read) == [0, 0]
    assert row_of(edited(calculated, (b"<v>0</v>", b"")), read) == [NOT_CALCULATED] * 2
    assert row_of(book_of(("=1-1", "", 0), ("=1+1", "", 2)), read) == [0, 2]


@pytest.mark.parametrize("changes", [STRICT, ODD_COLOUR])
def test_a_file_that_openpyxl_cannot_read_gives_the_same_cells(changes):
    data = book_of(*FORMATTED, ("=NA()", "", "#N/A"), ("Tea", ""), (True, ""), (1.5, ""))
    assert meanings(row_of(data)[:5]) == [
        ("0.25", True, set()),
        ("00042", False, set()),
        ("5", False, {"€"}),
        ("2026-03-01", False, set()),
        ("#N/A", False, set()),
    ]
    odd = edited(data, *changes)
    assert meanings(row_of(odd)) == meanings(row_of(data))
    assert [(g.name, g.hidden) for g in read_workbook(odd)] == [("Items", False), ("Old", True)]


@pytest.mark.parametrize("changes", [(), ((b'r="D2" s=', b'r="D2" t="n" s='),)])
def test_a_long_sheet_keeps_its_formats(monkeypatch, changes):
    data = edited(book_of(*FORMATTED), *changes)
    short = meanings(row_of(data))
    monkeypatch.setattr(workbook_input, "_LONG_ROWS", 0)
    monkeypatch.setattr(workbook_input, "_CHUNK_BYTES", 7 if not changes else 999)
    assert meanings(row_of(data)) == short


def test_a_currency_in_an_open_document_is_kept():
    data = edited(
        (HERE / "formats.ods").read_bytes(),
        (b'office:value-type="percentage"', b'office:value-type="currency" office:currency="ARS"'),
    )
    rows = read_other_workbook(data)[0].rows
    assert currencies_shown([cell for row in rows for cell in row]) == {"ARS"}


@pytest.mark.parametrize("name", ["formats.xls", "formats.ods", "../fixtures/template-v2.xlsx"])
def test_a_peek_has_the_first_rows_of_each_sheet(name):
    data = (HERE / name).read_bytes()
    whole, peek = read_other_workbook(data), read_other_workbook(data, most_rows=2)
    assert [grid.rows[:2] for grid in whole] == [grid.rows for grid in peek]
    assert max(len(grid.rows) for grid in whole) > 2


def test_what_neither_reader_can_read_is_damaged():
    with pytest.raises(FileError, match="damaged"):
        read_workbook(book_of(("Tea", ""))[:-200])


@pytest.mark.parametrize(("last", "shown"), [("$0.0", {"$"}), ("€0", {"$", "€"})])
def test_a_long_sheet_shows_each_of_its_currencies(monkeypatch, last, shown):
    with xlsxwriter.Workbook(data := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for row, code in enumerate(["$0"] * 9 + [last]):
            sheet.write(row, 0, 5, book.add_format({"num_format": code}))
    monkeypatch.setattr(workbook_input, "_LONG_ROWS", 2)
    cells = [row[0] for row in read_workbook(data.getvalue())[0].rows]
    assert (cells, currencies_shown(cells)) == ([5] * 10, shown)
