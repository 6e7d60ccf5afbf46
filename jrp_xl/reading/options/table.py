"""The options, which have one name in a formula, on a Settings sheet and on the command line."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from jrp_xl.reading.cells.grid import Cell
from jrp_xl.reading.cells.numbers import Mark, lone_number
from jrp_xl.reading.options import values
from jrp_xl.reading.vocabulary.headers import bare, squashed
from jrp_xl.solvers import METHODS


class Option(NamedTuple):
    """A fault in an option that is `for_orders` stops no plan.

    One with a `usual_measure` takes a figure for each of several, as in "weight=24000".
    """

    label: str
    parse: Callable[[Cell, Mark | None], Any]
    help: str
    for_orders: bool = False
    per_supplier: bool = False
    usual_measure: str = ""

    @property
    def is_switch(self) -> bool:
        """Whether it is yes or no, so that its name alone says yes."""
        return self.parse is values.yes_or_no


OPTIONS = {
    "major_cost": Option(
        "Major cost", values.amount, "S: the cost of one joint order.", per_supplier=True
    ),
    "minor_cost": Option(
        "Minor cost", values.amount, "s: the cost of an order line, for items without."
    ),
    "holding_rate": Option(
        "Holding rate", values.rate, "Holding cost as a share of the unit cost, such as 25%."
    ),
    "per": Option(
        "Per", values.period, "The period of rates whose header names none. Default: year."
    ),
    "supplier": Option("Supplier", values.text, "Plan only this supplier."),
    "method": Option("Method", values.method, f"One of {', '.join(METHODS)}. Default: EXACT."),
    "step_days": Option(
        "Step (days)",
        values.positive,
        "T is a multiple of this: 7 for whole weeks.",
        per_supplier=True,
    ),
    "cycle_days": Option(
        "Cycle (days)", values.positive, "T is exactly this many days.", per_supplier=True
    ),
    "min_order": Option(
        "Min order", values.amount, "The least value of every order.", per_supplier=True
    ),
    "multiples": Option(
        "Multiples",
        values.choice(any="integer whole", pow2="poweroftwo powersoftwo powerof2"),
        "pow2 keeps every k to 1, 2, 4, 8 and so on. Default: any.",
        per_supplier=True,
    ),
    "discount": Option(
        "Discount",
        values.choice(all_units="allunit", incremental=""),
        "How price breaks apply: all-units (default) or incremental.",
        per_supplier=True,
    ),
    "start": Option("Start", values.date, "The date of the first order. Default: today."),
    "horizon_days": Option(
        "Horizon (days)", values.whole_days, "Days that the calendar covers. Default: 365."
    ),
    "today": Option(
        "Today", values.date, "The day of the stock figures. Default: the clock's.", for_orders=True
    ),
    "history_days": Option(
        "History (days)",
        values.whole_days,
        "How much of the sales history to use, or what a log without dates covers. Default: 365.",
    ),
    "lead_time_days": Option(
        "Lead time (days)",
        values.lead_time,
        "Days from order to delivery, for items without.",
        for_orders=True,
        per_supplier=True,
    ),
    "service_level": Option(
        "Service level",
        values.service_level,
        "The share of units to sell from stock, such as 95%, or best for what earns most.",
        for_orders=True,
        per_supplier=True,
    ),
    "shortage_cost": Option(
        "Shortage cost",
        values.shortage_cost,
        "What one lost sale costs: an amount, or your margin on the unit cost, such as 40%.",
        for_orders=True,
    ),
    "review_days": Option(
        "Review (days)",
        values.whole_days,
        "Days until you next look, such as 7. What cannot wait is due today. Default: 1.",
        for_orders=True,
    ),
    "location": Option("Location", values.text, "Use only this store's stock and sales."),
    "weekdays": Option(
        "Weekdays",
        values.weekdays,
        "When orders are placed and received: Mon-Fri, Mon,Thu or all.",
        for_orders=True,
        per_supplier=True,
    ),
    "holidays": Option(
        "Holidays",
        values.dates,
        "Dates without orders or deliveries, such as 2027-12-24, 2027-12-31.",
        for_orders=True,
        per_supplier=True,
    ),
    "freight": Option(
        "Freight",
        values.amount,
        "What an order pays for delivery, unless that is free.",
        for_orders=True,
        per_supplier=True,
    ),
    "free_freight_from": Option(
        "Free freight from",
        values.amount,
        "An order worth this much pays no freight.",
        for_orders=True,
        per_supplier=True,
    ),
    "order_discount": Option(
        "Order discount",
        values.order_discounts,
        "A share off the whole order, from a value on: 5000=3%, 10000=5%.",
        for_orders=True,
        per_supplier=True,
    ),
    "min_load": Option(
        "Min load",
        values.positive,
        "The least that every order holds: packs=100, units=500 or an item column.",
        for_orders=True,
        per_supplier=True,
        usual_measure="packs",
    ),
    "truck": Option(
        "Truck",
        values.positive,
        "What one truck holds: weight=24000, volume=66 or another item column.",
        per_supplier=True,
        usual_measure="weight",
    ),
    "truck_cost": Option(
        "Truck cost", values.amount, "What an order pays for each truck.", per_supplier=True
    ),
    "currency": Option(
        "Currency", values.currency, "The currency of your costs, such as EUR.", per_supplier=True
    ),
    "exchange_rate": Option(
        "Exchange rate",
        values.positive,
        "What one unit of a supplier's currency costs in yours.",
        per_supplier=True,
    ),
    "company": Option("Company", values.lines, "Your company's name, for purchase orders."),
    "address": Option("Address", values.lines, "Your company's address, for purchase orders."),
    "deliver_to": Option("Deliver to", values.lines, "Where goods go. Default: your address."),
    "stagger": Option(
        "Stagger",
        values.yes_or_no,
        "Spread slow items over different orders, to get more out of a limit.",
        per_supplier=True,
    ),
    "stock_limit": Option(
        "Stock limit",
        values.positive,
        "A cap on all suppliers' average stock: value=250000, units=N or an item column.",
        usual_measure="value",
    ),
    "cash": Option(
        "Cash",
        values.amount,
        "A cap on what today's orders cost, over all suppliers.",
        for_orders=True,
    ),
    "sales": Option("Sales", values.text, "The sheet or file with past sales."),
    "stock": Option("Stock", values.text, "The sheet or file with the stock on hand."),
    "open_orders": Option(
        "Open orders", values.text, "The sheet or file with orders on their way."
    ),
    "forecast": Option("Forecast", values.text, "The sheet or file with future demand."),
    "tolerance": Option("Tolerance", lone_number, "The gap that counts as optimal. Default: 1e-6."),
    "effort": Option(
        "Effort", values.positive, "The cap on a search's work, times the default. Default: 1."
    ),
    "m": Option("m", values.amount, "Starts of RAND and MRAND. Default: 50."),
    "seed": Option("Seed", values.amount, "GA's random seed. Default: 0."),
    "population": Option("Population", values.amount, "GA's population. Default: 60."),
    "generations": Option("Generations", values.amount, "GA's generations. Default: up to 300."),
    "crossover_rate": Option("Crossover rate", lone_number, "GA's crossover rate. Default: 0.8."),
    "mutation_rate": Option(
        "Mutation rate", lone_number, "GA's chance to redraw a key. Default: 1 / items."
    ),
    "sheet": Option("Sheet", values.text, "The sheet with the item table, where several have one."),
    "encoding": Option("Encoding", values.text, "A CSV file's encoding, such as cp1250."),
    "decimal": Option(
        "Decimal",
        values.choice(point=". dot period", comma=","),
        "The decimal mark of numbers stored as text: point or comma.",
    ),
    "date_order": Option(
        "Date order",
        values.choice(day_first="dmy day", month_first="mdy month"),
        "How to read a date such as 03/04/2027: day-first or month-first.",
    ),
    "skip_bad_rows": Option(
        "Skip bad rows", values.yes_or_no, "Plan the good rows and list the others."
    ),
}
SUPPLIER_OPTIONS = [name for name, option in OPTIONS.items() if option.per_supplier]
CURRENCY_OPTIONS = ("currency", "exchange_rate")
# What else a Suppliers table says of each, for its purchase orders.
CONTACT = {
    "email": "Email",
    "address": "Address",
    "account": "Account",
    "payment_terms": "Payment terms",
}
# The options that name a table.
TABLE_OPTIONS = ("sales", "stock", "open_orders", "forecast")

_NAMES = {squashed(name): name for name in OPTIONS} | {
    "minimumorder": "min_order",
    "minimumordervalue": "min_order",
    "minordervalue": "min_order",
    "leadtime": "lead_time_days",
    "orderdays": "weekdays",
    "minimumload": "min_load",
    "orderdiscounts": "order_discount",
    "costpertruck": "truck_cost",
    "containercost": "truck_cost",
    "freefreight": "free_freight_from",
    "startdate": "start",
    "companyname": "company",
    "companyaddress": "address",
    "deliveryaddress": "deliver_to",
    "shipto": "deliver_to",
    "fxrate": "exchange_rate",
    "currencycode": "currency",
    "회사명": "company",
    "통화": "currency",
    "환율": "exchange_rate",
    "s": "major_cost",
    "주문비용": "major_cost",
    "재고유지비율": "holding_rate",
}
_MEASURED = re.compile(r"(?i)(stock[ _-]?limit|min(?:imum)?[ _-]?load|truck(?![a-z]))[\s:_-]*(.*)")


def option_named(label: Cell) -> str | None:
    return _NAMES.get(squashed(label)) or _NAMES.get(bare(label))


def measure_named(label: str) -> tuple[str, str] | None:
    """The option and the measure in a label such as "Truck (weight)". The measure may be empty."""
    found = _MEASURED.fullmatch(label.strip())
    if not found or option_named(label) == "truck_cost":
        return None
    return _NAMES[squashed(found[1])], re.sub(r"^\((.*)\)$", r"\1", found[2])
