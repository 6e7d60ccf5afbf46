"""What in a history is not bought for: promotions, returns, a spike, and sales that stopped."""

import numpy as np
from numpy.typing import NDArray

from jrp_xl.demand.average import is_no_chance
from jrp_xl.demand.periods import Periods
from jrp_xl.model.problem import Floats
from jrp_xl.model.series import Series

_SPIKE_RATIO = 5
_FEWEST_SALES_BESIDE_SPIKE = 2
_SPIKE_UNITS, _MANY_SALES = 12, 6
# Sales have stopped only if the gap is this many times the item's longest earlier one.
_GAP_RATIO = 1.5
_QUARTER_DAYS, _FADED_RATIO = 91, 5
_QUIET_DAYS, _QUIET_DAYS_WITHOUT_STOCK = 42, 70


def without_promotions(
    history: Series, promoted: NDArray[np.bool_]
) -> tuple[Series, NDArray[np.bool_]]:
    """The history with its promoted periods as not known, and which items had any.

    An item that is mostly on promotion keeps them, as that is how it sells.
    """
    known = ~np.isnan(history.quantities)
    promoted = promoted[:, : known.shape[1]] & known
    had = promoted.any(axis=1) & (promoted @ history.days <= known @ history.days / 2)
    return Series(history.edges, np.where(promoted & had[:, None], np.nan, history.quantities)), had


def without_returns(periods: Periods) -> Periods:
    """Move a return that outweighs its period's sales back to the sale that it undoes.

    Left where it is, it would count for more than that sale, and as a second error. The sale is
    taken to be in the best earlier period. What that cannot explain comes off all periods alike.
    """
    returned = np.argwhere(periods.sales < 0)
    if not len(returned):
        return periods
    sales, known = periods.sales.copy(), periods.known_days > 0
    for item, period in returned[returned[:, 1] > 0].tolist():
        row = sales[item]
        usual, best = max(np.median(row[known[item]]), 0), row[:period].argmax()
        moved = max(min(row[best] - usual, usual - row[period]), 0)
        row[best] -= moved
        row[period] += moved
    net, sales = sales.sum(axis=1).clip(0), sales.clip(0)
    return periods._replace(sales=sales * (net / sales.sum(axis=1).clip(1e-100))[:, None])


def without_spikes(periods: Periods) -> tuple[Periods, dict[int, int]]:
    """Cut a period that sold many times more than any other down to the next best.

    Among few sales the next best may be a stroke of luck too, so there it counts as a usual one,
    unless it is the latest, which may be a rise.
    Returns also that period, by item. A peak that came twice is no spike.
    """
    selling = (periods.sales > 0).sum(axis=1)
    regular = selling > _FEWEST_SALES_BESIDE_SPIKE
    if not regular.any():
        return periods, {}
    # A few days' sales of a period that is mostly unknown are not scaled up to a whole one.
    lengths = np.diff(periods.edges).clip(periods.length)
    next_best, best = np.sort(periods.sales / lengths, axis=1)[:, -2:].T
    spiked = regular & (best > _SPIKE_RATIO * next_best)
    # Among a slow item's ones and twos, a dozen is no accident.
    spiked &= (best * periods.length > _SPIKE_UNITS) | (selling > _MANY_SALES)
    sales, found = periods.sales.copy(), {}
    for item in np.flatnonzero(spiked).tolist():
        rates = sales[item] / lengths
        found[item] = peak = int(rates.argmax())
        others = np.sort(rates[rates > 0])[:-1]
        usual = (
            others[-1]
            if selling[item] > _MANY_SALES or peak == len(rates) - 1
            else np.median(others)
        )
        sales[item, peak] = usual * lengths[peak]
    return periods._replace(sales=sales), found


def faded_level(periods: Periods, level: Floats) -> Floats:
    """The last quarter's sales a day, where that is a fraction of `level`, or else NaN."""
    recent = periods.between(
        max(len(periods.middles) - periods.count_in(_QUARTER_DAYS), 0), len(periods.middles)
    )
    days, sold = recent.known_days.sum(axis=1), recent.sales.sum(axis=1)
    # An item that sells in rare lots is quiet between them, while a fading one still trickles.
    trickles = 3 * (recent.sales > 0).sum(axis=1) >= 2 * len(recent.middles)
    has_faded = trickles & (len(recent.middles) >= 3) & (sold * _FADED_RATIO < level * days)
    return np.where(has_faded, recent.average, np.nan)


def days_stopped(periods: Periods, has_stock: NDArray[np.bool_]) -> Floats:
    """The days since each item's last sale, where that is no chance and no usual pause, or else 0.

    An empty shelf may explain the silence, so an item without stock gets longer.
    """
    selling = periods.sales > 0
    since_sale, gap = _days_since_sale(periods)
    longest_before = (since_sale * ~gap).max(axis=1)
    fewest = np.where(has_stock, _QUIET_DAYS, _QUIET_DAYS_WITHOUT_STOCK)
    quiet = since_sale[:, -1] >= np.maximum(fewest, _GAP_RATIO * longest_before)
    quiet &= selling.any(axis=1)
    history = Series(periods.edges, np.where(periods.known_days > 0, periods.sales, np.nan))
    quiet[quiet] = is_no_chance(history.of_items(np.flatnonzero(quiet)), gap[quiet])
    return since_sale[:, -1] * quiet


def is_in_usual_pause(periods: Periods) -> NDArray[np.bool_]:
    """Which items have sold again after a pause nearly as long as their present one."""
    since_sale, gap = _days_since_sale(periods)
    sales_so_far = (periods.sales > 0).cumsum(axis=1)
    longest = (since_sale * ~gap * (sales_so_far > 0)).max(axis=1)
    return since_sale[:, -1] < _GAP_RATIO * longest


def _days_since_sale(periods: Periods) -> tuple[Floats, NDArray[np.bool_]]:
    """At the end of each period; and which periods come after the last sale."""
    selling, days = periods.sales > 0, periods.known_days.cumsum(axis=1)
    since_sale = days - np.maximum.accumulate(days * selling, axis=1)
    return since_sale, selling[:, ::-1].cumsum(axis=1)[:, ::-1] == 0
