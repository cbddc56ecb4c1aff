"""The problem that the engines solve: a few primitives, which each feature of a network writes."""
