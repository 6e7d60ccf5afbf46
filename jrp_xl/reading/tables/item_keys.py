"""Know an item by its code or name, however that is written, and spot slips of the keyboard."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import cached_property

from jrp_xl.reading.cells.grid import Cell, text_of
from jrp_xl.reading.vocabulary.words import without_count_word

# A spelling is taken for a slip only if the right one is on this many times as many rows.
_SLIP_ODDS = 10
_LOOK_ALIKES = str.maketrans("oli", "011")
# Odoo writes an item as "[CODE] Name".
CODE_AND_NAME = re.compile(r"\[(.+?)\] ?(.*)")


def item_key(text: str) -> str:
    """Without case, spaces or leading zeros, which a spreadsheet drops from a number."""
    key = "".join((text if text.isascii() else unicodedata.normalize("NFKC", text)).split())
    key = key.casefold().removeprefix("'")
    number = key.removesuffix(".0")
    return (number.lstrip("0") or "0") if number.isdigit() else key


def skeleton(key: str) -> str:
    """What a code has in common with its slips: AU-001, AU_001 and AU-0O1 have the same."""
    letters = re.sub(r"[^\w.,/+]|_", "", key)
    return (
        letters.translate(_LOOK_ALIKES).replace("rn", "m")
        if any(map(str.isdigit, key))
        else letters
    )


def is_slip(rows: int, rows_of_other: int) -> bool:
    return rows * _SLIP_ODDS <= rows_of_other


class ItemIndex:
    """Finds the first item of a name. `aliases` are more lists of names, such as descriptions."""

    def __init__(self, names: Sequence[str], aliases: Iterable[Sequence[str]] = ()) -> None:
        self.names, self._aliases = names, aliases

    def find(self, cell: Cell) -> int:
        """-1 if there is no such item."""
        text = text_of(cell)
        if not text or text in self._exact:
            return self._exact.get(text, -1)
        found = self._keys.get(item_key(text), -1)
        if found < 0 and (both := CODE_AND_NAME.fullmatch(text)):
            found = self._keys.get(item_key(both[1]), -1)
        if found < 0 and (item := without_count_word(text)):
            found = self._keys.get(item_key(item), -1)
        return found

    def resembling(self, text: str) -> int:
        return self._skeletons.get(skeleton(item_key(text)), -1)

    @cached_property
    def _exact(self) -> dict[str, int]:
        return {name: at for at, name in reversed(list(enumerate(self.names))) if name}

    @cached_property
    def _keys(self) -> dict[str, int]:
        keys: dict[str, int] = {}
        for aliases in self._aliases:
            for name, alias in zip(self.names, aliases, strict=True):
                key, at = item_key(alias), self._exact.get(name, -1)
                # An alias that two items share names neither.
                keys[key] = at if keys.get(key, at) == at else -1
        return keys | {item_key(name): at for name, at in self._exact.items()}

    @cached_property
    def _skeletons(self) -> dict[str, int]:
        return {skeleton(key): at for key, at in self._keys.items()}
