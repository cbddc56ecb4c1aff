"""What only Unsplit's own file has: its version, its settings and its plan."""
