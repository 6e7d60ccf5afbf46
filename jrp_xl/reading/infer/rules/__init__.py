"""The rules, by subject. Each looks at one table, and says what it finds; reasons.toml words it."""

import tomllib
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from jrp_xl.model.mapping import Doubt, Guess, Subject
from jrp_xl.reading.infer.draft import Draft, Scene
from jrp_xl.reading.vocabulary.fields import FIELDS


class Finding(NamedTuple):
    """What a rule makes of one subject. `words` go into its reason."""

    subject: Subject
    value: str
    doubt: Doubt
    words: dict[str, Any]


def _finder(doubt: Doubt) -> Callable[..., Finding]:
    return lambda subject, value, **words: Finding(subject, value, doubt, words)


sure, noted, unsure, asked = _finder(""), _finder("note"), _finder("check"), _finder("question")
Findings = Iterator[Finding]
Find = Callable[[Draft, Scene], Iterable[Finding]]


class Rule(NamedTuple):
    """It looks at tables of these `roles`, or at all. "" is a table without a role so far."""

    find: Find
    roles: tuple[str, ...]
    for_orders: bool

    @property
    def name(self) -> str:
        return self.find.__name__

    def applied_to(self, draft: Draft, scene: Scene) -> Draft:
        new = {}
        for one in self.find(draft, scene):
            if draft.may_have(one.subject, one.value):
                new[one.subject] = guess_of(self.name, one, draft, self.for_orders)
        return draft.after(new) if new else draft


class Rules(list[Rule]):
    """Rules in the order in which they are written and run."""

    def on(self, *roles: str, for_orders: bool = False) -> Callable[[Find], Find]:
        def add(find: Find) -> Find:
            self.append(Rule(find, roles, for_orders))
            return find

        return add


@cache
def reasons() -> dict[str, dict[str, str]]:
    return tomllib.loads(Path(__file__).with_name("reasons.toml").read_text(encoding="utf-8"))


def guess_of(rule: str, finding: Finding, draft: Draft, for_orders: bool = False) -> Guess:
    """The finding with its reason in words. A doubt about a stock figure concerns only orders."""
    subject, value, doubt, words = finding
    why, field = reasons()[rule][doubt or "sure"], FIELDS.get(words.get("field", value))
    if "{" in why:
        known = {name: draft.header(name) for name in draft.fields()}
        known |= {"value": value, "table": draft.table.grid.label, "name": draft.name}
        known |= {"label": field.label} if field else {}
        if not isinstance(subject, str):
            column = subject if isinstance(subject, int) else subject[0]
            known |= {"column": draft.header(column), "option": draft.option(value, column)}
            known["place"] = draft.table.column_place(column)
        why = why.format_map(known | words)
    return Guess(value, rule, why, doubt, for_orders or bool(field and field.for_orders))
