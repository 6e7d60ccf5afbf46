"""The words that the reader knows, a TOML file for each language. `english.toml` explains them."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

_ACCENTS = re.compile("[\u0300-\u036f]")


class Meaning(NamedTuple):
    """`rank` is 0 for the surest words of a key."""

    key: str
    rank: int


def plain(text: str) -> str:
    """In lower case and without accents."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", _ACCENTS.sub("", unicodedata.normalize("NFKD", text)))
    return text.casefold()


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """`plain`, and without spaces or punctuation."""
    return re.sub(r"[\W_]", "", plain(text).replace("#", "no"))


@cache
def languages() -> list[dict[str, Any]]:
    paths = sorted(Path(__file__).parent.glob("*.toml"))
    return [tomllib.loads(path.read_text(encoding="utf-8")) for path in paths]


def entries(section: dict[str, str]) -> list[tuple[str, Meaning]]:
    return [
        (word, Meaning(key, rank))
        for key, text in section.items()
        for rank, group in enumerate(re.sub(r"[^\w,;]|_", "", plain(text)).split(";"))
        for word in group.split(",")
        if word
    ]


@cache
def meanings(section: str) -> dict[str, Meaning]:
    """Each folded word of a section, in all languages."""
    return dict(entry for file in languages() for entry in entries(file.get(section, {})))


def key_of(section: str, text: str) -> str | None:
    found = meanings(section).get(folded(text))
    return found.key if found else None


@lru_cache(maxsize=4096)
def keys_within(section: str, text: str) -> tuple[str, ...]:
    """The keys of the words and phrases in a longer text, those of the longest first."""
    words = re.findall(r"[^\W\d_]+", plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:100])))
    phrases = ["".join(words[i : i + n]) for n in (3, 2, 1) for i in range(len(words) - n + 1)]
    known = meanings(section)
    # Chinese, Japanese and Korean join their words without spaces.
    for word in (word for word in words if word >= "\u3000"):
        phrases += [word[i : i + n] for n in (4, 3, 2) for i in range(len(word) - n + 1)]
    return tuple(known[phrase].key for phrase in phrases if phrase in known)
