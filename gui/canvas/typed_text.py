"""Decides which keys start typing a value on the canvas, and which value that is.

A digit starts the selection's amount, and a capital starts a node's name. The small letters from a
to z belong to the shortcuts, so the two never clash.
"""

import string

from PySide6.QtGui import QKeyEvent

from gui.state.selection import Selection
from gui.widgets.plain import is_typing

NAMING_HINT = "To name the node, begin with a capital letter, or press Enter first."
_STARTS_A_NUMBER = "0123456789.,"
_STARTS_UNLIMITED = "iIuU∞"


def starts_a_name(event: QKeyEvent, selection: Selection) -> bool:
    return is_letter_on_a_node(event, selection) and event.text() not in string.ascii_lowercase


def is_letter_on_a_node(event: QKeyEvent, selection: Selection) -> bool:
    is_on_one_node = len(selection.nodes) == 1 and not selection.arcs
    return is_on_one_node and is_typing(event) and event.text().isalpha()


def starts_an_amount(event: QKeyEvent, selection: Selection) -> bool:
    starts = _STARTS_A_NUMBER + ("" if selection.nodes else _STARTS_UNLIMITED)
    return is_typing(event) and event.text() in starts
