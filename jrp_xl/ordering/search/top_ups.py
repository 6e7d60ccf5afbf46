"""Bring each order up to the minimum, and to free freight where that pays."""

import numpy as np

from jrp_xl.model.problem import Floats
from jrp_xl.model.projection import Ints
from jrp_xl.ordering.search.moves import Moves, Offers
from jrp_xl.ordering.search.needs import SLACK, TINY

_TRIES = 6


def top_up(moves: Moves) -> None:
    needs, free_from = moves.needs, moves.needs.terms.free_from
    for order in range(len(moves.packs)):
        for _ in range(_TRIES if needs.minimum else 0):
            if not _add_value(moves, order, needs.minimum, np.inf):
                break
        if needs.minimum < free_from < np.inf:
            saving = needs.small_order_charges - float(needs.charges(free_from))
            _add_value(moves, order, free_from, saving)


def _add_value(moves: Moves, order: int, goal: float, worth: float) -> bool:
    """Add to the orders under `goal`, where that costs less than `worth`. Say if any grew.

    The packs come from an item's next line or, if it has none, from past the span's need.
    """
    batch, needs, least = moves.batch, moves.needs, moves.needs.least
    lacking = goal * (1 - SLACK) - needs.values(moves.packs[order]).sum(axis=1)
    if not len(rows := ((lacking > 0) & moves.packs[order].any(axis=1)).nonzero()[0]):
        return False
    wanted, line = lacking[rows, None], moves.packs[order, rows]
    each = needs.values(np.maximum(line, least)) / np.maximum(line, least)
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
    allowed = _room(moves, order, rows)
    most = np.where(most > allowed, np.minimum(allowed, next_line - least), most)
    most = np.where((most >= fewest) & (each > 0), most, 0)
    waste = each * needs.waste_cost[batch.dates[order, rows], None]
    saved = np.where(has_later, batch.carry[there], -waste)
    per_pack = batch.carry[order, rows] - saved

    def cost_of(packs: Floats) -> Floats:
        more_lines = 1.0 * (line == 0) - (packs == next_line)
        return (packs > 0) * (packs * per_pack + needs.line_cost * more_lines)

    moved = moves.choose(order, rows, Offers(fewest, most, next_line, cost_of(most)), each, wanted)
    if worth < np.inf:
        reached = needs.values(line + moved).sum(axis=1) >= goal * (1 - SLACK)
        fits = (needs.loads(line + moved) <= 1 + SLACK).all(axis=1)
        moved *= (reached & fits & (cost_of(moved).sum(axis=1) < worth))[:, None]
    row, item = moved.nonzero()
    source = np.where(has_later, source, len(moves.packs))
    moves.make(source[row, item], order, rows[row], item, moved[row, item])
    return bool(len(row))


def _room(moves: Moves, order: int, rows: Ints) -> Floats:
    """How many more packs of each item the order's limits and the shelf life allow."""
    free, use = np.maximum(1 + SLACK - moves.loads[order, rows], 0), moves.needs.pack_use
    fits = np.where(use > 0, np.floor(free[..., None] / np.maximum(use, TINY)), np.inf)
    room = fits.min(axis=1, initial=np.inf)
    if freshness := moves.batch.freshness:
        room = np.minimum(room, freshness.fresh[order, rows] - moves.bought[order, rows])
    return room
