"""A replay in words, for the terminal and the workbook."""

from collections import defaultdict

import numpy as np

from jrp_xl.demand.assessment import DEFAULT_LEVEL
from jrp_xl.model.wording import counted, day, listed
from jrp_xl.planning.replay.losses import lost_by_cause
from jrp_xl.planning.replay.run import OURS, Replay
from jrp_xl.planning.replay.shelf import Score

# One year's luck moves a cost by more than this.
_TIE = 0.02
_SAME_FILL = 0.0005
_FAR_UNDER_LEVEL = 0.01
_ITEMS_BLAMED = 3


def period_of(replay: Replay) -> str:
    return f"{day(replay.first)} to {day(replay.last)}"


def stock_label(replay: Replay) -> str:
    priced = all(one.case.problem.unit_cost is not None for one in replay.suppliers)
    return "Average stock value" if priced else "Average units in stock"


def total_of(score: Score, in_money: bool) -> float:
    """What the ways of ordering are compared by."""
    return score.money if in_money else score.cost


def lost_to(scores: dict[str, Score], in_money: bool) -> list[str]:
    """The rivals that did clearly better: in money, or else in cost without serving less."""
    ours = scores[OURS]
    return [
        way
        for way, score in scores.items()
        if total_of(ours, in_money) - total_of(score, in_money) > _tie(score, in_money)
        and (in_money or score.fill_rate > ours.fill_rate - _SAME_FILL)
    ]


def verdict(replay: Replay) -> list[str]:
    """The result in a few sentences, with any loss spelled out."""
    rivals, in_money = replay.totals, replay.is_in_money
    ours, short = rivals.pop(OURS), False
    lines = [f"Our orders would have sold {ours.fill_rate:.1%} of the units demanded from stock"]
    if levels := _levels_asked(replay):
        asked = " to ".join(dict.fromkeys(f"{100 * x:g}%" for x in (levels[0], levels[-1])))
        short = ours.fill_rate < levels[0] - _FAR_UNDER_LEVEL and not _has_best(replay)
        lines[0] += f", which falls short of the {asked} asked" if short else f" ({asked} asked)"
    lines[0] += f", at a cost of {ours.cost:,.2f}."
    if short:
        lines.append(why_missed(replay))
    against = "; ".join(_against(ours, rival, name, in_money) for name, rival in rivals.items())
    if in_money:
        lines[0] += f" With {ours.lost_margin:,.2f} of lost margin, that is {ours.money:,.2f}."
        lines += [f"In money, that is {against}.", _of_levels(ours, replay.levels)]
    else:
        lines.append(f"At that fill rate, we cost {against}.")
    if winners := lost_to(replay.totals, in_money):
        names = listed([f'"{name}"' for name in winners])
        lines.append(f"We lose on this history: {names}, tuned in hindsight, would have cost less.")
    if flagged := sum(one.walk.flagged for one in replay.suppliers):
        lines.append(f"{flagged:,} of our {counted(ours.orders, 'order')} broke a limit or rule.")
    return lines


def why_missed(replay: Replay) -> str:
    """The kinds of sales that the lost units were, and the items that lost most."""
    causes: dict[str, float] = defaultdict(float)
    items: list[tuple[float, str]] = []
    for one in replay.suppliers:
        items += zip(one.walk.lost.tolist(), one.case.problem.names, strict=True)
        for cause, units in lost_by_cause(one.walk.course, one.walk.lost).items():
            causes[cause] += units
    lost = sum(causes.values())
    kinds = [
        f"{units / lost:.0%} {cause}"
        for cause, units in sorted(causes.items(), key=lambda pair: -pair[1])
        if units >= lost / 20
    ]
    worst = [pair for pair in sorted(items, key=lambda pair: -pair[0])[:_ITEMS_BLAMED] if pair[0]]
    share = sum(units for units, _ in worst) / lost
    return (
        f"Of the units lost, {listed(kinds, len(kinds))}. "
        f"{listed([name for _, name in worst])} alone lost {share:.0%}."
    )


def _of_levels(ours: Score, levels: dict[float, Score]) -> str:
    level, best = min(levels.items(), key=lambda pair: pair[1].money)
    gap = _gap(ours.money, best.money, _tie(best, in_money=True))
    return f"Of the levels tried, {level:.0%} did best in money, and our orders come to {gap} that."


def _has_best(replay: Replay) -> bool:
    return any(
        (np.isnan(c.stock.service_level) & (c.shortage_costs >= 0)).any() for c in replay.cases
    )


def _levels_asked(replay: Replay) -> list[float]:
    """In rising order. A typed safety stock asks for no level."""
    levels = [
        np.where(
            np.isnan(case.stock.service_level) & np.isnan(case.shortage_costs),
            DEFAULT_LEVEL,
            case.stock.service_level,
        )[np.isnan(case.stock.safety_stock)]
        for case in replay.cases
    ]
    return [level for level in np.unique(np.concatenate(levels)).tolist() if level >= 0]


def _tie(rival: Score, in_money: bool) -> float:
    return _TIE * total_of(rival, in_money)


def _gap(ours: float, theirs: float, tie: float) -> str:
    if abs(ours - theirs) <= tie:
        return "about the same as"
    share = f"{abs(ours / theirs - 1):.1%} " if theirs else ""
    return f"{share}{'less' if ours < theirs else 'more'} than"


def _against(ours: Score, rival: Score, name: str, in_money: bool) -> str:
    gap = _gap(total_of(ours, in_money), total_of(rival, in_money), _tie(rival, in_money))
    text = f'{gap} "{name}"' + (", a tie" if gap.startswith("about") else "")
    if not in_money and rival.fill_rate < ours.fill_rate - _SAME_FILL:
        text += f", which reached only {rival.fill_rate:.1%}"
    return text
