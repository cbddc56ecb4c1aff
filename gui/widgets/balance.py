"""Puts the balance of total supply and total demand into words."""

from core.model.amounts import magnitude, short_text
from gui.state.document import Document


def balance_text(document: Document) -> str:
    spare = document.supply - document.demand
    verdict = "balanced"
    if spare:
        verdict = f"{short_text(magnitude(spare))} {'to spare' if spare > 0 else 'short'}"
    return f"Supply {short_text(document.supply)}, demand {short_text(document.demand)}: {verdict}"
