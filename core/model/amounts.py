"""Exact amounts: reading them, and spelling them for files and for people."""

import math
import numbers
import re
from collections.abc import Iterable
from decimal import ROUND_FLOOR, Decimal, localcontext
from fractions import Fraction

from core.model.errors import InputError

# Whole amounts are plain ints, which are many times faster than fractions.
Amount = int | Fraction
AmountLike = int | float | str | Fraction | Decimal

MAX_DIGITS = 100
SLIVER = Fraction(1, 10**6)  # a relative gap that a solver in floats cannot close
_SMALL = 10**15
_MILLION = 10**6
SUFFIXES = {"k": 10**3, "M": 10**6, "G": 10**9, "T": 10**12}
_DIGITS_BEFORE_SUFFIX = 3
_ROUNDED_DIGITS = 4
_LONGEST_DECIMAL = 9  # characters
_SIMPLE_NUMERATOR, _SIMPLE_DENOMINATOR = 20, 100  # a fraction below both is easy to read
_PLAIN = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE](?P<exponent>[+-]?\d+))?", re.ASCII)
_FRACTION = re.compile(r"([+-]?\d+)\s*/\s*(\d+)", re.ASCII)


def simplest(value: Amount) -> Amount:
    """The value as an int if it is whole, and otherwise unchanged."""
    return value.numerator if value.denominator == 1 else value


def magnitude(amount: Amount) -> Amount:
    return -amount if amount < 0 else amount


def ratio(top: Amount, bottom: Amount) -> Amount:
    """Divides exactly, whereas `/` would give a float for two ints."""
    whole, rest = divmod(top, bottom)
    return Fraction(top, bottom) if rest else whole


def capped(amount: Amount, most: Amount = 10**300) -> float:
    """Converts to a float of magnitude at most `most`, whereas `float` might overflow."""
    if magnitude(amount) > most:
        return float(most if amount > 0 else -most)
    return float(amount)


def quoted(value: object) -> str:
    """A value as an error message shows it, cut short if it is long."""
    text = str(value)
    return f'"{text[:37]}..."' if len(text) > 40 else f'"{text}"'


def to_amount(value: object, max_digits: int = MAX_DIGITS) -> Amount:
    """The exact amount that `value` spells: the float 0.1 is 1/10, and "1/3" is a third.

    Raises `InputError` if it is not a number, or has more than `max_digits` digits.
    """
    if type(value) is int and -_SMALL < value < _SMALL:
        return value
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        amount = ratio(int(value.numerator), int(value.denominator))
    elif isinstance(value, str | Decimal | numbers.Real) and not isinstance(value, bool):
        amount = _parse(str(value).strip(), max_digits)
    else:
        raise InputError(f"{quoted(value)} is not a number")
    if max(abs(amount.numerator), amount.denominator) > 10**max_digits:
        raise InputError(f"the number has more than {max_digits} digits")
    return amount


def _parse(text: str, max_digits: int) -> Amount:
    if len(text) > 2 * max_digits + 10:
        raise InputError(f"{quoted(text)} has more than {max_digits} digits")
    if parts := _FRACTION.fullmatch(text):
        if not int(parts[2]):
            raise InputError(f"{quoted(text)} divides by zero")
        return ratio(int(parts[1]), int(parts[2]))
    plain = _PLAIN.fullmatch(text)
    if not plain:
        raise InputError(f"{quoted(text)} is not a number")
    if plain["exponent"] and abs(int(plain["exponent"])) > 2 * max_digits:
        raise InputError(f"{quoted(text)} has more than {max_digits} digits when written out")
    return int(text) if text.isdigit() else simplest(Fraction(text))


def json_number(amount: Amount) -> int | float | str:
    """A JSON number where a short decimal is exact, else a string such as "1/3"."""
    if amount.denominator == 1:
        return amount.numerator
    if 10**15 % amount.denominator == 0 and Fraction(repr(float(amount))) == amount:
        return float(amount)
    return str(amount)


def decimal_text(amount: Amount) -> str | None:
    """The amount as a decimal with every digit, or None if its digits never end."""
    top, bottom = amount.numerator, amount.denominator
    if bottom == 1:
        return str(top)
    places = bottom.bit_length()
    if 10**places % bottom:
        return None
    digits = str(abs(top) * 10**places // bottom).zfill(places + 1)
    return f"{'-' if top < 0 else ''}{digits[:-places]}.{digits[-places:].rstrip('0')}"


def exact_text(amount: Amount) -> str:
    """The amount as files spell it: in plain digits, or else as a fraction."""
    text = decimal_text(amount)
    return text if text is not None and len(text) <= MAX_DIGITS else str(amount)


def full_text(amount: Amount) -> str:
    """The exact amount as people read and type it: 2,070, 18,652.55, 10G or 1/3."""
    text = exact_text(amount)
    if "/" in text:
        return text
    if round_text := _with_suffix(amount):
        return round_text
    whole, point, decimals = text.removeprefix("-").partition(".")
    return f"{'-' if amount < 0 else ''}{int(whole):,}{point}{decimals}"


def _with_suffix(amount: Amount) -> str | None:
    """Spells a million or more as 2.5M or 400G, if three digits hold it exactly."""
    if not _MILLION <= magnitude(amount) < _SMALL or amount.denominator > 1:
        return None
    if len(str(magnitude(amount)).rstrip("0")) > _DIGITS_BEFORE_SUFFIX:
        return None
    suffix = next(name for name in "TGM" if SUFFIXES[name] <= magnitude(amount))
    return f"{decimal_text(ratio(amount, SUFFIXES[suffix]))}{suffix}"


def short_text(amount: Amount, fractions: bool = True) -> str:
    """Spells an amount like `full_text`, but rounds one with many digits and marks it "≈".

    With `fractions`, a simple fraction such as 4/3 stays as it is.
    """
    size = magnitude(amount)
    if size >= _SMALL:
        return f"≈{_significant(amount, _ROUNDED_DIGITS):g}"
    if 100 % amount.denominator == 0:
        return full_text(amount)
    text = exact_text(size)
    is_simple_fraction = (
        fractions
        and size.numerator < _SIMPLE_NUMERATOR
        and amount.denominator < _SIMPLE_DENOMINATOR
    )
    is_short = is_simple_fraction if "/" in text else len(text) <= _LONGEST_DECIMAL
    if is_short:
        return full_text(amount)
    if size < 100:
        return f"≈{_significant(amount, _ROUNDED_DIGITS):g}"
    places = 1 if size < 10**5 else 0
    return f"≈{full_text(simplest(round(Fraction(amount), places)))}"


def brief_text(amount: Amount, fractions: bool = True) -> str:
    """Spells an amount for the drawing: like `short_text`, with millions cut to three digits."""
    if _MILLION <= magnitude(amount) < _SMALL:
        rounded = int(_significant(amount, _DIGITS_BEFORE_SUFFIX))
        if rounded != amount:
            return f"≈{short_text(rounded).removeprefix('≈')}"
    return short_text(amount, fractions)


def _significant(amount: Amount, digits: int) -> Decimal:
    with localcontext(prec=digits):
        return Decimal(amount.numerator) / amount.denominator


def percent_text(share: Amount) -> str:
    """Spells a share as a percentage with one decimal. Only exactly 0 and 1 read 0% and 100%."""
    tenths = round(share * 1000)
    if tenths == 1000 and share != 1:
        tenths += 1 if share > 1 else -1
    if tenths == 0 and share > 0:
        return "<0.1%"
    return f"{short_text(ratio(tenths, 10))}%"


def common_denominator(amounts: Iterable[Amount]) -> int:
    """The least common denominator of the amounts.

    Raises `InputError` as soon as it is so large that exact sums would be unworkably long.
    """
    common, limit = 1, 10 ** (10 * MAX_DIGITS)
    for denominator in {amount.denominator for amount in amounts}:
        common = math.lcm(common, denominator)
        if common > limit:
            raise InputError(
                f"the fractions have no common denominator below {10 * MAX_DIGITS} digits; "
                "write them as decimals"
            )
    return common


def rounded_down(amount: Amount, digits: int = 9) -> Amount:
    """Rounds towards minus infinity, to this many significant digits."""
    with localcontext(prec=digits, rounding=ROUND_FLOOR):
        return simplest(Fraction(Decimal(amount.numerator) / amount.denominator))
