"""CSV files in any usual encoding and with any usual separator, of any length."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import chain, islice, repeat
from typing import Any

from jrp_xl.errors import FileError
from jrp_xl.files.code_pages import encoding_of
from jrp_xl.model.remarks import Remark, note
from jrp_xl.reading.cells.grid import Grid, is_blank_row
from jrp_xl.reading.cells.long_rows import BLOCK_ROWS, LongRows
from jrp_xl.reading.infer.layout import best_header

# A file of more bytes than this is kept by column, which takes a tenth of the memory.
_LONG_BYTES = 3_000_000
_SAMPLE_CHARACTERS = 200_000
_DELIMITERS = "\t;,|"


def read_csv(
    data: bytes,
    encoding: str | None,
    on_progress: Callable[[float], None],
) -> tuple[Grid, list[Remark]]:
    """The file's cells, and a note if its encoding had to be guessed."""
    encoding, guessed = (encoding, False) if encoding else encoding_of(data)
    try:
        grid = _read(data, encoding, on_progress)
    except LookupError:
        raise FileError(f"There is no encoding {encoding}. Try utf-8, cp1252 or cp949.") from None
    except UnicodeError:
        raise FileError(
            f"The file is not {encoding} text. Save it as CSV UTF-8, or give its `encoding`."
        ) from None
    remark = note("encoding", f"the text was read as {encoding}; `encoding` changes that")
    return grid, [remark] if guessed else []


def _read(data: bytes, encoding: str, on_progress: Callable[[float], None]) -> Grid:
    if "utf-16" in encoding.lower() or "utf-32" in encoding.lower():
        data, encoding = data.decode(encoding).encode(), "utf-8"
    data = data.rstrip(b"\x1a\0")
    if b"\0" in data:
        raise FileError("The file is damaged, or is not text. Save it again as CSV UTF-8 or .xlsx.")
    source = io.BytesIO(data)
    text = io.TextIOWrapper(source, encoding, newline="")
    start = text.read(_SAMPLE_CHARACTERS)
    sample = start.lstrip("\ufeff")
    if sample[:4].lower() == "sep=" and sample[4:5] in tuple(_DELIMITERS):
        delimiter, sample = sample[4], sample[5:]
    else:
        delimiter = max(_DELIMITERS, key=lambda mark: _fit(sample, mark))
    text.seek(0)
    text.read(len(start) - len(sample))
    if len(data) <= _LONG_BYTES:
        return Grid("", _rows(text, delimiter, 0, None), "csv", delimiter)
    blocks: list[list[str]] = []
    count = 0
    while lines := list(islice(text, BLOCK_ROWS)):
        if (block := _plain_block(lines, delimiter)) is None:
            block = LongRows.block_of(_rows(chain(lines, text), delimiter, count, BLOCK_ROWS))
        blocks.append(block)
        count += block[0].count("\0") + 1
        if len(blocks) % 64 == 0:
            on_progress(source.tell() / len(data))
    rows = LongRows(blocks, range(count))
    while count and is_blank_row(rows[count - 1]):
        count -= 1
    return Grid("", rows[:count], "csv", delimiter)


def _plain_block(lines: list[str], delimiter: str) -> list[str] | None:
    """Lines of equal width and without quotes need no parser, and split twice as fast."""
    text = "".join(lines)
    if '"' in text or len(set(map(str.count, lines, repeat(delimiter)))) > 1:
        return None
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    cells = text.removesuffix("\n").replace("\n", delimiter).split(delimiter)
    width = len(cells) // len(lines)
    return ["\0".join(cells[column::width]) for column in range(width)]


def _reader(lines: Iterable[str], delimiter: str) -> Any:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _rows(lines: Iterable[str], delimiter: str, before: int, most: int | None) -> list[list[str]]:
    """`before` rows of the file were read already."""
    reader = _reader(lines, delimiter)
    rows: list[list[str]] = []
    try:
        rows.extend(islice(reader, most))
    except csv.Error:
        raise _open_quote(before + len(rows)) from None
    if reader.line_num > len(rows):  # some cell has several lines
        for index, row in enumerate(rows, start=before):
            if any("\n" in cell and _swallowed_rows(cell, delimiter) for cell in row):
                raise _open_quote(index)
    return rows


def _swallowed_rows(cell: str, delimiter: str) -> bool:
    """A quote that is never closed takes the rows after it into one cell, figures and all."""
    figure = rf"{re.escape(delimiter)} ?\d[\d.,]*\s*(?:{re.escape(delimiter)}|$)"
    return sum(bool(re.search(figure, line)) for line in cell.splitlines()) >= 2


def _open_quote(index: int) -> FileError:
    return FileError(f'row {index + 1}: a quote mark (") is never closed. Close or remove it.')


def _fit(text: str, delimiter: str) -> tuple[float, int]:
    """How well a separator fits: by the header that it yields, and then by rows of equal width."""
    try:
        rows = list(islice(_reader(io.StringIO(text, newline=""), delimiter), 80))
    except csv.Error:
        return 0, 0
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0, 0
    return best_header(rows)[0], max(widths.values())
