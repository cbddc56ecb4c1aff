from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core import InputError
from core.model.amounts import exact_text, json_number, percent_text, short_text, to_amount
from core.model.typed_numbers import parse_limit, parse_number


@given(st.fractions(-(10**20), 10**20, max_denominator=10**20))
def test_every_spelling_reads_back_exactly(amount):
    assert to_amount(exact_text(amount)) == amount
    assert to_amount(json_number(amount)) == amount
    assert parse_number(exact_text(amount)) == amount


@pytest.mark.parametrize("value", ["", "abc", "1/0", "nan", float("inf"), True, "1e999999999", [1]])
def test_what_is_not_an_amount_is_refused(value):
    with pytest.raises(InputError):
        to_amount(value)


@pytest.mark.parametrize(
    ("text", "amount"),
    [
        *((text, Fraction(3, 2)) for text in ("1.5", "1,5", "3/2", " 3 / 2 ", "15e-1")),
        ("0,125", Fraction(1, 8)),
        ("1 200,5", Fraction(2401, 2)),
        ("1,200,000", 1_200_000),
        ("1.234,5", Fraction(2469, 2)),
        ("inf", None),
        ("∞", None),
    ],
)
def test_typed_numbers(text, amount):
    assert parse_limit(text) == amount


def test_an_ambiguous_number_is_refused_with_both_readings():
    with pytest.raises(InputError, match=r"ambiguous: write 1500 or 1\.500"):
        parse_number("1,500")


def test_rounded_text_is_marked_and_never_hides_an_overload():
    assert short_text(Fraction(1000, 7001)) == "≈0.1428"
    assert percent_text(Fraction(100001, 100000)) == "100.1%"
    assert percent_text(Fraction(99999, 100000)) == "99.9%"
