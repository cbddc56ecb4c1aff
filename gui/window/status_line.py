"""The status line: the tabs of the tables, a temporary message, and the totals."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QLabel, QSizePolicy, QStatusBar, QToolButton, QWidget

from gui.panels.panel import Panel
from gui.state.workspace import Workspace
from gui.widgets.balance import balance_text
from gui.widgets.elided_label import ElidedLabel
from gui.widgets.plain import plain_tip
from gui.window.docks import Docks


class StatusLine(QStatusBar):
    """The status bar. Each table with something to show has a tab that opens or closes it."""

    def __init__(self, workspace: Workspace, docks: Docks, chip: QWidget) -> None:
        super().__init__(sizeGripEnabled=False)
        self._document, self._docks = workspace.document, docks
        self.tabs = {panel: self._tab(panel) for panel in docks.tables}
        self.message, self.balance = ElidedLabel(), QLabel(textFormat=Qt.TextFormat.PlainText)
        self.message.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        # Qt would paint its messages over the tabs, unless one widget takes the whole bar.
        line = QWidget()
        layout = QHBoxLayout(line)
        layout.setContentsMargins(0, 0, 6, 0)
        layout.setSpacing(2)
        for tab in self.tabs.values():
            layout.addWidget(tab)
        layout.addSpacing(14)
        layout.addWidget(self.message, 1)
        layout.addWidget(chip)
        layout.addSpacing(8)
        layout.addWidget(self.balance)
        self.addPermanentWidget(line, 1)
        self.messageChanged.connect(self._show_message)
        for signal in (
            docks.changed,
            workspace.document.changed,
            workspace.document.replaced,
            workspace.extras.changed,
            workspace.solving.answered,
            workspace.outages.changed,
            workspace.upgrading.changed,
            docks.compare.comparing.changed,
        ):
            signal.connect(self._refresh)
        self._refresh()

    def _tab(self, panel: Panel) -> QToolButton:
        tab = QToolButton()
        tab.setText(panel.title)
        tab.setCheckable(True)
        tab.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        tab.clicked.connect(partial(self._docks.toggle, panel))
        return tab

    def _show_message(self, text: str) -> None:
        self.message.setText(text)
        self.message.setToolTip(plain_tip(text))

    def _refresh(self) -> None:
        for panel, tab in self.tabs.items():
            tab.setChecked(self._docks.is_open(panel))
            tab.setVisible(panel.has_tab or tab.isChecked())
        self.balance.setText(balance_text(self._document))
