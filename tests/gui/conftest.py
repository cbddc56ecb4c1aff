import pytest
from PySide6.QtCore import QLocale, QSettings, Qt
from PySide6.QtWidgets import QFileDialog

from gui.widgets.plain import finish_typing
from gui.window.main_window import MainWindow
from tests.gui.driver import Driver
from tests.gui.font import box_font


@pytest.fixture(autouse=True, scope="session")
def same_font_and_locale_everywhere(qapp):
    QLocale.setDefault(QLocale.c())
    qapp.setFont(box_font())


@pytest.fixture(autouse=True)
def fresh_settings(tmp_path_factory):
    folder = tmp_path_factory.mktemp("settings")
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
    return folder


@pytest.fixture
def open_window(qtbot):
    def open_window():
        window = MainWindow()
        window.setWindowState(Qt.WindowState.WindowNoState)
        window.resize(1366, 768)
        window.show()
        driver = Driver(qtbot, window)
        driver.focus()
        return driver

    yield open_window
    for window in list(MainWindow._open):
        finish_typing()
        window.workspace.close()  # a late result would be unsaved work, and raise a question
        window.workspace.document.mark_saved()
        window.close()


@pytest.fixture
def app(open_window):
    return open_window()


@pytest.fixture
def choose_file(monkeypatch):
    """Stands in for the platform's file dialogs."""

    def choose_file(path, file_type=""):
        def save_as(parent, title, start, filters):
            return str(path), next(one for one in filters.split(";;") if one.startswith(file_type))

        monkeypatch.setattr(QFileDialog, "getSaveFileName", save_as)
        monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_, **__: (str(path), ""))
        monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_, **__: ([str(path)], ""))

    return choose_file
