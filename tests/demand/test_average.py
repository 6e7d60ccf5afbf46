import datetime as dt

import numpy as np
import pytest

from jrp_xl.demand.average import plain_average
from jrp_xl.model.series import Series

FIRST = dt.date(2025, 1, 6)


def series(rows, days=1):
    quantities = np.array(rows, dtype=float)
    return Series(FIRST.toordinal() + days * np.arange(quantities.shape[1] + 1), quantities)


def test_a_short_log_is_added_up_over_its_whole_span():
    average = plain_average(series([[1] * 30, [0] * 24 + [5] * 6]), None)
    assert average.yearly == pytest.approx([365, 365])
    assert (average.days, average.remarks) == (30, ())


@pytest.mark.parametrize(("days", "before", "after"), [(1, 350, 14), (7, 40, 12), (30, 8, 4)])
def test_a_new_item_counts_from_its_first_sale(days, before, after):
    average = plain_average(series([[0] * before + [3 * days] * after], days), None)
    assert average.yearly == pytest.approx([3 * 365])
    assert "first sale" in average.remarks[0].text


def test_slow_items_are_not_taken_for_new_ones():
    random = np.random.default_rng(0)
    sales = (random.random((1000, 365)) < 0.012) * random.integers(1, 30, (1000, 365))
    assert plain_average(series(sales), None).yearly == pytest.approx(sales.sum(axis=1))


def test_unknown_days_are_not_days_without_a_sale_and_returns_count_against_sales():
    history = series([[2, np.nan, 2], [9, -3, 0], [1, -5, 0], [np.nan] * 3])
    assert plain_average(history, None).yearly == pytest.approx([730, 730, 0, np.nan], nan_ok=True)


def test_only_the_days_asked_for_count():
    history = series([[700] * 30 + [7] * 48 + [14] * 4], 7)
    assert plain_average(history, 28).yearly == pytest.approx([730])
    assert plain_average(history, None).yearly == pytest.approx([365 * 56 / 52])


def test_a_period_that_is_partly_over_is_left_out():
    history = series([[70, 70, 20]], 7)
    average = plain_average(history, None, FIRST + dt.timedelta(16))
    assert average.yearly == pytest.approx([3650])
    assert "not over" in average.remarks[0].text
    assert plain_average(history, None, FIRST + dt.timedelta(21)).days == 21


@pytest.mark.parametrize("months", [2, 12, 14])
def test_calendar_months_are_twelfths_of_a_year(months):
    edges = [dt.date(2024 + m // 12, m % 12 + 1, 1).toordinal() for m in range(months + 1)]
    sales = ([999, 999] + [100, 120] * 6)[-months:]
    history = Series(np.array(edges), np.array([sales], dtype=float))
    assert plain_average(history, None).yearly == pytest.approx([1320])
