"""One refusal for all that a plan needs and the input lacks."""

from jrp_xl.errors import InputError
from jrp_xl.reading.cells.grid import quoted
from jrp_xl.reading.meaning.catalogue import Catalogue
from jrp_xl.reading.meaning.joined import Joined
from jrp_xl.reading.tables.kinds import Kind
from jrp_xl.reading.tables.number_columns import percentages
from jrp_xl.reading.vocabulary.fields import ALL_FIELDS
from jrp_xl.reading.vocabulary.headers import read_header

_EXAMPLES = {"major_cost": "100", "minor_cost": "5", "holding_rate": "25%"}
_COSTS = {
    "major_cost": "the major cost S (that of one joint order)",
    "minor_cost": "the minor cost (that of one order line, which may be 0)",
    "holding_rate": "a holding rate, or a Holding cost column",
}


def check_needs(catalogue: Catalogue, *, has_major_cost: bool) -> None:
    options, has = catalogue.context.options, catalogue.has
    given = {
        "major_cost": has_major_cost,
        "minor_cost": has("minor_cost"),
        "holding_rate": has("holding_cost") or has("holding_rate"),
    }
    lacking = [name for name, there in given.items() if not there and options.get(name) is None]
    needs = [text for name, text in catalogue.questions.items() if not ALL_FIELDS[name].for_orders]
    columns = _demand_needs(catalogue) + _cost_needs(catalogue)
    needs += columns
    if lacking:
        paste = "; ".join(f"{name}={_EXAMPLES[name]}" for name in lacking)
        what = "; ".join(_COSTS[name] for name in lacking)
        needs.append(f"A plan needs {what}. With your own figures, give `{paste}`.")
    if needs:
        raise InputError.listing(
            needs, catalogue.seen() if any("HEADER" in need for need in columns) else ""
        )


def undated_message(part: Joined) -> str:
    header = quoted(part.columns.header(part.columns.fields["demand"]))
    return (
        f"{header} in {part.table.grid.label} has no dates, and may not be a year's demand. "
        "Give the days of history that it covers, as in `history_days=365`."
    )


def _demand_needs(catalogue: Catalogue) -> list[str]:
    tables = [
        part
        for part in catalogue.parts
        if part.kind in (Kind.SALES, Kind.FORECAST) and part.present.any()
    ]
    if catalogue.has("demand"):
        return []
    if tables:
        first = tables[0]
        is_undated = (
            first.lines.is_log and first.lines.days is None and first not in catalogue.faults
        )
        if is_undated and not catalogue.context.options.get("history_days"):
            return [undated_message(first)]
        return [catalogue.faults[first]] if first in catalogue.faults else []
    if catalogue.strangers:
        return [
            f"No item has a demand, as no item of {catalogue.strangers[0]} is in the item table. "
            "Check the codes, or name their column, as in `column item=HEADER`."
        ]
    for part in catalogue.parts:
        for index, meaning in enumerate(part.columns.meanings):
            if meaning.field == "quantity":
                header = part.columns.header(index)
                what = (
                    "what was bought"
                    if part.kind == Kind.PURCHASES
                    else "stock, or one order's lines"
                )
                return [
                    f"There is no demand: {quoted(header)} in {part.table.grid.label} looks like "
                    f"{what}. "
                    "Add a Demand column, or give past `sales`. If it is demand, set `column "
                    f"demand={header}`."
                ]
    if "date" in catalogue.main.columns and catalogue.main.has_repeats:
        return [
            "There is no demand, as the log has no Quantity column. Name it, as in `column "
            "demand=HEADER`, or add one with 1 on every line."
        ]
    if "demand" in catalogue.fields:
        return [
            f"{catalogue.fields['demand'].place}: Demand is empty. Type each item's demand for a "
            "year, or give past `sales`."
        ]
    return [
        "There is no Demand column, and no sales to take the demand from. Add one, give past "
        "`sales`, or name the column, as in `column demand=HEADER`."
    ]


def _cost_needs(catalogue: Catalogue) -> list[str]:
    if catalogue.has("holding_cost"):
        column = catalogue.fields["holding_cost"]
        if not (read_header(column.header).percent or percentages(column).any()):
            return []
    if "unit_cost" in catalogue.fields:
        return []
    return [
        "There is no Unit cost column, which a holding rate needs. Add one, here or in a table "
        "of items beside this, or name it, as in `column unit_cost=HEADER`."
    ]
