"""Makes the window's actions, and keeps their icons in the theme's colour."""

from collections.abc import Callable

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from gui.theme import Theme, icon

Keys = str | QKeySequence.StandardKey


class Actions:
    """Each action is known by its text without "&" and "…"."""

    def __init__(self, window: QWidget) -> None:
        self._window = window
        self._by_name: dict[str, QAction] = {}
        self._icons: dict[QAction, str] = {}

    def __getitem__(self, name: str) -> QAction:
        return self._by_name[name]

    def add(
        self,
        menu: QMenu,
        text: str,
        run: Callable[[], object],
        *keys: Keys,
        picture: str = "",
        tip: str = "",
        checked: bool | None = None,
    ) -> QAction:
        action = QAction(text, self._window)
        bound = [
            sequence
            for key in keys
            for sequence in (
                [QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key)
            )
        ]
        action.setShortcuts(list(dict.fromkeys(bound)))
        action.triggered.connect(lambda: run())
        action.setCheckable(checked is not None)
        action.setChecked(bool(checked))
        name = text.replace("&", "").rstrip("…")
        shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(
            f"{name}{f' ({shortcut})' if shortcut else ''}{f': {tip}' if tip else ''}"
        )
        action.setStatusTip(tip[:1].upper() + tip[1:])
        action.setIconVisibleInMenu(checked is None)
        if picture:
            self._icons[action] = picture
        self._by_name[name] = action
        menu.addAction(action)
        return action

    def paint_icons(self, theme: Theme) -> None:
        colours = {"source": theme.source, "sink": theme.sink, "solve": theme.good}
        for action, picture in self._icons.items():
            action.setIcon(icon(picture, colours.get(picture, theme.text)))
