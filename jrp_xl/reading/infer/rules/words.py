"""Rules for the words in a column that say what kind of row each is."""

import re

from jrp_xl.model.mapping import IGNORE
from jrp_xl.model.wording import listed
from jrp_xl.reading.cells.grid import quoted, text_of
from jrp_xl.reading.infer.draft import BOUGHT, DEMANDS, LISTS, WITH_ITEMS, Draft, Scene
from jrp_xl.reading.infer.rules import Findings, Rules, noted, sure, unsure
from jrp_xl.reading.vocabulary import folded, meanings
from jrp_xl.reading.vocabulary.fields import FIELDS
from jrp_xl.reading.vocabulary.headers import meanings_within, read_header
from jrp_xl.reading.vocabulary.words import are_flags, movement_of, word_of

# The first tells a ledger from other tables, and so comes before the roles.
EARLY_RULES, RULES = Rules(), Rules()
_FEW_WORDS, _MOST_WORDS = 12, 60
_NUMBERED = re.compile(r"([^\W\d_]+)\W?\d")
_STAGES = ("open", "closed", "cancelled", "refunded")
_MOVEMENTS = {"in": "receipt", "out": "sale", "return": "return", "moved": "transfer"}
_KINDS: dict[str, dict[str | None, str]] = {
    "discontinued": {"yes": "discontinued", "discontinued": "discontinued"},
    "active": {"no": "discontinued", "discontinued": "discontinued"},
    "returned": {"yes": "refunded", "refunded": "refunded"},
    "received": {"yes": "closed", "closed": "closed"},
}


@EARLY_RULES.on()
def says_in_and_out(draft: Draft, scene: Scene) -> Findings:
    """The column that says which rows of a ledger went out, whatever its header."""
    free = [i for i in draft.headed("movement", "status", None) if draft.value(i) != "period"]
    if (found := next((i for i in free if _is_movement(draft, i)), None)) is not None:
        yield sure(found, "movement")
    for column in draft.all("movement") if found is None else ():
        if draft.meanings[column].rank or len(_few_words(draft, column)) < 2:
            yield sure(column, IGNORE)


@RULES.on(*DEMANDS, *BOUGHT)
def says_what_became(draft: Draft, scene: Scene) -> Findings:
    """Under a header such as "Return status". One such word is not enough: beer may be draft."""
    for column in draft.headed(None, "movement") if draft.is_log else ():
        if draft.is_idle(column) and (cells := _few_words(draft, column)):
            are_stages = 2 * sum(word_of(cell) in _STAGES for cell in cells) > len(cells)
            said = [meaning.field for meaning in meanings_within(draft.table.names[column])]
            flags = [field for field in ("returned", "cancelled") if field in said]
            if are_stages or "status" in said:
                yield sure(column, flags[0] if flags and are_flags(cells) else "status")


@RULES.on("sales")
def names_the_figure(draft: Draft, scene: Scene) -> Findings:
    """Each item may have a row of sales, one of stock, and more."""
    for column in draft.headed("movement", None):
        words = [] if draft.value(column) == "period" else _few_words(draft, column)
        fields = {read_header(word).field for word in words if len(word) > 3}
        if "demand" in fields and fields & {"on_hand", "forecast", "amount", "on_order"}:
            yield sure(column, "status")
            for word in _words(draft, column):
                yield sure(
                    (column, word), "keep" if read_header(word).field == "demand" else IGNORE
                )
            return


@RULES.on("sales")
def known_movement(draft: Draft, scene: Scene) -> Findings:
    for column in draft.all("movement"):
        kinds = {word: _MOVEMENTS.get(movement_of(word) or "") for word in _words(draft, column)}
        kinds |= {word: IGNORE for word in kinds if word_of(word) == "cancelled"}
        # Beside receipts, a movement that we do not know could go either way.
        is_bare = "demand" in draft and draft.meaning("demand").field != "demand"
        other = "transfer" if is_bare and "receipt" in kinds.values() else "sale"
        yield from (sure((column, word), kind or other) for word, kind in kinds.items())
        unknown = [
            w for w, kind in kinds.items() if is_bare and not kind and (w or other != "sale")
        ]
        said = {"words": listed(list(map(quoted, unknown))), "counted": "not counted"}
        said |= {"counted": "counted"} if other == "sale" else {}
        yield from (unsure((column, word), other, **said) for word in unknown)


@RULES.on("sales")
def credit_notes(draft: Draft, scene: Scene) -> Findings:
    """Their numbers may be all that tells them from invoices, as in AVOIR123."""
    table, is_plain = draft.table, draft.is_log and "demand" in draft and "movement" not in draft
    for column in draft.all("order_no") + draft.unknown() if is_plain else ():
        if all(_NUMBERED.match(text_of(cell)) for cell in table.sample(column)[:5]):
            starts = {found[1] for text in table.texts(column) if (found := _NUMBERED.match(text))}
            for start in sorted(start for start in starts if movement_of(start) == "return"):
                yield unsure((column, f"{start}*"), "return", start=quoted(start))


@RULES.on(*WITH_ITEMS)
def known_word(draft: Draft, scene: Scene) -> Findings:
    stages: dict[str | None, str] = {"discontinued": "discontinued"}
    stages |= {"cancelled": IGNORE, "refunded": "refunded"} if draft.is_log else {}
    stages |= {"open": "open", "closed": "closed"} if draft.role in BOUGHT else {}
    told = {subject[0] for subject in draft.guesses.keys() - draft.pinned if type(subject) is tuple}
    for field, kinds in (_KINDS | {"status": stages}).items():
        for column in (column for column in draft.all(field) if column not in told):
            if not (FIELDS[field].is_figure and draft.table.holds_numbers(column)):
                words = _words(draft, column)
                yield from (sure((column, w), kinds.get(word_of(w), "keep")) for w in words)


@RULES.on(*LISTS, for_orders=True)
def cannot_be_sold(draft: Draft, scene: Scene) -> Findings:
    """On an item's only row, "Blocked" is said of the item, and not of its stock."""
    if (
        "on_hand" in draft
        and "item" in draft
        and (draft.rows_per("item") > 1 or "location" in draft)
    ):
        for column in draft.all("status", "location"):
            words = (word for word in _words(draft, column) if word_of(word) == "unsellable")
            yield from (noted((column, word), "unsellable", word=quoted(word)) for word in words)


@RULES.on()
def unknown_word(draft: Draft, scene: Scene) -> Findings:
    """In a log in a language that we lack, any column of a few words may tell its lines apart."""
    unknown, few = draft.unknown(), _FEW_WORDS / 2
    is_log = "date" in draft and len(draft.table.rows) > few and not draft.has("movement", "status")
    for column in unknown if is_log and 2 * len(unknown) >= draft.table.width else ():
        if 1 < len(words := _few_words(draft, column)) <= few:
            yield from (sure((column, word), "") for word in words)


def _words(draft: Draft, column: int) -> list[str]:
    """A column's distinct words, with "" for an empty cell. Of many, only those that we know."""
    words = list(dict.fromkeys(map(text_of, draft.table.coded(column).cells)))
    return (
        words if len(words) <= _MOST_WORDS else [w for w in words if word_of(w) or movement_of(w)]
    )


def _few_words(draft: Draft, column: int) -> list[str]:
    """The words in a sample of the column, if they are few. Codes count under a sure header."""
    words = list(dict.fromkeys(map(text_of, draft.table.sample(column))))
    is_sure = draft.meanings[column][:2] == ("movement", 0)
    if is_sure or (len(words) <= _FEW_WORDS and not draft.table.holds_numbers(column)):
        return words
    return []


def _is_movement(draft: Draft, column: int) -> bool:
    cells, meaning = _few_words(draft, column), draft.meanings[column]
    said = [movement_of(cell) for cell in cells if len(cell) > 1]
    is_ledger = not meaning.field and "in" in said and 2 * said.count(None) < len(said)
    if "date" in draft and "out" in said and (is_ledger or meaning.field == "movement"):
        return True
    if meaning.field == "movement":
        words = list(filter(None, map(movement_of, cells)))
        is_clear = not meaning.rank or "return" in words or {"in", "out"} <= set(words)
    else:  # "Received" and "Dispatched" may be the stages of one sale
        known = [meanings("movements").get(folded(cell)) for cell in cells if len(cell) > 1]
        words = [word.key for word in known if word and not (word.rank and meaning.field)]
        is_clear = False
    return bool(words) and (is_clear or (2 * len(words) > len(cells) and "out" in words))
