"""Compiles the kernels once for each machine, and loads the machine code."""
