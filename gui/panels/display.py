"""The Display dock: how the network is drawn, and what lies behind it."""

from functools import partial
from pathlib import Path

from PySide6.QtGui import QImage
from PySide6.QtWidgets import QFileDialog, QFormLayout, QHBoxLayout, QPushButton, QVBoxLayout

from core.layout.mapping import has_degrees
from core.model.amounts import capped
from core.model.errors import InputError
from core.model.wording import listed
from gui.canvas.backdrop import Backdrop, loaded
from gui.panels.panel import Panel
from gui.state.display import AUTOMATIC, OPTIONS, automatic, set_display
from gui.state.fields import typed_number
from gui.state.workspace import Workspace
from gui.widgets.plain import drop_down, plain_label, warn
from gui.widgets.value_edit import ValueEdit

_KINDS = "Maps and images (*.geojson *.json *.png *.jpg *.jpeg *.svg *.bmp);;All files (*)"
_PLACE = ("Image left", "Image top", "Image width")


class DisplayPanel(Panel):
    """A form for the display options and the background maps or images."""

    title = "Display"
    scrolls = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._form = form = QFormLayout()
        form.setVerticalSpacing(4)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.boxes = {name: drop_down(option.label, 10) for name, option in OPTIONS.items()}
        for name, box in self.boxes.items():
            for value, text in {AUTOMATIC: "", **OPTIONS[name].choices}.items():
                box.addItem(text, value)
            box.activated.connect(partial(self._choose, name))
            form.addRow(OPTIONS[name].label, box)
        self.add, self.remove = QPushButton("Add a backdrop…"), QPushButton("Remove")
        self.add.setToolTip("A GeoJSON map or an image, to lie behind the network")
        self.add.clicked.connect(self._add_backdrop)
        self.remove.clicked.connect(lambda: self._set(backdrops=None, image_place=None))
        buttons = QHBoxLayout()
        buttons.addWidget(self.add, 1)
        buttons.addWidget(self.remove)
        self.files = plain_label(muted=True)
        form.addRow(buttons)
        form.addRow(self.files)
        hint = "In the units of the nodes' positions"
        self.place = [
            ValueEdit(workspace.view, name, hint, partial(self._move_image, number))
            for number, name in enumerate(_PLACE)
        ]
        for name, edit in zip(_PLACE, self.place):
            form.addRow(name, edit)
        column = QVBoxLayout()
        column.setContentsMargins(10, 6, 10, 6)
        column.addLayout(form)
        column.addStretch()
        self.body.addLayout(column)
        workspace.document.changed.connect(self.invalidate)
        workspace.document.replaced.connect(self.invalidate)

    def refresh(self) -> None:
        document, display = self.workspace.document, self.workspace.view.display
        usual, colours = automatic(document), self.boxes["colour"]
        if (row := colours.findData("product")) >= 0 and not document.products:
            colours.removeItem(row)
        elif row < 0 and document.products:
            colours.addItem(OPTIONS["colour"].choices["product"], "product")
        for name, box in self.boxes.items():
            box.setItemText(0, f"Automatic: {OPTIONS[name].choices[getattr(usual, name)].lower()}")
            box.setCurrentIndex(max(box.findData(str(document.header.display.get(name))), 0))
        names = listed([Path(file).name for file in display.backdrops])
        self.files.setText("\n".join([names, *Backdrop(display).faults]))
        self.remove.setEnabled(bool(display.backdrops))
        for number, edit in enumerate(self.place):
            self._form.setRowVisible(edit, bool(display.image_place))
            edit.show_value(f"{display.image_place[number]:g}" if display.image_place else "")

    def _choose(self, name: str, row: int) -> None:
        self._set(**{name: self.boxes[name].itemData(row)})

    def _set(self, **values: object) -> None:
        self.workspace.document.commit(set_display(self.workspace.document, **values))

    def _add_backdrop(self) -> None:
        file, _ = QFileDialog.getOpenFileName(self, "Backdrop", "", _KINDS)
        if not file:
            return
        try:
            layer = loaded(file)
        except InputError as error:
            warn(self, "The backdrop could not be read.", str(error))
            return
        files = list(dict.fromkeys([*self.workspace.view.display.backdrops, file]))
        if isinstance(layer, QImage):
            self._set(backdrops=files, image_place=self._around_the_nodes(layer))
            return
        self._set(backdrops=files)
        if not has_degrees(self.workspace.document.nodes):
            self.workspace.noted.emit(
                "Give nodes a longitude and a latitude to put them on the map."
            )

    def _around_the_nodes(self, image: QImage) -> list[float]:
        """Returns the left, top and width at which the image covers all nodes."""
        nodes = list(filter(None, self.workspace.document.nodes))
        xs, ys = [node.x or 0 for node in nodes] or [0], [node.y or 0 for node in nodes] or [0]
        aspect = image.width() / image.height()
        width = 1.2 * max(max(xs) - min(xs), (max(ys) - min(ys)) * aspect) or image.width()
        left, top = (max(xs) + min(xs) - width) / 2, (max(ys) + min(ys) - width / aspect) / 2
        return [float(f"{value:.5g}") for value in (left, top, width)]

    def _move_image(self, number: int, text: str) -> None:
        """Sets the image's left, top or width, chosen by `number`, from typed text."""
        place = list(self.workspace.view.display.image_place)
        place[number] = capped(typed_number(text), 10**12)
        if place[2] <= 0:
            raise InputError("the width must be more than 0")
        self._set(image_place=place)
