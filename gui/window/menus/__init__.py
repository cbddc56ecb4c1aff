"""The menu bar, the toolbars and the drawing's context menu."""

from typing import TYPE_CHECKING

from gui.window.menus import bars, edit, file, solve, view

if TYPE_CHECKING:
    from gui.window.main_window import MainWindow


def build_menus(window: "MainWindow") -> None:
    for title, fill in (
        ("&File", file.file_menu),
        ("&Edit", edit.edit_menu),
        ("&Draw", edit.draw_menu),
        ("&Arrange", edit.arrange_menu),
        ("&View", view.view_menu),
        ("&Solve", solve.solve_menu),
        ("E&xamples", file.examples_menu),
        ("&Help", view.help_menu),
    ):
        fill(window, window.menuBar().addMenu(title))
    bars.add_toolbars(window)
    window.canvas.menu_requested.connect(lambda point: bars.show_context_menu(window, point))
