"""Numbers, dates and lists as they stand in messages."""

import datetime as dt
import math
from collections.abc import Mapping, Sequence

from jrp_xl.model.currencies import decimals_of


def figure(value: float) -> str:
    """A number with thousands separators, to two decimals or six significant digits."""
    if value == 0 or not math.isfinite(value):
        return f"{value:g}"
    decimals = max(2, 5 - math.floor(math.log10(abs(value))))
    return f"{value:,.{decimals}f}".rstrip("0").rstrip(".")


def money(amount: float, currency: str) -> str:
    """For example "JPY 1,035,000", or "7,309.20" where no currency is named."""
    return f"{currency} {amount:,.{decimals_of(currency)}f}".strip()


def more_a_year(extra: float) -> str:
    """For example "194.11 less a year"."""
    return f"{abs(extra):,.2f} {'less' if extra < 0 else 'more'} a year"


def day(date: dt.date) -> str:
    """For example "Mon 4 Jan 2027"."""
    return f"{date:%a} {date.day} {date:%b %Y}"


def counted(count: int, noun: str) -> str:
    """For example "1 item" or "3,131 items"."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def trucks_filled(trucks: int, shares: Mapping[str, float]) -> str:
    """For example "2 trucks, 96% full by volume and 41% by weight". `shares` are of all of them."""
    (name, share), *others = sorted(shares.items(), key=lambda pair: -pair[1])
    parts = [f"{share:.0%} full by {name}", *(f"{share:.0%} by {name}" for name, share in others)]
    return f"{counted(trucks, 'truck')}, {listed(parts)}"


def listed(words: Sequence[str], most: int = 5) -> str:
    """For example "A, B and C", or "A, B and 7 more" past `most` words."""
    if len(words) > most:
        return f"{', '.join(words[:most])} and {len(words) - most:,} more"
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} and {words[-1]}"
