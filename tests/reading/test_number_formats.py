"""The one rule for what a number format means."""

import pickle

import pytest

from jrp_xl.reading.cells.formats import adds_meaning, as_formatted
from jrp_xl.reading.cells.grid import Percentage
from jrp_xl.reading.cells.numbers import currencies_in, currencies_shown, looks_numeric, number_of


@pytest.mark.parametrize("code", ["0%", "0.0 %", "0.0%;[Red]-0.0%", '0%" a year"', r"\"0%\""])
def test_a_bare_percent_sign_makes_a_percentage(code):
    cell = as_formatted(0.08, code)
    assert (type(cell), cell, adds_meaning(code)) == (Percentage, 0.08, True)


@pytest.mark.parametrize(
    "code", ["", "General", "0", "0.00", "#,##0", '0.0"%"', r"0.0\%", "0.0_%", "0*%", "[$%-409]0"]
)
def test_a_percent_sign_that_is_only_shown_leaves_the_number_plain(code):
    cell = as_formatted(8, code)
    assert (type(cell), cell, adds_meaning(code)) == (float, 8, False)


@pytest.mark.parametrize("code", ["00000", "00000;@", "[Blue]00000", "00000_)"])
def test_a_padded_code_keeps_its_zeros(code):
    assert [as_formatted(number, code) for number in (123, 123456, 1.5)] == ["00123", "123456", 1.5]


@pytest.mark.parametrize(
    ("code", "currency"),
    [
        ("[$$-409]#,##0.00", "$"),
        ("#,##0.00 [$€-407];[Red]-#,##0.00 [$€-407]", "€"),
        ("[$USD] 0.00", "$"),
        ('_("$"* #,##0.00_)', "$"),
        (r"#,##0.00\ \k\r", "kr"),
        ('#,##0.00" ARS"', "ARS"),
        ("£#,##0", "£"),
        ('#,##0"원"', "₩"),
    ],
)
def test_a_currency_in_a_format_is_shown_but_is_no_text(code, currency):
    cells = [as_formatted(5, code)]
    assert (cells, currencies_shown(cells), currencies_in(cells)) == ([5], {currency}, set())
    assert adds_meaning(code)


@pytest.mark.parametrize("code", ["[$-409]0.00", r"#,##0.00\ _€", '0" pcs"', r"0\ ", '0" KGS"'])
def test_a_locale_a_space_or_a_unit_is_no_currency(code):
    assert type(as_formatted(5, code)) is float


def test_equal_amounts_keep_their_currencies_in_a_set_and_between_processes():
    cells = {as_formatted(5, "$0"), as_formatted(5, "€0"), "ARS 5"}
    assert currencies_shown(pickle.loads(pickle.dumps(cells))) == {"$", "€", "ARS"}


@pytest.mark.parametrize(
    ("text", "number", "currency"),
    [
        ("ARS 12.50", 12.5, "ARS"),
        ("1200 HUF", 1200, "HUF"),
        ("NGN1,200.00", 1200, "NGN"),
        ("-AED 3", -3, "AED"),
        ("ALL 100.00", 100, "ALL"),
        ("USD12", 12, "$"),
    ],
)
def test_any_currency_code_may_stand_beside_a_number(text, number, currency):
    assert (number_of(text, "point", signed=True), currencies_in([text])) == (number, {currency})


@pytest.mark.parametrize(
    "text", ["ALL 100", "TOP-5", "CUP12", "ARS-5", "ARS12", "ARS 007", "ABC 12.50", "2.50 KGS"]
)
def test_an_item_code_or_a_weight_is_no_money(text):
    assert not looks_numeric(text)
