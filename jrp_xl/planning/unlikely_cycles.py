"""Notice an order cycle that points to a misread period."""

from jrp_xl.model.remarks import Remark, check

# A cycle outside these days more likely comes from demand that was read in the wrong period.
_SHORTEST_LIKELY, _LONGEST_LIKELY = 1, 730
_QUESTION = "Is demand read in the right period? If not, name it in the header, or set `per`"


def period_checks(cycle_days: float) -> list[Remark]:
    """A question about the demand's period, if the cycle is an unlikely one. 0 is no cycle."""
    if 0 < cycle_days < _SHORTEST_LIKELY * (1 - 1e-9):
        return [check("cycle_too_short", f"the cycle is under a day. {_QUESTION}")]
    if cycle_days > _LONGEST_LIKELY * (1 + 1e-9):
        return [check("cycle_too_long", f"the cycle is over two years. {_QUESTION}")]
    return []
