"""What there is to say of an input or a result. Logic goes by a remark's code, never its words."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from jrp_xl.model.wording import counted, listed

Level = Literal["check", "note"]
_COUNT, _NAMED = "{items}", 3


class Remark(NamedTuple):
    """A "check" says that the result may be wrong, or costly. A "note" only explains it.

    `statement` names no item, so that suppliers can share it. "{items}" in it stands for their
    count, and options stand between backticks, for each door to word in its own way. A remark
    that is `for_orders` is no concern of a steady plan. `supplier` is None for a remark on the
    whole input, and "" for the supplier without a name. `descriptions` may run beside `items`.
    """

    code: str
    level: Level
    statement: str
    items: tuple[str, ...] = ()
    place: str = ""
    supplier: str | None = None
    for_orders: bool = False
    descriptions: tuple[str, ...] = ()

    @property
    def text(self) -> str:
        """The statement with its first few items and its place."""
        text = self.statement.replace(_COUNT, counted(len(self.items), "item"))
        if self.items:
            text += f": {listed(self.items, _NAMED)}"
        return f"{text}. See {self.place}" if self.place else text


def check(code: str, statement: str, items: Iterable[str] = (), place: str = "") -> Remark:
    return Remark(code, "check", statement, tuple(items), place)


def note(code: str, statement: str, items: Iterable[str] = (), place: str = "") -> Remark:
    return Remark(code, "note", statement, tuple(items), place)


def of_supplier(supplier: str | None, remarks: Iterable[Remark]) -> list[Remark]:
    """The remarks, with their supplier filled in."""
    return [remark._replace(supplier=supplier or "") for remark in remarks]


def checks_first(remarks: Iterable[Remark]) -> tuple[Remark, ...]:
    """Each remark once: the checks and then the notes, each in the order given."""
    return tuple(sorted(dict.fromkeys(remarks), key=lambda remark: remark.level != "check"))
