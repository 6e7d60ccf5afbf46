"""What every step of `apply` shares: the options, and what there is to say of the input."""

import datetime as dt
from collections.abc import Callable, Iterable

from jrp_xl.model.inputs import ColumnRead, RowLeftOut
from jrp_xl.model.placed import PlacedLine
from jrp_xl.model.remarks import Remark
from jrp_xl.reading.apply.rows.numbers import NumberReader
from jrp_xl.reading.options.given import Options


class Context:
    """`order_faults` stop orders, and no plan. `idle_roles` are those that no plan needs."""

    def __init__(self, options: Options, today: dt.date) -> None:
        self.options, self.today = options, today
        self.remarks: list[Remark] = []
        self.order_faults: list[str] = list(options.faults)
        self.idle_roles = {"open_orders"}
        self.left_out: list[RowLeftOut] = []
        self.columns_read: dict[str, ColumnRead] = {}
        self.placed: list[PlacedLine] = []
        self.has_record = False  # whether lines of other tables may be in the record too
        self.wanted: tuple[str, ...] = ()  # the costs that no plan can do without
        self.supplier_names: Callable[[list[str]], list[str]] = list  # for those known by a code
        self.numbers = NumberReader(options.get("decimal"))

    @property
    def skips_bad_rows(self) -> bool:
        return bool(self.options.get("skip_bad_rows") == "yes")

    def check(
        self,
        code: str,
        text: str,
        items: Iterable[str] = (),
        place: str = "",
        *,
        for_orders: bool = False,
    ) -> None:
        self.remarks.append(Remark(code, "check", text, tuple(items), place, None, for_orders))

    def note(
        self, code: str, text: str, items: Iterable[str] = (), *, for_orders: bool = False
    ) -> None:
        self.remarks.append(Remark(code, "note", text, tuple(items), for_orders=for_orders))
