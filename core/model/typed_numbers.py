"""Numbers as people type them: 1.5, 1,5, 3/2, 1 200, 10G and inf."""

import re

from core.model.amounts import SUFFIXES, Amount, quoted, to_amount
from core.model.errors import InputError

UNLIMITED_WORDS = frozenset({"inf", "+inf", "infinity", "infinite", "unlimited", "∞"})
_SPACES = str.maketrans({"\u00a0": " ", "\u202f": " ", "\u2009": " ", "’": "'", "−": "-"})
_GROUPED = re.compile(
    r"([+-]?[1-9]\d{0,2}(?P<group>[ ,.'])(?:\d{2,3}(?P=group))*\d{3})(?:(?P<mark>[.,])(\d*))?",
    re.ASCII,
)


def parse_number(text: str, decimal_mark: str | None = None) -> Amount:
    """Reads a number that may have thousands separators, a decimal comma or a fraction bar.

    Without a known `decimal_mark`, a lone point is decimal, and "1,500" is refused as ambiguous.
    Raises `InputError` for text that it cannot read.
    """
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


def parse_shown(text: str, decimal_mark: str | None = ".") -> Amount:
    """Reads a number in any spelling that the program shows, such as 2,070, 10G or ≈0.1428."""
    digits = text.strip().removeprefix("≈").strip()
    factor = SUFFIXES.get(digits[-1:].replace("K", "k"))
    if factor and digits[:-1].rstrip()[-1:].isdigit():
        return to_amount(parse_number(digits[:-1], decimal_mark) * factor)
    return parse_number(digits, decimal_mark)


def decimal_mark_in(text: str) -> str | None:
    """The decimal mark that this number proves, if it proves one: "1,5" does, "1,500" does not."""
    marks = [mark for mark in text if mark in ".,"]
    if not marks:
        return None
    if len(marks) > 1:
        return marks[-1] if marks[-1] != marks[0] else ".,"[marks[0] == "."]
    grouped = _GROUPED.fullmatch(text.translate(_SPACES))
    return None if grouped and not grouped["mark"] else marks[0]
