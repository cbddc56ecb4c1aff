"""The moves of the local search, one in each module, all compiled.

A move is a function `(store, leg) -> bool`. It changes the routing around that leg, and tells
whether the result keeps the limits on pairs. `sweep` then keeps the result or takes it back.
"""
