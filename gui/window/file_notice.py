"""The bar that says when the open file has changed on disk, or is open in another window."""

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from gui.state.view import View
from gui.theme import blend
from gui.widgets.plain import plain_label
from gui.window.disk_file import Stamp, stamp_of
from gui.window.files import Files


class FileNotice(QWidget):
    """A bar that warns about the open file or its source, and offers to reload it."""

    def __init__(self, files: Files, view: View) -> None:
        super().__init__()
        self._files, self._disk, self._view = files, files.disk, view
        self._shown: tuple[str, Stamp] | None = None
        self._dismissed: tuple[str, Stamp] | None = None
        self.setAutoFillBackground(True)
        self.label = plain_label()
        self.reload, self.dismiss = QPushButton("Reload"), QPushButton("Dismiss")
        self.reload.clicked.connect(self._reload)
        self.dismiss.clicked.connect(self._dismiss)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(14, 3, 8, 3)
        layout.addWidget(self.label, 1)
        layout.addWidget(self.reload)
        layout.addWidget(self.dismiss)
        files.disk.changed.connect(self._refresh)
        files.origin.disk.changed.connect(self._refresh)
        view.theme_changed.connect(self._refresh)
        self.hide()

    def _refresh(self) -> None:
        disk, theme = self._disk, self._view.theme
        altered = next((one for one in (disk, self._files.origin.disk) if one.altered), None)
        self._shown = None
        if altered and altered.path:
            self._shown = f"{altered.path.name} has changed on disk.", stamp_of(altered.path)
        elif disk.path and disk.open_elsewhere:
            self._shown = f"{disk.path.name} is also open in another window.", None
        palette = QPalette()
        palette.setColor(self.backgroundRole(), QColor(blend(theme.warning, theme.paper, 0.22)))
        self.setPalette(palette)
        self.label.setText(self._shown[0] if self._shown else "")
        self.reload.setVisible(altered is not None)
        self.setVisible(self._shown not in (None, self._dismissed))

    def _reload(self) -> None:
        (self._files if self._disk.altered else self._files.origin).reload()

    def _dismiss(self) -> None:
        self._dismissed = self._shown
        self.hide()
