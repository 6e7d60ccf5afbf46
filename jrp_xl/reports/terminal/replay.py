"""A replay, in a terminal."""

from rich.console import Console

from jrp_xl.planning.replay.run import Replay
from jrp_xl.reports.terminal.printing import print_reading, say, say_checks, say_notes
from jrp_xl.reports.words.remarks import Told
from jrp_xl.reports.words.replay import period_of, stock_label, verdict


def print_replay(console: Console, replay: Replay) -> None:
    told = Told.of(replay)
    say_checks(console, told.doubts + told.checks)
    say(console, "\n".join(replay_lines(replay)))
    print_reading(console, replay.inputs)
    say_notes(console, told.notes)


def replay_lines(replay: Replay) -> list[str]:
    """The table and the verdict, for a terminal. Notes and failures are not among them."""
    table = [["", "Fill rate", stock_label(replay), "Orders", "Cost"]]
    table += [
        [way, f"{s.fill_rate:.1%}", f"{s.average_stock:,.0f}", f"{s.orders:,}", f"{s.cost:,.2f}"]
        for way, s in replay.totals.items()
    ]
    first, *widths = (max(map(len, column)) for column in zip(*table, strict=True))
    rows = ["  ".join([way.ljust(first), *map(str.rjust, rest, widths)]) for way, *rest in table]
    return [f"Replay of {period_of(replay)}", *rows, *verdict(replay)]
