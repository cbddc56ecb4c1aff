"""What all readers share: text, limits, and the step from named values to a network."""
