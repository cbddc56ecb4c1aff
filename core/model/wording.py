"""Small pieces of English that messages share."""

import re
from collections.abc import Sequence


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def listed(names: Sequence[str], most: int = 8) -> str:
    """Names as a phrase: "a, b and c", or "a, b and 12 more"."""
    if len(names) > most:
        return f"{', '.join(names[:most])} and {len(names) - most:,} more"
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def without_flags(text: str) -> str:
    """Messages name the command line's flags in brackets; the window has controls instead."""
    return re.sub(r" \(--[^()]*\)", "", text)
