"""Numbers as people type them: 1.5, 1,5, 3/2, 1 200 and inf."""

import re

from core.model.amounts import Amount, quoted, to_amount
from core.model.errors import InputError

UNLIMITED_WORDS = frozenset({"inf", "+inf", "infinity", "infinite", "unlimited", "∞"})
_SPACES = str.maketrans({"\u00a0": " ", "\u202f": " ", "\u2009": " ", "’": "'", "−": "-"})
_GROUPED = re.compile(
    r"([+-]?[1-9]\d{0,2}(?P<group>[ ,.'])(?:\d{2,3}(?P=group))*\d{3})(?:(?P<mark>[.,])(\d*))?",
    re.ASCII,
)


def parse_number(text: str, decimal_mark: str | None = None) -> Amount:
    """Without a known `decimal_mark`, a lone point is decimal and "1,500" is refused."""
    text = text.translate(_SPACES).strip()
    grouped = _GROUPED.fullmatch(text)
    if grouped and grouped["group"] != grouped["mark"]:
        whole, group, mark, decimals = grouped.groups()
        could_be_decimal = group in ",." and not mark and whole.count(group) == 1
        if could_be_decimal and group == "," and decimal_mark is None:
            as_decimal = text.replace(",", ".")
            raise InputError(
                f"{quoted(text)} is ambiguous: write {text.replace(',', '')} or {as_decimal}"
            )
        if not could_be_decimal or group != (decimal_mark or "."):
            return to_amount(f"{whole.replace(group, '')}.{decimals or 0}")
    if text.count(",") == 1 and re.fullmatch(r"[+-]?\d*,\d*([eE][+-]?\d+)?", text):
        text = text.replace(",", ".")
    return to_amount(text)


def parse_limit(text: str, decimal_mark: str | None = None) -> Amount | None:
    """A number, or None for an empty text or a word for unlimited."""
    word = text.strip().lower()
    return None if not word or word in UNLIMITED_WORDS else parse_number(text, decimal_mark)


def decimal_mark_in(text: str) -> str | None:
    """The decimal mark that this number proves, if it proves one: "1,5" does, "1,500" does not."""
    marks = [mark for mark in text if mark in ".,"]
    if not marks:
        return None
    if len(marks) > 1:
        return marks[-1] if marks[-1] != marks[0] else ".,"[marks[0] == "."]
    grouped = _GROUPED.fullmatch(text.translate(_SPACES))
    return None if grouped and not grouped["mark"] else marks[0]
