"""The import dialog, and reloading an imported network from its source files."""
