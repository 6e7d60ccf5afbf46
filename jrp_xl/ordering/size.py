"""Refuse at once what would not fit into an office machine's memory."""

from jrp_xl.errors import InputError
from jrp_xl.model.problem import DAYS_PER_YEAR
from jrp_xl.model.stock import Situation

# Items times days. Planning takes about 100 bytes for each.
MOST_ITEM_DAYS = 20_000_000


def check_size(situation: Situation) -> None:
    """Raises an `InputError` that says what to cut."""
    count, days = len(situation.problem), int(situation.span_days.max())
    most_days = MOST_ITEM_DAYS // count
    if days <= most_days:
        return
    mends = []
    if situation.horizon_days > most_days:
        mends.append(f"set `horizon_days={most_days}` or less")
    if 2 * situation.lead_days.max() > most_days:
        slowest = situation.problem.names[int(situation.lead_days.argmax())]
        mends.append(
            f"plan the items with lead times over {most_days // 2:,} days, such as {slowest}, apart"
        )
    if most_days < DAYS_PER_YEAR:
        mends = [f"split them into files of up to {MOST_ITEM_DAYS // days:,} items"]
    raise InputError(
        f"{count:,} items from one supplier are too many to plan for {days:,} days: "
        f"{', and '.join(mends)}."
    )
