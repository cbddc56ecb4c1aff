"""Builds the Congestion view, and marks the fullest arc or node in any view."""

import numpy as np

from core.model.amounts import percent_text
from gui.canvas.geometry import slots_of
from gui.canvas.overlay import LegendEntry, Overlay, Stroke, by_amount
from gui.canvas.viewport import Floats, Slots
from gui.state.answer import Traffic
from gui.theme import Theme

_BANDS = (0.25, 0.5, 0.75, 0.9)
_BAND_NAMES = ("to 25%", "50%", "75%", "90%", "100%")
_THINNEST, _OVERLOAD_WIDTH = 2.0, 14.0  # pixels, at full glyph size
_WIDEST_THAT_FITS, _WIDEST_BESIDE_OVERLOADS = 0.8, 0.4  # of the widest stroke
_CONTRAST = 3  # the power of the utilisation that the width follows
_PEAK_CASING = 1.8
_MOST_PEAKS = 4
_NEAR_THE_PEAK = 0.97


def congestion_overlay(
    traffic: Traffic, arcs: Slots, theme: Theme, loads: Floats | None = None
) -> Overlay:
    """Builds an overlay that shows each arc's utilisation by colour and by width.

    If the arcs' `loads` are given, the width shows those instead.
    """
    overlay = Overlay(legend=[LegendEntry("Load / capacity:", theme.muted, "none")])
    utilisations = np.array([traffic.utilisation[arc] for arc in arcs.tolist()])
    is_over = np.isin(arcs, traffic.worst_first)
    fullest = min(utilisations.max(initial=0), 1) or 1
    widest = _WIDEST_BESIDE_OVERLOADS if is_over.any() else _WIDEST_THAT_FITS
    shares = widest * np.minimum(utilisations / fullest, 1) ** _CONTRAST
    if loads is not None:
        shares = widest * loads / loads.max()
    bands = np.searchsorted(_BANDS, utilisations)
    for band, (name, colour) in enumerate(zip(_BAND_NAMES, theme.loads)):
        own = (bands == band) & ~is_over
        overlay.strokes += by_amount(arcs[own], shares[own], colour, _THINNEST)
        overlay.legend.append(LegendEntry(name, colour))
    # Overload differs by pattern as well as by colour.
    overlay.strokes.append(Stroke(arcs[is_over], theme.alarm, _OVERLOAD_WIDTH))
    overlay.strokes.append(Stroke(arcs[is_over], theme.paper, 2.5, dashed=True))
    overlay.legend.append(LegendEntry("overloaded", theme.alarm, "dashed"))
    meaning = "Wider is fuller" if loads is None else "Width is load"
    overlay.legend.append(LegendEntry(meaning, theme.muted, "none", optional=True))
    return overlay


def mark_peak(overlay: Overlay, traffic: Traffic, theme: Theme, with_runners_up: bool) -> None:
    """Marks the fullest arc or node and, if `with_runners_up`, the arcs that are nearly as full."""
    if not (peak := traffic.peak):
        return
    caption = f"{'Worst' if peak.share > 1 else 'Fullest'}: {percent_text(peak.share)}"
    if peak.node is not None:
        overlay.node_peaks[peak.node] = caption
        if peak.share <= 1:
            overlay.rings[theme.text] = slots_of([peak.node])
    elif peak.arc is not None and peak.arc in overlay.busy_arcs:
        overlay.peaks[peak.arc] = caption
    for arc in traffic.fullest_first[:_MOST_PEAKS] if with_runners_up else ():
        share = traffic.share(arc) or 0
        if arc in overlay.busy_arcs and (share > 1 or share >= _NEAR_THE_PEAK * peak.share):
            overlay.peaks.setdefault(arc, percent_text(share))
    fitting = slots_of([arc for arc in overlay.peaks if arc not in traffic.overloaded])
    overlay.strokes.insert(0, Stroke(fitting, theme.text, _PEAK_CASING, casing=True))
