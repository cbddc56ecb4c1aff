"""Tells the person when a pair whose route is pinned has been left with nothing to carry."""

from core.model.amounts import short_text
from core.model.wording import listed
from gui.state import pins
from gui.state.answer import Answer
from gui.state.document import Document
from gui.state.notices import Notice, Offer


def unused_routes_notice(document: Document, answer: Answer) -> Notice | None:
    """Returns a notice that offers to pin the amount of such a pair, or None if there is none."""
    pinned = pins.pins_by_pair(document)
    routed = {pair for pair, pin in pinned.items() if pin.arcs and pin.amount is None}
    if not routed:
        return None
    dropped = (change for change in answer.changes if change.pair in routed and not change.after)
    amounts = {change.pair: sum(change.before.values()) for change in dropped}
    if amounts:
        faulty = {pin for pin, fault in zip(document.header.pins, pins.faults(document)) if fault}
        amounts = {pair: amount for pair, amount in amounts.items() if pinned[pair] not in faulty}
    if not amounts:
        return None

    def keep_amounts() -> None:
        values = {pair: {"amount": amount} for pair, amount in amounts.items()}
        document.commit(pins.set_pins(document, "Keep amount", values))

    names = listed([f"{document.name(s)} to {document.name(t)}" for s, t, _ in amounts], most=2)
    text = f"The route from {names} is kept, but it now carries nothing: only the way is pinned."
    total = short_text(sum(amounts.values()))
    return Notice(text, [Offer(f"Keep its {total} too", keep_amounts, "Pin the amount as well")])
