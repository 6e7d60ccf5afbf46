"""Grids to a Mapping. Each guess is made by a named rule, and `RULES` has them all, in order.

The rules first guess on their own. Where the user has named something else, that is pinned, and
they guess again. So what the user named always wins, and naming a right guess changes nothing.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace

from jrp_xl.errors import InputError
from jrp_xl.model.mapping import CHOSEN, IGNORE, ROLE, Guess, Mapping, Subject, TableMapping
from jrp_xl.reading.cells.grid import text_of
from jrp_xl.reading.infer.draft import Draft, Scene, Source
from jrp_xl.reading.infer.layout import find_layout, header_by_position
from jrp_xl.reading.infer.named import Named, add_flag, subjects_of, tables_named
from jrp_xl.reading.infer.rules import (
    Rule,
    arithmetic,
    dates,
    doubts,
    figures,
    guess_of,
    headers,
    keys,
    matches,
    noted,
    prices,
    quantities,
    roles,
    spans,
    stock,
    sure,
    terms,
    together,
    words,
)
from jrp_xl.reading.options.choices import ASPECT_LABELLED, Choice
from jrp_xl.reading.tables.table import table_in
from jrp_xl.reading.vocabulary.fields import CLUES
from jrp_xl.reading.vocabulary.headers import Header, read_headers, squashed

_BY_HEADER = [*headers.RULES, *arithmetic.RULES, *keys.RULES]
_BY_ITSELF = [*_BY_HEADER, *stock.EARLY_RULES, *words.EARLY_RULES, *roles.RULES]
_BY_ROLE = (
    terms,
    quantities,
    stock,
    together,
    matches,
    words,
    dates,
    figures,
    spans,
    prices,
    doubts,
)
RULES = [
    *_BY_ITSELF,
    *together.EARLY_RULES,
    *(r for m in _BY_ROLE for r in m.RULES),
    *doubts.LAST_RULES,
]
_FOR_EMPTY_TABLES = {*_BY_HEADER, roles.RULES[0], *doubts.LAST_RULES}
_LAYOUT = ("header_row", "direction")
# These say only what a header might, and the rules go on from there.
_VAGUE = (*CLUES, "quantity", "price", "month")


def infer(sources: Sequence[Source], rows: Sequence[Choice], scene: Scene) -> Mapping:
    """A table for each source. `rows` are those of a Columns table.

    What cannot be settled is a question in the mapping, and no error.
    """
    tables, flags = [Named(source) for source in sources], list(scene.options.columns.values())
    spoken = {squashed(choice.column) for choice in (*rows, *flags)} - {""}

    def settled(drafts: list[Draft] | None = None) -> list[Draft]:
        while drafts is None or sum(map(Named.pin_unmet, tables, drafts)):
            drafts = _guessed([_first_draft(table, spoken) for table in tables], scene, RULES)
        return drafts

    drafts = settled()
    # The layout comes first, as it gives the columns their names.
    for table, draft, found in zip(tables, drafts, tables_named(rows, drafts), strict=True):
        layout = [row for row in found if ASPECT_LABELLED.get(row.column) in _LAYOUT]
        table.rows, table.wants, table.first_role = found, subjects_of(layout, draft), draft.role
    for table, draft in zip(tables, drafts := settled(drafts), strict=True):
        try:
            table.wants = subjects_of(table.rows, draft)
        except InputError as error:
            table.fault = str(error)
    drafts, is_stale = settled(drafts), False
    for flag in flags:
        try:
            is_stale |= add_flag(flag, tables, drafts)
        except InputError as error:
            tables[0].fault = tables[0].fault or str(error)
    return Mapping(tuple(map(_finished, tables, settled(None if is_stale else drafts))))


def best_sheets(sources: Sequence[Source], role: str, scene: Scene) -> list[Source]:
    """Of a workbook that is given for a role: the sheet that fits best, and its orders' dates."""
    drafts = _guessed([_first_draft(Named(source), ()) for source in sources], scene, _BY_ITSELF)
    best = max(drafts, key=lambda draft: (draft.has_items, draft.hint == role, draft.role == role))
    given = {d: "" if d.guesses[ROLE].rule == "order_dates" else IGNORE for d in drafts} | {
        best: role
    }
    return [source._replace(given_as=given[d]) for source, d in zip(sources, drafts, strict=True)]


def _guessed(drafts: list[Draft], scene: Scene, rules: Sequence[Rule]) -> list[Draft]:
    """Each rule sees all tables as the rule before it left them."""
    scene = scene._replace(drafts=tuple(drafts))
    for rule in rules:
        for index, draft in enumerate(scene.drafts):
            is_filled = not draft.table.is_empty or rule in _FOR_EMPTY_TABLES
            if is_filled and (not rule.roles or draft.role in rule.roles):
                drafts[index] = rule.applied_to(draft, scene)
        if tuple(drafts) != scene.drafts:
            scene = scene._replace(drafts=tuple(drafts))
    return drafts


def _first_draft(named: Named, spoken: Collection[str]) -> Draft:
    """The table with its layout, and with what is pinned."""
    grid, name, given_as = named.source
    pins: dict[Subject, str] = {ROLE: given_as, **named.pins} if given_as else named.pins
    direction = {"down": False, "across": True}.get(pins.get("direction", ""))
    index, across = find_layout(grid, spoken, direction)
    if row := pins.get("header_row"):
        index = None if row == "none" else int(row) - 1
    table = table_in(grid, index, across=across)
    header = table.header or header_by_position(table.rows)
    meanings = [*read_headers(header)[: table.width], *[Header(None)] * len(table.names)]
    for column, value in ((s, v) for s, v in pins.items() if isinstance(s, int)):
        meanings[column] = meanings[column]._replace(
            field=None if value == IGNORE else value, rank=0
        )
    draft = Draft(
        table,
        name,
        tuple(meanings[: len(table.names)]),
        {},
        frozenset(),
        frozenset(named.off),
        given_as,
    )
    order = "" if given_as == "price_breaks" else ", ".join(filter(None, map(text_of, header)))
    layout = {"direction": noted("direction", "across") if across else sure("direction", "down")}
    if index is None:
        layout["no_header"] = (noted if order else sure)("header_row", "none", order=order)
    else:
        layout["header_row"] = sure("header_row", str(index + 1))
    chosen = {
        s: guess_of(CHOSEN, sure(s, v), draft)
        for s, v in pins.items()
        if not (isinstance(s, int) and v in _VAGUE)
    }
    guesses = {one.subject: guess_of(rule, one, draft) for rule, one in layout.items()}
    return replace(draft, guesses=guesses | chosen, pinned=frozenset(chosen))


def _finished(named: Named, draft: Draft) -> TableMapping:
    table, guesses = draft.table, dict(draft.guesses)
    for subject in (subject for subject in named.wants if subject in guesses):
        if guesses[subject].doubt:
            guesses[subject] = guess_of(CHOSEN, sure(subject, draft.value(subject)), draft)
    if named.fault:
        guesses[ROLE] = Guess(draft.role, "not_found", named.fault, "question")
    examples = []
    for column, name in enumerate(table.names):
        texts = dict.fromkeys(text_of(cell)[:24] for cell in table.sample(column)[:12])
        examples.append(", ".join(list(texts)[:3]))
        if not (name or table.is_filled(column)) and draft.value(column) == IGNORE:
            del guesses[column]

    def position(subject: Subject) -> tuple[int, bool]:
        column = subject[0] if isinstance(subject, tuple) else subject
        return -1 if isinstance(column, str) else column, isinstance(subject, tuple)

    entries = tuple((subject, guesses[subject]) for subject in sorted(guesses, key=position))
    kept_as = named.rows[0].table if named.rows else ""
    return TableMapping(draft.name, tuple(table.labels), tuple(examples), entries, kept_as)
