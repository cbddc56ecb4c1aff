"""Builds the File and Examples menus."""

import json
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QMenu

from gui.state.solving import Solving
from gui.widgets.plain import menu_text
from gui.window import preferences
from gui.window.actions import Actions, Key
from gui.window.exports import Exports
from gui.window.family_dialog import FAMILIES
from gui.window.files import Files
from resources import EXAMPLES


class Windows(NamedTuple):
    """The callbacks with which the File menu opens and closes windows."""

    open_another: Callable[[], object]
    close: Callable[[], object]
    close_all: Callable[[], object]


def file_menu(
    actions: Actions,
    menu: QMenu,
    files: Files,
    exports: Exports,
    solving: Solving,
    windows: Windows,
) -> None:
    add = partial(actions.add, menu)
    add("file.new", "&New", files.new, Key.New, picture="new")
    add("file.new_window", "New &Window", windows.open_another, "Ctrl+Shift+N")
    add("file.open", "&Open…", files.choose_and_open, Key.Open, picture="open")
    review = partial(files.choose_and_open, review=True)
    add("file.import", "&Import…", review, "Ctrl+I", tip="choose the columns")
    recent = actions.submenu(menu, "file.recent", "Open &Recent")
    recent.aboutToShow.connect(lambda: _list_recent(recent, files))
    add("file.reload", "Re&load", files.reload, "Ctrl+R", when=lambda: files.disk.path is not None)
    add(
        "file.reload_source",
        "Reload from So&urce",
        files.origin.reload,
        "Ctrl+Shift+R",
        tip="read the imported file again, and choose which of its changes to take",
        when=lambda: files.origin.disk.path is not None,
    )
    menu.addSeparator()
    add("file.save", "&Save", files.save, Key.Save, picture="save")
    add("file.save_as", "Save &As…", files.save_as, "Ctrl+Shift+S")
    _export_menu(actions, menu.addMenu("&Export"), exports, solving)
    menu.addSeparator()
    add("file.close", "&Close Window", windows.close, "Ctrl+W")
    add("file.quit", "&Quit", windows.close_all, "Ctrl+Q")


def _list_recent(menu: QMenu, files: Files) -> None:
    menu.clear()
    for path in preferences.recent_files():
        action = menu.addAction(menu_text(f"{path.name}  ({path.parent})"))
        action.triggered.connect(lambda _=False, path=path: files.open(path))
    if menu.isEmpty():
        menu.addAction("No files yet").setEnabled(False)


def _export_menu(actions: Actions, menu: QMenu, exports: Exports, solving: Solving) -> None:
    add = partial(actions.add, menu)
    of_result = partial(add, when=lambda: solving.current is not None)
    of_result("export.report", "&Report…", exports.report, "Ctrl+P", tip="as a PDF or a workbook")
    add("export.picture", "&Picture…", exports.picture, "Ctrl+E", tip="as PNG, SVG, PDF or TikZ")
    of_result("export.result", "Result &Data…", exports.result, tip="as CSV tables or JSON")
    add("export.network", "&Network…", exports.network, tip="in another program's format")


def examples_menu(actions: Actions, menu: QMenu, files: Files) -> None:
    for folder, heading in ((EXAMPLES, "Planning"), (EXAMPLES / "theory", "Theory")):
        menu.addSection(heading)
        for path in sorted(folder.glob("*.json")):
            name = menu_text(json.loads(path.read_text("utf-8"))["graph"]["name"])
            actions.add(menu, f"example.{path.stem}", name, partial(files.open_example, path))
    menu.addSection("Generated")
    for name, family in FAMILIES.items():
        id = f"family.{family.make.__name__}"
        actions.add(menu, id, f"{name}…", partial(files.new_from_family, name))
