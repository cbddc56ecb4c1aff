"""Escapes any text as ASCII LaTeX that compiles."""

import unicodedata

# pdfLaTeX shows a character that it has no glyph for by its code; LuaLaTeX and XeLaTeX set it.
PREAMBLE = r"""\ifdefined\Uchar\newcommand\unsplitchar[1]{\char"#1\relax}%
\else\newcommand\unsplitchar[1]{[U+#1]}\fi"""

_SIGNS = {
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    **{sign: f"{{{sign}}}" for sign in "-!?'[]"},  # braces keep them out of ligatures
    "\\": r"\textbackslash",
    "~": r"\textasciitilde",
    "^": r"\textasciicircum",
    "<": r"\textless",
    ">": r"\textgreater",
    "|": r"\textbar",
    "`": r"\textasciigrave",
    '"': r"\texttt{\char34}",
    "∞": r"$\infty$",
    "≈": r"$\approx$",
    "→": r"$\rightarrow$",
    "←": r"$\leftarrow$",
    "≤": r"$\leq$",
    "≥": r"$\geq$",
    "×": r"$\times$",
    "−": "$-$",
    "°": r"$^\circ$",
    "£": r"\pounds",
    "€": r"\texteuro",
    "¥": r"\textyen",
    "…": r"\dots",
    "–": r"\textendash",
    "—": r"\textemdash",
    "’": "'",
    "‘": "`",
    **dict(zip("ßøØłŁæÆœŒı", (rf"\{name}" for name in "ss o O l L ae AE oe OE i".split()))),  # noqa: SIM905
}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc")
)
_CAPITAL_GREEK = "ΓΔΘΛΞΠΣΦΨΩ"


def latex(text: str) -> str:
    return "".join(map(_character, unicodedata.normalize("NFC", text)))


def _character(character: str) -> str:
    if known := _SIGNS.get(character):
        return f"{{{known}}}" if known[0] == "\\" else known
    if " " <= character <= "~":
        return character
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    if character in _CAPITAL_GREEK or ("α" <= character <= "ω" and character not in "οςϊ"):
        name = unicodedata.name(character).split()[-1].lower().replace("lamda", "lambda")
        return f"$\\{name if character.islower() else name.capitalize()}$"
    return f"\\unsplitchar{{{ord(character):04X}}}"
