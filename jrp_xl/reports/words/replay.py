"""A replay in words, for the terminal and the workbook."""

import numpy as np

from jrp_xl.demand.assessment import DEFAULT_LEVEL
from jrp_xl.model.wording import counted, day, listed
from jrp_xl.planning.replay.run import OURS, Replay
from jrp_xl.planning.replay.shelf import Score

# Costs and fill rates closer than this are called the same.
_SAME = 0.0005
_FAR_UNDER_LEVEL = 0.01


def period_of(replay: Replay) -> str:
    return f"{day(replay.first)} to {day(replay.last)}"


def stock_label(replay: Replay) -> str:
    priced = all(one.case.problem.unit_cost is not None for one in replay.suppliers)
    return "Average stock value" if priced else "Average units in stock"


def lost_to(scores: dict[str, Score]) -> list[str]:
    """The rivals that cost less than we did, without serving less."""
    ours = scores[OURS]
    return [
        way
        for way, score in scores.items()
        if score.cost < ours.cost * (1 - _SAME) and score.fill_rate > ours.fill_rate - _SAME
    ]


def verdict(replay: Replay) -> list[str]:
    """The result in a few sentences, with any loss spelled out."""
    rivals = replay.totals
    ours = rivals.pop(OURS)
    lines = [f"Our orders would have sold {ours.fill_rate:.1%} of the units demanded from stock"]
    if levels := _levels_asked(replay):
        asked = " to ".join(dict.fromkeys(f"{100 * x:g}%" for x in (levels[0], levels[-1])))
        short = ours.fill_rate < levels[0] - _FAR_UNDER_LEVEL
        lines[0] += f", which falls short of the {asked} asked" if short else f" ({asked} asked)"
    lines[0] += f", at a cost of {ours.cost:,.2f}."
    against = [_against(ours, rival, name) for name, rival in rivals.items()]
    lines.append(f"At that fill rate, we cost {'; '.join(against)}.")
    if winners := lost_to(replay.totals):
        names = listed([f'"{name}"' for name in winners])
        lines.append(f"We lose on this history: {names}, tuned in hindsight, would have cost less.")
    if flagged := sum(one.walk.flagged for one in replay.suppliers):
        lines.append(f"{flagged:,} of our {counted(ours.orders, 'order')} broke a limit or rule.")
    return lines


def _levels_asked(replay: Replay) -> list[float]:
    """In rising order. A typed safety stock asks for no level."""
    stocks = [one.case.stock for one in replay.suppliers]
    levels = np.concatenate([s.service_level[np.isnan(s.safety_stock)] for s in stocks])
    return np.unique(np.nan_to_num(levels, nan=DEFAULT_LEVEL)).tolist()


def _against(ours: Score, rival: Score, name: str) -> str:
    if abs(ours.cost - rival.cost) <= _SAME * rival.cost:
        text = f'the same as "{name}"'
    else:
        gap = f"{abs(ours.cost / rival.cost - 1):.1%} " if rival.cost else ""
        text = f'{gap}{"less" if ours.cost < rival.cost else "more"} than "{name}"'
    short = rival.fill_rate < ours.fill_rate - _SAME
    return text + f", which reached only {rival.fill_rate:.1%}" * short
