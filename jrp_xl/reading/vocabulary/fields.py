"""What a column can be. A new one takes a row here, and its headers in the vocabulary."""

from typing import Literal, NamedTuple

Holds = Literal["text", "date", "flag", "count", "balance", "money", "share", "days"]


class Field(NamedTuple):
    """A "balance" is a count that may be negative, and a "share" may be a percentage.

    `rule` names the argument of `Problem` that takes the column as it is. A fault in a column
    `for_orders` stops no plan. The header of a `timed` one may name a period. One that `adds_up`
    is summed over an item's stores and bins.
    """

    label: str
    holds: Holds
    rule: str = ""
    for_orders: bool = False
    timed: bool = False
    adds_up: bool = False

    @property
    def is_figure(self) -> bool:
        return self.holds not in ("text", "date", "flag")


# The columns that a user can name.
FIELDS = {
    "item": Field("Item", "text"),
    "description": Field("Description", "text"),
    "supplier": Field("Supplier", "text"),
    "status": Field("Status", "text"),
    "date": Field("Date", "date"),
    "demand": Field("Demand", "count", timed=True, adds_up=True),
    "holding_cost": Field("Holding cost", "share", timed=True),
    "minor_cost": Field("Minor cost", "money"),
    "unit_cost": Field("Unit cost", "money"),
    "holding_rate": Field("Holding rate", "share", timed=True),
    "moq": Field("MOQ", "count", rule="moq"),
    "pack": Field("Pack", "count", rule="pack"),
    "shelf_life": Field("Shelf life", "days", rule="shelf_life_days", timed=True),
    "on_hand": Field("On hand", "balance", for_orders=True, adds_up=True),
    "on_order": Field("On order", "count", for_orders=True, adds_up=True),
    "lead_time": Field("Lead time", "days", for_orders=True, timed=True),
    "safety_stock": Field("Safety stock", "count", for_orders=True, adds_up=True),
    "demand_sd": Field("Demand SD", "count", for_orders=True, timed=True),
    "service_level": Field("Service level", "share", for_orders=True),
}
# Columns that tell what a table is, or how to read its rows.
CLUES = {
    "name": Field("Item", "text"),
    "supplier_code": Field("Supplier", "text"),
    "partner": Field("Supplier or customer", "text"),
    "customer": Field("Customer", "text"),
    "location": Field("Location", "text"),
    "order_no": Field("Order number", "text"),
    "purchase_no": Field("Purchase order number", "text"),
    "movement": Field("Movement", "text"),
    "unit": Field("Unit", "text"),
    "context": Field("No item", "text"),
    "year": Field("Year", "date"),
    "month": Field("Month", "date"),
    "week": Field("Week", "date"),
    "day": Field("Day", "date"),
    "due_date": Field("Due date", "date"),
    "received_date": Field("Date received", "date"),
    "expiry": Field("Expiry date", "date"),
    "cancelled": Field("Cancelled", "flag"),
    "discontinued": Field("Discontinued", "flag"),
    "active": Field("Active", "flag"),
    "preferred": Field("Preferred", "flag"),
    "in_stock": Field("In stock", "flag"),
    "out_of_stock": Field("Out of stock", "flag"),
    "quantity": Field("Quantity", "count", timed=True),
    "forecast": Field("Forecast", "count", timed=True),
    "received": Field("Received", "count"),
    "outstanding": Field("Outstanding", "count"),
    "returned": Field("Returns", "count"),
    "reorder_level": Field("A sign of a stock list", "count"),
    "break_quantity": Field("From quantity", "count"),
    "price": Field("Price", "money"),
    "selling_price": Field("Selling price", "money"),
    "amount": Field("Line total", "money"),
}
ALL_FIELDS = FIELDS | CLUES
# Where a unit cost may come from, the best first.
COSTS = ("unit_cost", "price", "selling_price", "amount")

# The vocabulary's affixes that leave a header's meaning as it is: "Total cost" is no unit cost.
AFFIXES: dict[Holds, tuple[str, ...]] = {
    "text": ("owner",),
    "date": ("owner",),
    "flag": ("owner",),
    "count": ("owner", "total", "average", "latest", "count", "unit", "year"),
    "balance": ("owner", "total", "latest", "count", "unit"),
    "money": ("owner", "average", "latest", "money", "unit", "year"),
    "share": ("owner", "average", "money", "unit", "year", "percent"),
    "days": ("owner", "average", "total"),
}
