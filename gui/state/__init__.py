"""What the window knows: the document, the selection, the result and how it is viewed."""
