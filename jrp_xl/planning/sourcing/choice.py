"""Choose each item's supplier for the least yearly total, and say what that came to."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from jrp_xl.model.inputs import Settings
from jrp_xl.model.offers import NextOffer, SupplierChoice
from jrp_xl.model.problem import Floats
from jrp_xl.model.projection import Ints
from jrp_xl.model.remarks import Remark, check, naming, note
from jrp_xl.model.wording import figure, more_a_year
from jrp_xl.planning.sourcing.market import Market, Range
from jrp_xl.planning.sourcing.proof import Plans, best_of_all
from jrp_xl.planning.sourcing.search import Search
from jrp_xl.planning.sourcing.stopgaps import losses_until_delivery

SEVERAL_SUPPLIERS = "several_suppliers"
# An item leaves its usual supplier only to save this share of its yearly cost.
_WORTH_A_CHANGE = 0.01
_MOST_RETRIES, _POLISH_WORK = 3, 7_000
_MOST_PLANNED_RIVALS = 12
_CENT = 0.005
_FAR_APART = 3

_UNLIKE_PRICES = check(
    "unlike_prices",
    "the offers for {items} are far apart (see that each has the right currency and unit)",
)
_PASSED_OVER = {
    "named": "another offer for {items} would cost less than the supplier that you named",
    "usual": (
        "the supplier of the last order is kept for {items}, as a change would save under "
        f"{_WORTH_A_CHANGE:.0%}"
    ),
    "late": "a cheaper offer for {items} is passed over for now, as it cannot come in time",
}


class Chosen(NamedTuple):
    """`sellers` has the index of each item's range, and is by the items' numbers, like the next."""

    sellers: dict[int, int]
    next_offers: dict[int, NextOffer]
    choice: SupplierChoice | None  # None if the buyer has named every item's supplier
    remarks: list[Remark]


@np.errstate(all="ignore")
def choose(ranges: Sequence[Range], settings: Settings, *, for_orders: bool) -> Chosen:
    """A choice `for_orders` also minds the stock at hand, and where each item was last ordered."""
    market = Market(ranges, settings)
    listed = market.least(market.prices, market.is_allowed)
    market.is_allowed &= market.has_demand | market.taken(listed)
    plans, nothing = Plans(market), np.zeros(len(market.item))
    changing, waiting = _handicaps(market) if for_orders else (nothing, nothing)
    best, choice = listed, None
    if market.is_allowed.sum() > len(listed):
        handicaps = changing + waiting
        best, is_proved = best_of_all(plans, _searched(plans, listed, handicaps), handicaps)
        before = plans.total(listed)
        choice = SupplierChoice(
            plans.total(best),
            before if before < market.penalty else math.inf,
            bool(is_proved and not handicaps.any() and plans.total(best) < market.penalty),
        )
    extras = _next_best(plans, best)
    names = [name for one in ranges for name in one.case.problem.names]
    suppliers = [ranges[seller].case.supplier or "" for seller in market.seller.tolist()]
    rivalled = np.bincount(market.item[market.is_allowed], minlength=len(best)) > 1
    details = {names[offer]: suppliers[offer] for offer in best[rivalled].tolist()}
    passed_over: dict[str, dict[str, str]] = {why: {} for why in _PASSED_OVER}
    for offer, extra in extras.items():
        name, own = names[offer], best[market.item[offer]]
        told = f"{suppliers[offer]}, {more_a_year(extra)}"
        if name in details:
            details[name] += f"; next best {told}"
        if extra < -_CENT and not market.is_allowed[offer]:
            passed_over["named"][name] = told
        elif extra < -_CENT and changing[offer] + waiting[offer] > changing[own] + waiting[own]:
            passed_over["usual" if changing[offer] > -extra else "late"][name] = told
    said = [(SEVERAL_SUPPLIERS, _statement(choice, for_orders), details)] if choice else []
    said += [("offer_passed_over", _PASSED_OVER[why], some) for why, some in passed_over.items()]
    return Chosen(
        dict(zip(market.numbers.tolist(), market.seller[best].tolist(), strict=True)),
        {
            int(market.numbers[market.item[offer]]): NextOffer(suppliers[offer], extra)
            for offer, extra in extras.items()
        },
        choice,
        _doubts(market, names)
        + [
            note(code, text, some)._replace(details=tuple(some.values()))
            for code, text, some in said
            if some
        ],
    )


def _doubts(market: Market, names: Sequence[str]) -> list[Remark]:
    among = market.is_allowed & (market.prices > 0)
    low, high = (market.least(sign * market.prices, among) for sign in (1, -1))
    details = {
        int(one): f"{figure(market.prices[one])} and {figure(market.prices[other])}"
        for one, other in zip(low, high, strict=True)
        if market.prices[other] > _FAR_APART * market.prices[one]
    }
    return naming(_UNLIKE_PRICES, names, details)


def _handicaps(market: Market) -> tuple[Floats, Floats]:
    """For each offer, what counts against a change to it, and the sales lost until it delivers."""
    is_usual = np.concatenate([one.is_usual for one in market.ranges])
    has_usual = np.isin(market.item, market.item[is_usual & market.is_allowed])
    changing = _WORTH_A_CHANGE * market.alone * (has_usual & ~is_usual)
    # A late order at the usual supplier is a matter for a stopgap, and no reason to leave.
    return changing, losses_until_delivery(market) * ~is_usual


def _searched(plans: Plans, listed: Ints, handicaps: Floats) -> Ints:
    """Never worse than the `listed` choice. A supplier left without a plan gains no item."""
    market, found, start = plans.market, [listed], listed
    allowed = market.is_allowed.copy()
    for _ in range(_MOST_RETRIES):
        found.append(choice := Search(market, start, allowed, handicaps).run())
        is_stuck = (plans.costs(choice) >= market.penalty)[market.seller[choice]]
        if not (gained := is_stuck & (choice != listed)).any():
            break
        allowed[choice[gained]], start = False, np.where(gained, listed, choice)
    best = min(found, key=lambda choice: plans.total(choice) + handicaps[choice].sum())
    return _polished(plans, best, handicaps)


def _polished(plans: Plans, choice: Ints, handicaps: Floats) -> Ints:
    """Under tight limits the estimate is too low, so single moves are also judged by the plans."""
    market = plans.market
    while plans.work < _POLISH_WORK:
        search, costs = Search(market, choice, market.is_allowed, handicaps), plans.costs(choice)
        gaps = costs - search.costs
        hopes = search.extras() - gaps[market.seller] - gaps[market.seller[choice[market.item]]]
        moves = np.flatnonzero(market.is_allowed & ~market.taken(choice) & (hopes < -_CENT))
        for offer in moves[hopes[moves].argsort(kind="stable")].tolist():
            moved = market.moved(choice, offer)
            more = (plans.costs(moved) - costs).sum() + (handicaps[moved] - handicaps[choice]).sum()
            if more < -_CENT:
                choice = moved
                break
            if plans.work >= _POLISH_WORK:
                return choice
        else:
            break
    return choice


def _next_best(plans: Plans, best: Ints) -> dict[int, float]:
    """Each item's best other offer, with what it would cost more: by plans, if they are few."""
    market = plans.market
    extras = Search(market, best, market.is_allowed, np.zeros(len(market.item))).extras()
    others = ~market.taken(best) & market.has_demand & (market.item >= 0)
    if others.sum() <= _MOST_PLANNED_RIVALS:
        for offer in np.flatnonzero(others).tolist():
            extras[offer] = (plans.costs(market.moved(best, offer)) - plans.costs(best)).sum()
    offers = market.least(extras, others & (abs(extras) < market.penalty / 2))
    return dict(zip(offers.tolist(), extras[offers].round(2).tolist(), strict=True))


def _statement(choice: SupplierChoice, for_orders: bool) -> str:
    text = "the supplier of {items} is chosen for the least total cost"
    if choice.saving is None:
        text += ", as the lowest list prices leave a supplier without a plan"
    elif choice.saving > _CENT:
        text += f", which saves {choice.saving:,.2f} a year against the lowest list prices"
    if choice.is_proved:
        return f"{text}; no other choice costs less"
    return text if for_orders else f"{text}; it is the best choice found, and not proved"
