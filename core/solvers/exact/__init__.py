"""Exact arithmetic: turning floats into rational amounts, comparing routings, and lower bounds."""
