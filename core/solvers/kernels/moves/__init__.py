"""The moves of the local search, one in each module, all compiled.

A move is a function `(store, tuning, leg) -> bool`, with a class for its tuning. It changes the
routing around that leg, and tells whether the result keeps every rule. `sweep` then keeps the
result or takes it back.
"""
