"""Bring each order within its limits: put off what can wait, and bring the rest forward."""

import numpy as np

from jrp_xl.model.problem import Floats
from jrp_xl.ordering.search.moves import Moves, Offers
from jrp_xl.ordering.search.needs import FORBIDDEN, SLACK, TINY

_TRIES = 3
# The earliest lines come first, as those are the ones that get placed.
_MOST_HANDED_BACK = 100


def keep_limits(moves: Moves, prices: Floats) -> None:
    """Packs go to earlier orders while those have room. What is still over is then put off."""
    if not (moves.loads > 1 + SLACK).any():
        return
    tolls, orders = prices @ moves.needs.pack_use, range(len(moves.packs))
    for earlier_room_counts in (True, False):
        for order in orders[:-1]:
            for _ in range(_TRIES):
                if not _put_off(moves, order, earlier_room_counts):
                    break
        for order in orders[:0:-1]:
            for attempt in range(_TRIES + len(moves.needs.use)):
                if not _bring_forward(moves, order, tolls, whole_lines=attempt > 0):
                    break
        if not (moves.loads > 1 + SLACK).any():
            return


def _put_off(moves: Moves, order: int, earlier_room_counts: bool) -> bool:
    """Leave what a full order does not need yet to a later one. Say whether anything moved."""
    batch, needs, least = moves.batch, moves.needs, moves.needs.least
    over = moves.loads[order] - (1 + SLACK)
    if earlier_room_counts and over.max() > 0:
        over -= np.maximum((1 - moves.loads[:order]).sum(axis=0), 0)
    if over.max() <= 0:
        return False
    rows = (over.max(axis=1) > 0).nonzero()[0]
    wanted, each = over[rows].max(axis=1, keepdims=True), needs.pack_use[over[rows].argmax(axis=1)]
    line, bought = moves.packs[order, rows], moves.bought[order, rows]
    spare = np.minimum(bought - batch.before[order + 1, rows], line)
    most = np.where(spare == line, line, np.minimum(spare, line - least))
    joins = moves.packs[order + 1, rows] > 0
    fewest = np.where(joins, 1, least)
    most *= (most >= fewest) & batch.is_real[order + 1, rows, None]
    # Among moves that cost nothing, the largest comes first.
    cost = needs.line_cost * (1.0 - joins - (most == line)) + TINY
    moved = moves.choose(order, rows, Offers(fewest, most, line, cost), each, wanted)
    row, item = moved.nonzero()
    if not len(row):
        return False
    # The packs go to the item's next line, or to the last order that is in time.
    calendar, packs = rows[row], moved[row, item]
    stop = batch.before[order + 2 :, calendar, item] > bought[row, item] - packs
    stop |= moves.packs[order + 1 :, calendar, item] > 0
    moves.make(order, order + 1 + stop.argmax(axis=0), calendar, item, packs)
    return True


def _bring_forward(moves: Moves, order: int, tolls: Floats, whole_lines: bool) -> bool:
    """Move packs from a full order to their item's line before, or else to the order before.

    A line that would be left under its MOQ keeps the MOQ, or with `whole_lines` goes entirely.
    """
    batch, needs, least = moves.batch, moves.needs, moves.needs.least
    over = moves.loads[order] - (1 + SLACK)
    if not len(rows := (over.max(axis=1) > 0).nonzero()[0]):
        return False
    wanted, each = over[rows].max(axis=1, keepdims=True), needs.pack_use[over[rows].argmax(axis=1)]
    line = moves.packs[order, rows]
    # The first axis has the two targets.
    previous = order - 1 - (moves.packs[order - 1 :: -1, rows] > 0).argmax(axis=0)
    target = np.array([previous, np.full_like(previous, order - 1)])
    there = target, rows[:, None], moves.items
    is_new = moves.packs[there] == 0
    fewest = np.where(is_new, least, 1)
    most = np.minimum(np.maximum(np.ceil(wanted / np.maximum(each, TINY)), fewest), line)
    rest = line if whole_lines else np.where(line - least >= fewest, line - least, line)
    most = np.where(line - most >= least, most, rest)
    if batch.freshness:
        most = np.minimum(most, batch.freshness.tolerated[there] - moves.bought[order - 1, rows])
        most = np.where(most < line, np.minimum(most, line - least), most)
    most *= most >= fewest
    cost = most * (batch.carry[there] - batch.carry[order, rows] + tolls[there])
    cost += needs.line_cost * (1.0 * is_new - (most == line))
    # Skipping orders wastes their room, which the orders before may not have to spare.
    room = (1 - moves.loads[:order, rows]).cumsum(axis=0).min(axis=2)
    room = np.minimum.accumulate(room[::-1])[::-1]
    cost += FORBIDDEN * np.maximum(most * each - room[target, np.arange(len(rows))[:, None]], 0)

    far, near = Offers(fewest, most, line, cost).cost_per_mend(each, wanted)
    is_near = near < far
    fewest, most, cost = (np.where(is_near, pair[1], pair[0]) for pair in (fewest, most, cost))
    moved = moves.choose(order, rows, Offers(fewest, most, line, cost), each, wanted)
    row, item = moved.nonzero()
    if len(row):
        targets = np.where(is_near, order - 1, previous)[row, item]
        moves.make(order, targets, rows[row], item, moved[row, item])
    return bool(len(row))


def hand_back(moves: Moves) -> None:
    """In a batch of one, leave spare packs to their item's next line wherever that has room."""
    needs, before, packs = moves.needs, moves.batch.before[:, 0], moves.packs[:, 0]
    orders = np.arange(len(packs))[:, None]
    has_line = np.where(packs > 0, orders, len(packs))
    following = np.minimum.accumulate(has_line[::-1])[::-1][1:]
    spare = moves.bought[:-1, 0] - before[following, moves.items]
    can_wait = (spare > 0) & (packs[:-1] > needs.least) & (following < len(packs))
    for order, item in np.argwhere(can_wait)[:_MOST_HANDED_BACK].tolist():
        target, line, price = following[order, item], packs[order], needs.tiers.price[0, item]
        starts, use = needs.tiers.start[:, item], needs.pack_use[:, item]
        tariff, (value, loads) = needs.tariff, needs.totals(line)
        floor = max([tariff.min_order, *(start for start in tariff.thresholds if value >= start)])
        least = zip(loads[tariff.truck_loads :], needs.shares[tariff.truck_loads :], strict=True)
        most = min(
            moves.bought[order, 0, item] - before[target, item],
            line[item] - starts[starts <= line[item]].max(),
            (value - floor) // price if price else np.inf,
            *((load - 1) // shares[item] for load, shares in least if shares[item]),
            *np.floor((1 + SLACK - moves.loads[target, 0, use > 0]) / use[use > 0]),
        )
        if most > 0:
            moves.make(order, target, np.array([0]), np.array([item]), np.array([most]))
