"""Recognises formats that Unsplit does not read, and tells the user how to convert them."""

import re

from core.model.errors import InputError

_AS_TABLES = "Save its nodes and its arcs as two CSV tables with headers, or as DIMACS"
_BY_NETWORKX = "Read it with networkx.{}, and write it as GraphML"
_UNSUPPORTED_FORMATS = (
    (r"^@(nodes|arcs|edges)\b", "a LEMON graph (LGF)", _AS_TABLES),
    (r"^\s*(param|set)\b[^;]{0,2000}:=", "AMPL or MathProg data", _AS_TABLES),
    (r"(?i)^\*(vertices|network)\b", "a Pajek network", _BY_NETWORKX.format("read_pajek")),
    (
        r'\A\s*(strict\s+)?(di)?graph\s*("[^"]*"|\w*)\s*\{',
        "a Graphviz drawing (DOT)",
        "Convert it with Graphviz's gv2gml",
    ),
    (r"\A%%MatrixMarket", "a Matrix Market file", "Save its entries as CSV: from, to, cost"),
    (
        r"^<NUMBER OF NODES>",
        "a TNTP road network",
        "Save its links as CSV: from, to, capacity, cost",
    ),
    (r"^ROWS\s*\n\s+N\s", "a linear program (MPS)", _AS_TABLES),
    (r"\A%PDF", "a PDF document", "Copy its tables into a spreadsheet"),
)


def refuse_if_known(head: str) -> None:
    """Raises `InputError` if `head`, the start of a file, shows one of these formats."""
    for signature, name, advice in _UNSUPPORTED_FORMATS:
        if re.search(signature, head, re.MULTILINE):
            raise InputError(f"this is {name}, which Unsplit does not read. {advice}")
