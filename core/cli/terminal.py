"""Writing to the terminal."""

import sys
from collections.abc import Iterable

from core.model.wording import LEFT_TO_RIGHT


def printable(text: str) -> str:
    """Names from a file must not send control codes to the terminal."""
    return "".join(
        c if c.isprintable() or c in ("\n", LEFT_TO_RIGHT) else repr(c)[1:-1] for c in text
    )


def tell(notes: Iterable[str]) -> None:
    for note in notes:
        print(f"unsplit: note: {printable(note)}", file=sys.stderr)
