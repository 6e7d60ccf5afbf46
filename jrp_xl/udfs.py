"""The spreadsheet formulas. Each is a plain function too: rows in, rectangular rows out."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, ParamSpec

import xlwings as xw

from jrp_xl.errors import InputError, JrpError, unexpected
from jrp_xl.model.plan import Plan
from jrp_xl.model.policy import evaluate
from jrp_xl.solvers import method_named, solve_with
from jrp_xl.solvers.analysis import marginal_savings
from jrp_xl.tables import arguments, spills
from jrp_xl.tables.arguments import Job, read_job, single
from jrp_xl.tables.functions import ARGUMENT_HELP, FUNCTIONS
from jrp_xl.tables.grid import Rows, text_of
from jrp_xl.tables.headers import bare
from jrp_xl.tables.options import Given
from jrp_xl.tables.outcome import calendar_of
from jrp_xl.tables.studies import COMPARISON_HEADER, Trial, comparison

# xlwings reads annotations as converters. It takes Any, and fails on unions at call time.
Range = Any
_Arguments = ParamSpec("_Arguments")

_cached_solve = lru_cache(maxsize=arguments.CACHE_SIZE)(solve_with)


def _formula(body: Callable[_Arguments, Rows]) -> Callable[_Arguments, Rows]:
    """Register a function with xlwings, and turn whatever goes wrong into an error row."""

    @wraps(body)
    def formula(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> Rows:
        try:
            return spills.rectangular(body(*args, **kwargs))
        except JrpError as error:
            return spills.error_rows(str(error))
        except Exception as error:
            return spills.error_rows(unexpected(error))

    described = FUNCTIONS[body.__name__]
    formula.__doc__ = described.help
    for name in described.arguments:
        # Without err_to_str, an error cell would arrive as a blank.
        xw.arg(name, ndim=2, err_to_str=True, doc=ARGUMENT_HELP[name])(formula)
    return xw.func(category="jrp-xl")(formula)


def _solved(job: Job, method: Range) -> Plan:
    settings, name = job.inputs.settings, text_of(single(method, "method"))
    method = method_named(name) if name else settings.method
    return _cached_solve(job.case.problem, method, settings.solver_options)


@_formula
def JRP_SOLVE(
    items: Range,
    S: Range,
    B: Range = None,
    method: Range = None,
    options: Range = None,
    prices: Range = None,
) -> Rows:
    job = read_job(items, S, B, options, prices)
    plan = _solved(job, method)
    return spills.plan_rows(plan, plan.notes + job.notes)


@_formula
def JRP_T(
    items: Range,
    S: Range,
    B: Range = None,
    method: Range = None,
    options: Range = None,
    prices: Range = None,
) -> Rows:
    return [[_solved(read_job(items, S, B, options, prices), method).base_cycle or None]]


@_formula
def JRP_K(
    items: Range,
    S: Range,
    B: Range = None,
    method: Range = None,
    options: Range = None,
    prices: Range = None,
) -> Rows:
    job = read_job(items, S, B, options, prices)
    return spills.multiples_rows(_solved(job, method), job.case.rows, job.inputs.data_rows)


@_formula
def JRP_COST(
    items: Range,
    S: Range,
    B: Range = None,
    method: Range = None,
    options: Range = None,
    prices: Range = None,
) -> Rows:
    return [[_solved(read_job(items, S, B, options, prices), method).cost]]


@_formula
def JRP_LIMITS(
    items: Range,
    S: Range,
    B: Range = None,
    method: Range = None,
    options: Range = None,
    prices: Range = None,
) -> Rows:
    plan = _solved(read_job(items, S, B, options, prices), method)
    return spills.limit_rows(plan, marginal_savings(plan))


@_formula
def JRP_EVALUATE(
    items: Range,
    S: Range,
    T: Range,
    k: Range,
    B: Range = None,
    options: Range = None,
    prices: Range = None,
) -> Rows:
    job = read_job(items, S, B, options, prices)
    policy = evaluate(job.case.problem, arguments.read_cycle(T), arguments.read_multiples(k, job))
    return spills.evaluation_rows(policy, job.notes)


@_formula
def JRP_COMPARE(
    items: Range, S: Range, B: Range = None, options: Range = None, prices: Range = None
) -> Rows:
    plan = _solved(read_job(items, S, B, options, prices), "EXACT")
    return [list(COMPARISON_HEADER), *comparison([plan])]


@_formula
def JRP_SENSITIVITY(
    items: Range,
    S: Range,
    B: Range,
    limit: Range,
    values: Range,
    options: Range = None,
    prices: Range = None,
) -> Rows:
    name, capacities = text_of(single(limit, "limit")), arguments.read_capacities(values)
    if not bare(name):
        raise InputError("limit is empty. Give the name of the limit to vary, such as budget.")
    job = read_job(items, S, B, options, prices, Given(name, capacities[0], "limit"))
    problem, settings = job.case.problem, job.inputs.settings
    index = [bare(row.name) for row in problem.limits].index(bare(name))
    trials = [
        (
            value,
            Trial.run(
                [problem.with_capacity(index, value)], settings.method, settings.solver_options
            ),
        )
        for value in capacities
    ]
    return spills.sensitivity_rows(problem.limits[index].name, trials)


@_formula
def JRP_SCHEDULE(
    items: Range,
    S: Range,
    B: Range = None,
    method: Range = None,
    options: Range = None,
    prices: Range = None,
) -> Rows:
    job = read_job(items, S, B, options, prices)
    plan, settings = _solved(job, method), job.inputs.settings
    if (calendar := calendar_of(plan, settings)) is None:
        return spills.schedule_rows(plan, None, plan.notes)
    undated = () if settings.start else ("starts today; the option start fixes the dates",)
    return spills.schedule_rows(plan, calendar, calendar.notes + undated + job.notes)
