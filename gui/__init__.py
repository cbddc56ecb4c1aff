"""The window. It reads the network through `core` and is the only package that imports Qt."""
