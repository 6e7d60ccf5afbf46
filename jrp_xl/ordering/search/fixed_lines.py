"""Let the search work around the lines of today that the buyer has fixed.

Together they count as one more item, of which one pack is needed today. So they pay for the order,
use up its limits and trucks, and count towards its minimums, its free freight and its discount.
"""

from dataclasses import replace

import numpy as np

from jrp_xl.model.policy import usage_of
from jrp_xl.model.problem import Floats
from jrp_xl.model.stock import Situation
from jrp_xl.ordering.search.needs import Evidence, Freshness, Needs, Tiers

FIXED_LINES = -1  # their index among the items


def around_fixed_lines(needs: Needs, situation: Situation) -> Needs:
    """The needs with today's fixed lines, and with no more of their items on that day."""
    if situation.fixed_today is None or needs.days[0] > 0:
        return needs
    unbounded = np.full(needs.before.shape, np.inf)
    fresh, tolerated = (most.copy() for most in needs.freshness or (unbounded, unbounded))
    is_fixed = ~situation.is_free_today[needs.items]
    fresh[0, is_fixed] = tolerated[0, is_fixed] = 0
    needs = replace(needs, freshness=Freshness(fresh, tolerated))
    if not situation.orders_today:
        return needs
    problem, items = situation.problem, np.flatnonzero(situation.fixed_today > 0)
    quantities = situation.fixed_today[items]
    values = problem.prices.value(items, quantities)
    used = usage_of(problem, items, quantities, values).sum(axis=1)
    used /= [limit.capacity for limit in problem.limits]
    shares = problem.load_shares[:, items] @ quantities
    starts = np.append(1, np.full(len(needs.tiers.start) - 1, np.inf))
    return replace(
        needs,
        items=np.append(needs.items, FIXED_LINES),
        before=_beside(needs.before, (needs.days > 0).astype(float)),
        carry=_beside(needs.carry, 0),
        line_cost=_beside(needs.line_cost, 0),
        least=_beside(needs.least, 1),
        tiers=Tiers(*map(_beside, needs.tiers, (starts, values.sum(), 0))),
        use=_beside(needs.use, np.append(used, shares)[: len(needs.use)]),
        shares=_beside(needs.shares, shares),
        use_of_value=_beside(needs.use_of_value, 0),
        freshness=Freshness(_beside(fresh, 1), _beside(tolerated, 1)),
        evidence=needs.evidence and Evidence(*map(_beside, needs.evidence, (np.inf, 0))),
        keeps_rhythm=False,
    )


def _beside(by_item: Floats, figures: Floats | float) -> Floats:
    """With one more entry on the last axis."""
    column = np.broadcast_to(figures, by_item.shape[:-1])
    return np.concatenate([by_item, column[..., None]], axis=-1)
