"""Exports pictures of a network as PNG, SVG, PDF or TikZ, and writes the PDF report."""

PICTURE_ENDINGS = {".png": "PNG image", ".svg": "SVG drawing", ".pdf": "PDF", ".tex": "TikZ"}
REPORT_ENDINGS = {".pdf": "PDF report", ".xlsx": "Excel workbook"}
