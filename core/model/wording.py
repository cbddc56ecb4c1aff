"""Small pieces of English that messages share."""

import re
from collections.abc import Iterable, Sequence

PREPARING = "Preparing the solver for this computer, once only"
NOT_PREPARED = "The solver could not be compiled"
LEFT_TO_RIGHT = "\u200e"  # a mark without width
_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")


def counted(count: int, noun: str) -> str:
    """A count with its noun, such as "1 arc" or "2,000 arcs"."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def listed(names: Sequence[str], most: int = 8) -> str:
    """Names as a phrase: "a, b and c", or "a, b and 12 more"."""
    if len(names) > most:
        return f"{', '.join(names[:most])} and {len(names) - most:,} more"
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def without_flags(text: str) -> str:
    """Removes the command-line flags in brackets from a message, for showing it in the window."""
    return re.sub(r" \(--[^()]*\)", "", text)


def arrowed(names: Iterable[str]) -> str:
    """Joins names with arrows, in travel order.

    Names in a right-to-left script get direction marks, without which they would show reversed.
    """
    text = " → ".join(names := list(names))
    if not _RIGHT_TO_LEFT.search(text):
        return text
    return " → ".join(f"{LEFT_TO_RIGHT}{name}{LEFT_TO_RIGHT}" for name in names)


def with_unit(amount: str, unit: str) -> str:
    return f"{amount} {unit}" if unit else amount


def shortened(text: str, most: int) -> str:
    """Cuts the middle out of a text that has more than `most` characters."""
    if len(text) <= most:
        return text
    if most < 1:
        return ""
    half = (most - 1) // 2
    return f"{text[:half]}…{text[len(text) - half :]}"
