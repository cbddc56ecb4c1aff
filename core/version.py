"""The version of the program, which pyproject.toml reads too."""

VERSION = "0.3.0"
