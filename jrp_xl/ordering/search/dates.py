"""Sets of order dates to try: first guesses, and small changes to a good set.

A date is an index into the order days of the `Needs`.
"""

import math
from collections.abc import Iterator
from itertools import count
from random import Random

import numpy as np

from jrp_xl.model.problem import Floats
from jrp_xl.model.projection import Ints
from jrp_xl.model.tariff import Totals, shares_at_marks
from jrp_xl.ordering.search.needs import TINY, Needs

_CYCLES_TRIED = 24
_CHANGES = ("move", "move a run", "respace a run") * 3 + ("add", "add", "drop", "cross")
_CHANGES_PER_ORDER = 0.2
_LEAST_COST = 1e-12


class Dates:
    def __init__(self, needs: Needs, random: Random) -> None:
        self.needs, self.random = needs, random
        self.reach = _reach(needs)
        self.perishes = bool((self.reach < needs.end).any())
        self.last = int((needs.before < needs.total).any(axis=1).sum()) - 1
        days = needs.days[needs.latest_start : self.last + 2]
        self.length = float(days[-1] - days[0])
        # Holding all that an item needs for one more day costs this much.
        per_day = needs.carry[0] / max(float(needs.days[-1] - needs.days[0]), 1)
        self.flow = np.diff(needs.before, axis=0) @ per_day
        holding = np.maximum(per_day * needs.total / self.length, TINY)
        self.own_cycle = np.maximum(
            np.sqrt(2 * needs.line_cost / holding), self.length * needs.least / needs.total
        ).clip(max=self.length)
        self.cycle, self.cost = self._steady(holding)

    def _steady(self, holding: Floats) -> tuple[float, float]:
        """The best days between orders if demand were steady, and about what that would cost."""
        needs = self.needs
        cycles = np.geomspace(self.length / (self.last + 1), self.length, _CYCLES_TRIED)
        whole = Totals(needs.total @ needs.tiers.price[0], needs.shares @ needs.total)
        if needs.tariff.discounts or len(needs.shares):
            marks = self.length * shares_at_marks(needs.tariff, whole, cycles / self.length)
            cycles = np.sort(np.append(cycles, marks[(marks > cycles[0]) & (marks < cycles[-1])]))
        own = np.maximum(np.rint(self.own_cycle / cycles[:, None]), 1) * cycles[:, None]
        own = np.where(own > cycles[:, None], (own + self.own_cycle) / 2, own)
        costs = (needs.line_cost / own + holding * own / 2).sum(axis=1)
        totals = whole.times(cycles / self.length)
        costs += (needs.order_cost + needs.charges(totals)) / cycles
        lack = needs.tariff.lack(totals)
        best = int(np.where(lack <= lack[-1], costs, np.inf).argmin())
        return float(cycles[best]), max(float(costs[best] * self.length), _LEAST_COST)

    def every_day(self) -> Ints:
        return np.arange(self.last + 1)

    def rhythms(self, like: Ints) -> list[Ints]:
        """Dates with equal gaps, about as many as `like`. The last order may take in a remnant."""
        first, stop = self.needs.latest_start, self.last + 1
        gap = (stop - first) // len(like)
        evenly = [np.arange(first, stop, step) for step in range(max(gap - 1, 1), gap + 3)]
        return evenly + [dates[:-1] for dates in evenly if len(dates) > 1]

    def guesses(self) -> Iterator[Ints]:
        """Dates at equal shares of the need, the likeliest first, without end."""
        needs, random = self.needs, self.random
        # Orders should be as dense as the square root of the flow of stock, smoothed over a cycle.
        days = needs.days.astype(float)
        flowed = np.append(0, np.cumsum(self.flow))
        ahead = np.interp(days[:-1] + self.cycle, days, flowed)
        density = np.sqrt(ahead - np.interp(days[:-1] - self.cycle, days, flowed))
        density[: needs.latest_start] = density[self.last + 1 :] = 0
        pace = density * np.diff(days)
        pace *= self.length / self.cycle / max(pace.sum(), TINY)
        lots = np.maximum(needs.total * self.own_cycle / self.length, needs.least)
        loads = needs.pack_use @ needs.before.T
        in_lots, room = loads, 1 + needs.allowance[:-1].T
        if len(loads):
            first_lots = np.minimum(needs.before + lots / 2 * (needs.before > 0), needs.total)
            in_lots = needs.pack_use @ first_lots.T
        for number in count():
            spread = min(number / 8, 1)
            denser = math.exp(random.gauss(0, 0.35) * spread)
            fill = 0.95 - spread * random.uniform(-0.05, 0.25)
            early = 0.5 + spread * random.uniform(-0.5, 0.5)
            load = np.diff(loads + early * (in_lots - loads)) / room
            load, on_trucks = (
                x.max(axis=0, initial=0) for x in np.split(load, [needs.limit_count])
            )
            yield self._at_shares(np.maximum(pace * denser, load / fill), load.sum() / fill)
            if on_trucks.sum() > 1:
                trucks = max(round(on_trucks.sum() / max(pace.sum() * denser, 1)), 1)
                yield self._when_filled(np.maximum(on_trucks / trucks, load / fill))

    def _when_filled(self, orders_a_day: Floats) -> Ints:
        """Each order holds all that it can, and the last one the rest."""
        passed = np.cumsum(orders_a_day)
        marks = np.arange(min(math.ceil(passed[-1]), 2 * len(passed)))
        return self.mended(np.searchsorted(passed, marks, side="right").tolist())

    def _at_shares(self, orders_a_day: Floats, fewest: float) -> Ints:
        passed = np.cumsum(orders_a_day)
        number = min(max(round(passed[-1]), math.ceil(fewest), 1), self.last + 1)
        dates = np.searchsorted(passed, np.arange(number) * passed[-1] / number, side="right")
        # Where several fall on one day, the others go to the days before, or else after.
        steps = np.arange(number)
        dates = np.minimum.accumulate((dates - steps)[::-1])[::-1].clip(min=0) + steps
        return self.mended(dates.tolist())

    def changed(self, parent: Ints, other: Ints) -> Ints:
        """A neighbour of `parent`, which may take its later dates from `other`."""
        random, dates = self.random, parent.tolist()
        for _ in range(1 + int(random.random() ** 2 * len(dates) * _CHANGES_PER_ORDER)):
            at, edges = random.randrange(len(dates)), [*dates, self.last + 1]
            stop = min(at + 1 + int(random.expovariate(3 / len(dates))), len(dates))
            gap = edges[at + 1] - edges[at]
            shift = random.choice((-1, 1)) * (1 + int(random.random() ** 2 * gap / 2))
            match random.choice(_CHANGES):
                case "move":
                    dates[at] += shift
                case "move a run":
                    dates[at:stop] = [date + shift for date in dates[at:stop]]
                case "add":
                    dates.append(random.randint(0, self.last))
                case "drop":
                    del dates[at]
                case "respace a run":
                    number = stop - at + random.choice((-1, -1, 0, 1))
                    places = at + np.arange(number) * (stop - at) / max(number, 1)
                    between = np.interp(places, range(len(edges)), edges) + random.random()
                    dates[at:stop] = between.astype(int).tolist()
                case "cross":
                    dates = dates[:at] + other[other >= dates[at]].tolist()
            dates = sorted(dates) or [0]
        return self.mended(dates)

    def mended(self, dates: list[int]) -> Ints:
        """In order, starting in time, and with no gap that a shelf life forbids."""
        last = self.last
        dates = sorted({date for date in dates if 0 <= date <= last}) or [0]
        dates[0] = min(dates[0], self.needs.latest_start)
        if not self.perishes:
            return np.array(dates)
        kept = dates[:1]
        for date in [*dates[1:], self.needs.end]:
            while date > self.reach[kept[-1]]:
                kept.append(int(self.reach[kept[-1]]))
            kept.append(date)
        return np.array(kept[:-1])


def _reach(needs: Needs) -> Ints:
    """For an order on each day, the last day for the next that lets every line be fresh."""
    reach = np.full(needs.end + 1, needs.end)
    if needs.freshness:
        most = np.maximum(needs.freshness.tolerated, needs.before)
        for item in np.flatnonzero(np.isfinite(most[0])):
            lasts = np.searchsorted(needs.before[:, item], most[:, item], side="right") - 1
            reach = np.minimum(reach, lasts)
    return np.maximum(reach, np.arange(1, needs.end + 2))
