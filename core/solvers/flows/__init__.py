"""Split flows: maximum, cheapest and of least congestion, with the cuts that prove them."""
