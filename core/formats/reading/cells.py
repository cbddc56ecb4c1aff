"""Numbers as they stand in cells: with currency signs, units, brackets, or a word for nothing."""

import re
from functools import lru_cache
from typing import Any

from core.model.amounts import quoted
from core.model.errors import InputError
from core.model.typed_numbers import UNLIMITED_WORDS

CURRENCIES = "$€£¥₹₩₽₺₪"
_NOTHING = frozenset({"", "-", "--", "–", "—", "−", "na", "n/a", "n.a.", "nan", "null", "none"})
_MULTIPLIERS = frozenset({"k", "m", "mm", "mn", "mio", "bn", "g", "thousand", "million", "billion"})
_MONEY = rf"[A-Z]{{0,2}}[{CURRENCIES}]|(?:USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|PLN)(?![a-z])"
_FORMATTED_NUMBER = re.compile(
    rf"(?P<sign>[-−+]?)\s*(?P<before>{_MONEY})?\s*(?P<open>\()?\s*(?P<inside>{_MONEY})?\s*"
    r"(?P<number>[-−+]?[.,]?\d(?:[\d.,'’/ \u00a0\u202f\u2009]*\d)?\.?(?:[eE][-+]?\d+)?)"
    rf"(?P<gap>\s*)(?P<after>(?:[^\W\d]|[{CURRENCIES}%])[^\d()]{{0,20}}?)?\s*(?(open)\))"
    rf"\s*(?P<last>[{CURRENCIES}])?(?P<minus>-)?"
)
_CURRENCY_AND_DASH = re.compile(rf"[{CURRENCIES}]\s*-|-\s*[{CURRENCIES}]")
_ATTACHED_UNITS = frozenset({"t", "kg", "lb", "lbs", "km", "mi", "mw", "kw", "gbps", "mbps", "pcs"})
_LONGEST = 250


def is_nothing(cell: Any) -> bool:
    """Whether a cell means "no value": it is empty, NaN, a dash or a word such as "n/a".

    An accountant's dash beside a currency sign counts too.
    """
    if type(cell) is not str:
        return cell is None or cell != cell
    return cell.strip().lower() in _NOTHING or bool(_CURRENCY_AND_DASH.fullmatch(cell))


def is_number(cell: Any) -> bool:
    """Whether a cell holds a number, with or without a currency sign or a unit."""
    if type(cell) is not str:
        return cell is not None and not isinstance(cell, bool | list | dict)
    return cell.isdigit() or _parts(cell) is not None


def could_be_amount(cell: Any) -> bool:
    """Whether a cell may stand in a column of amounts: a number, no value, or "unlimited"."""
    return is_number(cell) or is_nothing(cell) or str(cell).lower() in UNLIMITED_WORDS


def number_and_unit(text: str) -> tuple[str, str]:
    """Splits a cell into its signed number and its unit or currency.

    Text that is not a number comes back as it is, for the parser to refuse. A scaled number, such
    as "5k" or "5%", raises `InputError`.
    """
    parts = _parts(text)
    if parts is None:
        return text, ""
    after = (parts["after"] or "").strip()
    if after == "%" or after.casefold() in _MULTIPLIERS - {"m", "g"} or after in ("M", "G"):
        raise InputError(f"{quoted(text)} is scaled by {quoted(after)}: write the number out")
    is_negative = parts["open"] or parts["minus"] or parts["sign"] in ("-", "−")
    unit = parts["before"] or parts["inside"] or parts["last"] or after
    return f"{'-' if is_negative else ''}{parts['number']}", unit


@lru_cache(maxsize=4096)
def _parts(text: str) -> re.Match[str] | None:
    """Matches a number with its sign, currency and unit, or returns None.

    A unit that touches its number must be a known one, since "1O" is a typo and "3a" a name.
    """
    parts = _FORMATTED_NUMBER.fullmatch(text) if len(text) <= _LONGEST else None
    if parts and parts["after"] and not parts["gap"]:
        after = parts["after"].strip().casefold()
        if after not in _ATTACHED_UNITS | _MULTIPLIERS and after[0] not in f"{CURRENCIES}%":
            return None
    return parts
