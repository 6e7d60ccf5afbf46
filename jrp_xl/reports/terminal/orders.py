"""Today's orders, in a terminal. It shows what the workbook's first sheet does."""

from rich.console import Console

from jrp_xl.model.wording import day, figure
from jrp_xl.planning.order_book import OrderBook
from jrp_xl.reports.purchase_order import PurchaseOrder
from jrp_xl.reports.terminal.printing import (
    print_reading,
    print_table,
    say,
    say_checks,
    say_each,
    say_notes,
)
from jrp_xl.reports.words.orders import (
    flags_of,
    headline,
    next_orders,
    service_level_costs,
)
from jrp_xl.reports.words.remarks import (
    NO_SUPPLIER,
    Told,
)


def print_orders(console: Console, book: OrderBook, *, with_items: bool) -> None:
    told = Told.of(book)
    say_checks(console, told.doubts)
    say(console, headline(book), "bold red" if book.needs_attention else "bold")
    say_checks(console, told.checks)
    firsts = next_orders(book)
    rows = [
        [
            first.supplier,
            "today" if first.is_due else day(first.place_on) if first.place_on else "not needed",
            f"{first.lines:,}" if first.lines else "",
            f"{first.total:,.2f}" if first.total else "",
        ]
        for first in firsts
    ]
    flagged = [index for index, first in enumerate(firsts) if first.flags]
    print_table(console, ["Supplier", "Next order", "Lines", "Total"], rows, "supplier", flagged)
    if with_items and len(firsts) == 1 and firsts[0].purchase_order:
        _print_lines(console, firsts[0].purchase_order)
    flags = sorted(
        (order.place_on, one.case.supplier or NO_SUPPLIER, flags_of(order))
        for one in book.suppliers
        for order in one.orders.orders
        if order.flags
    )
    say_each(
        console, "Flagged", [f"{name}, {day(date)}: {text}" for date, name, text in flags], "red"
    )
    say(console, f"Stock   as of {day(book.today)}")
    if costs := service_level_costs(book):
        say(console, f"Service {costs}")
    print_reading(console, book.inputs)
    say_notes(console, told.notes)


def _print_lines(console: Console, purchase: PurchaseOrder) -> None:
    rows = [
        [
            " ".join(filter(None, (line.code, line.description))),
            figure(line.quantity),
            f"{line.total:,.2f}" if line.total else "",
            day(line.arrives),
        ]
        for line in purchase.lines
    ]
    print_table(console, ["Item", "Quantity", "Value", "Arrives"], rows, "line")
