"""What an order is charged."""

import datetime as dt

import numpy as np
import pytest

from jrp_xl import Problem, order
from jrp_xl.model.tariff import Tariff, Totals
from jrp_xl.model.terms import Terms

VALUES = np.array([0, 499.99, 500 - 1e-10, 500, 900])


@pytest.mark.parametrize(
    ("free_from", "paid"), [(None, [9] * 5), (500, [9, 9, 0, 0, 0]), (0, [0] * 5)]
)
def test_freight_is_paid_under_the_value_from_which_it_is_free(free_from, paid):
    problem = Problem([3000], [2], [5], 20, unit_cost=[1])
    tariff = Tariff.of(problem, Terms(freight=9, free_freight_from=free_from))
    assert tariff.charges(Totals.of(problem, VALUES[:, None])).total.tolist() == paid
    assert [tariff.charges(Totals.of(problem, one)).freight for one in VALUES[:, None]] == paid


def test_freight_that_is_free_from_0_changes_no_order():
    def planned(**terms):
        problem = Problem([3000], [2], [5], 20, unit_cost=[8])
        found = order(problem, on_hand=0, today=dt.date(2026, 1, 5), **terms)
        return found.cost, [(one.place_on, one.value, one.freight) for one in found.orders]

    assert planned(freight=90, free_freight_from=0) == planned() != planned(freight=90)
