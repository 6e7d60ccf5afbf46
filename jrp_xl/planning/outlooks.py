"""One supplier's case to each item's rate, spread and safety stock. What the buyer typed wins."""

import datetime as dt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jrp_xl.demand.average import (
    FEWEST_SELLING_PERIODS,
    LONG_HISTORY_DAYS,
    may_be_new,
    since_launch,
    without_partial_period,
)
from jrp_xl.demand.fill_rate import Cycle, fill_rate, safety_stock_for
from jrp_xl.demand.forecasts import demand_within, overlaid
from jrp_xl.demand.level import best_levels
from jrp_xl.demand.oddities import has_stopped, without_returns, without_spikes
from jrp_xl.demand.periods import DAYS_PER_WEEK, Periods
from jrp_xl.demand.rhythm import Rhythm, rhythm_of, shortest_gap
from jrp_xl.demand.seasons import Seasons, months_differ, seasons_of
from jrp_xl.demand.spread import (
    ASSUMED_SHARE,
    FEWEST_PERIODS,
    Spread,
    measured_spread,
    plain_spread,
    spread_like_others,
)
from jrp_xl.model.inputs import Case, Settings
from jrp_xl.model.outlook import Outlook
from jrp_xl.model.plan import Plan
from jrp_xl.model.problem import DAYS_PER_YEAR, Floats
from jrp_xl.model.series import Series
from jrp_xl.model.wording import listed

DEFAULT_LEVEL = 0.95
LEVELS_SHOWN = (0.90, 0.95, 0.98, 0.99)
_STALE_DAYS = 35
_LEAST_YEARLY_RATE = 1e-3

Mask = NDArray[np.bool_]


class Assessment(NamedTuple):
    """`levels` are those that the safety stocks come from, by way of `cycle`, or else NaN."""

    outlook: Outlook
    levels: Floats
    cycle: Cycle | None = None


def assess(case: Case, settings: Settings, plan: Plan | None = None) -> Assessment:
    return _Assessor(case, settings).assessment(plan)


class _Assessor:
    def __init__(self, case: Case, settings: Settings) -> None:
        self.case, self.settings, self.stock = case, settings, case.stock
        self.today = settings.today or dt.date.today()
        self.notes: list[str] = []
        self.rate, self.forecast = case.problem.demand, case.stock.forecast
        self.seasons: Seasons | None = None
        self.level = np.zeros(len(self.rate))  # a day, in the history, whatever was typed
        if (history := case.stock.history) is not None and len(history.days):
            self._learn_from(history)

    def assessment(self, plan: Plan | None) -> Assessment:
        stock, size = self.stock, len(self.rate)
        typed, given = ~np.isnan(stock.safety_stock), ~np.isnan(stock.service_level)
        if self.seasons is None and np.isnan(stock.demand_sd).all():
            self._note_no_spread(given & ~typed & (self.rate > 0))
            unknown = np.full(size, np.nan)
            outlook = Outlook(
                self.rate, unknown, np.nan_to_num(stock.safety_stock), unknown, self.forecast
            )
            return Assessment(outlook._replace(notes=tuple(self.notes)), unknown)
        cycle = self._cycle(self._rhythm(plan), given & ~typed)
        known = cycle.spread.known & (cycle.rate > 0)
        computed = known & ~typed
        deviation = np.sqrt(cycle.spread.variance(DAYS_PER_WEEK))
        if self.seasons is not None:  # show the figure that a buyer can check
            plain = plain_spread(self.seasons.periods)
            deviation = np.where(np.isnan(stock.demand_sd) & (plain >= 0), plain, deviation)
        cycle = cycle._replace(spread=cycle.spread._replace(base=np.nan_to_num(cycle.spread.base)))
        if (computed & ~given).any():
            self.notes.append(
                f"no service level is given, so {DEFAULT_LEVEL:.0%} is used; "
                "set `service_level` for another"
            )
        fresh, sellable = self._room_in_shelf_life(cycle), self._years_demand()
        room = np.minimum(fresh, sellable)

        def stock_for(level: Floats) -> Floats:
            wanted = np.minimum(np.ceil(safety_stock_for(cycle, level) * 100) / 100, room)
            return np.where(computed, wanted, np.nan_to_num(stock.safety_stock))

        levels = np.where(given, stock.service_level, DEFAULT_LEVEL)
        safety_stock = stock_for(levels)
        self._note(
            computed & (safety_stock >= fresh),
            "shelf life caps the safety stock of {}, so the service level may not be reached",
        )
        self._note(
            computed & (safety_stock >= sellable),
            "the safety stock of {} is capped at a year's demand, short of the service level; "
            "check the sales, or type a Safety stock",
        )
        holding = self.case.problem.holding_cost
        costs = tuple(
            (level, float(holding @ stock_for(np.full(size, level))))
            for level in (LEVELS_SHOWN if computed.any() else ())
        )
        fill = np.where(known, fill_rate(cycle, safety_stock), np.nan)
        notes = tuple(self.notes)
        outlook = Outlook(self.rate, deviation, safety_stock, fill, self.forecast, costs, notes)
        return Assessment(outlook, np.where(computed, levels, np.nan), cycle)

    def _learn_from(self, history: Series) -> None:
        history, today = without_partial_period(history, self.today), self.today.toordinal()
        if history.edges[0] + LONG_HISTORY_DAYS <= today < history.edges[-1] - 1:
            history = history.before(max(today, history.edges[1]))
            if len(history.days) > 1:
                self.notes.append("sales dated after today do not count for the rate and spread")
        periods = without_returns(Periods.of(history, self.settings.history_days))
        periods, spiked = without_spikes(periods)
        self.seasons = seasons = seasons_of(periods)
        long = periods.known_days.sum(axis=1) >= LONG_HISTORY_DAYS
        long &= periods.known_counts >= FEWEST_PERIODS
        weighted = best_levels(periods, seasons.factors(periods.middles))[:, -1]
        recent = periods.last_year()
        # When one or two sales happened to fall says nothing about the level.
        often = (recent.sales > 0).sum(axis=1) >= FEWEST_SELLING_PERIODS
        self.level = np.where(long & often, np.nan_to_num(weighted), recent.average)
        ours = self.stock.demand_is_from_history & (self.rate > 0)
        yearly = np.maximum(self.level * DAYS_PER_YEAR, _LEAST_YEARLY_RATE)
        self.rate = np.where(ours & long, yearly, self.rate)
        ours &= ~self._has_forecast()
        stopped = ours & has_stopped(periods)
        self.rate[stopped] = 0
        ours &= ~stopped
        mend = "type a Demand or give a `forecast`"
        self._note(
            stopped,
            "sales of {} stopped 13 weeks ago or more, so none are expected; "
            f"if that was for want of stock, or a season, {mend}",
        )
        self._note(
            spiked & (self.rate > 0),
            "one period's sales of {} were over five times any other's, and count as the next "
            "best; give a `forecast` if that will recur",
        )
        self._note(
            ours & may_be_new(since_launch(history)),
            f"the first sale of {{}} is too recent to tell a rate; for a new item, {mend}",
        )
        if (seasonal := ours & long & seasons.applied).any():
            self.forecast = overlaid(self.forecast, self._pattern(seasons, seasonal))
        self._note(seasonal, "a yearly pattern, found in the history, is applied to {}")
        self._note(
            ours & ~seasonal & months_differ(periods),
            "the months differ widely for {}, but the history proves no yearly pattern, "
            "so none is applied; give a `forecast` if you expect one",
        )
        last = dt.date.fromordinal(int(periods.edges[-1]) - 1)
        dated = len(history.days) > 1
        if dated and (age := (self.today - last).days) > _STALE_DAYS + periods.length:
            self.notes.append(
                f"the history ends on {last.day} {last:%b %Y}, {age:,} days before today; "
                "add the sales since, or set `today`"
            )

    def _has_forecast(self) -> Mask:
        if (forecast := self.stock.forecast) is None:
            return np.zeros(len(self.rate), dtype=bool)
        coming = forecast.edges[1:] > self.today.toordinal()
        return np.isfinite(forecast.quantities[:, coming]).sum(axis=1) > 0

    def _pattern(self, seasons: Seasons, seasonal: Mask) -> Series:
        """Weekly demand for as long as orders may have to cover."""
        first = self.today.toordinal()
        wait = max((self.settings.start or self.today).toordinal() - first, 0)
        days = max(self.settings.horizon_days, DAYS_PER_YEAR) + 2 * self.stock.lead_time_days.max()
        edges = first + DAYS_PER_WEEK * np.arange(int(wait + days) // DAYS_PER_WEEK + 2)
        weekly = np.where(seasonal, self.level * DAYS_PER_WEEK, np.nan)
        return Series(edges, weekly[:, None] * seasons.factors((edges[:-1] + edges[1:]) / 2))

    def _rhythm(self, plan: Plan | None) -> Rhythm:
        problem = self.case.problem
        if self.stock.forecast is not None:
            year = np.full(len(problem), float(DAYS_PER_YEAR))
            coming = demand_within(year, self.today.toordinal(), self.rate, self.forecast)
            coming[coming < _LEAST_YEARLY_RATE] = 0
            problem, plan = problem.changed(demand=coming), None
        return rhythm_of(problem, self.case.terms, self.settings.solver_options, plan)

    def _cycle(self, rhythm: Rhythm, asked: Mask) -> Cycle:
        problem, lead_time = self.case.problem, self.stock.lead_time_days
        # Nobody looks at a slow item every day, however often its supplier gets an order.
        interval = np.clip(rhythm.item_days, None, DAYS_PER_WEEK).clip(rhythm.interval)
        span = lead_time + interval
        rate = demand_within(span, self.today.toordinal(), self.rate, self.forecast) / span
        line = np.maximum(rate * rhythm.item_days, problem.moq)
        surplus = line - rate * interval + np.where(problem.pack > 0, problem.pack, 1)
        spread = self._spread(rate, float(np.median(span)), asked)
        return Cycle(rate, spread, lead_time, interval, surplus)

    def _spread(self, rate: Floats, span_days: float, asked: Mask) -> Spread:
        """`rate` is the demand a day that is coming, and `asked` marks where a level is given."""
        spread = Spread.of_weeks(self.stock.demand_sd)
        lacking = (rate > 0) & np.isnan(self.stock.safety_stock)
        if self.seasons is not None:
            periods = self.seasons.periods
            follows = self.stock.demand_is_from_history | self._has_forecast()
            size = np.where(follows, rate, self.level)
            measured = measured_spread(periods, self.seasons.tried, size, span_days)
            sold = periods.last_year().average > 0
            spread = spread.replaced(~spread.known & sold, measured)
            short = lacking & ~spread.known
            opening = "there is too little history to tell the spread of {}, so "
            if (models := measured.known & sold & (size > 0)).any():
                spread = spread.replaced(short, spread_like_others(measured, size, models, rate))
                self._note(short, opening + "that of the supplier's other items is used")
            else:
                spread = spread.replaced(short & asked, Spread.assumed(rate))
                share = f"{ASSUMED_SHARE:.0%} of a week's demand, or more for a slow item"
                self._note(short & asked, f"{opening}it is taken as {share}")
                self._note(
                    short & ~asked, opening + "no safety stock is kept; set `service_level` for one"
                )
        else:
            self._note_no_spread(lacking & ~spread.known)
        return spread

    def _years_demand(self) -> Floats:
        """Whole units in the coming year, and without a forecast no more than in the last."""
        year = np.full(len(self.rate), float(DAYS_PER_YEAR))
        coming = demand_within(year, self.today.toordinal(), self.rate, self.forecast)
        past = np.where(self._has_forecast(), np.inf, self.case.problem.demand)
        return np.ceil(np.minimum(coming, past)).clip(1)

    def _room_in_shelf_life(self, cycle: Cycle) -> Floats:
        """The most safety stock that still lets a line be sold in time."""
        problem = self.case.problem
        life, gap = problem.shelf_life_days, shortest_gap(problem, self.case.terms)
        rate = np.minimum(cycle.rate, np.where(self.rate > 0, self.rate / DAYS_PER_YEAR, np.inf))
        line = np.maximum(rate * np.minimum(cycle.interval, life / 2).clip(gap), problem.moq)
        room = rate * life - line - np.where(problem.pack > 0, problem.pack, 1)
        return np.where(life > 0, np.floor(room.clip(0)), np.inf)

    def _note_no_spread(self, items: Mask) -> None:
        self._note(
            items,
            "no spread is known for {}, so no safety stock is kept; "
            "add a sales history, or a Demand SD or Safety stock column",
        )

    def _note(self, items: Mask, text: str) -> None:
        if items.any():
            names = self.case.problem.names
            self.notes.append(text.format(listed([names[i] for i in np.flatnonzero(items)], 3)))
