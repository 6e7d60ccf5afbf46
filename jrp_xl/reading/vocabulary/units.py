"""The unit that a header gives its figures, and how units convert."""

import re
from functools import lru_cache
from typing import NamedTuple

from jrp_xl.reading.cells.grid import Cell, text_of
from jrp_xl.reading.vocabulary import key_of
from jrp_xl.reading.vocabulary.headers import in_brackets, spaced

EACH = "each"
# These hold as many units as the item's Pack column says.
PACKS = ("case", "pack", "box", "carton")

_SCALE = r"\b(?:[x']?1?,?000s?|k|thousands?|mn|millions?|cents?)\b|[천만千万] ?[원개円元]|^[천만]$"
_MONEY = r"[$€£₩¥원]|\b(?:usd|eur|gbp|krw|value)\b"
_PER = r"/|\b(?:per|pro|je|por|par)\b"
_SIZES = (
    {EACH: 1, "dozen": 12, "100": 100, "1000": 1000},
    {"mg": 1e-6, "g": 1e-3, "kg": 1, "t": 1000, "lb": 0.45359237},
    {"ml": 1e-3, "litres": 1, "m³": 1000, "ft³": 28.316846592},
)
MEASURES = {unit for sizes in _SIZES[1:] for unit in sizes}


class Unit(NamedTuple):
    """In "Weight (kg per case)", `of` is kg and `per` is case."""

    scaled: bool = False
    money: bool = False
    of: str | None = None
    per: str | None = None


def unit_of(header: Cell) -> Unit:
    return _unit_of(text_of(header)[:200])


@lru_cache(maxsize=1024)
def _unit_of(header: str) -> Unit:
    brackets = in_brackets(header)
    first, *per = re.split(_PER, brackets)
    outside, *per_outside = re.split(_PER, spaced(re.split(r"[(\[]", header)[0]))
    counted = re.match(r" ?(100|1,?000)\b", "".join(per or per_outside))
    # Outside brackets a unit is the last word, as in "Demand kg", or leads "Case price".
    words = outside.split()
    ends = words[-1:] * (len(words) > 1) + [word for word in words[:1] if word in PACKS]
    named = unit_named(" ".join(ends))
    return Unit(
        scaled=not counted and (is_scaled(brackets) or (words[-1:] == ["cents"])),
        money=bool(re.search(_MONEY, brackets)),
        of=unit_named(first) or (named if named != EACH else None),
        per=counted[1].replace(",", "") if counted else unit_named(" ".join(per + per_outside)),
    )


def unit_named(text: str) -> str | None:
    return next(
        filter(None, (key_of("units", word) for word in re.findall(r"[^\W_]+", text))), None
    )


def is_scaled(text: str) -> bool:
    """Whether some words say that figures are in thousands, cents or the like."""
    return bool(re.search(_SCALE, text))


def is_measure(unit: str | None) -> bool:
    """Whether it is a weight or a volume."""
    return unit in MEASURES


def ratio(unit: str, base: str) -> float | None:
    """How many of `base` make one `unit`, if that is the same for all items."""
    if unit == base:
        return 1.0
    return next((s[unit] / s[base] for s in _SIZES if unit in s and base in s), None)
