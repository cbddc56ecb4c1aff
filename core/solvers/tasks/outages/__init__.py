"""Repairs a plan where a link or a node fails, with the quickest means first."""
