"""Creates the window's actions, and keeps their states and icons up to date."""

from collections.abc import Callable

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from gui.theme import Theme, icon

Key = QKeySequence.StandardKey
Keys = str | Key
Condition = Callable[[], bool]


def plain_title(action: QAction) -> str:
    """Returns an action's text without its mnemonic and ellipsis."""
    return action.text().replace("&", "").rstrip("…")


class Actions:
    """The window's actions by id, such as "file.save", which does not depend on the title."""

    def __init__(self, window: QWidget) -> None:
        self._window = window
        self._by_id: dict[str, QAction] = {}
        self._states: list[tuple[Callable[[bool], None], Condition]] = []
        self._icons: dict[QAction, str] = {}

    def __getitem__(self, id: str) -> QAction:
        return self._by_id[id]

    def add(
        self,
        menu: QMenu | None,
        id: str,
        text: str,
        run: Callable[[], object],
        *keys: Keys,
        picture: str = "",
        tip: str = "",
        when: Condition | None = None,
        ticked: Condition | None = None,
        shown: Condition | None = None,
    ) -> QAction:
        """Creates an action, and adds it to `menu`, or to the window if that is None.

        The action is enabled while `when` holds. With `ticked` it is checkable, and checked while
        that holds. With `shown` it is hidden unless that holds. `picture` names its icon.
        """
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
        action.setCheckable(ticked is not None)
        states = (action.setVisible, shown), (action.setEnabled, when), (action.setChecked, ticked)
        for setter, condition in states:
            if condition:
                self._states.append((setter, condition))
        name = plain_title(action)
        shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(
            f"{name}{f' ({shortcut})' if shortcut else ''}{f': {tip}' if tip else ''}"
        )
        action.setStatusTip(tip[:1].upper() + tip[1:])
        action.setIconVisibleInMenu(ticked is None)
        if picture:
            self._icons[action] = picture
        self._by_id[id] = action
        (menu or self._window).addAction(action)
        return action

    def submenu(self, menu: QMenu, id: str, text: str) -> QMenu:
        made = QMenu(text, menu)
        self._by_id[id] = menu.addMenu(made)
        return made

    def refresh(self) -> None:
        """Updates which actions are enabled and checked."""
        for setter, condition in self._states:
            setter(condition())

    def shortcuts(self) -> list[tuple[str, str]]:
        """Returns the keys and the title of each action that has a shortcut."""
        native = QKeySequence.SequenceFormat.NativeText
        actions = filter(QAction.isVisible, self._by_id.values())
        keys = ((action.shortcut().toString(native), plain_title(action)) for action in actions)
        return [(key, name) for key, name in keys if key]

    def paint_icons(self, theme: Theme) -> None:
        colours = {"source": theme.source, "sink": theme.sink, "solve": theme.good}
        for action, picture in self._icons.items():
            action.setIcon(icon(picture, colours.get(picture, theme.text)))
