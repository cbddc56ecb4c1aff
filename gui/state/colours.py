"""Gives each pair or source a colour that it keeps from one result to the next."""

from collections import Counter
from collections.abc import Hashable, Iterable


class Palette:
    """Colours are places in the theme's list."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._given: dict[Hashable, int] = {}

    def colours(self, keys: Iterable[Hashable]) -> dict[Hashable, int]:
        """A newcomer gets the colour that is least in use. The most important keys come first."""
        keys = list(dict.fromkeys(keys))
        uses = Counter(self._given[key] for key in keys if key in self._given)
        for key in keys:
            if key not in self._given:
                self._given[key] = colour = min(range(self._size), key=uses.__getitem__)
                uses[colour] += 1
        return {key: self._given[key] for key in keys}
