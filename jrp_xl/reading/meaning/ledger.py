"""How much demand each line of a log is: a sale, a return, a receipt or a move between stores."""

import numpy as np

from jrp_xl.errors import InputError
from jrp_xl.model.problem import Floats
from jrp_xl.model.wording import counted, listed
from jrp_xl.reading.cells.grid import quoted, text_of
from jrp_xl.reading.cells.long_rows import Mask
from jrp_xl.reading.cells.numbers import currencies_in
from jrp_xl.reading.meaning.lines import Lines
from jrp_xl.reading.tables.words import movement_column, movement_of
from jrp_xl.reading.vocabulary.headers import bare


def receipts(lines: Lines) -> Mask:
    """The lines on which goods came in, and whose price is therefore a cost."""
    columns = lines.columns
    if (column := movement_column(columns)) is not None:
        return columns.coded(column).each(lambda cell: movement_of(cell) == "in")
    if "received" in columns and "on_hand" not in columns:
        return columns.rough(columns.fields["received"]) > 0
    quantities = columns.rough(columns.fields["demand"])
    return (quantities > 0) & _mostly_negative(quantities[lines.live])


def demand_of(lines: Lines) -> Floats:
    """NaN where a line has no figure. Returns are negative."""
    columns, context, live = lines.columns, lines.context, lines.live
    index = columns.fields["demand"]
    header = quoted(columns.header(index))
    if currencies_in(columns.coded(index).cells):
        raise InputError(
            f"{lines.table.column_place(index)}: {header} holds money, and demand is in units. "
            "Name the column of units, as in `column demand=HEADER`."
        )
    quantities = lines.numbers(index, "the quantity")
    if lines.found.hint == "returns":
        quantities = -abs(quantities)
    elif (column := movement_column(columns)) is not None:
        quantities = _by_movement(lines, column, quantities)
    elif _mostly_negative(quantities[live]):
        context.warnings.append(
            f"negative figures under {header} were read as demand, and the others as receipts"
        )
        quantities = np.maximum(-quantities, 0)
    else:
        _warn_of_unknown_movements(lines)
    if "received" in columns:
        came_in = columns.coded(columns.fields["received"]).filled
        # In a ledger, a line of goods in has nothing under Out. A snapshot has both figures.
        if "on_hand" not in columns or 2 * (came_in & np.isnan(quantities)).sum() > came_in.sum():
            quantities = np.where(came_in, np.nan_to_num(quantities), quantities)
    returned = columns.fields["returned"] if "returned" in columns else None
    if returned is not None and "net" not in bare(header) and columns.holds_numbers(returned):
        context.notes.append(f"{quoted(columns.header(returned))} was taken off the sales")
        return quantities - abs(np.nan_to_num(lines.numbers(returned, "the return")))
    if returns := int((quantities[live] < 0).sum()):
        context.notes.append(f"{counted(returns, 'return')} taken off the sales")
    return quantities


def _warn_of_unknown_movements(lines: Lines) -> None:
    columns = lines.columns
    if "movement" in columns and not columns.meanings[column := columns.fields["movement"]].rank:
        kinds = sorted({quoted(cell) for cell in columns.coded(column).cells} - {'""'})
        if len(kinds) > 1:
            lines.context.warnings.append(
                f"every line was counted as demand, whether its {quoted(columns.header(column))} "
                f"is {listed(kinds)}; write In or Out there"
            )


def _mostly_negative(quantities: Floats) -> bool:
    return bool((quantities < 0).sum() >= max((quantities > 0).sum(), 1))


def _by_movement(lines: Lines, column: int, quantities: Floats) -> Floats:
    columns, cells = lines.columns, lines.columns.coded(column)
    columns.used.add(column)
    words = cells.each(lambda cell: movement_of(cell) or "", object)
    other = ~np.isin(words, ("in", "out", "return", "moved"))
    # Beside receipts, a movement that we do not know could go either way.
    is_bare = columns.meanings[columns.fields["demand"]].field == "quantity"
    unknown = other & is_bare & (words == "in").any()
    out = (words == "out") | (other & ~unknown)
    sign = -1 if _mostly_negative(quantities[out & lines.live]) else 1
    # Beside sales, so could one whose lines we count.
    doubtful = other & ~unknown & is_bare & cells.filled & (words == "out").any()
    for rows, remarks, how in (
        (~out & (words != "return") & ~unknown, lines.context.notes, "not counted"),
        (unknown, lines.context.warnings, "not counted"),
        (doubtful, lines.context.warnings, "counted"),
    ):
        if (rows := rows & lines.live).any():
            kinds = listed(
                [quoted(text_of(cells.cells[code])) for code in np.unique(cells.codes[rows])]
            )
            remarks.append(f"{counted(int(rows.sum()), 'line')} of {kinds} {how} as demand")
    return np.where(out, sign * quantities, np.where(words == "return", -abs(quantities), 0))
