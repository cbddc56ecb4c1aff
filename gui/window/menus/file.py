"""The File and Examples menus."""

import json
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QMenu

from core.formats.registry import WRITTEN
from core.model.results import Schedule
from core.reports.tables import LOADS, PATHS, ROUNDS
from gui.state.solving import Solving
from gui.widgets.plain import menu_text
from gui.window import preferences
from gui.window.actions import Actions, Key
from gui.window.exports import Exports
from gui.window.family_dialog import FAMILIES
from gui.window.files import Files
from resources import EXAMPLES


class Windows(NamedTuple):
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
    families = menu.addMenu("New from a Famil&y")
    for name, family in FAMILIES.items():
        id = f"family.{family.make.__name__}"
        actions.add(families, id, f"{name}…", partial(files.new_from_family, name))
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
        tip="read the imported file again, and keep the positions, the pins and the plan",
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
    def scheduled() -> bool:
        return solving.current is not None and isinstance(solving.current.result, Schedule)

    add = partial(actions.add, menu)
    of_result = partial(add, when=lambda: solving.current is not None)
    kinds = "PNG, SVG, PDF or TikZ"
    of_result("export.report", "&Report as PDF…", exports.report, "Ctrl+P")
    of_result("export.workbook", "Report as &Workbook…", exports.workbook)
    menu.addSeparator()
    add(
        "export.picture",
        "&Picture…",
        exports.picture,
        "Ctrl+E",
        tip=f"the whole drawing, as {kinds}",
    )
    add("export.view", "Picture of This &View…", exports.picture_of_view, tip=kinds)
    add(
        "export.steps",
        "Every &Step of the Rounding…",
        exports.steps,
        tip="a page for each, once you have stepped through it",
        when=lambda: solving.current is not None and bool(solving.current.steps),
    )
    add(
        "export.dark",
        "&Dark Pictures",
        lambda: setattr(exports, "is_dark", not exports.is_dark),
        ticked=lambda: exports.is_dark,
    )
    menu.addSeparator()
    for ending, name in WRITTEN.items():
        add(f"export.network{ending}", f"Network as {name}…", partial(exports.network, ending))
    menu.addSeparator()
    of_result("export.paths", "Paths as CSV…", partial(exports.table, PATHS))
    of_result("export.loads", "Arc Loads as CSV…", partial(exports.table, LOADS))
    add("export.rounds", "Round Schedule as CSV…", partial(exports.table, ROUNDS), when=scheduled)
    of_result("export.result", "Result as &JSON…", exports.result)


def examples_menu(actions: Actions, menu: QMenu, files: Files) -> None:
    for folder, heading in ((EXAMPLES, "Planning"), (EXAMPLES / "theory", "Theory")):
        menu.addSection(heading)
        for path in sorted(folder.glob("*.json")):
            name = menu_text(json.loads(path.read_text("utf-8"))["graph"]["name"])
            actions.add(menu, f"example.{path.stem}", name, partial(files.open_example, path))
