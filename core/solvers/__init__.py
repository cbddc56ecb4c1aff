"""The algorithms. They work on a `Problem`: the network in whole numbers."""
