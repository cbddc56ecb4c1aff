"""A font of plain boxes, so that text takes the same room on every machine."""

import io

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from PySide6.QtGui import QFont, QFontDatabase

FAMILY = "Unsplit Test"
PIXELS = 12
# In thousandths of the size. They lie at the roomy end of the usual interface fonts.
ASCENT, DESCENT, LETTER, SPACE = 1070, 290, 560, 290
CHARACTERS = [*range(0x21, 0x600), *range(0x2010, 0x2300), *range(0x4E00, 0xA000)]


def _box(width, height):
    pen = TTGlyphPen(None)
    if height:
        pen.moveTo((80, 0))
        for corner in ((80, height), (width - 80, height), (width - 80, 0)):
            pen.lineTo(corner)
        pen.closePath()
    return pen.glyph()


def _font_file(is_bold):
    builder = FontBuilder(1000, isTTF=True)
    glyphs = {".notdef": _box(LETTER, 700), "space": _box(SPACE, 0), "box": _box(LETTER, 550)}
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap({**dict.fromkeys(CHARACTERS, "box"), 0x20: "space", 0xA0: "space"})
    builder.setupGlyf(glyphs)
    widths = {".notdef": (LETTER, 80), "space": (SPACE, 0), "box": (LETTER, 80)}
    builder.setupHorizontalMetrics(widths)
    builder.setupHorizontalHeader(ascent=ASCENT, descent=-DESCENT)
    builder.setupNameTable({"familyName": FAMILY, "styleName": "Bold" if is_bold else "Regular"})
    builder.setupOS2(
        usWinAscent=ASCENT,
        usWinDescent=DESCENT,
        usWeightClass=700 if is_bold else 400,
        xAvgCharWidth=LETTER,
    )
    builder.setupPost()
    file = io.BytesIO()
    builder.save(file)
    return file.getvalue()


def box_font():
    """Registers the font with Qt, and returns it."""
    for is_bold in (False, True):
        assert QFontDatabase.addApplicationFontFromData(_font_file(is_bold)) >= 0
    font = QFont(FAMILY)
    font.setPixelSize(PIXELS)
    return font
