"""The toolbar's field for finding a node by name."""

from PySide6.QtCore import QStringListModel, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QCompleter, QLineEdit

from gui.state.workspace import Workspace


class Finder(QLineEdit):
    """A search field. Enter selects the next match; Escape or a sole match leaves the field."""

    left = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(placeholderText="Find a node")
        self.setAccessibleName("Find a node")
        self._workspace = workspace
        self.setClearButtonEnabled(True)
        self.setFixedWidth(self.fontMetrics().averageCharWidth() * 26)
        self._names = QStringListModel(self)
        completer = QCompleter(self._names, self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        self.setCompleter(completer)
        completer.activated.connect(lambda: self._find(onward=False))
        workspace.document.replaced.connect(self.clear)
        self.returnPressed.connect(lambda: self._find(onward=True))

    def start(self) -> None:
        self.setFocus()
        self.selectAll()

    def _find(self, onward: bool) -> None:
        """Selects the first match or, with `onward`, the next. Exact matches hide partial ones."""
        workspace, wanted = self._workspace, self.text().strip().casefold()
        names = {slot: workspace.document.node(slot) for slot in workspace.document.node_slots()}
        texts = {slot: (n.name.casefold(), str(n.id).casefold()) for slot, n in names.items()}
        found = [slot for slot, own in texts.items() if wanted in own]
        found = found or [slot for slot, own in texts.items() if wanted in own[0]]
        if not wanted or not found:
            workspace.noted.emit("No node has that name." if wanted else "")
            return
        after = max(workspace.selection.nodes, default=-1) if onward else -1
        self.setModified(False)  # so that Undo goes to the network again
        slot = next((slot for slot in found if slot > after), found[0])
        workspace.show([slot])
        if len(found) > 1:
            workspace.noted.emit(f"Match {found.index(slot) + 1} of {len(found)}; Enter goes on")
        else:
            self.left.emit()

    def focusInEvent(self, event: QFocusEvent) -> None:
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            nodes = filter(None, self._workspace.document.nodes)
            self._names.setStringList(sorted({node.name for node in nodes}))
        super().focusInEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.left.emit()
        else:
            super().keyPressEvent(event)
