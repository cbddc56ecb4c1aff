"""The running balance of supply and demand, in words."""

from core.model.amounts import brief_text, magnitude
from gui.state.document import Document


def balance_text(document: Document) -> str:
    spare = document.supply - document.demand
    verdict = "balanced"
    if spare:
        verdict = f"{brief_text(magnitude(spare))} {'to spare' if spare > 0 else 'short'}"
    return f"Supply {brief_text(document.supply)}, demand {brief_text(document.demand)}: {verdict}"
