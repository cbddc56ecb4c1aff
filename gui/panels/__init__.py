"""The panels that fill the docks. Each is a view of the document and the current result."""
