"""The File and Examples menus."""

import json
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QMenu

from core.formats.registry import WRITTEN
from core.formats.results.result_tables import LOADS, PATHS, ROUNDS
from core.model.results import Schedule
from gui.widgets.plain import menu_text
from gui.window import preferences
from gui.window.actions import Key
from gui.window.family_dialog import FAMILIES, FamilyDialog
from resources import EXAMPLES

if TYPE_CHECKING:
    from gui.window.main_window import MainWindow


def file_menu(window: "MainWindow", menu: QMenu) -> None:
    add, files = partial(window.commands.add, menu), window.files
    add("&New", files.new, Key.New, picture="new")
    families = menu.addMenu("New from a Famil&y")
    for name in FAMILIES:
        window.commands.add(families, f"{name}…", partial(_ask_parameters, window, name))
    add("New &Window", window.open_another, "Ctrl+Shift+N")
    add("&Open…", files.choose_and_open, Key.Open, picture="open")
    add("&Import…", partial(files.choose_and_open, review=True), "Ctrl+I", tip="choose the columns")
    recent = window.commands.submenu(menu, "Open &Recent")
    recent.aboutToShow.connect(lambda: _list_recent(window, recent))
    menu.addSeparator()
    add("&Save", files.save, Key.Save, picture="save")
    add("Save &As…", files.save_as, "Ctrl+Shift+S")
    _export_menu(window, menu.addMenu("&Export"))
    menu.addSeparator()
    add("&Close Window", window.close, "Ctrl+W")
    add("&Quit", window.close_all, "Ctrl+Q")


def _ask_parameters(window: "MainWindow", name: str) -> None:
    dialog = FamilyDialog(name, window)
    dialog.made.connect(lambda network: window.files.start(network, None))
    dialog.open()


def _list_recent(window: "MainWindow", menu: QMenu) -> None:
    menu.clear()
    for path in preferences.recent_files():
        action = menu.addAction(menu_text(f"{path.name}  ({path.parent})"))
        action.triggered.connect(lambda _=False, path=path: window.files.open(path))
    if menu.isEmpty():
        menu.addAction("No files yet").setEnabled(False)


def _export_menu(window: "MainWindow", menu: QMenu) -> None:
    add, exports = partial(window.commands.add, menu), window.exports
    solving = window.workspace.solving

    def solved() -> bool:
        return solving.current is not None

    def scheduled() -> bool:
        return solving.current is not None and isinstance(solving.current.result, Schedule)

    add("&Picture of This View…", exports.picture, "Ctrl+E", tip="PNG, SVG, PDF or TikZ")
    menu.addSeparator()
    for ending, name in WRITTEN.items():
        add(f"Network as {name}…", partial(exports.network, ending))
    menu.addSeparator()
    add("Paths as CSV…", partial(exports.table, PATHS), when=solved)
    add("Arc Loads as CSV…", partial(exports.table, LOADS), when=solved)
    add("Round Schedule as CSV…", partial(exports.table, ROUNDS), when=scheduled)
    add("Result as &Workbook…", exports.workbook, when=solved)
    add("Result as &JSON…", exports.result, when=solved)


def examples_menu(window: "MainWindow", menu: QMenu) -> None:
    for folder, heading in ((EXAMPLES, "Planning"), (EXAMPLES / "theory", "Theory")):
        menu.addSection(heading)
        for path in sorted(folder.glob("*.json")):
            name = json.loads(path.read_text("utf-8"))["graph"]["name"]
            window.commands.add(menu, menu_text(name), partial(window.files.open_example, path))
