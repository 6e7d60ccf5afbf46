"""The one table of formulas, from which the hosts' wrappers and all help texts are made."""

from typing import NamedTuple

ARGUMENT_HELP = {
    "items": "The item table with its header row: Item, Demand, Minor cost, and Holding cost or "
    "Unit cost. Without a header the order is name, D, h, s, b.",
    "S": "The major cost: what one joint order costs, whatever is in it.",
    "B": "Optional. A number is the budget of one order. A range has one limit a row: name, "
    "capacity and, if it has another name, the item column that uses it up.",
    "method": "Optional. EXACT (default, a proved optimum), MRAND, GA, GOYAL, RAND, ITERATIVE, "
    "SILVER or COMMON.",
    "options": "Optional. Text such as holding_rate=25%; step_days=7, or a two-column range of "
    "names and values.",
    "prices": "Optional. Price breaks, one a row: item, from quantity, unit price.",
    "T": "Your order cycle in years, such as 28/365, or as text such as 28 days.",
    "k": "Your multiples: a column of whole numbers beside the items.",
    "limit": "The name of the limit to vary, such as budget.",
    "values": "The capacities to try: a range of up to 200 numbers.",
}


class Function(NamedTuple):
    help: str
    required: tuple[str, ...]
    optional: tuple[str, ...]

    @property
    def arguments(self) -> tuple[str, ...]:
        return self.required + self.optional


def _like_solve(description: str) -> Function:
    return Function(description, ("items", "S"), ("B", "method", "options", "prices"))


FUNCTIONS = {
    "JRP_SOLVE": _like_solve(
        "Plans joint orders from one supplier. Spills the cycle T, the yearly cost, the status, "
        "and each item's multiple k, cycle, order quantity and cost."
    ),
    "JRP_T": _like_solve("The plan's order cycle T, in years. Multiply by 365 for days."),
    "JRP_K": _like_solve(
        "Each item's multiple k, as one column that runs beside the data rows of the item table."
    ),
    "JRP_COST": _like_solve("The plan's cost per year."),
    "JRP_LIMITS": _like_solve(
        "For each limit: what the fullest order uses, the capacity, the slack, and what one more "
        "unit of capacity would save a year."
    ),
    "JRP_EVALUATE": Function(
        "The yearly cost of your own T and k, and each limit or rule that they break.",
        ("items", "S", "T", "k"),
        ("B", "options", "prices"),
    ),
    "JRP_COMPARE": Function(
        "Each method's cost and gap, beside the cost of ordering every item on its own.",
        ("items", "S"),
        ("B", "options", "prices"),
    ),
    "JRP_SENSITIVITY": Function(
        "The cost and T of the best plan as one limit's capacity varies.",
        ("items", "S", "B", "limit", "values"),
        ("options", "prices"),
    ),
    "JRP_SCHEDULE": _like_solve(
        "The dated orders in whole packs, from the option start over horizon_days, with each "
        "order's totals against the limits."
    ),
}
