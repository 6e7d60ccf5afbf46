"""Print lines and tables in a terminal."""

import re
from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from jrp_xl.model.inputs import Inputs
from jrp_xl.model.wording import counted, listed
from jrp_xl.reading.vocabulary.headers import bare
from jrp_xl.reports import doors
from jrp_xl.reports.words.remarks import (
    Said,
    texts,
)

MOST_ROWS = 25


def say(console: Console, text: str, style: str = "") -> None:
    """Print text as it is: a user's brackets are no markup, and their control codes do nothing."""
    console.print(plain(doors.command_line(text), style), soft_wrap=True)


def plain(text: str, style: str = "") -> Text:
    return Text(re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", "?", text), style)


def say_each(console: Console, label: str, lines: Sequence[str], style: str = "") -> None:
    for text in lines[:MOST_ROWS]:
        say(console, f"{label:7} {text}", style)
    if len(lines) > MOST_ROWS:
        say(console, f"{label:7} and {len(lines) - MOST_ROWS:,} more, in the workbook", style)


def say_checks(console: Console, checks: Iterable[Said]) -> None:
    say_each(console, "Check", texts(checks), "bold yellow")


def say_notes(console: Console, notes: Iterable[Said]) -> None:
    say_each(console, "Note", texts(notes))


def print_table(
    console: Console,
    headers: list[str],
    rows: list[list[str]],
    noun: str,
    flagged: Iterable[int] = (),
) -> None:
    table, red = Table(box=box.SIMPLE_HEAD), set(flagged)
    for index, header in enumerate(headers):
        table.add_column(
            header, justify="right" if index else "left", no_wrap=bool(index), overflow="fold"
        )
    for index, row in enumerate(rows[:MOST_ROWS]):
        table.add_row(*map(plain, row), style="red" if index in red else None)
    if len(rows) > MOST_ROWS:
        table.add_row(f"and {counted(len(rows) - MOST_ROWS, f'more {noun}')}")
    console.print(table)


def print_reading(console: Console, inputs: Inputs) -> None:
    """Which columns were read as what, which were not, and the rows that are in no result."""
    read_as = [
        field
        + f' from "{header}"' * (bare(header) != bare(field))
        + f" ({conversion})" * bool(conversion)
        for field, header, _, conversion in inputs.columns_read
    ]
    say(console, f"Read    {', '.join(read_as)}")
    if inputs.headers_unread:
        say(console, f"Unused  {listed(inputs.headers_unread, 15)}")
    left_out = [
        reason if reason.endswith(".") else f"{place}, {item}: {reason}"
        for place, item, reason in inputs.rows_left_out
    ]
    say_each(console, "Left out ", left_out)
