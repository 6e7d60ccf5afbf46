"""Today's order lines as a CSV file, for an import into an ERP system."""

import csv
import io

from jrp_xl.model.currencies import decimals_of
from jrp_xl.planning.order_book import OrderBook
from jrp_xl.reading.cells.grid import text_of
from jrp_xl.reports import doors
from jrp_xl.reports.purchase.numbered import purchase_orders
from jrp_xl.reports.words.orders import flags_of

CSV_HEADER = (
    *("PO number", "Supplier", "Order date", "Delivery date", "Item", "Description"),
    *("Quantity", "Packs", "Unit price", "Line total", "Flags", "Currency", "Order discount (%)"),
)


def order_csv(book: OrderBook) -> bytes:
    """UTF-8 with the mark that Excel needs, ISO dates, and a decimal point."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(CSV_HEADER)
    for number, supplier, order, lines in (one for one in purchase_orders(book) if one.is_due):
        name, flags = as_text(supplier.case.supplier), doors.command_line(flags_of(order))
        currency = supplier.case.seller.currency
        writer.writerows(
            [
                *(number, name, order.place_on, line.arrives),
                *map(as_text, (line.code, line.description)),
                *map(text_of, (line.quantity, line.packs, line.unit_price)),
                "" if line.total is None else f"{line.total:.{max(decimals_of(currency), 2)}f}",
                *map(as_text, (flags, currency)),
                text_of(round(100 * order.discount / order.value, 6)) if order.discount else "",
            ]
            for line in lines
        )
    return text.getvalue().encode("utf-8-sig", "replace")


def as_text(text: str | None) -> str:
    """A spreadsheet would run text that begins like a formula, unless an apostrophe leads it."""
    return f"'{text}" if text and text[0] in "=+-@\t\r" else text or ""
