"""Today's orders, in a terminal. It shows what the workbook's first sheet does."""

from rich.console import Console

from jrp_xl.model.wording import day, figure, money
from jrp_xl.planning.order_book import OrderBook
from jrp_xl.planning.order_remarks import DUE_FOR
from jrp_xl.reports.purchase.numbered import PurchaseOrder
from jrp_xl.reports.terminal.printing import (
    print_reading,
    print_table,
    say,
    say_checks,
    say_each,
    say_notes,
)
from jrp_xl.reports.words.orders import (
    ItemChecks,
    charges_of,
    flag_lines,
    headline,
    item_checks,
    next_orders,
    service_summary,
)
from jrp_xl.reports.words.remarks import (
    Told,
    texts,
)


def print_orders(console: Console, book: OrderBook, *, with_items: bool) -> None:
    told = Told.of(book)
    say_checks(console, told.doubts)
    say(console, headline(book), "bold red" if book.needs_attention else "bold")
    say_checks(console, told.checks)
    say_each(console, "Why", texts(said for said in told.notes if said.code == DUE_FOR))
    firsts = next_orders(book)
    rows = [
        [
            first.supplier,
            "today" if first.is_due else day(first.place_on) if first.place_on else "not needed",
            f"{first.lines:,}" if first.lines else "",
            f"{first.total:,.2f}" if first.total else "",
            ", ".join(filter(None, (first.quoted, first.terms * (len(firsts) > 1)))),
        ]
        for first in firsts
    ]
    flagged = [index for index, first in enumerate(firsts) if first.flags]
    print_table(
        console, ["Supplier", "Next order", "Lines", "Total", ""], rows, "supplier", flagged
    )
    if with_items and len(firsts) == 1 and firsts[0].purchase_order:
        _print_lines(console, firsts[0].purchase_order, item_checks(book))
    say_each(console, "Flagged", flag_lines(book), "red")
    say(console, f"Stock   as of {day(book.today)}")
    if costs := service_summary(book):
        say(console, f"Service {costs}")
    print_reading(console, book.inputs)
    say_notes(console, (said for said in told.notes if said.code != DUE_FOR))


def _print_lines(console: Console, purchase: PurchaseOrder, checks: ItemChecks) -> None:
    seller = purchase.supplier.case.seller
    rows = [
        [
            " ".join(filter(None, (line.code, line.description))),
            figure(line.quantity),
            money(line.total, seller.currency * (seller.rate != 1)) if line.total else "",
            day(line.arrives),
            "check" if checks(purchase.supplier.case, item) else "",
        ]
        for line, item in zip(purchase.lines, purchase.order.lines.items.tolist(), strict=True)
    ]
    print_table(console, ["Item", "Quantity", "Value", "Arrives", ""], rows, "line")
    if charges := charges_of(purchase.supplier.case, purchase.order):
        say(console, f"Value   {purchase.order.value:,.2f}, {charges}")
