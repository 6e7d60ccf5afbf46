"""What every step of one reading shares: the options, and what there is to say of the input."""

import datetime as dt

from jrp_xl.model.inputs import ColumnRead, RowLeftOut
from jrp_xl.reading.options.given import Options
from jrp_xl.reading.tables.date_columns import Timing
from jrp_xl.reading.tables.number_columns import NumberReader


class Context:
    """`warnings` go to the top of a result. What starts with `order_` concerns no plan.

    `order_warnings` head the orders that were asked for, and are notes on a plan's calendar.
    """

    def __init__(self, options: Options, *, for_orders: bool = False) -> None:
        self.options = options
        self.today: dt.date = options.get("today") or dt.date.today()
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.order_notes: list[str] = []
        self.order_warnings = self.warnings if for_orders else self.order_notes
        self.order_faults: list[str] = list(options.faults)
        self.left_out: list[RowLeftOut] = []
        self.columns_read: dict[str, ColumnRead] = {}
        self.numbers = NumberReader(options.get("decimal"), self.notes)

    @property
    def skips_bad_rows(self) -> bool:
        return bool(self.options.get("skip_bad_rows") == "yes")

    def timing(self, *, ahead: bool = False) -> Timing:
        return Timing(self.today, self.options.get("date_order"), ahead)
