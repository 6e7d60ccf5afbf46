"""What a buyer orders from one supplier, and under which limits and rules."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from jrp_xl.errors import InputError
from jrp_xl.model.prices import Discount, PriceBreak, PriceList

Floats = NDArray[np.float64]

DAYS_PER_YEAR = 365
# Products of several inputs must stay well inside the range of a float.
SMALLEST_VALUE = 1e-12
LARGEST_VALUE = 1e15
MAX_LIMITS = 50


@dataclass(frozen=True, eq=False, init=False)
class Limit:
    """A cap on the fullest order: sum of D k T `usage` <= `capacity`.

    `usage` (b) is what one unit of each item takes up. A limit of `money` counts the price
    paid in place of `usage` for an item with price breaks. By default only "budget" does.
    """

    name: str
    usage: Floats
    capacity: float
    money: bool

    def __init__(
        self, name: str, usage: ArrayLike, capacity: float, money: bool | None = None
    ) -> None:
        vars(self).update(
            name=name,
            usage=_column(usage, f"usage of the limit {name}"),
            capacity=_number(capacity, f"capacity of the limit {name}", zero_allowed=False),
            money=name.casefold() == "budget" if money is None else money,
        )


@dataclass(frozen=True, eq=False, init=False)
class Problem:
    """Minimise (S + sum s/k) / T + (T/2) sum D h k over the cycle T and whole multiples k.

    `demand` is D and `holding_cost` is h, both per year; `minor_cost` is s and `major_cost` is S.
    A single number stands for the same value on every item. In `moq`, `shelf_life_days` and
    `pack`, 0 means that the item has no such rule. `holding_follows_price` marks the items whose
    h is a rate times the price, and so falls with a price break. `stock_charge` is a part of h
    that does not: the price that a limit on stock puts on a unit.

    `truck` has what one truck holds, by each measure. Every order pays `truck_cost` for each truck
    that it needs. `min_load` has the least that a dated order holds.
    """

    demand: Floats
    holding_cost: Floats
    minor_cost: Floats
    major_cost: float
    limits: tuple[Limit, ...]
    names: tuple[str, ...]
    unit_cost: Floats | None
    holding_follows_price: NDArray[np.bool_]
    moq: Floats
    shelf_life_days: Floats
    pack: Floats
    price_breaks: tuple[PriceBreak, ...]
    discount: Discount
    step_days: float | None
    cycle_days: float | None
    min_order: float
    multiples: Literal["any", "pow2"]
    stagger: bool
    stock_charge: Floats
    truck: tuple[Limit, ...]
    truck_cost: float
    min_load: tuple[Limit, ...]

    def __init__(
        self,
        demand: ArrayLike,
        holding_cost: ArrayLike,
        minor_cost: ArrayLike,
        major_cost: float,
        limits: Sequence[Limit] = (),
        *,
        names: Sequence[str] | None = None,
        unit_cost: ArrayLike | None = None,
        holding_follows_price: ArrayLike = False,
        moq: ArrayLike = 0.0,
        shelf_life_days: ArrayLike = 0.0,
        pack: ArrayLike = 0.0,
        price_breaks: Sequence[PriceBreak] = (),
        discount: Discount = "all-units",
        step_days: float | None = None,
        cycle_days: float | None = None,
        min_order: float = 0.0,
        multiples: Literal["any", "pow2"] = "any",
        stagger: bool = False,
        stock_charge: ArrayLike = 0.0,
        truck: Sequence[Limit] = (),
        truck_cost: float = 0.0,
        min_load: Sequence[Limit] = (),
    ) -> None:
        demand = _column(demand, "demand")
        size = len(demand)
        vars(self).update(
            demand=demand,
            holding_cost=_column(holding_cost, "holding cost", size),
            minor_cost=_column(minor_cost, "minor cost", size),
            major_cost=_number(major_cost, "major cost"),
            limits=tuple(limits),
            names=tuple(f"Item {i + 1}" for i in range(size)) if names is None else tuple(names),
            unit_cost=None if unit_cost is None else _column(unit_cost, "unit cost", size),
            holding_follows_price=_column(holding_follows_price, "holding_follows_price", size) > 0,
            moq=_column(moq, "MOQ", size),
            shelf_life_days=_column(shelf_life_days, "shelf life", size),
            pack=_column(pack, "pack", size),
            price_breaks=tuple(price_breaks),
            discount=discount,
            step_days=_days(step_days, "step_days"),
            cycle_days=_days(cycle_days, "cycle_days"),
            min_order=_number(min_order, "minimum order"),
            multiples=multiples,
            stagger=bool(stagger),
            stock_charge=_column(stock_charge, "stock charge", size),
            truck=tuple(replace(load, money=False) for load in truck),
            truck_cost=_number(truck_cost, "truck cost"),
            min_load=tuple(replace(load, money=False) for load in min_load),
        )
        self._check_together()

    def __len__(self) -> int:
        return len(self.demand)

    def changed(self, **changes: Any) -> "Problem":
        """Return a checked copy with some arguments replaced."""
        return replace(self, **changes)

    def of_items(self, items: NDArray[np.intp]) -> "Problem":
        """Return the problem of these items alone."""
        index = {item: at for at, item in enumerate(items.tolist())}
        figures = {field.name: getattr(self, field.name) for field in fields(self)}
        changes = {name: one[items] for name, one in figures.items() if isinstance(one, np.ndarray)}
        measures = {
            name: [replace(one, usage=one.usage[items]) for one in figures[name]]
            for name in ("limits", "truck", "min_load")
        }
        breaks = [
            one._replace(item=index[one.item]) for one in self.price_breaks if one.item in index
        ]
        names = [self.names[item] for item in index]
        return self.changed(**changes, **measures, names=names, price_breaks=breaks)

    def with_capacity(self, index: int, capacity: float) -> "Problem":
        """Return a copy in which the limit at `index` has another capacity."""
        limits = list(self.limits)
        limits[index] = replace(limits[index], capacity=capacity)
        return self.changed(limits=limits)

    def with_stock_charge(self, charge: Floats) -> "Problem":
        """Return a copy in which holding a unit of each item costs that much more a year."""
        charge = np.where(charge < SMALLEST_VALUE, 0, charge)
        return self.changed(
            holding_cost=self.holding_cost + charge, stock_charge=self.stock_charge + charge
        )

    def with_trucks(self, paid: float, filled: float) -> "Problem":
        """Return a copy with the cost of `paid` trucks in S, and `filled` ones as last limits."""
        room = [
            replace(load, name=f"truck {load.name}", capacity=load.capacity * filled)
            for load in self.truck
            if load.capacity * filled <= LARGEST_VALUE
        ]
        major = min(self.major_cost + paid * self.truck_cost, LARGEST_VALUE)
        return self.changed(major_cost=major, limits=(*self.limits, *room), truck=(), truck_cost=0)

    @property
    def loads(self) -> tuple[Limit, ...]:
        """The measures of an order beside its value: those of a truck, then those of a minimum."""
        return self.truck + self.min_load

    @cached_property
    def load_shares(self) -> Floats:
        """The share of each of the `loads` that one unit is, in shape (load, item)."""
        return np.array([load.usage / load.capacity for load in self.loads]).reshape(-1, len(self))

    @cached_property
    def prices(self) -> PriceList:
        """The price tiers of every item. Without unit costs, all prices are 0."""
        unit_cost = np.zeros(len(self)) if self.unit_cost is None else self.unit_cost
        return PriceList.build(unit_cost, self.price_breaks, self.discount, self.names)

    @cached_property
    def rules(self) -> tuple[str, ...]:
        """The names of the ordering rules in force. Packs only shape the calendar."""
        ordered = self.demand > 0
        in_force = {
            "MOQ": self.moq[ordered].any(),
            "shelf life": self.shelf_life_days[ordered].any(),
            "step_days": self.step_days is not None,
            "cycle_days": self.cycle_days is not None,
            "min_order": self.min_order > 0,
            "multiples=pow2": self.multiples == "pow2",
            "price breaks": bool(self.price_breaks),
        }
        return tuple(name for name, present in in_force.items() if present)

    def _check_together(self) -> None:
        if len(self.names) != len(self):
            raise InputError(f"There are {len(self.names)} names for {len(self)} items.")
        if len(self.limits) > MAX_LIMITS:
            raise InputError(f"There are {len(self.limits)} limits. Keep to {MAX_LIMITS}.")
        if self.truck_cost and not self.truck:
            raise InputError("A truck cost needs what a truck holds. Give `truck weight=24000`.")
        for limit in (*self.limits, *self.loads):
            if len(limit.usage) != len(self):
                raise InputError(
                    f"The limit {limit.name} has {len(limit.usage)} usages for {len(self)} items."
                )
        if self.discount not in ("all-units", "incremental"):
            raise InputError(f"discount is {self.discount!r}. Use all-units or incremental.")
        if self.multiples not in ("any", "pow2"):
            raise InputError(f"multiples is {self.multiples!r}. Use any or pow2.")
        if self.unit_cost is None and (self.min_order or self.price_breaks):
            rule = "A minimum order needs" if self.min_order else "Price breaks need"
            raise InputError(f"{rule} the items' prices. Add a Unit cost column.")
        if self.price_breaks:
            _ = self.prices  # building the tiers checks them


def _number(value: float, what: str, *, zero_allowed: bool = True) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if SMALLEST_VALUE <= number <= LARGEST_VALUE or (zero_allowed and number == 0):
        return number
    raise InputError(f"The {what} is {value!r}. {_advice(zero_allowed)}")


def _days(value: float | None, what: str) -> float | None:
    return None if value is None else _number(value, f"option {what}", zero_allowed=False)


def _column(values: ArrayLike, what: str, size: int | None = None) -> Floats:
    try:
        column = np.array(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"The {what} must be a list of numbers, one for each item.") from None
    if column.ndim == 0 and size is not None:
        column = np.full(size, _number(column.item(), what))
    else:
        if column.ndim != 1 or not len(column):
            raise InputError(f"The {what} must be a list of numbers, one for each item.")
        if size is not None and len(column) != size:
            raise InputError(f"The {what} has {len(column)} values for {size} items.")
        usable = (column == 0) | ((column >= SMALLEST_VALUE) & (column <= LARGEST_VALUE))
        if not usable.all():
            item = int(usable.argmin())
            raise InputError(f"The {what} of item {item + 1} is {column[item]:g}. {_advice(True)}")
    column.flags.writeable = False
    return column


def _advice(zero_allowed: bool) -> str:
    zero = "0 or " if zero_allowed else ""
    return f"Use {zero}a positive number, from {SMALLEST_VALUE:g} to {LARGEST_VALUE:g}."
