"""The bar above the drawing that shows the verdict."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QProgressBar, QToolButton

from gui.state.verdict import judge
from gui.state.workspace import Workspace
from gui.window.offer_bar import OfferBar


class VerdictBar(OfferBar):
    """Says in a sentence what the result means, and offers the next steps."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.view, "Result")
        self._workspace = workspace
        self.progress = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self.progress.setFixedSize(44, 8)
        self.progress.setAccessibleName("Solving")
        self.row.insertWidget(1, self.progress)
        self.details = QToolButton(autoRaise=True)
        self.details.setText("Details")
        self.details.setCheckable(True)
        self.details.setToolTip("How good the result is, and the solver's settings")
        self.details.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.row.addWidget(self.details)
        solving, view, selection = workspace.solving, workspace.view, workspace.selection
        for signal in (solving.status_changed, view.changed, selection.changed):
            signal.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        solving = self._workspace.solving
        self.say(*judge(self._workspace))
        self.progress.setToolTip(solving.progress)
        self.progress.setVisible(solving.busy)
        self.details.setVisible(solving.answer is not None and not self._workspace.view.step)
