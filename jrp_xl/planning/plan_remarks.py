"""What there is to say of steady plans. A formula has no `Results`, and comes here too."""

from collections.abc import Iterable

from jrp_xl.model.inputs import Case, Inputs
from jrp_xl.model.plan import Plan
from jrp_xl.model.remarks import Remark, checks_first, note, of_supplier
from jrp_xl.planning.unlikely_cycles import period_checks


def steady_remarks(
    inputs: Inputs, cases: Iterable[Case], own: Iterable[Remark]
) -> tuple[Remark, ...]:
    """Those of the inputs, the cases and the result, without what only concerns orders."""
    of_cases = [remark for case in cases for remark in of_supplier(case.supplier, case.remarks)]
    every = (*inputs.remarks, *of_cases, *own)
    return checks_first(remark for remark in every if not remark.for_orders)


def plan_remarks(case: Case, plan: Plan) -> list[Remark]:
    """A plan's own remarks and those on its cycle and its gap, with the supplier filled in."""
    remarks = period_checks(plan.base_cycle_days)
    if gap := plan.gap_remark:
        remarks.append(note("not_proved", gap))
    return of_supplier(case.supplier, [*remarks, *plan.remarks])
