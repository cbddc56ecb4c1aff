"""Each feature of a network, as the primitives that it writes into a problem."""
