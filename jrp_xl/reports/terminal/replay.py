"""A replay, in a terminal."""

from rich.console import Console

from jrp_xl.planning.replay.run import OURS, Replay
from jrp_xl.reports.terminal.printing import print_reading, say, say_checks, say_notes
from jrp_xl.reports.words.remarks import Told
from jrp_xl.reports.words.replay import period_of, verdict


def print_replay(console: Console, replay: Replay) -> None:
    told = Told.of(replay)
    say_checks(console, told.doubts + told.checks)
    say(console, "\n".join(replay_lines(replay)))
    print_reading(console, replay.inputs)
    say_notes(console, told.notes)


def replay_lines(replay: Replay) -> list[str]:
    """The table and the verdict, for a terminal. Notes and failures are not among them."""
    table = [["", "Fill rate", "By value", "Stock", "At end", "Orders", "Cost"]]
    table[0] += ["Lost", "Money"] if replay.is_in_money else []
    levels = {f"{OURS} at {level:.0%}": score for level, score in replay.levels.items()}
    for way, score in (replay.totals | levels).items():
        shares = (f"{share:.1%}" for share in (score.fill_rate, score.fill_rate_by_value))
        counts = score.average_stock, score.end_stock, score.orders
        sums = (score.cost, score.lost_margin, score.money) if replay.is_in_money else (score.cost,)
        table.append([way, *shares, *(f"{figure:,.0f}" for figure in (*counts, *sums))])
    first, *widths = (max(map(len, column)) for column in zip(*table, strict=True))
    rows = ["  ".join([way.ljust(first), *map(str.rjust, rest, widths)]) for way, *rest in table]
    return [f"Replay of {period_of(replay)}", *rows, *verdict(replay)]
