"""Writes the same sheets as the kinds of file that people save."""

import csv
import io
import zipfile
from xml.sax.saxutils import escape, quoteattr

import openpyxl
import xlwt

OPEN_DOCUMENT = "urn:oasis:names:tc:opendocument:xmlns"


def cells(text):
    """Rows of cells from text with bars between them."""

    def value(cell):
        try:
            return float(cell) if "." in cell else int(cell)
        except ValueError:
            return cell or None

    return [
        [value(cell.strip()) for cell in line.split("|")] for line in text.strip("\n").split("\n")
    ]


def write(path, sheets):
    sheets = {name: cells(text) for name, text in sheets.items()}
    {".xlsx": _xlsx, ".xls": _xls, ".ods": _ods, ".csv": _csv}[path.suffix](path, sheets)
    return path


def _xlsx(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)


def _xls(path, sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                if cell is not None:
                    sheet.write(number, column, cell)
    book.save(path)


def _ods(path, sheets):
    def cell_xml(cell):
        if isinstance(cell, str):
            text = f"<text:p>{escape(cell)}</text:p>"
            return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'
        value = "" if cell is None else f' office:value-type="float" office:value="{cell}"'
        return f"<table:table-cell{value}/>"

    tables = "".join(
        f"<table:table table:name={quoteattr(name)}>"
        + "".join(
            f"<table:table-row>{''.join(map(cell_xml, row))}</table:table-row>" for row in rows
        )
        + "</table:table>"
        for name, rows in sheets.items()
    )
    spaces = " ".join(f'xmlns:{n}="{OPEN_DOCUMENT}:{n}:1.0"' for n in ("office", "table", "text"))
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml", f"<office:document-content {spaces}>{body}</office:document-content>"
        )


def _csv(path, sheets):
    """The sheets one under another, each under its name."""
    rows = [row for name, own in sheets.items() for row in ([name], *own, [])]
    width, text = max(map(len, rows)), io.StringIO()
    csv.writer(text).writerows(row + [None] * (width - len(row)) for row in rows)
    path.write_text(text.getvalue(), "utf-8")
