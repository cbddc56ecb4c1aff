"""The values of the network as a whole that few networks need, as text."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from core.model.amounts import quoted
from core.model.errors import InputError
from core.model.network import Network
from core.model.typed_numbers import UNLIMITED_WORDS
from gui.state.document import Edit
from gui.state.fields import typed_number


@dataclass(frozen=True)
class NetworkValue:
    """One editable attribute of a `Network`, with how to show it and how to parse it."""

    name: str
    title: str
    hint: str
    when_unset: str
    parsed: Callable[[str], Any]  # raises InputError

    def text(self, header: Network) -> str:
        value = getattr(header, self.name)
        return "" if value is None else str(value)

    def edit(self, header: Network, text: str) -> Edit:
        """Returns the edit that sets the value from typed text, or raises `InputError`."""
        changes = {self.name: self.parsed(text.strip())}
        return Edit(f"Set {self.title.lower()}", header=replace(header, **changes))


def _most_open(text: str) -> int | None:
    if not text or text.lower() in ("any", *UNLIMITED_WORDS):
        return None
    try:
        count = typed_number(text)
    except InputError:
        count = -1
    if count < 0 or count.denominator > 1:
        raise InputError(f"Most sites open: {quoted(text)} is not a whole number of 0 or more")
    return int(count)


MAX_OPEN = NetworkValue(
    "max_open",
    "Most sites open",
    "Of the nodes that have a fixed cost, at most so many are used",
    "any",
    _most_open,
)
CURRENCY = NetworkValue("currency", "Currency", "The sign of costs, such as £ or EUR", "none", str)
NETWORK_VALUES = (CURRENCY, MAX_OPEN)
