"""Pictures of a network, as PNG, SVG, PDF and TikZ."""

PICTURE_ENDINGS = {".png": "PNG image", ".svg": "SVG drawing", ".pdf": "PDF", ".tex": "TikZ"}
