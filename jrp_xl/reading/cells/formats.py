"""What a cell's number format adds to its value. Every door follows this one rule."""

import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

from jrp_xl.model.currencies import ALSO_UNITS, ISO_CODES, SIGN_PATTERN, currency_named
from jrp_xl.reading.cells.grid import Cell, Percentage

# Quoted or escaped text, the character after _ (a space) or * (a fill), and [colours] or [locales].
_DECORATION = re.compile(r'"[^"]*"|[\\_*].|\[[^]]*]', re.DOTALL)
_PADDED_CODE = re.compile(r"(?:\[[^]]*])*(00+)(?:_.)*(?:;.*)?")
_NAMED_CURRENCY = re.compile(r"\[\$([^]%-]+)")
_SIGN = re.compile(SIGN_PATTERN)


class Money(float):
    """A number in a cell whose format shows a currency.

    It equals the plain number, but not that in another currency, so a set of cells keeps both.
    """

    __slots__ = ("currency",)
    currency: str

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Money) and self.currency != other.currency:
            return False
        return float.__eq__(self, other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = float.__hash__


# A long sheet repeats few prices.
@lru_cache(maxsize=65_536)
def money(amount: float, currency: str) -> Money:
    cell = Money(amount)
    cell.currency = currency
    return cell


class _Meaning(NamedTuple):
    is_percentage: bool
    code_digits: int  # 5 for a format such as 00000, and otherwise 0
    currency: str


def as_formatted(number: float, number_format: str) -> Cell:
    """A percentage, a code with its leading zeros, money, or the plain number."""
    is_percentage, digits, currency = _meaning_of(number_format)
    if is_percentage:
        return Percentage(number)
    if digits and not number % 1:
        return str(int(number)).zfill(digits)
    if currency and abs(number) < 1e15:
        return money(number, currency)
    return float(number) if abs(number) < 1e15 else number


def adds_meaning(number_format: str) -> bool:
    """False if `as_formatted` leaves every number plain."""
    return any(_meaning_of(number_format))


@cache
def _meaning_of(number_format: str) -> _Meaning:
    code = _PADDED_CODE.fullmatch(number_format)
    is_percentage = "%" in _DECORATION.sub("", number_format)
    return _Meaning(is_percentage, len(code[1]) if code else 0, _currency_of(number_format))


def _currency_of(number_format: str) -> str:
    """As in [$€-407], or among the text that the format shows. "" if there is none."""
    if named := _NAMED_CURRENCY.search(number_format):
        return currency_named(unicodedata.normalize("NFKC", named[1]).strip())
    shown = _DECORATION.sub(lambda found: _literal(found[0]), number_format)
    for word in re.split(r"[\s#0?,;()@-]+", unicodedata.normalize("NFKC", shown)):
        for sign in (word.lstrip("."), word.strip(".")):
            if (sign in ISO_CODES and sign not in ALSO_UNITS) or _SIGN.fullmatch(sign):
                return currency_named(sign)
    return ""


def _literal(decoration: str) -> str:
    """What a decoration shows, but for spaces and fills."""
    if decoration[0] == '"':
        return decoration[1:-1]
    return decoration[1] if decoration[0] == "\\" else " "
