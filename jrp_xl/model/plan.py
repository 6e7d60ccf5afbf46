"""A solver's answer, and the options that it was found with."""

from dataclasses import dataclass, fields, replace
from difflib import get_close_matches
from numbers import Real
from typing import Any, Literal

from jrp_xl.errors import InputError
from jrp_xl.model.policy import Policy
from jrp_xl.model.prices import tolerated_gap
from jrp_xl.model.remarks import Remark
from jrp_xl.model.wording import figure

# Least and greatest value of each option. Whole-number bounds mark a whole-number option.
OPTION_RANGES: dict[str, tuple[float, float]] = {
    "tolerance": (1e-9, 0.5),
    "effort": (0.0001, 1000.0),
    "m": (1, 10_000),
    "seed": (0, 2**32 - 1),
    "population": (2, 2_000),
    "generations": (1, 10_000),
    "crossover_rate": (0.0, 1.0),
    "mutation_rate": (0.0, 1.0),
}


@dataclass(frozen=True)
class SolverOptions:
    """How a method searches. Each method reads the options that concern it."""

    tolerance: float = 1e-6
    effort: float = 1.0  # EXACT's cap on work, as a multiple of the default
    m: int = 50  # starts of RAND and MRAND
    seed: int = 0
    population: int = 60
    generations: int | None = None  # by default 300, or fewer for a large problem
    crossover_rate: float = 0.8
    mutation_rate: float | None = None  # by default, one key in each child

    @classmethod
    def checked(cls, **options: Any) -> "SolverOptions":
        """Build from a user's values, refusing unknown names and values out of range."""
        values = {}
        for name, value in options.items():
            if name not in OPTION_RANGES:
                known = [field.name for field in fields(cls)]
                (nearest,) = get_close_matches(name, known, n=1, cutoff=0)
                raise InputError(f"There is no option {name}. Did you mean {nearest}?")
            if value is None:
                continue
            least, most = OPTION_RANGES[name]
            whole = isinstance(least, int)
            number: Any = value
            if not (isinstance(value, Real) and least <= number <= most) or (whole and number % 1):
                kind = "a whole number" if whole else "a number"
                raise InputError(
                    f"`{name}` is {value}. Use {kind} from {figure(least)} to {figure(most)}."
                )
            values[name] = int(number) if whole else float(number)
        return cls(**values)  # type: ignore[arg-type]


@dataclass(frozen=True, eq=False, repr=False)
class Plan(Policy):
    """A policy that keeps every limit and rule, with a bound on how good it is.

    No plan for the problem costs less than `lower_bound`, whichever method was used. Under a
    stock limit that suppliers share, this is said of the plans that hold no more stock.
    """

    method: str
    options: SolverOptions
    lower_bound: float
    remarks: tuple[Remark, ...]

    @property
    def notes(self) -> tuple[str, ...]:
        """The text of each remark."""
        return tuple(remark.text for remark in self.remarks)

    @property
    def gap(self) -> float:
        """The largest share of the cost that a better plan could save."""
        return (self.cost - self.lower_bound) / self.cost if self.cost else 0.0

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        changeable = self.ordering_cost + self.holding_cost
        most = tolerated_gap(self.options.tolerance, self.cost, changeable)
        return "optimal" if self.gap <= most else "feasible"

    @property
    def gap_remark(self) -> str | None:
        """With price breaks the cost includes purchases, so a small gap can be much money."""
        if not self.problem.price_breaks or self.status == "optimal":
            return None
        gap, changeable = self.cost - self.lower_bound, self.ordering_cost + self.holding_cost
        share = f", or {gap / changeable:.2%} of ordering and holding" if changeable else ""
        return f"a better plan could save at most {gap:,.2f} a year{share}"

    @property
    def as_booked(self) -> "Plan":
        """The same plan, with its trucks as a part of S and as last limits."""
        if not (self.trucks and self.problem.truck_cost):
            return self
        problem = self.problem.with_trucks(self.trucks, self.trucks)
        return replace(self, problem=problem, limits=self.limits + self.truck_loads)

    def summary(self) -> str:
        """A few lines for a person to read."""
        return "\n".join(self.figure_lines() + [f"Note    {note}" for note in self.notes])

    def figure_lines(self) -> list[str]:
        """The lines of the summary that come before its notes."""
        lines = [
            f"T       {self.base_cycle:.4f} years ({self.base_cycle_days:.1f} days)",
            f"Cost    {self.cost:,.2f} per year",
            f"Status  {self.status} ({self.method}, gap {self.gap:.4%})",
        ]
        lines += [f"Limit   {n}: {figure(used)} of {figure(most)}" for n, used, most in self.limits]
        return lines

    def __repr__(self) -> str:
        return f"<Plan {self.method} {self.status}: T={self.base_cycle:.6g}, cost={self.cost:.2f}>"
