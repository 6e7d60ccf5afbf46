"""Which items the main table holds, and which of its rows belong to each."""

import re
from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np

from jrp_xl.model.wording import counted, listed
from jrp_xl.reading.apply.rows.joined import remark_on_slips
from jrp_xl.reading.apply.rows.lines import Lines
from jrp_xl.reading.apply.terms.supplier_groups import supplier_key
from jrp_xl.reading.cells.grid import cell_at, is_blank, quoted, text_of
from jrp_xl.reading.cells.long_rows import Ints, first_rows, groups_of
from jrp_xl.reading.tables.item_keys import CODE_AND_NAME, is_slip, item_key, skeleton

# QuickBooks heads an item's lines with "CODE (Name)".
_CODE_IN_HEADING = re.compile(r"(\S+) \((.+)\)")


class ItemList(NamedTuple):
    """`owners` has each row's item, or -1. `copies` are rows that repeat another's demand."""

    names: list[str]
    owners: Ints
    descriptions: list[str] | None = None
    copies: tuple[int, ...] = ()


def list_items(lines: Lines) -> ItemList:
    return _of_log(lines) if lines.is_log else _of_table(lines)


def _of_log(lines: Lines) -> ItemList:
    """A line without a code goes by its name."""
    columns, rows = lines.columns, lines.live.nonzero()[0]
    labels = [
        columns.coded(columns.fields[name])
        for name in ("item", "description")
        if name in columns.fields
    ]
    groups = groups_of(*(label.codes[rows] for label in labels))
    firsts = rows[first_rows(groups)]
    pairs = [(text_of(labels[0].at(row)), text_of(labels[-1].at(row))) for row in firsts.tolist()]
    pattern = _CODE_IN_HEADING if columns.fields["item"] == lines.table.heading else CODE_AND_NAME
    split = [pattern.fullmatch(code) for code, _ in pairs]
    pairs = [(both[1], both[2]) if both else pair for both, pair in zip(split, pairs, strict=True)]
    described = dict(pairs) if any(split) else None
    code_of = {item_key(name): code for code, name in pairs if code}
    texts = [code or code_of.get(item_key(name), name) for code, name in pairs]
    spellings: dict[str, Counter[str]] = defaultdict(Counter)
    counts = np.bincount(groups).tolist()
    for group in firsts.argsort().tolist():
        spellings[item_key(texts[group])][texts[group]] += counts[group]
    names = {key: found.most_common(1)[0][0] for key, found in spellings.items()}
    meant = _without_slips(lines, names, {key: found.total() for key, found in spellings.items()})
    if varied := [found for found in spellings.values() if len(found) > 1]:
        example = listed([quoted(text) for text in varied[0]], 3)
        lines.context.note(
            "spellings",
            f"{counted(len(varied), 'item')} written in several ways, such as {example}, taken as "
            "one each",
        )
    positions = {key: at for at, key in enumerate(key for key in names if meant[key] == key)}
    owners = np.full(len(lines.live), -1)
    owners[rows] = np.array([positions[meant[item_key(text)]] for text in texts], dtype=int)[groups]
    found = [names[key] for key in positions]
    return ItemList(
        found, owners, [described.get(code, "") for code in found] if described else None
    )


def _without_slips(lines: Lines, names: dict[str, str], rows: dict[str, int]) -> dict[str, str]:
    """The key that each key stands for: its own, unless it is a rare slip for a common one."""
    alike: dict[str, list[str]] = defaultdict(list)
    for key in names:
        alike[skeleton(key)].append(key)
    meant = {key: key for key in names}
    merged: list[tuple[str, str]] = []
    apart: list[tuple[str, str]] = []
    for keys in (keys for keys in alike.values() if len(keys) > 1):
        main, *others = sorted(keys, key=lambda key: -rows[key])
        for key in others:
            if is_slip(rows[key], rows[main]):
                meant[key] = main
            (apart if meant[key] == key else merged).append((names[key], names[main]))
    remark_on_slips(lines.context, merged, "counted with the usual spelling")
    remark_on_slips(lines.context, apart, "planned apart until mended")
    return meant


def _of_table(lines: Lines) -> ItemList:
    columns, table, rows = lines.columns, lines.table, lines.live.nonzero()[0].tolist()
    owners = np.full(len(lines.live), -1)
    if "item" not in columns.fields:
        owners[rows] = np.arange(len(rows))
        return ItemList([f"Item {number}" for number in range(1, len(rows) + 1)], owners)
    codes, others = (
        columns.column(columns.fields.get(name, columns.fields["item"]))
        for name in ("item", "description")
    )
    texts = {row: text_of(codes[row]) or text_of(others[row]) for row in rows}
    if unnamed := [row for row in rows if not texts[row]]:
        lines.context.note(
            "unnamed", f"{counted(len(unnamed), 'item')} without a name, shown by row"
        )
        texts |= {row: f"Row {table.first_row + 1 + row}" for row in unnamed}
    has_demand = bool(columns.periods) or "demand" in columns
    if has_demand and len(set(texts.values())) == len(rows):
        owners[rows] = np.arange(len(rows))
        return ItemList(list(texts.values()), owners)
    groups: dict[str, list[int]] = defaultdict(list)
    for row, text in texts.items():
        groups[text if has_demand else item_key(text)].append(row)
    leaders, copies = dict(zip(rows, rows, strict=True)), []
    repeats = _Repeats(lines)
    for group in (group for group in groups.values() if len(group) > 1):
        if not has_demand or repeats.are_one_item(group, texts[group[0]]):
            leaders |= dict.fromkeys(group, group[0])
            copies += repeats.copies(group) if has_demand else []
    repeats.remark()
    positions = {row: at for at, row in enumerate(dict.fromkeys(leaders.values()))}
    owners[rows] = [positions[leaders[row]] for row in rows]
    return ItemList([texts[row] for row in positions], owners, copies=tuple(copies))


class _Repeats:
    """Judges rows that name the same item, in a table that gives demand."""

    def __init__(self, lines: Lines) -> None:
        self.lines, self.columns = lines, lines.columns
        self._demand = list(self.columns.periods) or [self.columns.fields.get("demand", 0)]
        self._both: list[str] = []
        self._once: list[str] = []
        self._added: list[str] = []

    def are_one_item(self, rows: list[int], name: str) -> bool:
        columns = self.columns
        if self._suppliers(rows) > 1:
            demands = [cells for cells in self._cells(rows, self._demand) if any(cells)]
            prices = [
                columns.fields[key] for key in ("unit_cost", "price", "preferred") if key in columns
            ]
            offers = len(set(demands)) == 1 and len(set(self._cells(rows, prices))) > 1
            if offers and len(demands) > 1:
                self._once.append(name)
            elif len(demands) > 1:
                self._both.append(name)
            return offers or len(demands) < 2
        parts = columns.all("location") + columns.all("year")
        if len(set(self._cells(rows, parts))) > 1:
            return bool(columns.periods) or "year" not in columns
        if self.lines.sorted.has_groups or (columns.periods and len(columns.periods) != 12):
            self._added.append(name)
            return True
        return False

    def copies(self, rows: list[int]) -> list[int]:
        filled = [
            row
            for row, cells in zip(rows, self._cells(rows, self._demand), strict=True)
            if any(cells)
        ]
        return filled[1:] if self._suppliers(rows) > 1 else []

    def remark(self) -> None:
        context = self.lines.context
        for say, code, names, text in (
            (
                context.note,
                "bought_twice",
                self._both,
                "planned with each supplier, as each row has its own demand",
            ),
            (
                context.check,
                "bought_once",
                self._once,
                "bought once, as each supplier's row repeats the same demand",
            ),
            (context.check, "rows_added_up", self._added, "on several rows, which were added up"),
        ):
            if names:
                say(code, f"{{items}} {text}", names)

    def _cells(self, rows: list[int], columns: list[int]) -> list[tuple[str, ...]]:
        table = self.lines.table.rows
        return [tuple(text_of(cell_at(table[row], i)) for i in columns) for row in rows]

    def _suppliers(self, rows: list[int]) -> int:
        if "supplier" not in self.columns:
            return 0
        cells = self._cells(rows, [self.columns.fields["supplier"]])
        return len({supplier_key(name) for (name,) in cells if not is_blank(name)})
