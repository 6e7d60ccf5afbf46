"""What one of the doctor's checks found."""

from typing import NamedTuple


class Diagnosis(NamedTuple):
    """`ok` is None where the check does not apply."""

    ok: bool | None
    text: str


def check(ok: bool, good: str, bad: str) -> Diagnosis:
    return Diagnosis(ok, good if ok else bad)
