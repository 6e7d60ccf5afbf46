"""Grids to a Mapping. Each guess is made by a named rule; `RULES` has them all, in order.

The rules first guess on their own. Where the user has named something else, that is pinned, and
they guess again. So what the user named always wins, and naming a right guess changes nothing.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from jrp_xl.errors import InputError
from jrp_xl.model.mapping import CHOSEN, IGNORE, ROLE, Guess, Mapping, Subject, TableMapping
from jrp_xl.reading.cells.grid import Grid, text_of
from jrp_xl.reading.infer import (
    arithmetic,
    dates,
    doubts,
    figures,
    headers,
    keys,
    prices,
    quantities,
    roles,
    stock,
    terms,
    together,
    words,
)
from jrp_xl.reading.infer.draft import Draft, Rule, Scene
from jrp_xl.reading.infer.layout import find_layout, header_by_position
from jrp_xl.reading.infer.named import columns_named, scope_of, subjects_of, tables_named
from jrp_xl.reading.options.choices import ASPECT_LABELLED, Choice
from jrp_xl.reading.tables.table import table_in
from jrp_xl.reading.vocabulary.fields import CLUES, FIELDS
from jrp_xl.reading.vocabulary.headers import Header, read_headers, squashed

_BY_HEADER = [*headers.RULES, *arithmetic.RULES, *keys.RULES]
_BY_ITSELF = [*_BY_HEADER, *stock.EARLY_RULES, *words.EARLY_RULES, *roles.RULES]
RULES = [
    *_BY_ITSELF,
    *together.EARLY_RULES,
    *terms.RULES,
    *quantities.RULES,
    *stock.RULES,
    *together.RULES,
    *words.RULES,
    *dates.RULES,
    *figures.RULES,
    *prices.RULES,
    *doubts.RULES,
]
_FOR_EMPTY_TABLES = {*(rule.name for rule in _BY_HEADER), "header_alone", "not_needed"}
_CHOSEN_WHY = "you chose it"
# These say only what a header might, and the rules go on from there.
_VAGUE = (*CLUES, "quantity", "price", "month")


class Source(NamedTuple):
    """A grid, its name in the mapping, and the role that an option or argument gives it."""

    grid: Grid
    name: str
    given_as: str = ""


@dataclass
class _Named:
    """What the user `wants` of a table, and the part of it that the rules must be held to."""

    source: Source
    wants: dict[Subject, str] = field(default_factory=dict)
    pins: dict[Subject, str] = field(default_factory=dict)
    off: set[str] = field(default_factory=set)
    rows: Sequence[Choice] = ()
    fault: str = ""


def infer(sources: Sequence[Source], rows: Sequence[Choice], scene: Scene) -> Mapping:
    """A table for each source. `rows` are those of a Columns table.

    What cannot be settled is a question in the mapping, and no error.
    """
    tables = [_Named(source) for source in sources]
    flags = list(scene.options.columns.values())
    spoken = {squashed(choice.column) for choice in (*rows, *flags)} - {""}

    def guess() -> list[Draft]:
        return _guessed([_first_draft(table, spoken) for table in tables], scene, RULES)

    def settle(drafts: list[Draft]) -> list[Draft]:
        while sum(_pin_unmet(table, draft) for table, draft in zip(tables, drafts, strict=True)):
            drafts = guess()
        return drafts

    drafts = guess()
    for table, found in zip(tables, tables_named(rows, drafts) if rows else (), strict=bool(rows)):
        table.rows, layout = (
            found,
            [
                row
                for row in found
                if ASPECT_LABELLED.get(row.column) in ("header_row", "direction")
            ],
        )
        table.wants = subjects_of(layout, _first_draft(table, spoken))
    drafts = settle(drafts)
    for table, draft in zip(tables, drafts, strict=True):
        try:
            table.wants = subjects_of(table.rows, draft)
        except InputError as error:
            table.fault = str(error)
    drafts, were_off = settle(drafts), False
    for flag in flags:
        try:
            were_off |= _add_flag(flag, tables, drafts)
        except InputError as error:
            tables[0].fault = tables[0].fault or str(error)
    drafts = settle(guess() if were_off else drafts)
    return Mapping(tuple(map(_finished, tables, drafts)))


def best_sheets(sources: Sequence[Source], role: str, scene: Scene) -> list[Source]:
    """Of a workbook that is given for a role: the sheet that fits best, and its orders' dates."""
    drafts = _guessed([_first_draft(_Named(source), ()) for source in sources], scene, _BY_ITSELF)
    best = max(drafts, key=lambda draft: (draft.has_items, draft.hint == role, draft.role == role))
    return [
        source._replace(
            given_as=role
            if draft is best
            else ""
            if draft.role in ("sales", "purchases") and not draft.has_items
            else IGNORE
        )
        for source, draft in zip(sources, drafts, strict=True)
    ]


def _guessed(drafts: list[Draft], scene: Scene, rules: Sequence[Rule]) -> list[Draft]:
    scene = scene._replace(drafts=tuple(drafts))
    for name, find, wanted in rules:
        changed = [
            draft.after(name, find(draft, scene))
            if (not wanted or draft.role in wanted)
            and (not draft.table.is_empty or name in _FOR_EMPTY_TABLES)
            else draft
            for draft in drafts
        ]
        if changed != drafts:
            drafts, scene = changed, scene._replace(drafts=tuple(changed))
    return drafts


def _first_draft(named: _Named, spoken: Collection[str]) -> Draft:
    """The table with its layout, and with what is pinned."""
    (grid, name, given_as), pins = named.source, named.pins
    index, across = find_layout(
        grid, spoken, {"down": False, "across": True}.get(pins.get("direction", ""))
    )
    if row := pins.get("header_row"):
        index = None if row == "none" else int(row) - 1
    table = table_in(grid, index, across=across)
    header = table.header or header_by_position(table.rows)
    meanings = read_headers(header)[: table.width]
    meanings += [Header(None)] * (len(table.names) - len(meanings))
    guesses: dict[Subject, Guess] = {
        "header_row": Guess(str((index or 0) + 1), "header_row", "it looks most like a header"),
        "direction": Guess("down", "direction", "the headers run along a row"),
    }
    if index is None:
        order = ", ".join(filter(None, map(text_of, header)))
        guesses["header_row"] = Guess(
            "none",
            "no_header",
            f"no header, so the columns were read as {order}",
            "note" if order and given_as != "price_breaks" else "",
        )
    if across:
        why = f"{grid.label} was read sideways, with an item in each column"
        guesses["direction"] = Guess("across", "sideways", why, "note")
    if given_as:
        guesses[ROLE] = Guess(given_as, CHOSEN, _CHOSEN_WHY)
    for subject, value in pins.items():
        if isinstance(subject, int):
            meanings[subject] = meanings[subject]._replace(
                field=None if value == IGNORE else value, rank=0
            )
        if not isinstance(subject, int) or value not in _VAGUE:
            guesses[subject] = Guess(value, CHOSEN, _CHOSEN_WHY)
    pinned = frozenset(subject for subject, guess in guesses.items() if guess.rule == CHOSEN)
    return Draft(table, name, tuple(meanings), guesses, pinned, frozenset(named.off), given_as)


def _pin_unmet(named: _Named, draft: Draft) -> bool:
    """Whether the rules have to guess again. The words of an ignored column are ignored too."""
    unmet = {
        subject: value
        for subject, value in named.wants.items()
        if named.pins.get(subject) != value
        if draft.value(subject) != value or draft.guesses[subject].doubt == "question"
    }
    # A wrong role explains other wrong guesses, which must not be pinned in its place.
    unmet = {ROLE: unmet[ROLE]} if ROLE in unmet else unmet
    pins = named.pins | unmet
    pins = {s: v for s, v in pins.items() if not (type(s) is tuple and pins.get(s[0]) == IGNORE)}
    changed, named.pins = pins != named.pins, pins
    return changed


def _add_flag(flag: Choice, tables: list[_Named], drafts: list[Draft]) -> bool:
    """Let the option `column` win over the Columns table. Returns whether it switches a field off."""
    is_off = squashed(flag.column) == ("months" if flag.value == "demand" else "none")
    if is_off and all(draft.table.named(flag.column) is None for draft in drafts):
        scope = [
            i for i in scope_of(flag, drafts) if flag.value != "demand" or drafts[i].all("period")
        ]
        found: Sequence[tuple[int, int | None]] = [(i, None) for i in scope] or columns_named(
            flag, drafts
        )
    else:
        found = columns_named(flag, drafts)
    for index, column in found:
        table, draft = tables[index], drafts[index]
        for choices in (table.wants, table.pins):
            for other in [
                s for s, v in choices.items() if type(s) is int and v == flag.value and s != column
            ]:
                del choices[other]
        if column is None:
            table.off.add(flag.value)
        elif (flag.value, draft.value(column)) == ("unit_cost", "line_cost"):
            table.wants[column] = "line_cost"  # it is where the unit cost comes from
        else:
            table.wants[column] = flag.value
            if len(draft.all(flag.value)) > 1 and not FIELDS[flag.value].several:
                table.pins[column], is_off = flag.value, True  # the others are off
    return is_off


def _finished(named: _Named, draft: Draft) -> TableMapping:
    table, guesses = draft.table, dict(draft.guesses)
    for subject in named.wants.keys() & guesses.keys():
        guess = guesses[subject]
        guesses[subject] = Guess(guess.value, CHOSEN, _CHOSEN_WHY) if guess.doubt else guess
    if named.fault:
        guesses[ROLE] = Guess(draft.role, "not_found", named.fault, "question")
    shown = [
        i
        for i, name in enumerate(table.names)
        if name or table.is_filled(i) or draft.value(i) != IGNORE
    ]
    order = sorted(
        guesses,
        key=lambda s: (-1,) if isinstance(s, str) else (s,) if isinstance(s, int) else (*s[:1], 1),
    )
    return TableMapping(
        draft.name,
        tuple(table.labels),
        tuple(
            ", ".join(list(dict.fromkeys(text_of(cell)[:24] for cell in table.sample(i)[:12]))[:3])
            for i in range(len(table.names))
        ),
        tuple((s, guesses[s]) for s in order if not isinstance(s, int) or s in shown),
        named.rows[0].table if named.rows else "",
    )
