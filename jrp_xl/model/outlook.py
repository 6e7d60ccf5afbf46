"""What the orders expect of each item's demand, and the safety stock that follows from it."""

from typing import NamedTuple

from jrp_xl.model.problem import Floats
from jrp_xl.model.remarks import Remark
from jrp_xl.model.series import Series


class Outlook(NamedTuple):
    """Arrays have one entry for each item, and NaN where the figure is not known.

    `level_costs` has the yearly cost of holding the safety stock at each of a few service levels.
    It is empty if no safety stock comes from a service level. `forecast` is the buyer's, with the
    history's yearly pattern where that applies; `rate` is then the level around which it swings.
    `evidence_days` are those of the sales behind a rate, or infinite where they are ample.
    `saving` is what the best safety stocks are expected to save a year against a level of 95%.
    """

    rate: Floats  # units a year, weighted to recent weeks
    spread: Floats  # the standard deviation of a week's demand
    safety_stock: Floats  # never NaN
    fill_rate: Floats  # the share of units that is expected to be sold from stock
    forecast: Series | None = None
    level_costs: tuple[tuple[float, float], ...] = ()
    remarks: tuple[Remark, ...] = ()
    evidence_days: Floats | None = None
    saving: float | None = None
    holding_factor: Floats | float = 1.0  # above 1 where less stock did better in the past
