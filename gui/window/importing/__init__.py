"""The import dialog, and reading an imported network's files again."""
