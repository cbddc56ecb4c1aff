"""Builds first routings that keep the limits on pairs, and repairs outdated ones."""
