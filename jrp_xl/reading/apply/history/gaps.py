"""What blank cells, missing periods and stray dates in a history stand for."""

import numpy as np

from jrp_xl.model.series import Series
from jrp_xl.model.wording import counted
from jrp_xl.reading.apply.context import Context
from jrp_xl.reading.apply.history.entries import Entries
from jrp_xl.reading.apply.rows.joined import Joined
from jrp_xl.reading.cells.long_rows import Ints, Mask
from jrp_xl.reading.tables.date_columns import shown

_SHORT_HISTORY_DAYS = 28
_LONG_GAP_DAYS = 28
# Lines this far from all others, and this few, have a slip in their year.
_STRAY_GAP_DAYS, _STRAY_SHARE = 200, 0.02


def within(entries: Entries, span: Ints) -> Entries:
    kept = (entries.days >= span[0]) & (entries.days <= span[-1])
    return entries._replace(
        items=entries.items[kept],
        days=entries.days[kept],
        quantities=entries.quantities[kept],
        span=span,
    )


def without_strays(entries: Entries, context: Context) -> Entries:
    """One line dated 2052 for 2025 would make the last year of the log an empty one."""
    runs = np.split(entries.span, np.flatnonzero(np.diff(entries.span) > _STRAY_GAP_DAYS) + 1)
    if len(runs) == 1 or entries.grain == "year":
        return entries
    counts = np.bincount(
        np.searchsorted([run[-1] for run in runs], entries.days), minlength=len(runs)
    )
    real = np.flatnonzero(counts > _STRAY_SHARE * counts.sum())
    if not len(real):
        return entries
    kept = within(entries, np.concatenate(runs[real[0] : real[-1] + 1]))
    if strays := len(entries.days) - len(kept.days):
        example = shown(np.setdiff1d(entries.span, kept.span)[-1])
        context.check(
            "stray_dates",
            f"{counted(strays, 'line')} left out, dated far from all others, such as {example}",
        )
    return kept


def without_future(entries: Entries, context: Context) -> Entries:
    """Periods at either end that are empty for every item are not yet filled in."""
    filled = entries.days[~np.isnan(entries.quantities)]
    if not len(filled):
        return entries
    span = entries.span[(entries.span >= filled.min()) & (entries.span <= filled.max())]
    if empty := len(entries.span) - len(span):
        context.note("empty_periods", f"{counted(empty, 'period')} without any figure left out")
    return within(entries, span)


def judge_gaps(series: Series, entries: Entries, part: Joined, present: Mask) -> None:
    """Decide what a blank cell and a missing period stand for, and say so."""
    context, blank = part.lines.context, np.isnan(entries.quantities)
    quantities, grain = series.quantities, entries.grain
    listed = np.isin(
        np.arange(quantities.shape[1]), np.searchsorted(series.edges, entries.span, "right") - 1
    )
    blanks = int(blank.sum()) - len(part.lines.problems)
    if not part.lines.is_log:
        has_any = np.bincount(entries.items[~blank], minlength=len(present)) > 0
        quantities[has_any] = np.nan_to_num(quantities[has_any])
        if blanks := int(blank[has_any[entries.items]].sum()):
            context.note("empty_as_zero", f"{counted(blanks, f'empty {grain}')} counted as 0")
    elif blanks > 0:
        context.check(
            "no_quantity",
            f"the sales have gaps: {counted(blanks, 'line')} without a quantity, left out of the "
            "average",
        )
    if grain != "day" and not part.lines.is_log:
        quantities[:, ~listed] = np.nan
    gaps = np.diff(entries.span)
    if len(gaps) > 2 and gaps.max() > max(
        _LONG_GAP_DAYS if grain == "day" else 0, np.median(gaps) * (5 if grain == "day" else 1.5)
    ):
        at = int(gaps.argmax())
        how = (
            "left out" if np.isnan(quantities[present][:, ~listed]).all() else "counted as no sales"
        )
        context.check(
            "gap_in_sales",
            f"the sales have a gap between {shown(entries.span[at])} and "
            f"{shown(entries.span[at + 1])}, {how}",
        )
    if (days := int(series.edges[-1] - series.edges[0])) < _SHORT_HISTORY_DAYS:
        context.check(
            "short_history",
            f"a year's demand is scaled up from only {counted(days, 'day')} of sales",
        )
