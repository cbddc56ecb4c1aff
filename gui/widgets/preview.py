"""The first rows of a file, as it spells them."""

from PySide6.QtWidgets import QTableWidget, QTableWidgetItem

from core.formats.reading.records import Rows

_MOST_ROWS, _MOST_COLUMNS = 50, 40


class Preview(QTableWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)

    def show_rows(self, rows: Rows, used: list[str]) -> None:
        """The `used` columns come first, in bold."""
        columns = list(dict.fromkeys(used + rows.columns))[:_MOST_COLUMNS]
        bold = self.font()
        bold.setBold(True)
        self.clear()
        self.setColumnCount(len(columns))
        self.setRowCount(min(len(rows.rows), _MOST_ROWS))
        for place, name in enumerate(columns):
            title = QTableWidgetItem(f" {name} ")
            title.setFont(bold if name in used else self.font())
            self.setHorizontalHeaderItem(place, title)
            for number, row in enumerate(rows.rows[:_MOST_ROWS]):
                self.setItem(number, place, QTableWidgetItem(str(row.get(name, ""))[:40]))
        self.resizeColumnsToContents()
