"""The sheet that the template opens on: one supplier's next order, live."""

from typing import Any

from jrp_xl.reports.sheets.parts import (
    DATE,
    HEADER,
    HEADING,
    MONEY,
    PALE,
    PALE_RED,
    PRICE,
    RED,
    REMARK,
    TEAL,
    WHOLE,
    Style,
)
from jrp_xl.template import sample
from jrp_xl.template.formulas_sheet import LISTED_ROWS, Spill
from jrp_xl.template.pages import INPUT_LOOK, Page, address
from jrp_xl.template.terms_sheet import PICKED, PICKER_COLUMN, PICKER_ROW

_HEADLINE, _NOTES, _STALE, _HEADER = range(PICKER_ROW + 1, PICKER_ROW + 5)
_COLUMNS, _PRINTED_LINES = 7, 40
_FAILED, _SAMPLE = "No order: ", "The sample"
# Calc renews the cells that copy a spill on opening only if they look at the clock.
_ON_OPENING = "LEFT(TODAY(),0)"
_STEPS = (
    ("Items", "Replace the sample with your items: five figures for each."),
    ("Settings", "Check what an order costs you, and what holding stock does."),
    ("Limits", "Change the sample's budget, or clear it."),
    ("Sales", "Paste your own log over the sample, or clear it."),
)
_LAST_STEP = (
    "Then press Order now, for purchase orders that you can send. In LibreOffice it "
    "is on the JRP toolbar. The grey tabs are optional."
)


def write_today(book: Any, order: Spill) -> Page:
    page = Page(
        book, "Today", "It follows every change to your items and settings.", "Today's order"
    )
    page.widths(38, 10, 7, 10, 11, 17, 18, 2, 11, 30)
    page.sheet.set_tab_color(TEAL)
    _write_picker(page)
    _write_headline(page, order)
    left, right = Style(align="left"), HEADER._replace(align="right")
    header = [HEADER._replace(align="left"), *[right] * 4, *[HEADER._replace(align="left")] * 2]
    line = [
        left,
        Style("General"),
        Style(WHOLE),
        Style(PRICE),
        Style(MONEY),
        left._replace(number_format=DATE),
        left,
    ]
    has_failed = f'LEFT({address(_HEADLINE, 0)},{len(_FAILED)})="{_FAILED}"'
    as_sample = f'LEFT({address(_HEADLINE, 0)},{len(_SAMPLE)})="{_SAMPLE}"'
    order.show(page, 3, (_HEADER, 0), [header, *[line] * LISTED_ROWS], has_failed, as_sample)
    alarm = f'OR({has_failed},ISNUMBER(FIND("FLAGGED",{address(_NOTES, 0)})))'
    red = book.add_format({"font_color": RED, "bg_color": PALE_RED})
    page.sheet.conditional_format(
        _HEADLINE, 0, _NOTES, 0, {"type": "formula", "criteria": f"={alarm}", "format": red}
    )
    _write_steps(page)
    page.sheet.print_area(0, 0, _HEADER + _PRINTED_LINES, _COLUMNS - 1)
    page.sheet.set_portrait()
    return page


def _write_picker(page: Page) -> None:
    sheet, row, column = page.sheet, PICKER_ROW, PICKER_COLUMN
    sheet.set_row(row, 20)
    page.text(row, 0, "Supplier (empty: the first)", Style(align="left"))
    sheet.merge_range(
        row,
        column,
        row,
        column + 2,
        "",
        page.book.add_format(INPUT_LOOK | {"num_format": "@", "valign": "top"}),
    )
    rule = {"validate": "list", "source": "=Supplier_list", "show_error": False}
    sheet.data_validation(row, column, row, column, rule)


def _write_headline(page: Page, order: Spill) -> None:
    date, day, value, status = (
        order.cell(0, 1),
        order.cell(0, 2),
        order.cell(1, 1),
        order.cell(2, 1),
    )
    whom = f'IF({PICKED}="",""," from "&{PICKED})'
    of_sample = f"{_SAMPLE}'s order of {order.value(0, 2)}, for {order.value(1, 1):,.2f}."
    headline = (
        f'{_ON_OPENING}&IF(AND({order.lacks_add_in},ROUND(SUM(Items),2)={sample.checksum()}),"{of_sample}",'
        f'IF({order.has_failed},"{_FAILED}"&"see the reason below.",'
        f'IF({status}="due","Order today"&{whom}&", for "&FIXED({value},2)&".",'
        f'"Nothing to order today"&{whom}&". "'
        f'&IF({status}="later","The next order is on "&{day}&".","Nothing is needed for now."))'
        f'&IF(LEFT({order.cell(2, 2)},7)="FLAGGED"," It breaks a rule.","")))'
    )
    said = f"Order today from {sample.SUPPLIER}, for {order.value(1, 1):,.2f}."
    if order.value(2, 1) != "due":
        said = (
            f"Nothing to order today from {sample.SUPPLIER}. The next order is on "
            f"{order.value(0, 2)}."
        )
    page.paragraph(_HEADLINE, _COLUMNS, headline, said, HEADING._replace(size=14, fill=PALE), 38)
    freight, printed = order.cell(1, 2), f"Only {_PRINTED_LINES} lines print from here. "
    notes = (
        f"{_ON_OPENING}&IF({order.has_failed},{order.failure},{order.cautions('lines')}"
        f'&IF(ISNUMBER({order.cell(4 + _PRINTED_LINES, 1)}),"{printed}","")'
        f'&IF({freight}="","","The value is "&{freight}&". ")&{order.cell(2, 2)})'
    )
    page.paragraph(_NOTES, _COLUMNS, notes, str(order.value(2, 2)), REMARK, 46)
    is_past = (
        f'AND(IF(ISNUMBER({date}),{date}<TODAY(),FALSE),IFERROR(VLOOKUP("Today",'
        'Options,2,FALSE),"")="")'
    )
    warning = "This was worked out on an earlier day. Update On hand, and press Order now."
    page.paragraph(
        _STALE, _COLUMNS, f'IF({is_past},"{warning}","")', "", Style(bold=True, colour=RED), 16
    )


def _write_steps(page: Page) -> None:
    left = _COLUMNS + 1
    link = page.book.add_format(
        {"bold": True, "underline": 1, "font_color": HEADING.colour, "valign": "top"}
    )
    text = page.format(Style(wrap=True))
    page.text(_HEADER, left, "Start here", HEADING)
    for step, (name, what) in enumerate(_STEPS):
        row = _HEADER + 1 + 2 * step
        page.sheet.write_url(row, left, f"internal:{name}!A1", link, f"{step + 1}. {name}")
        page.sheet.merge_range(row, left + 1, row + 1, left + 1, what, text)
    row = _HEADER + 2 + 2 * len(_STEPS)
    page.sheet.merge_range(row, left, row + 2, left + 1, _LAST_STEP, text)
