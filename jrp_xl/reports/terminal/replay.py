"""A replay, in a terminal."""

from rich.console import Console

from jrp_xl.planning.replay.run import Replay
from jrp_xl.reports.remarks import Told
from jrp_xl.reports.replay_text import replay_lines
from jrp_xl.reports.terminal.printing import print_reading, say, say_checks, say_notes


def print_replay(console: Console, replay: Replay) -> None:
    told = Told.of(replay)
    say_checks(console, told.doubts + told.checks)
    say(console, "\n".join(replay_lines(replay)))
    print_reading(console, replay.inputs)
    say_notes(console, told.notes)
