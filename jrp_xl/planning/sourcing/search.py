"""Move items between suppliers for as long as the estimate of the total falls."""

from collections.abc import Iterator

import numpy as np

from jrp_xl.model.problem import Floats
from jrp_xl.model.projection import Ints
from jrp_xl.planning.sourcing.market import Market, Mask

# Work counts the rows that are costed, and so many more for each time that any is.
_MOST_WORK, _CALL_WORK = 600_000, 40
_LEAST_GAIN = 1e-10


class Search:
    """`handicaps` are added to the offers' costs. Only `allowed` ones are taken.

    `costs` has each supplier's estimate for the present `choice`.
    """

    def __init__(self, market: Market, choice: Ints, allowed: Mask, handicaps: Floats) -> None:
        self.market, self._allowed, self._handicaps = market, allowed, handicaps
        self.choice, self._work = choice, 0
        self.costs = self._costs_with(choice, np.arange(len(market.curves)))
        self._toggles, self._stale = np.zeros(len(allowed)), set(range(len(market.curves)))
        self._alone = market.alone + handicaps

    @property
    def total(self) -> float:
        return float(self.costs.sum() + self._handicaps[self.choice].sum())

    def run(self) -> Ints:
        """The best choice found. While work is left, a bad move may be made good by later ones."""
        self._try(self.market.least(self._alone, self._allowed))
        for looks_ahead in (False, True):
            is_better = True
            while is_better:
                self._move_items()
                is_better = False
                for seller in range(len(self.costs)):
                    if looks_ahead and self._work > _MOST_WORK:
                        break
                    for offers in self._large_moves(seller):
                        is_better |= self._try(offers, looks_ahead=looks_ahead)
        return self.choice

    def extras(self) -> Floats:
        """What each offer would add to the total if its item alone moved there."""
        market, taken = self.market, self.market.taken(self.choice)
        for seller in self._stale:
            curves, own = market.curves[seller], taken[market.span(seller)]
            toggled = curves.sums(own) + np.where(own, -1, 1)[:, None] * curves.rows
            self._toggles[market.span(seller)] = curves.cost(toggled) - self.costs[seller]
            self._work += len(own) + _CALL_WORK
        self._stale.clear()
        changes = self._toggles + np.where(taken, -self._handicaps, self._handicaps)
        return np.where(taken, 0, changes + changes[self.choice[market.item]])

    def _move_items(self) -> None:
        """All that gain move at once, or else the better half of them."""
        while True:
            extras = self.extras()
            moves = self.market.least(extras, self._allowed & (extras < 0))
            moves = moves[extras[moves].argsort(kind="stable")]
            while len(moves) and not self._try(moves):
                moves = moves[: len(moves) // 2]
            if not len(moves):
                return

    def _large_moves(self, seller: int) -> Iterator[Ints]:
        """Empty the supplier, give it the best set for any one T, or give it all that it offers."""
        market, span = self.market, self.market.span(seller)
        leaving = (market.seller[self.choice[market.item]] == seller) & (market.seller != seller)
        yield market.least(self.extras(), self._allowed & leaving)
        yield market.least(self._alone, self._allowed & leaving)
        curves, own = market.curves[seller], np.arange(span.start, span.stop)
        is_free = self._allowed[span] & (market.item[span] >= 0)
        extras, held = self.extras(), self.choice[market.item[span]] == own
        # What each item costs where it is now, or else at its best other supplier.
        elsewhere = np.full(len(self.choice), np.inf)
        others = market.least(extras, self._allowed & (market.seller != seller))
        signs = np.where(market.taken(self.choice)[others], -1, 1)
        elsewhere[market.item[others]] = signs * self._toggles[others] + self._handicaps[others]
        here = curves.alone + self._handicaps[span, None]
        rival = elsewhere[market.item[span], None]
        totals = (
            np.minimum(here, rival)[is_free].sum(axis=0) + curves.problem.major_cost / curves.long
        )
        wins = is_free & (here <= rival)[:, totals.argmin()]
        lost = np.isin(market.item[others], market.item[span][held & ~wins])
        yield np.append(own[wins], others[lost])
        yield own[is_free]

    def _try(self, offers: Ints, *, looks_ahead: bool = False) -> bool:
        """Take these offers if that lowers the total."""
        market, before, total = self.market, (self.choice, self.costs), self.total
        offers = offers[self.choice[market.item[offers]] != offers]
        if not len(offers):
            return False
        choice, costs = self.choice.copy(), self.costs.copy()
        sellers = np.union1d(market.seller[offers], market.seller[choice[market.item[offers]]])
        choice[market.item[offers]] = offers
        costs[sellers] = self._costs_with(choice, sellers)
        self.choice, self.costs = choice, costs
        if looks_ahead:
            toggles, stale = self._toggles.copy(), set(self._stale)
            self._stale.update(sellers.tolist())
            self._move_items()
        if self.total < total - _LEAST_GAIN * abs(total):
            self._stale.update(() if looks_ahead else sellers.tolist())
            return True
        self.choice, self.costs = before
        if looks_ahead:
            self._toggles, self._stale = toggles, stale
        return False

    def _costs_with(self, choice: Ints, sellers: Ints) -> Floats:
        market, taken = self.market, self.market.taken(choice)
        self._work += _CALL_WORK * len(sellers)
        curves = market.curves
        return np.array(
            [curves[at].cost(curves[at].sums(taken[market.span(at)])) for at in sellers]
        )
