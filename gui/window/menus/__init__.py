"""The menu bar, the toolbars and the drawing's context menu."""
