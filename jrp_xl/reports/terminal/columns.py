"""How the tables were read, in a terminal."""

from rich import box
from rich.console import Console
from rich.table import Table

from jrp_xl.model.mapping import IGNORE, Mapping
from jrp_xl.model.wording import listed
from jrp_xl.reading.options.choices import HEADER
from jrp_xl.reports import doors
from jrp_xl.reports.columns_table import columns_rows, why_of
from jrp_xl.reports.terminal.printing import plain, say


def print_columns(console: Console, mapping: Mapping) -> None:
    """Each table's rows of the Columns table."""
    rows = columns_rows(mapping)
    for name in dict.fromkeys(row.table for row in rows):
        table = Table(
            *HEADER[1:], box=box.SIMPLE_HEAD, title=plain(name, "bold"), title_justify="left"
        )
        for column in table.columns:
            column.overflow = "fold"
        for row in (row for row in rows if row.table == name):
            why = doors.command_line(why_of(row, is_shown=True))
            cells = row.column or "(the table)", row.read_as, row.examples, why
            table.add_row(*map(plain, cells), style=None if row.guess.sure else "yellow")
        console.print(table)


def print_in_brief(console: Console, mapping: Mapping) -> None:
    """A line for each table, with a question mark on what is not sure."""
    for table in mapping.tables:
        columns = [
            f'"{table.labels[column]}" as {guess.value}{"" if guess.sure else "?"}'
            for column, guess in table.columns
            if guess.value != IGNORE and table.role != IGNORE
        ]
        role = "not read" if table.role == IGNORE else table.role
        say(
            console,
            f"Read    {table.name}: {role}{f', with {listed(columns, 12)}' if columns else ''}",
        )


def point_to_columns(console: Console) -> None:
    say(
        console,
        "To see or correct how the files are read, run the same with columns as the command.",
    )
