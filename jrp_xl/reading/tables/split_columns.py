"""Figures that several columns add up to: the stock of each store, or what arrives each week."""

import re
from collections import defaultdict

import numpy as np

from jrp_xl.reading.cells.dates import stamp_of
from jrp_xl.reading.tables.columns import Columns
from jrp_xl.reading.tables.words import is_total
from jrp_xl.reading.vocabulary import key_of
from jrp_xl.reading.vocabulary.fields import ALL_FIELDS, COSTS
from jrp_xl.reading.vocabulary.headers import read_header, spaced

_NO_PLACE = ("asides", "affixes", "periods", "units", "rows", "stock")


def find_split_columns(columns: Columns, *, is_stock_list: bool) -> None:
    """Fill in `columns.addends`."""
    if not (columns.is_chosen("on_hand") or columns.is_off("on_hand")):
        stores = _headed_as_stock(columns, is_stock_list)
        if not stores and is_stock_list:
            stores = _headed_by_store_alone(columns)
        # A plain Stock column beside them is their total.
        if stores and columns.fields.get("on_hand", stores[0]) in stores:
            _add_up(columns, "on_hand", stores)
    if "on_order" in columns.fields and not columns.is_chosen("on_order"):
        # As in "In transit W+1" and "In transit W+2".
        stems = {i: columns.header(i).rstrip("0123456789") for i in columns.fitting["on_order"]}
        first = stems[columns.fields["on_order"]]
        _add_up(columns, "on_order", [i for i, stem in stems.items() if stem == first])


def _add_up(columns: Columns, name: str, parts: list[int]) -> None:
    if len(parts) > 1:
        columns.fields[name], *columns.addends[name] = parts
        columns.questions.pop(name, None)


def _headed_as_stock(columns: Columns, is_stock_list: bool) -> list[int]:
    """As in "Stock North" and "Stock South". In a stock list, "Qty North" will do."""
    fields = ("on_hand", "quantity") if is_stock_list else ("on_hand",)
    by_name: dict[str, list[int]] = defaultdict(list)
    for column in _figures(columns, fields):
        words = re.findall(r"[^\W_]+", spaced(columns.header(column)[:60]))
        splits = [(words[:n], words[n:]) for n in range(1, len(words))]
        for name, place in [*splits, *((after, before) for before, after in splits)]:
            if read_header(" ".join(name)).field in fields and _is_place(place):
                by_name[" ".join(name)].append(column)
    best = max(by_name.values(), key=len, default=[])
    return best if len(best) > 1 else []


def _headed_by_store_alone(columns: Columns) -> list[int]:
    """As in "Item, Leeds, York, Total", where a total must agree with the stores."""
    if any(ALL_FIELDS[name].is_figure and name not in COSTS for name in columns.fields):
        return []
    stores = [i for i in _figures(columns, ()) if _is_place(spaced(columns.header(i)).split())]
    totals = [i for i in range(len(columns.meanings)) if is_total(columns.header(i))]
    sums = [np.nansum(columns.rough(i)) for i in stores + totals[:1]]
    agrees = not totals or np.isclose(sum(sums[:-1]), sums[-1])
    return stores if len(stores) > 1 and agrees else []


def _figures(columns: Columns, fields: tuple[str, ...]) -> list[int]:
    """The columns of numbers whose header is unknown, or one of these fields'."""
    taken = {i for name, i in columns.fields.items() if name not in fields}
    return [
        i
        for i, meaning in enumerate(columns.meanings)
        if meaning.field in (None, *fields)
        and i not in taken
        and i not in columns.periods
        and columns.holds_numbers(i)
    ]


def _is_place(words: list[str]) -> bool:
    """Whether they may name a store, as "Min", "Jan", "kg" and "Value" do not."""
    return (
        bool(words)
        and not stamp_of(" ".join(words), "day")
        and (len(words) == 1 or read_header(" ".join(words)).field in (None, "location"))
        and not any(
            read_header(word).field not in (None, "location")
            or any(key_of(section, word) for section in _NO_PLACE)
            for word in words
            if len(word) > 1
        )
    )
