"""What there is to say of an input or a result. Logic goes by a remark's code, never its words."""

from collections.abc import Container, Iterable, Mapping, Sequence
from itertools import zip_longest
from typing import Literal, NamedTuple

from jrp_xl.model.wording import counted, listed

Level = Literal["check", "note"]
_COUNT, NAMED = "{items}", 3


class Remark(NamedTuple):
    """A "check" says that the result may be wrong, or costly. A "note" only explains it.

    `statement` names no item, so that suppliers can share it. "{items}" in it stands for their
    count, and options stand between backticks, for each door to word in its own way. A remark
    that is `for_orders` is no concern of a steady plan. `supplier` is None for a remark on the
    whole input, and "" for the supplier without a name. `descriptions` may run beside `items`,
    and so may `details`, which give each item's own figures.
    """

    code: str
    level: Level
    statement: str
    items: tuple[str, ...] = ()
    place: str = ""
    supplier: str | None = None
    for_orders: bool = False
    descriptions: tuple[str, ...] = ()
    details: tuple[str, ...] = ()

    @property
    def labels(self) -> list[str]:
        """Each item's name, with its description and its details."""
        parts = zip_longest(self.items, self.descriptions, self.details, fillvalue="")
        return [f"{name} {what}".strip() + f" ({more})" * bool(more) for name, what, more in parts]

    def briefs(self) -> list[str]:
        """For each item, the statement as it concerns that one, without any advice in brackets."""
        fact = self.statement.partition(" (")[0]
        pairs = zip_longest(self.items, self.details, fillvalue="")
        return [fact.replace(_COUNT, name) + f": {more}" * bool(more) for name, more in pairs]

    def about(self, *labels: str) -> "Remark":
        """The same remark, of other items."""
        return self._replace(items=labels, descriptions=(), details=())

    def only_of(self, items: Container[str]) -> list["Remark"]:
        """The remark about those of its items that are among these, or nothing."""
        kept = [at for at, item in enumerate(self.items) if item in items]
        return naming(
            self, self.items, {at: self.details[at] for at in kept} if self.details else kept
        )

    @property
    def text(self) -> str:
        """The statement with its first few items and its place."""
        text = self.statement.replace(_COUNT, counted(len(self.items), "item"))
        if self.items:
            text += f": {listed(self.labels, NAMED)}"
        return f"{text}. See {self.place}" if self.place else text


def check(code: str, statement: str, items: Iterable[str] = (), place: str = "") -> Remark:
    return Remark(code, "check", statement, tuple(items), place)


def note(code: str, statement: str, items: Iterable[str] = (), place: str = "") -> Remark:
    return Remark(code, "note", statement, tuple(items), place)


def naming(
    remark: Remark, names: Sequence[str], items: Iterable[int] | Mapping[int, str]
) -> list[Remark]:
    """The remark about the items at these indices, or nothing. A mapping gives their details."""
    details = tuple(items.values()) if isinstance(items, Mapping) else ()
    named = tuple(names[item] for item in dict.fromkeys(items))
    return [remark._replace(items=named, details=details)] if named else []


def of_supplier(supplier: str | None, remarks: Iterable[Remark]) -> list[Remark]:
    """The remarks, with their supplier filled in."""
    return [remark._replace(supplier=supplier or "") for remark in remarks]


def checks_first(remarks: Iterable[Remark]) -> tuple[Remark, ...]:
    """Each remark once: the checks and then the notes, each in the order given."""
    return tuple(sorted(dict.fromkeys(remarks), key=lambda remark: remark.level != "check"))
