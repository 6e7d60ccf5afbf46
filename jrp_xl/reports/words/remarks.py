"""Remarks as every door says them: once for all suppliers, and with the checks first."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple, Protocol

from jrp_xl.model.inputs import Case, Inputs
from jrp_xl.model.remarks import NAMED, Level, Remark, checks_first
from jrp_xl.model.wording import counted, listed

NO_SUPPLIER = "(no supplier named)"
_BETWEEN, _CUT = "; ", "..."


class Result(Protocol):
    """Plans, orders or a replay. `cases` are those that have a result."""

    @property
    def inputs(self) -> Inputs: ...

    @property
    def cases(self) -> Sequence[Case]: ...

    @property
    def remarks(self) -> tuple[Remark, ...]: ...


class Said(NamedTuple):
    """The remarks with one code and statement. `whom` is empty if they concern all suppliers."""

    parts: tuple[Remark, ...]
    whom: tuple[str, ...] = ()

    @property
    def code(self) -> str:
        return self.parts[0].code

    @property
    def level(self) -> Level:
        return self.parts[0].level

    @property
    def remark(self) -> Remark:
        """One remark with the items and the places of all."""
        labels = dict.fromkeys(label for part in self.parts for label in part.labels)
        places = list(dict.fromkeys(part.place for part in self.parts if part.place))
        return self.parts[0].about(*labels)._replace(place=listed(places, NAMED))

    @property
    def text(self) -> str:
        text = self.remark.text
        return f"{listed(self.whom, NAMED)}: {text}" if self.whom else text


class Told(NamedTuple):
    """All that is said of a result. The checks on its inputs are the `doubts`, and lead."""

    doubts: list[Said]
    checks: list[Said]
    notes: list[Said]

    @classmethod
    def of(cls, result: Result, more: Iterable[Remark] = ()) -> "Told":
        suppliers = [case.supplier for case in result.cases]
        told, of_inputs = cls([], [], []), set(result.inputs.remarks)
        for said in merged((*result.remarks, *more), suppliers):
            if said.level == "note":
                told.notes.append(said)
            else:
                (told.doubts if said.parts[0] in of_inputs else told.checks).append(said)
        return told


def merged(remarks: Iterable[Remark], suppliers: Iterable[str | None] = ()) -> list[Said]:
    """Each statement once: the checks in their order, then the notes, the widest first.

    `suppliers` are all that there are.
    """
    alike: dict[tuple[str, str], list[Remark]] = defaultdict(list)
    for remark in checks_first(remarks):
        alike[remark.code, remark.statement].append(remark)
    everyone, said = {name or "" for name in suppliers}, []
    for parts in alike.values():
        names = dict.fromkeys(part.supplier for part in parts)
        is_of_all = None in names or names.keys() == everyone
        whom = () if is_of_all else tuple(name or NO_SUPPLIER for name in names)
        said.append(Said(tuple(parts), whom))
    checks = [one for one in said if one.level == "check"]
    notes = [one for one in said if one.level == "note"]
    return checks + sorted(notes, key=lambda one: (bool(one.whom), -len(one.whom)))


def by_supplier(remarks: Sequence[Remark], cases: Iterable[Case]) -> dict[str | None, list[Said]]:
    """For each supplier, its own remarks and those on the whole input."""
    theirs: dict[str | None, list[Remark]] = {case.supplier: [] for case in cases}
    for remark in remarks:
        for name in theirs if remark.supplier is None else [remark.supplier or None]:
            if name in theirs:
                theirs[name].append(remark)
    return {name: merged(own, [name]) for name, own in theirs.items()}


def texts(said: Iterable[Said]) -> list[str]:
    return [one.text for one in said]


def fitted(lines: Sequence[tuple[Level, str]], room: int, head: str = "") -> str:
    """The head, as many whole lines as fit in `room` characters, and a count of the others.

    The first line is always there, and is cut if it must be.
    """
    parts = [head] if head else []
    for count in range(min(len(lines), room // len(_BETWEEN)), 0, -1):
        body = _BETWEEN.join([*parts, *(text for _, text in lines[:count])])
        rest = _count_of(lines[count:])
        if len(body) + len(rest) <= room:
            return body + rest
    return body[: room - len(rest) - len(_CUT)] + _CUT + rest if lines else head


def _count_of(lines: Sequence[tuple[Level, str]]) -> str:
    """For example "; and 2 more checks, 3 notes"."""
    if not lines:
        return ""
    (level, count), *others = Counter(level for level, _ in lines).items()
    counts = [counted(count, f"more {level}"), *(counted(n, other) for other, n in others)]
    return f"{_BETWEEN}and {', '.join(counts)}"
