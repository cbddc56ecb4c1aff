"""The messages that the window shows beside the verdict, and the buttons that they offer."""

from collections.abc import Callable, Sequence
from typing import NamedTuple


class Offer(NamedTuple):
    """A button: its text, what it does, and its tooltip."""

    text: str
    take: Callable[[], None]
    tip: str = ""


class Notice(NamedTuple):
    """A message that stays under the drawing until it is closed or the network is edited.

    One that `expires` also goes by itself, once there has been time to read it.
    """

    text: str
    offers: Sequence[Offer] = ()
    expires: bool = False
