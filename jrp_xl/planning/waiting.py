"""Whether a supplier's next order waits, once an item begins to use its safety stock.

Among many items some always sell faster than expected, and ordering for the first of them would
mean an order nearly every week. So the order waits from one order day to the next for as long as
that is the lesser evil: in money where lost sales have a price, and else by the service level.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jrp_xl.demand.assessment import Assessment
from jrp_xl.demand.best_stock import tempered
from jrp_xl.demand.fill_rate import Gamma
from jrp_xl.demand.periods import DAYS_PER_WEEK
from jrp_xl.model.problem import DAYS_PER_YEAR, Floats
from jrp_xl.model.projection import Ints, project
from jrp_xl.model.stock import Situation
from jrp_xl.model.tariff import Totals
from jrp_xl.ordering.days import days_of
from jrp_xl.ordering.engine import counted_open_orders

# A day's wait spares a day's share of an order's cost, and about half as much again in holding.
_SPARED = 1.5
# An item might be brought these shares of the way to its usual stock.
_TOP_UPS = np.array([0, 0.25, 0.5, 1])[:, None]
# An item with a level does not wait for an order that is further off than this many intervals.
_MOST_INTERVALS = 1.5
# It may be short for under 7 days at a level of 95% or less, and under 3 at 98%.
_SHORT_DAYS_PER_SHARE = 140
_NOISE = 1e-9

Mask = NDArray[np.bool_]


class Wait(NamedTuple):
    """Nothing is ordered for `days`. That is expected to lose `margin`, against `order_cost`."""

    days: int = 0
    margin: float | None = None
    order_cost: float = 0.0


def wait_for(situation: Situation, assessed: Assessment) -> Wait:
    """How long an order that falls due this week waits."""
    by_level, by_money = ~np.isnan(assessed.levels), ~np.isnan(assessed.margins)
    if situation.problem.cycle_days or not (by_level | by_money).any():
        return Wait()
    ahead = _Ahead(situation, assessed)
    choices = ahead.choices
    if len(choices) < 2:
        return Wait()
    choice = due = ahead.last_choice(ahead.low, np.ones_like(by_level))
    if choices[due] >= choices[0] + DAYS_PER_WEEK:
        return Wait()
    is_firm = ~(by_level | by_money) | (situation.on_hand < 0)
    latest = min(ahead.last_choice(ahead.low, is_firm), ahead.latest_for_levels())
    order_cost, lost, excess = ahead.order_cost(), 0.0, 0.0
    while choice < latest:
        # Only the coming week is decided now, so later ones are weighed whole.
        step = 1 if choices[choice] < choices[due] + DAYS_PER_WEEK else DAYS_PER_WEEK
        then = min(int(np.searchsorted(choices, choices[choice] + step)), latest)
        days = choices[then] - choices[choice]
        margin, net = ahead.at_stake(choice, then) if by_money.any() else (0.0, 0.0)
        spared = _SPARED * order_cost * days / assessed.cycle.interval.min()
        if net > spared or ahead.fails_levels(choice, then):
            break
        choice, lost, excess = then, lost + margin, excess + net
        if excess > _SPARED * order_cost:  # an order of its own is cheaper
            return Wait()
    is_far = choices[choice] - choices[due] > _MOST_INTERVALS * assessed.cycle.interval.min()
    if choice == due or (is_far and ahead.last_choice(ahead.low, by_level) < choice):
        return Wait()
    return Wait(int(choices[choice]), lost if by_money.any() else None, order_cost)


class _Ahead:
    """The stock without a new order. A choice is a place among the days on which to order."""

    def __init__(self, situation: Situation, assessed: Assessment) -> None:
        self.situation, self.assessed, self.cycle = situation, assessed, assessed.cycle
        days = days_of(situation)
        self.choices = days.allowed[days.is_usual]
        self.arrives = days.arrival(self.choices[:, None], situation.lead_days)
        length = int(self.arrives.max(initial=0)) + 1
        coming = counted_open_orders(situation, days)
        self.stock = project(situation.on_hand, coming, situation.demand, length)
        self.items = np.arange(len(situation.problem))
        short = np.diff(self.stock.lost, axis=0, prepend=0) > _NOISE
        self.out = self._first_day(short)
        self.low = self._first_day(short | (self.stock.closing < situation.safety_stock - _NOISE))
        self._weights = self.cycle.rate * ~np.isnan(assessed.levels)
        # A cap on a safety stock allows no more lost sales, so the uncapped ones count.
        usual_end = self.cycle.demand_over(self.cycle.lead_time + self.cycle.interval)
        chances = usual_end.beyond(self.cycle.positions(assessed.uncapped))[0]
        self._allowed = chances.mean(axis=0) @ self._weights

    def last_choice(self, day: Ints, items: Mask) -> int:
        """The last choice that brings all these items by their day, or else the first."""
        return max(int((self.arrives <= day)[:, items].all(axis=1).sum()) - 1, 0)

    def order_cost(self) -> float:
        """Of a usual order, with its lines."""
        problem, cycle = self.situation.problem, self.cycle
        units = cycle.rate * cycle.interval
        charges = self.situation.tariff.charges(Totals.at_list_prices(problem, units))
        # Full trucks carry the same goods whenever they go. Sending them early costs only holding.
        holding = problem.holding_cost @ (units * cycle.interval) / (2 * DAYS_PER_YEAR)
        freight = charges.freight - np.maximum(charges.trucks * problem.truck_cost - holding, 0)
        lines = (units / np.maximum(cycle.surplus + units - self.situation.pack_sizes, 1)).clip(
            0, 1
        )
        return float(problem.major_cost + freight + lines @ problem.minor_cost)

    def at_stake(self, choice: int, then: int) -> tuple[float, float]:
        """The margin that the earlier of two choices would save, and that less its holding."""
        cycle, margins = tempered(self.cycle), np.nan_to_num(self.assessed.margins)
        first, last, supply = self.arrives[choice], self.arrives[then], self._supply(then)
        demand = self.situation.demand
        top = demand.of_items(self.items, first + cycle.interval) + self.situation.safety_stock
        stocks = supply + _TOP_UPS * np.ceil(top - supply).clip(0)
        early, late = (
            Gamma(demand.of_items(self.items, day), cycle.spread.variance(day)).beyond(stocks)[1]
            for day in (first, last)
        )
        lost = margins * (late - early).clip(0)
        holding = self.situation.problem.holding_cost * (last - first) / DAYS_PER_YEAR
        money = lost + holding * (stocks + (early + late) / 2)
        return float((lost[0] - lost[-1]).sum()), float((money[0] - money.min(axis=0)).sum())

    def fails_levels(self, choice: int, then: int) -> bool:
        """Whether sales are lost faster than the levels allow at the end of a usual cycle."""
        if not self._weights.any():
            return False
        until = (self.arrives[choice] + self.arrives[then]) / 2
        mean = self.situation.demand.of_items(self.items, until)
        chances = Gamma(mean, self.cycle.spread.variance(until)).beyond(self._supply(then))[0]
        return bool(chances @ self._weights > self._allowed)

    def latest_for_levels(self) -> int:
        """A level holds for each item, so none that sells a unit a week waits to run out."""
        fast = self._weights * DAYS_PER_WEEK >= 1
        latest = self.last_choice(self.out, fast)
        looks_daily = self.situation.terms.review_days == 1
        if latest == 0 and looks_daily and self.choices[1] - self.choices[0] >= DAYS_PER_WEEK:
            # A few days' shortage of one item is not worth bringing a whole order a week forward.
            days = np.round(_SHORT_DAYS_PER_SHARE * (1 - self.assessed.levels))
            return int((self.out > self.arrives[1] - np.fmin(days, DAYS_PER_WEEK))[fast].all())
        return latest

    def _supply(self, choice: int) -> Floats:
        """All that has come before this choice's lines, and what no order could have served."""
        out_of_reach = self.stock.lost[np.maximum(self.arrives[0] - 1, 0), self.items]
        return self.stock.supply[self.arrives[choice] - 1, self.items] + out_of_reach

    def _first_day(self, when: Mask) -> Ints:
        when = when & (np.arange(len(when))[:, None] >= self.arrives[:1].sum(axis=0))
        return np.where(when.any(axis=0), when.argmax(axis=0), len(when))
