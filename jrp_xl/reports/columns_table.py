"""A Mapping as the rows of the Columns table, which the user can correct and hand back."""

from collections.abc import Iterator
from typing import NamedTuple

from jrp_xl.model.mapping import (
    AS_FOUND,
    ASPECTS,
    CHOSEN,
    IGNORE,
    KINDS,
    ROLE,
    ROLES,
    Guess,
    Mapping,
    Subject,
    TableMapping,
)
from jrp_xl.reading.options.choices import WORD_MARK
from jrp_xl.reading.options.table import OPTIONS, SUPPLIER_OPTIONS
from jrp_xl.reading.vocabulary.fields import READ_FIELDS

_TERMS = {name: OPTIONS[name].help for name in SUPPLIER_OPTIONS if name != "lead_time_days"}
_OF_SUPPLIERS = ("supplier", "supplier_code", "lead_time", "service_level", "limit")
_NOT_READ = {IGNORE: "Not read"}
# What each kind of row offers, with what each choice means.
PICK_LISTS: dict[str, dict[str, str]] = {
    "A table": ROLES,
    "A column": _NOT_READ | {name: field.label for name, field in READ_FIELDS.items()},
    "A column of suppliers": _NOT_READ
    | {name: READ_FIELDS[name].label for name in _OF_SUPPLIERS}
    | _TERMS,
    "A word in a column": KINDS,
} | {aspect.label: dict.fromkeys(aspect.values, "") for aspect in ASPECTS.values()}
_UNGUESSED = Guess("", "", "")
_OF_SALES = ("period", "span", "sign", "blank_item", "step", "lead_time_unit")


class ColumnsRow(NamedTuple):
    """`picks` names its list in `PICK_LISTS`."""

    table: str
    column: str
    read_as: str
    examples: str
    guess: Guess
    picks: str


def columns_rows(mapping: Mapping) -> list[ColumnsRow]:
    """A question has no Read as, so that handing the rows back unchanged does not answer it."""
    return [row for table in mapping.tables for row in _rows_of(table, mapping.sure)]


def _rows_of(table: TableMapping, is_sure: bool) -> Iterator[ColumnsRow]:
    # Where the rules may have missed a column, they have not guessed what would follow from it.
    is_open = (
        not is_sure
        and not any(guess.value == "demand" for _, guess in table.columns)
        and not table.sure
    )
    aspects = [name for name in ASPECTS if table.guess(name) or (is_open and name in _OF_SALES)]
    parts = [subject for subject, _ in table.entries if not isinstance(subject, str)]
    # Next week's export has other periods, so the first and the last stand for all.
    alike = [i for i, guess in table.columns if guess.rule in ("dated_header", "items_across")][
        1:-1
    ]
    for subject in (ROLE, *(part for part in parts if part not in alike), *aspects):
        yield _row(table, subject, table.guess(subject) or _UNGUESSED)


def _row(table: TableMapping, subject: Subject, guess: Guess) -> ColumnsRow:
    value, examples = "" if guess.doubt == "question" else guess.value, ""
    if isinstance(subject, int):
        column, examples = table.labels[subject], table.examples[subject]
        picks = "A column of suppliers" if table.role == "suppliers" else "A column"
    elif isinstance(subject, tuple):
        column, picks = (
            f"{table.labels[subject[0]]}{WORD_MARK}{subject[1]}".strip(),
            "A word in a column",
        )
    elif subject == ROLE:
        column, picks = "", "A table"
    else:
        column = picks = ASPECTS[subject].label
        examples = ASPECTS[subject].help
        # Next week's export may have another title, and so must not be held to this one's.
        if ASPECTS[subject].counts and value.isdigit() and guess.sure and guess.rule != CHOSEN:
            value, examples = AS_FOUND, f"{value}. {examples}"
    return ColumnsRow(table.name, column, value, examples, guess, picks)
