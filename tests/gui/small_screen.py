"""Opens every window and dialog on the screens at hand, and prints which of them fit.

It leaves the window and a floating dock on the last screen, for the next run in this folder.
"""

import json
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication, QDialog, QMessageBox

from gui.state.differences import Difference
from gui.widgets.plain import inform
from gui.window.importing.reload_dialog import ReloadDialog
from gui.window.main_window import MainWindow
from tests.gui.font import box_font
from tests.networks import JOINED


def main():
    application = QApplication([])
    application.setFont(box_font())
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "settings")
    fits = {}

    def note(name, widget):
        application.processEvents()
        fits[name] = widget.screen().availableGeometry().contains(widget.frameGeometry())

    def note_dialog(name):
        while not (shown := [one for one in window.findChildren(QDialog) if one.isVisible()]):
            application.processEvents()
        while getattr(shown[0], "work", None) and shown[0].work.busy:
            application.processEvents()
        note(name, shown[0])
        shown[0].close() if isinstance(shown[0], QMessageBox) else shown[0].reject()

    window = MainWindow()
    window.show()
    window.begin(None)
    note("first window", window)
    floating = window.docks.all[window.docks.arcs]
    if floating.isFloating():
        note("restored floating dock", floating)
    window.files.start(JOINED, None)
    while window.workspace.busy:
        application.processEvents()
    for panel in window.docks.all:
        window.docks.bring_up(panel)
        note(panel.title, window)
    for id in (
        "help.shortcuts",
        "help.about",
        "solve.growth",
        "export.picture",
        "family.tightness",
    ):
        window.commands[id].trigger()
        note_dialog(id)
    Path("lanes.csv").write_text("From,To,Capacity,Cost\na,b,1,2\n")
    window.files.open(Path("lanes.csv"))
    note_dialog("import")
    inform(window, "Many notes", ["A note of some length, as an import makes them. " * 4] * 40)
    note_dialog("notes")
    ReloadDialog("lanes.csv", [Difference(None, 0, "a", "Cost", "1", "2", True)], window).open()
    note_dialog("reload")

    far = application.screens()[-1].availableGeometry()
    window.showNormal()
    window.setGeometry(far.adjusted(20, 40, -20, -20))
    floating.setFloating(True)
    window.docks.bring_up(window.docks.arcs)
    floating.setGeometry(far.adjusted(100, 100, -100, -100))
    application.processEvents()
    window.workspace.document.mark_saved()
    window.close()
    print(json.dumps(fits))


if __name__ == "__main__":
    main()
