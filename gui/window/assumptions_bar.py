"""The line under the verdict that says what an import assumed."""

from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QToolButton, QWidget

from core.model.wording import without_flags
from gui.state import commands
from gui.state.workspace import Workspace
from gui.widgets.elided_label import ElidedLabel
from gui.widgets.plain import inform, plain_tip

_TITLE = "Assumed on import:"


class AssumptionsBar(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._document = document = workspace.document
        self.label = ElidedLabel()
        self.label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.show_all, self.dismiss = QToolButton(), QToolButton()
        self.show_all.setText("Show all")
        self.show_all.clicked.connect(
            lambda: inform(self, _TITLE, list(document.header.assumptions))
        )
        self.dismiss.setText("Dismiss")
        self.dismiss.setToolTip("They are right: leave them out here and in reports")
        self.dismiss.clicked.connect(lambda: document.commit(commands.accept_assumptions(document)))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(14, 1, 8, 1)
        layout.addWidget(self.label, 1)
        for button in (self.show_all, self.dismiss):
            button.setAutoRaise(True)
            layout.addWidget(button)
        document.changed.connect(self._refresh)
        document.replaced.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        lines = [without_flags(text) for text in self._document.header.assumptions]
        self.label.setText(" ".join([_TITLE, *lines]))
        self.label.setToolTip(plain_tip(*lines))
        self.setVisible(bool(lines))
