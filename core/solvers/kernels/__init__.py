"""The inner loops. They are plain Python over arrays, which numba compiles once for each machine.

Code marked `@kernel` may not allocate or raise, and keeps to numba's nopython subset.
"""
