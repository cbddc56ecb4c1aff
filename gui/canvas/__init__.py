"""The canvas, which draws the network and turns mouse and key events into edits."""
