"""When no plan exists: which rules collide, and the least change that mends it."""

import math
from collections.abc import Callable

import numpy as np

from jrp_xl.errors import NoPlanError
from jrp_xl.model.policy import Policy, cost_policy
from jrp_xl.model.prices import ROUNDING
from jrp_xl.model.problem import DAYS_PER_YEAR, Limit, Problem
from jrp_xl.model.wording import figure, listed
from jrp_xl.solvers.exact.search import Search
from jrp_xl.solvers.ladder import WholeNumbers, ladder_of
from jrp_xl.solvers.pieces import Pieces

# A rule by its name, or a limit by its index.
Condition = str | int

_EFFORT = 0.03
_MOST_CYCLES_TRIED = 20
_WITHOUT: dict[str, dict[str, object]] = {
    "multiples=pow2": {"multiples": "any"},
    "shelf life": {"shelf_life_days": 0},
    "min_order": {"min_order": 0},
    "step_days": {"step_days": None},
    "cycle_days": {"cycle_days": None},
    "MOQ": {"moq": 0},
}


def no_plan_error(problem: Problem) -> NoPlanError:
    """Explain a problem that is proved to have no plan. Each mend named was tried, and works."""
    # Costs have no say in what is possible, and a free item would be endless without its limit.
    problem = problem.changed(holding_cost=np.where(problem.holding_cost, problem.holding_cost, 1))
    return NoPlanError(f"No plan exists. {_plain_clash(problem) or _collision(problem)}")


def _plain_clash(problem: Problem) -> str | None:
    """Clashes that can be seen without a search."""
    step, cycle = problem.step_days, problem.cycle_days
    if step and cycle and abs(cycle / step - round(cycle / step)) > ROUNDING * cycle / step:
        nearest = max(1, round(cycle / step)) * step
        return (
            f"cycle_days is {figure(cycle)}, which is not a multiple of step_days "
            f"({figure(step)}). Set cycle_days to {figure(nearest)}, or drop step_days."
        )
    return _shelf_life_clash(problem)


def _shelf_life_clash(problem: Problem) -> str | None:
    """An item whose shortest allowed order already outlasts its shelf life."""
    daily, life = problem.demand / DAYS_PER_YEAR, problem.shelf_life_days
    needed, longest = problem.moq / daily, life
    rule = "cycle_days" if problem.cycle_days else "step_days"
    if step := problem.cycle_days or problem.step_days:
        ladder = ladder_of(problem) if problem.cycle_days else WholeNumbers()
        first = np.maximum(np.ceil(ladder.rank(needed / step * (1 - ROUNDING))), 1)
        needed = step * ladder.multiple(first)
        longest = step * ladder.multiple(np.floor(ladder.rank(life / step)))
    clashes = ((daily > 0) & (life > 0) & (needed > life * (1 + ROUNDING))).nonzero()[0]
    if not len(clashes):
        return None
    item = clashes[0]
    on_steps = f" with {rule}={figure(step)}" if step else ""
    if step and life[item] < step:
        cause, mend, most = f"an order{on_steps}", rule, life[item]
    else:
        cause = f"its MOQ of {figure(problem.moq[item])}{on_steps}"
        mend, most = "the MOQ", daily[item] * longest[item]
    others = [problem.names[i] for i in clashes[1:]]
    return (
        f"{problem.names[item]}: {cause} lasts {figure(needed[item])} days, but its shelf life is "
        f"{figure(life[item])}. Lower {mend} to {figure(_rounded_down(most))}."
        + (f" Shelf life also rules out {listed(others)}." if others else "")
    )


def _collision(problem: Problem) -> str:
    rules: list[Condition] = [rule for rule in _WITHOUT if rule in problem.rules]
    limits: list[Condition] = list(range(len(problem.limits)))
    core, colliding = problem, []
    for condition in rules + limits[::-1]:
        eased = _without(core, [condition])
        if _search(eased).lower_bound == math.inf:
            core = eased
        else:
            colliding.append(condition)
    colliding.reverse()
    advice = ""
    if colliding[1:] == ["MOQ"] and not (problem.step_days or problem.cycle_days):
        # The bare need is met only as T nears 0, which is no use to a buyer.
        advice = _advice(problem.changed(step_days=1), colliding, rules[::-1] + limits)
        advice = advice and f"for a plan in whole days, {advice}"
    advice = advice or _advice(problem, colliding, rules[::-1] + limits) or "ease one of them"
    return f"{_cause(core, colliding)} {_sentence(advice)}"


def _advice(problem: Problem, colliding: list[Condition], firmest_first: list[Condition]) -> str:
    """The ways to mend a collision. A buyer has more say over limits than over rules."""
    together = _must_give(problem, firmest_first)
    singles = ([condition] for condition in colliding if [condition] != together)
    mends = [mend for single in singles if (mend := _mend(problem, single))]
    if not mends or len(together) == 1 or all(isinstance(one, int) for one in together):
        mends = [mend for mend in (_mend(problem, together), *mends) if mend]
    # Dropping a rule is the last resort.
    return ", or ".join([mend for mend in mends if not mend.startswith("drop")] or mends)


def _must_give(problem: Problem, conditions: list[Condition]) -> list[Condition]:
    """Keep as many conditions as can be, the earlier ones first, and return the rest."""
    giving = list(conditions)
    for condition in conditions:
        others = [other for other in giving if other != condition]
        if _search(_without(problem, others)).best:
            giving = others
    return giving


def _mend(problem: Problem, conditions: list[Condition]) -> str | None:
    """The least change to each condition in turn that together give a plan, if any do."""
    steps = []
    for place, condition in enumerate(conditions):
        present = _without(problem, conditions[place + 1 :])
        eased = _search(_without(present, [condition]))
        if eased.best is None:
            return None
        value = _least_change(present, condition, eased.pieces.policy(eased.best))
        if value is None:
            steps.append(f"drop {_describe(problem, condition)}")
            problem = _without(problem, [condition])
            continue
        if isinstance(condition, int):
            steps.append(f"raise {problem.limits[condition].name} to {figure(value)}")
        elif condition == "MOQ":
            steps.append(f"cut every MOQ by {figure(100 - value)}%")
        else:
            steps.append(f"set {condition} to {figure(value)}")
        problem = _changed(problem, condition, value)
    return listed(steps, most=len(steps))


def _cause(problem: Problem, colliding: list[Condition]) -> str:
    index = colliding[0]
    if isinstance(index, int) and colliding[1:] == ["MOQ"]:
        pieces, limit = Pieces(problem), problem.limits[index]
        uses = pieces.slope[1 + index] * pieces.shortest + pieces.offset[1 + index]
        need = np.where(pieces.shortest <= pieces.longest, uses, np.inf).min(axis=0).sum()
        return (
            f"The minimum order quantities need a {limit.name} of {figure(need * limit.capacity)}; "
            f"the limit is {figure(limit.capacity)}."
        )
    names = [_describe(problem, condition) for condition in colliding]
    return _sentence(f"{listed(names, 7)} cannot {'both' if len(names) == 2 else 'all'} be kept")


def _describe(problem: Problem, condition: Condition) -> str:
    if isinstance(condition, int):
        limit = problem.limits[condition]
        return f"the {limit.name} limit of {figure(limit.capacity)}"
    return {
        "multiples=pow2": "multiples=pow2",
        "shelf life": "the shelf lives",
        "min_order": f"the minimum order of {figure(problem.min_order)}",
        "step_days": f"step_days={figure(problem.step_days or 0)}",
        "cycle_days": f"cycle_days={figure(problem.cycle_days or 0)}",
        "MOQ": "the minimum order quantities",
    }[condition]


def _sentence(text: str) -> str:
    is_option = "=" in text.split()[0]
    return f"{text if is_option else text[0].upper() + text[1:]}."


def _changed(problem: Problem, condition: Condition, value: float) -> Problem:
    """The problem with a new value for one condition. For the MOQs it is a percentage."""
    if isinstance(condition, int):
        return problem.with_capacity(condition, value)
    if condition == "MOQ":
        return problem.changed(moq=problem.moq * value / 100)
    return problem.changed(**{condition: value})


def _least_change(problem: Problem, condition: Condition, eased: Policy) -> float | None:
    """The value nearest to the present one that works, given a plan without the condition."""

    def works(value: float) -> bool:
        return _search(_changed(problem, condition, value)).best is not None

    if isinstance(condition, int):
        used = cost_policy(problem, eased.base_cycle, eased.k.astype(float)).limits[condition]
        return _bisect(works, used.capacity, used.used * 1.001, _fifth_digit(used.capacity))
    if condition == "min_order":
        return _bisect(works, problem.min_order, 0, _fifth_digit(problem.min_order)) or None
    if condition == "MOQ":
        return _bisect(works, 100, 0, 1) or None
    if condition in ("step_days", "cycle_days"):
        pieces = Pieces(eased.problem)
        unit = problem.step_days if condition == "cycle_days" and problem.step_days else 1
        present = getattr(problem, condition) / unit
        first = max(1, math.ceil(pieces.shortest_cycle * DAYS_PER_YEAR / unit * (1 - ROUNDING)))
        last = math.floor(_longest_possible(pieces) * DAYS_PER_YEAR / unit * (1 + ROUNDING))
        middle = min(max(round(present), first), last)
        near = range(
            max(first, middle - _MOST_CYCLES_TRIED), min(last, middle + _MOST_CYCLES_TRIED) + 1
        )
        trials = sorted(near, key=lambda steps: abs(steps - present))[:_MOST_CYCLES_TRIED]
        return next((steps * unit for steps in trials if works(steps * unit)), None)
    return None


def _longest_possible(pieces: Pieces) -> float:
    """A T in years beyond which some limit or shelf life breaks, or a century."""
    uses = pieces.slope[1 : 1 + pieces.limit_count].min(axis=1).sum(axis=1)
    return min(float(pieces.reach.min()), 1 / float(uses.max(initial=0.01)))


def _bisect(works: Callable[[float], bool], bad: float, good: float, unit: float) -> float:
    """The whole multiple of `unit` nearest to `bad` that works."""
    towards, away = (math.floor, math.ceil) if good > bad else (math.ceil, math.floor)
    failing, working = towards(bad / unit), away(good / unit)
    while abs(working - failing) > 1:
        middle = (working + failing) // 2
        failing, working = (failing, middle) if works(middle * unit) else (middle, working)
    # Messages show six digits, and the figure shown must itself work.
    shown = _fifth_digit(working * unit) if working else unit
    return away(round(working * unit / shown, 6)) * shown


def _fifth_digit(value: float) -> float:
    return 10.0 ** (math.floor(math.log10(value)) - 4)


def _rounded_down(value: float) -> float:
    unit = _fifth_digit(value)
    return math.floor(value / unit * (1 + 1e-13)) * unit


def _without(problem: Problem, conditions: list[Condition]) -> Problem:
    # A limit stays in its place, unused, so that the other indices hold.
    changes: dict[str, object] = {
        "limits": [
            Limit(limit.name, limit.usage * 0, limit.capacity, money=False)
            if index in conditions
            else limit
            for index, limit in enumerate(problem.limits)
        ]
    }
    for condition in conditions:
        if isinstance(condition, str):
            changes |= _WITHOUT[condition]
    return problem.changed(**changes)


def _search(problem: Problem) -> Search:
    return Search(Pieces(problem), 0.5, _EFFORT).run(any_plan_will_do=True)
