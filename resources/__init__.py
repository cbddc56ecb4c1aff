"""Example networks and icons."""

from pathlib import Path

EXAMPLES = Path(__file__).parent / "examples"
ICONS = Path(__file__).parent / "icons"
