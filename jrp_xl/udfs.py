"""The formulas, registered with xlwings. Each is a plain function too: rows in, rows out."""

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec

from jrp_xl.actions import formulas
from jrp_xl.hosts.excel.cells import argument_cells
from jrp_xl.hosts.excel.safe_xlwings import xw
from jrp_xl.reading.cells.grid import Rows

_Arguments = ParamSpec("_Arguments")


def _registered(formula: Callable[_Arguments, Rows]) -> Callable[_Arguments, Rows]:
    @wraps(formula)
    def udf(*args: Any, **kwargs: Any) -> Rows:
        cells: Any = map(argument_cells, args)
        return formula(*cells, **kwargs)

    described = formulas.FUNCTIONS[formula.__name__]
    udf.__doc__ = described.help
    for name in described.arguments:
        # Without err_to_str, an error cell would arrive as a blank.
        xw.arg(name, ndim=2, err_to_str=True, doc=formulas.ARGUMENT_HELP[name])(udf)
    return xw.func(category="jrp-xl")(udf)


JRP_SOLVE = _registered(formulas.JRP_SOLVE)
JRP_T = _registered(formulas.JRP_T)
JRP_K = _registered(formulas.JRP_K)
JRP_COST = _registered(formulas.JRP_COST)
JRP_LIMITS = _registered(formulas.JRP_LIMITS)
JRP_EVALUATE = _registered(formulas.JRP_EVALUATE)
JRP_COMPARE = _registered(formulas.JRP_COMPARE)
JRP_SENSITIVITY = _registered(formulas.JRP_SENSITIVITY)
JRP_SCHEDULE = _registered(formulas.JRP_SCHEDULE)
JRP_ORDER = _registered(formulas.JRP_ORDER)
JRP_DEMAND = _registered(formulas.JRP_DEMAND)
