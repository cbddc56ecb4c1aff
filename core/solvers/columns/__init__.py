"""Column generation over paths: the master program, the pricing of new paths, and diving."""
