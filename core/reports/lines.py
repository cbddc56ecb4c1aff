"""Formats figures and tables as lines of plain text."""

import re
import unicodedata
from collections.abc import Callable, Sequence

from core.model.amounts import Amount, full_text, short_text

Figures = list[tuple[str, str]]
_ONE_DECIMAL = re.compile(r"-?[\d,]+\.\d")
_CURRENCY_SYMBOL = "Sc"  # a category of Unicode


def amount_text(amount: Amount) -> str:
    """Spells an amount exactly. A fraction is followed by its decimal value in brackets."""
    text = full_text(amount)
    return f"{text} ({short_text(amount, fractions=False)})" if "/" in text else text


def cost_text(
    cost: Amount, currency: str = "", spell: Callable[[Amount], str] | None = None
) -> str:
    """Spells a cost with its currency: a symbol before the number, and a code or a word after it.

    The number is as `short_text` has it, but with two decimals in place of one, as money has.
    `spell` gives it another form, such as the exact one.

    >>> cost_text(61200, "£"), cost_text(-5, "US$"), cost_text(61200, "EUR")
    ('£61,200', '-US$5', '61,200 EUR')
    """
    currency = currency.strip()
    text = spell(cost) if spell else short_text(cost, fractions=not currency)
    if (currency or not spell) and _ONE_DECIMAL.fullmatch(text):
        text += "0"
    if not currency:
        return text
    if unicodedata.category(currency[-1]) != _CURRENCY_SYMBOL:
        return f"{text} {currency}"
    digits = text.lstrip("≈-")
    return f"{text.removesuffix(digits)}{currency}{digits}"


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def section(header: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    """Returns a blank line and an aligned table, or nothing if there are no rows."""
    return ["", *aligned([header, *rows])] if rows else []
