"""The graphical application. It builds on `core`, and is the only package that imports Qt."""
