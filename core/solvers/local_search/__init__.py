"""Local search for better paths. It works in floats; whatever it finds is made exact."""
