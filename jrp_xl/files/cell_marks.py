"""What calamine leaves out of a workbook: errors, percentages, currencies and padded codes."""

import io
import posixpath
import struct
from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import IO, NamedTuple
from xml.etree import ElementTree
from zipfile import ZipFile

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils import column_index_from_string

from jrp_xl.errors import FileError
from jrp_xl.files.workbook_limits import MAX_CELLS, TOO_MANY_CELLS
from jrp_xl.reading.cells.formats import adds_meaning
from jrp_xl.reading.cells.grid import NOT_CALCULATED, error_numbered, error_of


class Mark(NamedTuple):
    """A cell with an error, or else with a number format that adds to its meaning."""

    row: int
    column: int
    number_format: str = ""
    error: str = ""


Marks = dict[str, list[Mark]]  # by sheet

# The types of record in [MS-XLSB].
_ROW, _FORMAT, _STYLE, _SHEET, _CELL_STYLES = 0, 44, 47, 156, 617
_NUMBERS, _ERRORS = (2, 5, 9), (3, 11)

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_CURRENCY = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}currency"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


def of_xls(data: bytes) -> Marks:
    import xlrd  # type: ignore[import-untyped]

    book = xlrd.open_workbook(
        file_contents=data,
        formatting_info=True,
        ragged_rows=True,
        logfile=io.StringIO(),
        ignore_workbook_corruption=True,
    )
    formats = [book.format_map[style.format_key].format_str or "" for style in book.xf_list]
    marks: Marks = {}
    for sheet in book.sheets():
        found = marks[sheet.name] = []
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    found.append(Mark(row, column, error=error_numbered(cell.value)))
                elif cell.ctype == xlrd.XL_CELL_NUMBER and adds_meaning(formats[cell.xf_index]):
                    found.append(Mark(row, column, formats[cell.xf_index]))
    return marks


def asks_for_calculation(archive: ZipFile) -> bool:
    """Whether an .xlsx wants its formulas calculated on opening. openpyxl says so of any."""
    book = ElementTree.fromstring(archive.read(_links(archive, "")["officeDocument"][0][1]))
    return any(one.get("fullCalcOnLoad") in ("1", "true") for one in book.iterfind("{*}calcPr"))


def of_xlsx(archive: ZipFile) -> Marks:
    """Tags are known by their names alone, as Strict Open XML has other namespaces."""
    main = _links(archive, "")["officeDocument"][0][1]
    links, asks = _links(archive, main), asks_for_calculation(archive)
    styles = [part for _, part in links["styles"] if part in archive.namelist()]
    formats = _xlsx_formats(archive.read(styles[0])) if styles else {}
    parts, marks = dict(links["worksheet"]), {}
    for sheet in ElementTree.fromstring(archive.read(main)).iterfind("{*}sheets/{*}sheet"):
        link = next(value for name, value in sheet.items() if name.endswith("}id"))
        if link in parts:
            with archive.open(parts[link]) as source:
                marks[sheet.get("name", "")] = _xlsx_sheet(source, formats, asks)
    return marks


def _links(archive: ZipFile, part: str) -> dict[str, list[tuple[str, str]]]:
    """The id and the path of each part that this one links to, by kind. "" is the whole file."""
    folder, name = posixpath.split(part)
    links = defaultdict(list)
    for link in ElementTree.fromstring(archive.read(posixpath.join(folder, f"_rels/{name}.rels"))):
        path = posixpath.normpath(posixpath.join("/", folder, link.get("Target", ""))).lstrip("/")
        links[posixpath.basename(link.get("Type", ""))].append((link.get("Id", ""), path))
    return links


def _xlsx_formats(styles: bytes) -> dict[str, str]:
    """The number formats that add meaning, by the number of their style."""
    root = ElementTree.fromstring(styles)
    known = {str(number): text for number, text in BUILTIN_FORMATS.items()}
    for one in root.iterfind("{*}numFmts/{*}numFmt"):
        known[one.get("numFmtId", "")] = one.get("formatCode", "")
    formats = [known.get(xf.get("numFmtId", ""), "") for xf in root.iterfind("{*}cellXfs/{*}xf")]
    return {str(style): text for style, text in enumerate(formats) if adds_meaning(text)}


def _xlsx_sheet(source: IO[bytes], formats: dict[str, str], asks_to_calculate: bool) -> list[Mark]:
    marks, zeros, has_results = [], [], False
    for row, column, cell in _xlsx_cells(source):
        kind, value = cell.get("t", "n"), cell.findtext("{*}v")
        if cell.find("{*}f") is not None:
            if not value and kind not in ("str", "inlineStr"):
                marks.append(Mark(row, column, error=NOT_CALCULATED))
            elif value == "0":
                zeros.append(Mark(row, column, error=NOT_CALCULATED))
            elif value:
                has_results = True
        if kind == "e" and value:
            marks.append(Mark(row, column, error=value))
        elif kind == "n" and (style := cell.get("s", "0")) in formats:
            marks.append(Mark(row, column, formats[style]))
    return marks + zeros if asks_to_calculate and not has_results else marks


def _xlsx_cells(source: IO[bytes]) -> Iterator[tuple[int, int, ElementTree.Element]]:
    """Each cell with its row and column. One without an address follows the one before."""
    row = -1
    for _, element in ElementTree.iterparse(source):
        if element.tag.rpartition("}")[2] != "row":
            continue
        row, column = int(element.get("r", row + 2)) - 1, -1
        for cell in element.iterfind("{*}c"):
            letters = cell.get("r", "").rstrip("0123456789")
            column = column_index_from_string(letters) - 1 if letters else column + 1
            yield row, column, cell
        element.clear()


def of_xlsb(archive: ZipFile) -> Marks:
    has_styles = "xl/styles.bin" in archive.namelist()
    formats = _xlsb_formats(archive.read("xl/styles.bin")) if has_styles else {}
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.bin.rels"))
    parts = {link.get("Id"): link.get("Target") for link in links}
    marks: Marks = {}
    for kind, record in _records(archive.read("xl/workbook.bin")):
        if kind == _SHEET and (link := _text(record, 8)) in parts:
            name = _text(record, 12 + 2 * len(link))
            marks[name] = list(_xlsb_sheet(archive.read(f"xl/{parts[link]}"), formats))
    return marks


def _xlsb_formats(styles: bytes) -> dict[int, str]:
    """The number formats that add meaning, by the number of their style."""
    known, formats, are_cells = dict(BUILTIN_FORMATS), [], False
    for kind, record in _records(styles):
        are_cells = are_cells or kind == _CELL_STYLES
        if kind == _FORMAT:
            known[int.from_bytes(record[:2], "little")] = _text(record, 2)
        elif kind == _STYLE and are_cells:
            formats.append(known.get(int.from_bytes(record[2:4], "little"), ""))
    return {style: text for style, text in enumerate(formats) if adds_meaning(text)}


def _xlsb_sheet(sheet: bytes, formats: dict[int, str]) -> Iterator[Mark]:
    row = 0
    for kind, record in _records(sheet):
        if kind == _ROW:
            row = int.from_bytes(record[:4], "little")
        elif kind in _NUMBERS or kind in _ERRORS:
            column, style = struct.unpack_from("<IH", record)
            if kind in _ERRORS:
                yield Mark(row, column, error=error_numbered(record[8]))
            elif style in formats:
                yield Mark(row, column, formats[style])


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(data):
        kind, at = _varying_integer(data, at)
        size, at = _varying_integer(data, at)
        yield kind, data[at : at + size]
        at += size


def _varying_integer(data: bytes, at: int) -> tuple[int, int]:
    """Seven bits a byte, of which the eighth says that more follow. Also where it ends."""
    number, shift = 0, 0
    while data[at] > 127:
        number, shift, at = number | (data[at] - 128) << shift, shift + 7, at + 1
    return number | data[at] << shift, at + 1


def _text(record: bytes, at: int) -> str:
    length = int.from_bytes(record[at : at + 4], "little")
    return record[at + 4 : at + 4 + 2 * length].decode("utf-16-le", "replace")


def of_ods(archive: ZipFile) -> Marks:
    marks: Marks = {}
    found: list[Mark] = []
    row = 0
    with archive.open("content.xml") as content:
        for _, element in ElementTree.iterparse(content):
            if element.tag == f"{_TABLE}table-row":
                rows = range(row, row + int(element.get(f"{_TABLE}number-rows-repeated", 1)))
                for columns, mark in _ods_row(element):
                    if len(found) + len(rows) * len(columns) > MAX_CELLS:
                        raise FileError(TOO_MANY_CELLS)
                    found += [Mark(*place, *mark) for place in product(rows, columns)]
                row = rows.stop
                element.clear()
            elif element.tag == f"{_TABLE}table":
                marks[element.get(f"{_TABLE}name", "")], found, row = found, [], 0
    return marks


def _ods_row(row: ElementTree.Element) -> Iterator[tuple[range, tuple[str, str]]]:
    """Each run of equal cells with a mark. A cell has its type, and the text that it shows."""
    columns = range(0)
    for cell in row:
        count = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        columns = range(columns.stop, columns.stop + count)
        kind, shown = cell.get(_VALUE_TYPE), (cell[-1].text or "") if len(cell) else ""
        if cell.get(_CALC_TYPE) == "error":
            yield columns, ("", error_of(shown) or "#VALUE!")  # the text may be translated
        elif kind == "percentage":
            yield columns, ("0%", "")
        elif kind == "currency" and (currency := cell.get(_CURRENCY)):
            yield columns, (f"[${currency}]0", "")
        elif kind == "float" and shown.isdigit() and shown[0] == "0" and len(shown) > 1:
            yield columns, ("0" * len(shown), "")
