"""Seeded items with rival offers, as sheets, and their best choice by plain enumeration."""

import math
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from jrp_xl import JrpError, Limit, PriceBreak, Problem, solve
from jrp_xl.reading.books import sources_in_book
from jrp_xl.reading.cells.grid import Grid

RATE, MINOR = 0.25, 5.0


class Quote(NamedTuple):
    """Prices are in the supplier's currency."""

    item: int
    supplier: int
    price: float
    moq: float
    pack: float
    lead_time: float
    break_from: float
    break_price: float


class Seller(NamedTuple):
    major_cost: float
    rate: float
    min_order: float
    budget: float


class Instance(NamedTuple):
    demand: list[float]
    quotes: list[Quote]
    sellers: list[Seller]

    def sources(self):
        items = [[f"P{item}", demand, round(demand / 6)] for item, demand in enumerate(self.demand)]
        offers = [[f"P{q.item}", f"S{q.supplier}", *q[2:6]] for q in self.quotes]
        breaks = [[f"P{q.item}", f"S{q.supplier}", *q[6:]] for q in self.quotes if q.break_from]
        sellers = [
            [f"S{at}", S, "EUR" if rate == 1 else "USD", rate, least or None, budget or None]
            for at, (S, rate, least, budget) in enumerate(self.sellers)
        ]
        terms = ["Major cost", "Currency", "Exchange rate", "Min order", "Budget"]
        sheets = {
            "Items": [["Item", "Demand", "On hand"], *items],
            "Offers": [["Item", "Supplier", "Unit cost", "MOQ", "Pack", "Lead time"], *offers],
            "Price breaks": [["Item", "Supplier", "From quantity", "Unit price"], *breaks],
            "Suppliers": [["Supplier", *terms], *sellers],
            "Settings": [["Holding rate", "25%"], ["Minor cost", MINOR], ["Currency", "EUR"]],
        }
        return sources_in_book([Grid(name, rows) for name, rows in sheets.items()])

    def cost_of(self, quotes):
        """Of one supplier's steady plan with purchases, where no line is under a pack."""
        seller = self.sellers[quotes[0].supplier]
        prices = np.array([quote.price * seller.rate for quote in quotes])
        problem = Problem(
            [self.demand[quote.item] for quote in quotes],
            RATE * prices,
            MINOR,
            seller.major_cost,
            [Limit("budget", prices, seller.budget)] if seller.budget else [],
            unit_cost=prices,
            holding_follows_price=True,
            moq=[max(quote.moq, quote.pack) for quote in quotes],
            min_order=seller.min_order * seller.rate,
            price_breaks=[
                PriceBreak(at, quote.break_from, quote.break_price * seller.rate)
                for at, quote in enumerate(quotes)
                if quote.break_from
            ],
        )
        try:
            plan = solve(problem)
        except JrpError:
            return math.inf
        return plan.cost + (0 if problem.price_breaks else plan.purchases)

    def totals(self):
        """The yearly total of every choice, by each item's supplier."""
        cost_of, totals = cache(self.cost_of), {}
        by_item = [[q for q in self.quotes if q.item == item] for item in range(len(self.demand))]
        for choice in product(*by_item):
            sellers = tuple(quote.supplier for quote in choice)
            totals[sellers] = sum(
                cost_of(tuple(q for q in choice if q.supplier == one)) for one in set(sellers)
            )
        return totals


def random_instance(items, suppliers, seed, offers=3):
    """Prices differ by up to 8%. Cheap suppliers tend to have a large S, and long lead times."""
    rng = np.random.default_rng(seed)
    demand = np.exp(rng.uniform(math.log(20), math.log(5000), items)).round()
    worth = np.exp(rng.uniform(0, math.log(50), items))
    level = rng.uniform(0.97, 1.03, suppliers)
    each_spends = float(demand @ worth) / suppliers
    sellers = [
        Seller(
            float(round(rng.uniform(20, 150) * (1 + 30 * (1.03 - level[at])))),
            float(rng.choice([1, 1, 0.9])),
            float(rng.choice([0, 0, 0, 1500])),
            float(rng.choice([0, 0, 0, round(each_spends / 2)])),
        )
        for at in range(suppliers)
    ]
    quotes = []
    for item in range(items):
        for at in rng.choice(suppliers, offers, replace=False).tolist():
            price = round(worth[item] * level[at] * rng.uniform(0.99, 1.01) / sellers[at].rate, 2)
            moq = round(demand[item] * rng.choice([0, 0, 0, 0.2, 1.5]))
            start = round(demand[item] * rng.uniform(0.1, 0.6)) * (rng.random() < 0.25)
            lead_time = round(5 + 700 * (1.03 - level[at]))
            figures = price, moq, rng.choice([1, 6, 24]), lead_time, start, round(price * 0.95, 2)
            quotes.append(Quote(item, at, *map(float, figures)))
    return Instance(demand.tolist(), quotes, sellers)


def suppliers_chosen(inputs):
    """Each item's supplier, by their numbers."""
    chosen = {int(n[1:]): int(c.supplier[1:]) for c in inputs.cases for n in c.problem.names}
    return tuple(supplier for _, supplier in sorted(chosen.items()))
