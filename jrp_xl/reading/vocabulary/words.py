"""What the words in a table's cells say: yes or no, in or out, cancelled, a total."""

import re
from collections.abc import Sequence

from jrp_xl.reading.cells.grid import Cell, text_of
from jrp_xl.reading.vocabulary import key_of, keys_within
from jrp_xl.reading.vocabulary.fields import COUNTS
from jrp_xl.reading.vocabulary.headers import read_header

_SIGNS = {"1": "yes", "1.0": "yes", "✓": "yes", "0": "no", "0.0": "no"}
_SHORT_WORD = 3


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


def are_flags(cells: Sequence[Cell]) -> bool:
    """Whether they all say yes or no, in words."""
    return bool(cells) and all(key_of("values", text_of(cell)) in ("yes", "no") for cell in cells)


def is_total(label: str) -> bool:
    """Whether a label is just "Total", "Average" or the like."""
    return len(label) < 20 and key_of("rows", label) is not None


def has_total(label: str) -> bool:
    """Whether a label has such a word as "total" in it."""
    words = [label, *re.findall(r"[^\W_]+", label)]
    return any(key_of("rows", word) == "total" for word in words)


def without_count_word(header: str) -> str | None:
    """The item in "QTY_B1" or "Rice sales"."""
    for pattern in (
        r"(?P<word>[^\W_]{3,})[\W_]+(?P<item>.+)",
        r"(?P<item>.+?)[\W_]+(?P<word>[^\W_]{3,})\)?",
    ):
        if (found := re.fullmatch(pattern, header)) and read_header(found["word"]).field in COUNTS:
            return found["item"]
    return None
