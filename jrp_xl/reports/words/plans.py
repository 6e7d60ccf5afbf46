"""What is said of the steady plans, in the same words on a sheet and in a terminal."""

from jrp_xl.model.remarks import Remark, note, of_supplier
from jrp_xl.model.wording import counted, figure
from jrp_xl.planning.order_book import OrderBook
from jrp_xl.planning.order_remarks import peak_notes
from jrp_xl.planning.plans import Results
from jrp_xl.solvers.savings import NextSaving


def stagger_advice(results: Results) -> str | None:
    if not (saving := results.stagger_saving):
        return None
    changeable = sum(one.plan.ordering_cost + one.plan.holding_cost for one in results.outcomes)
    whom = counted(sum(bool(one.stagger_saving) for one in results.outcomes), "supplier")
    return (
        f"spreading slow items over different orders would save {saving:,.2f} a year "
        f"({saving / changeable:.1%}) within the same limits"
        + f", at {whom}" * (len(results.outcomes) > 1)
        + ". Set `stagger=yes`"
    )


def next_saving_remark(name: str, further: NextSaving) -> str:
    return f"a {name} of {figure(further.capacity)} would save {further.saving:,.2f} a year"


def calendar_notes(calendar: OrderBook | None) -> list[Remark]:
    """What a calendar adds to the plans' remarks, where it is not shown itself."""
    notes = []
    for supplier, message in calendar.failures if calendar else ():
        text = f"there is no calendar: {message.removesuffix('.')}"
        notes += of_supplier(supplier, [note("no_calendar", text)])
    if calendar and calendar.shared and calendar.suppliers:
        notes += peak_notes(calendar.suppliers, calendar.shared)
    return notes
