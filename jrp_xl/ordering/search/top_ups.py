"""Bring each order up to its minimums, and to free freight or a discount where that pays."""

import numpy as np

from jrp_xl.model.problem import Floats
from jrp_xl.model.projection import Ints
from jrp_xl.model.tariff import Totals
from jrp_xl.ordering.search.moves import Moves, Offers
from jrp_xl.ordering.search.needs import SLACK, TINY

_TRIES = 6


def top_up(moves: Moves) -> None:
    needs, tariff = moves.needs, moves.needs.tariff
    minimums = [(shares, 1.0) for shares in needs.shares[tariff.truck_loads :]]
    minimums += [(None, tariff.min_order)] if tariff.min_order else []
    thresholds = [value for value in tariff.thresholds if value > tariff.min_order]
    for order in range(len(moves.packs)):
        for shares, goal in minimums:
            for _ in range(_TRIES):
                if not _add(moves, order, shares, goal, must=True):
                    break
        for goal in thresholds:
            _add(moves, order, None, goal, must=False)


def _add(moves: Moves, order: int, shares: Floats | None, goal: float, *, must: bool) -> bool:
    """Add to the orders under `goal`, if they `must` reach it or it pays. Say if any grew.

    Each pack counts with its entry in `shares`, or else with its value. The packs come from an
    item's next line or, if it has none, from past the span's need.
    """
    batch, needs, least = moves.batch, moves.needs, moves.needs.least

    def size(packs: Floats) -> Floats:
        return needs.values(packs).sum(axis=1) if shares is None else packs @ shares

    lacking = goal * (1 - SLACK) - size(moves.packs[order])
    if not len(rows := ((lacking > 0) & moves.packs[order].any(axis=1)).nonzero()[0]):
        return False
    wanted, line = lacking[rows, None], moves.packs[order, rows]
    price = needs.values(np.maximum(line, least)) / np.maximum(line, least)
    each = price if shares is None else np.broadcast_to(shares, line.shape)
    later = moves.packs[order:, rows] > 0
    later[0] = False
    source = order + later.argmax(axis=0)
    there, has_later = (source, rows[:, None], moves.items), source > order
    next_line = np.where(has_later, moves.packs[there], np.inf)
    fewest = np.where(line > 0, 1, least)
    # Packs past the span's need are spread over the items by their demand.
    share = needs.total / np.maximum((needs.total * each).sum(axis=1, keepdims=True), TINY)
    most = np.ceil(wanted * np.where(has_later, 1 / np.maximum(each, TINY), share))
    most = np.minimum(np.maximum(most, fewest), next_line)
    most = np.where(next_line - most < least, next_line, most)
    allowed = _room(moves, order, rows, needs.limit_count if must else None)
    most = np.where(most > allowed, np.minimum(allowed, next_line - least), most)
    most = np.where((most >= fewest) & (each > 0), most, 0)
    waste = price * needs.waste_cost[batch.dates[order, rows], None]
    saved = np.where(has_later, batch.carry[there], -waste)
    per_pack = batch.carry[order, rows] - saved

    def cost_of(packs: Floats) -> Floats:
        more_lines = 1.0 * (line == 0) - (packs == next_line)
        return (packs > 0) * (packs * per_pack + needs.line_cost * more_lines)

    moved = moves.choose(order, rows, Offers(fewest, most, next_line, cost_of(most)), each, wanted)
    if not must:
        reached = size(line + moved) >= goal * (1 - SLACK)
        fits = (needs.loads(line + moved) - batch.more_trucks[order, rows] <= 1 + SLACK).all(axis=1)
        pays = cost_of(moved).sum(axis=1) < _saving(moves, line, goal)
        moved *= (reached & fits & pays)[:, None]
    row, item = moved.nonzero()
    source = np.where(has_later, source, len(moves.packs))
    moves.make(source[row, item], order, rows[row], item, moved[row, item])
    return bool(len(row))


def _saving(moves: Moves, line: Floats, goal: float) -> Floats:
    """Of the freight, and on what the orders hold already. What is added would be bought anyway."""
    tariff, (value, loads) = moves.needs.tariff, moves.needs.totals(line)
    now, then = (tariff.charges(Totals(total, loads), SLACK) for total in (value, goal))
    saving = now.total - then.freight + then.discount * value / goal
    return np.asarray(saving) / moves.needs.scale


def _room(moves: Moves, order: int, rows: Ints, limits: int | None) -> Floats:
    """How many more packs of each item the order's first `limits` and the shelf life allow."""
    free = np.maximum(1 + SLACK - moves.loads[order, rows, :limits], 0)
    use = moves.needs.pack_use[:limits]
    fits = np.where(use > 0, np.floor(free[..., None] / np.maximum(use, TINY)), np.inf)
    room = fits.min(axis=1, initial=np.inf)
    if freshness := moves.batch.freshness:
        room = np.minimum(room, freshness.fresh[order, rows] - moves.bought[order, rows])
    return room
