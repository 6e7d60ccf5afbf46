"""What a reader must know to judge a replay's figures."""

from collections.abc import Iterator, Sequence

import numpy as np

from jrp_xl.demand.average import LONG_HISTORY_DAYS
from jrp_xl.demand.periods import DAYS_PER_WEEK
from jrp_xl.model.inputs import Inputs
from jrp_xl.model.remarks import Remark, note
from jrp_xl.model.wording import counted
from jrp_xl.planning.replay.shelf import Course

_SHORT_REPLAY_DAYS = 140


def caveats_of(inputs: Inputs, courses: Sequence[Course], in_money: bool) -> Iterator[Remark]:
    """How the replay was run, and what it leaves out."""
    settings, given = inputs.settings, [case.problem for case in inputs.cases]
    stocks = [course.case.stock for course in courses]
    history, first = courses[0].history, courses[0].first
    warm_up = min(first - course.begin for course in courses)
    unstepped = {c.supplier for c in inputs.cases if not c.problem.step_days}
    yield note(
        "replay_method",
        "Each week we ordered from the sales before that day alone, at today's prices and terms. "
        "Everyone began with four weeks of stock beyond the lead time, and had a warm-up of "
        f"{counted(warm_up // DAYS_PER_WEEK, 'week')}, which is not scored. What could not be sold "
        "from stock was lost. Costs are for ordering and holding, over the days replayed.",
    )
    unpriced = sum(
        int((np.isnan(c.case.shortage_costs) & c.daily_sales().any(axis=0)).sum()) for c in courses
    )
    if not in_money:
        text = (
            "Give your margin, as in `shortage_cost=40%`, to see what each level would have earned."
        )
        yield note("replay_no_margin", text)
    elif unpriced:
        text = f"The lost sales of {counted(unpriced, 'item')} without a margin count as 0."
        yield note("replay_no_margin", text)
    yield note(
        "replay_rivals",
        "Min/max gives each item its own reorder point and EOQ. Fixed cycle tops every item up to "
        "the same weeks of cover. Both got the settings that proved best afterwards. With tuned "
        "lots, or by supplier, they got them for each supplier, which is harder to beat.",
    )
    if any(c.case.problem.step_days and c.case.supplier in unstepped for c in courses):
        yield note(
            "replay_weekly",
            "A supplier whose cycle is a week or more got its orders on one day of the week. "
            "Set `step_days` for another rhythm.",
        )
    if (before := first - int(history.edges[0])) < LONG_HISTORY_DAYS:
        yield note(
            "replay_little_history",
            f"Only {counted(before, 'day')} of sales came before the replay, "
            "so its first orders knew little.",
        )
    if courses[0].end - first < _SHORT_REPLAY_DAYS:
        text = "The replay is so short that one order more or less may decide who wins."
        if courses[0].end - first + warm_up < _SHORT_REPLAY_DAYS:
            text += " The opening stock served much of it, which lifts every fill rate."
        yield note("replay_short", text)
    if history.days.max() > DAYS_PER_WEEK:
        yield note(
            "replay_even_days",
            "Each period's sales are spread evenly over its days. Real days are less even, "
            "so every fill rate here is on the high side.",
        )
    if any(
        not s.demand_is_from_history.all() or s.forecast or np.isfinite(s.demand_sd).any()
        for s in stocks
    ):
        yield note(
            "replay_no_hindsight",
            "The Demand, Demand SD and forecast that you gave are not used: "
            "they were not known at the time.",
        )
    if any(np.isfinite(stock.safety_stock).any() for stock in stocks):
        yield note("replay_safety_stock", "Our orders keep the safety stocks that you gave.")
    if not any(stock.lead_time_days.any() for stock in stocks):
        yield note(
            "replay_no_lead_time",
            "No lead time is given, so goods arrive on the day of the order. Set `lead_time_days`.",
        )
    if any(problem.limits or problem.shelf_life_days.any() for problem in given):
        yield note(
            "replay_limits",
            "Only our orders had to keep the limits and shelf lives, which favours the others. "
            "No stock was written off.",
        )
    if settings.stock_limits or settings.cash is not None:
        yield note(
            "replay_shared_limits", "Limits shared among suppliers, and cash, are not replayed."
        )
