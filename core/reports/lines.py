"""Formats figures and tables as lines of plain text."""

import re
from collections.abc import Sequence

from core.model.amounts import Amount, full_text, short_text

Figures = list[tuple[str, str]]
_ONE_DECIMAL = re.compile(r"-?[\d,]+\.\d")


def amount_text(amount: Amount) -> str:
    """Spells an amount exactly. A fraction is followed by its decimal value in brackets."""
    text = full_text(amount)
    return f"{text} ({short_text(amount, fractions=False)})" if "/" in text else text


def cost_text(cost: Amount) -> str:
    """Spells a cost like `short_text`, but with two decimals in place of one, as money has."""
    text = short_text(cost)
    return f"{text}0" if _ONE_DECIMAL.fullmatch(text) else text


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def section(header: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    """Returns a blank line and an aligned table, or nothing if there are no rows."""
    return ["", *aligned([header, *rows])] if rows else []
