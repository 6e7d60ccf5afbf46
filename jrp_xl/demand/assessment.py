"""One supplier's case to its outlook, with each item's safety stock. One that was typed wins."""

from typing import NamedTuple

import numpy as np

from jrp_xl.demand.expectation import Expectation, note_on
from jrp_xl.demand.exposure import cycle_of, no_spread_note
from jrp_xl.demand.fill_rate import Cycle, fill_rate, safety_stock_for
from jrp_xl.demand.periods import DAYS_PER_WEEK
from jrp_xl.demand.rhythm import shortest_gap
from jrp_xl.demand.spread import (
    plain_spread,
)
from jrp_xl.model.inputs import Case, Settings
from jrp_xl.model.outlook import Outlook
from jrp_xl.model.plan import Plan
from jrp_xl.model.problem import DAYS_PER_YEAR, Floats
from jrp_xl.model.remarks import note

DEFAULT_LEVEL = 0.95
LEVELS_SHOWN = (0.90, 0.95, 0.98, 0.99)


class Assessment(NamedTuple):
    """`levels` are those that the safety stocks come from, by way of `cycle`, or else NaN.

    `uncapped` are the safety stocks that would reach them.
    """

    outlook: Outlook
    levels: Floats
    uncapped: Floats
    cycle: Cycle | None = None


def outlook_of(case: Case, settings: Settings, plan: Plan | None = None) -> Outlook:
    """`plan` is the case's steady plan, if the caller has it already."""
    return assess(case, settings, plan).outlook


def assess(case: Case, settings: Settings, plan: Plan | None = None) -> Assessment:
    """The outlook, with what its safety stocks were worked out from."""
    expected, stock, size = Expectation(case, settings), case.stock, len(case.problem)
    rate, forecast, remarks = expected.rate, expected.forecast, list(expected.remarks)
    typed, given = ~np.isnan(stock.safety_stock), ~np.isnan(stock.service_level)
    if expected.seasons is None and np.isnan(stock.demand_sd).all():
        remarks += no_spread_note(case, given & ~typed & (rate > 0))
        unknown, kept = np.full(size, np.nan), np.nan_to_num(stock.safety_stock)
        outlook = Outlook(rate, unknown, kept, unknown, forecast, (), tuple(remarks))
        return Assessment(outlook, unknown, kept)
    cycle, assumed = cycle_of(expected, plan, given & ~typed)
    remarks += assumed
    known = cycle.spread.known & (cycle.rate > 0)
    computed = known & ~typed
    deviation = np.sqrt(cycle.spread.variance(DAYS_PER_WEEK))
    if expected.seasons is not None:  # show the figure that a buyer can check
        plain = plain_spread(expected.seasons.periods)
        deviation = np.where(np.isnan(stock.demand_sd) & (plain >= 0), plain, deviation)
    cycle = cycle._replace(spread=cycle.spread._replace(base=np.nan_to_num(cycle.spread.base)))
    if (computed & ~given).any():
        text = f"no service level is given, so {DEFAULT_LEVEL:.0%} is used"
        remarks.append(note("default_service_level", f"{text}; set `service_level` for another"))
    fresh, sellable = _room_in_shelf_life(expected, cycle), _vouched_for(expected)
    room = np.where(computed, np.minimum(fresh, sellable), np.inf)

    def stock_for(level: Floats) -> Floats:
        wanted = np.ceil(safety_stock_for(cycle, level) * 100) / 100
        return np.where(computed, wanted, np.nan_to_num(stock.safety_stock))

    levels = np.where(given, stock.service_level, DEFAULT_LEVEL)
    safety_stock = np.minimum(uncapped := stock_for(levels), room)
    remarks += note_on(
        case,
        computed & (safety_stock >= fresh),
        "safety_stock_shelf_life",
        "shelf life caps the safety stock of {items}, so the service level may not be reached",
    )
    remarks += note_on(
        case,
        computed & (safety_stock >= sellable),
        "safety_stock_capped",
        "the safety stock of {items} is capped at what its sales vouch for, short of the service "
        "level (check the sales, or type a Safety stock)",
    )
    costs = tuple(
        (
            level,
            float(case.problem.holding_cost @ np.minimum(stock_for(np.full(size, level)), room)),
        )
        for level in (LEVELS_SHOWN if computed.any() else ())
    )
    fill = np.where(known, fill_rate(cycle, safety_stock), np.nan)
    outlook = Outlook(rate, deviation, safety_stock, fill, forecast, costs, tuple(remarks))
    outlook = outlook._replace(evidence_days=expected.evidence.days)
    return Assessment(outlook, np.where(computed, levels, np.nan), uncapped, cycle)


def _vouched_for(expected: Expectation) -> Floats:
    """The coming year's units, and without a forecast no more than the last's or the evidence."""
    problem = expected.case.problem
    past = np.where(expected.has_forecast(), np.inf, problem.demand)
    most = np.min([expected.demand_within(DAYS_PER_YEAR), past, expected.evidence.units], axis=0)
    unit = np.where(problem.pack > 0, problem.pack.clip(max=1), 1)
    return np.ceil(most / unit).clip(1) * unit


def _room_in_shelf_life(expected: Expectation, cycle: Cycle) -> Floats:
    """The most safety stock that still lets a line be sold in time."""
    problem, yearly = expected.case.problem, expected.rate
    life, gap = problem.shelf_life_days, shortest_gap(problem, expected.case.terms)
    rate = np.minimum(cycle.rate, np.where(yearly > 0, yearly / DAYS_PER_YEAR, np.inf))
    line = np.maximum(rate * np.minimum(cycle.interval, life / 2).clip(gap), problem.moq)
    room = rate * life - line - np.where(problem.pack > 0, problem.pack, 1)
    return np.where(life > 0, np.floor(room.clip(0)), np.inf)
