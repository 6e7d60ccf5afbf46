"""What the words in a table's cells say: yes or no, in or out, cancelled, a total."""

import re

from jrp_xl.reading.cells.grid import Cell, text_of
from jrp_xl.reading.tables.columns import Columns
from jrp_xl.reading.vocabulary import folded, key_of, keys_within, meanings
from jrp_xl.reading.vocabulary.headers import read_header, spaced

_SIGNS = {"1": "yes", "1.0": "yes", "✓": "yes", "0": "no", "0.0": "no"}
_MOST_MOVEMENTS = 12
_SHORT_WORD = 3
_STAGES = ("open", "closed", "cancelled", "refunded")


def word_of(cell: Cell) -> str | None:
    """The vocabulary's key for a status or a flag. "Cancelled by customer" is cancelled."""
    text = text_of(cell)[:40]
    if key := _SIGNS.get(text) or key_of("values", text):
        return key
    key = key_of("values", _first_word(text))
    return key if key in ("cancelled", "discontinued") else None


def movement_of(cell: Cell) -> str | None:
    """ "in", "out", "return" or "moved", also for "Customer sale" and "Sale return"."""
    text = text_of(cell)[:40]
    if key := {"+": "in", "-": "out"}.get(text) or key_of("movements", text):
        return key
    keys = keys_within("movements", text)
    if key := next((key for key in ("moved", "return") if key in keys), None):
        return key
    # Of "Dine in" and "Take out", neither is a receipt.
    words = [word for word in re.findall(r"[^\W\d_]+", text) if len(word) > _SHORT_WORD]
    return next(
        filter(None, (key_of("movements", word) for word in [_first_word(text), *words])), None
    )


def _first_word(text: str) -> str:
    words = re.findall(r"[^\W\d_]+", text)
    return words[0] if words and len(words[0]) > 2 else ""


def are_flags(cells: list[Cell]) -> bool:
    """Whether they all say yes or no, in words."""
    return bool(cells) and all(key_of("values", text_of(cell)) in ("yes", "no") for cell in cells)


def is_total(label: str) -> bool:
    """Whether a label is just "Total", "Average" or the like."""
    return len(label) < 20 and key_of("rows", label) is not None


def has_total(label: str) -> bool:
    """Whether a label has such a word as "total" in it."""
    words = [label, *re.findall(r"[^\W_]+", label)]
    return any(key_of("rows", word) == "total" for word in words)


def other_status_columns(columns: Columns) -> list[int]:
    """Columns that say what became of a line, under a header such as "Return status"."""
    found = []
    for column, meaning in enumerate(columns.meanings):
        if meaning.field not in (None, "movement") or columns.holds_numbers(column):
            continue
        cells = set(map(text_of, columns.sample(column)))
        # One such word is not enough: beer may be draft.
        are_stages = 2 * sum(word_of(cell) in _STAGES for cell in cells) > len(cells)
        words = spaced(columns.header(column)).split()
        if are_stages or any(read_header(word).field == "status" for word in words):
            found.append(column)
    return found


def measure_column(columns: Columns) -> int | None:
    """The column that says whether a row's figures are sales, stock or something else."""
    for column, meaning in enumerate(columns.meanings):
        if meaning.field in ("movement", None) and column not in columns.periods:
            cells = set(map(text_of, columns.sample(column)))
            fields = (
                {read_header(cell).field for cell in cells if len(cell) > 3}
                if len(cells) <= _MOST_MOVEMENTS
                else set()
            )
            if "demand" in fields and fields & {"on_hand", "forecast", "amount", "on_order"}:
                return column
    return None


def movement_column(columns: Columns) -> int | None:
    """The column that says which rows of a ledger went out, whatever its header."""
    candidates = [
        (column, meaning)
        for field in ("movement", "status", None)
        for column, meaning in enumerate(columns.meanings)
        if meaning.field == field and column not in columns.periods
    ]
    for column, meaning in candidates:
        cells = set(map(text_of, columns.sample(column)))
        if len(cells) > _MOST_MOVEMENTS or columns.holds_numbers(column):
            continue
        said = [movement_of(cell) for cell in cells if len(cell) > 1]
        is_ledger = not meaning.field and "in" in said and 2 * said.count(None) < len(said)
        if "date" in columns and "out" in said and (is_ledger or meaning.field == "movement"):
            return column
        if meaning.field == "movement":
            words = list(filter(None, map(movement_of, cells)))
            is_clear = not meaning.rank or "return" in words or {"in", "out"} <= set(words)
        else:  # "Received" and "Dispatched" may be the stages of one sale
            known = [meanings("movements").get(folded(cell)) for cell in cells if len(cell) > 1]
            words = [word.key for word in known if word and not (word.rank and meaning.field)]
            is_clear = False
        if words and (is_clear or (2 * len(words) > len(cells) and "out" in words)):
            return column
    return None
