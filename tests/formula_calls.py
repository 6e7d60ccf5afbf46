"""One call of every formula on the template, for each host to repeat."""

import openpyxl

from jrp_xl import udfs

_SOLVE = ["Items", "Major_cost", "Limits", "Method", "Options", "Price_breaks"]
# Each argument is a defined name of the template, or an address.
CALLS = {
    **dict.fromkeys(
        ("JRP_SOLVE", "JRP_T", "JRP_K", "JRP_COST", "JRP_LIMITS", "JRP_SCHEDULE"), _SOLVE
    ),
    "JRP_EVALUATE": ["Items", "Major_cost", "Settings!B7", "Items!G5:G16", "Limits", "Options"],
    "JRP_COMPARE": ["Items", "Major_cost", "Limits", "Options"],
    "JRP_SENSITIVITY": ["Items", "Major_cost", "Limits", "Limits!A5", "Limits!B5:B6", "Options"],
}


def python_answer(template, name, changes):
    """The formula's rows from plain Python, with `changes` as {(sheet, cell): value}."""
    book = openpyxl.load_workbook(template)
    for (sheet, cell), value in changes.items():
        book[sheet][cell] = value

    def values(reference):
        if reference in book.defined_names:
            reference = book.defined_names[reference].value
        sheet, cells = reference.replace("'", "").replace("$", "").split("!")
        bounds = openpyxl.utils.range_boundaries(cells)
        box = dict(zip(("min_col", "min_row", "max_col", "max_row"), bounds, strict=True))
        return [list(row) for row in book[sheet].iter_rows(values_only=True, **box)]

    rows = getattr(udfs, name)(*map(values, CALLS[name]))
    assert rows[0][0] != "#VALUE!", rows
    return rows
