"""Computes split flows (maximum, cheapest and least congested), and the cuts that prove them."""
