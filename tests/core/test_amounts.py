from fractions import Fraction

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from core import InputError
from core.model.amounts import (
    brief_text,
    exact_text,
    full_text,
    json_number,
    percent_text,
    short_text,
    to_amount,
)
from core.model.typed_numbers import parse_number, parse_shown


@given(st.fractions(-(10**20), 10**20, max_denominator=10**20))
def test_every_spelling_reads_back_exactly(amount):
    assert to_amount(exact_text(amount)) == amount
    assert to_amount(json_number(amount)) == amount
    assert parse_number(exact_text(amount)) == amount
    assert parse_shown(full_text(amount)) == amount


@given(st.fractions(-(10**20), 10**20, max_denominator=10**6) | st.integers(-(10**16), 10**16))
@example(999_999_999_999_999)
@example(Fraction(2_999_999_999, 3))
def test_what_is_shown_can_be_typed_and_is_marked_if_rounded(amount):
    for text in (short_text(amount), brief_text(amount)):
        typed = parse_shown(text)
        assert abs(typed - amount) <= abs(amount) / 200
        assert typed == amount or text.startswith("≈")


@pytest.mark.parametrize(
    ("amount", "text", "label"),
    [
        (2070, "2,070", "2,070"),
        (84_200, "84,200", "84,200"),
        (Fraction("-18652.55"), "-18,652.55", "-18,652.55"),
        (Fraction(6_988_180, 3), "≈2,329,393", "≈2.33M"),
        (1_772_056_888, "1,772,056,888", "≈1.77G"),
        (10**10, "10G", "10G"),
        (2_500_000, "2.5M", "2.5M"),
    ],
)
def test_amounts_are_spelled_one_way(amount, text, label):
    assert (short_text(amount), brief_text(amount)) == (text, label)


@pytest.mark.parametrize("text", ["5t", "5m", "G", "10GG"])
def test_a_letter_that_is_no_suffix_is_refused(text):
    with pytest.raises(InputError):
        parse_shown(text)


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
        ("1,500", 1500),
        ("10G", 10**10),
        ("2,5 k", 2500),
        ("≈2.33M", 2_330_000),
    ],
)
def test_typed_numbers(text, amount):
    assert parse_shown(text) == amount


def test_an_ambiguous_number_is_refused_with_both_readings():
    with pytest.raises(InputError, match=r"ambiguous: write 1500 or 1\.500"):
        parse_number("1,500")


def test_rounded_text_is_marked_and_never_hides_an_overload():
    assert short_text(Fraction(1000, 7001)) == "≈0.1428"
    assert percent_text(Fraction(100001, 100000)) == "100.1%"
    assert percent_text(Fraction(99999, 100000)) == "99.9%"
