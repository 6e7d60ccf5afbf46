"""A part of the search space, and the plans met in it."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from jrp_xl.model.problem import Floats
from jrp_xl.solvers.pieces import Indices, Pieces


class Candidate(NamedTuple):
    """Every item's rank and piece, added up. It keeps the items' rules for T in [low, high].

    A piece is given by its place in a flattened array of shape (piece, item).
    """

    ranks: Floats
    places: Indices
    ordering: float
    slopes: Floats
    offsets: Floats  # less the capacities
    low: float
    high: float

    @classmethod
    def of(cls, pieces: Pieces, ranks: Floats, places: Indices) -> "Candidate":
        if pieces.plain:
            ordering = pieces.major + float(pieces.setup[0] @ (1 / ranks))
            slopes = pieces.slope[:, 0] @ ranks
            return cls(ranks, places, ordering, slopes, -pieces.capacity, 0.0, np.inf)
        k = pieces.ladder.multiple(ranks)
        return cls(
            ranks,
            places,
            pieces.major + float(pieces.setup.take(places) @ (1 / k)),
            at_places(pieces.slope, places) @ k,
            at_places(pieces.offset, places).sum(axis=1) - pieces.capacity,
            float((pieces.shortest.take(places) / k).max()),
            float((pieces.longest.take(places) / k).min()),
        )

    def cut(self, cycle: float) -> "Cut":
        values = self.slopes * cycle + self.offsets
        values[0] += self.ordering / cycle
        return Cut(values, cycle, self.ranks, self.places, self)


class Cut(NamedTuple):
    """The cost and each row's excess at one T: a plane above the Lagrangian bound.

    A cut from the coarse bound has fractional ranks, and no candidate.
    """

    values: Floats
    cycle: float
    ranks: Floats
    places: Indices
    candidate: Candidate | None


@dataclass
class Node:
    """The plans with T in [low, high] that give each piece in use a rank in [least, most]."""

    low: float
    high: float
    least: Floats
    most: Floats
    multipliers: Floats
    radius: float = 0.0  # how far the multipliers may move in one step
    bound: float = 0.0
    cuts: list[Cut] = field(default_factory=list)

    @classmethod
    def whole(cls, pieces: Pieces) -> "Node":
        multipliers = np.zeros(len(pieces.capacity) - 1)
        low, high = pieces.shortest_cycle, pieces.longest_cycle
        return cls(low, high, pieces.least_rank, pieces.most_rank, multipliers)

    def refit_cuts(self, *, keep_coarse: bool = False) -> None:
        """After the range of T has shrunk, move each cut into it, or drop the cut."""
        kept = []
        for cut in self.cuts:
            cycle = min(max(cut.cycle, self.low), self.high)
            if not (candidate := cut.candidate):
                kept += [cut] * keep_coarse
            elif cycle == cut.cycle:
                kept.append(cut)
            elif candidate.low <= cycle <= candidate.high:
                kept.append(candidate.cut(cycle))
        self.cuts = kept


def at_places(rows: Floats, places: Indices) -> Floats:
    """From an array of shape (row, piece, item), the columns of the given pieces."""
    return rows.reshape(len(rows), -1).take(places, axis=1)
