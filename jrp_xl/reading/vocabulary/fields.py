"""What a column can be. A new one takes a row here, and its headers in the vocabulary."""

from typing import Literal, NamedTuple

Holds = Literal["text", "date", "flag", "count", "balance", "money", "share", "days"]


class Field(NamedTuple):
    """A "balance" is a count that may be negative, and a "share" may be a percentage.

    `rule` names the argument of `Problem` that takes the column as it is. A fault in a column
    `for_orders` stops no plan. The header of a `timed` one may name a period. One that `adds_up`
    is summed over an item's stores and bins. A table may have `several` columns of some fields.
    """

    label: str
    holds: Holds
    rule: str = ""
    for_orders: bool = False
    timed: bool = False
    adds_up: bool = False
    several: bool = False

    @property
    def is_figure(self) -> bool:
        return self.holds not in ("text", "date", "flag")


# What any table may say of an item.
ITEM_FIELDS = {
    "item": Field("Item", "text"),
    "description": Field("Description", "text"),
    "supplier": Field("Supplier", "text"),
    "supplier_code": Field("Supplier code", "text"),
    "supplier_item": Field("Supplier's item code", "text"),
    "unit": Field("Unit", "text"),
    "purchase_unit": Field("Purchase unit", "text"),
    "demand": Field("Demand", "count", timed=True, adds_up=True),
    "on_hand": Field("On hand", "balance", for_orders=True, adds_up=True),
    "on_order": Field("On order", "count", for_orders=True, adds_up=True),
    "reserved": Field("Reserved", "count", for_orders=True, adds_up=True),
    "replaced_by": Field("Replaced by", "text"),
    "unit_cost": Field("Unit cost", "money"),
    "holding_cost": Field("Holding cost", "share", timed=True),
    "holding_rate": Field("Holding rate", "share", timed=True),
    "minor_cost": Field("Minor cost", "money"),
    "moq": Field("MOQ", "count", rule="moq"),
    "pack": Field("Pack", "count", rule="pack"),
    "shelf_life": Field("Shelf life", "days", rule="shelf_life_days", timed=True),
    "lead_time": Field("Lead time", "days", for_orders=True, timed=True),
    "safety_stock": Field("Safety stock", "count", for_orders=True, adds_up=True),
    "demand_sd": Field("Demand SD", "count", for_orders=True, timed=True),
    "service_level": Field("Service level", "share", for_orders=True),
    "shortage_cost": Field("Shortage cost", "share", for_orders=True),
    "your_quantity": Field("Your quantity", "count", for_orders=True),
}
# With these, they are all that `apply` reads, and all that the Columns table offers.
READ_FIELDS = ITEM_FIELDS | {
    "date": Field("Date", "date"),
    "quantity": Field("Quantity ordered from a supplier", "count", timed=True),
    "stock_value": Field("Value of the stock", "money", adds_up=True),
    "pack_cost": Field("Cost of a pack", "money"),
    "line_cost": Field("Cost of a whole line", "money"),
    "selling_price": Field("Selling price", "money"),
    "amount": Field("Takings of a whole line", "money"),
    "price": Field("A price, used only for want of any other", "money"),
    "period": Field("The figures of one period", "count", several=True),
    "item_sales": Field("The figures of one item", "count", several=True),
    "movement": Field("Kind of line: sale, receipt and so on", "text"),
    "status": Field("Status", "text", several=True),
    "location": Field("Store, bin or batch", "text", several=True),
    "variant": Field("Size or colour: each is an item of its own", "text", several=True),
    "other_code": Field("Another code of the item", "text", several=True),
    "order_no": Field("Order number", "text"),
    "purchase_no": Field("Purchase order number", "text"),
    "year": Field("Year", "date"),
    "month": Field("Month, beside a year and a day", "date"),
    "day": Field("Day of the month", "date"),
    "due_date": Field("Due date", "date"),
    "received_date": Field("Date received", "date"),
    "count_date": Field("Day on which the stock was counted", "date"),
    "expiry": Field("Expiry date", "date"),
    "valid_from": Field("First day of a price", "date"),
    "valid_to": Field("Last day of a price", "date"),
    "received": Field("Quantity received", "count"),
    "outstanding": Field("Quantity still to come", "count"),
    "returned": Field("Quantity returned", "count"),
    "break_quantity": Field("From quantity, of a price break", "count"),
    "cancelled": Field("Filled in if the line was cancelled", "flag", several=True),
    "discontinued": Field("Yes if discontinued", "flag"),
    "active": Field("No if discontinued", "flag"),
    "promotion": Field("Yes if sold in a promotion", "flag"),
    "preferred": Field("Yes for the preferred supplier", "flag"),
    "in_stock": Field("Yes if in stock", "flag"),
    "out_of_stock": Field("Yes if out of stock", "flag"),
    "currency": Field("Currency", "text"),
    "limit": Field("A unit's use of a limit, or a supplier's capacity", "count", several=True),
}
# These only help `infer`, which makes something else of each, or nothing.
CLUES = {
    "name": Field("Item", "text"),
    "partner": Field("Supplier or customer", "text"),
    "customer": Field("Customer", "text"),
    "context": Field("No item", "text", several=True),
    "week": Field("Week", "date"),
    "forecast": Field("Forecast", "count", timed=True),
    "reorder_level": Field("A sign of a stock list", "count", several=True),
}
FIELDS = READ_FIELDS | CLUES
COUNTS = ("demand", "quantity", "forecast")
SUPPLIERS = ("supplier", "supplier_code")
# What is paid to a supplier, and then what may only be the price to a customer.
COSTS = ("unit_cost", "pack_cost", "stock_value", "line_cost")
PRICES = (*COSTS, "selling_price", "amount", "price")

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
