"""What a safety stock must see through: the days to a delivery, and their demand's spread."""

import numpy as np

from jrp_xl.demand.expectation import LEAST_YEARLY_RATE, Expectation, Mask, note_on
from jrp_xl.demand.fill_rate import Cycle
from jrp_xl.demand.periods import DAYS_PER_WEEK
from jrp_xl.demand.rhythm import Rhythm, rhythm_of
from jrp_xl.demand.spread import (
    ASSUMED_SHARE,
    Spread,
    measured_spread,
    spread_like_others,
)
from jrp_xl.model.inputs import Case
from jrp_xl.model.plan import Plan
from jrp_xl.model.problem import DAYS_PER_YEAR, Floats
from jrp_xl.model.remarks import Remark


def cycle_of(expected: Expectation, plan: Plan | None, asked: Mask) -> tuple[Cycle, list[Remark]]:
    """Each item's order cycle, and what was assumed. `asked` marks where a level or margin is."""
    problem, lead_time = expected.case.problem, expected.stock.lead_time_days
    rhythm = _rhythm(expected, plan)
    # Nobody looks at a slow item every day, however often its supplier gets an order.
    interval = np.clip(rhythm.item_days, None, DAYS_PER_WEEK).clip(rhythm.interval)
    span = lead_time + interval
    rate = expected.demand_within(span) / span
    line = np.maximum(rate * rhythm.item_days, problem.moq)
    surplus = line - rate * interval + np.where(problem.pack > 0, problem.pack, 1)
    spread, remarks = _spread(expected, rate, float(np.median(span)), asked)
    return Cycle(rate, spread, lead_time, interval, surplus), remarks


def no_spread_note(case: Case, items: Mask) -> list[Remark]:
    return note_on(
        case,
        items,
        "no_spread",
        "no spread is known for {items}, so no safety stock is kept "
        "(add a sales history, or a Demand SD or Safety stock column)",
    )


def _rhythm(expected: Expectation, plan: Plan | None) -> Rhythm:
    problem = expected.case.problem
    if expected.stock.forecast is not None:
        coming = expected.demand_within(DAYS_PER_YEAR)
        coming[coming < LEAST_YEARLY_RATE] = 0
        problem, plan = problem.changed(demand=coming), None
    return rhythm_of(problem, expected.case.terms, expected.settings.solver_options, plan)


def _spread(
    expected: Expectation, rate: Floats, span_days: float, asked: Mask
) -> tuple[Spread, list[Remark]]:
    """`rate` is the demand a day that is coming."""
    case, stock, seasons = expected.case, expected.stock, expected.seasons
    spread = Spread.of_weeks(stock.demand_sd)
    lacking = (rate > 0) & np.isnan(stock.safety_stock)
    if seasons is None:
        return spread, no_spread_note(case, lacking & ~spread.known)
    size = np.where(stock.demand_is_from_history | expected.has_forecast(), rate, expected.level)
    measured = measured_spread(seasons.periods, seasons.tried, size, span_days)
    sold = seasons.periods.last_year().average > 0
    spread = spread.replaced(~spread.known & sold, measured)
    is_paused = ~sold & stock.demand_is_from_history & (expected.level > 0)
    spread = spread.replaced(~spread.known & is_paused, Spread.assumed(rate))
    short = lacking & ~spread.known
    opening = "there is too little history to tell the spread of {items}, so "
    if (models := measured.known & sold & (size > 0)).any():
        spread = spread.replaced(short, spread_like_others(measured, size, models, rate))
        text = opening + "that of the supplier's other items is used"
        return spread, note_on(case, short, "spread_borrowed", text)
    share = f"{ASSUMED_SHARE:.0%} of a week's demand, or more for a slow item"
    unkept = "no safety stock is kept (set `service_level` for one)"
    return spread.replaced(short & asked, Spread.assumed(rate)), [
        *note_on(case, short & asked, "spread_assumed", f"{opening}it is taken as {share}"),
        *note_on(case, short & ~asked, "spread_untold", opening + unkept),
    ]
